"""A flow and prices for every route, improved a few routes at a time.

Each flow is cheapest at its own prices, and the prices on a track fit in its length, so they give
a bound at any time. The flows are a network of just that length unless they have a *fault*:

- a *chord* carries flow;
- a flow is *unsupported*: it does not pay on a side, and no other flow does either;
- a track in use is *unsettled*: the prices of its users do not add up to its length;
- a flow is *stranded*: it ends on a wall short of its target, and no other flow goes on from there;
- a flow is *fractional*.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.spreading import spread
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.components import components
from exactmmn.solvers.tiles.effort import ARC, RESTING_ARC, Effort
from exactmmn.solvers.tiles.guess import Potential, by_route, carried
from exactmmn.solvers.tiles.mesh import tracks_of
from exactmmn.solvers.tiles.model import Bars, Model, Split
from exactmmn.solvers.tiles.onward import Onward
from exactmmn.solvers.tiles.precision import Precision
from exactmmn.solvers.tiles.program import TRACE, FlowProgram, Optimum
from exactmmn.solvers.tiles.tiling import Tiling

Tree: TypeAlias = list[Split | Optimum]  # in preorder


@dataclass(frozen=True, eq=False)
class Group:
    """Routes whose prices depend on the branch of a tree."""

    model: Model
    tree: Tree


class Relaxation:
    """The arrays have an entry for each arc of each route."""

    def __init__(self, tiling: Tiling, precision: Precision, effort: Effort) -> None:
        self.tiling, self.effort, self.count = tiling, effort, len(tiling.routes)
        self.precision = precision
        self._suffices: Callable[[int], bool] = lambda bound: False
        self.route, self.track = np.zeros((2, 0), np.int64)
        self.pays, self.is_held = np.zeros((2, 0), bool)
        self.flow = np.zeros(0)
        self.price = np.zeros(0, object)
        self.held = np.zeros(0, object)  # the price, or a share of the most that a group needs
        self.usage = np.zeros(0)  # for each track, the greatest flow that pays there
        self.potentials: dict[int, Potential] = {}
        self.values = np.zeros(self.count, object)
        self.meshes: list[list[list[int]]] = [[]] * self.count  # the triangles of each tile
        self.routes = list(tiling.routes)  # as they were meshed
        self.groups: list[Group] = []
        self._onward = Onward(tiling)
        self._trees: list[list[Bars]] = []  # earlier trees' leaves, for a new one to start from
        self._thin = np.zeros(self.count, np.int64)  # how often each route's thin chords were cut

    def frozen(self) -> "Relaxation":
        """A copy that later work leaves as it is, even work that is cut short."""
        twin = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | dict | np.ndarray | Onward):
                setattr(twin, name, value.copy())
        return twin

    def remesh(self) -> Array:
        """Give the routes whose tiles have changed their new arcs. Returns them, as a mask."""
        tiling, tracks = self.tiling, self.tiling.tracks
        changed = sorted(tiling.changed)
        found = []
        for index in changed:
            own, self.meshes[index] = tracks_of(tiling, index)
            self.routes[index] = tiling.routes[index]
            found.append(own)
            self.effort.pay(ARC * len(own))
        tiling.changed.clear()
        tracks.refresh()
        is_changed = self.mask(np.array(changed, np.int64))
        kept, route = (
            ~is_changed[self.route],
            np.repeat(np.array(changed, np.int64), list(map(len, found))),
        )
        track = np.fromiter(chain.from_iterable(found), np.int64)
        for name, new in (
            ("flow", self._inherited_flow(route, track)),
            ("route", route),
            ("track", track),
            ("pays", [pays for own in found for pays in own.values()]),
            *((name, np.zeros(len(track), int)) for name in ("price", "held", "is_held")),
        ):
            old = getattr(self, name)
            setattr(self, name, np.concatenate([old[kept], np.array(new, old.dtype)]))
        self.values[is_changed] = 0

        fresh = np.arange(len(self.usage), len(tracks))
        source = tracks.ancestors(fresh, len(self.usage))
        inherited = np.append(self.usage, 0.0)[source]
        self.usage = np.concatenate([self.usage, np.where(tracks.is_forced[fresh], 1, inherited)])
        return is_changed

    def _inherited_flow(self, route: Array, track: Array) -> Array:
        """For new arcs, the flow on the old ones that they are a part of: a start for a solve."""
        tracks, old = self.tiling.tracks, np.flatnonzero(self.flow > TRACE)
        flow = np.zeros(len(track))
        if len(old):
            keys = self.route[old] * len(tracks) + self.track[old]
            old, keys = old[np.argsort(keys)], np.sort(keys)
            arcs = np.arange(len(track))
            while len(arcs):
                key = route[arcs] * len(tracks) + track
                place = np.searchsorted(keys, key).clip(max=len(keys) - 1)
                is_found = keys[place] == key
                flow[arcs[is_found]] = self.flow[old[place[is_found]]]
                goes_on = ~is_found & (tracks.parent[track] >= 0)
                arcs, track = arcs[goes_on], tracks.parent[track[goes_on]]
        return flow

    def size(self) -> int:
        """The arcs of a certificate, which has those of a group once for each leaf."""
        return len(self.route) + sum(len(g.tree) // 2 * len(g.model.track) for g in self.groups)

    def bound(self) -> int:
        return self.tiling.tracks.forced + self.values.sum()

    def is_faultless(self) -> bool:
        if len(self.unreal()) or len(self.stranded()):
            return False
        return not (self.unsettled().any() or self.fractional().any())

    def mask(self, routes: Array) -> Array:
        return np.bincount(routes, minlength=self.count) > 0

    def with_groups(self, window: Array) -> Array:
        """The mask, and the whole of each group that it meets."""
        window = window.copy()
        for group in self.groups:
            window[group.model.routes] |= window[group.model.routes].any()
        return window

    def model(self, window: Array) -> tuple[Model, Array]:
        """The model of the routes in a mask, and the places of its arcs in the arrays here."""
        arcs = np.flatnonzero(window[self.route])
        arcs = arcs[np.argsort(self.route[arcs], kind="stable")]
        route = (np.cumsum(window) - 1)[self.route[arcs]]
        routes = np.flatnonzero(window)
        return Model.of(
            self.tiling, self.routes, routes, route, self.track[arcs], self.pays[arcs]
        ), arcs

    def program(self, window: Array) -> tuple[FlowProgram, Array]:
        """Likewise their program. The mask must hold whole groups."""
        model, arcs = self.model(window)
        self.effort.pay(ARC * len(arcs) + RESTING_ARC * len(self.route))
        room = self._room(model, window)
        return FlowProgram(model, room, self.precision, self.effort), arcs

    def solve(self, window: Array) -> None:
        """New flows and prices for the routes in a mask, without branching."""
        program, arcs = self.program(window)
        program.start_near(carried(program.model, self.potentials), self.flow[arcs])
        self.adopt(program, arcs, program.solve())

    def adopt(self, program: FlowProgram, arcs: Array, chosen: Optimum) -> None:
        """Take these prices, and of the flows that are optimal with them one with few faults."""
        model = program.model
        lack = 1 - self.usage[model.track]
        on_sides = np.where(model.pays, settings.MOVED * lack, lack)
        on_sides += self._onward.reluctance(model)
        reluctance = np.where(model.is_chord, 2 - model.pays, on_sides)
        self._take_flow(
            model, arcs, np.minimum(chosen.flow, 1) if chosen.is_capped else chosen.flow
        )
        self.values[model.routes] = -chosen.potential[model.starts]
        may_move = self._near_faults()[self.route[arcs]]
        # Only a capped flow shows the chord to be cut.
        if may_move.any() and not (chosen.is_capped or self.is_sufficient()):
            self._take_flow(model, arcs, program.preferred_flow(chosen, reluctance, may_move))
        is_inside = self.mask(model.routes)
        self.groups = [group for group in self.groups if not is_inside[group.model.routes[0]]]
        self.price[arcs] = self.held[arcs] = chosen.price
        self.is_held[arcs] = chosen.price > self.precision.tolerance
        self.potentials |= by_route(model, chosen.potential, self.meshes)

    def _take_flow(self, model: Model, arcs: Array, flow: Array) -> None:
        self.flow[arcs] = flow
        self.usage = self.tiling.tracks.is_forced.astype(float)
        paid = np.flatnonzero(self.pays & (self.flow > 0))
        np.maximum.at(self.usage, self.track[paid], self.flow[paid])
        self._onward.record(model, flow)

    def _near_faults(self) -> Array:
        """The routes whose flows have a fault, or that could pay where one is unsupported."""
        unreal = self.unreal()
        could_pay = self.pays & self._marked(self.track[unreal[~self.pays[unreal]]])[self.track]
        routes = self.route[unreal], self.route[could_pay], self.stranded()[:, 0]
        return self.mask(np.concatenate(routes)) | self.fractional()

    def start_afresh(self, precision: Precision) -> None:
        """Forget the potentials, since a coarser solve's errors would pass for slack."""
        self.precision, self.potentials = precision, {}

    def settle_for(self, suffices: Callable[[int], bool]) -> None:
        """With a bound that passes this test, put no work into flows with few faults."""
        self._suffices = suffices

    def is_sufficient(self) -> bool:
        return self._suffices(self.bound())

    def start_from(self, potentials: dict[int, Potential]) -> None:
        """Let the next solves of these routes start here."""
        self.potentials |= potentials

    def keep_tree(self, leaves: list[Bars]) -> None:
        if len(leaves) > 1:
            self._trees.append(leaves)

    def take_tree(self, window: Array) -> list[Bars]:
        """The leaves of the largest kept tree whose first split is in the window. All such go."""
        found = [leaves for leaves in self._trees if window[_first_split(leaves).route]]
        self._trees = [leaves for leaves in self._trees if leaves not in found]
        return max(found, key=len, default=[()])

    def count_cuts(self, arcs: Array) -> None:
        """Note that the mesh is cut along these arcs."""
        self._thin += self.mask(self.route[arcs[self.tiling.tracks.is_thin(self.track[arcs])]])

    def forget_cuts(self, window: Array) -> None:
        self._thin[window] = 0

    def hold(self, model: Model, arcs: Array, tree: Tree) -> None:
        """Keep room for the prices of every leaf. The least one must have been adopted."""
        if len(tree) > 1:
            self.groups.append(Group(model, tree))
            self.held[arcs] = _most_needed(model, tree)
            self.is_held[arcs] = self.held[arcs] > self.precision.tolerance

    def _room(self, model: Model, window: Array) -> Array:
        tracks = self.tiling.tracks
        own, place = np.unique(model.track, return_inverse=True)
        room = np.where(tracks.is_forced[own], 0, tracks.length[own])
        others = np.flatnonzero(self._marked(own)[self.track] & ~window[self.route])
        np.subtract.at(room, np.searchsorted(own, self.track[others]), self.held[others])
        return room[place]

    def _marked(self, tracks: Array) -> Array:
        is_marked = np.zeros(len(self.usage), bool)
        is_marked[tracks] = True
        return is_marked

    def unreal(self) -> Array:
        """The arcs whose flow is on a chord, or unsupported."""
        arcs, tracks = np.flatnonzero(self.flow > TRACE), self.tiling.tracks
        track = self.track[arcs]
        is_chord = tracks.low[track] != tracks.high[track]
        return arcs[is_chord | (self.flow[arcs] > self.usage[track] + TRACE)]

    def mendable(self, routes: Array) -> Array:
        """The unreal arcs of the routes in a mask, but for those that *creep*.

        Between two very near lines, each cut along a chord may only bring another, a tiny step on.
        """
        arcs = self.unreal()
        return arcs[(routes & (self._thin <= settings.THIN_CUTS))[self.route[arcs]]]

    def stranded(self) -> Array:
        """A row for each stranded flow: its route, and the point where it ends."""
        return self._onward.stranded()

    def unsettled(self) -> Array:
        """The routes that use or hold an unsettled track, as a mask."""
        tracks, usage = self.tiling.tracks, self.usage[self.track]
        arcs = np.flatnonzero(self.pays & (self.flow > TRACE) & (self.flow > usage - TRACE))
        arcs = arcs[~tracks.is_forced[self.track[arcs]]]
        used, place = np.unique(self.track[arcs], return_inverse=True)
        unpaid = tracks.length[used]
        np.subtract.at(unpaid, place, self.price[arcs])
        is_unsettled = self._marked(used[unpaid > 4 * self.precision.tolerance])
        is_active = self.is_held | ((self.flow > TRACE) & self.pays)
        return self.mask(self.route[is_unsettled[self.track] & is_active])

    def fractional(self) -> Array:
        """The routes whose flow splits, as a mask."""
        return self.mask(self.route[(self.flow > TRACE) & (self.flow < 1 - TRACE)])

    def least_gains(self) -> Array:
        """For each route, what a finer mesh must add to the bound to be worth more than a split."""
        return self.values * self.fractional() >> settings.CLEAR_GAIN_BITS

    def joined(self, window: Array, seeds: Array) -> Array:
        """The seeds, and the routes of the window that paying tracks link to them."""
        part = self.parts(window | seeds)
        return self.mask(part[seeds])[part]

    def around(self, window: Array, reach: Array) -> Array:
        """The routes of the window that are at most `reach` links from some route."""
        arcs = self._linking(window | (reach >= 0))
        return spread(reach, self.route[arcs], self.track[arcs], 1) >= 0

    def _linking(self, window: Array) -> Array:
        is_forced = self.tiling.tracks.is_forced[self.track]
        return np.flatnonzero(window[self.route] & self.pays & ~is_forced)

    def parts(self, window: Array) -> Array:
        """For each route, the least one that tracks on which the window pays link it to."""
        arcs, user = self._linking(window), np.zeros(len(self.usage), np.int64)
        user[self.track[arcs]] = self.route[arcs]
        links = np.array([self.route[arcs], user[self.track[arcs]]])
        return components(np.arange(self.count), links)


def _first_split(leaves: list[Bars]) -> Split:
    (split, _side), *_later = leaves[0]
    return split


def _most_needed(model: Model, tree: Tree) -> Array:
    """On the first arc of each track, the greatest total of a leaf's prices there."""
    own, first, place = np.unique(model.track, return_index=True, return_inverse=True)
    held = np.zeros(len(model.track), object)
    for leaf in tree:
        if isinstance(leaf, Optimum):
            load = np.zeros(len(own), object)
            np.add.at(load, place, leaf.price)
            held[first] = np.maximum(held[first], load)
    return held
