"""A path for each generating pair of a frame (`proofs/generating-pairs.md`).

A sweep from left to right labels each horizontal with the highest terminal that reaches it, and
with how it gets there. At a terminal q, that is b(q). Only a change of label costs time.
"""

from bisect import bisect_left, bisect_right, insort

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import paired, unpaired
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted
from exactmmn.witness.quadratic import not_covered

Trail = tuple["Trail", int, int] | None  # how a horizontal was reached, it, and the next vertical
Label = tuple[int, Trail]  # the place of a terminal in the order by (y, x), and its way here

_ENTER, _TOP, _TERMINAL, _BOTTOM, _LEAVE = range(5)


def frame_paths(plane: Plane, terminals: int, k: int) -> tuple[list[str], list[str]]:
    """The plane holds the terminals, the starts of the segments, and their ends."""
    x, y = plane.levels(k, 0), plane.levels(k, 1)
    direct = _paths(x, y, terminals)
    mirrored = _paths(y.max() - y, x.max() - x, terminals)
    return list(map(counted, direct)), [counted(path[::-1]) for path in mirrored]


def _paths(x: Array, y: Array, count: int) -> list[list[int]]:
    """For each distinct terminal in the order by (y, x), the segments from b(q) to it."""
    terminals = np.unique(paired(y[:count], x[:count]))
    horizontals, verticals = spans(x, y, count), spans(y, x, count)
    column, bottom, top, upright = verticals.T
    # Labels live on horizontals, so terminals and the joints of verticals get one of no length.
    joins = (column[:-1] == column[1:]) & (top[:-1] == bottom[1:])
    rows, at = unpaired(np.union1d(terminals, paired(top[:-1][joins], column[:-1][joins])))
    row, start, end, level = np.concatenate([horizontals.T, [rows, at, at, 0 * at]], axis=1)

    def events(kind: int, at: Array, row: Array, what: Array, stage: int, place: Array) -> Array:
        return np.stack(np.broadcast_arrays(at, stage, place, kind, row, what))

    rows, at = unpaired(terminals)
    table = np.concatenate(  # at each x: enter first, go up, and leave last
        [
            events(_ENTER, start, row, level, 0, level == 0),
            events(_TOP, column, top, 0 * top, 1, top),
            events(_TERMINAL, at, rows, np.arange(len(at)), 1, rows),
            events(_BOTTOM, column, bottom, upright, 1, bottom),
            events(_LEAVE, end, row, level, 2, 0 * row),
        ],
        axis=1,
    )
    sweep, paths = _Sweep(), [list[int]() for _ in terminals]
    vertical = foot = 0
    for kind, line, what in zip(*table[3:, np.lexsort(table[::-1])].tolist(), strict=True):
        if kind == _ENTER:
            sweep.enter(line, what)
        elif kind == _LEAVE:
            sweep.leave(line, what)
        else:
            if vertical:
                sweep.climb(vertical, foot, line)
            if kind == _TERMINAL:
                paths[what] = sweep.path_to(line)
                sweep.put(line, (what, None))
            else:
                vertical = what
            foot = line
    return paths


def spans(along: Array, across: Array, terminals: int) -> Array:
    """Rows of line, start, end and the segment's number from 1, for one axis and in order."""
    (p, q), (line, other) = (values[terminals:].reshape(2, -1) for values in (along, across))
    own = np.flatnonzero((line == other) & (p != q))
    rows = np.stack([line, np.minimum(p, q), np.maximum(p, q), np.arange(len(p)) + 1], 1)[own]
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    for clash in np.flatnonzero((rows[:-1, 0] == rows[1:, 0]) & (rows[:-1, 2] > rows[1:, 1])):
        first, second = rows[clash : clash + 2, 3] - 1
        raise not_covered(f"segments that overlap, as {first} and {second} do")
    return rows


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
