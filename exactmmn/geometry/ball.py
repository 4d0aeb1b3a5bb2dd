"""The unit ball, and the geometry that it gives the plane (section 2 of the paper)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from numbers import Integral
from typing import Any

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.geometry.ball_text import limit_vertices, parse_vertices
from exactmmn.geometry.points import Points, point_text, to_point, to_points
from exactmmn.geometry.polygon import cross, difference, symmetric_polygon
from exactmmn.numbers.arrays.column import Column, combine
from exactmmn.numbers.fields.field import Number, Point


@dataclass(frozen=True, init=False, repr=False)
class Ball:
    """A centrally symmetric convex polygon, from a name or from half or all of its vertices.

    >>> ball = Ball("1,0 1,1 0,1")
    >>> ball.directions, str(ball.norm((3, -2)))
    (3, '5')
    """

    vertices: tuple[Point, ...]  # b_0 to b_(2m-1), counterclockwise from the positive x axis

    def __init__(self, vertices: "str | Ball | Iterable[Any]") -> None:
        if not isinstance(vertices, Ball):
            given = parse_vertices(vertices) if isinstance(vertices, str) else vertices
            points = to_points(given, "ball vertex", limits.DIGITS)
            limit_vertices(len(points))
            polygon = symmetric_polygon(points.pairs())
            limit_vertices(len(polygon))
        else:
            polygon = vertices.vertices
        object.__setattr__(self, "vertices", polygon)

    def __repr__(self) -> str:
        return f'Ball("{vertices_text(self)}")'

    def __getstate__(self) -> dict[str, Any]:
        return {"vertices": self.vertices}

    @cached_property
    def _changes(self) -> dict[tuple[int | None, int | None], list[Point]]:
        """The matrices of `change_frame` so far. In a large number field they are dear."""
        return {}

    @property
    def directions(self) -> int:
        """m: half the number of vertices."""
        return len(self.vertices) // 2

    def cone(self, vector: Any) -> int:
        """The k < 2m such that the vector lies from b_k, included, to b_(k+1), excluded."""
        v = to_point(vector, limits.RESULT_DIGITS)
        for k in range(len(self.vertices)):
            if cross(vertex(self, k), v) >= 0 > cross(vertex(self, k + 1), v):
                return k
        raise InputError(f"the vector {point_text(v)} lies in no single cone")

    def norm(self, vector: Any) -> Number:
        """The length of a vector, where each vertex of the ball has length 1."""
        v = to_point(vector, limits.RESULT_DIGITS)
        return v[0] if v == (0, 0) else sum(in_frame(self, self.cone(v), v))

    def distance(self, p: Any, q: Any) -> Number:
        """The length of a shortest path between two points."""
        return self.norm(_step(p, q))

    def is_legal(self, p: Any, q: Any) -> bool:
        """Whether the segment from p to q is parallel to some b_k. A single point is."""
        step = _step(p, q)
        return any(cross(b, step) == 0 for b in self.vertices[: self.directions])

    def interval(self, p: Any, q: Any) -> tuple[Point, ...]:
        """The corners of I(p, q), the union of all shortest paths, counterclockwise from p.

        There are four, or two for a legal segment, or one if p is q (Lemma 2.1).
        """
        p, q = to_point(p, limits.RESULT_DIGITS), to_point(q, limits.RESULT_DIGITS)
        if self.is_legal(p, q):
            return (p,) if p == q else (p, q)
        k = self.cone(difference(q, p))
        along = in_frame(self, k, difference(q, p))[0]
        side = along * vertex(self, k)[0], along * vertex(self, k)[1]
        return p, (p[0] + side[0], p[1] + side[1]), q, difference(q, side)

    def pairs(self, points: Iterable[Any], direction: int) -> Iterator[tuple[Point, Point]]:
        """F_k: the pairs (p, q) of distinct points with q - p between b_k and b_(k+1), included."""
        k = valid_direction(self, direction)
        placed = sorted((in_frame(self, k, p), p) for p in to_points(points).distinct())
        return ((p, q) for (u, p), (v, q) in combinations(placed, 2) if u[1] <= v[1])


def vertices_text(ball: Ball) -> str:
    """Half of the vertices in line, as `Ball` reads them."""
    return " ".join(f"{x},{y}".replace(" ", "") for x, y in ball.vertices[: ball.directions])


def vertex(ball: Ball, k: int) -> Point:
    """b_k, for any integer k."""
    return ball.vertices[k % len(ball.vertices)]


def in_frame(ball: Ball, k: int, point: Point) -> Point:
    """The (x, y) with point = x b_k + y b_(k+1)."""
    u, v = vertex(ball, k), vertex(ball, k + 1)
    return cross(point, v) / cross(u, v), cross(u, point) / cross(u, v)


def from_frame(ball: Ball, k: int, point: Point) -> Point:
    u, v = vertex(ball, k), vertex(ball, k + 1)
    return point[0] * u[0] + point[1] * v[0], point[0] * u[1] + point[1] * v[1]


def change_frame(ball: Ball, points: Points, source: int | None, target: int | None) -> Points:
    """Many points from one frame to another. None stands for the plane's own coordinates."""
    if (source, target) not in ball._changes:
        axes = (
            ((1, 0), (0, 1)) if source is None else (vertex(ball, source), vertex(ball, source + 1))
        )
        ball._changes[source, target] = [
            a if target is None else in_frame(ball, target, a) for a in axes
        ]
    u, v = ball._changes[source, target]
    return Points(_linear(u[0], v[0], points), _linear(u[1], v[1], points))


def valid_direction(ball: Ball, direction: object) -> int:
    if not isinstance(direction, Integral) or isinstance(direction, bool):
        raise InputError(f"the direction must be an integer, not {quote(repr(direction))}")
    if 0 <= int(direction) < ball.directions:
        return int(direction)
    raise InputError(
        f"direction {quote(direction)} does not exist: "
        f"this ball has directions 0 to {ball.directions - 1}"
    )


def _linear(a: Number, b: Number, points: Points) -> Column:
    return combine((a, points.x), (b, points.y))


def _step(p: Any, q: Any) -> Point:
    return difference(to_point(q, limits.RESULT_DIGITS), to_point(p, limits.RESULT_DIGITS))
