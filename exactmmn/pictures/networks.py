"""A network and its terminals as layers: what nearly every picture is built on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.pictures.insets import ball_inset
from exactmmn.pictures.scene import BLACK, BLUE, PURPLE, Drawing, Inset, Layer
from exactmmn.pictures.viewport import Window
from exactmmn.record import Record


class Sketch(NamedTuple):
    """A picture before it is labelled and framed."""

    window: Window
    drawing: Drawing
    insets: Sequence[Inset]
    title: str = ""


def result_sketch(result: Record, title: str = "") -> Sketch:
    window = window_around(result.terminals, result.segments)
    network = network_layers(window, result.terminals, result.segments)
    drawing = Drawing([*network, *wanted_layers(window, result)])
    return Sketch(window, drawing, [ball_inset(result.ball, result.direction)], title)


def wanted_layers(window: Window, result: Record) -> list[Layer]:
    """The root, or the chosen pairs as dashes, which pass for no part of the network."""
    if result.root is not None:
        return [Layer("rings", [window.place(Points.of([result.root]))], PURPLE, 11, name="root")]
    if result.pairs is not None:
        chords, pen = placed_lines(window, result.problem.ends()), pen_for(result.terminals)
        return [Layer("dashes", chords, PURPLE, 0.6 * pen, name="wanted pair")]
    return []


def window_around(terminals: Points, segments: Segments, *others: Points) -> Window:
    return Window.around(Points.concatenate([terminals, segments.starts, segments.ends, *others]))


def placed_lines(window: Window, segments: Segments) -> Array:
    return np.stack([window.place(segments.starts), window.place(segments.ends)], axis=1)


def pen_for(terminals: Points) -> float:
    """The width of the network's lines, which must thin out as they crowd."""
    return min(1.4, max(0.06, 4.2 * max(len(terminals), 1) ** -0.4))


def network_layers(
    window: Window, terminals: Points, segments: Segments, colour: str = BLUE
) -> list[Layer]:
    pen = pen_for(terminals)
    opacity = min(1, 0.2 + 2 * pen)  # keeps the terminals visible on a mesh of lines
    return [
        Layer("lines", placed_lines(window, segments), colour, pen, opacity),
        Layer("dots", window.place(terminals)[:, None], BLACK, 4.4 * pen**0.75),
    ]
