"""Numbered points, with their coordinates and their order in each frame."""

from collections.abc import Iterable
from copy import copy

from exactmmn.geometry.ball import Ball
from exactmmn.numbers.fields.field import Number
from exactmmn.witness.quadratic import Point, Quadratic, not_covered


class Plane:
    """Frames are numbered from 0 to 2m - 1. The lines of family k have constant y in frame k."""

    def __init__(self, ball: Ball, points: Iterable[tuple[Number, Number]]) -> None:
        self._root, self.directions = 0, ball.directions
        self.vertices, self.points = self._converted(ball.vertices), self._converted(points)
        self._inverses = []
        for k, (a, b) in enumerate(self.vertices, 1):
            c, d = self.vertices[k % len(self.vertices)]
            area = a * d - b * c
            self._inverses.append((a / area, b / area, c / area, d / area))
        self._frames: dict[int, list[Point]] = {}
        self._ranks: dict[tuple[int, int], list[int]] = {}

    def with_points(self, first: list[Point], further: Iterable[tuple[Number, Number]]) -> "Plane":
        other = copy(self)
        other.points, other._frames, other._ranks = first + other._converted(further), {}, {}
        return other

    def number(self, number: Number) -> Quadratic:
        """A number of the library. All that come here must have the same square root."""
        converted = Quadratic.of(number)
        self._root = self._root or converted.d
        if converted.d not in (0, self._root):
            raise not_covered(f"two square roots, here of {self._root} and of {converted.d}")
        return converted

    def _converted(self, points: Iterable[tuple[Number, Number]]) -> list[Point]:
        return [(self.number(x), self.number(y)) for x, y in points]

    def place(self, k: int, point: Point) -> Point:
        """The coordinates of a point in frame k."""
        (a, b, c, d), (x, y) = self._inverses[k], point
        return x * d - y * c, y * a - x * b

    def frame(self, k: int) -> list[Point]:
        k %= len(self.vertices)
        if k not in self._frames:
            self._frames[k] = [self.place(k, point) for point in self.points]
        return self._frames[k]

    def ranks(self, k: int, axis: int) -> list[int]:
        """For each point, how many different values of this coordinate of frame k are less."""
        if (k, axis) not in self._ranks:
            values = [point[axis] for point in self.frame(k)]
            rank = {value: place for place, value in enumerate(sorted(set(values)))}
            self._ranks[k, axis] = [rank[value] for value in values]
        return self._ranks[k, axis]

    def outer_points(self, k: int, count: int) -> list[tuple[int, int]]:
        """Of points 0 to count - 1, the first and the last on each line of family k, in order."""
        x, y = self.ranks(k, 0), self.ranks(k, 1)
        lines: dict[int, tuple[int, int]] = {}
        for point in sorted(range(count), key=lambda point: (y[point], x[point])):
            lines[y[point]] = lines.get(y[point], (point,))[0], point
        return list(lines.values())
