"""Paths for a root or for chosen pairs, as a forest: those from one point share their starts."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from heapq import heappop, heappush

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.witness.paths import spans
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted

_NEVER = np.iinfo(np.int64).max


def trails(plane: Plane, terminals: int, pairs: Array) -> str:
    """The plane holds the terminals, the segments' starts, and their ends. Each pair is served."""
    strides: list[str] = []
    arrivals = np.zeros(len(pairs), np.int64)
    for k in range(len(plane.vertices)):
        x, y = plane.levels(k, 0), plane.levels(k, 1)
        rises = (x[pairs[:, 0]] <= x[pairs[:, 1]]) & (y[pairs[:, 0]] <= y[pairs[:, 1]])
        if not len(own := np.flatnonzero(rises & (arrivals == 0))):
            continue
        by_start = defaultdict(list)
        ends = np.column_stack([own, x[pairs[own]], y[pairs[own]]])
        for pair, px, qx, py, qy in ends.tolist():
            by_start[px, py].append(((qx, qy), pair))
        search = _Search(x, y, terminals, strides)
        for start, goals in by_start.items():
            strides.append(f"s {k + 1} {goals[0][1] + 1}")
            reached = search.run(start, {goal for goal, _ in goals})
            for goal, pair in goals:
                arrivals[pair] = reached[goal]
    return "\n".join(["trails", counted(strides, "\n"), counted(arrivals.tolist())])


class _Visit:
    """A segment that a path has entered. It gets a stride only if a goal lies beyond."""

    __slots__ = ("before", "segment", "stride")

    def __init__(self, before: "_Visit | None", segment: int, stride: int = 0) -> None:
        self.before, self.segment, self.stride = before, segment, stride


class _Search:
    """The horizontals (axis 0) and the verticals of a frame, each in the order of their lines."""

    def __init__(self, x: Array, y: Array, terminals: int, strides: list[str]) -> None:
        self.strides = strides
        self.arrays = spans(x, y, terminals).T.copy(), spans(y, x, terminals).T.copy()
        self.lists = [array.tolist() for array in self.arrays]
        self.entries = [np.full(array.shape[1], _NEVER) for array in self.arrays]

    def run(
        self, start: tuple[int, int], goals: set[tuple[int, int]]
    ) -> dict[tuple[int, int], int]:
        """The stride that arrives at each goal; the last one so far is at the start.

        With many goals the nearest entry is taken first, so that no segment is entered twice.
        With one, the segment that leads farthest is.
        """
        limit = max(x for x, _ in goals), max(y for _, y in goals)
        waiting: list[dict[int, list[int]]] = [defaultdict(list), defaultdict(list)]
        for x, y in sorted(goals):
            waiting[0][y].append(x)
            waiting[1][x].append(y)
        reached: dict[tuple[int, int], int] = {}
        heap: list[tuple[int, int, int, int, _Visit]] = []
        entered: list[tuple[int, int]] = []

        def offer(axis: int, index: int, at: int, before: _Visit) -> None:
            lines, _, stops, segments = self.lists[axis]
            self.entries[axis][index] = at
            key = (
                lines[index] + at
                if len(goals) > 1
                else -lines[index] - min(stops[index], limit[axis])
            )
            heappush(heap, (key, len(entered), index, at, _Visit(before, segments[index])))
            entered.append((axis, index))

        def pass_along(axis: int, line: int, at: int, stop: int, visit: _Visit) -> None:
            ahead = waiting[axis].get(line, [])
            for place in ahead[bisect_left(ahead, at) : bisect_right(ahead, stop)]:
                if (goal := (line, place) if axis else (place, line)) not in reached:
                    reached[goal] = self._stride(visit)
            lines, (_, starts, stops, _) = self.lists[1 - axis][0], self.arrays[1 - axis]
            near = slice(bisect_left(lines, at), bisect_right(lines, min(stop, limit[axis])))
            meets = (starts[near] <= line) & (line < stops[near])
            for index in np.flatnonzero(meets & (line < self.entries[1 - axis][near])).tolist():
                offer(1 - axis, near.start + index, line, visit)

        first = _Visit(None, 0, len(self.strides))
        for axis in 0, 1:
            pass_along(axis, start[1 - axis], start[axis], start[axis], first)
        while len(reached) < len(goals):
            _, count, index, at, visit = heappop(heap)
            if at == self.entries[axis := entered[count][0]][index]:
                lines, starts, stops, _ = self.lists[axis]
                line, stop, after = lines[index], stops[index], index + 1
                pass_along(axis, line, at, stop, visit)
                continues = after < len(lines) and (lines[after], starts[after]) == (line, stop)
                if continues and stop < min(limit[axis], self.entries[axis][after]):
                    offer(axis, after, stop, visit)
        for axis, index in entered:
            self.entries[axis][index] = _NEVER
        return reached

    def _stride(self, visit: _Visit) -> int:
        missing = []
        while not visit.stride and visit.before:
            missing.append(visit)
            visit = visit.before
        for later in reversed(missing):
            self.strides.append(f"e {visit.stride} {later.segment}")
            later.stride, visit = len(self.strides), later
        return visit.stride
