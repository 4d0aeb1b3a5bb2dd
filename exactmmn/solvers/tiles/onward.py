"""Where flows towards a root end, and whether another flow carries each on from there.

All paths from one point to the root are equally short, so a flow may hand over to any other. It
needs none at a terminal, which has a path of its own, or on a stretch, which leads to the root.
"""

from copy import copy

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.program import TRACE
from exactmmn.solvers.tiles.tiling import Tiling


class Onward:
    """The arrays have an entry for each point that the flow of a route that `goes_on` visits."""

    def __init__(self, tiling: Tiling) -> None:
        self._tiling = tiling
        self._goes_on = np.array([route.goes_on for route in tiling.routes], bool)
        self._route, self._point = np.zeros((2, 0), np.int64)
        self._amount, self._ends = np.zeros(0), np.zeros(0, bool)

    def copy(self) -> "Onward":
        return copy(self)  # the arrays are replaced, and never changed

    def record(self, model: Model, flow: Array) -> None:
        """Take these flows in place of their routes' earlier ones."""
        if self._goes_on.any():
            amount, kept = model.arrivals(flow), ~np.isin(self._route, model.routes)
            nodes = np.flatnonzero(amount > TRACE)
            self._route = np.append(self._route[kept], model.routes[model.node_route[nodes]])
            self._point = np.append(self._point[kept], model.node_point[nodes])
            self._amount = np.append(self._amount[kept], amount[nodes])
            self._ends = np.append(self._ends[kept], model.is_goal[nodes])

    def reluctance(self, model: Model) -> Array | float:
        """For each arc, how much of a unit flow would be stranded by ending at its head."""
        if not self._goes_on.any():
            return 0.0
        return model.is_goal[model.head] * (1 - self._leaving()[model.node_point[model.head]])

    def stranded(self) -> Array:
        """A row for each stranded flow: its route, and the point where it ends."""
        is_stranded = self._ends & (self._amount > self._leaving()[self._point] + TRACE)
        return np.column_stack([self._route, self._point])[is_stranded]

    def _leaving(self) -> Array:
        """For each point, the greatest flow that goes on from it."""
        leaving = self._tiling.safe_points().astype(float)
        np.maximum.at(leaving, self._point[~self._ends], self._amount[~self._ends])
        return leaving
