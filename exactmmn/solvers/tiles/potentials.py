"""Exact potentials from the rough ones of the linear programs."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.program import Optimum
from exactmmn.solvers.tiles.relaxation import Relaxation

_GRAIN = 12  # potentials are rounded to this many bits below the tolerance


@dataclass(frozen=True, eq=False)
class Leaf:
    """Rough potentials of a group in one of its leaves, or of all the routes that do not branch."""

    model: Model
    potential: Array
    is_open: Array  # for each arc, that it is not barred
    group: int  # -1 for the routes that do not branch

    @cached_property
    def rise(self) -> Array:
        return self.model.rises(self.potential)


def leaves_of(relaxation: Relaxation) -> list[Leaf]:
    """Routes that add nothing to the bound are left out."""
    is_plain, leaves = relaxation.values > relaxation.precision.tolerance, []
    for index, group in enumerate(relaxation.groups):
        is_plain[group.model.routes] = False
        found = (node for node in group.tree if isinstance(node, Optimum))
        leaves += [Leaf(group.model, leaf.potential, ~leaf.is_barred, index) for leaf in found]
    if is_plain.any():
        model, _ = relaxation.model(is_plain)
        potential = np.concatenate([relaxation.potentials[r].values for r in model.routes.tolist()])
        leaves.insert(0, Leaf(model, potential, np.ones(len(model.track), bool), -1))
    return leaves


def flattened(relaxation: Relaxation, leaves: list[Leaf]) -> list[list[Number]]:
    """Rational potentials, each tilted down its route just enough to outweigh all rounding."""
    plane, tracks = relaxation.tiling.plane, relaxation.tiling.tracks
    grain = relaxation.precision.tolerance >> _GRAIN
    excess, found = np.maximum(-room_left(relaxation, leaves), 0), []
    for leaf in leaves:
        model, rise = leaf.model, leaf.rise
        arcs = np.flatnonzero(leaf.is_open & (rise > -2 * grain))
        track = model.track[arcs]
        is_free = ~model.pays[arcs]
        needed = 4 * grain + np.where(is_free, np.maximum(rise[arcs], 0), excess[track])
        tilt = np.zeros(len(model.routes), object)
        np.maximum.at(
            tilt, model.route[arcs], (needed << plane.shift) // np.maximum(tracks.length[track], 1)
        )
        frame = np.array([relaxation.tiling.routes[r].frame for r in model.routes.tolist()])
        tilt = tilt * np.array(plane.strides, object)[(frame + 1) % plane.m] >> plane.shift
        x, y = plane.place(frame[model.node_route], model.node_point)
        way = x + y - (x + y)[model.starts][model.node_route]
        values = (leaf.potential - (tilt[model.node_route] * way >> plane.shift)) // grain
        values -= values[model.starts][model.node_route]
        is_steep = (tilt >> plane.shift > 0).astype(bool)[model.node_route]
        found.append((np.where(is_steep, 0, values) * (grain * plane.unit)).tolist())
    return found


def room_left(relaxation: Relaxation, leaves: list[Leaf]) -> Array:
    """What the leaves' rises leave of each track's length. A stretch has none to begin with."""
    tracks, count = relaxation.tiling.tracks, len(relaxation.usage)
    room = np.where(tracks.is_forced[:count], 0, tracks.length[:count])
    for _, group in groupby(leaves, lambda leaf: leaf.group):
        loads = []
        for leaf in group:
            model = leaf.model
            own, place = np.unique(model.track, return_inverse=True)
            price = np.maximum(leaf.rise, 0) * (model.pays & leaf.is_open)
            loads.append(np.zeros(len(own), object))
            np.add.at(loads[-1], place, price)
        room[own] -= np.maximum.reduce(loads)
    return room
