"""Texts beside the terminals."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.explanation.parts import Parts
from exactmmn.geometry.points import Points, point_text, to_point
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Point
from exactmmn.pictures.scene import LETTER, Drawing, Label
from exactmmn.pictures.viewport import Window
from exactmmn.record import Record

Kind: TypeAlias = Literal["numbers", "names", "coordinates"]
Labels: TypeAlias = Kind | bool | Mapping[Any, Any] | Iterable[Any]

_MOST_DRAWN = 2_000
_LONGEST_DRAWN = 60  # characters
_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)], float)
_LINE = 1 / 35  # the height of a text, over the size of the drawing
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
    """Each text goes to the side of its point where it covers no other text, and least else."""
    if len(texts) > _MOST_DRAWN:
        raise InputError(
            f"{len(texts)} labels are past the limit of {_MOST_DRAWN} for a still picture; "
            "label fewer terminals, or write an .html page"
        )
    if not texts:
        return drawing
    ink, labels = _ink(drawing), list(drawing.labels)
    size = np.ptp(ink, axis=0).max() or 1
    taken = np.reshape([_boxes(one, np.array([one.side]), size) for one in labels], (-1, 2, 2))
    for at, text in zip(window.place(Points.of(list(texts))), texts.values(), strict=True):
        short = text if len(text) <= _LONGEST_DRAWN else f"{text[: _LONGEST_DRAWN - 3]}..."
        label = Label(at, short, is_formula=False)
        boxes = _boxes(label, _SIDES, size)
        best = _freest(boxes, taken, ink, _LINE * size)
        labels.append(label._replace(side=tuple(_SIDES[best])))
        taken = np.concatenate([taken, boxes[[best]]])
    return drawing._replace(labels=labels)


def _boxes(label: Label, sides: Array, size: float) -> Array:
    """For each side, the lowest and the highest corner of about the room that the text takes."""
    half = size * np.array([LETTER * len(label.text), _LINE]) / 2
    ways = sides / np.hypot(*sides.T).clip(1e-300)[:, None]
    centres = label.at + 0.45 * _LINE * size * ways + half * np.sign(ways) * (np.abs(ways) > 0.4)
    return np.stack([centres - half, centres + half], axis=1)


def _freest(boxes: Array, taken: Array, ink: Array, line: float) -> int:
    """The box that overlaps the taken ones least, then holds least ink, then keeps most clear."""
    low, high = boxes[:, :1], boxes[:, 1:]
    common = np.minimum(high, taken[:, 1]) - np.maximum(low, taken[:, 0])
    overlap = common.clip(0).prod(axis=2).sum(axis=1)
    near = ink[((low.min(axis=0) - line <= ink) & (ink <= high.max(axis=0) + line)).all(axis=1)]
    apart = np.linalg.norm(np.maximum(low - near, near - high).clip(0), axis=2)
    room = apart.min(axis=1, initial=0.3 * line)
    return int(np.lexsort((-room, (apart == 0).sum(axis=1), overlap))[0])


def _ink(drawing: Drawing) -> np.ndarray:
    """Points on the dots of the drawing, and along its lines."""
    layers = [layer for layer in drawing.layers if layer.kind != "areas"]
    shapes = [shape for layer in layers for shape in layer.shapes]
    ends = np.array([two for s in shapes for two in (pairwise(s) if len(s) > 1 else [(*s, *s)])])
    shares = np.linspace(0, 1, min(max(_SAMPLES // len(ends), 2), 150))[:, None, None]
    return (ends[:, 0] + shares * (ends[:, 1] - ends[:, 0])).reshape(-1, 2)


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
