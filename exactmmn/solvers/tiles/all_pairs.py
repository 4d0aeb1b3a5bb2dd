"""What all pairs demand of the search on tiles.

The boxes of a staircase of s terminals overlap in about s^3/6 tiles. Where that is too many, they
are shortened to a *reach* (`solvers/routes.py`).
"""

import math
from dataclasses import replace

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.ranks import ranges
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.routes import boxes_of, strip_ends
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.routes import Demand, Route


class AllPairs:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._staircases = {k: Staircases.of(frame) for k, frame in instance.frames.items()}
        self.largest = max(each.largest for each in self._staircases.values())

    def is_whole(self, reach: int) -> bool:
        return self.largest <= _longest_whole(reach)

    def reach_within(self, tiles: float) -> int:
        """The greatest reach at which the staircases take about this many tiles; at least 1."""
        sizes = np.concatenate([each.size for each in self._staircases.values()]).astype(float)
        sizes, reach = sizes[sizes > _longest_whole(1)], 1
        while not self.is_whole(reach):
            wider = math.ceil(1.4 * reach)
            shortened = sizes * wider**2 * np.log2(sizes)
            if np.where(sizes > _longest_whole(wider), shortened, sizes**3 / 6).sum() > tiles:
                break
            reach = wider
        return reach

    def demand(self, plane: Plane, reach: int) -> Demand:
        routes = []
        for k in self._staircases:
            routes += self._strips(plane, k) + self._members(plane, k, reach)
        return Demand(routes, _pairs_in_line(plane), self._rest(reach))

    def _rest(self, reach: int) -> Network | None:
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
        frame, j = self._instance.frames[k], (k + 1) % plane.m
        strips: dict[tuple[int, int], tuple[int, ...]] = {}
        for family, (starts, ends) in (k, strip_ends(frame)), (j, strip_ends(frame.transposed())):
            for p, q in zip(starts.tolist(), ends.tolist(), strict=True):
                strips[p, q] = (*strips.get((p, q), ()), family)
        return [Route(k, p, q, q, (), families) for (p, q), families in strips.items()]

    def _members(self, plane: Plane, k: int, reach: int) -> list[Route]:
        staircases, j, levels = self._staircases[k], (k + 1) % plane.m, plane.levels
        boxes, routes = boxes_of(staircases, staircases.size > _longest_whole(reach), reach), []
        for t, target, u, v, upper, short in zip(*(c.tolist() for c in boxes), strict=True):
            corner = plane.crossing(j, levels[u][j], k, levels[v][k])
            routes.append(Route(k + plane.m * upper, t, target, corner, (k, j), (k, j), short))
        return routes


def widest(plane: Plane, demand: Demand, total: int) -> Demand | None:
    """The strips, and the fewest boxes of staircases whose shorter sides add up to the total.

    That is only good for a bound. None if it leaves out too few to save time.
    """
    boxes = [route for route in demand.routes if route.walls]
    frame, start, _, corner = np.array([box[:4] for box in boxes], np.int64).reshape(-1, 4).T
    extents = np.subtract(plane.place(frame, corner), plane.place(frame, start))
    sides = extents.min(axis=0) * np.array(plane.strides, object)[(frame + 1) % plane.m]
    order = np.argsort(-sides, kind="stable")
    count = np.count_nonzero(np.cumsum(sides[order]) >> plane.shift < total) + 1
    if count > settings.MOST_WIDE_BOXES * len(boxes):
        return None
    kept = {boxes[index] for index in order[:count].tolist()}
    return demand._replace(routes=[r for r in demand.routes if not r.walls or r in kept])


def _pairs_in_line(plane: Plane) -> list[tuple[int, int, int]]:
    found = []
    for j in range(plane.m):
        last: dict[int, int] = {}
        for t in range(len(plane.terminals)):
            if (level := plane.levels[t][j]) in last:
                found.append((j, last[level], t))
            last[level] = t
    return found


def _longest_whole(reach: int) -> int:
    """Up to this size, shortening would save little."""
    return settings.SHORT_STAIRCASE * reach
