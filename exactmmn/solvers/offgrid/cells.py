"""The terminals' hull, cut into convex cells along legal lines, and the cells into triangles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import le
from typing import TypeAlias

import numpy as np

from exactmmn.checker.bounds.mesh import Frames, Mesh, Route
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points
from exactmmn.geometry.polygon import cross
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.solvers.offgrid.precision import Precision

# Names one line of a family. The integer is a rising function of the number, so two levels compare
# as their numbers do, and the slow exact comparison is left to ties.
Level: TypeAlias = tuple[int, Number]


class Plane:
    """Every point made so far, terminals first, with its level in each family of lines."""

    def __init__(self, ball: Ball, terminals: Sequence[Point]) -> None:
        self.ball, self._axes = ball, ball.vertices[: ball.directions]
        area = max(cross(self._axes[0], b) for b in self._axes)
        self._axes_by_area = [(x / area, y / area) for x, y in self._axes]
        self._area = area
        families = [[cross(b, point) for point in terminals] for b in self._axes_by_area]
        sine = min(map(cross, self._axes_by_area, ball.vertices[1:]))
        self.precision = Precision.of(families, sine)
        self.points: list[Point] = []
        self.levels: list[tuple[Level, ...]] = []
        self._index: dict[tuple[int, ...], list[int]] = {}
        self._steps: dict[tuple[int, int], tuple[Point, Point]] = {}
        self._frames: Frames | None = None
        for point in terminals:
            self._add(point)

    def level(self, value: Number) -> Level:
        return self.precision.fixed(value), value

    def crossing(self, k: int, first: Level, j: int, second: Level) -> int:
        """The point at these levels of two families."""
        if (k, j) not in self._steps:
            (ux, uy), (vx, vy) = self._axes[k], self._axes[j]
            factor = self._area / cross((ux, uy), (vx, vy))
            self._steps[k, j] = (vx * factor, vy * factor), (-ux * factor, -uy * factor)
        (u, v), s, t = self._steps[k, j], first[1], second[1]
        return self._add((s * u[0] + t * v[0], s * u[1] + t * v[1]))

    def _add(self, point: Point) -> int:
        levels = tuple(self.level(cross(b, point)) for b in self._axes_by_area)
        alike = self._index.setdefault(tuple(rough for rough, _ in levels), [])
        for index in alike:
            if self.points[index] == point:
                return index
        alike.append(len(self.points))
        self.points.append(point)
        self.levels.append(levels)
        self._frames = None
        return alike[-1]

    def frames(self) -> Frames:
        self._frames = self._frames or Frames(self.ball, Points.of(self.points))
        return self._frames

    def rough(self) -> Array:
        """For each family and point, the integer of its level."""
        return np.array([[rough for rough, _ in levels] for levels in self.levels], object).T

    @cached_property
    def gauges(self) -> tuple[Array, Array]:
        """For each k, the family whose levels change most along b_k, and the length of a change."""
        changes = [[cross(b, axis) for b in self._axes_by_area] for axis in self._axes]
        steepest = [row.index(max(row, key=abs)) for row in changes]
        one = self.precision.one
        lengths = [int(one / row[j]) for row, j in zip(changes, steepest, strict=True)]
        return np.array(steepest), np.array(lengths, object)


@dataclass(frozen=True, slots=True)
class Cell:
    """A convex polygon, counterclockwise. The side after corners[i] is of family sides[i]."""

    corners: tuple[int, ...]
    sides: tuple[int, ...]
    least: tuple[Level, ...]  # in each family
    most: tuple[Level, ...]


class Cells:
    """A tiling of the hull. A corner of one cell may lie within a side of another."""

    def __init__(self, plane: Plane, cells: Iterable[Cell]) -> None:
        self.plane, self.cells = plane, list(cells)

    @staticmethod
    def hull(plane: Plane) -> "Cells":
        """One cell between the outermost legal lines through the terminals. It must have area."""
        m = plane.ball.directions
        families = list(zip(*plane.levels, strict=True))
        lines = [(k, outer(families[k])) for outer in (min, max) for k in range(m)]
        corners = [plane.crossing(*lines[i - 1], *lines[i]) for i in range(2 * m)]
        rim = [
            (corners[i], i % m) for i in range(2 * m) if corners[i] != corners[(i + 1) % (2 * m)]
        ]
        return Cells(plane, [_cell(plane, rim)])

    def copy(self) -> "Cells":
        return Cells(self.plane, self.cells)

    def cross(self, route: Route, point: int) -> None:
        """Cut through the point along both axes of the route's frame, right across its interval."""
        levels = self.plane.levels
        axes = route.direction, (route.direction + 1) % self.plane.ball.directions
        for k, j in axes, axes[::-1]:
            low, high = sorted([levels[route.start][j], levels[route.end][j]])
            for index, cell in self._met(k, point):
                if cell.least[j] <= high and cell.most[j] >= low:
                    self._cut(index, k, point)

    def follow(self, k: int, point: int, *others: int) -> None:
        """Cut along the k-line through the point, in the cells that touch any of these points."""
        near = [self.plane.levels[p] for p in (point, *others)]
        for index, cell in self._met(k, point):
            if any(all(map(le, cell.least, at)) and all(map(le, at, cell.most)) for at in near):
                self._cut(index, k, point)

    def _met(self, k: int, point: int) -> list[tuple[int, Cell]]:
        level = self.plane.levels[point][k]
        return [
            (i, cell) for i, cell in enumerate(self.cells) if cell.least[k] < level < cell.most[k]
        ]

    def _cut(self, index: int, k: int, point: int) -> None:
        cell, levels = self.cells[index], self.plane.levels
        level = levels[point][k]
        signs = [(levels[v][k] > level) - (levels[v][k] < level) for v in cell.corners]
        rim = []
        for i, (corner, side) in enumerate(zip(cell.corners, cell.sides, strict=True)):
            rim.append((corner, side, signs[i]))
            if signs[i] * signs[(i + 1) % len(signs)] < 0:
                rim.append((self.plane.crossing(k, level, side, levels[corner][side]), side, 0))
        first, last = (i for i, (_, _, sign) in enumerate(rim) if sign == 0)
        halves = rim[first : last + 1], rim[last:] + rim[: first + 1]
        one, other = ([*(entry[:2] for entry in half[:-1]), (half[-1][0], k)] for half in halves)
        self.cells[index] = _cell(self.plane, one)
        self.cells.append(_cell(self.plane, other))

    def mesh(self) -> Mesh:
        """Triangles on all the corners."""
        frames = self.plane.frames()
        used = np.unique([corner for cell in self.cells for corner in cell.corners])
        lines = [
            used[np.lexsort((x[used], y[used]))].tolist()
            for x, y in zip(frames.x, frames.y, strict=True)
        ]
        places = [{point: place for place, point in enumerate(line)} for line in lines]
        rough = {point: [level for level, _ in self.plane.levels[point]] for point in lines[0]}
        triangles = []
        for cell in self.cells:
            rim: list[tuple[int, int]] = []
            for i, k in enumerate(cell.sides):
                first, last = (places[k][cell.corners[j % len(cell.sides)]] for j in (i, i + 1))
                rim += [(lines[k][at], i) for at in range(first, last, 1 if first < last else -1)]
            triangles += _triangles(rim, rough)
        return Mesh(frames, np.array(triangles))


