"""A path for each generating pair of a frame (`proofs/generating-pairs.md`).

A sweep from left to right labels each horizontal with the highest terminal that reaches it, and
with how it gets there. At a terminal q, that is b(q). Only a change of label costs time.
"""

from bisect import bisect_left, bisect_right, insort

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import KEY_BITS, paired, unpaired
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted
from exactmmn.witness.quadratic import not_covered

Trail = tuple["Trail", int, int] | None  # how a horizontal was reached, it, and the next vertical
Label = tuple[int, Trail]  # the place of a terminal in the order by (y, x), and its way here

_ENTER, _TOP, _TERMINAL, _BOTTOM, _LEAVE = range(5)
_NONE: Label = (-1, None)
_BEYOND = 2**KEY_BITS  # a row above all others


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
    # Labels live on horizontals, so terminals and joints of verticals that lack one get a point.
    joins = (column[:-1] == column[1:]) & (top[:-1] == bottom[1:])
    points = np.union1d(terminals, paired(top[:-1][joins], column[:-1][joins]))
    starts, ends = (paired(horizontals[:, 0], horizontals[:, end]) for end in (1, 2))
    rows, at = unpaired(
        points[np.searchsorted(starts, points, "right") == np.searchsorted(ends, points)]
    )
    row, start, end, level = np.concatenate([horizontals.T, [rows, at, at, 0 * at]], axis=1)

    def events(kind: int, at: Array, row: Array, what: Array) -> Array:
        place = {_ENTER: -1, _LEAVE: _BEYOND}.get(kind, row)
        return np.stack(np.broadcast_arrays(at, 8 * place + kind, kind, row, what))

    rows, at = unpaired(terminals)
    table = np.concatenate(  # at each x: enter first, go up, and leave last
        [
            events(_ENTER, start, row, level),
            events(_TOP, column, top, 0 * top),
            events(_TERMINAL, at, rows, np.arange(len(at))),
            events(_BOTTOM, column, bottom, upright),
            events(_LEAVE, end, row, level),
        ],
        axis=1,
    )
    sweep, paths = _Sweep(), [list[int]() for _ in terminals]
    vertical = foot = 0
    for kind, line, what in zip(*table[2:, np.lexsort(table[1::-1])].tolist(), strict=True):
        if kind == _ENTER:
            sweep.enter(line, what)
        elif kind == _LEAVE:
            sweep.leave(line, what)
        else:
            if vertical:
                sweep.climb(vertical, foot, line)
            if kind == _TERMINAL:
                paths[what] = sweep.path_to(line)
                sweep.put(line, line, (what, None))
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
        self.rows: list[int] = [-1, _BEYOND]
        self.starts: list[int] = [-1, _BEYOND]  # the lowest row of each run
        self.labels: list[Label] = [_NONE, _NONE]  # of each run
        self.falls: list[int] = [_BEYOND]  # the starts whose terminal is lower than the one below

    def label_of(self, row: int) -> Label:
        return self.labels[bisect_right(self.starts, row) - 1]

    def path_to(self, row: int) -> list[int]:
        path, trail = [self.segment[row]], self.label_of(row)[1]
        while trail:
            trail, horizontal, vertical = trail
            path += vertical, horizontal
        return [segment for segment in reversed(path) if segment]

    def enter(self, row: int, segment: int) -> None:
        if row not in self.segment:
            insort(self.rows, row)
            self.put(row, row, _NONE)
        else:  # it continues the one that ends here
            terminal, trail = self.label_of(row)
            self.put(row, row, (terminal, (trail, self.segment[row], 0)))
        self.segment[row] = segment

    def leave(self, row: int, segment: int) -> None:
        if self.segment.get(row) == segment:
            del self.segment[row], self.rows[bisect_left(self.rows, row)]
            self.put(row, row, None)

    def put(self, low: int, high: int, label: Label | None) -> None:
        """Make one run of the rows from low to high. Without a label, they are gone."""
        starts, labels, falls = self.starts, self.labels, self.falls
        above = self.rows[bisect_right(self.rows, high)]
        first, stop = bisect_left(starts, low), bisect_right(starts, above)
        below, upper = labels[first - 1], labels[stop - 1]
        if label is None:
            starts[first:stop], labels[first:stop] = (above,), (upper,)
            new = [above] if upper[0] < below[0] and above != _BEYOND else []
        else:
            starts[first:stop], labels[first:stop] = (low, above), (label, upper)
            new = [low] if label[0] < below[0] else []
            if upper[0] < label[0] and above != _BEYOND:
                new.append(above)
        falls[bisect_left(falls, low) : bisect_right(falls, above, hi=len(falls) - 1)] = new

    def climb(self, vertical: int, low: int, high: int) -> None:
        """Along a vertical, each horizontal takes the best label below it."""
        rows, starts, labels, falls = self.rows, self.starts, self.labels, self.falls
        row = rows[bisect_left(rows, low)]
        while row < high and (row := falls[bisect_right(falls, row)]) <= high:
            stop = bisect_left(starts, row)
            terminal, trail = labels[stop - 1]
            while starts[stop] <= high and labels[stop][0] < terminal:
                stop += 1
            horizontal = self.segment[rows[bisect_left(rows, row) - 1]]
            self.put(row, min(high, starts[stop] - 1), (terminal, (trail, horizontal, vertical)))
