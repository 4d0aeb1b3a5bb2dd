"""Finding one shortest path in a network."""

import numpy as np

from exactmmn.geometry.ball import from_frame, in_frame
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points
from exactmmn.geometry.polygon import difference
from exactmmn.geometry.view import View
from exactmmn.numbers.fields.field import Point

_Stretch = tuple[int, int]  # the axis of a segment, and its index in the view


def shortest_path(network: Network, p: Point, q: Point) -> list[Point] | None:
    """The corners of a path of length ||p - q|| from p to q, or None if there is none."""
    if p == q:
        return [p]
    ball = network.ball
    k = ball.cone(difference(q, p))
    if k >= ball.directions:
        path = shortest_path(network, q, p)
        return path[::-1] if path else None
    stretches = _monotone_path(View.of(network, Points.of([p, q]), k))
    if stretches is None:
        return None
    corners, here = [p], list(in_frame(ball, k, p))
    lines = network.families[k].line, network.verticals(k).line
    for axis, index in stretches[1:]:
        here[1 - axis] = lines[axis][index]
        corners.append(from_frame(ball, k, (here[0], here[1])))
    return [*corners, q]


def _monotone_path(view: View) -> list[_Stretch] | None:
    """The segments that lead right and up from terminal 0 to terminal 1, by depth-first search."""
    sides = view, view.transposed()
    entered = [np.full(len(side.horizontal), np.iinfo(np.int64).max) for side in sides]
    stack: list[tuple[int, int, int, tuple | None]] = []
    for axis, side in enumerate(sides):
        if (index := int(side.horizontal.holding(side.y[:1], side.x[:1])[0])) >= 0:
            stack.append((axis, index, int(side.x[0]), None))
    while stack:
        axis, index, at, trail = stack.pop()
        side, trail = sides[axis], ((axis, index), trail)
        row, stop = side.horizontal.line[index], min(side.horizontal.end[index], side.x[1])
        if (stop, row) == (side.x[1], side.y[1]):
            stretches = []
            while trail:
                stretch, trail = trail
                stretches.append(stretch)
            return stretches[::-1]
        up = side.vertical
        turns = np.arange(*np.searchsorted(up.line, [at, stop], "right"))
        turns = turns[(up.start[turns] <= row) & (row < up.end[turns]) & (row < side.y[1])]
        turns = turns[row < entered[1 - axis][turns]]
        entered[1 - axis][turns] = row
        stack.extend((1 - axis, turn, int(row), trail) for turn in turns.tolist())
    return None
