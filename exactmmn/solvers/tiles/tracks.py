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

_COLUMNS = ("family", "apex", "low", "high", "sign", "share", "length", "is_forced", "parent")
_TYPES = (*[np.int64] * 5, object, object, bool, np.int64)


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
        self._new: list[tuple[Any, ...]] = []
        for name, kind in zip(_COLUMNS, _TYPES, strict=True):
            setattr(self, name, np.zeros(0, kind))
        self.beside: dict[int, list[Any]] = {}  # the tiles whose meshes have a side on their rim
        # For each family and level: positions of the marked points, the points, the sides between.
        self._lines: list[dict[int, tuple[list[int], ...]]] = [{} for _ in range(plane.m)]
        # For each family and level, the ends of its stretches, in order.
        self.stretches: list[dict[int, list[tuple[int, int]]]] = [{} for _ in range(plane.m)]
        for j, p, q in _merged(plane, forced):
            self.stretches[j].setdefault(plane.levels[p][j], []).append((p, q))
            self.mark(j, p)
            self.mark(j, q)
        self.refresh()
        self.forced: int = self.length[self.is_forced].sum()  # the length of all stretches

    def __len__(self) -> int:
        return self._count

    def is_thin(self, tracks: Array) -> Array:
        """Whether each is a chord that hands one end nearly all its flow."""
        share, whole = self.share[tracks], 1 << self.plane.shift
        is_chord = self.low[tracks] != self.high[tracks]
        return is_chord & (np.minimum(share, whole - share) < whole >> settings.THIN_BITS)

    def refresh(self) -> None:
        if self._new:
            for name, kind, new in zip(_COLUMNS, _TYPES, zip(*self._new, strict=True), strict=True):
                setattr(self, name, np.concatenate([getattr(self, name), np.array(new, kind)]))
            self._new = []

    def mark(self, j: int, point: int) -> list[Any]:
        """Let the sides on the point's line of family j end at it. Returns the tiles affected."""
        at = self.plane.position(j, point)
        line = self._lines[j].get(self.plane.levels[point][j])
        if line is None:
            self._lines[j][self.plane.levels[point][j]] = [at], [point], []
            return []
        positions, points, sides = line
        i = bisect_left(positions, at)
        if i < len(points) and positions[i] == at:
            return []
        positions.insert(i, at)
        points.insert(i, point)
        old = sides[i - 1] if 0 < i < len(points) - 1 else -1
        around = points[max(i - 1, 0) : i + 2]
        new = [self.add_side(j, p, q, old) for p, q in zip(around, around[1:], strict=False)]
        sides[max(i - 1, 0) : i] = new
        return self.beside.pop(old, [])

    def along(self, j: int, p: int, q: int) -> tuple[list[int], list[int]]:
        """The marked points from p up to q, without q, and the sides between p and q."""
        plane = self.plane
        positions, points, sides = self._lines[j][plane.levels[p][j]]
        first, last = (bisect_left(positions, plane.position(j, end)) for end in (p, q))
        if first < last:
            return points[first:last], sides[first:last]
        return points[first:last:-1], sides[last:first]

    def under(self, j: int, level: int, start: int, end: int) -> list[int]:
        """The sides that cover a line between two positions; none if they do not reach so far."""
        positions, _, sides = self._lines[j].get(level, ([], [], []))
        first, last = bisect_right(positions, start) - 1, bisect_left(positions, end)
        return sides[first:last] if first >= 0 and last < len(positions) else []

    def add_side(self, j: int, p: int, q: int, parent: int = -1) -> int:
        plane = self.plane
        start, end = plane.position(j, p), plane.position(j, q)
        is_forced = False
        for first, last in self.stretches[j].get(plane.levels[p][j], ()):
            is_forced |= plane.position(j, first) <= start < plane.position(j, last)
        length = (end - start) * plane.strides[j] >> plane.shift
        return self._add((j, p, q, q, 1, 0, length, is_forced, parent))

    def add_chord(self, j: int, low: int, apex: int, high: int) -> int:
        """The three corners rise in level."""
        plane, levels = self.plane, self.plane.levels
        base = levels[low][j]
        share = ((levels[apex][j] - base) << plane.shift) // (levels[high][j] - base)
        start = plane.position(j, low)
        step = start + ((plane.position(j, high) - start) * share >> plane.shift)
        step -= plane.position(j, apex)
        length = abs(step) * plane.strides[j] >> plane.shift
        return self._add((j, apex, low, high, 1 if step > 0 else -1, share, length, False, -1))

    def _add(self, row: tuple[Any, ...]) -> int:
        self._new.append(row)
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
