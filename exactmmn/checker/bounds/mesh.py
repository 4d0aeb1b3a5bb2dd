"""Triangles that tile the terminals' hull, and the tracks across them (`proofs/potentials.md`).

A function that is linear on each triangle has one slope along b_k there. The *track* on which it
is read is the triangle's side parallel to b_k or, if it has none, its longest chord along b_k.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points
from exactmmn.geometry.polygon import cross, difference
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import small_keys
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number, Point


@dataclass(frozen=True)
class Route:
    """What is known of one monotone path in the frame of `direction`. Points are indices."""

    direction: int
    start: int
    end: int
    under: tuple[int, ...] = ()  # it is never strictly left of and above one of these
    over: tuple[int, ...] = ()  # it is never strictly right of and below one of these


class Frames:
    """Points in every frame. The integers x[k] and y[k] are in the order of their coordinates."""

    def __init__(self, ball: Ball, points: Points) -> None:
        self._placed = [change_frame(ball, points, None, k) for k in range(ball.directions)]
        self.x = [small_keys(*encode([placed.x])[1])[0] for placed in self._placed]
        self.y = [small_keys(*encode([placed.y])[1])[0] for placed in self._placed]

    @cached_property
    def exact(self) -> list[list[Point]]:
        return [placed.pairs() for placed in self._placed]


class Mesh:
    """Track t is parallel to b_family[t], from apex[t] to a point between low[t] and high[t].

    If it is a side of a triangle, then low[t] and high[t] are both its other end.
    """

    def __init__(self, frames: Frames, triangles: Array) -> None:
        self.frames, self.triangles = frames, triangles
        self._pieces: list[tuple[Array, Array]] = []  # triangles and sides, and the track of each
        tables, count = [], 0
        for k, y in enumerate(frames.y):
            low, apex, high = np.take_along_axis(triangles, np.argsort(y[triangles]), 1).T
            other = np.where(y[low] == y[apex], low, high)
            first, last = np.minimum(apex, other), np.maximum(apex, other)
            rows = np.where(y[other] == y[apex], [first, last, last], [apex, low, high]).T
            tracks, track = np.unique(rows, axis=0, return_inverse=True)
            sides = np.flatnonzero(tracks[:, 1] == tracks[:, 2])
            corners = np.concatenate([triangles, tracks[sides]])
            self._pieces.append((corners.T.copy(), count + np.append(track, sides)))
            tables.append(np.column_stack([np.full(len(tracks), k), tracks]))
            count += len(tracks)
        self.family, self.apex, self.low, self.high = np.concatenate(tables).T

    def admitted(self, route: Route) -> Array:
        """The tracks of the triangles and sides whose inside the route is not barred from."""
        k, found = route.direction, []
        x, y = self.frames.x[k], self.frames.y[k]
        for corners, track in self._pieces[k], self._pieces[(k + 1) % len(self._pieces)]:
            across, up = _Spans(x, corners), _Spans(y, corners)
            barred = across.before(route.start) | up.before(route.start)
            barred |= across.after(route.end) | up.after(route.end)
            for point in route.under:
                barred |= across.before(point) & up.after(point)
            for point in route.over:
                barred |= across.after(point) & up.before(point)
            found.append(track[~barred])
        return np.unique(np.concatenate(found))

    def vertices(self, tracks: Array) -> Array:
        return np.unique([self.apex[tracks], self.low[tracks], self.high[tracks]])

    def senses(self, route: Route, tracks: Array) -> Array:
        """1 where the route runs along b_k, and -1 where it runs along b_m, which is -b_0."""
        return np.where(self.family[tracks] < route.direction, -1, 1)

    def measure(self, track: int) -> tuple[list[tuple[int, Number]], Number]:
        """Weights on vertices, and a length: a slope along b_k is weighted sum over length."""
        placed = self.frames.exact[self.family[track]]
        apex, low, high = int(self.apex[track]), int(self.low[track]), int(self.high[track])
        terms = [(apex, -1), (low, 1)]
        if low != high:
            to_low, to_high = placed[apex][1] - placed[low][1], placed[high][1] - placed[apex][1]
            terms = [(apex, -to_low - to_high), (low, to_high), (high, to_low)]
        length = sum(weight * placed[vertex][0] for vertex, weight in terms)
        return (terms, length) if length > 0 else ([(v, -weight) for v, weight in terms], -length)


class _Spans:
    """The range of one coordinate on each piece."""

    def __init__(self, at: Array, corners: Array) -> None:
        self.at, self.least, self.most = at, at[corners].min(0), at[corners].max(0)

    def before(self, point: int) -> Array:
        """Whether the inside of each piece has a smaller coordinate than the point."""
        return (self.most <= self.at[point]) & (self.least < self.at[point])

    def after(self, point: int) -> Array:
        return (self.least >= self.at[point]) & (self.most > self.at[point])


def require_tiling(frames: Frames, triangles: Sequence[Sequence[int]]) -> None:
    """The triangles must cover the hull of all the points once, and meet side to side."""
    placed, sides = frames.exact[0], set()
    for index, (a, b, c) in enumerate(triangles):
        if cross(difference(placed[b], placed[a]), difference(placed[c], placed[a])) <= 0:
            raise Refuted(f"triangle {index} is flat or clockwise")
        sides.update([(a, b), (b, c), (c, a)])
    if not triangles or len(sides) < 3 * len(triangles):
        raise Refuted("there are no triangles, or two lie on the same side of an edge")
    a, b = np.array([side for side in sides if side[::-1] not in sides]).T
    outermost = [(y[a] == y[b]) & np.isin(y[a], [y.min(), y.max()]) for y in frames.y]
    if not np.any(outermost, axis=0).all():
        raise Refuted("a side with a triangle on one hand only is not on the rim of the hull")
    y = frames.y[0]
    if np.abs(y[b] - y[a]).sum() != 2 * (y.max() - y.min()):
        raise Refuted("the triangles cover the hull more than once")
