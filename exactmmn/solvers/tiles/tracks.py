"""Tracks: the steps that a flow can take along one family, on a line or across a triangle.

A *side* joins two neighbouring points of a legal line. A *chord* runs from a triangle's middle
corner, its apex, to the opposite side, and hands its flow on to both ends of that side. No real
path can do that, which is why the flows bound every network, on the mesh or off it.
"""

from bisect import bisect_left, bisect_right
from typing import Any

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.plane import Plane

_COLUMNS = ("family", "apex", "low", "high", "parent", "sign", "share", "length", "is_forced")
_TYPES = (*[np.int64] * 6, object, object, bool)


class Tracks:
    """Arrays with an entry for each track ever made; `refresh` brings them up to date.

    Along b_family, a function f rises by sign * ((1 - share) f(low) + share f(high) - f(apex)).
    On a side, low and high are one point. A side of a stretch `is_forced`, and costs nothing.
    """

    family: Array
    apex: Array
    low: Array
    high: Array
    sign: Array
    share: Array  # a factor of the plane
    length: Array
    is_forced: Array
    parent: Array  # the side of which it was a part, or -1

    def __init__(self, plane: Plane, forced: list[tuple[int, int, int]]) -> None:
        self.plane, self._count = plane, 0
        self._new: list[int] = []  # the first five columns of each track, one after another
        self._marked: list[set[int]] = [set() for _ in range(plane.m)]
        for name, kind in zip(_COLUMNS, _TYPES, strict=True):
            setattr(self, name, np.zeros(0, kind))
        self.beside: dict[int, list[Any]] = {}  # the tiles whose meshes have a side on their rim
        # For each family and level: positions of the marked points, the points, the sides between.
        self._lines: list[dict[int, tuple[list[int], ...]]] = [{} for _ in range(plane.m)]
        # For each family and level, the ends of its stretches, in order.
        self.stretches: list[dict[int, list[tuple[int, int]]]] = [{} for _ in range(plane.m)]
        sides = []
        for j, p, q in _merged(plane, forced):
            self.stretches[j].setdefault(plane.levels[p][j], []).append((p, q))
            self.mark(j, p)
            self.mark(j, q)
            sides.append(self._count - 1)
        self.refresh()
        self.is_forced[sides] = True
        self.forced: int = self.length[self.is_forced].sum()  # the length of all stretches

    def __len__(self) -> int:
        return self._count

    def is_thin(self, tracks: Array) -> Array:
        """Whether each is a chord that hands one end nearly all its flow."""
        share, whole = self.share[tracks], 1 << self.plane.shift
        is_chord = self.low[tracks] != self.high[tracks]
        return is_chord & (np.minimum(share, whole - share) < whole >> settings.THIN_BITS)

    def refresh(self) -> None:
        if not self._new:
            return
        rows, old = np.array(self._new, np.int64).reshape(-1, 5).T, len(self.family)
        columns = (*rows, *self._measures(*rows[:4]), np.zeros(len(rows[0]), bool))
        for name, new in zip(_COLUMNS, columns, strict=True):
            setattr(self, name, np.concatenate([getattr(self, name), new]))
        fresh = np.arange(old, self._count)
        source = self.ancestors(fresh, old)
        self.is_forced[fresh] = self.is_forced[source] & (source >= 0)
        self._new = []

    def ancestors(self, tracks: Array, count: int) -> Array:
        """For each, the side among the first `count` tracks of which it is a part, or -1."""
        source = tracks.copy()
        while len(later := np.flatnonzero(source >= count)):
            source[later] = self.parent[source[later]]
        return source

    def _measures(self, j: Array, apex: Array, low: Array, high: Array) -> tuple[Array, ...]:
        """The sign, the share and the length of each."""
        plane, levels = self.plane, self.plane.table()
        step = levels[low, j - 1] - levels[apex, j - 1]
        share, chords = np.zeros(len(j), object), np.flatnonzero(low != high)
        i, apex, low, high = j[chords], apex[chords], low[chords], high[chords]
        base = levels[low, i]
        share[chords] = ((levels[apex, i] - base) << plane.shift) // (levels[high, i] - base)
        step[chords] += (levels[high, i - 1] - levels[low, i - 1]) * share[chords] >> plane.shift
        length = np.abs(step) * np.array(plane.strides, object)[j] >> plane.shift
        return np.where((step > 0) == (j > 0), 1, -1), share, length

    def mark(self, j: int, point: int) -> list[Any]:
        """Let the sides on the point's line of family j end at it. Returns the tiles affected."""
        if point in self._marked[j]:
            return []
        self._marked[j].add(point)
        at, level = self.plane.position(j, point), self.plane.levels[point][j]
        if (line := self._lines[j].get(level)) is None:
            self._lines[j][level] = [at], [point], []
            return []
        positions, points, sides = line
        i = bisect_left(positions, at)
        if i < len(points) and positions[i] == at:
            return []
        positions.insert(i, at)
        points.insert(i, point)
        if i == 0:
            sides.insert(0, self.add(j, point, points[1], points[1]))
        elif i == len(points) - 1:
            sides.append(self.add(j, points[-2], point, point))
        else:
            old, p, q = sides[i - 1], points[i - 1], points[i + 1]
            sides[i - 1 : i] = self.add(j, p, point, point, old), self.add(j, point, q, q, old)
            return self.beside.pop(old, [])
        return []

    def along(self, j: int, p: int, q: int) -> tuple[list[int], list[int]]:
        """The marked points from p up to q, without q, and the sides between p and q."""
        plane = self.plane
        positions, points, sides = self._lines[j][plane.levels[p][j]]
        first = bisect_left(positions, plane.position(j, p))
        last = bisect_left(positions, plane.position(j, q))
        if first < last:
            return points[first:last], sides[first:last]
        return points[first:last:-1], sides[last:first]

    def under(self, j: int, level: int, start: int, end: int) -> list[int]:
        """The sides that cover a line between two positions; none if they do not reach so far."""
        positions, _, sides = self._lines[j].get(level, ([], [], []))
        first, last = bisect_right(positions, start) - 1, bisect_left(positions, end)
        return sides[first:last] if first >= 0 and last < len(positions) else []

    def add(self, j: int, apex: int, low: int, high: int, parent: int = -1) -> int:
        """A side from the apex along b_j, or a chord whose low, apex and high rise in level."""
        self._new += j, apex, low, high, parent
        self._count += 1
        return self._count - 1


def _merged(plane: Plane, segments: list[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
    """The maximal segments of their union, in order along each line."""
    pieces = []
    for j, *ends in segments:
        (start, p), (end, q) = sorted((plane.position(j, point), point) for point in ends)
        pieces.append((j, plane.levels[p][j], start, end, p, q))
    merged: list[tuple[int, int, int]] = []
    line, reached = None, 0
    for j, level, start, end, p, q in sorted(pieces):
        if (j, level) != line or start > reached:
            merged.append((j, p, q))
            line, reached = (j, level), end
        elif end > reached:
            merged[-1], reached = (j, merged[-1][1], q), end
    return merged
