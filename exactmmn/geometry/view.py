"""A network and its terminals as one frame sees them, on small integers that keep the order."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from exactmmn.geometry.ball import change_frame
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import (
    KEY_BITS,
    both_orders,
    inverse,
    last_before,
    order,
    paired,
    small_keys,
)
from exactmmn.numbers.arrays.scale import encode

_TOP = 2**KEY_BITS - 1


@dataclass(frozen=True, eq=False)
class Lines:
    """Parallel segments that do not touch, sorted by line and start."""

    line: Array
    start: Array
    end: Array

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def _keys(self) -> Array:
        return paired(self.line, self.start)

    def holding(self, line: Array, at: Array) -> Array:
        """For each point, the index of the segment that holds it, or -1."""
        index = _places(self._keys, paired(line, at), "right") - 1
        if not len(self):
            return index
        return np.where((self.line[index] == line) & (self.end[index] >= at), index, -1)

    def between(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The first and the stop index of the segments on lines from low to high, included."""
        return _places(self.line, low, "left"), _places(self.line, high, "right")

    def turned(self) -> "Lines":
        return Lines(_TOP - self.line[::-1], _TOP - self.end[::-1], _TOP - self.start[::-1])


@dataclass(frozen=True, eq=False)
class View:
    """Terminal t is at (x[t], y[t]); `by_x` lists them by (x, y), and `by_y` by (y, x)."""

    x: Array
    y: Array
    by_x: Array
    by_y: Array
    horizontal: Lines
    vertical: Lines

    @staticmethod
    def of(network: Network, points: Points, k: int) -> "View":
        placed = change_frame(network.ball, points, None, k)
        across, up = network.families[k], network.verticals(k)
        x, x0, x1, column = small_keys(*encode([placed.x, across.start, across.end, up.line])[1])
        y, y0, y1, row = small_keys(*encode([placed.y, up.start, up.end, across.line])[1])
        return View(x, y, *both_orders(x, y), Lines(row, x0, x1), Lines(column, y0, y1))

    def transposed(self) -> "View":
        return View(self.y, self.x, self.by_y, self.by_x, self.vertical, self.horizontal)

    def turned(self) -> "View":
        x, y, by_x, by_y = _TOP - self.x, _TOP - self.y, self.by_x[::-1], self.by_y[::-1]
        return View(x, y, by_x, by_y, self.horizontal.turned(), self.vertical.turned())

    def highest_before(self) -> Array:
        """b(t): the last terminal in y order below and left of t, or -1."""
        return last_before(self.by_y, inverse(self.by_x))


def _places(keys: Array, queries: Array, side: Literal["left", "right"]) -> Array:
    """`searchsorted`, which is several times faster on large arrays if the queries are in order."""
    index = order(queries)
    places = np.empty(len(queries), np.int64)
    places[index] = np.searchsorted(keys, queries[index], side)
    return places
