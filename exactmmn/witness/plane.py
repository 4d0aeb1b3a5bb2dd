"""Numbered points, with their coordinates and their order in each frame."""

from copy import copy

from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.witness.quadratic import Point, Quadratic, not_covered, radical


class Plane:
    """Frames are numbered from 0 to 2m - 1. The lines of family k have constant y in frame k."""

    def __init__(self, ball: Ball, points: Points) -> None:
        self.ball, self.directions, self._roots = ball, ball.directions, set[int]()
        self.vertices = [(self.number(x), self.number(y)) for x, y in ball.vertices]
        self._hold(points)

    def with_points(self, points: Points) -> "Plane":
        other = copy(self)
        other._hold(points)
        return other

    def _hold(self, points: Points) -> None:
        for column in points.x, points.y:
            self._admit(radical(column)[1])
        self.points = points
        self._placed: dict[int, Points] = {}
        self._frames: dict[int, list[Point]] = {}
        self._levels: dict[tuple[int, int], Array] = {}
        self._ranks: dict[tuple[int, int], list[int]] = {}

    def _admit(self, d: int) -> None:
        """All numbers that come to this plane or its copies must have the same square root."""
        if d and self._roots - {d}:
            raise not_covered(f"two square roots, here of {min(self._roots)} and of {d}")
        self._roots |= {d} - {0}

    def number(self, number: Number) -> Quadratic:
        self._admit((converted := Quadratic.of(number)).d)
        return converted

    def numbers(self, column: Column) -> list[Quadratic]:
        part, d = radical(column)
        self._admit(d)
        whole = column.parts[0].tolist()
        radicals = column.parts[part].tolist() if part else [0] * len(whole)
        c = column.denominator
        return [Quadratic(a, b, c, d) for a, b in zip(whole, radicals, strict=True)]

    def place(self, k: int, point: Point) -> Point:
        """The coordinates of a point in frame k."""
        (a, b), (c, d) = self.vertices[k], self.vertices[(k + 1) % len(self.vertices)]
        (x, y), area = point, a * d - b * c
        return (x * d - y * c) / area, (y * a - x * b) / area

    def placed(self, k: int) -> Points:
        k %= len(self.vertices)
        if k not in self._placed:
            self._placed[k] = change_frame(self.ball, self.points, None, k)
        return self._placed[k]

    def frame(self, k: int) -> list[Point]:
        k %= len(self.vertices)
        if k not in self._frames:
            x, y = self.placed(k).x, self.placed(k).y
            self._frames[k] = list(zip(self.numbers(x), self.numbers(y), strict=True))
        return self._frames[k]

    def levels(self, k: int, axis: int) -> Array:
        """For each point, how many different values of this coordinate of frame k are less."""
        k %= len(self.vertices)
        if k >= self.directions:
            turned = self.levels(k - self.directions, axis)
            return turned.max() - turned
        if (k, axis) not in self._levels:
            column = self.placed(k).y if axis else self.placed(k).x
            self._levels[k, axis] = levels(encode([column])[1][0])
        return self._levels[k, axis]

    def ranks(self, k: int, axis: int) -> list[int]:
        """The levels as a list."""
        if (k, axis) not in self._ranks:
            self._ranks[k, axis] = self.levels(k, axis).tolist()
        return self._ranks[k, axis]
