"""The grid for chosen pairs: each pair sees only the lines of the boxes around it.

A line of one box goes on through every box that touches it and that the line crosses. So boxes
that touch have the same lines where they meet, and their pieces are equal or disjoint.
"""

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.deadline import require_time
from exactmmn.solvers.grid.demands import MOST_EDGES, Demands, Stuck


class PairGrid:
    def __init__(self, demands: Demands, deadline: float | None) -> None:
        self.demands, self.walls = demands, demands.corner
        low, high = np.sort([demands.source, demands.corner], axis=0)
        touching = _touching(low, high)
        self._lines = [
            _lines(low[a].tolist(), high[a].tolist(), touching, deadline) for a in (0, 1)
        ]

    def of_demands(self, axis: int) -> tuple[Array, Array]:
        """The count of lines of each demand on this axis, and all, from its source on."""
        falls = (self.demands.source[axis] > self.demands.corner[axis]).tolist()
        each = [sorted(own, reverse=f) for own, f in zip(self._lines[axis], falls, strict=True)]
        return np.array(list(map(len, each))), np.concatenate(each)

    def is_priced(self, axis: int, gap: Array, level: Array) -> Array:
        return np.ones(len(gap), bool)


def _touching(low: Array, high: Array) -> list[list[int]]:
    order = np.argsort(low[0], kind="stable")
    stops = np.searchsorted(low[0, order], high[0, order], "right").tolist()
    found: list[list[int]] = [[] for _ in stops]
    count = 0
    for place, (box, stop) in enumerate(zip(order.tolist(), stops, strict=True)):
        later = order[place + 1 : stop]
        later = later[(low[1, later] <= high[1, box]) & (low[1, box] <= high[1, later])].tolist()
        if (count := count + len(later)) > MOST_EDGES:
            raise Stuck
        found[box] += later
        for other in later:
            found[other].append(box)
    return found


def _lines(
    low: list[int], high: list[int], touching: list[list[int]], deadline: float | None
) -> list[set[int]]:
    lines = [{first, last} for first, last in zip(low, high, strict=True)]
    pending, work = [(box, line) for box, own in enumerate(lines) for line in own], 0
    while pending:
        box, line = pending.pop()
        require_time(deadline)
        if (work := work + len(touching[box])) > 4 * MOST_EDGES:
            raise Stuck
        for other in touching[box]:
            if low[other] < line < high[other] and line not in lines[other]:
                lines[other].add(line)
                pending.append((other, line))
    return lines
