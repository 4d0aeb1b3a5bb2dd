"""The lines parallel to one vertex of the ball, each named by its intercept."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column, combine
from exactmmn.numbers.arrays.ranks import small_keys
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem

ONE = mpq(1)


@dataclass(frozen=True)
class Slope:
    """The lines y = slope * x + intercept, with x and y exchanged if they are steep.

    So the slope is at most 1 in size, and a change of intercept or of position along a line changes
    no coordinate by more than itself.
    """

    steep: bool
    slope: Number

    @staticmethod
    def of(x: Number, y: Number) -> "Slope":
        return Slope(True, x / y) if abs(y) > abs(x) else Slope(False, y / x)

    def positions(self, points: Points) -> Column:
        return points.y if self.steep else points.x

    def intercepts(self, points: Points) -> Column:
        across = points.x if self.steep else points.y
        return combine((ONE, across), (-self.slope, self.positions(points)))

    def points(self, positions: Column, intercepts: Column) -> Points:
        across = combine((ONE, intercepts), (self.slope, positions))
        return Points(across, positions) if self.steep else Points(positions, across)

    def seen_by(self, other: "Slope") -> tuple[Number, Number]:
        """The (a, b) for which a point has `other`'s intercept a * position + b * intercept."""
        if self.steep == other.steep:
            return self.slope - other.slope, ONE
        return 1 - self.slope * other.slope, -other.slope


def legal_slopes(problem: Problem) -> list[Slope]:
    """In the order of the ball's vertices, so that a shortest path turns between neighbours."""
    ball, direction = problem.ball, problem.direction
    first, count = (0, ball.directions) if direction is None else (direction, 2)
    return [Slope.of(*ball.vertices[k]) for k in range(first, first + count)]


def ranks(*columns: Column) -> list[Array]:
    """Small integers that compare, across all the columns, as the numbers do."""
    return small_keys(*encode(columns)[1])


def sorted_distinct(column: Column) -> Column:
    return column.take(np.unique(ranks(column)[0], return_index=True)[1])


def extremes(column: Column) -> tuple[Number, Number]:
    (keys,) = ranks(column)
    return column[int(keys.argmin())], column[int(keys.argmax())]


def minus(first: Column, second: Column) -> Column:
    return combine((ONE, first), (-ONE, second))


def replaced(column: Column, where: Array, others: Column) -> Column:
    """The column, with the entries at these indices replaced."""
    index = np.arange(len(column))
    index[where] = len(column) + np.arange(len(others))
    return Column.concatenate([column, others]).take(index)
