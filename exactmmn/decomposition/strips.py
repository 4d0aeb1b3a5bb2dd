"""Strips: neighbours in one order that rise. Vertical ones are those of the transposed frame."""

from dataclasses import dataclass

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
        row = np.flatnonzero(np.diff(frame.x.rank[order]) > 0)
        return Strips(frame, row, order[row], order[row + 1])

    def __len__(self) -> int:
        return len(self.row)

    def extent(self) -> int:
        """Their total width, Lambda_h."""
        return total(self.frame.x.at[self.end] - self.frame.x.at[self.start])

    def last_crossing(self) -> Array:
        """The column of each strip's rightmost crossing, the one with a(b+)."""
        return self.frame.x.rank[self.frame.x.before[self.end]]

    def by_row(self, values: Array) -> Array:
        """One value for each strip, spread into an array that rows index."""
        spread = np.zeros_like(values, shape=len(self.frame))
        spread[self.row] = values
        return spread

    def paths(self, switch: Array) -> Runs:
        """Along each lower side to the x of its switch, up, and on along the upper side."""
        x, y = self.frame.x.at, self.frame.y.at
        low, high = y[self.start], y[self.end]
        sides = (low, x[self.start], switch), (high, switch, x[self.end])
        return Runs(sides, ((switch, low, high),))
