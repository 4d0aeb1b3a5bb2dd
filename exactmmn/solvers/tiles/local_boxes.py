"""What a root, or a list of pairs, demands of the search on tiles.

A pair's route has its whole interval for a box. A sink's path soon meets another, so its box starts
with sides as long as the way to the next terminal, and grows where its flow is stranded. Then only
neighbouring boxes overlap.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.problem import Problem
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.routes import Demand, Route


def demand_of(problem: Problem, plane: Plane) -> Demand:
    p, q = problem.chosen.T
    m, levels = plane.m, plane.table()
    in_line = np.argwhere(levels[p] == levels[q]).tolist()
    forced = [(j, int(p[pair]), int(q[pair])) for pair, j in in_line]
    routes = []
    for k in range(2 * m):
        x, y = plane.place(k, np.arange(len(plane.terminals)))
        own, families = np.flatnonzero((x[p] < x[q]) & (y[p] < y[q])), (k % m, (k + 1) % m)
        whole = [Route(k, s, t, t, (), families) for s, t in problem.chosen[own].tolist()]
        if problem.root is None or not whole:
            routes += whole
            continue
        for route, nearest in zip(whole, _nearest(plane, x, y, p[own], problem.root), strict=True):
            distance = x[nearest] - x[route.start] + y[nearest] - y[route.start]
            walls = [_wall(plane, route, j, max(distance, 1)) for j in families]
            routes.append(_walled(plane, route, *walls))
    return Demand(routes, forced)


def grown(plane: Plane, route: Route, j: int) -> Route:
    """The route with its wall of family j farther back."""
    start, corner = plane.levels[route.start], plane.levels[route.corner]
    farther = _wall(plane, route, j, abs(corner[j] - start[j]) * settings.GROWTH_QUARTERS // 4 + 1)
    return _walled(plane, route, *(farther if i == j else corner[i] for i in route.families))


def _nearest(plane: Plane, x: Array, y: Array, sinks: Array, root: int) -> list[int]:
    """For each sink, roughly the nearest other terminal in its interval to the root."""
    cone = np.flatnonzero((x <= x[root]) & (y <= y[root]))
    cone = cone[np.argsort((x + y)[cone], kind="stable")]
    place = dict(zip(cone.tolist(), range(len(cone)), strict=True))
    u, v = (to_floats(axis[cone], plane.bits) for axis in (x, y))
    found = []
    for sink in sinks.tolist():
        i = place[sink]
        found.append(int(cone[i + 1 + ((u[i + 1 :] >= u[i]) & (v[i + 1 :] >= v[i])).argmax()]))
    return found


def _wall(plane: Plane, route: Route, j: int, extent: int) -> int:
    """The first terminal's level in family j at least so far from the start, or the target's."""
    start, target = plane.levels[route.start][j], plane.levels[route.target][j]
    lines = plane.terminal_levels[j]
    if abs(target - start) <= extent * settings.GROWTH_QUARTERS // 4:  # it would soon grow there
        return target
    if target > start:
        return lines[bisect_left(lines, start + extent)]
    return lines[bisect_right(lines, start - extent) - 1]


def _walled(plane: Plane, route: Route, *levels: int) -> Route:
    (k, j), target = route.families, plane.levels[route.target]
    walls = tuple(i for i, level in zip((k, j), levels, strict=True) if level != target[i])
    corner = plane.crossing(k, levels[0], j, levels[1])
    return route._replace(corner=corner, walls=walls, goes_on=True)
