"""A picture as plain shapes on floats, which matplotlib and TikZ then draw alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from exactmmn.numbers.arrays.column import Array

# The palette of Okabe and Ito, which readers with any common colour blindness can tell apart.
BLUE, GREEN, ORANGE, RED = "0072B2", "009E73", "E69F00", "D55E00"
PURPLE, BLACK, GREY = "CC79A7", "000000", "777777"
PALE_ORANGE, PALE_SKY, PALE_PURPLE = "F8E2B3", "C4E5F7", "EBC9DC"  # for opaque fills
LETTER = 0.02  # the width of a label's letter, over the size of the drawing


class Layer(NamedTuple):
    """Shapes of one style. Each is an array of points; a dot is a shape of one point."""

    kind: Literal["lines", "dashes", "areas", "dots", "rings"]
    shapes: Sequence[Array] | Array
    colour: str
    size: float = 0  # of a line's width or a dot's diameter, in typographic points
    opacity: float = 1
    name: str = ""  # in the legend


class Label(NamedTuple):
    at: Array
    text: str
    side: tuple[float, float] = (0, 0)  # the way from the point to the text
    is_formula: bool = True  # in TeX's notation, and never a user's text


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Array) -> "Box":
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def size(self) -> float:
        return max(self.width, self.height)

    @property
    def centre(self) -> Array:
        return np.array([self.left + self.right, self.bottom + self.top]) / 2

    def grown(self, x: float, y: float) -> "Box":
        return Box(self.left - x, self.bottom - y, self.right + x, self.top + y)

    def outline(self) -> Array:
        left, bottom, right, top = self
        return closed(np.array([[left, bottom], [right, bottom], [right, top], [left, top]]))


class Drawing(NamedTuple):
    layers: Sequence[Layer]
    labels: Sequence[Label] = ()

    def moved(self, factor: float, step: Array) -> "Drawing":
        return Drawing(
            [one._replace(shapes=[s * factor + step for s in one.shapes]) for one in self.layers],
            [label._replace(at=label.at * factor + step) for label in self.labels],
        )


class Inset(NamedTuple):
    drawing: Drawing  # within the square from (-1, -1) to (1, 1)
    caption: str
    share: float  # its side, over the longer side of the main drawing


@dataclass(frozen=True)
class Scene:
    layers: tuple[Layer, ...]
    labels: tuple[Label, ...]
    frame: Box  # what the axes measure
    extent: Box  # the frame, and the insets beside it
    axis_names: tuple[str, str]
    title: str  # plain ASCII, in lines

    def legend(self) -> list[Layer]:
        return [layer for layer in self.layers if layer.name]

    def ticks(self, axis: int) -> list[tuple[float, str]]:
        """Round values along the frame, with their texts."""
        low, high = self.frame[axis], self.frame[axis + 2]
        rough = self.extent.size / (7 if max(abs(low), abs(high)) < 1e5 else 4.5)
        rough = min(rough, (high - low) / 2)
        power = math.floor(math.log10(rough))
        step = min((m * 10.0**power for m in (1, 2, 5, 10)), key=lambda s: abs(math.log(s / rough)))
        places = max(0, -math.floor(math.log10(step) + 0.01))
        values = (i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1))
        return [(value, f"{value:.{places}f}") for value in values]


def compose(
    main: Drawing, insets: Sequence[Inset], axis_names: tuple[str, str], title: str = ""
) -> Scene:
    """Frame the drawing, and stack the insets to its right, where they hide nothing."""
    filled = [layer.shapes for layer in main.layers if len(layer.shapes)]
    points = [s.reshape(-1, 2) if isinstance(s, np.ndarray) else np.concatenate(s) for s in filled]
    box = Box.around(np.concatenate(points))
    size = box.size or max(map(abs, box)) or 1
    gap = size / 16
    least_height = max(size / 4, sum(inset.share * size + 1.5 * gap for inset in insets) - 2 * gap)
    frame = box.grown(max(size / 4 - box.width, 0) / 2, max(least_height - box.height, 0) / 2)
    frame = frame.grown(gap * (1.5 if main.labels else 0.7), gap * (1.5 if main.labels else 0.7))
    for label in main.labels:  # a long text must run into neither the ticks nor the insets
        end = label.at[0] + np.sign(label.side[0]) * len(label.text) * size * LETTER
        frame = frame._replace(left=min(frame.left, end), right=max(frame.right, end))
    gutter = max((inset.share * size + gap for inset in insets), default=0)
    layers, labels, top = list(main.layers), list(main.labels), frame.top - gap / 4
    for inset in insets:
        radius = inset.share * size / 2
        centre = np.array([frame.right + gutter / 2, top - radius])
        moved = inset.drawing.moved(radius, centre)
        layers += moved.layers
        labels += [*moved.labels, Label(centre - (0, radius), inset.caption, (0, -1), False)]
        top -= 2 * radius + 1.5 * gap
    shown = tuple(layer for layer in layers if len(layer.shapes))
    extent = frame._replace(right=frame.right + gutter)
    return Scene(shown, tuple(labels), frame, extent, axis_names, title)


def closed(corners: Array) -> Array:
    return np.concatenate([corners, corners[:1]])
