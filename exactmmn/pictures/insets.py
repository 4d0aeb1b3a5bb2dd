"""The small drawings beside a picture: the unit ball, and a close-up of a fault."""

import numpy as np

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number, Point, Segment
from exactmmn.pictures.scene import BLACK, GREY, ORANGE, Drawing, Inset, Label, Layer, closed
from exactmmn.pictures.viewport import Window

_MOST_NAMES = 16  # of vertices, past which the names would collide
_MOST_SPOKES = 32


def ball_drawing(vertices: Array, cone: int | None, named: bool) -> Drawing:
    """The ball with these vertices. The cone from b_k to b_(k+1) is shaded for k = `cone`."""
    count = len(vertices)
    spokes = np.stack([0 * vertices, vertices], axis=1)
    layers = [
        Layer("areas", [vertices], GREY, opacity=0.12),
        Layer("lines", spokes if count <= _MOST_SPOKES else [], GREY, 0.4),
        Layer("lines", [closed(vertices)], BLACK, 0.8),
    ]
    names = list(range(count)) if named and count <= _MOST_NAMES else []
    if cone is not None:
        ends = [cone, (cone + 1) % count]
        layers.insert(1, Layer("areas", [np.array([(0, 0), *vertices[ends]])], ORANGE, opacity=0.6))
        names = names or (ends if count <= _MOST_NAMES else [])
    labels = [Label(vertices[k], f"b_{{{k}}}", tuple(vertices[k])) for k in names]
    return Drawing(layers, labels)


def ball_inset(ball: Ball, cone: int | None = None) -> Inset:
    points = Points.of(ball.vertices)
    vertices = Window.around(points).place(points)  # a ball holds the origin, so nothing shifts
    drawing = ball_drawing(vertices / np.abs(vertices).max(), cone, named=False)
    if not drawing.labels:
        return Inset(drawing, "unit ball", 0.17)
    return Inset(drawing.moved(0.58, np.zeros(2)), "unit ball", 0.28)  # with room for the names


def square_around(corners: tuple[Point, ...]) -> Segment:
    """The lowest and highest corner of a square that holds the points with room to spare."""
    xs, ys = zip(*corners, strict=True)
    radius = max(max(xs) - min(xs), max(ys) - min(ys)) * 3 / 4
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    return (x - radius, y - radius), (x + radius, y + radius)


def clipped(segments: Segments, square: Segment) -> Segments:
    """The parts inside the square, exactly: their far ends may be past the range of floats."""
    parts = []
    for p, q in segments:
        enter: Number = 0
        leave: Number = 1
        for start, end, low, high in zip(p, q, *square, strict=True):
            if start != end:
                first, second = sorted((side - start) / (end - start) for side in (low, high))
                enter, leave = max(enter, first), min(leave, second)
            elif not low <= start <= high:
                leave = -1
        if enter <= leave:
            u, v = ((p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])) for t in (enter, leave))
            parts.append((u, v))
    return Segments.of(parts)
