"""The routes' boxes, cut into convex tiles along legal lines.

A tile is *loaded* in the families along which its routes pay there. Tiles loaded in one family
never overlap: where they would, both are cut, and the common part becomes one tile. Other tiles
cross freely, and so the n^2 crossings of the strips are never listed.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from operator import lt

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.routes import Box, Demand, Route
from exactmmn.solvers.tiles.tracks import Tracks


class Tile:
    """Counterclockwise. The side after corners[i] is of family sides[i]."""

    __slots__ = ("corners", "sides", "low", "high", "routes", "loaded", "parts", "mesh")

    def __init__(
        self, plane: Plane, corners: list[int], sides: list[int], routes: list[int], loaded: int
    ) -> None:
        self.corners, self.sides, self.routes = corners, sides, routes
        self.loaded = loaded  # a bit for each family
        families = list(zip(*[plane.levels[corner] for corner in corners], strict=True))
        self.low, self.high = tuple(map(min, families)), tuple(map(max, families))
        self.parts: tuple[Tile, ...] = ()  # what has taken its place
        self.mesh: tuple[list[int], dict[int, list[int]]] | None = None  # triangles, and tracks

    def leaves(self) -> list["Tile"]:
        """The present tiles that it has become."""
        found, stack = [], [self]
        while stack:
            if (tile := stack.pop()).parts:
                stack += tile.parts
            else:
                found.append(tile)
        return found


class Tiling:
    def __init__(self, plane: Plane, demand: Demand) -> None:
        self.plane, self.routes = plane, list(demand.routes)
        self.tracks = Tracks(plane, demand.forced)
        self.changed: set[int] = set()  # routes whose meshes are no longer as they were solved
        self.size = 0  # tiles, each counted for each of its routes
        self._boxes: list[Tile] = []
        # For each family and each gap between the terminals' lines, the tiles first loaded there.
        self._gaps: list[dict[int, list[Tile]]] = [defaultdict(list) for _ in range(plane.m)]
        for j, box in demand.fences:  # a loaded tile without a route keeps all others out
            fence, lines = self._tile(box, [], j), plane.terminal_levels[j]
            first, last = bisect_right(lines, fence.low[j]), bisect_left(lines, fence.high[j])
            for gap in range(first, last + 1):
                self._gaps[j][gap].append(fence)

    def add_route(self) -> None:
        """Take in the next route."""
        index = len(self._boxes)
        self._boxes.append(self._rectangle(index, self.routes[index].start))

    def grow(self, index: int, wall: int, route: Route) -> None:
        """Put a route in place of one whose box is the same but for its wall of this family."""
        plane, old = self.plane, self.routes[index]
        other = sum(old.families) - wall
        ends = plane.levels[old.corner][wall], plane.levels[old.start][other]
        self.routes[index] = route
        more = self._rectangle(index, plane.crossing(wall, ends[0], other, ends[1]))
        whole = Tile(plane, [route.start, route.corner], [], [], 0)
        whole.low = tuple(map(min, more.low, self._boxes[index].low))
        whole.high = tuple(map(max, more.high, self._boxes[index].high))
        whole.parts = self._boxes[index], more
        self._boxes[index] = whole

    def _rectangle(self, index: int, start: int) -> Tile:
        """A new tile of a route, from a point to its corner."""
        route = self.routes[index]
        box = self._tile(Box(route.frame, start, route.corner), [index])
        self.changed.add(index)
        self.size += 1
        for family in route.families:
            self.load(box.leaves(), family)
        return box

    def _tile(self, box: Box, routes: list[int], along: int | None = None) -> Tile:
        """Its corners are marked on their lines, or only on those `along` one family."""
        plane = self.plane
        k, j = box.frame % plane.m, (box.frame + 1) % plane.m
        p, c = plane.levels[box.start], plane.levels[box.corner]
        right, above = plane.crossing(k, p[k], j, c[j]), plane.crossing(k, c[k], j, p[j])
        tile = Tile(plane, [box.start, right, box.corner, above], [k, j, k, j], routes, 0)
        for i, corner in enumerate(tile.corners):
            for side in tile.sides[i], tile.sides[i - 1]:
                if along in (None, side):
                    self._mark(side, corner)
        return tile

    def tiles(self, route: int) -> list[Tile]:
        return self._boxes[route].leaves()

    def safe_points(self) -> Array:
        """A mask of the points that are terminals or lie on a stretch."""
        tracks, is_safe = self.tracks, np.arange(len(self.plane.levels)) < len(self.plane.terminals)
        tracks.refresh()
        is_safe[tracks.apex[tracks.is_forced]] = is_safe[tracks.low[tracks.is_forced]] = True
        return is_safe

    def between(self, route: int, j: int, low: int, high: int) -> list[Tile]:
        """The route's tiles that reach strictly between two levels, or across one if they agree."""
        found, stack = [], [self._boxes[route]]
        while stack:
            tile = stack.pop()
            if tile.low[j] < high and low < tile.high[j]:
                if tile.parts:
                    stack += tile.parts
                else:
                    found.append(tile)
        return found

    def cut_across(self, route: int, j: int, level: int) -> None:
        for tile in self.between(route, j, level, level):
            self.cut(tile, j, level)

    def cut(self, tile: Tile, j: int, level: int) -> tuple[Tile, Tile]:
        """The parts below and above a level that lies strictly within the tile."""
        plane, levels = self.plane, self.plane.levels
        halves: tuple[tuple[list[int], list[int]], ...] = (([], []), ([], []))
        heights = [levels[corner][j] - level for corner in tile.corners]
        last = next(height for height in reversed(heights) if height)
        for i, (corner, side) in enumerate(zip(tile.corners, tile.sides, strict=True)):
            here, following = heights[i], heights[i + 1 - len(heights)]
            last = here or last
            corners, sides = halves[last > 0]
            if here:
                corners.append(corner)
                sides.append(side)
                if not following or (following > 0) == (here > 0):
                    continue
                corner = plane.crossing(j, level, side, levels[corner][side])
                self._mark(side, corner)
            self._mark(j, corner)
            corners.append(corner)
            sides.append(j)
            corners, sides = halves[last < 0]
            corners.append(corner)
            sides.append(side)
        below, above = (Tile(plane, *half, tile.routes, tile.loaded) for half in halves)
        self._replace(tile, below, above)
        self.size += len(tile.routes)
        return below, above

    def load(self, tiles: Iterable[Tile], j: int) -> None:
        """Let these tiles, no two of which overlap, be loaded in family j."""
        lines, gaps = self.plane.terminal_levels[j], self._gaps[j]
        stack = [tile for tile in tiles if not tile.loaded >> j & 1]
        while stack:
            tile = stack.pop()
            first, last = bisect_right(lines, tile.low[j]), bisect_left(lines, tile.high[j])
            met = _first_met(tile, [t for gap in range(first, last + 1) for t in gaps[gap]])
            if met is not None:
                stack += self._merge(tile, met, j)
            elif (level := self._stretch_through(tile, j, lines[first:last])) is not None:
                stack += self.cut(tile, j, level)
            else:
                tile.loaded |= 1 << j
                self._touch(tile)
                for gap in range(first, last + 1):
                    gaps[gap].append(tile)

    def _stretch_through(self, tile: Tile, j: int, levels: list[int]) -> int | None:
        for level in levels:
            for ends in self.tracks.stretches[j].get(level, ()):
                pairs = list(zip(*(self.plane.levels[end] for end in ends), strict=True))
                if all(map(lt, tile.low, map(max, pairs))) and all(
                    map(lt, map(min, pairs), tile.high)
                ):
                    return level
        return None

    def _merge(self, tile: Tile, other: Tile, j: int) -> list[Tile]:
        """Make the common part one tile. Returns what is left of the first."""
        tile, rest = self._clip(tile, other, j)
        if not other.routes:  # a fence
            return rest
        other, _ = self._clip(other, tile, j)
        other.routes = other.routes + tile.routes
        other.loaded |= tile.loaded
        self._replace(tile, other)
        self._touch(other)
        return rest

    def _clip(self, tile: Tile, other: Tile, first: int) -> tuple[Tile, list[Tile]]:
        """Cut a tile along the sides of another, those of family `first` first."""
        rest, levels = [], self.plane.levels
        sides = zip(other.sides, other.corners, strict=True)
        for j, corner in sorted(sides, key=lambda side: side[0] != first):
            if tile.low[j] < (level := levels[corner][j]) < tile.high[j]:
                outside, tile = self.cut(tile, j, level)[:: 1 if level == other.low[j] else -1]
                rest.append(outside)
        return tile, rest

    def _replace(self, tile: Tile, *parts: Tile) -> None:
        tile.parts = parts
        self._touch(tile)

    def _touch(self, tile: Tile) -> None:
        tile.mesh = None
        self.changed.update(tile.routes)

    def _mark(self, j: int, point: int) -> None:
        for tile in self.tracks.mark(j, point):
            if tile.mesh is not None:  # otherwise its routes know of a change already
                self._touch(tile)


def _first_met(tile: Tile, stack: list[Tile]) -> Tile | None:
    """A present part of these that overlaps the tile: one that no legal line separates from it."""
    low, high = tile.low, tile.high
    while stack:
        other = stack.pop()
        if all(map(lt, low, other.high)) and all(map(lt, other.low, high)):
            if not other.parts:
                return other
            stack += other.parts
    return None
