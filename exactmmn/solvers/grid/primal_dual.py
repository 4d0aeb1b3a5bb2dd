"""A path and prices for every demand, improved in subproblems until they prove each other.

Each demand's flow is always cheapest at its own prices. So the network is optimal once the flows
are whole, every loose switch runs on a piece in use, every path that stops short has another to
go on with, and every piece in use is *settled*: its users pay its whole length.
"""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.progress import status
from exactmmn.solvers.grid.coarse_grid import CoarseGrid
from exactmmn.solvers.grid.demands import Stuck
from exactmmn.solvers.grid.model import NOISE, Model
from exactmmn.solvers.grid.pair_grid import PairGrid
from exactmmn.solvers.grid.subproblem import Split, Subproblem
from exactmmn.solvers.spreading import spread

# What breaks ties, each far above the next. Without them, solving a subproblem again would move
# switches that were well placed, and the faults would never die out.
_UNSUPPORTED, _LOOSE, _UNSHARED, _CHANGED = 2**-6, 2**-14, 2**-16, 2**-20
_MOST_VISITS = 200  # by then a subproblem reaches thousands of demands deep


@dataclass(frozen=True, eq=False)
class Group:
    """Demands whose prices depend on the branch of a tree. Its leaves have one for each edge."""

    demands: Array
    tree: list[Split | Array]


class PrimalDual:
    def __init__(self, grid: CoarseGrid | PairGrid, deadline: float | None) -> None:
        self._grid, self._deadline = grid, deadline
        self.model = Model.of(self._grid)
        self.flow = np.zeros(len(self.model.demand))
        self.amount = np.zeros(len(self.flow), object)  # a group has its totals here
        self.groups: list[Group] = []
        self.work = 0  # edges of all subproblems so far
        self.is_stuck = False  # whether a tree was too large to finish
        self._visits = np.zeros(len(grid.demands), np.int64)
        self._before = self.model, self.flow

    def improve(self, may_branch: bool) -> bool:
        """Solve a subproblem around whatever is amiss. False if nothing is that it may mend."""
        self._before = self.model, self.flow.copy()
        if not self.work:
            self._relax(np.ones(len(self._visits), bool))
            return True
        unsettled = self._unsettled()
        changed = self._refine()
        if unsettled.any() or changed.any():
            self._relax(self._around(unsettled, changed))
            return True
        if not may_branch:
            return False
        split = self._owners(np.abs(self.flow - np.rint(self.flow)) > NOISE)
        for component in self._components(self._around(split, split)):
            self._branch(component)
        return bool(split.any()) and not self.is_stuck

    def _owners(self, edges: Array) -> Array:
        return np.bincount(self.model.demand[edges], minlength=len(self._visits)) > 0

    def _unsettled(self) -> Array:
        model, usage = self.model, self.model.usage(self.flow)
        using = np.flatnonzero((self.flow > NOISE) & (self.flow > usage[model.piece] - NOISE))
        is_short = (usage > NOISE) & (model.load(using, self.amount[using]) != model.length)
        return self._owners((model.piece >= 0) & is_short[model.piece])

    def _refine(self) -> Array:
        """Price switches and widen boxes where flows need it. Returns the demands that changed."""
        old, edges = self.model, self.model.unsupported(self.flow)
        exits = old.stranded(self.flow)
        if isinstance(self._grid, PairGrid) or not (len(edges) or len(exits)):
            return self._owners(edges)
        for axis in 0, 1:
            self._grid.widen(axis, old.demand[exits[old.axis[exits] == axis]])
        switches = zip(old.demand[edges].tolist(), old.line[edges].tolist(), strict=True)
        self._grid.price_switches(switches)
        new = self.model = Model.of(self._grid)
        loose = [np.bincount(each.demand, each.is_loose) for each in (old, new)]
        same = (old.sizes == new.sizes) & (loose[0] == loose[1])
        flow, amount = np.zeros(len(new.demand)), np.zeros(len(new.demand), object)
        flow[same[new.demand]] = self.flow[same[old.demand]]
        amount[same[new.demand]] = self.amount[same[old.demand]]
        self.flow, self.amount = flow, amount
        return ~same

    def _around(self, seeds: Array, changed: Array) -> Array:
        """Whole groups and demands near those given. A seed reaches farther each time."""
        self._visits[seeds] += 1
        if self._visits.max() > _MOST_VISITS:
            raise Stuck
        radius = np.where(seeds, self._visits + (self._visits // 4) ** 2, np.where(changed, 1, -1))
        chosen = self._spread(radius, np.ones(len(seeds), bool), 1) >= 0
        for group in list(self.groups):
            if chosen[group.demands].any():
                chosen[group.demands] = True
                self.groups.remove(group)
        return chosen

    def _spread(self, value: Array, within: Array, loss: int) -> Array:
        """Pass the greatest values on between demands that share a piece, less `loss` each time."""
        model = self.model
        edges = np.flatnonzero((model.piece >= 0) & within[model.demand])
        return spread(value, model.demand[edges], model.piece[edges], loss)

    def _components(self, chosen: Array) -> list[Array]:
        label = self._spread(np.where(chosen, np.arange(len(chosen)), -1), chosen, 0)
        return [label == each for each in sorted(set(label[chosen].tolist()))]

    def _subproblem(self, demands: Array) -> Subproblem:
        model, inside = self.model, demands[self.model.demand]
        self.flow[inside], self.amount[inside] = 0.0, 0
        edges, is_near = np.flatnonzero(inside), np.zeros(len(model.length) + 1, bool)
        is_near[model.piece[edges]] = True
        near = np.flatnonzero(is_near[model.piece] & (model.piece >= 0) & ~inside)
        room = model.length - model.load(near, self.amount[near])
        self.work += len(edges)
        return Subproblem(model, edges, room, self._reluctance(edges))

    def _reluctance(self, edges: Array) -> Array:
        model, (old, old_flow) = self.model, self._before
        is_new, piece = old.beneath(old_flow, model, edges) < NOISE, model.piece[edges]
        is_unshared = (piece >= 0) & (model.usage(self.flow)[piece] < NOISE)
        on_loose = model.is_loose[edges] * np.where(is_new, _UNSUPPORTED, _LOOSE)
        return on_loose + is_unshared * (_UNSHARED + is_new * _CHANGED)

    def _relax(self, demands: Array) -> None:
        status(f"solving for {demands.sum()} of {len(demands)} paths")
        subproblem = self._subproblem(demands)
        leaf = subproblem.relax(self._deadline)
        self.flow[subproblem.edges], self.amount[subproblem.edges] = leaf.flow, leaf.amount

    def _branch(self, demands: Array) -> None:
        """A group keeps of each piece what its most demanding leaf needs."""
        model, subproblem = self.model, self._subproblem(demands)
        edges = subproblem.edges
        flow, tree, is_proved = subproblem.branch(self._deadline)
        self.is_stuck |= not is_proved
        by_flow = np.argsort(-flow, kind="stable")
        pieces, first = np.unique(model.piece[edges][by_flow], return_index=True)
        pieces, bearer = pieces[pieces >= 0], by_flow[first][pieces >= 0]
        leaves = [node for node in tree if not isinstance(node, Split)]
        loads = [model.load(edges, leaf)[pieces] for leaf in leaves]
        budget = np.maximum.reduce(loads)
        self.flow[edges] = flow
        if len(leaves) == 1:
            self.amount[edges] = leaves[0]
            return
        for leaf, load in zip(leaves, loads, strict=True):
            leaf[bearer] += budget - load
        self.amount[edges[bearer]] = budget
        self.groups.append(Group(np.flatnonzero(demands), tree))
