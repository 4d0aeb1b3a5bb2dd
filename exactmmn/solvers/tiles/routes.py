"""The paths that serve all pairs, together with the stretches (`proofs/generating-pairs.md`)."""

from typing import NamedTuple

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.tiles.plane import Plane


class Route(NamedTuple):
    """A monotone path of a frame from terminal `start`, through the box that ends at `corner`."""

    frame: int  # below 2m
    start: int
    target: int  # a terminal at the corner or beyond it
    corner: int
    has_walls: bool  # whether the path may end anywhere on the two sides through the corner
    families: tuple[int, ...]  # along which it pays from the outset


def routes_of(instance: Instance, plane: Plane) -> list[Route]:
    """One for each strip and for each terminal of a staircase, unless its box is flat."""
    routes, m, levels = [], plane.m, plane.levels
    for k, frame in instance.frames.items():
        j = (k + 1) % m
        strips: dict[tuple[int, int], tuple[int, ...]] = {}
        for family, found in (k, Strips.of(frame)), (j, Strips.of(frame.transposed())):
            for p, q in zip(found.start.tolist(), found.end.tolist(), strict=True):
                if levels[p][k] != levels[q][k] and levels[p][j] != levels[q][j]:
                    strips[p, q] = (*strips.get((p, q), ()), family)
        routes += [Route(k, p, q, q, False, families) for (p, q), families in strips.items()]

        staircases = Staircases.of(frame)
        members, is_upper = staircases.members, np.repeat(staircases.sign > 0, staircases.size)
        ends = (np.where(is_upper, x.before[members], x.after[members]) for x in (frame.x, frame.y))
        for t, upper, a, b in zip(*(c.tolist() for c in (members, is_upper, *ends)), strict=True):
            if levels[t][j] != levels[a][j] and levels[t][k] != levels[b][k]:
                corner = plane.crossing(j, levels[a][j], k, levels[b][k])
                routes.append(Route(k + m * upper, t, a, corner, True, (k, j)))
    return routes
