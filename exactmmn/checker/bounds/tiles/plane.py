"""The certificate's points as each family of lines sees them (condition 1)."""

from dataclasses import dataclass

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles.data import Data
from exactmmn.geometry.ball import vertex
from exactmmn.geometry.polygon import cross
from exactmmn.numbers.arrays.column import Array, combine
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.arrays.ranks import inverse, levels, paired, run_starts
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem


@dataclass(frozen=True, eq=False)
class Plane:
    """The *level* of a point p in family j is the cross product of b_j and p.

    It names the line along b_j through p. Along b_k, the level of family k - 1 rises, and that of
    k + 1 falls, where family j + m has the negated levels of family j.
    """

    m: int
    problem: Problem
    level: list[Elements]  # for each family
    rank: Array  # 2m rows of small integers that compare as the levels do
    stride: list[Number]  # for each j: the length along b_j, for each unit of level in family j - 1
    area: Elements  # twice that of each triangle

    @staticmethod
    def of(problem: Problem, data: Data) -> "Plane":
        ball, points, field = problem.ball, data.points, data.values.field
        axes = ball.vertices[: ball.directions]
        columns = [combine((x, points.y), (-y, points.x)) for x, y in axes]
        rank = np.array([levels(*encode([column])[1]) for column in columns])
        if len(np.unique(paired(rank[0], rank[1]))) < len(points):
            raise Refuted("two points coincide")
        level = [Elements.from_column(column, field) for column in columns]
        stride = [1 / cross(vertex(ball, j - 1), b) for j, b in enumerate(axes)]

        (u, v), (a, b, c) = level[:2], data.corners.T
        area = ((u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a])).times(stride[1])
        if (is_flat := area.signs() <= 0).any():
            corners = data.corners[is_flat.argmax()].tolist()
            raise Refuted(f"the triangle {corners} is flat or clockwise")
        return Plane(len(axes), problem, level, np.r_[rank, -rank], stride, area)

    def place(self, frame: Array | int, points: Array) -> tuple[Array, Array]:
        """Integers that compare as the x and as the y of the points do in their frames."""
        return -self.rank[(frame + 1) % (2 * self.m), points], self.rank[frame, points]

    def lengths(self, j: int, start: Array, end: Array) -> Elements:
        """Of segments that run along b_j."""
        level = self.level[j - 1]
        return (level[end] - level[start]).times(self.stride[j] if j else -self.stride[j])

    def total_length(self, j: int, start: Array, end: Array) -> Number:
        return sum(self.lengths(j, start, end).sums(np.zeros(len(start))).numbers())

    def stretches(self, j: int) -> tuple[Array, Array]:
        """The ends, along b_j, of each maximal segment that wanted pairs of family j cover."""
        x, y = self.place(j, np.arange(len(self.problem.terminals)))
        order = np.lexsort((x, y))
        if self.problem.kind == "all":
            is_covered = ~run_starts(y[order])[1:]  # for each step from one terminal to the next
        else:
            pairs = self.problem.chosen
            places = np.sort(inverse(order)[pairs[y[pairs[:, 0]] == y[pairs[:, 1]]]], axis=1)
            begun, ended = (np.bincount(column, minlength=len(order)) for column in places.T)
            is_covered = np.cumsum(begun - ended)[:-1] > 0
        changes = np.flatnonzero(np.diff(is_covered, prepend=False, append=False))
        return order[changes[::2]], order[changes[1::2]]
