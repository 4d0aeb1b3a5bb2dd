"""A picture into a file, onto Axes or into a notebook. Importing this loads no drawing library."""

import os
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
_FORMATS = ("svg", "png", "pdf", "tex")


def plot(
    subject: "Record | Verdict | Parts | Side | Table | Ball",
    path: PathLike | None = None,
    *,
    ax: "Axes | None" = None,
    labels: "Labels | None" = None,
    step: Step | None = None,
) -> "Figure | None":
    """Draw a result, a report with its fault, a ball, or an explanation, side or table.

    The picture goes to `path` (.svg, .png, .pdf, or .tex for TikZ), onto the Axes `ax`, or both.
    With neither, it is returned as a new Figure that pyplot does not know of.
    `labels` is "numbers", "coordinates", a text for each terminal, or a mapping from points to
    texts. `step` chooses one step of the paper's algorithm.
    """
    from exactmmn.pictures.subjects import scene_of

    kind = "" if path is None else require_picture_format(path)
    if step is not None and step not in STEPS:
        raise InputError(f"unknown step {quote(step)}; use {', '.join(STEPS)}")
    scene = scene_of(subject, labels, step)
    if path is not None:
        if kind == "tex":
            from exactmmn.pictures.tikz import tikz_text

            content = tikz_text(scene).encode("ascii")
        else:
            from exactmmn.pictures.canvas import picture_bytes

            content = picture_bytes(scene, kind)
        with atomic_write(path) as stream:
            stream.write(content)
        if ax is None:
            return None
    from exactmmn.pictures.canvas import draw, new_figure

    if ax is None:
        return new_figure(scene)
    draw(scene, ax)
    return None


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
        raise InputError(f"cannot draw {name}: a picture's name ends in .svg, .png, .pdf or .tex")
    return kind
