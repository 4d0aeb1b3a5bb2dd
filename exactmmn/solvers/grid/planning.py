"""A small tree of splits, planned in floats, so that only its leaves are solved exactly.

The tree grows at its least leaf. A split is chosen by trying a few cells, since a poor one doubles
the tree, and a cell that has been tried is judged by what it gained then.
"""

import heapq
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.progress import status
from exactmmn.solvers.grid.model import NOISE

Fixed: TypeAlias = tuple[tuple[int, int], ...]  # the cells above a node, each with 0 or 1
Rough: TypeAlias = Callable[[Fixed], tuple[float, Array]]  # a node's value, and its cells

_TRIALS = 8


class Plan(NamedTuple):
    splits: dict[Fixed, int]  # the cell of each inner node
    least: Fixed  # the least leaf; its cells are whole unless the tree is cut short


def plan(solve: Rough, weight: Array, most_leaves: int) -> Plan:
    """`weight` is the length around each cell."""
    splits: dict[Fixed, int] = {}
    score = np.full(len(weight), np.nan)
    value, cells = solve(())
    leaves = [(value, 0, Fixed(), cells)]
    while True:
        status(f"branching: {len(leaves)} leaves")
        value, _, fixed, cells = heapq.heappop(leaves)
        doubt = np.minimum(cells, 1 - cells)
        if doubt.max(initial=0) <= NOISE or len(leaves) + 2 > most_leaves:
            return Plan(splits, fixed)
        trials = {}
        for cell in _candidates(doubt, weight, score):
            children = [solve((*fixed, (cell, side))) for side in (0, 1)]
            score[cell] = np.prod([max(child[0] - value, 0) + NOISE for child in children])
            trials[cell] = children
        splits[fixed] = cell = max(trials, key=score.__getitem__)
        for side, (value, cells) in enumerate(trials[cell]):
            heapq.heappush(leaves, (value, -2 * len(splits) - side, (*fixed, (cell, side)), cells))


def _candidates(doubt: Array, weight: Array, score: Array) -> list[int]:
    """The undecided cells that gained most before, and the weightiest of those never tried."""
    undecided = np.flatnonzero(doubt > max(doubt.max() / 2, NOISE))
    is_new = np.isnan(score[undecided])
    new, old = undecided[is_new], undecided[~is_new]
    old = old[np.argsort(-score[old], kind="stable")[: _TRIALS // 2]]
    new = new[np.argsort(-(weight * doubt)[new], kind="stable")[: _TRIALS - len(old)]]
    return [*old.tolist(), *new.tolist()]
