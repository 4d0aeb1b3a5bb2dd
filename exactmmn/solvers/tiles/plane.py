"""Points where legal lines cross, kept as long integers that guide the search and decide nothing.

The *level* of a point in family j names the line along b_j through it. Levels that agree but for
rounding are made one integer, so that the search can test equality. Each point remembers the two
lines that made it, and `exact_pairs` builds it again without rounding.
"""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.ball import Ball, vertex
from exactmmn.geometry.points import Points
from exactmmn.geometry.polygon import cross
from exactmmn.numbers.arrays.column import Array, Column, combine
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.arrays.ranks import levels as ranks_of
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number, field_of, join_all
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles.precision import bits_for

WIDTH = 10  # as floats, the terminals span about 2**WIDTH
_ROOMY, _FINEST = 12, 4000  # bits after the point at which the smallest gap shows
_SNAP = 30  # levels that agree but for this many bits are one


class Plane:
    """The integer 1 stands for the length `unit`, and 2**bits for the float 1.

    The points are numbered, terminals first.
    """

    def __init__(self, ball: Ball, terminals: Points) -> None:
        self.ball, self.m, self.terminals = ball, ball.directions, terminals
        axes = ball.vertices[: self.m]
        area = max(cross(axes[0], b) for b in axes)
        self._axes = [(x * scale, y * scale) for scale in [1 / area] for x, y in axes]
        self.columns = [  # the terminals' exact levels
            combine((x, terminals.y), (-y, terminals.x)) for x, y in self._axes
        ]
        numbers = field_of(c for b in axes for c in b)
        self.field = join_all([numbers, terminals.x.field, terminals.y.field])
        # Along b_j, the position of a point is its level in family j - 1, negated if j is 0.
        self.exact_strides = [area / cross(vertex(ball, j - 1), b) for j, b in enumerate(axes)]

        spans, gaps = zip(*map(_span_and_gap, self.columns), strict=True)
        scale = mpq(2) ** (_magnitude(max(spans)) - WIDTH)
        depth = -_magnitude(min(filter(None, gaps)) / max(self.exact_strides) / scale)
        if depth > _FINEST:
            raise Stopped(
                "two lines through terminals are closer than the search can resolve; "
                "coordinates with fewer digits would help"
            )
        self.depth = depth = 0 if depth <= _ROOMY else depth
        self.bits = bits_for(depth)
        self.shift = self.bits + 2 * WIDTH  # a *factor* is an integer over 2**shift
        self.unit = scale / 2**self.bits
        self.strides = [self._factor(stride) for stride in self.exact_strides]

        rows = [_fixed(column, self.unit) for column in self.columns]
        self.terminal_levels = [sorted(set(row)) for row in rows]
        self.levels: list[tuple[int, ...]] = list(zip(*rows, strict=True))
        self._lines = [{level >> _SNAP: level for level in row} for row in rows]
        self._through = [dict(zip(row, range(len(row)), strict=True)) for row in rows]
        self._points = {levels[:2]: point for point, levels in enumerate(self.levels)}
        # For each point: its generation, then two families, each with a point on its line.
        self._origins = [(0, 0, 0, 0, 0)] * len(terminals)
        self._crossings: dict[tuple[int, int, int, int], int] = {}
        self._weights: dict[tuple[int, int], list[tuple[int, int]]] = {}
        # Each b_j as a sum of b_0 and b_1, so that the levels in those two families give all.
        whole = 1 / cross(axes[0], axes[1])
        self._parts = [(cross(b, axes[1]) * whole, cross(axes[0], b) * whole) for b in axes]
        places = 2 * self.shift + 4 * _magnitude(max(self.exact_strides))
        self._rough_parts = [[math.floor(c * 2**places) for c in b] for b in self._parts]
        self._table = np.zeros((0, self.m), object)

    def fixed(self, length: Number) -> int:
        return int(math.floor(length / self.unit))

    def position(self, j: int, point: int) -> int:
        """An integer that rises along b_j."""
        return self.levels[point][j - 1] if j else -self.levels[point][-1]

    def length(self, j: int, p: int, q: int) -> int:
        """From p to q along b_j."""
        return (self.position(j, q) - self.position(j, p)) * self.strides[j] >> self.shift

    def table(self) -> Array:
        """The levels of every point, a row each."""
        if len(self._table) < len(self.levels):
            new = np.array(self.levels[len(self._table) :], object)
            self._table = np.concatenate([self._table, new])
        return self._table

    def place(self, frame: Any, points: Array) -> tuple[Array, Array]:
        """The x and the y of points in their frames, over the stride of the frame's second axis."""
        m, levels = self.m, self.table()
        x, y = levels[points, (frame + 1) % m], levels[points, frame % m]
        return np.where((frame + 1) % (2 * m) < m, -x, x), np.where(frame < m, y, -y)

    def position_at(self, j: int, level: int, i: int, other: int) -> int:
        """The position at which a line of family j crosses one of family i."""
        a, b = self._weights_of(j, i)[j - 1]
        return (a * level + b * other) * (1 if j else -1) >> self.shift

    def crossing(self, i: int, first: int, j: int, second: int) -> int:
        """The point at these levels of two families. Each must be the level of a known point."""
        key = (i, first, j, second) if i < j else (j, second, i, first)
        if (point := self._crossings.get(key)) is None:
            shift, p, q = self.shift, self._through[i][first], self._through[j][second]
            rough = [(a * first + b * second) >> shift for a, b in self._weights_of(i, j)]
            point = self._crossings[key] = self._add(rough, i, p, j, q)
        return point

    def halfway(self, p: int, q: int) -> int:
        """The point halfway between two others."""
        rough = [(u + v) >> 1 for u, v in zip(self.levels[p], self.levels[q], strict=True)]
        return self._add(rough, 0, p, 0, q)

    def _add(self, rough: list[int], i: int, p: int, j: int, q: int) -> int:
        found = []
        for level, lines in zip(rough, self._lines, strict=True):
            key = level >> _SNAP
            known = lines.get(key)
            if known is None and (known := lines.get(key - 1, lines.get(key + 1))) is None:
                known = lines[key] = level
            found.append(known)
        point = self._points.setdefault((found[0], found[1]), len(self.levels))
        if point == len(self.levels):
            self.levels.append(tuple(found))
            self._origins.append((1 + max(self._origins[p][0], self._origins[q][0]), i, p, j, q))
            for through, level in zip(self._through, found, strict=True):
                through.setdefault(level, point)
        return point

    def exact_pairs(self, wanted: Array) -> tuple[Elements, Elements]:
        """The exact levels of the wanted points in the families 0 and 1."""
        generation, i, p, j, q = np.array(self._origins).T
        is_needed = np.zeros(len(p), bool)
        is_needed[wanted] = True
        batches = []
        for age in range(generation[wanted].max(initial=0), 0, -1):
            batches.append(batch := np.flatnonzero(is_needed & (generation == age)))
            is_needed[p[batch]] = is_needed[q[batch]] = True
        is_needed[: len(self.terminals)] = True
        place = np.cumsum(is_needed) - 1
        u, v = (Elements.zeros(place[-1] + 1, self.field) for _ in range(2))
        for levels, column in (u, self.columns[0]), (v, self.columns[1]):
            levels[: len(column)] = Elements.from_column(column, self.field)
        a, b = (Elements.of(c, self.field) for c in zip(*self._parts, strict=True))
        kinds, kind = np.unique(np.where(is_needed, i * self.m + j, 0), return_inverse=True)
        sines = [cross(self._parts[k // self.m], self._parts[k % self.m]) for k in kinds.tolist()]
        over = Elements.of([1 / sine if sine else mpq(0) for sine in sines], self.field)
        for batch in reversed(batches):
            middle, batch = batch[i[batch] == j[batch]], batch[i[batch] != j[batch]]
            for levels in u, v:
                total = levels[place[p[middle]]] + levels[place[q[middle]]]
                levels[place[middle]] = total.times(mpq(1, 2))
            # From p along its line of family i, to the level of q in family j.
            start, end, own, other = place[p[batch]], place[q[batch]], i[batch], j[batch]
            rise = a[other] * (u[end] - u[start]) + b[other] * (v[end] - v[start])
            way = rise * over[kind[batch]]
            u[place[batch]], v[place[batch]] = u[start] - b[own] * way, v[start] + a[own] * way
        return u[place[wanted]], v[place[wanted]]

    def exact_level(self, j: int, pairs: tuple[Elements, Elements]) -> Elements:
        (a, b), (u, v) = self._parts[j], pairs
        return u.times(a) + v.times(b)

    def exact_points(self, wanted: Array) -> tuple[Elements, Elements]:
        """The x and the y of the wanted points."""
        (first, second), (u, v) = self.exact_pairs(wanted), self._axes[:2]
        factor = 1 / cross(u, v)
        x, y = (first.times(v[c] * factor) - second.times(u[c] * factor) for c in (0, 1))
        return x, y

    def _weights_of(self, i: int, j: int) -> list[tuple[int, int]]:
        """For each family f, the factors (a, b) with b_f = a b_i + b b_j."""
        if (i, j) not in self._weights:
            (a, b), (c, d) = self._rough_parts[i], self._rough_parts[j]
            whole, shift = a * d - b * c, self.shift
            self._weights[i, j] = [
                (int((x * d - y * c << shift) // whole), int((a * y - b * x << shift) // whole))
                for x, y in self._rough_parts
            ]
        return self._weights[i, j]

    def _factor(self, number: Number) -> int:
        return int(math.floor(number * 2**self.shift))


def _span_and_gap(column: Column) -> tuple[Number, Number]:
    """The distance between the outer levels, and the least between two; 0 if there is one."""
    scale, (values,) = encode([column], 4)
    steps = np.diff(values[np.unique(ranks_of(values), return_index=True)[1]])
    return scale.number(values.max() - values.min()), scale.number(min(steps, default=0))


def _fixed(column: Column, unit: mpq) -> list[int]:
    """Each entry less the first, in units, to within 2."""
    parts = np.array([part.astype(object) - int(part[0]) for part in column.parts], object)
    factor = 1 / (unit * column.denominator)
    bits = (int(2 * column.height * len(parts) * factor) + 1).bit_length()
    values = np.dot(np.array([int(a) for a in column.field.approximations(bits)], object), parts)
    return (values * int(factor.numerator) // (int(factor.denominator) << bits)).tolist()


def _magnitude(number: Number) -> int:
    """The binary logarithm, to within 1."""
    return math.floor(number).bit_length() - math.floor(1 / number).bit_length()
