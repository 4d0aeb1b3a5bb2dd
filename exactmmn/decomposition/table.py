"""The staircase table, for many staircases at once (`proofs/staircase-table.md`).

Terminals 1..s fall from left to right, between a left wall X_0 and a bottom wall Y_(s+1):

    c(i, j) = min over i <= k < j of  c(i, k) + (X_k - X_i) + c(k+1, j) + (Y_(k+1) - Y_j)

The first best k is monotone in i and in j, so a diagonal of the table costs O(s).
"""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import batches, first_minimum, ranges
from exactmmn.progress import status

_BATCH_CELLS = 1 << 20
_PIECE = 32  # terminals in the pieces of a staircase that is too large for one table


class Ends(NamedTuple):
    """How each terminal is served."""

    x: Array  # how far left it runs
    y: Array  # how far down
    among: Array  # the number of terminals in the part of the table whose split serves it


@dataclass(frozen=True, eq=False)
class Problems:
    """Problem p joins the terminals first[p] to first[p] + size[p] - 1 to one of its two walls."""

    x: Array
    y: Array
    first: Array
    size: Array
    left: Array
    bottom: Array

    def _batches(self) -> list[slice]:
        return list(batches((self.size + 2) * (self.size + 3) // 2, _BATCH_CELLS))

    def _only(self, chosen: Array) -> "Problems":
        columns = self.first, self.size, self.left, self.bottom
        return Problems(self.x, self.y, *(column[chosen] for column in columns))

    def costs(self) -> Array:
        """The least length of each problem. Most have one terminal, and need no table."""
        costs = np.minimum(self.x[self.first] - self.left, self.y[self.first] - self.bottom)
        longer = np.flatnonzero(self.size > 1)
        rest = self._only(longer)
        for batch in rest._batches():
            costs[longer[batch]] = _Table(rest, batch).costs()
        return costs

    def ends(self, largest: int) -> Ends:
        """Optimal up to `largest` terminals; a larger staircase is first cut into pieces."""
        ends = Ends(self.x.copy(), self.y.copy(), np.zeros(len(self.x), np.int64))
        problems = self._cut_up(largest, ends)
        problems._only(np.flatnonzero(problems.size == 1))._serve_singles(ends)
        problems = problems._only(np.flatnonzero(problems.size > 1))
        for batch in problems._batches():
            _Table(problems, batch).trace(ends)
        return ends

    def _serve_singles(self, ends: Ends) -> None:
        """As the table would: a lone terminal runs down, unless the run to the left is shorter."""
        goes_left = self.x[self.first] - self.left < self.y[self.first] - self.bottom
        left, down = np.flatnonzero(goes_left), np.flatnonzero(~goes_left)
        ends.x[self.first[left]], ends.y[self.first[down]] = self.left[left], self.bottom[down]
        ends.among[self.first] = 1

    def _cut_up(self, largest: int, ends: Ends) -> "Problems":
        """Split where the run to the left and the run down are most nearly equal."""
        small, columns = self.size <= largest, (self.first, self.size, self.left, self.bottom)
        if small.all():
            return self
        balance = (self.x - self.y).tolist()
        stack = list(zip(*(column[~small].tolist() for column in columns), strict=True))
        pieces = []
        while stack:
            first, size, left, bottom = problem = stack.pop()
            if size <= _PIECE:
                pieces.append(problem)
                continue
            stop = first + size
            down = bisect_right(balance, left - bottom, first, stop)
            if down > first:
                ends.x[down - 1], ends.among[down - 1] = left, size
                stack.append((first, down - 1 - first, left, self.y[down - 1]))
            if down < stop:
                ends.y[down], ends.among[down] = bottom, size
                stack.append((down + 1, stop - down - 1, self.x[down], bottom))
        added = zip(columns, zip(*pieces, strict=True), strict=True)
        parts = (np.concatenate([old[small], np.array(new, old.dtype)]) for old, new in added)
        return Problems(self.x, self.y, *parts)


class _Table:
    """The tables of a batch. Positions 0..s+1 of its problems are numbered one after another."""

    def __init__(
        self, problems: Problems, batch: slice, discounts: tuple[Array, Array] | None = None
    ) -> None:
        size = problems.size[batch]
        owner, terminal = ranges(problems.first[batch] - 1, size + 2)
        self.last = np.cumsum(size + 2) - 1
        self.first = self.last - size - 1
        self.terminal = np.clip(terminal, 0, len(problems.x) - 1)
        x, y = problems.x[self.terminal], problems.y[self.terminal]
        if int((size * size).sum()) < integers.MANY * int(size.max()):  # the diagonals are short
            x, y = np.asarray(x), np.asarray(y)
        self.x, self.y = x, y
        x[self.first], y[self.last] = problems.left[batch], problems.bottom[batch]

        i = np.arange(len(owner))
        room = self.last[owner] - i
        row = self.row = np.cumsum(room + 1) - room - 1 - i  # cell (i, j) is at row[i] + j
        cost = self.cost = np.zeros_like(x, shape=int(room.sum()) + len(i))
        split = self.split = np.zeros(len(cost), np.int32)
        split[(row + i + 1)[room > 0]] = i[room > 0]
        for span in range(2, int(size.max()) + 2):
            i = i[room[i] >= span]
            j = i + span
            least = split[row[i] + j - 1]
            cell, k = ranges(least, split[row[i + 1] + j] - least + 1)
            value = cost[row[i][cell] + k] + cost[row[k + 1] + j[cell]] + x[k] + y[k + 1]
            if discounts is not None:
                value -= discounts[0][k] * (k > i[cell]) + discounts[1][k + 1] * (k + 1 < j[cell])
            best = first_minimum(value, cell)
            cost[row[i] + j], split[row[i] + j] = value[best] - x[i] - y[j], k[best]
            if span % 256 == 0:
                status(f"staircase table: diagonal {span} of {size.max()}")

    def costs(self) -> Array:
        return self.cost[self.row[self.first] + self.last]

    def trace(self, ends: Ends) -> None:
        i, j = self.first, self.last
        while len(i):
            k = self.split[self.row[i] + j]
            goes_left, goes_down = k > i, k + 1 < j
            left, down = self.terminal[k[goes_left]], self.terminal[k[goes_down] + 1]
            ends.x[left], ends.among[left] = self.x[i[goes_left]], (j - i - 1)[goes_left]
            ends.y[down], ends.among[down] = self.y[j[goes_down]], (j - i - 1)[goes_down]
            i = np.concatenate([i[goes_left], k[goes_down] + 1])
            j = np.concatenate([k[goes_left], j[goes_down]])


class DiscountedTable(_Table):
    """One table, in which each terminal's two runs have discounts (`proofs/tables.md`).

    The arrays hold positions 0..s+1, so that x[0] and y[-1] are the walls.
    """

    def __init__(self, x: Array, y: Array, left: Array, down: Array) -> None:
        problem = Problems(x, y, np.array([1]), np.array([len(x) - 2]), x[:1], y[-1:])
        super().__init__(problem, slice(0, 1), (left, down))

    def splits(self) -> Array:
        """A row (i, k, j) for each split of a best solution."""
        i, j, found = self.first, self.last, []
        while len(i):
            k = self.split[self.row[i] + j]
            found.append(np.c_[i, k, j])
            i, j = np.r_[i, k + 1], np.r_[k, j]
            i, j = i[j - i > 1], j[j - i > 1]
        return np.concatenate(found)
