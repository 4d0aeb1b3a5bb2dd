"""From flows to a network."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.program import TRACE
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.tiling import Tiling


class Draft(NamedTuple):
    """A network, but for the stretches, before it is built exactly."""

    pieces: list[tuple[int, int, int]]  # a family, and two points in the order of its b_j
    length: int  # with the stretches


def draft_of(relaxation: Relaxation) -> Draft:
    tracks = relaxation.tiling.tracks
    sides, steps = _chosen_sides(relaxation)
    table = (column[sides].tolist() for column in (tracks.family, tracks.apex, tracks.low))
    pieces, length = [*zip(*table, strict=True)], tracks.forced + tracks.length[sides].sum()
    for j, p, q in _carried_on(relaxation, steps):
        pieces.append((j, p, q))
        length += relaxation.tiling.plane.length(j, p, q)
    return Draft(pieces, length)


def _chosen_sides(relaxation: Relaxation) -> tuple[Array, Array]:
    """Sides that hold a path for each route, with the stretches; and each route and side of a path.

    A flow that is a path keeps it. Any other takes the path that adds least to the rest. The
    routes of a shortened staircase get none.
    """
    tracks, route, flow = relaxation.tiling.tracks, relaxation.route, relaxation.flow
    is_unreal = relaxation.mask(route[relaxation.unreal()]) | relaxation.fractional()
    is_whole = ~np.array([each.is_shortened for each in relaxation.routes], bool)
    is_unreal, is_path = is_whole & is_unreal, is_whole & ~is_unreal
    is_taken, arcs = np.zeros(len(relaxation.usage), bool), (flow > 1 - TRACE) & is_path[route]
    is_taken[relaxation.track[arcs]] = True
    steps = [np.column_stack([route[arcs], relaxation.track[arcs]])]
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
        steps += [np.column_stack([np.full_like(p, model.routes[i]), p]) for i, p in paths.items()]
    return np.flatnonzero(is_taken & ~tracks.is_forced[: len(is_taken)]), np.concatenate(steps)


def _carried_on(relaxation: Relaxation, steps: Array) -> Iterator[tuple[int, int, int]]:
    """Pieces that take each stranded path on to the nearest point from which a path goes on."""
    tiling, routes = relaxation.tiling, relaxation.routes
    if not any(route.goes_on for route in routes):
        return
    plane, tracks, (route, track) = tiling.plane, tiling.tracks, steps.T
    frame = np.array([each.frame for each in routes])[route]
    axis = np.where(tracks.family[track] == frame % plane.m, frame, frame + 1) % (2 * plane.m)
    ends = tracks.apex[track], tracks.low[track]
    tail, head = np.where(axis < plane.m, ends, ends[::-1])
    is_safe = tiling.safe_points()
    is_safe[tail] = True
    stranded = dict(zip(head[~is_safe[head]].tolist(), frame[~is_safe[head]].tolist(), strict=True))
    safe, root = np.flatnonzero(is_safe), routes[0].target
    for k in sorted(set(stranded.values())):
        own = [point for point, its_frame in stranded.items() if its_frame == k]
        points = np.concatenate([[root], own, safe])
        place = plane.place(k, points)
        x, y = (np.unique(axis, return_inverse=True)[1] for axis in place)
        way = to_floats(np.add(*place), plane.bits)
        way[(x > x[0]) | (y > y[0])] = np.inf
        for i, start in enumerate(own, 1):
            is_ahead = (x >= x[i]) & (y >= y[i]) & (points != start)
            end = int(points[np.where(is_ahead, way, np.inf).argmin()])
            u, v = k % plane.m, (k + 1) % plane.m
            bend = plane.crossing(u, plane.levels[start][u], v, plane.levels[end][v])
            for j, p, q in (u, start, bend), (v, bend, end):
                if p != q:
                    yield (j, p, q) if plane.position(j, p) < plane.position(j, q) else (j, q, p)


def network_of(tiling: Tiling, draft: Draft, rest: Network | None) -> Network:
    """The draft and the stretches, built exactly, together with the rest."""
    plane, tracks = tiling.plane, tiling.tracks
    pieces = draft.pieces.copy()
    for j, lines in enumerate(tracks.stretches):
        pieces += [(j, *ends) for line in lines.values() for ends in line]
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
