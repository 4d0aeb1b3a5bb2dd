"""The checker's own staircases and their costs (`proofs/staircase-table.md`)."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import inverse, last_before, ranges

_CELLS = 1 << 22


@dataclass(frozen=True, eq=False)
class Stairs:
    """The upper staircases of a frame. Entry i of each array is about staircase i."""

    leader: Array  # its first terminal in x order
    column: Array  # the x rank of a
    row: Array  # the y rank of b
    cost: Array  # cost[v, h, i], where v and h are 1 for a near wall


def upper_staircases(x: Array, y: Array, by_x: Array, by_y: Array) -> Stairs:
    rank_x, rank_y = inverse(by_x), inverse(by_y)
    a, b = last_before(by_x, rank_y), last_before(by_y, rank_x)
    inside = (a >= 0) & (rank_x > rank_x[a] + 1) & (rank_y > rank_y[b] + 1)
    terminals = by_x[inside[by_x]]
    groups = defaultdict(list)
    for t, *crossing in np.stack([terminals, a[terminals], b[terminals]], 1).tolist():
        groups[tuple(crossing)].append(t)
    by_size = defaultdict(list)
    for group in groups.values():
        by_size[len(group)].append(group)
    if max(by_size, default=0) > limits.STAIRCASE:
        raise InputError(f"a staircase is past the limit of {limits.STAIRCASE} terminals")

    leaders, costs = [terminals[:0]], [np.zeros((2, 2, 0), x.dtype)]
    for size, listed in by_size.items():
        step = 1 + _CELLS // (size + 2) ** 2
        for start in range(0, len(listed), step):
            stairs = np.array(listed[start : start + step])
            column, row = rank_x[a[stairs[:, 0]]], rank_y[b[stairs[:, 0]]]
            cost = np.zeros((2, 2, len(stairs)), x.dtype)
            for v, h in np.ndindex(2, 2):
                corners = np.column_stack([by_x[column + v], stairs, by_y[row + h]])
                cost[v, h] = least_lengths(x[corners], y[corners])
            leaders.append(stairs[:, 0])
            costs.append(cost)
    leader = np.concatenate(leaders)
    return Stairs(leader, rank_x[a[leader]], rank_y[b[leader]], np.concatenate(costs, axis=2))


def least_lengths(x: Array, y: Array, discounts: tuple[Array, Array] | None = None) -> Array:
    """c(0, s + 1) for each row, where x[:, 0] and y[:, s + 1] are the walls.

    table[d, r, i] is c(i, i + d) of row r. Only the splits that monotony leaves are tried. The
    discounts, shaped as x, come off each terminal's run to the left and its run down.
    """
    count, width = x.shape
    table = np.zeros((width, count, width), x.dtype)
    split = np.tile(np.arange(width - 1), (count, 1))
    for span in range(2, width):
        low, high = split[:, :-1].ravel(), split[:, 1:].ravel()
        cell, k = ranges(low, high - low + 1)
        r, i = np.divmod(cell, width - span)
        j = i + span
        value = table[k - i, r, i] + x[r, k] - x[r, i]
        value = value + table[j - k - 1, r, k + 1] + y[r, k + 1] - y[r, j]
        if discounts is not None:
            value = value - discounts[0][r, k] * (k > i) - discounts[1][r, k + 1] * (k + 1 < j)
        starts = np.flatnonzero(k == low[cell])
        least = np.minimum.reduceat(value, starts)
        table[span, :, : width - span] = least.reshape(count, -1)
        best = np.where(value == least[cell], k, width)
        split = np.minimum.reduceat(best, starts).reshape(count, -1)
    return table[-1, :, 0]
