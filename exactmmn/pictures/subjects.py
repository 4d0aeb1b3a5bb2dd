"""What a picture of a result, a report, an explanation or an interval shows."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from exactmmn.checker.verdict import Verdict
from exactmmn.errors import InputError, quote
from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Point
from exactmmn.pictures.insets import ball_drawing, ball_inset, clipped, square_around
from exactmmn.pictures.scene import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SKY,
    Box,
    Drawing,
    Inset,
    Label,
    Layer,
    Scene,
    closed,
    compose,
)
from exactmmn.pictures.viewport import Window
from exactmmn.record import Record

if TYPE_CHECKING:
    from exactmmn.explanation.parts import Parts

_SMALL_FAULT = 0.12  # of the picture's size; a smaller one gets a close-up


def scene_of(subject: object) -> Scene:
    if isinstance(subject, Verdict) and not subject.valid:
        return _fault_scene(subject)
    if isinstance(subject, Verdict | Record):
        return _result_scene(subject.result if isinstance(subject, Verdict) else subject)
    if isinstance(subject, Ball):
        window = Window.around(vertices := Points.of(subject.vertices))
        return compose(ball_drawing(window.place(vertices), None, True), [], window.axis_names())
    from exactmmn.explanation.parts import Parts

    if isinstance(subject, Parts):
        return _explanation_scene(subject)
    kind = quote(type(subject).__name__)
    raise InputError(f"only a Result, Report, Explanation or Ball can be drawn, not a {kind}")


def _result_scene(result: Record, title: str = "") -> Scene:
    window = _window(result.terminals, result.segments)
    drawing = Drawing(_network(window, result.terminals, result.segments))
    return compose(drawing, [ball_inset(result.ball, result.direction)], window.axis_names(), title)


def _window(terminals: Points, segments: Segments, *others: Points) -> Window:
    return Window.around(Points.concatenate([terminals, segments.starts, segments.ends, *others]))


def _lines(window: Window, segments: Segments) -> Array:
    return np.stack([window.place(segments.starts), window.place(segments.ends)], axis=1)


def _pen(terminals: Points) -> float:
    """The width of the network's lines, which must thin out as they crowd."""
    return min(1.4, max(0.06, 4.2 * max(len(terminals), 1) ** -0.4))


def _network(
    window: Window, terminals: Points, segments: Segments, colour: str = BLUE
) -> list[Layer]:
    pen = _pen(terminals)
    opacity = min(1, 0.2 + 2 * pen)  # keeps the terminals visible on a mesh of lines
    return [
        Layer("lines", _lines(window, segments), colour, pen, opacity),
        Layer("dots", window.place(terminals)[:, None], BLACK, 4.4 * pen**0.75),
    ]


def _fault_scene(report: Verdict) -> Scene:
    result, ends = report.result, report.pair or report.segment
    if ends is None:  # the network is sound, and a claim about it is not
        text = str(report).encode("ascii", "backslashreplace").decode()
        return _result_scene(result, textwrap.fill(text, 72, max_lines=3, placeholder=" ..."))
    corners = result.ball.interval(*ends) if report.pair else ends
    window = _window(result.terminals, result.segments, Points.of(corners))
    lines, dots = network = _network(window, result.terminals, result.segments)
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
    drawing = Drawing([*network, *fault.layers], fault.labels)
    return compose(drawing, insets, window.axis_names(), title)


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
    lines, dots = _network(window, terminals, clipped(segments, square))
    lines = lines._replace(size=min(lines.size, 3 / (1 + len(lines.shapes)) ** 0.5, 0.9))
    layers = [Layer("lines", [box.outline()], GREY, 0.6), lines, dots._replace(size=3)]
    layers += [layer._replace(name="") for layer in fault.layers]
    drawing = Drawing(layers, fault.labels).moved(2 / box.size, -2 / box.size * box.centre)
    return Inset(drawing, "enlarged", 0.45)


def _explanation_scene(found: "Parts") -> Scene:
    chains: list[Sequence[Point]] = [(strip.start, strip.end) for strip in found.strips]
    chains += [(s.origin, *s.terminals[:: 1 if s.upper else -1]) for s in found.staircases]
    corners = _outlines(found.ball, found.direction, chains)
    segments = Segments.of(found.segments)
    window = _window(found.terminals, segments, corners)
    shapes = np.split(window.place(corners), np.cumsum([2 * len(c) for c in chains], dtype=int))
    strips = list(zip(found.strips, shapes, strict=False))
    pen = _pen(found.terminals)
    layers = [Layer("areas", shapes[len(strips) : -1], GREEN, opacity=0.4, name="staircase")]
    for vertical, colour, name in (False, ORANGE, "horizontal"), (True, SKY, "vertical"):
        own = [(s.degenerate, shape) for s, shape in strips if s.vertical == vertical and s.extent]
        wide, flat = ([shape for d, shape in own if d == wanted] for wanted in (False, True))
        name = f"{name} strip"
        layers.append(Layer("areas", wide, colour, opacity=0.35, name=name))
        layers.append(
            Layer("lines", [s[::2] for s in flat], colour, 4 * pen, 0.5, name * (not wide))
        )
    lines, dots = _network(window, found.terminals, segments, BLACK)
    switches = Segments.of([s.switch for s in found.strips if s.extent and not s.degenerate])
    layers += [
        lines._replace(size=0.7 * pen, name="optimal network"),
        Layer("lines", _lines(window, switches), RED, 1.8 * pen, name="switch"),
        dots,
    ]
    inset = ball_inset(found.ball, found.direction)
    return compose(Drawing(layers), [inset], window.axis_names())


def _outlines(ball: Ball, k: int, chains: Sequence[Sequence[Point]]) -> Points:
    """The corners of each closed chain, if it goes from point to point along b_(k+1), then b_k.

    The two ends of a strip give its parallelogram; an origin and its terminals give a staircase.
    """
    placed = change_frame(ball, Points.of([p for chain in chains for p in chain]), None, k)
    sizes = np.array([len(chain) for chain in chains], int)
    index = np.arange(len(placed))
    following = index + 1
    following[sizes.cumsum() - 1] -= sizes
    x, y = np.repeat(index, 2), np.column_stack([index, following]).ravel()
    return change_frame(ball, Points(placed.x.take(x), placed.y.take(y)), k, None)
