"""Each demand's own grid of breakpoints, and the pieces of line that its edges stand for.

A path is given by its *cells*: a cell is 1 if the path crosses the cell's column on the source's
side of it. The flow on an edge is then the difference between the cells on its two sides.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import paired, ranges, run_starts
from exactmmn.solvers.grid.coarse_grid import CoarseGrid
from exactmmn.solvers.grid.demands import BOX, MOST_EDGES, Demands, Stuck
from exactmmn.solvers.grid.pair_grid import PairGrid

NOISE = 1e-6  # flows are floats; they steer the search, and prove nothing
LEVEL = 0.500318  # near a half, and not near any fraction with a small denominator
ZERO, ONE = -2, -1  # stand for a cell outside the grid; they index the end of `(*cells, 0, 1)`


@dataclass(frozen=True, eq=False)
class Model:
    """The edges come demand by demand, each in the order of `docs/certificate-prices.md`."""

    demands: Demands
    counts: tuple[Array, Array]  # of each demand's breakpoints on each axis
    breakpoints: tuple[Array, Array]
    demand: Array  # this and the next nine: for each edge
    axis: Array
    line: Array
    start: Array
    end: Array
    plus: Array
    minus: Array
    piece: Array  # -1 if the edge is free
    is_loose: Array  # a switch that is free only because it is not priced yet
    is_exit: Array  # a last edge in a box that stops short
    edge_of_piece: Array  # pieces are sorted by axis, line and start
    length: Array  # of each piece, in Python integers

    @staticmethod
    def of(grid: CoarseGrid | PairGrid) -> "Model":
        demands = grid.demands
        (columns, xs), (rows, ys) = grid.of_demands(0), grid.of_demands(1)
        sizes = rows * (2 * columns - 1) - columns
        if sizes.sum() > MOST_EDGES:
            raise Stuck
        demand, place = ranges(np.zeros_like(sizes), sizes)
        width, height = columns[demand] - 1, rows[demand] - 1
        j, i = np.divmod(place, 2 * width + 1)
        axis = (i >= width).astype(np.int64)
        i -= axis * width
        x, y = _offsets(columns)[demand] + i, _offsets(rows)[demand] + j
        line = np.where(axis, xs[x], ys[y])
        ends = np.where(axis, ys[y], xs[x]), np.where(axis, ys[y + axis], xs[x + 1 - axis])
        start, end = np.minimum(*ends), np.maximum(*ends)

        cell = _offsets((columns - 1) * (rows - 1))[demand] + j * width + i
        is_first, is_last = np.where(axis, i, j) == 0, np.where(axis, i == width, j == height)
        plus = np.where(np.where(axis, is_first, is_last), ONE, cell - axis)
        minus = np.where(np.where(axis, is_last, is_first), ZERO, cell - (1 - axis) * width)

        kind = demands.kind[demand]
        is_free, is_loose = (kind == BOX) & is_last, np.zeros(len(demand), bool)
        for a in 0, 1:
            switch = np.flatnonzero((axis == a) & (kind == 1 - a))
            level, gap = line[switch], start[switch]
            on_stretch = (demands.first[a][level] <= gap) & (gap < demands.last[a][level])
            is_loose[switch] = ~on_stretch & ~grid.is_priced(1 - a, gap, level)
            is_free[switch] = on_stretch | is_loose[switch]

        is_short = (grid.walls != demands.corner)[axis, demand]
        is_exit = is_short & ~is_last & (np.where(axis, height - j, width - i) == 1)

        priced, piece = np.flatnonzero(~is_free), np.full(len(demand), -1)
        keys = _keys(axis, line, start)[priced]
        _, first, piece[priced] = np.unique(keys, return_index=True, return_inverse=True)
        edge = priced[first]
        length = lengths(demands, axis[edge], start[edge], end[edge])
        edges = demand, axis, line, start, end, plus, minus, piece, is_loose, is_exit
        return Model(demands, (columns, rows), (xs, ys), *edges, edge, length)

    @cached_property
    def sizes(self) -> Array:
        """How many edges each demand has."""
        return np.bincount(self.demand, minlength=len(self.demands))

    def usage(self, flow: Array) -> Array:
        """The greatest of the edges' flows on each piece."""
        usage = np.zeros(len(self.length) + 1)
        np.maximum.at(usage, self.piece, flow)
        return usage[:-1]

    def load(self, edges: Array, amounts: Array) -> Array:
        """The total on each piece, if these edges have these amounts."""
        return sums(self.piece[edges], amounts, len(self.length) + 1)[:-1]

    def one_path(self, flow: Array) -> Array:
        """The edges of one path in each demand's flow: the level set of its cells near a half."""
        across = np.flatnonzero((self.axis == 0) & (self.plus >= 0))
        column = paired(self.demand[across], self.start[across])
        order = np.argsort(column, kind="stable")
        across, opens = across[order], run_starts(column[order])
        passed = np.cumsum(np.rint(flow[across] / NOISE).astype(np.int64))
        passed -= np.append(0, passed[:-1])[opens][np.cumsum(opens) - 1]
        cells = np.append(np.zeros(len(across), bool), [False, True])
        cells[self.plus[across]] = passed * NOISE > LEVEL
        return cells[self.plus] & ~cells[self.minus]

    def beneath(self, flow: Array, finer: "Model", edges: Array) -> Array:
        """How much this flow uses the piece that holds each of these edges of a finer model."""
        axis, line, own = finer.axis[edges], finer.line[edges], self.edge_of_piece
        keys = _keys(self.axis[own], self.line[own], self.start[own])
        piece = np.searchsorted(keys, _keys(axis, line, finer.start[edges]), "right") - 1
        holds = (piece >= 0) & (self.axis[own[piece]] == axis) & (self.line[own[piece]] == line)
        return self.usage(flow)[piece] * (holds & (self.end[own[piece]] >= finer.end[edges]))

    def unsupported(self, flow: Array) -> Array:
        """The loose switches that carry more than any priced piece beneath them."""
        loose = np.flatnonzero(self.is_loose & (flow > NOISE))
        return loose[flow[loose] > self.beneath(flow, self, loose) + NOISE]

    def stranded(self, flow: Array) -> Array:
        """The exits that carry more than the boxes of their staircase carry on from there."""
        if not self.is_exit.any():
            return np.zeros(0, np.int64)
        in_box = (self.demands.kind[self.demand] == BOX) & (self.piece >= 0)
        edges = np.flatnonzero(in_box & (flow > NOISE))
        axis, demand, line = self.axis[edges], self.demand[edges], self.line[edges]
        rises = self.demands.source[:, demand] < self.demands.corner[:, demand]
        forward, ends = np.where(axis, rises[1], rises[0]), (self.start[edges], self.end[edges])
        along = np.concatenate([np.where(forward, *ends), np.where(forward, *ends[::-1])])
        axes, lines, quadrant = (np.tile(a, 2) for a in (axis, line, 2 * rises[0] + rises[1]))
        x, y = np.where(axes, lines, along), np.where(axes, along, lines)
        tail, head = np.split(np.unique(paired(4 * x + quadrant, y), return_inverse=True)[1], 2)
        onward = np.zeros((2, len(along)))
        np.maximum.at(onward, (axis, tail), flow[edges])
        return edges[self.is_exit[edges] & (flow[edges] > onward.sum(axis=0)[head] + NOISE)]


def lengths(demands: Demands, axis: Array, start: Array, end: Array) -> Array:
    at, shift = np.concatenate(demands.coordinates), axis * len(demands.coordinates[0])
    return (at[end + shift] - at[start + shift]).astype(object)


def sums(group: Array, values: Array, count: int) -> Array:
    """The exact total of the values in each group."""
    totals = np.zeros(count, object)
    np.add.at(totals, group, values)
    return totals


def _keys(axis: Array, line: Array, start: Array) -> Array:
    return paired((axis << 30) + line, start)


def _offsets(counts: Array) -> Array:
    return np.cumsum(counts) - counts
