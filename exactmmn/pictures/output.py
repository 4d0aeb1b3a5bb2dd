"""A picture into a file, onto Axes or into a notebook. Importing this loads no drawing library."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, get_args

from exactmmn.errors import InputError, quote
from exactmmn.files.atomic import PathLike, atomic_write

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from exactmmn.checker.verdict import Verdict
    from exactmmn.explanation.parts import Parts
    from exactmmn.explanation.sides import Side
    from exactmmn.explanation.table import Table
    from exactmmn.geometry.ball import Ball
    from exactmmn.pictures.labels import Labels
    from exactmmn.record import Record

Step = Literal["pairs", "strips", "staircases", "side", "completion", "union"]
STEPS: tuple[Step, ...] = get_args(Step)
_FORMATS = ("svg", "png", "pdf", "tex", "html")


def plot(
    subject: "Record | Verdict | Parts | Side | Table | Ball",
    path: PathLike | None = None,
    *,
    ax: "Axes | None" = None,
    labels: "Labels | None" = None,
    step: Step | None = None,
) -> "Figure | None":
    """Draw a result, a report with its fault, a ball, or an explanation, side or table.

    The picture goes to `path` (.svg, .png, .pdf, .tex for TikZ, or .html for an interactive page),
    onto the Axes `ax`, or both. With neither, it is returned as a new Figure that a notebook
    shows and pyplot does not know of.
    `labels` is "numbers", "names", "coordinates", a text for each terminal, or a mapping from
    points or names to texts. `step` chooses one step of the paper's algorithm: "pairs", "strips",
    "staircases", "side", "completion" or "union".

    >>> import os, tempfile
    >>> import exactmmn as mmn
    >>> points = [(0, 1), (1, 4), (5, 3), (4, 0)]
    >>> figure = mmn.plot(mmn.explain(points), step="strips", labels="numbers")
    >>> figure.axes[0].get_title(loc="left")
    'Direction 0: the strips'
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     mmn.plot(mmn.check(mmn.solve(points)), os.path.join(folder, "network.html"))
    ...     os.listdir(folder)
    ['network.html']
    """
    from exactmmn.pictures.subjects import scene_of

    kind = "" if path is None else require_picture_format(path)
    if step is not None and step not in STEPS:
        raise InputError(f"unknown step {quote(step)}; use {', '.join(STEPS)}")
    if isinstance(labels, Iterator):  # it may be read twice
        labels = list(labels)
    if path is not None:
        content = _content(kind, subject, labels, step)
        with atomic_write(path) as stream:
            stream.write(content)
        if ax is None:
            return None
    scene = scene_of(subject, labels, step)
    from exactmmn.pictures.canvas import draw, new_figure

    if ax is None:
        return new_figure(scene)
    draw(scene, ax)
    return None


def _content(kind: str, subject: object, labels: "Labels | None", step: Step | None) -> bytes:
    from exactmmn.pictures.subjects import scene_of

    if kind == "html":
        from exactmmn.pictures.page.document import page_text

        return page_text(subject, labels, step).encode("ascii")
    if kind == "tex":
        from exactmmn.pictures.tikz import tikz_text

        return tikz_text(scene_of(subject, labels, step)).encode("ascii")
    from exactmmn.pictures.canvas import picture_bytes

    return picture_bytes(scene_of(subject, labels, step), kind)


def svg_text(subject: "Record | Verdict | Parts | Ball") -> str:
    """The picture as an `svg` element, for a notebook."""
    from exactmmn.pictures.canvas import picture_bytes
    from exactmmn.pictures.subjects import scene_of

    text = picture_bytes(scene_of(subject), "svg").decode()
    return text[text.index("<svg") :]


def require_picture_format(path: PathLike) -> str:
    """The format that the suffix names."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a picture, not {quote(path)}")
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _FORMATS:
        name = quote(os.fspath(path))
        suffixes = ".svg, .png, .pdf, .tex or .html"
        raise InputError(f"cannot draw {name}: a picture's name ends in {suffixes}")
    return kind
