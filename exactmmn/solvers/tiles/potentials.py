"""Exact potentials from the rough ones of the linear programs."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.tiles.elimination import CONSTANT, Equation, satisfy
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
    excess, found = np.maximum(-_room(relaxation, leaves), 0), []
    for leaf in leaves:
        model, rise = leaf.model, leaf.model.rises(leaf.potential)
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


def tightened(relaxation: Relaxation, leaves: list[Leaf]) -> list[list[Number]]:
    """Potentials that meet exactly every condition that the rough ones meet within tolerance."""
    plane, tolerance = relaxation.tiling.plane, relaxation.precision.tolerance
    is_full = _room(relaxation, leaves) < tolerance
    rough = np.concatenate([leaf.potential for leaf in leaves]).tolist()
    offsets = np.cumsum([0, *(len(leaf.potential) for leaf in leaves)]).tolist()
    tight = []
    for leaf in leaves:
        rise, model = leaf.model.rises(leaf.potential), leaf.model
        arcs = np.flatnonzero(
            leaf.is_open & (is_full[model.track] | ~model.pays) & (rise > -tolerance)
        )
        tight.append((arcs, rise[arcs]))
    pairs = zip(leaves, tight, strict=True)
    measures = _measures(
        relaxation, np.unique(np.concatenate([leaf.model.track[arcs] for leaf, (arcs, _) in pairs]))
    )

    equations: list[Equation] = []
    # For each track and group: each leaf's rough load, and the sum of its rises.
    loads: dict[tuple[int, int], list[tuple[int, Equation]]] = defaultdict(list)
    climbs: dict[int, list[tuple[int, Equation]]] = defaultdict(list)
    for leaf, offset, (arcs, rise) in zip(leaves, offsets, tight, strict=False):
        model, own = leaf.model, dict[int, tuple[int, Equation]]()
        equations += [{node: 1} for node in (offset + np.flatnonzero(model.is_goal)).tolist()]
        table = model.track[arcs], model.sign[arcs], offset + model.ends[arcs], rise
        for track, sign, (apex, low, high), amount in zip(
            *(c.tolist() for c in table), strict=True
        ):
            row: Equation = {apex: -sign, low: sign}
            if low != high:
                row[low], row[high] = (
                    measures[track][1:] if sign > 0 else (-w for w in measures[track][1:])
                )
            if amount > tolerance:
                total, terms = own.get(track, (0, {}))
                own[track] = total + amount, terms | row
            else:
                equations.append(row)
        for track, load in own.items():
            loads[track, leaf.group].append(load)
        if leaf.group >= 0:
            starts = dict.fromkeys((offset + model.starts).tolist(), 1)
            climbs[leaf.group].append((leaf.potential[model.starts].sum(), starts))

    sums: dict[int, Equation] = defaultdict(dict)
    for (track, _), some in loads.items():
        sums[track] |= _greatest(some, tolerance, equations)
    equations += [{**terms, CONSTANT: -measures[track][0]} for track, terms in sums.items()]
    for some in climbs.values():  # the potential at a start is the negated climb
        _greatest(some, tolerance, equations)

    grain = 4 * (relaxation.precision.error or 1)
    values = [(value + grain // 2) // grain * (grain * plane.unit) for value in rough]
    satisfy(equations, values, relaxation.effort.deadline)
    return [values[first:last] for first, last in zip(offsets, offsets[1:], strict=False)]


def _greatest(
    some: list[tuple[int, Equation]], tolerance: int, equations: list[Equation]
) -> Equation:
    """The sum with the greatest rough value. Those that tie with it are set equal to it."""
    most, best = max(some, key=lambda entry: entry[0])
    for value, terms in some:
        if terms is not best and value > most - tolerance:
            equations.append(best | {node: -weight for node, weight in terms.items()})
    return best


def _room(relaxation: Relaxation, leaves: list[Leaf]) -> Array:
    """What the leaves' rises leave of each track's length. A stretch has none to begin with."""
    tracks, count = relaxation.tiling.tracks, len(relaxation.usage)
    room = np.where(tracks.is_forced[:count], 0, tracks.length[:count])
    for _, group in groupby(leaves, lambda leaf: leaf.group):
        loads = []
        for leaf in group:
            model = leaf.model
            own, place = np.unique(model.track, return_inverse=True)
            price = np.maximum(model.rises(leaf.potential), 0) * (model.pays & leaf.is_open)
            loads.append(np.zeros(len(own), object))
            np.add.at(loads[-1], place, price)
        room[own] -= np.maximum.reduce(loads)
    return room


def _measures(relaxation: Relaxation, wanted: Array) -> dict[int, tuple[Number, ...]]:
    """For each track, its exact length and, for a chord, the weights of its low and high end."""
    plane, tracks = relaxation.tiling.plane, relaxation.tiling.tracks
    ends = np.column_stack([tracks.apex[wanted], tracks.low[wanted], tracks.high[wanted]])
    points, place = np.unique(ends.ravel(), return_inverse=True)
    levels, place = plane.exact_levels(points), place.reshape(-1, 3)
    found: dict[int, tuple[Number, ...]] = {}
    for j in range(plane.m):
        own = np.flatnonzero(tracks.family[wanted] == j)
        at = levels[j - 1].times(plane.exact_strides[j] * (1 if j else -1))
        apex, low, high = place[own].T
        found |= {
            track: (length,)
            for track, length in zip(
                wanted[own].tolist(), (at[low] - at[apex]).numbers(), strict=True
            )
        }
        is_chord = low != high
        apex, low, high, level = apex[is_chord], low[is_chord], high[is_chord], levels[j]
        table = level[apex] - level[low], level[high] - level[low], at[high] - at[low]
        for track, part, whole, step in zip(
            wanted[own[is_chord]].tolist(), *(c.numbers() for c in table), strict=True
        ):
            share, length = part / whole, found[track][0]
            found[track] = (length + share * step) * int(tracks.sign[track]), 1 - share, share
    return found
