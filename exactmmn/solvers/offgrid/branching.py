"""Where to branch: at a point that much of one route's flow passes over, and much under."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.offgrid.cells import Level, Plane
from exactmmn.solvers.offgrid.model import Model
from exactmmn.solvers.offgrid.precision import to_floats
from exactmmn.solvers.offgrid.relaxation import TRACE, Flows

_NEW_LINE = 0.5  # the worth of a line halfway between two others, against one that is there


def branch_point(plane: Plane, model: Model, flows: Flows) -> tuple[int, int] | None:
    """A route and a point, for flows that use no chord. None if no route's flow splits."""
    is_split = (flows.flow > TRACE) & (flows.flow < 1 - TRACE)
    doubt = flows.flow * np.where(flows.usage[model.track] < 1 - TRACE, 1, 0.1)
    choices = [
        _best_point(plane, model, index, np.flatnonzero(is_split & (model.route == index)), doubt)
        for index in np.unique(model.route[is_split]).tolist()
    ]
    score, index, lines = max(choices, key=lambda choice: choice[0], default=(0, 0, ()))
    return (index, plane.crossing(*lines)) if score > 0 else None


def _best_point(
    plane: Plane, model: Model, index: int, arcs: Array, doubt: Array
) -> tuple[float, int, tuple]:
    """Score a point by the areas that the flow sweeps in its two barred quadrants."""
    mesh, k = model.mesh, model.routes[index].direction
    j = (k + 1) % plane.ball.directions
    tracks = model.track[arcs]
    ends = np.array([mesh.apex[tracks], mesh.low[tracks]])
    route, vertex = model.places()
    rows, columns = (list(_lines(plane, f, ends.ravel(), vertex[route == index])) for f in (k, j))
    if not rows or not columns:
        return 0, index, ()
    level, bits = plane.rough(), plane.precision.bits
    sign = -1 if j > k else 1  # levels of family k + 1 fall as x rises, and b_m is -b_0
    x, y = np.sort(sign * level[j][ends], axis=0), np.sort(level[k][ends], axis=0)
    at_x = sign * np.array([line[0] for line, _ in columns], object)[:, None]
    at_y = np.array([line[0] for line, _ in rows], object)[:, None]

    def area(depth: Array, reach: Array, width: Array) -> Array:
        sides = np.maximum(depth, 0), np.minimum(np.maximum(reach, 0), width)
        return np.einsum("ia,ja,a->ij", *(to_floats(side, bits) for side in sides), doubt[arcs])

    width, height = x[1] - x[0], y[1] - y[0]
    over = area(y[0] - at_y, at_x - x[0], width) + area(at_x - x[0], y[1] - at_y, height).T
    under = area(at_y - y[0], x[1] - at_x, width) + area(x[0] - at_x, at_y - y[0], height).T
    score = np.sqrt(over) * np.sqrt(under) * np.outer([w for _, w in rows], [w for _, w in columns])
    row, column = np.unravel_index(score.argmax(), score.shape)
    return score[row, column], index, (k, rows[row][0], j, columns[column][0])


def _lines(plane: Plane, k: int, used: Array, present: Array) -> Iterator[tuple[Level, float]]:
    """The k-lines strictly within the flow's range, each with its worth."""
    ends = [plane.levels[point][k] for point in used.tolist()]
    low, high = min(ends), max(ends)
    levels = sorted(level for p in present.tolist() if low <= (level := plane.levels[p][k]) <= high)
    for first, second in zip(levels, levels[1:], strict=False):
        if first != second:
            yield plane.level((first[1] + second[1]) / 2), _NEW_LINE
            if second != high:
                yield second, 1
