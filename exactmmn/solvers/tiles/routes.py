"""The paths that serve all pairs, together with the stretches (`proofs/generating-pairs.md`).

The boxes of a staircase of s terminals overlap in about s^3/6 tiles. Where that is too many, they
are *shortened*: the i-th box ends at the terminals `reach` times r places away, where r is the
greatest power of 2 in i. That keeps most of the bound, but such routes no longer make a network.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.ranks import ranges
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.tiles.plane import Plane

_SHORT = 6  # a staircase of up to this many terminals is never shortened, nor counted
_MOST_KEPT = 0.6  # of all boxes


class Route(NamedTuple):
    """A monotone path of a frame from terminal `start`, through the box that ends at `corner`."""

    frame: int  # below 2m
    start: int
    target: int  # a terminal at the corner or beyond it
    corner: int
    has_walls: bool  # whether the path may end anywhere on the two sides through the corner
    families: tuple[int, ...]  # along which it pays from the outset
    is_shortened: bool = False  # whether its staircase is


class Routes:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._staircases = {k: Staircases.of(frame) for k, frame in instance.frames.items()}
        self.largest = max(each.largest for each in self._staircases.values())

    def is_whole(self, reach: int) -> bool:
        return self.largest <= _longest_whole(reach)

    def reach_within(self, tiles: float) -> int:
        """The greatest reach at which the staircases take about this many tiles; at least 1."""
        sizes = np.concatenate([each.size for each in self._staircases.values()]).astype(float)
        sizes, reach = sizes[sizes > _SHORT], 1
        while not self.is_whole(reach):
            wider = math.ceil(1.4 * reach)
            shortened = sizes * wider**2 * np.log2(sizes)
            if np.where(sizes > _longest_whole(wider), shortened, sizes**3 / 6).sum() > tiles:
                break
            reach = wider
        return reach

    def on(self, plane: Plane, reach: int) -> list[Route]:
        """One for each strip and for each terminal of a staircase, unless its box is flat."""
        routes = []
        for k in self._staircases:
            routes += self._strips(plane, k) + self._members(plane, k, reach)
        return routes

    def rest(self, reach: int) -> Network | None:
        """What serves the shortened staircases, wherever the strips switch. None if none is."""
        runs = {}
        for k, every in self._staircases.items():
            if len(long := np.flatnonzero(every.size > _longest_whole(reach))):
                members = every.members[ranges(every.first[long], every.size[long])[1]]
                fields = {n: getattr(every, n)[long] for n in ("size", "sign", "column", "row")}
                some, far = replace(every, members=members, **fields), np.zeros(len(long), bool)
                runs[k] = some.runs(some.ends(far, far))
        return self._instance.network(runs) if runs else None

    def _strips(self, plane: Plane, k: int) -> list[Route]:
        frame, j, levels = self._instance.frames[k], (k + 1) % plane.m, plane.levels
        strips: dict[tuple[int, int], tuple[int, ...]] = {}
        for family, found in (k, Strips.of(frame)), (j, Strips.of(frame.transposed())):
            for p, q in zip(found.start.tolist(), found.end.tolist(), strict=True):
                if levels[p][k] != levels[q][k] and levels[p][j] != levels[q][j]:
                    strips[p, q] = (*strips.get((p, q), ()), family)
        return [Route(k, p, q, q, False, families) for (p, q), families in strips.items()]

    def _members(self, plane: Plane, k: int, reach: int) -> list[Route]:
        staircases, j, levels = self._staircases[k], (k + 1) % plane.m, plane.levels
        frame, members, is_upper = staircases.frame, staircases.members, staircases.member_sign > 0
        a, b = (np.where(is_upper, x.before[members], x.after[members]) for x in (frame.x, frame.y))
        index, size = np.arange(len(members)), np.repeat(staircases.size, staircases.size)
        place = index + 1 - np.repeat(staircases.first, staircases.size)
        is_shortened = size > _longest_whole(reach)
        away = np.where(is_shortened, reach * (place & -place), size)
        left = np.where(place > away, members.take(index - away, mode="clip"), a)
        below = np.where(place + away <= size, members.take(index + away, mode="clip"), b)
        routes, table = [], (members, a, left, below, is_upper, is_shortened)
        for t, target, u, v, upper, short in zip(*(c.tolist() for c in table), strict=True):
            if levels[t][j] != levels[u][j] and levels[t][k] != levels[v][k]:
                corner = plane.crossing(j, levels[u][j], k, levels[v][k])
                routes.append(Route(k + plane.m * upper, t, target, corner, True, (k, j), short))
        return routes


def widest(plane: Plane, routes: list[Route], total: int) -> list[Route] | None:
    """The strips, and the fewest boxes of staircases whose shorter sides add up to the total.

    None if that leaves out too few to save time.
    """
    boxes = [route for route in routes if route.has_walls]
    frame, start, _, corner = np.array([box[:4] for box in boxes], np.int64).reshape(-1, 4).T
    extents = np.subtract(plane.place(frame, corner), plane.place(frame, start))
    sides = extents.min(axis=0) * np.array(plane.strides, object)[(frame + 1) % plane.m]
    order = np.argsort(-sides, kind="stable")
    count = np.count_nonzero(np.cumsum(sides[order]) >> plane.shift < total) + 1
    if count > _MOST_KEPT * len(boxes):
        return None
    kept = {boxes[index] for index in order[:count].tolist()}
    return [route for route in routes if not route.has_walls or route in kept]


def _longest_whole(reach: int) -> int:
    """Up to this size, shortening would save little."""
    return _SHORT * reach
