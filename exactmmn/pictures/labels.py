"""Texts beside the terminals."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, Literal, TypeAlias

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.explanation.parts import Parts
from exactmmn.geometry.points import Points, point_text, to_point
from exactmmn.numbers.fields.field import Point
from exactmmn.pictures.scene import Drawing, Label
from exactmmn.pictures.viewport import Window
from exactmmn.record import Record

Kind: TypeAlias = Literal["numbers", "names", "coordinates"]
Labels: TypeAlias = Kind | bool | Mapping[Any, Any] | Iterable[Any]

_MOST_DRAWN = 2_000
_LONGEST_DRAWN = 60  # characters
_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)], float)
_SAMPLES = 60_000  # points along the drawing's lines, which the labels keep away from


def label_texts(labels: Labels | None, subject: Record | Parts | Points) -> dict[Point, str]:
    """The text of each terminal that has one. A repeated point keeps its first text."""
    if labels is None or labels is False:
        return {}
    terminals = read = subject if isinstance(subject, Points) else subject.terminals
    names: Sequence[str] = ()
    if not isinstance(subject, Points) and (listing := subject.listing) is not None:
        read, names = listing.points, listing.names or ()
    pairs: Iterable[tuple[Point, Any]]
    if isinstance(labels, Mapping):
        with located("labels"):
            pairs = _keyed(labels, read, names)
    elif isinstance(labels, Iterable) and not isinstance(labels, str | bytes | Set):
        if len(texts := list(labels)) not in (len(terminals), len(read)):
            raise InputError(
                f"there are {len(texts)} labels for {len(terminals)} terminals; "
                "give one for each, or a mapping from points to texts"
            )
        pairs = zip(terminals if len(texts) == len(terminals) else read, texts, strict=True)
    elif labels == "names" and names:
        pairs = ((point, name) for point, name in zip(read, names, strict=True) if name)
    elif labels is True or labels in ("numbers", "names"):
        if labels == "names":
            message = "the terminals have no names, so they are labelled with their numbers"
            warnings.warn(message, InputWarning, stacklevel=2)
        pairs = zip(read, range(1, len(read) + 1), strict=True)
    elif labels == "coordinates":
        pairs = ((point, point_text(point)) for point in terminals)
    else:
        raise InputError(
            'labels must be "numbers", "names", "coordinates", a list of texts, or a mapping from '
            f"points to texts, not {quote(labels)}"
        )
    found: dict[Point, str] = {}
    for point, text in pairs:
        found.setdefault(point, "" if text is None else _printable(str(text)))
    return {point: found[point] for point in terminals if found.get(point)}


def _keyed(
    labels: Mapping[Any, Any], read: Points, names: Sequence[str]
) -> list[tuple[Point, Any]]:
    """A key is a point, or a name, which stands for every point that has it."""
    by_point = {key: text for key, text in labels.items() if not (names and isinstance(key, str))}
    for name in sorted(labels.keys() - by_point.keys() - set(names))[:1]:
        raise InputError(f"no terminal has the name {quote(name)}")
    pairs = [(to_point(key, limits.RESULT_DIGITS), text) for key, text in by_point.items()]
    return pairs + [
        (p, labels[name]) for p, name in zip(read, names, strict=False) if name in labels
    ]


def labelled(drawing: Drawing, window: Window, texts: Mapping[Point, str]) -> Drawing:
    """Each text goes to the side of its point that is farthest from the lines and earlier texts."""
    if len(texts) > _MOST_DRAWN:
        raise InputError(
            f"{len(texts)} labels are past the limit of {_MOST_DRAWN} for a still picture; "
            "label fewer terminals, or write an .html page"
        )
    if not texts:
        return drawing
    taken = _ink(drawing)
    reach = np.ptp(taken, axis=0).max() / 35  # about the height of a line of text
    steps, labels = reach * _SIDES / np.hypot(*_SIDES.T)[:, None], list(drawing.labels)
    for label in labels:
        taken = np.vstack(
            [taken, label.at + reach * np.array(label.side) / (np.hypot(*label.side) or 1)]
        )
    for at, text in zip(window.place(Points.of(list(texts))), texts.values(), strict=True):
        near = taken[(np.abs(taken - at) <= 2 * reach).all(axis=1)]
        room = np.linalg.norm((at + steps)[:, None] - near, axis=2).min(axis=1, initial=0.9 * reach)
        best = int(room.argmax())
        short = text if len(text) <= _LONGEST_DRAWN else f"{text[: _LONGEST_DRAWN - 3]}..."
        labels.append(Label(at, short, tuple(_SIDES[best]), is_formula=False))
        taken = np.vstack([taken, at + steps[best]])
    return drawing._replace(labels=labels)


def _ink(drawing: Drawing) -> np.ndarray:
    """Points on the dots of the drawing, and along its straight lines."""
    layers = [layer for layer in drawing.layers if layer.kind != "areas"]
    ends = np.array([(s[0], s[-1]) for layer in layers for s in layer.shapes if len(s) <= 2])
    shares = np.linspace(0, 1, min(max(_SAMPLES // len(ends), 2), 150))[:, None, None]
    return (ends[:, 0] + shares * (ends[:, 1] - ends[:, 0])).reshape(-1, 2)


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
