"""The terminals of one direction, ranked. Ties become gaps of length zero (`proofs/ranks.md`)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import both_orders, inverse, previous_smaller, small_keys


@dataclass(frozen=True, eq=False)
class Axis:
    """One coordinate of every terminal, and the order that it gives with the other as tie-break."""

    at: Array  # the coordinate, as an encoded integer
    order: Array  # the terminals in this order
    across: Array  # for each place in it, that terminal's place in the other order
    previous: Array  # for each place, the last earlier one that is below and left of it, or -1
    turned_previous: Array  # the same for the turned axis

    @staticmethod
    def of(at: Array, order: Array, across: Array) -> "Axis":
        turned = previous_smaller(len(order) - 1 - across[::-1])
        return Axis(at, order, across, previous_smaller(across), turned)

    @cached_property
    def rank(self) -> Array:
        """Each terminal's place in the order."""
        return inverse(self.order)

    @cached_property
    def before(self) -> Array:
        """The last terminal in this order below and left of each, or -1: a(t) or b(t)."""
        return np.append(self.order, -1)[self.previous][self.rank]

    @cached_property
    def after(self) -> Array:
        """The first terminal in this order above and right of each, or -1."""
        return np.append(self.order[::-1], -1)[self.turned_previous][::-1][self.rank]

    @cached_property
    def rising(self) -> Array:
        """The coordinates in this order."""
        return self.at[self.order]

    def turned(self) -> "Axis":
        across = len(self.order) - 1 - self.across[::-1]
        return Axis(-self.at, self.order[::-1], across, self.turned_previous, self.previous)

    def ranked(self, ranks: Array) -> Array:
        """The coordinates of the terminals with these ranks."""
        return self.rising[ranks]


@dataclass(frozen=True, eq=False)
class Frame:
    """A *column* i lies between x ranks i and i + 1, and a *row* j between y ranks j and j + 1."""

    x: Axis
    y: Axis

    @staticmethod
    def of(x: Array, y: Array) -> "Frame":
        by_x, by_y = both_orders(*small_keys(x), *small_keys(y))
        across = inverse(by_y)[by_x]
        return Frame(Axis.of(x, by_x, across), Axis.of(y, by_y, inverse(across)))

    def __len__(self) -> int:
        return len(self.x.at)

    def transposed(self) -> "Frame":
        """Mirrored in the rising diagonal: horizontal and vertical change places."""
        return Frame(self.y, self.x)

    def turned(self) -> "Frame":
        """Turned by 180 degrees: upper and lower change places."""
        return Frame(self.x.turned(), self.y.turned())
