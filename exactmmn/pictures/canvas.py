"""Drawing a scene with matplotlib. Nothing here imports pyplot."""

import io
import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy

from exactmmn.errors import InputError, quote
from exactmmn.numbers.arrays.column import Array
from exactmmn.pictures.scene import GREY, Label, Layer, Scene

_INCHES = 6.0  # the longer side of the drawing
_FONT = 9
_MOST_VECTORS = 50_000  # shapes in a layer; more are embedded as an image
_SETTINGS = {"svg.hashsalt": "exactmmn", "pdf.fonttype": 42, "agg.path.chunksize": 10_000}
_BACKING = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_NOT_STYLE = ("backend", "interactive", "toolbar", "webagg.", "keymap.", "date.", "timezone")

# matplotlib has one set of settings for the whole process, and one parser of formulas.
_DRAWING = threading.RLock()


class _ShownFigure(Figure):
    """A notebook knows how to show a Figure only once pyplot has set up its backend."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        with _DRAWING:
            self.savefig(stream, format="png", bbox_inches="tight")
        return stream.getvalue()


def picture_bytes(scene: Scene, kind: str) -> bytes:
    """The file's content. It depends neither on the clock nor on the user's matplotlib style."""
    stream = io.BytesIO()
    with _own_style():
        new_figure(scene).savefig(
            stream, format=kind, dpi=250, metadata=_UNDATED[kind], bbox_inches="tight"
        )
    return stream.getvalue()


@contextmanager
def _own_style() -> Iterator[None]:
    """Swap in the settings that differ, and put back only those.

    `rc_context` would put back every setting, and so undo what another thread sets meanwhile.
    """
    settings: Any = matplotlib.rcParams
    default = matplotlib.rcParamsDefault
    wanted = {key: default[key] for key in default if not key.startswith(_NOT_STYLE)} | _SETTINGS
    with _DRAWING:
        theirs = {key: settings[key] for key in wanted if settings[key] != wanted[key]}
        try:
            settings.update({key: wanted[key] for key in theirs})
            yield
        finally:
            settings.update(
                {key: old for key, old in theirs.items() if settings[key] == wanted[key]}
            )


def new_figure(scene: Scene) -> Figure:
    """A figure with an inch around the drawing, for the ticks, the title and the legend."""
    width, height = (
        _INCHES * s / scene.extent.size for s in (scene.extent.width, scene.extent.height)
    )
    across, up = max(width + 2, _INCHES), height + 2
    place = (1 - width / across) / 2, 1.2 / up, width / across, height / up
    with _DRAWING:
        figure = _ShownFigure(figsize=(across, up))
        draw(scene, figure.add_axes(place))
    return figure


def draw(scene: Scene, ax: Axes) -> None:
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {quote(type(ax).__name__)}")
    with _DRAWING:  # in the user's style, not in that of a file which another thread is writing
        _draw(scene, ax)


def _draw(scene: Scene, ax: Axes) -> None:
    for layer in scene.layers:
        if layer.kind == "areas":
            artist: Artist = ax.add_collection(PolyCollection(list(layer.shapes), **_fill(layer)))
        else:
            artist = ax.add_line(Line2D(*_joined(layer).T, **_stroke(layer)))
        artist.set(zorder=2, rasterized=len(layer.shapes) > _MOST_VECTORS)
    for label in scene.labels:
        _write(ax, label)
    _draw_axes(scene, ax)
    if scene.title:
        ax.set_title(scene.title, loc="left", fontsize=_FONT + 1, parse_math=False, usetex=False)
    if named := scene.legend():
        _draw_legend(named, ax, 34 if scene.axis_names[0] else 18)


def _fill(layer: Layer) -> dict[str, Any]:
    return {"facecolor": f"#{layer.colour}", "alpha": layer.opacity, "linewidth": 0}


def _stroke(layer: Layer) -> dict[str, Any]:
    style: dict[str, Any] = {"color": f"#{layer.colour}", "alpha": layer.opacity, "snap": False}
    if layer.kind in ("dots", "rings"):
        style.update(linestyle="none", marker="o", markersize=layer.size, markeredgewidth=0)
        if layer.kind == "rings":
            style.update(markerfacecolor="none", markeredgewidth=1.5)
    else:
        style.update(linestyle="--" if layer.kind == "dashes" else "-", linewidth=layer.size)
        style.update(solid_capstyle="round", solid_joinstyle="round")
    return style


def _joined(layer: Layer) -> Array:
    """All shapes as one line with gaps, which keeps a vector file small."""
    shapes = layer.shapes
    if layer.kind in ("dots", "rings"):
        return np.reshape(shapes, (-1, 2))
    if isinstance(shapes, np.ndarray):
        return np.pad(shapes, [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 2)
    return np.concatenate([part for shape in shapes for part in (shape, np.full((1, 2), np.nan))])


def _write(ax: Axes, label: Label) -> None:
    x, y = (step / (math.hypot(*label.side) or 1) for step in label.side)
    ax.annotate(
        f"${label.text}$" if label.is_formula else label.text,
        (label.at[0], label.at[1]),
        (4 * x, 4 * y),
        textcoords="offset points",
        horizontalalignment="left" if x > 0.4 else "right" if x < -0.4 else "center",
        verticalalignment="bottom" if y > 0.4 else "top" if y < -0.4 else "center",
        fontsize=_FONT + label.is_formula,
        parse_math=label.is_formula,
        usetex=False,
        bbox=_BACKING if label.is_formula else None,  # behind many texts, it would feign gaps
    )


def _draw_axes(scene: Scene, ax: Axes) -> None:
    extent, frame = scene.extent, scene.frame
    ax.set(xlim=extent[::2], ylim=extent[1::2], aspect="equal")
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=f"#{GREY}", linewidth=0.6)
    ax.spines["bottom"].set_bounds(frame.left, frame.right)  # the insets have no coordinates
    ax.tick_params(labelsize=_FONT - 1, color=f"#{GREY}", width=0.6)
    for index, (axis, name) in enumerate(zip((ax.xaxis, ax.yaxis), scene.axis_names, strict=True)):
        ticks = scene.ticks(index)
        texts = [text.replace("-", "\N{MINUS SIGN}") for _, text in ticks]
        axis.set_ticks([value for value, _ in ticks], texts)
        if name:
            axis.set_label_text(f"${name}$", fontsize=_FONT)


def _draw_legend(layers: Sequence[Layer], ax: Axes, drop: float) -> None:
    """Below the axes, by `drop` typographic points."""
    samples = [
        Patch(**_fill(layer))
        if layer.kind == "areas"
        else Line2D([], [], **_stroke(layer._replace(size=min(max(layer.size, 1.2), 7))))
        for layer in layers
    ]
    ax.legend(
        samples,
        [layer.name for layer in layers],
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=offset_copy(ax.transAxes, ax.figure.figure, y=-drop, units="points"),
        ncols=3,
        frameon=False,
        fontsize=_FONT,
    )
