"""Where to split a flow: its route passes under a point in one branch, and over it in the other."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.model import Model, Split
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.program import TRACE


def torn(model: Model, price: Array, flow: Array) -> list[Split]:
    """For each route, the point where both quadrants hold flow that gains most from other routes.

    The most promising come first.
    """
    is_split = (flow > TRACE) & (flow < 1 - TRACE) & ~model.is_chord
    gain = _subsidy(model, price, flow)
    choices = [
        _best_point(
            model, int(model.routes[i]), np.flatnonzero(is_split & (model.route == i)), gain
        )
        for i in np.unique(model.route[is_split])
    ]
    plane, splits = model.tiling.plane, []
    for score, route, column, row in sorted(choices, reverse=True):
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
    # On a tiny track, a coarse price can exceed the length.
    score = np.sqrt(over.clip(0)) * np.sqrt(under.clip(0))
    across, up = ([1 if p == q else settings.NEW_LINE for _, p, q in c] for c in (columns, rows))
    score *= np.outer(across, up)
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
