"""Writing a scene as a TikZ picture, for `\\input` into a paper."""

import math
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence

from exactmmn.errors import InputWarning
from exactmmn.numbers.arrays.column import Array
from exactmmn.pictures.scene import GREY, Label, Layer, Scene

_CENTIMETRES = 12  # the longer side of the drawing
_PER_PATH = 20  # shapes; TeX takes quadratic time over one path
# pdfTeX's default memory is exhausted by 160,000 corners, and the document needs its share.
_MOST_CORNERS = 60_000
_CORNERS_PER_LABEL = 20
_ANCHORS = (
    "west",
    "south west",
    "south",
    "south east",
    "east",
    "north east",
    "north",
    "north west",
)
_SPECIAL = '\\{}$&#^_%~<>|"`'
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def tikz_text(scene: Scene) -> str:
    sizes = [len(shape) for layer in scene.layers for shape in layer.shapes]
    corners = sum(max(size, 2) for size in sizes)  # a dot is a line of no length
    if corners + _CORNERS_PER_LABEL * len(scene.labels) > _MOST_CORNERS:
        message = (
            f"a TikZ picture of {sum(sizes)} points may exhaust TeX's memory; PDF has no such limit"
        )
        warnings.warn(message, InputWarning, stacklevel=4)
    extent = scene.extent
    factor = _CENTIMETRES / extent.size

    def at(point: Array | Sequence[float]) -> str:
        return (
            f"({(point[0] - extent.left) * factor:.4f},{(point[1] - extent.bottom) * factor:.4f})"
        )

    colours = sorted({GREY, *(layer.colour for layer in scene.layers)})
    lines = [
        r"% Needs \usepackage{tikz}.",
        r"\begin{tikzpicture}[line cap=round, line join=round, font=\footnotesize]",
        *(rf"\definecolor{{mmn{colour}}}{{HTML}}{{{colour}}}" for colour in colours),
    ]
    for layer in scene.layers:
        lines += _paths(layer, [[at(point) for point in shape] for shape in layer.shapes])
    lines += [_node(label, at(label.at)) for label in scene.labels]
    lines += _axes(scene, at)
    if scene.title:
        title = r"\\{}".join(map(_escaped, scene.title.split("\n")))
        lines.append(
            rf"\node[above right, align=left] at {at((extent.left, extent.top))} {{{title}}};"
        )
    for index, layer in enumerate(scene.legend()):
        x, y = 3.8 * (index % 3), -0.45 * (index // 3) - (1.4 if scene.axis_names[0] else 0.9)
        lines += _legend_entry(layer, x, y)
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _paths(layer: Layer, shapes: list[list[str]]) -> Iterator[str]:
    style = f"mmn{layer.colour}" + f", opacity={layer.opacity:.2f}" * (layer.opacity < 1)
    stroke = f"{style}, line width={1.5 if layer.kind == 'rings' else layer.size:.2f}pt"
    circle = f" circle ({layer.size / 2:.2f}pt)"
    command, ending = {
        "lines": (rf"\draw[{stroke}]", ""),
        "dashes": (rf"\draw[{stroke}, dashed]", ""),
        "areas": (rf"\fill[{style}]", " -- cycle"),
        "dots": (rf"\draw[{stroke}]", " -- +(0,0)"),  # round caps take less memory than circles
        "rings": (rf"\draw[{stroke}]", circle),
    }[layer.kind]
    for start in range(0, len(shapes), _PER_PATH):
        group = shapes[start : start + _PER_PATH]
        joint = " --\n  " if max(map(len, group)) > 8 else " -- "  # TeX limits a line's length
        yield command + "".join(f"\n  {joint.join(shape)}{ending}" for shape in group) + ";"


def _node(label: Label, place: str) -> str:
    anchor = _ANCHORS[round(math.atan2(label.side[1], label.side[0]) / (math.pi / 4)) % 8]
    text = f"${label.text}$" if label.is_formula else _escaped(label.text)
    return rf"\node[anchor={anchor}] at {place} {{{text}}};"


def _axes(scene: Scene, at: Callable[[Sequence[float]], str]) -> Iterator[str]:
    left, bottom, right, top = scene.frame
    draw = rf"\draw[mmn{GREY}, text=black, font=\scriptsize]"
    yield f"{draw} {at((left, top))} |- {at((right, bottom))};"
    for value, text in scene.ticks(0):
        yield f"{draw} {at((value, bottom))} -- +(0,-2pt) node[below] {{${text}$}};"
    for value, text in scene.ticks(1):
        yield f"{draw} {at((left, value))} -- +(-2pt,0) node[left] {{${text}$}};"
    x, y = scene.frame.centre
    x_name, y_name = scene.axis_names
    if x_name:
        yield rf"\node[below=14pt] at {at((x, bottom))} {{${x_name}$}};"
    if y_name:
        gap = 8 + 5 * max(len(text) for _, text in scene.ticks(1))
        yield rf"\node[rotate=90, above={gap}pt] at {at((left, y))} {{${y_name}$}};"


def _legend_entry(layer: Layer, x: float, y: float) -> Iterator[str]:
    if layer.kind == "areas":
        steps = [(0, -0.1), (0.6, -0.1), (0.6, 0.1), (0, 0.1)]
    else:
        steps = [(0.3, 0)] if layer.kind in ("dots", "rings") else [(0, 0), (0.6, 0)]
    sample = layer._replace(size=min(max(layer.size, 1.2), 7))
    yield from _paths(sample, [[f"({x + u:.2f},{y + v:.2f})" for u, v in steps]])
    yield rf"\node[right] at ({x + 0.7:.2f},{y:.2f}) {{\strut {_escaped(layer.name)}}};"


def _escaped(text: str) -> str:
    """TeX's special characters by their codes, in the one standard font that has them all."""
    return "".join(map(_character, text)).replace("--", "-{}-").replace("--", "-{}-")


def _character(c: str) -> str:
    """The file stays ASCII: an accented letter becomes TeX's accent, and any other its code."""
    if c.isascii():
        return rf"\texttt{{\symbol{{{ord(c)}}}}}" if c in _SPECIAL else c
    parts = unicodedata.normalize("NFD", c)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return rf"\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return r"\ss{}" if c == "\N{LATIN SMALL LETTER SHARP S}" else _escaped(ascii(c)[1:-1])