def _cell(plane: Plane, rim: Sequence[tuple[int, int]]) -> Cell:
    corners, sides = zip(*rim, strict=True)
    families = list(zip(*(plane.levels[corner] for corner in corners), strict=True))
    return Cell(corners, sides, tuple(map(min, families)), tuple(map(max, families)))


def _triangles(rim: list[tuple[int, int]], rough: dict[int, list[int]]) -> list[list[int]]:
    """Clip ears off a convex polygon, each by the shortest diagonal that leaves some area.

    Each point comes with a label for the edge after it. Edges on one line have the same label.
    """
    triangles = []
    points, labels = map(list, zip(*rim, strict=True))
    while (count := len(points)) > 3:
        turns = [i for i in range(count) if labels[i - 1] != labels[i]]
        ears = [
            i for i in turns if len(turns) > 3 or not {(i - 1) % count, (i + 1) % count} <= {*turns}
        ]
        spans = (
            zip(rough[points[i - 1]], rough[points[(i + 1) % count]], strict=True) for i in ears
        )
        _, ear = min(zip((sum((a - b) ** 2 for a, b in span) for span in spans), ears, strict=True))
        triangles.append([points[ear - 1], points[ear], points[(ear + 1) % count]])
        labels[ear - 1] = -count
        del points[ear], labels[ear]
    return [*triangles, points]
