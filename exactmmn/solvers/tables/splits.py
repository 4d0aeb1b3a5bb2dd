"""The linear program of some cells and the tables beside them.

Each cell takes one unit of its six paths. Each table is a unit of flow that starts at its widest
interval, and that a split hands on to its two parts. Where a split's run covers a step of a cell
more than that cell's paths do, the difference is paid for. The dual of that condition is the step's
*price*: the table is charged so much, and the cell's path the rest of the step's length.

Only the splits that some best solution of a table has used are columns.
"""

from typing import NamedTuple

import numpy as np

from exactmmn.decomposition.table import DiscountedTable
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.numbers.arrays.integers import MACHINE_LIMIT
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.solvers.grid.exact import ExactProgram
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tables.cells import PATHS, Cell
from exactmmn.solvers.tables.chains import Chain
from exactmmn.solvers.tiles.effort import Effort

_TERMS = 2**320  # room in an encoded algebraic number for sums of prices over a denominator
_MOST = 2.0  # no variable needs more than 1, and a bound helps the dual simplex method
_COLUMN, _TABLE_ROW, _TABLE_CELL = 3e-5, 1e-4, 2e-7  # efforts


class Prices(NamedTuple):
    """One for each step of each cell."""

    amounts: Array
    denominator: int = 1


class SplitProgram:
    """Lengths are twice the encoded ones, so that half a side is whole."""

    def __init__(
        self,
        problem: Problem,
        chains: list[Chain],
        discounts: list[list[Number]],
        cells: list[Cell],
        effort: Effort,
    ) -> None:
        """The discounts are those of the edges that are beside no cell."""
        placed = [chain.placed(problem) for chain in chains]
        columns = [
            c for p, d in zip(placed, discounts, strict=True) for c in (p.x, p.y, Column.of(d))
        ]
        self._scale, arrays = encode(columns, _TERMS)
        doubled = [2 * np.asarray(array).astype(object) for array in arrays]
        self._x, self._y = doubled[0::3], doubled[1::3]
        self._discounts = [amounts.reshape(2, -1) for amounts in doubled[2::3]]
        self._effort, self._count = effort, len(cells)
        self._tables = sorted({index for cell in cells for index in (cell.chain, cell.other)})

        self.lengths = np.zeros((len(cells), 12), object)  # 0 on a wall, which its strip pays for
        self._steps = [np.full((2, len(x), 2), -1) for x in self._x]  # of each edge
        for index, cell in enumerate(cells):
            x, y, own = self._x[cell.chain], self._y[cell.chain], self.lengths[index]
            own[:6], own[6:] = (abs(at[cell.place + 1] - at[cell.place]) // 2 for at in (x, y))
            for table, axis, place, steps in cell.edges():
                if 0 < place < len(self._x[table]) - 1:
                    self._steps[table][axis, place] = 12 * index + np.array(steps)
                    self._discounts[table][axis, place] = 2 * own[steps[0]]
                else:
                    own[list(steps)] = 0
        self._splits: dict[tuple[int, ...], None] = {}  # a table, and then i, k and j
        self._program: ExactProgram | None = None

    def value(self, prices: Prices) -> int:
        """Of all tables, times the denominator. Their splits become columns."""
        total = 0
        for index in self._tables:
            x, y = (prices.denominator * at[index] for at in (self._x, self._y))
            self._effort.pay(len(x) * (_TABLE_ROW + _TABLE_CELL * len(x)))
            table = DiscountedTable(*_machine(x, y, *self.discounts(index, prices)))
            known = len(self._splits)
            self._splits |= dict.fromkeys((index, *split) for split in table.splits().tolist())
            if len(self._splits) > known:
                self._program = None
            total += int(table.costs()[0])
        return total

    def is_complete(self) -> bool:
        """Whether no column has come since the last solve."""
        return self._program is not None

    def discounts(self, table: int, prices: Prices) -> Array:
        charged = np.append(prices.amounts, 0)[self._steps[table]].sum(axis=2)
        return prices.denominator * self._discounts[table] - charged

    def numbers(self, amounts: Array, denominator: int = 1) -> list[Number]:
        return [each / (2 * denominator) for each in self._scale.column(amounts.ravel()).numbers()]

    def solve(self, is_open: Array) -> tuple[float, Array, Prices]:
        """With only these paths: roughly the optimum, the weight of each path, and exact prices."""
        is_new = self._program is None
        program = self._program = self._program or self._built()
        self._effort.pay(_COLUMN * len(self._cost))
        upper = _MOST * is_open.ravel()
        program.set_bounds(np.arange(len(upper)), np.zeros(len(upper)), upper)
        try:
            values, duals, denominator = program.solve(
                self._cost, self._cost, self._effort.deadline
            )
        except Stopped:
            if is_new:
                raise
            self._program = None  # HiGHS may fail from an old basis, and not from nothing
            return self.solve(is_open)
        amounts = np.zeros(self.lengths.size, object)
        amounts[self._priced] = duals[: len(self._priced)]
        weights = values[: len(upper)].reshape(is_open.shape)
        return values @ self._rough_cost, weights, Prices(amounts, denominator)

    def _built(self) -> ExactProgram:
        """Rows: priced steps, cells, intervals. Columns: paths, differences, splits."""
        self._priced = np.unique(np.concatenate([s[s >= 0] for s in self._steps]))
        row_of = dict(zip(self._priced.tolist(), range(len(self._priced)), strict=True))
        entries, first = [], len(row_of) + self._count
        cost = self.lengths[:, PATHS].sum(axis=2).ravel().tolist()
        for column in range(len(cost)):
            cell, path = divmod(column, len(PATHS))
            steps = (12 * cell + PATHS[path]).tolist()
            entries += [(row_of[step], column, 1) for step in steps if step in row_of]
            entries.append((len(row_of) + cell, column, 1))
        entries += [(row, len(cost) + row, 1) for row in range(len(row_of))]
        cost += self.lengths.ravel()[self._priced].tolist()

        intervals = {(t, 0, len(self._x[t]) - 1): first + i for i, t in enumerate(self._tables)}
        for t, i, k, j in self._splits:
            column, x, y, total = len(cost), self._x[t], self._y[t], 0
            for low, high, sign in (i, j, 1), (i, k, -1), (k + 1, j, -1):
                if high - low > 1:
                    row = intervals.setdefault((t, low, high), first + len(intervals))
                    entries.append((row, column, sign))
            runs = (k > i, k, x[k] - x[i]), (k + 1 < j, k + 1, y[k + 1] - y[j])
            for axis, (is_run, member, length) in enumerate(runs):
                if is_run:
                    total += length - self._discounts[t][axis, member]
                    steps = self._steps[t][axis, member].tolist()
                    entries += [(row_of[step], column, -1) for step in steps if step >= 0]
            cost.append(total)

        self._cost, most = np.array(cost, object), max(cost)
        self._rough_cost = np.array([each / most for each in cost])
        floor = np.zeros(first + len(intervals))
        floor[len(row_of) : first + len(self._tables)] = 1
        return ExactProgram(np.full(len(cost), _MOST), floor, *np.array(entries).T)


def _machine(*arrays: Array) -> list[Array]:
    """On machine integers, if no sum in their table can overflow."""
    most = max(abs(each).max() for each in arrays) * 8 * len(arrays[0])
    return [each.astype(np.int64 if most < MACHINE_LIMIT else object) for each in arrays]
