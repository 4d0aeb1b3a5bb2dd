"""The terminals of one direction, ranked. Ties become gaps of length zero (`proofs/ranks.md`)."""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import inverse, last_before, paired, small_keys


@dataclass(frozen=True, eq=False)
class Axis:
    """One coordinate of every terminal, and the order that it gives with the other as tie-break."""

    at: Array  # the coordinate, as an encoded integer
    order: Array  # the terminals in this order
    rank: Array  # each terminal's place in it
    before: Array  # the last terminal in this order below and left of each, or -1: a(t) or b(t)
    after: Array  # the first terminal in this order above and right of each, or -1

    def turned(self) -> "Axis":
        rank = len(self.rank) - 1 - self.rank
        return Axis(-self.at, self.order[::-1], rank, self.after, self.before)

    def ranked(self, ranks: Array) -> Array:
        """The coordinates of the terminals with these ranks."""
        return self.at[self.order[ranks]]


@dataclass(frozen=True, eq=False)
class Frame:
    """A *column* i lies between x ranks i and i + 1, and a *row* j between y ranks j and j + 1."""

    x: Axis
    y: Axis

    @staticmethod
    def of(x: Array, y: Array) -> "Frame":
        (u,), (v,) = small_keys(x), small_keys(y)
        by_x, by_y = np.argsort(paired(u, v)), np.argsort(paired(v, u))
        rank_x, rank_y = inverse(by_x), inverse(by_y)

        def axis(at: Array, order: Array, rank: Array, other: Array) -> Axis:
            after = last_before(order[::-1], len(other) - 1 - other)
            return Axis(at, order, rank, last_before(order, other), after)

        return Frame(axis(x, by_x, rank_x, rank_y), axis(y, by_y, rank_y, rank_x))

    def __len__(self) -> int:
        return len(self.x.at)

    def transposed(self) -> "Frame":
        """Mirrored in the rising diagonal: horizontal and vertical change places."""
        return Frame(self.y, self.x)

    def turned(self) -> "Frame":
        """Turned by 180 degrees: upper and lower change places."""
        return Frame(self.x.turned(), self.y.turned())
