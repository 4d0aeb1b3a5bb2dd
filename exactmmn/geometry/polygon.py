"""From a user's vertices to a centrally symmetric convex polygon, or to the reason why not."""

import warnings
from collections.abc import Sequence
from functools import cmp_to_key

from exactmmn.errors import InputError, InputWarning
from exactmmn.geometry.points import point_text
from exactmmn.numbers.fields.field import Number, Point


def cross(u: Point, v: Point) -> Number:
    return u[0] * v[1] - u[1] * v[0]


def difference(p: Point, q: Point) -> Point:
    return p[0] - q[0], p[1] - q[1]


def opposite(p: Point) -> Point:
    return -p[0], -p[1]


def symmetric_polygon(given: Sequence[Point]) -> tuple[Point, ...]:
    """All vertices counterclockwise from the positive x axis, given half of them or all.

    "Half" means that they fit in an open half-plane. A triangle around the origin is not half of
    a hexagon: it is refused as not symmetric.
    """
    points = list(dict.fromkeys(given))
    if not points:
        raise InputError("the ball has no vertices")
    if (0, 0) in points:
        raise InputError("the vertex (0, 0) is the ball's centre; the vertices must surround it")
    if all(cross(points[0], p) == 0 for p in points):
        vertex = point_text(points[-1])
        raise InputError(f"the ball is flat: no vertex is off the line through 0 and {vertex}")
    ring = _by_angle(points)
    if any(cross(p, q) < 0 for p, q, _ in _triples(ring)):
        ring = _by_angle(points + [opposite(p) for p in points])

    def name(p: Point) -> str:
        return point_text(p if p in points else opposite(p))

    for p, q, _ in _triples(ring):
        if cross(p, q) == 0 and p[0] * q[0] + p[1] * q[1] > 0:
            inner = min(p, q, key=lambda v: abs(v[0]) + abs(v[1]))
            raise InputError(f"the ball is not convex: vertex {name(inner)} lies inside it")
    turns = {q: cross(difference(q, p), difference(r, q)) for p, q, r in _triples(ring)}
    for p in points:
        if turns[p] < 0:
            raise InputError(f"the ball is not convex: vertex {name(p)} lies inside it")
    for p in points:
        if turns[p] > 0 and not turns.get(opposite(p)):
            raise InputError(
                f"the ball is not symmetric: vertex {name(p)} has no opposite vertex "
                f"{point_text(opposite(p))}; give all the vertices, or those of one half"
            )
    for p in points:
        if turns[p] == 0:
            message = f"vertex {name(p)} lies in the middle of a side of the ball; it is dropped"
            warnings.warn(message, InputWarning, stacklevel=3)
    return tuple(p for p in ring if turns[p] > 0)


def _by_angle(points: list[Point]) -> list[Point]:
    def compare(p: Point, q: Point) -> int:
        p_is_low, q_is_low = (p[1], p[0]) < (0, 0), (q[1], q[0]) < (0, 0)
        turn = cross(p, q)
        return (p_is_low - q_is_low) or (turn < 0) - (turn > 0)

    return sorted(points, key=cmp_to_key(compare))


def _triples(ring: list[Point]) -> list[tuple[Point, Point, Point]]:
    return [(ring[i - 1], p, ring[(i + 1) % len(ring)]) for i, p in enumerate(ring)]
