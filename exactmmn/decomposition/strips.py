"""Strips: neighbours in one order that rise. Vertical ones are those of the transposed frame."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.scale import total


@dataclass(frozen=True, eq=False)
class Strips:
    """The horizontal strips (b, b+) of a frame, from the bottom up."""

    frame: Frame
    row: Array
    start: Array  # b
    end: Array  # b+

    @staticmethod
    def of(frame: Frame) -> "Strips":
        order = frame.y.order
        row = np.flatnonzero(frame.y.across[1:] > frame.y.across[:-1])
        return Strips(frame, row, order[row], order[row + 1])

    def __len__(self) -> int:
        return len(self.row)

    @cached_property
    def sides(self) -> tuple[Array, Array]:
        """The x of each b, and of each b+."""
        return self.frame.x.at[self.start], self.frame.x.at[self.end]

    def extent(self) -> int:
        """Their total width, Lambda_h."""
        return total(self.sides[1] - self.sides[0])

    def last_crossing(self) -> Array:
        """The column of each strip's rightmost crossing, the one with a(b+)."""
        return self.frame.x.previous[self.frame.y.across[self.row + 1]]

    def by_row(self, values: Array) -> Array:
        """One value for each strip, spread into an array that rows index."""
        spread = np.zeros_like(values, shape=len(self.frame))
        spread[self.row] = values
        return spread

    def paths(self, switch: Array) -> Runs:
        """Along each lower side to the x of its switch, up, and on along the upper side."""
        (left, right), y = self.sides, self.frame.y
        low, high = y.ranked(self.row), y.ranked(self.row + 1)
        return Runs(((low, left, switch), (high, switch, right)), ((switch, low, high),))
