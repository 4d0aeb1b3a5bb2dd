"""A bound for pairs that needs no solver, written as the part `tiles`.

A pair's path runs as far along each axis as its box is wide there. So the widths along one family
add up, over boxes that touch neither each other nor a legal pair of that family.
"""

from typing import Any

import numpy as np

from exactmmn.geometry.ball import change_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.arrays.scale import encode
from exactmmn.problem import Problem
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.instance import Bound

_MOST_RIVALS = 4096  # a box that would have to be compared with more is left out


def packing_bound(problem: Problem, pairs: Pairs) -> Bound:
    ball, m, count = problem.ball, problem.ball.directions, len(pairs.routes)
    frame, p, q = np.array(pairs.routes, np.int64).reshape(-1, 3).T
    points, corners = _corners(problem, frame, p, q)
    ranks = [levels(encode([change_frame(ball, points, None, j).y])[1][0]) for j in range(m)]
    low, high = (outer(np.array(ranks)[:, corners], axis=2) for outer in (np.min, np.max))
    is_legal = corners[:, 1] == q

    is_loaded = np.zeros((2, count), bool)
    for j in range(m):
        along_x, along_y = frame == j, (frame == (j - 1) % m) & ~is_legal
        some = np.flatnonzero(along_x | along_y)
        rows = np.ix_((j + np.array([0, -1, 1])) % m, some)
        taken = some[_apart(low[rows], high[rows])]
        is_loaded[along_y[taken].astype(int), taken] = True
    loaded = np.flatnonzero(is_loaded.any(axis=0) & ~is_legal)

    rises = []  # at the corners of each loaded box, counterclockwise from p
    for route, x, y in zip(loaded.tolist(), *is_loaded[:, loaded].tolist(), strict=True):
        _, start, end = pairs.box(route)
        width, height = x * (end[0] - start[0]), y * (end[1] - start[1])
        rises += [0, width, width + height, height]
    values = pairs.scale.column(np.array(rises, object))
    bound = values.take(slice(2, None, 4)).total() + problem.forced().length
    texts = np.array(list(map(str, values.printable())), object).reshape(-1, 4)
    part = _part(len(problem.terminals), points, frame[loaded], corners[loaded], texts)
    return Bound(bound, {"tiles": {"bound": str(bound), **part}})


def _corners(problem: Problem, frame: Array, p: Array, q: Array) -> tuple[Points, Array]:
    """Distinct points, the terminals first, and each box's four, counterclockwise from p."""
    groups, corners = [problem.terminals], np.column_stack([p, p, q, q])
    for k in np.unique(frame).tolist():
        some = np.flatnonzero(frame == k)
        placed = change_frame(problem.ball, problem.terminals, None, k)
        for corner, x, y in (1, q, p), (3, p, q):
            corners[some, corner] = sum(map(len, groups)) + np.arange(len(some))
            mixed = Points(placed.x.take(x[some]), placed.y.take(y[some]))
            groups.append(change_frame(problem.ball, mixed, k, None))
    repeated = Points.concatenate(groups)
    points = repeated.distinct()
    return points, points.find(repeated)[corners]


def _apart(low: Array, high: Array) -> Array:
    """Which boxes to take, the thinnest first. Each is a column of its levels in three families.

    The first family is the one that is loaded. There even sides may not touch, and a box with no
    thickness is a legal pair, which is always taken.
    """
    thickness, by_low = high[0] - low[0], np.argsort(low[0], kind="stable")
    low, high, thickness = low[:, by_low], high[:, by_low], thickness[by_low]
    first = np.searchsorted(low[0], low[0] - thickness, "left").tolist()
    stop = np.searchsorted(low[0], high[0], "right").tolist()
    high[0] += 1
    is_taken = thickness == 0
    for box in np.argsort(thickness, kind="stable")[is_taken.sum() :].tolist():
        rivals = first[box] + np.flatnonzero(is_taken[first[box] : stop[box]])
        if len(rivals) <= _MOST_RIVALS:
            meets = (low[:, rivals] < high[:, box, None]) & (low[:, box, None] < high[:, rivals])
            is_taken[box] = not meets.all(axis=0).any()
    return by_low[is_taken]


def _part(
    terminals: int, points: Points, frame: Array, corners: Array, values: Array
) -> dict[str, Any]:
    """One route on one tile for each box."""
    used = np.union1d(np.arange(terminals), corners)
    corners, further = np.searchsorted(used, corners), points.take(used[terminals:])
    routes = zip(frame.tolist(), corners[:, 0].tolist(), corners[:, 2].tolist(), strict=True)
    leaves = np.take_along_axis(values, corners.argsort(axis=1), axis=1).tolist()
    places = zip(further.x.printable(), further.y.printable(), strict=True)
    return {
        "points": [[str(x), str(y)] for x, y in places],
        "tiles": corners[:, [0, 1, 2, 0, 2, 3]].tolist(),
        "groups": [
            {"routes": [[k, p, q, q, [tile]]], "tree": [[leaf]]}
            for tile, ((k, p, q), leaf) in enumerate(zip(routes, leaves, strict=True))
        ],
    }
