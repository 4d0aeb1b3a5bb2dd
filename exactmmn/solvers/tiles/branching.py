"""Making the flows of a window whole, by a tree of splits that grows at its least leaf.

All leaves share one mesh. After it is refined, a leaf keeps its old value as an estimate, and is
solved again only when it is the least, or when the tree is *committed* to the relaxation.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from exactmmn.checker.bounds.tiles.data import MOST_DEPTH
from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.guess import Potential, by_route, carried
from exactmmn.solvers.tiles.model import Bars, Split
from exactmmn.solvers.tiles.program import Optimum
from exactmmn.solvers.tiles.refinement import cut_through, grow, refine
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.splits import torn


@dataclass(eq=False)
class _Leaf:
    bars: Bars
    value: int  # of all routes, on the meshes that it was last solved on
    potentials: dict[int, Potential] = field(default_factory=dict)
    optimum: Optimum | None = None  # on the present meshes
    idle: int = 0  # how many refinements in a row have gained little


class Branching:
    """The window, a mask of routes, grows to take in each route that its leaves disturb."""

    def __init__(self, relaxation: Relaxation, window: Array) -> None:
        self._relaxation, self._window = relaxation, window
        self._root = relaxation.values.sum()
        self._leaves = [_Leaf(bars, self._root) for bars in relaxation.take_tree(window)]
        window[[split.route for leaf in self._leaves for split, _ in leaf.bars]] = True
        self._at_root = self._potentials()
        self.is_finished = False
        self._cost = 0.0  # of solving one leaf
        self._rebuild()

    def run(self, turn: float) -> Iterator[None]:
        """Until the least leaf has no fault that can be mended, or a turn of this effort is over.

        It pauses after each commit.
        """
        relaxation, effort = self._relaxation, self._relaxation.effort
        committed, end = effort.spent, effort.spent + turn
        while not self.is_finished and committed <= end:
            leaf, commit_cost = self._least(), self._cost * len(self._leaves)
            is_due = effort.spent - committed > settings.WORK_BETWEEN_COMMITS * commit_cost
            if is_due or not self._improve(leaf):
                least, committed = self._commit(None if is_due else leaf), effort.spent
                self.is_finished = not is_due and least is leaf
                yield
        relaxation.keep_tree([leaf.bars for leaf in self._leaves])

    def _potentials(self) -> dict[int, Potential]:
        return {r: self._relaxation.potentials[r] for r in np.flatnonzero(self._window).tolist()}

    def _least(self) -> _Leaf:
        """Among equals, the newest."""
        while True:
            low = min(leaf.value for leaf in self._leaves) + self._relaxation.precision.noise
            leaf = next(leaf for leaf in reversed(self._leaves) if leaf.value <= low)
            if leaf.optimum:
                return leaf
            self._solve(leaf)

    def _solve(self, leaf: _Leaf, is_trial: bool = False) -> Optimum:
        if leaf.optimum:
            return leaf.optimum
        relaxation, model = self._relaxation, self._program.model
        is_barred = np.zeros(len(model.track), bool)
        for split, side in leaf.bars:
            if split not in self._quadrants:
                self._quadrants[split] = model.quadrants(split)
            is_barred[self._quadrants[split][side]] = True
        if not (is_trial and self._program.has_basis):
            guess = carried(model, relaxation.potentials | leaf.potentials)
            self._program.start_near(guess, relaxation.flow[self._arcs])
        spent = relaxation.effort.spent
        optimum = self._program.solve(is_barred)
        self._cost = relaxation.effort.spent - spent
        leaf.potentials = by_route(model, optimum.potential, relaxation.meshes)
        leaf.value = self._outside + optimum.value
        leaf.optimum = optimum
        return optimum

    def _rebuild(self) -> None:
        """Set up the program on the present meshes.

        Routes outside whose meshes have changed get new prices, but stay out of the tree.
        """
        relaxation, window = self._relaxation, self._window
        changed = relaxation.remesh()
        window |= relaxation.with_groups(window)
        if (changed & ~window).any():
            relaxation.start_from(self._at_root)
            relaxation.solve(relaxation.with_groups(window | changed))
            self._at_root = self._potentials()
            fall = max(self._root - relaxation.values.sum(), 0)
            self._root -= fall
            for leaf in self._leaves:
                leaf.value -= fall
        self._program, self._arcs = relaxation.program(window)
        self._outside = relaxation.values[~window].sum()
        self._quadrants: dict[Split, tuple[Array, Array]] = {}
        for leaf in self._leaves:
            leaf.optimum = None

    def _commit(self, adopted: _Leaf | None) -> _Leaf:
        """Give the relaxation the whole tree, and the flows of the least leaf, which it returns."""
        nodes: dict[tuple[int, ...], Split | Optimum] = {}
        for leaf in self._leaves:
            path = tuple(side for _, side in leaf.bars)
            nodes |= {path[:depth]: split for depth, (split, _) in enumerate(leaf.bars)}
            nodes[path] = self._solve(leaf)
        if (least := self._least()) is not adopted:  # once more might choose flows with a fault
            self._relaxation.adopt(self._program, self._arcs, self._solve(least))
        self._relaxation.hold(self._program.model, self._arcs, [nodes[p] for p in sorted(nodes)])
        return least

    def _improve(self, leaf: _Leaf) -> bool:
        """Split the leaf, or refine its meshes and widen the window. False if nothing can help."""
        relaxation, window = self._relaxation, self._window
        relaxation.adopt(self._program, self._arcs, self._solve(leaf))
        unreal = relaxation.mendable(window | ~relaxation.fractional())  # the others wait
        has_grown = grow(relaxation, window | ~relaxation.fractional())
        disturbed = relaxation.unsettled() & ~window
        if not (has_grown or disturbed.any()):
            if (leaf.idle or not len(unreal)) and self._split(leaf):
                return True
            if not len(unreal):
                return False
        before = leaf.value
        least_gains = (
            (before - self._root) >> settings.LEAF_GAIN_BITS,
            relaxation.least_gains()[window].sum(),
        )
        refine(relaxation, unreal)
        window |= disturbed
        self._rebuild()
        self._solve(leaf)
        if len(unreal):
            has_gained = leaf.value - before > max(*least_gains, relaxation.precision.noise)
            leaf.idle = 0 if has_gained else leaf.idle + 1
        return True

    def _split(self, leaf: _Leaf) -> bool:
        """Put two leaves in its place, if its flows offer a split."""
        relaxation, model = self._relaxation, self._program.model
        price, flow = relaxation.price[self._arcs], relaxation.flow[self._arcs]
        splits = torn(model, price, flow)[: settings.TRIAL_SPLITS]
        if not splits or len(leaf.bars) == MOST_DEPTH:
            return False
        for split in splits:
            cut_through(relaxation.tiling, split)
        if relaxation.tiling.changed:
            self._rebuild()
        self._leaves += self._best_children(leaf, splits)
        self._leaves.remove(leaf)
        relaxation.forget_cuts(self._window)
        return True

    def _best_children(self, leaf: _Leaf, splits: list[Split]) -> list[_Leaf]:
        """Those of the split whose two gains have the greatest product."""
        best, best_gains = [], (0, 0)

        def gain(child: _Leaf) -> int:
            self._solve(child, is_trial=True)
            return max(child.value - leaf.value, 0) // self._relaxation.precision.noise + 1

        for split in splits:
            pair = [_Leaf((*leaf.bars, (split, s)), leaf.value, leaf.potentials) for s in (0, 1)]
            if (first := gain(pair[0])) > 1 or min(best_gains) <= 1:
                second = gain(pair[1])
                if first * second > best_gains[0] * best_gains[1]:
                    best, best_gains = pair, (first, second)
        return best
