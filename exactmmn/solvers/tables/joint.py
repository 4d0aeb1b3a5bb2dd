"""The routes and the tables in one linear program, on meshes that it refines itself.

Alone, the routes load a zone's edges without regard to the table, and their meshes are refined only
for the flows that they take alone. Here the unknowns are the potentials, the price of each arc, the
discount of each edge and the value of each interval of a table. An interval is worth no more than
any of its splits; only the splits of best solutions so far are rows. It runs on floats.
"""

import numpy as np

from exactmmn.decomposition.table import DiscountedTable
from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.highs import INFINITY, Answer, Program
from exactmmn.solvers.tables.chains import Chain
from exactmmn.solvers.tables.zones import Fenced, edges_under
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import to_floats, to_integers
from exactmmn.solvers.tiles.refinement import refine

_ROUNDS = 10  # of refinement; the last ones add under 0.01%


def solved_jointly(relaxation: Fenced, chains: list[Chain]) -> list[Array]:
    """Give the relaxation its potentials. Returns the splits that each table would rather take."""
    every, plane = np.ones(relaxation.count, bool), relaxation.tiling.plane
    tables, found = [_Table(plane, chain) for chain in chains], []
    for turn in range(_ROUNDS):
        if turn:
            refine(relaxation, relaxation.mendable(every))
        if not relaxation.remesh().any():
            break
        model, arcs = relaxation.model(every)
        program = Program(presolve="off")
        paying, prices = _add_routes(program, model)
        for table in tables:
            table.join(program, edges_under(relaxation.tiling, table.chain, paying), prices)
        answer = None
        while sum(table.add_splits(program, answer) for table in tables):
            if (answer := relaxation.effort.solve(program)) is None:
                raise relaxation.effort.stopped()
        assert answer is not None
        potential = to_integers(answer.values[: len(model.is_goal)], plane.bits)
        relaxation.take(model, arcs, -answer.duals[: len(arcs)], potential)
        found = [table.likeliest(answer) for table in tables]
    return found


def _add_routes(program: Program, model: Model) -> tuple[Array, Array]:
    """The first columns are the nodes, and the first rows the arcs.

    Returns the track of each arc that pays, and the column of its price.
    """
    plane, tracks, count = model.tiling.plane, model.tiling.tracks, len(model.track)
    most = np.where(model.is_goal, 0, INFINITY)
    program.add_columns(np.bincount(model.starts, minlength=len(most)), -most, most)
    paying = np.flatnonzero(model.pays & ~tracks.is_forced[model.track])
    prices = program.add_columns(np.zeros(len(paying)))

    share = to_floats(tracks.share[model.track], plane.shift)
    weights = np.c_[-np.ones(count), 1 - share, share] * model.sign[:, None]
    arc, end = np.nonzero(np.abs(weights) > 1e-9)
    entries = np.r_[weights[arc, end], -np.ones(len(paying))]
    columns = np.r_[model.ends[arc, end], prices]
    program.add_rows(np.full(count, -INFINITY), 0, np.r_[arc, paying], columns, entries)
    own, row = np.unique(model.track[paying], return_inverse=True)
    lengths = to_floats(tracks.length[own], plane.bits)
    program.add_rows(np.full(len(own), -INFINITY), lengths, row, prices, 1)
    return model.track[paying], prices


class _Table:
    """It keeps its splits from one program to the next."""

    def __init__(self, plane: Plane, chain: Chain) -> None:
        self.chain, stride = chain, plane.strides[(chain.frame + 1) % plane.m]
        self._x, self._y = (
            to_floats((at - at[0]) * stride >> plane.shift, plane.bits)
            for at in plane.place(chain.frame, chain.terminals)
        )
        self._whole = 0, len(self._x) - 1
        self._rows: dict[tuple[int, ...], int] = {}  # by split

    def join(self, program: Program, edges: Array, prices: Array) -> None:
        """The discount of an edge is the sum of the prices on it."""
        count, on = 2 * len(self._x), edges >= 0
        self._discounts = discounts = program.add_columns(np.zeros(count))
        entries = np.repeat([1, -1], [count, on.sum()])
        rows, columns = np.r_[np.arange(count), edges[on]], np.r_[discounts, prices[on]]
        program.add_rows(np.zeros(count), 0, rows, columns, entries)
        self._intervals = {self._whole: program.add_columns([-1], -INFINITY)[0]}

    def add_splits(self, program: Program, answer: Answer | None) -> int:
        """Those of a best solution at the answer's discounts; at first, also all earlier ones."""
        x, y, discounts = self._x, self._y, self._discounts.reshape(2, -1)
        amounts = answer.values[discounts] if answer else np.zeros(discounts.shape)
        new = dict.fromkeys(map(tuple, DiscountedTable(x, y, *amounts).splits().tolist()))
        splits = [s for s in new if s not in self._rows] if answer else list(self._rows | new)
        entries = []
        for row, (i, k, j) in enumerate(splits):
            for interval, sign in ((i, j), 1), ((i, k), -1), ((k + 1, j), -1):
                if interval[1] - interval[0] > 1:
                    if interval not in self._intervals:
                        self._intervals[interval] = program.add_columns([0], -INFINITY)[0]
                    entries.append((row, self._intervals[interval], sign))
            entries += [(row, discounts[0, k], 1)] * (k > i)
            entries += [(row, discounts[1, k + 1], 1)] * (k + 1 < j)
        if splits:
            runs = [x[k] - x[i] + y[k + 1] - y[j] for i, k, j in splits]
            rows = program.add_rows(np.full(len(runs), -INFINITY), runs, *np.array(entries).T)
            self._rows |= zip(splits, rows.tolist(), strict=True)
        return len(splits)

    def likeliest(self, answer: Answer) -> Array:
        """A solution, from the split of each interval that has the most weight."""
        by_weight = sorted(self._rows, key=lambda split: -answer.duals[self._rows[split]])
        best, found, stack = {(i, j): k for i, k, j in by_weight}, [], [self._whole]
        while stack:
            i, j = stack.pop()
            if j - i > 1:
                found.append((i, k := best[i, j], j))
                stack += [(i, k), (k + 1, j)]
        return np.array(found)
