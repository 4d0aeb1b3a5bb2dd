"""The best paths and prices for some of the demands, while the others keep theirs."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Array
from exactmmn.progress import status
from exactmmn.solvers.grid.demands import MOST_EDGES
from exactmmn.solvers.grid.exact import ExactProgram, rough_costs
from exactmmn.solvers.grid.model import LEVEL, NOISE, ONE, Model, lengths, sums
from exactmmn.solvers.grid.planning import Fixed, plan
from exactmmn.solvers.highs import INFINITY

_TIE_BITS = 24


@dataclass(frozen=True)
class Split:
    """A demand's path takes this step in a row up to `row`, or in a later one."""

    demand: int
    step: int
    row: int


@dataclass(frozen=True, eq=False)
class Leaf:
    """A flow and an amount for each edge. Each flow takes only its cheapest paths."""

    flow: Array
    amount: Array


class Subproblem:
    """The linear program of the demands that own these edges.

    Its variables are their cells, and the use of each piece that two of them share. A piece costs
    its `room`: the part of its length that the demands outside leave over.
    """

    def __init__(self, model: Model, edges: Array, room: Array, reluctance: Array) -> None:
        """The search starts where each edge costs a small part of its length more: `reluctance`."""
        self.model, self.edges = model, edges
        faces = np.concatenate([model.plus[edges], model.minus[edges]])
        cells, faces[faces >= 0] = np.unique(faces[faces >= 0], return_inverse=True)
        plus, minus = self._plus, self._minus = np.split(faces, 2)
        self._cells, piece = len(cells), model.piece[edges]
        priced = np.flatnonzero(piece >= 0)
        is_shared = np.bincount(piece[priced])[piece[priced]] > 1
        shared = priced[is_shared]
        pieces, use = np.unique(piece[shared], return_inverse=True)

        # Rows: no shared edge carries more than its piece is used; no flow is negative.
        bounded = np.concatenate([shared, np.flatnonzero((plus >= 0) & (minus >= 0))])
        row, sense = np.arange(len(bounded)), np.where(np.arange(len(bounded)) < len(shared), -1, 1)
        column = np.concatenate([plus[bounded], minus[bounded], len(cells) + use])
        sign = np.concatenate([sense, -sense, np.ones(len(shared), np.int64)])
        row, kept = np.concatenate([row, row, row[: len(shared)]]), column >= 0
        upper = np.repeat([1.0, INFINITY], [len(cells), len(pieces)])
        floor = plus[bounded] == ONE
        self._program = ExactProgram(upper, floor, row[kept], column[kept], sign[kept])
        self._shared, self._pieces = shared, pieces

        self._room = np.zeros(len(edges), object)
        self._room[priced] = room[piece[priced]]
        self._denominator = math.lcm(*{int(value.denominator) for value in self._room.tolist()})
        whole = np.array([int(v * self._denominator) for v in self._room.tolist()], object)
        self._whole = whole
        length = lengths(model.demands, model.axis[edges], model.start[edges], model.end[edges])
        weight = np.ldexp(reluctance, _TIE_BITS).astype(np.int64)
        guide = (whole << _TIE_BITS) + length * weight * self._denominator
        sample = shared[np.unique(use, return_index=True)[1]]
        self._cost, self._guide = self._costs(whole, sample), self._costs(guide, sample)

    def _costs(self, of_edges: Array, sample: Array) -> Array:
        """A piece of one demand alone needs no variable: its cells bear the cost."""
        own, count = of_edges.copy(), self._cells + 2
        own[self._shared] = 0
        cells = sums(self._plus, own, count) - sums(self._minus, own, count)
        return np.concatenate([cells[:-2], of_edges[sample]])

    def relax(self, deadline: float | None) -> Leaf:
        return self._solve(deadline)[0]

    def _solve(self, deadline: float | None) -> tuple[Leaf, Array]:
        values, duals, denominator = self._program.solve(self._cost, self._guide, deadline)
        amount, denominator = self._room.copy(), denominator * self._denominator
        duals = duals[: len(self._shared)]
        amount[self._shared] = duals if denominator == 1 else duals * mpq(1, denominator)
        cells = np.append(values[: self._cells], [0.0, 1.0])
        return Leaf(cells[self._plus] - cells[self._minus], amount), cells[:-2]

    def branch(self, deadline: float | None) -> tuple[Array, list[Split | Array], bool]:
        """The best whole flows, and a tree in preorder, with amounts at its leaves.

        Last, whether the tree proves those flows the best; it may have been too large for that.
        """
        costs, weight = rough_costs(self._cost), self._weights()
        most_leaves = MOST_EDGES // len(self.edges)

        def rough(fixed: Fixed) -> tuple[float, Array]:
            self._fix(fixed)
            values = self._program.rough(costs, deadline)
            return float(costs @ values), values[: self._cells]

        def exact(fixed: Fixed) -> tuple[Any, Leaf, Array]:
            self._fix(fixed)
            leaf, cells = self._solve(deadline)
            return leaf.amount[self._path(cells)].sum(), leaf, cells

        relaxed, root, _ = exact(())
        splits, least = plan(rough, weight, most_leaves)
        best = self._path(exact(least)[2])
        if self._length(best) == relaxed:
            return best.astype(float), [root.amount], True
        tree: list[Split | Array] = []
        pending, is_proved = [Fixed()], True
        while pending:
            status(f"branching: node {len(tree) + 1}")
            if (cell := splits.get(fixed := pending.pop())) is None:
                bound, leaf, cells = exact(fixed)
                best, doubt = min(best, self._path(cells), key=self._length), cells * (1 - cells)
                if bound < self._length(best):  # floats took it for a tie, or the plan is cut short
                    if len(splits) + 2 > most_leaves or doubt.max() <= NOISE:
                        is_proved = False
                    else:
                        splits[fixed] = cell = int(doubt.argmax())
            if cell is None:
                tree.append(leaf.amount)
            else:
                tree.append(self._split(cell))
                pending += [(*fixed, (cell, side)) for side in (0, 1)]
        return best.astype(float), tree, is_proved

    def _fix(self, fixed: Fixed) -> None:
        lower, upper = np.zeros(self._cells), np.ones(self._cells)
        for cell, side in fixed:
            lower[cell] = upper[cell] = side
        self._program.set_bounds(np.arange(self._cells), lower, upper)

    def _path(self, cells: Array) -> Array:
        """A level set of the cells, as a mask of edges. It gives each demand a cheapest path."""
        whole = np.append(cells > LEVEL, [False, True])
        return whole[self._plus] & ~whole[self._minus]

    def _length(self, is_taken: Array) -> Any:
        """The room of the pieces under these edges."""
        taken = np.flatnonzero(is_taken)
        _, once = np.unique(self.model.piece[self.edges[taken]], return_index=True)
        return self._room[taken[once]].sum()

    def _weights(self) -> Array:
        """Roughly the length around each cell."""
        room, count = rough_costs(self._whole), self._cells + 2
        around = (np.bincount(faces % count, room, count) for faces in (self._plus, self._minus))
        return np.add(*around)[:-2]

    def _split(self, cell: int) -> Split:
        model = self.model
        edge = self.edges[(self._plus == cell) & (model.axis[self.edges] == 0)][0]
        demand = int(model.demand[edge])
        place = int(edge - np.searchsorted(model.demand, demand))
        row, step = divmod(place, 2 * int(model.counts[0][demand]) - 1)
        return Split(demand, step, row)
