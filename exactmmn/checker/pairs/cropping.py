"""Leaving out the segments that are far from the boxes of some pairs, before a sweep."""

import numpy as np

from exactmmn.geometry.view import Lines, View
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import both_orders

_CELLS = 512  # along each axis, about


def cropped(view: View, p: Array, q: Array, kept: Array) -> View:
    """The terminals `kept`, which may repeat, and at least the segments that meet a pair's box.

    The boxes are painted on a coarse grid. A segment stays if it passes through a painted cell.
    """
    borders = [_borders(axis[p], axis[q] + 1) for axis in (view.x, view.y)]

    def cell(axis: int, values: Array) -> Array:
        return np.searchsorted(borders[axis], values, "right")

    steps = np.zeros([len(axis) + 2 for axis in borders], np.int64)
    for column, across in (cell(0, view.x[p]), 1), (cell(0, view.x[q]) + 1, -1):
        for row, up in (cell(1, view.y[p]), 1), (cell(1, view.y[q]) + 1, -1):
            np.add.at(steps, (column, row), across * up)
    painted = steps.cumsum(axis=0).cumsum(axis=1) > 0

    def near(lines: Lines, axis: int) -> Lines:
        cells = painted.T if axis else painted
        so_far, line, first = (
            cells.cumsum(axis=0),
            cell(1 - axis, lines.line),
            cell(axis, lines.start),
        )
        stays = cells[first, line] | (so_far[cell(axis, lines.end), line] > so_far[first, line])
        return Lines(lines.line[stays], lines.start[stays], lines.end[stays])

    x, y = view.x[kept], view.y[kept]
    return View(x, y, *both_orders(x, y), near(view.horizontal, 0), near(view.vertical, 1))


def _borders(starts: Array, stops: Array) -> Array:
    values = np.unique(np.concatenate([starts, stops]))
    return np.append(values[: -1 : 1 + len(values) // _CELLS], values[-1])
