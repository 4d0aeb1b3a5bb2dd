"""Fractional flows: a route must pass under a point in one branch, and over it in the other."""

import heapq
import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.model import Model, Split
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.program import TRACE, FlowProgram, Optimum

Tree: TypeAlias = list[Split | Optimum]  # in preorder

_AT_ONCE = 4  # new splits
_HALFWAY = 0.7  # the worth of a new line halfway between two others, against one that is there


def branch(
    program: FlowProgram, reluctance: Array, worth: dict[Split, int | None]
) -> tuple[Tree, Optimum, Array]:
    """A tree, its least leaf, and that leaf's flow, which passes no allowed point on both sides.

    `worth` has the allowed splits, each with how much it has raised the bound, or None if it is
    untried. The tree takes the worthiest, so that a useless split does not double it.
    """
    model, tolerance = program.model, program.precision.tolerance
    routes = set(model.routes.tolist())
    quadrants = {split: model.quadrants(split) for split in worth if split.route in routes}

    def children(leaf: Optimum, split: Split) -> list[Optimum]:
        found, arcs = [], np.arange(len(leaf.is_barred))
        for barred in quadrants[split]:
            found.append(program.solve(leaf.is_barred | np.isin(arcs, barred)))
        gain = math.prod(max(child.value - leaf.value, 0) // tolerance + 1 for child in found)
        worth[split] = (gain + (worth[split] or gain)) // 2
        return found

    nodes: dict[tuple[int, ...], Split | Optimum] = {}
    queue: list[tuple[int, int, tuple[int, ...], Optimum]] = [(0, 0, (), program.solve())]
    while True:
        _, _, path, leaf = heapq.heappop(queue)
        flow = program.preferred_flow(leaf, reluctance)
        torn = [s for s, pair in quadrants.items() if min(flow[a].sum() for a in pair) > TRACE]
        if not torn:
            nodes |= {path: leaf} | {path: other for _, _, path, other in queue}
            return [nodes[path] for path in sorted(nodes)], leaf, flow
        tried = {split: children(leaf, split) for split in torn if worth[split] is None}
        nodes[path] = best = max(torn, key=lambda split: worth[split] or 0)
        for side, child in enumerate(tried.get(best) or children(leaf, best)):
            rough = child.value // tolerance  # among equals, the deepest first
            heapq.heappush(queue, (rough, -len(path), (*path, side), child))


def new_splits(model: Model, price: Array, flow: Array) -> list[Split]:
    """For a few routes, where both quadrants hold flow that gains much from other routes."""
    is_split = (flow > TRACE) & (flow < 1 - TRACE) & ~model.is_chord
    gain = _subsidy(model, price, flow)
    choices = [
        _best_point(
            model, int(model.routes[i]), np.flatnonzero(is_split & (model.route == i)), gain
        )
        for i in np.unique(model.route[is_split])
    ]
    plane, splits = model.tiling.plane, []
    for score, route, column, row in sorted(choices, reverse=True)[:_AT_ONCE]:
        if score > 0:
            k = model.tiling.routes[route].frame
            i, j = k % plane.m, (k + 1) % plane.m
            y, x = plane.levels[plane.halfway(*row)][i], plane.levels[plane.halfway(*column)][j]
            splits.append(Split(route, plane.crossing(i, y, j, x)))
    return splits


def _subsidy(model: Model, price: Array, flow: Array) -> Array:
    """What each flow pays less than its length; a little counts even where it pays in full."""
    length = model.tiling.tracks.length[model.track]
    return flow * to_floats(length + (length >> 10) - price, model.tiling.plane.bits)


def _best_point(
    model: Model, route: int, arcs: Array, gain: Array
) -> tuple[float, int, tuple[int, ...], tuple[int, ...]]:
    """A score, the route, and for a column and a row the two points that it lies between."""
    ends = model.node_point[model.ends[arcs, :2]]
    x, y = model.place(route, ends)
    columns, rows = list(_lines(x, ends)), list(_lines(y, ends))
    if not columns or not rows:
        return 0.0, route, (), ()
    (left, right), (below, above) = _shares(x, columns), _shares(y, rows)
    over, under = (left * gain[arcs]) @ above.T, (right * gain[arcs]) @ below.T
    wide, high = ([1 if p == q else _HALFWAY for _, p, q in some] for some in (columns, rows))
    score = np.sqrt(over) * np.sqrt(under) * np.outer(wide, high)
    column, row = np.unravel_index(score.argmax(), score.shape)
    return float(score[column, row]), route, columns[column][1:], rows[row][1:]


def _lines(at: Array, points: Array) -> Iterator[tuple[int, int, int]]:
    """Lines strictly within the range of the points: through one, or halfway between two."""
    known = sorted(dict(zip(at.ravel().tolist(), points.ravel().tolist(), strict=True)).items())
    for (low, p), (high, q) in zip(known, known[1:], strict=False):
        yield (low + high) // 2, p, q
    for level, p in known[1:-1]:
        yield level, p, p


def _shares(at: Array, lines: list[tuple[int, int, int]]) -> tuple[Array, Array]:
    """For each line and each arc, the shares of the arc strictly before and after the line."""
    low, high = at.min(axis=1), at.max(axis=1)
    level, extent = np.array([[line[0]] for line in lines], object), np.maximum(high - low, 1)
    before, after = (
        (np.clip(part, 0, extent) / extent).astype(float) for part in (level - low, high - level)
    )
    return before, after
