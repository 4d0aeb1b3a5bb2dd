"""Staircases: the terminals that reach the rest of the network through one crossing of strips."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn import limits
from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs
from exactmmn.decomposition.table import Ends, Problems
from exactmmn.errors import InputError
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import order, paired, run_starts


class StaircaseTooLarge(InputError):
    pass


@dataclass(frozen=True, eq=False)
class Staircases:
    """All staircases of a frame, the upper ones first.

    A lower staircase is an upper one of the turned frame, so `sign` times a coordinate puts every
    staircase in the same position: falling from left to right, with walls left and below.
    """

    frame: Frame
    members: Array  # the terminals, one staircase after another
    size: Array
    sign: Array  # 1 for upper, -1 for lower
    column: Array  # of the vertical strip V
    row: Array  # of the horizontal strip H

    @staticmethod
    def of(frame: Frame, with_strip_ends: bool = False) -> "Staircases":
        """With `with_strip_ends`, each b+ joins the upper staircase at its last crossing."""
        upper, lower = _upper(frame, with_strip_ends), _upper(frame.turned(), False)
        last = len(frame) - 2
        lower = lower[0], lower[1], last - lower[2], last - lower[3]
        members, size, column, row = map(np.concatenate, zip(upper, lower, strict=True))
        sign = np.repeat([1, -1], [len(upper[1]), len(lower[1])])
        return Staircases(frame, members, size, sign, column, row)

    def __len__(self) -> int:
        return len(self.size)

    @cached_property
    def at(self) -> tuple[Array, Array]:
        """The x and the y of each member."""
        return self.frame.x.at[self.members], self.frame.y.at[self.members]

    @cached_property
    def member_sign(self) -> Array:
        return np.repeat(self.sign, self.size)

    @cached_property
    def first(self) -> Array:
        """Where each staircase starts in `members`."""
        return np.cumsum(self.size) - self.size

    @property
    def largest(self) -> int:
        return int(self.size.max(initial=0))

    def require_tables(self) -> None:
        """Refuse, before any memory is taken, a staircase too large for its table."""
        if self.largest > limits.STAIRCASE:
            raise StaircaseTooLarge(
                f"a staircase of {self.largest} terminals is past the limit of "
                f"{limits.STAIRCASE} for an exact table; the method best goes on without one"
            )

    def near(self, crossing: Array, switch: Array) -> Array:
        """Whether a strip that switches there passes each staircase on the near side."""
        return np.where(self.sign > 0, switch <= crossing, switch >= crossing)

    def walls(self, near_v: Array | bool, near_h: Array | bool) -> tuple[Array, Array]:
        """The x of each wall on V and the y of each wall on H."""
        upper = self.sign > 0
        x, y = self.frame.x, self.frame.y
        return x.ranked(self.column + (upper == near_v)), y.ranked(self.row + (upper == near_h))

    def costs(self, near_v: Array | bool, near_h: Array | bool) -> Array:
        """f(v, h) of each staircase."""
        return self._problems(near_v, near_h).costs()

    def ends(self, near_v: Array, near_h: Array) -> Ends:
        """The x and the y to which each member runs."""
        sign = self.member_sign
        left, bottom, among = self._problems(near_v, near_h).ends(limits.STAIRCASE)
        return Ends(sign * left, sign * bottom, among)

    def runs(self, ends: Ends) -> Runs:
        x, y = self.at
        return Runs(((y, ends.x, x),), ((x, ends.y, y),))

    def _problems(self, near_v: Array | bool, near_h: Array | bool) -> Problems:
        x, y = (self.member_sign * values for values in self.at)
        left, bottom = self.walls(near_v, near_h)
        return Problems(x, y, self.first, self.size, self.sign * left, self.sign * bottom)


def _upper(frame: Frame, with_strip_ends: bool) -> tuple[Array, Array, Array, Array]:
    """Terminal t belongs to the crossing of (a(t), a+) and (b(t), b+), unless it is a+ or b+."""
    x, y = frame.x, frame.y
    place = np.flatnonzero(x.across[1:] < x.across[:-1]) + 1  # the others are a+
    height = x.across[place]
    column, row = x.previous[place], y.previous[height]
    kept = np.flatnonzero((column >= 0) & ((height > row + 1) | with_strip_ends))
    crossing = paired(column[kept], row[kept])
    by_crossing = order(crossing)
    kept, first = kept[by_crossing], np.flatnonzero(run_starts(crossing[by_crossing]))
    size = np.diff(first, append=len(kept))
    return x.order[place[kept]], size, column[kept[first]], row[kept[first]]
