"""Potentials that meet exactly every condition that the rough ones meet within tolerance.

Most of those conditions only say that two values are equal. So nodes are first put in *classes* of
one value each, and few equations are left.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.tiles.components import components
from exactmmn.solvers.tiles.elimination import CONSTANT, Equation, satisfy
from exactmmn.solvers.tiles.potentials import Leaf, room_left
from exactmmn.solvers.tiles.relaxation import Relaxation


def tightened(relaxation: Relaxation, leaves: list[Leaf]) -> list[list[Number]]:
    tolerance = relaxation.precision.tolerance
    offsets = np.cumsum([0, *(len(leaf.potential) for leaf in leaves)]).tolist()
    arcs, rise = _tight_arcs(relaxation, leaves, offsets)
    is_level = (rise <= tolerance).astype(bool)
    label = _classes(leaves, offsets, arcs[is_level, 3:])
    arcs[:, 3:] = label[arcs[:, 3:]]
    is_needed = ~is_level | (arcs[:, 3] != arcs[:, 4])
    arcs, rise = arcs[is_needed], rise[is_needed]
    shares = _shares(relaxation, np.unique(arcs[arcs[:, 4] != arcs[:, 5], 1]))

    equations: list[Equation] = []
    # For each track, group and leaf: the rough load, and the sum of the rises.
    loads: dict[int, dict[int, dict[int, tuple[int, Equation]]]] = defaultdict(dict)
    for (leaf, track, sign, apex, low, high), amount in zip(arcs.tolist(), rise, strict=True):
        row: Equation = {low: sign}
        if low != high:
            share = shares[track] if sign > 0 else -shares[track]
            row = {low: sign - share, high: share}
        row[apex] = row[apex] - sign if apex in row else -sign
        row = {node: weight for node, weight in row.items() if weight}
        if amount > tolerance:
            own = loads[track].setdefault(leaves[leaf].group, {})
            total, terms = own.get(leaf, (0, {}))
            own[leaf] = total + amount, terms | row
        else:
            equations.append(row)

    sums: dict[object, tuple[int, Equation]] = {}  # parallel sides often have the same sum
    for track, groups in loads.items():
        terms = {}
        for own in groups.values():
            terms |= _greatest(list(own.values()), tolerance, equations)
        sums.setdefault(track if track in shares else frozenset(terms.items()), (track, terms))
    lengths = _lengths(relaxation, np.array([track for track, _ in sums.values()], np.int64))
    equations += [{**s, CONSTANT: -x} for (_, s), x in zip(sums.values(), lengths, strict=True)]

    climbs: dict[int, list[tuple[int, Equation]]] = defaultdict(list)
    for leaf, offset in zip(leaves, offsets, strict=False):
        model = leaf.model
        equations += [{node: 1} for node in np.unique(label[offset + _goals(leaf)]).tolist()]
        if leaf.group >= 0:  # the potential at a start is the negated climb
            starts = dict.fromkeys(label[offset + model.starts].tolist(), 1)
            climbs[leaf.group].append((leaf.potential[model.starts].sum(), starts))
    for some in climbs.values():
        _greatest(some, tolerance, equations)

    grain = 4 * (relaxation.precision.error or tolerance >> 12)
    rough = np.concatenate([leaf.potential for leaf in leaves])[np.unique(label, True)[1]]
    values = ((rough + grain // 2) // grain * (grain * relaxation.tiling.plane.unit)).tolist()
    satisfy(equations, values, relaxation.effort.deadline)
    return [[values[c] for c in own.tolist()] for own in np.split(label, offsets[1:-1])]


def _tight_arcs(
    relaxation: Relaxation, leaves: list[Leaf], offsets: list[int]
) -> tuple[Array, Array]:
    """Arcs that may rise no more, as rows of leaf, track, sign and three nodes; their rises."""
    tolerance = relaxation.precision.tolerance
    is_full, rows, rises = room_left(relaxation, leaves) < tolerance, [], []
    for index, leaf in enumerate(leaves):
        model = leaf.model
        arcs = np.flatnonzero(leaf.is_open & (is_full[model.track] | ~model.pays))
        arcs = arcs[leaf.rise[arcs] > -tolerance]
        head = np.full(len(arcs), index), model.track[arcs], model.sign[arcs]
        rows.append(np.column_stack([*head, offsets[index] + model.ends[arcs]]))
        rises.append(leaf.rise[arcs])
    return np.concatenate(rows), np.concatenate(rises)


def _goals(leaf: Leaf) -> Array:
    return np.flatnonzero(leaf.model.is_goal)


def _classes(leaves: list[Leaf], offsets: list[int], level: Array) -> Array:
    """A number for each node. If two ends of a level arc have one value, so has the third."""
    links = []
    for leaf, offset in zip(leaves, offsets, strict=False):
        goals = _goals(leaf)
        same = np.flatnonzero(np.diff(leaf.model.node_route[goals]) == 0)
        links.append(offset + np.array([goals[same], goals[same + 1]]))
    label = components(np.arange(offsets[-1]), np.concatenate(links, axis=1))
    while True:
        apex, low, high = label[level].T
        is_flat = (apex == low) | (low == high) | (apex == high)
        if not is_flat.any():
            return np.unique(label, return_inverse=True)[1]
        flat, level = level[is_flat].T, level[~is_flat]
        label = components(label, np.concatenate([flat[:2], flat[1:]], axis=1))


def _greatest(
    some: list[tuple[int, Equation]], tolerance: int, equations: list[Equation]
) -> Equation:
    """The sum with the greatest rough value. Those that tie with it are set equal to it."""
    most, best = max(some, key=lambda entry: entry[0])
    for value, terms in some:
        if terms is not best and value > most - tolerance:
            equations.append(best | {node: -weight for node, weight in terms.items()})
    return best


def _shares(relaxation: Relaxation, chords: Array) -> dict[int, Number]:
    """For each chord, the exact weight of its high end."""
    found: dict[int, Number] = {}
    for own, (apex, low, high), _ in _by_family(relaxation, chords):
        parts = zip((apex - low).numbers(), (high - low).numbers(), strict=True)
        found |= zip(chords[own].tolist(), (part / whole for part, whole in parts), strict=True)
    return found


def _lengths(relaxation: Relaxation, wanted: Array) -> list[Number]:
    tracks, found = relaxation.tiling.tracks, np.zeros(len(wanted), object)
    for own, level, (apex, low, high) in _by_family(relaxation, wanted):
        found[own] = (low - apex).numbers()
        chords = np.flatnonzero(tracks.low[wanted[own]] != tracks.high[wanted[own]])
        part, whole = (level[i][chords] - level[1][chords] for i in (0, 2))
        scaled = (low - apex)[chords] * whole + (high - low)[chords] * part
        scaled = scaled.negated(tracks.sign[wanted[own[chords]]] < 0)
        found[own[chords]] = [a / b for a, b in zip(scaled.numbers(), whole.numbers(), strict=True)]
    return found.tolist()


def _by_family(
    relaxation: Relaxation, wanted: Array
) -> Iterator[tuple[Array, list[Elements], list[Elements]]]:
    """Which tracks are of each family, and the exact levels and positions of their three ends."""
    plane, tracks = relaxation.tiling.plane, relaxation.tiling.tracks
    ends = np.column_stack([tracks.apex[wanted], tracks.low[wanted], tracks.high[wanted]])
    points, place = np.unique(ends.ravel(), return_inverse=True)
    (u, v), place = plane.exact_pairs(points), place.reshape(-1, 3)
    for j in np.unique(tracks.family[wanted]).tolist():
        own = np.flatnonzero(tracks.family[wanted] == j)
        some, which = np.unique(place[own].ravel(), return_inverse=True)
        level, at = (plane.exact_level(i, (u[some], v[some])) for i in (j, j - 1))
        at = at.times(plane.exact_strides[j] * (1 if j else -1))
        three = which.reshape(-1, 3).T
        yield own, [level[end] for end in three], [at[end] for end in three]
