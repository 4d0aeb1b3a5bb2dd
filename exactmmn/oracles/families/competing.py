"""Terminals whose staircases compete for the switch of a strip."""

import math

import numpy as np

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.staircases import Staircases
from exactmmn.numbers.arrays.column import Array
from exactmmn.oracles.families.draws import Draws

# The y ranks of terminals in x order. The first is the smallest conflict; in the others, conflicts
# chain through both walls of a staircase.
_ORDERS = (
    (4, 3, 0, 5, 2, 1),
    (4, 7, 6, 3, 0, 5, 2, 1),
    (4, 8, 7, 3, 0, 9, 6, 2, 1, 5),
    (7, 11, 10, 6, 2, 12, 9, 5, 1, 0, 8, 4, 3),
)
_VARIANTS = 16  # of one block size; a large instance repeats them


def contested_strips(staircases: Staircases) -> int:
    """The number of strips on which two staircases each gain from a near wall, but only one can."""
    if len(staircases) < 2:
        return 0
    both_near, count = staircases.costs(True, True), 0
    for strips, crossings, without in (
        (staircases.column, staircases.row, staircases.costs(False, True)),
        (staircases.row, staircases.column, staircases.costs(True, False)),
    ):
        upper: dict[int, list[int]] = {}
        lower: dict[int, list[int]] = {}
        for i in np.flatnonzero(without > both_near):
            side = upper if staircases.sign[i] > 0 else lower
            side.setdefault(strips[i], []).append(crossings[i])
        count += sum(min(upper[strip]) < max(lower[strip]) for strip in upper.keys() & lower.keys())
    return int(count)


def competing(draws: Draws, n: int) -> tuple[Array, Array]:
    """Blocks with a contested strip each. They fall from left to right, so they do not interact."""
    size = max(n, len(_ORDERS[0]))
    count = max(1, size // max(16, math.isqrt(size)))
    made: dict[tuple[int, int], tuple[Array, Array]] = {}
    xs, ys, left, top = [], [], 0, 0
    for i in range(count):
        key = (size + i) // count, draws.choice(range(_VARIANTS))
        x, y = made[key] = made.get(key) or _block(draws, key[0])
        top -= int(y.max())
        xs.append(x + left)
        ys.append(y + top)
        left += int(x.max())
    return np.concatenate(xs)[:n], np.concatenate(ys)[:n] - top


def _block(draws: Draws, size: int) -> tuple[Array, Array]:
    """Lengthen the staircases of one of the orders, and draw gaps until a strip is contested."""
    while True:
        order = np.array(draws.choice([o for o in _ORDERS if len(o) <= size]), np.int64)
        members = Staircases.of(Frame.of(np.arange(len(order)), order)).members
        copies = members[draws.below(len(members), size - len(order))]
        rows = np.repeat(order, 1 + np.bincount(copies, minlength=len(order)))
        ranks = np.argsort(np.argsort(rows * size - np.arange(size)))  # the copies of one fall
        x, y = draws.rising(size, 9), draws.rising(size, 9)[ranks]
        if contested_strips(Staircases.of(Frame.of(x, y))):
            return draws.choice([(x, y), (y, x)])
