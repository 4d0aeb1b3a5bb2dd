"""Some routes on their meshes, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.routes import Route
from exactmmn.solvers.tiles.tiling import Tiling


class Split(NamedTuple):
    """A route passes under a point or over it."""

    route: int
    point: int


Bars: TypeAlias = tuple[tuple[Split, int], ...]  # the splits above a leaf, and the side of each


@dataclass(frozen=True, eq=False)
class Model:
    """An *arc* is a track of one route, and a *node* a point of one route."""

    tiling: Tiling
    routes: Array
    route: Array  # of each arc, as an index into `routes`; sorted
    track: Array
    pays: Array
    sign: Array  # the sign of each arc's track, as its route runs
    ends: Array  # for each arc, the nodes of its track's apex, low and high
    node_route: Array  # sorted
    node_point: Array  # sorted within each route
    is_goal: Array  # where a route's flow may end. Its potential is 0 there.
    starts: Array  # the node where each route starts

    @staticmethod
    def of(
        tiling: Tiling, boxes: list[Route], routes: Array, route: Array, track: Array, pays: Array
    ) -> "Model":
        """`boxes` has every route as it was meshed."""
        tracks, plane, m = tiling.tracks, tiling.plane, tiling.plane.m
        own = [boxes[index] for index in routes.tolist()]
        frame, start, corner = np.array([(r.frame, r.start, r.corner) for r in own], np.int64).T
        count, k = len(plane.levels), frame[route]
        axis = np.where(tracks.family[track] == k % m, k, k + 1) % (2 * m)
        sign = np.where(axis < m, 1, -1) * tracks.sign[track]
        points = np.column_stack([tracks.apex[track], tracks.low[track], tracks.high[track]])
        nodes, ends = np.unique((points + count * route[:, None]).ravel(), return_inverse=True)
        owner, point = np.divmod(nodes, count)
        is_goal, levels = point == corner[owner], plane.table()
        for axis in 0, 1:
            has_wall = np.array([(r.frame + axis) % m in r.walls for r in own])
            walled = np.flatnonzero(has_wall[owner])
            j = (frame[owner[walled]] + axis) % m
            is_goal[walled] |= levels[point[walled], j] == levels[corner[owner[walled]], j]
        starts = np.searchsorted(nodes, start + count * np.arange(len(routes)))
        ends = ends.reshape(-1, 3)
        return Model(tiling, routes, route, track, pays, sign, ends, owner, point, is_goal, starts)

    @cached_property
    def is_chord(self) -> Array:
        return self.ends[:, 1] != self.ends[:, 2]

    @cached_property
    def head(self) -> Array:
        """For each side, the node to which its route runs."""
        return np.where(self.sign > 0, self.ends[:, 1], self.ends[:, 0])

    @cached_property
    def tail(self) -> Array:
        return np.where(self.sign > 0, self.ends[:, 0], self.ends[:, 1])

    @cached_property
    def weights(self) -> Array:
        """For each arc and each of its three ends, the share of its flow that enters there."""
        share, chords = np.zeros(len(self.track)), np.flatnonzero(self.is_chord)
        exact = self.tiling.tracks.share[self.track[chords]]
        share[chords] = to_floats(exact, self.tiling.plane.shift)
        return np.column_stack([-np.ones(len(share)), 1 - share, share]) * self.sign[:, None]

    @cached_property
    def nodes_of(self) -> dict[int, slice]:
        """For each route, its nodes."""
        ends = np.searchsorted(self.node_route, np.arange(len(self.routes) + 1)).tolist()
        return dict(zip(self.routes.tolist(), map(slice, ends, ends[1:]), strict=True))

    def rises(self, potential: Array) -> Array:
        """For integers at the nodes, the rise along each arc."""
        apex, low, high = self.ends.T
        rise, chords = potential[low] - potential[apex], np.flatnonzero(self.is_chord)
        share = self.tiling.tracks.share[self.track[chords]]
        step = potential[high[chords]] - potential[low[chords]]
        rise[chords] += share * step >> self.tiling.plane.shift
        backward = np.flatnonzero(self.sign < 0)
        rise[backward] = -rise[backward]
        return rise

    def arrivals(self, flow: Array) -> Array:
        """For each node, the flow that enters it, or starts there."""
        entering = np.maximum(self.weights * flow[:, None], 0)
        amount = np.bincount(self.ends.ravel(), entering.ravel(), len(self.is_goal))
        amount[self.starts] = 1
        return amount

    def place(self, route: int, points: Array) -> tuple[Array, Array]:
        """Integers that rise with the x and with the y of points in a route's frame."""
        return self.tiling.plane.place(self.tiling.routes[route].frame, points)

    def arcs_of(self, route: int) -> Array:
        index = np.searchsorted(self.routes, route)
        return np.arange(*np.searchsorted(self.route, [index, index + 1]))

    def quadrants(self, split: Split) -> tuple[Array, Array]:
        """The route's arcs left of and above the point, and those right of and below it."""
        arcs = self.arcs_of(split.route)
        corners = self.place(split.route, self.node_point[self.ends[arcs]])
        centre = self.place(split.route, np.array([split.point]))
        (left, right), (below, above) = (
            ((c <= z).all(axis=1) & (c < z).any(axis=1), (c >= z).all(axis=1) & (c > z).any(axis=1))
            for c, z in zip(corners, centre, strict=True)
        )
        return arcs[left & above], arcs[right & below]
