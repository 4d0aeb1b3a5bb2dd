"""A path for each generating pair of a frame (`proofs/generating-pairs.md`).

A sweep from left to right labels each horizontal with the highest terminal that reaches it, and
with how it gets there. At a terminal q, that is b(q). Only a change of label costs time.
"""

from bisect import bisect_left, bisect_right, insort
from itertools import pairwise
from typing import Any

from exactmmn.witness.plane import Plane
from exactmmn.witness.quadratic import not_covered

Span = tuple[int, int, int, int]  # line, start, end, and the segment's number, or 0 for a point
Trail = tuple["Trail", int, int] | None  # how a horizontal was reached, it, and the next vertical
Label = tuple[int, Trail]  # the place of a terminal in the order by (y, x), and its way here

_ENTER, _TOP, _TERMINAL, _BOTTOM, _LEAVE = range(5)


def frame_paths(plane: Plane, terminals: int, k: int) -> tuple[list[list[int]], list[list[int]]]:
    """The plane holds the terminals, and then both ends of each segment. Segments count from 1."""
    x, y = plane.ranks(k, 0), plane.ranks(k, 1)
    direct = _paths(x, y, terminals)
    mirrored = _paths([-v for v in y], [-v for v in x], terminals)
    return direct, [path[::-1] for path in mirrored]


def _paths(x: list[int], y: list[int], count: int) -> list[list[int]]:
    """For each distinct terminal in the order by (y, x), the segments from b(q) to it."""
    terminals = sorted(set(zip(y[:count], x[:count], strict=True)))
    horizontals, verticals = _spans(x, y, count), _spans(y, x, count)
    # Labels live on horizontals, so terminals and the joints of verticals get one of no length.
    joints = {(a[2], a[0]) for a, b in pairwise(verticals) if (a[0], a[2]) == (b[0], b[1])}
    horizontals += [(row, at, at, 0) for row, at in joints.union(terminals)]

    events: list[tuple[int, int, int, int, Any]]  # at each x: enter first, and leave last
    events = [(at, 1, row, _TERMINAL, place) for place, (row, at) in enumerate(terminals)]
    for row, start, end, segment in horizontals:
        events += (
            (start, 0, not segment, _ENTER, (row, segment)),
            (end, 2, 0, _LEAVE, (row, segment)),
        )
    for at, start, end, segment in verticals:
        events += (at, 1, start, _BOTTOM, segment), (at, 1, end, _TOP, 0)

    sweep, paths = _Sweep(), [list[int]() for _ in terminals]
    vertical = foot = 0
    for _, _, row, kind, what in sorted(events):
        if kind == _ENTER:
            sweep.enter(*what)
        elif kind == _LEAVE:
            sweep.leave(*what)
        else:
            if vertical:
                sweep.climb(vertical, foot, row)
            if kind == _TERMINAL:
                paths[what] = sweep.path_to(row)
                sweep.put(row, (what, None))
            else:
                vertical = what
            foot = row
    return paths


def _spans(along: list[int], across: list[int], first: int) -> list[Span]:
    spans = sorted(
        (across[p], min(along[p : p + 2]), max(along[p : p + 2]), segment)
        for segment, p in enumerate(range(first, len(along), 2), 1)
        if across[p] == across[p + 1] and along[p] != along[p + 1]
    )
    for a, b in pairwise(spans):
        if a[0] == b[0] and a[2] > b[1]:
            raise not_covered(f"segments that overlap, as {a[3] - 1} and {b[3] - 1} do")
    return spans


class _Sweep:
    """The horizontals under the sweep line, in runs of neighbours that have one label."""

    def __init__(self) -> None:
        self.segment: dict[int, int] = {}  # by row
        self.rows: list[int] = []
        self.label: dict[int, Label] = {}  # by the lowest row of a run
        self.starts: list[int] = []
        self.falls: list[int] = []  # holds each start whose terminal is lower than the one below

    def label_of(self, row: int) -> Label:
        return self.label[self.starts[bisect_right(self.starts, row) - 1]]

    def path_to(self, row: int) -> list[int]:
        path, trail = [self.segment[row]], self.label_of(row)[1]
        while trail:
            trail, horizontal, vertical = trail
            path += vertical, horizontal
        return [segment for segment in reversed(path) if segment]

    def enter(self, row: int, segment: int) -> None:
        if row not in self.segment:
            insort(self.rows, row)
            self.put(row, (-1, None))
        elif segment:  # it continues the one that ends here
            terminal, trail = self.label_of(row)
            self.put(row, (terminal, (trail, self.segment[row], 0)))
        else:
            return
        self.segment[row] = segment

    def leave(self, row: int, segment: int) -> None:
        if self.segment.get(row) == segment:
            self._start_above(row)
            del self.segment[row], self.rows[bisect_left(self.rows, row)]
            self._join(row, row)

    def put(self, row: int, label: Label) -> None:
        self._start_above(row)
        self._start(row, label)

    def climb(self, vertical: int, low: int, high: int) -> None:
        """Along a vertical, each horizontal takes the best label below it."""
        if (lowest := bisect_left(self.rows, low)) == len(self.rows):
            return
        row = self.rows[lowest]
        while (fall := bisect_right(self.falls, row)) < len(self.falls) and self.falls[
            fall
        ] <= high:
            row = self.falls.pop(fall)
            below = self.rows[bisect_left(self.rows, row) - 1]
            terminal, trail = self.label_of(below)
            stop = bisect_left(self.starts, row)
            while stop < len(self.starts) and self.starts[stop] <= high:
                if self.label[self.starts[stop]][0] >= terminal:
                    break
                stop += 1
            last = high if stop == len(self.starts) else min(high, self.starts[stop] - 1)
            if last >= row:
                self._start_above(last)
                self._join(row, last)
                self._start(row, (terminal, (trail, self.segment[below], vertical)))

    def _start(self, row: int, label: Label) -> None:
        if row not in self.label:
            insort(self.starts, row)
        self.label[row] = label
        if self.falls[(place := bisect_left(self.falls, row)) : place + 1] != [row]:
            self.falls.insert(place, row)

    def _start_above(self, row: int) -> None:
        if (above := bisect_right(self.rows, row)) < len(self.rows):
            self._start(self.rows[above], self.label_of(self.rows[above]))

    def _join(self, low: int, high: int) -> None:
        """Forget the runs that start from low to high."""
        gone = slice(bisect_left(self.starts, low), bisect_right(self.starts, high))
        for row in self.starts[gone]:
            del self.label[row]
        del (
            self.starts[gone],
            self.falls[bisect_left(self.falls, low) : bisect_right(self.falls, high)],
        )
