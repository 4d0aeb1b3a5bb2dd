"""The terminals of one direction, ranked. Ties become gaps of length zero (`proofs/ranks.md`)."""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import both_orders, inverse, previous_smaller, small_keys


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
        by_x, by_y = both_orders(*small_keys(x), *small_keys(y))
        rank_x, rank_y = inverse(by_x), inverse(by_y)

        def axis(at: Array, order: Array, rank: Array, other: Array) -> Axis:
            last, others = len(order) - 1, other[order]
            before = np.append(order, -1)[previous_smaller(others)]
            after = np.append(order[::-1], -1)[previous_smaller(last - others[::-1])][::-1]
            return Axis(at, order, rank, before[rank], after[rank])

        return Frame(axis(x, by_x, rank_x, rank_y), axis(y, by_y, rank_y, rank_x))

    def __len__(self) -> int:
        return len(self.x.at)

    def transposed(self) -> "Frame":
        """Mirrored in the rising diagonal: horizontal and vertical change places."""
        return Frame(self.y, self.x)

    def turned(self) -> "Frame":
        """Turned by 180 degrees: upper and lower change places."""
        return Frame(self.x.turned(), self.y.turned())
