"""Branching on the cells between two staircases, until the bound meets a choice of their paths."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import status
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tables.cells import LOWER, PATHS, UPPER, Leaf, Tree
from exactmmn.solvers.tables.splits import Prices, SplitProgram

_TRIALS = 8  # cells, of which the best is split
_MOST_LEAVES = 200  # each lists nine values for every cell
_TRACE = 1e-6  # a smaller weight is rounding noise


@dataclass(eq=False)
class _Node:
    kept: dict[int, int]
    value: mpq  # no network pays less than this, at these prices
    prices: Prices
    weights: Array | None = None  # of each cell's paths
    cell: int = -1  # on which it is split
    children: list["_Node"] = field(default_factory=list)


class Facing:
    """It stops with what it has once the effort or the time is spent."""

    def __init__(self, program: SplitProgram) -> None:
        self._program, self._lengths = program, program.lengths
        self._chosen, self._least = self._choice(np.zeros(len(self._lengths), bool))
        self._root = _Node({}, *self._priced({}, Prices(self._lengths.ravel(), 2)))
        with suppress(Stopped, OutOfTime):
            self._solve(self._root)
            leaves = [self._root]
            while len(leaves) < _MOST_LEAVES:
                status(f"sharing a chain between two staircases: {len(leaves)} cases")
                leaf = min(reversed(leaves), key=lambda leaf: leaf.value)
                if leaf.value >= self._least or not self._split(leaf):
                    break
                leaves.remove(leaf)
                leaves += leaf.children

    def tree(self) -> Tree:
        found: Tree = []
        stack = [self._root]
        while stack:
            if (node := stack.pop()).children and node.value < self._least:
                found.append(node.cell)
                stack += node.children[::-1]
            else:
                amounts, denominator = node.prices
                room = denominator * self._lengths.ravel() - amounts
                found.append(Leaf(node.kept, self._program.numbers(room, denominator)))
        return found

    def discounts(self, table: int) -> list[Number]:
        """Those that the best choice of paths gives."""
        return self._program.numbers(self._program.discounts(table, self._chosen))

    def _solve(self, node: _Node) -> None:
        """Add columns until the node's prices are the best, or good enough to rule it out."""
        while node.value < self._least:
            _, node.weights, prices = self._program.solve(self._open(node.kept))
            value, _ = self._priced(node.kept, prices)
            if value > node.value:
                node.value, node.prices = value, prices
            elif not self._program.is_complete():  # the program's own prices jump about
                (new, over), (old, under) = prices, node.prices
                between = Prices((4 * new // over + 12 * old // under), 16)
                self._program.value(between)
            if self._program.is_complete():
                self._round(node.weights)
                return

    def _split(self, node: _Node) -> bool:
        assert node.weights is not None
        doubt = 1 - node.weights[:, [LOWER, UPPER]].max(axis=1)
        doubt[list(node.kept)] = 0
        sides = self._lengths[:, [2, 8]].min(axis=1)
        score = doubt * (sides / sides.max()).astype(float)
        cells = [c for c in np.argsort(-score, kind="stable").tolist() if doubt[c] > _TRACE]
        if not cells:
            return False
        base = self._program.solve(self._open(node.kept))[0]

        def gain(cell: int) -> float:
            trials = (self._open(node.kept | {cell: side}) for side in (LOWER, UPPER))
            return math.prod(max(self._program.solve(t)[0] - base, _TRACE) for t in trials)

        cell = max(cells[:_TRIALS], key=gain)
        children = [_Node(node.kept | {cell: s}, node.value, node.prices) for s in (LOWER, UPPER)]
        for child in children:
            self._solve(child)
        node.cell, node.children = cell, children
        return True

    def _open(self, kept: dict[int, int]) -> Array:
        is_open = np.ones((len(self._lengths), len(PATHS)), bool)
        for cell, side in kept.items():
            is_open[cell, UPPER if side == LOWER else LOWER] = False
        return is_open

    def _priced(self, kept: dict[int, int], prices: Prices) -> tuple[mpq, Prices]:
        room = prices.denominator * self._lengths - prices.amounts.reshape(self._lengths.shape)
        charges = room[:, PATHS].sum(axis=2)
        paths = np.where(self._open(kept), charges, charges[:, 1:2]).min(axis=1).sum()
        return mpq(paths + self._program.value(prices), prices.denominator), prices

    def _round(self, weights: Array) -> None:
        """Take a corner for each cell: the likelier one, or in doubt always the same one."""
        lean = weights[:, 3:].sum(axis=1)
        for threshold in 0.5 - _TRACE, 0.5 + _TRACE:
            chosen, value = self._choice(lean > threshold)
            if value < self._least:
                self._chosen, self._least = chosen, value

    def _choice(self, is_upper: Array) -> tuple[Prices, int]:
        """The prices at which the tables ride free on these paths, and what all costs then."""
        amounts, steps = self._lengths.copy(), PATHS[np.where(is_upper, UPPER, LOWER)]
        np.put_along_axis(amounts, steps, 0, axis=1)
        prices = Prices(amounts.ravel())
        return prices, (self._lengths - amounts).sum() + self._program.value(prices)
