"""The picture of a check, and of its fault."""

import textwrap
from collections.abc import Sequence

import numpy as np

from exactmmn.checker.verdict import Verdict
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Point
from exactmmn.pictures.insets import ball_inset, clipped, square_around
from exactmmn.pictures.networks import (
    Sketch,
    network_layers,
    result_sketch,
    wanted_layers,
    window_around,
)
from exactmmn.pictures.scene import GREY, ORANGE, RED, Box, Drawing, Inset, Label, Layer, closed
from exactmmn.pictures.viewport import Window

_SMALL_FAULT = 0.12  # of the picture's size; a smaller one gets a close-up


def report_sketch(report: Verdict) -> Sketch:
    result, ends = report.result, report.pair or report.segment
    if report.valid and not getattr(report, "repaired", False):
        return result_sketch(result)
    if ends is None:  # the network is sound, but a claim about it is not, or it was repaired
        text = str(report).encode("ascii", "backslashreplace").decode()
        return result_sketch(result, textwrap.fill(text, 72, max_lines=3, placeholder=" ..."))
    corners = result.ball.interval(*ends) if report.pair else ends
    window = window_around(result.terminals, result.segments, Points.of(corners))
    lines, dots = network = network_layers(window, result.terminals, result.segments)
    fault = _fault(window, corners, bool(report.pair))
    insets = [ball_inset(result.ball, result.direction)]
    spot = Box.around(window.place(Points.of(corners)))
    whole = Box.around(np.concatenate([*(np.reshape(one.shapes, (-1, 2)) for one in network)]))
    if spot.size < _SMALL_FAULT * whole.size:
        near = spot.grown(*[spot.size + whole.size * 1e-6] * 2)  # far above any rounding
        segments = result.segments.take(_meets(np.asarray(lines.shapes), near))
        terminals = result.terminals.take(_meets(np.asarray(dots.shapes), near))
        insets.append(_close_up(terminals, segments, corners, bool(report.pair)))
        fault = Drawing(
            [Layer("rings", [spot.centre[None]], RED, 16, name="enlarged"), *fault.layers[:-1]]
        )
    title = "No shortest path joins p and q" if report.pair else "The segment pq is not legal"
    drawing = Drawing([*network, *wanted_layers(window, result), *fault.layers], fault.labels)
    return Sketch(window, drawing, insets, title)


def _fault(window: Window, corners: Sequence[Point], is_pair: bool) -> Drawing:
    placed = window.place(Points.of(corners))
    ends = placed[[0, len(placed) // 2]]
    if not is_pair:
        layers = [Layer("lines", [ends], RED, 2.2, name="illegal segment")]
    elif len(placed) == 2:  # wide and pale, so that a gap shows through
        layers = [Layer("lines", [ends], ORANGE, 7, 0.45, "interval of p and q")]
    else:
        layers = [
            Layer("areas", [placed], ORANGE, opacity=0.35, name="interval of p and q"),
            Layer("dashes", [closed(placed)], RED, 0.7),
        ]
    return Drawing([*layers, Layer("dots", ends[:, None], RED, 6.5)], _end_labels(ends))


def _end_labels(ends: Array) -> list[Label]:
    x, y = ends[1] - ends[0]
    if not x and not y:
        return [Label(ends[0], "p = q", (0, 1))]
    x, y = x - y / 2, y + x / 2  # a little off the line, on which the network may go on
    return [Label(ends[0], "p", (-x, -y)), Label(ends[1], "q", (x, y))]


def _meets(shapes: Array, box: Box) -> Array:
    """Whether the box around each shape meets this one."""
    return ((shapes.min(axis=1) <= box[2:]) & (shapes.max(axis=1) >= box[:2])).all(axis=1)


def _close_up(
    terminals: Points, segments: Segments, corners: tuple[Point, ...], is_pair: bool
) -> Inset:
    square = square_around(corners)
    terminals = clipped(Segments(terminals, terminals), square).starts
    window = Window.around(Points.of(square))
    box, fault = Box.around(window.place(Points.of(square))), _fault(window, corners, is_pair)
    lines, dots = network_layers(window, terminals, clipped(segments, square))
    lines = lines._replace(size=min(lines.size, 3 / (1 + len(lines.shapes)) ** 0.5, 0.9))
    layers = [Layer("lines", [box.outline()], GREY, 0.6), lines, dots._replace(size=3)]
    layers += [layer._replace(name="") for layer in fault.layers]
    drawing = Drawing(layers, fault.labels).moved(2 / box.size, -2 / box.size * box.centre)
    return Inset(drawing, "enlarged", 0.45)
