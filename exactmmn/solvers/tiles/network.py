"""From flows to a network."""

import numpy as np

from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.program import TRACE
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.tiling import Tiling


def chosen_sides(relaxation: Relaxation) -> Array:
    """Sides that hold a path for each route, with the stretches.

    A flow that is a path keeps it. Any other takes the path that adds least to the rest. The
    routes of a shortened staircase get none.
    """
    tracks, route, flow = relaxation.tiling.tracks, relaxation.route, relaxation.flow
    is_unreal = relaxation.mask(route[relaxation.unreal()]) | relaxation.fractional()
    is_whole = ~np.array([each.is_shortened for each in relaxation.tiling.routes])
    is_unreal, is_path = is_whole & is_unreal, is_whole & ~is_unreal
    is_taken = np.zeros(len(relaxation.usage), bool)
    is_taken[relaxation.track[(flow > 1 - TRACE) & is_path[route]]] = True
    if is_unreal.any():
        model, _ = relaxation.model(is_unreal)
        length = np.where(tracks.is_forced[model.track], 0, tracks.length[model.track])
        users, paths = is_taken.astype(np.int64), dict[int, Array]()
        walks = list(_walks(model))
        # At first a side is cheap where flows use it; then only where another path does.
        for hope in relaxation.usage, np.zeros(len(users)):
            for index, (arcs, tails, heads) in enumerate(walks):
                track = model.track[arcs]
                users[paths.get(index, [])] -= 1
                share = np.rint(1001 - 1000 * hope[track]).astype(np.int64) * (users[track] == 0)
                cost = length[arcs] * share.astype(object)
                paths[index] = track[_cheapest(model, index, tails, heads, cost.tolist())]
                users[paths[index]] += 1
        is_taken = users > 0
    return np.flatnonzero(is_taken & ~tracks.is_forced[: len(is_taken)])


def network_of(tiling: Tiling, sides: Array, rest: Network | None) -> Network:
    """The sides and the stretches, built exactly, together with the rest."""
    plane, tracks = tiling.plane, tiling.tracks
    table = (column[sides].tolist() for column in (tracks.family, tracks.apex, tracks.low))
    pieces = [*zip(*table, strict=True)]
    pieces += [(j, *ends) for j, some in enumerate(tracks.stretches) for ends in some.values()]
    pieces.sort(
        key=lambda piece: (piece[0], plane.levels[piece[1]][piece[0]], plane.position(*piece[:2]))
    )
    runs: list[list[int]] = []
    for j, start, end in pieces:
        if runs and runs[-1][0] == j and runs[-1][2] == start:
            runs[-1][2] = end
        else:
            runs.append([j, start, end])
    wanted, place = np.unique(np.array(runs)[:, 1:].ravel(), return_inverse=True)
    points = Points(*(Column.of(axis.numbers()) for axis in plane.exact_points(wanted)))
    starts, ends = [points.take(place[::2])], [points.take(place[1::2])]
    if rest is not None:
        more = rest.segments()
        starts, ends = [*starts, more.starts], [*ends, more.ends]
    return Network.of(plane.ball, Segments(Points.concatenate(starts), Points.concatenate(ends)))


def _walks(model: Model) -> "zip[tuple[Array, list[int], list[int]]]":
    """For each route: its sides in an order that a path can follow, their tails and heads."""
    arcs, tails, heads = [], [], []
    for route in model.routes.tolist():
        own = model.arcs_of(route)
        own = own[~model.is_chord[own]]
        ends = np.where(model.sign[own, None] > 0, model.ends[own, :2], model.ends[own, 1::-1])
        x, y = model.place(route, model.node_point[ends[:, 0]])
        order = np.argsort(x + y, kind="stable")
        arcs.append(own[order])
        tails.append(ends[order, 0].tolist())
        heads.append(ends[order, 1].tolist())
    return zip(arcs, tails, heads, strict=True)


def _cheapest(
    model: Model, index: int, tails: list[int], heads: list[int], cost: list[int]
) -> list[int]:
    """The places of the arcs of a cheapest path from a route's start to a goal."""
    reached = {int(model.starts[index]): (0, -1)}
    for arc, (tail, head) in enumerate(zip(tails, heads, strict=True)):
        if tail in reached:
            total = reached[tail][0] + cost[arc]
            if head not in reached or total < reached[head][0]:
                reached[head] = total, arc
    _, arc = min(found for node, found in reached.items() if model.is_goal[node])
    path = []
    while arc >= 0:
        path.append(arc)
        _, arc = reached[tails[arc]]
    return path
