"""The grid for chosen pairs: each pair sees only the lines of the boxes around it.

A line of one box goes on through every box that touches it and that the line crosses. So boxes
that touch have the same lines where they meet, and their pieces are equal or disjoint.
"""

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.deadline import require_time
from exactmmn.solvers.grid.demands import MOST_EDGES, Demands, Stuck

# Steps of passing lines on. They grow with the overlap of the boxes, and so does a program's time.
_QUICK, _QUICK_PER_PAIR = 20_000, 40


class PairGrid:
    def __init__(self, demands: Demands, deadline: float | None, is_quick: bool = False) -> None:
        """If `is_quick`, it refuses boxes that overlap too much for a program of a few seconds."""
        self.demands, self.walls = demands, demands.corner
        most = _QUICK + _QUICK_PER_PAIR * len(demands) if is_quick else 4 * MOST_EDGES
        low, high = np.sort([demands.source, demands.corner], axis=0)
        touching = _touching(low, high, most)
        ranges = zip(low.tolist(), high.tolist(), strict=True)
        self._lines = [_lines(*ends, touching, most, deadline) for ends in ranges]

    def of_demands(self, axis: int) -> tuple[Array, Array]:
        """The count of lines of each demand on this axis, and all, from its source on."""
        falls = (self.demands.source[axis] > self.demands.corner[axis]).tolist()
        each = [sorted(own, reverse=f) for own, f in zip(self._lines[axis], falls, strict=True)]
        return np.array(list(map(len, each))), np.concatenate(each)

    def is_priced(self, axis: int, gap: Array, level: Array) -> Array:
        return np.ones(len(gap), bool)


def _touching(low: Array, high: Array, most: int) -> list[list[int]]:
    order = np.argsort(low[0], kind="stable")
    stops = np.searchsorted(low[0, order], high[0, order], "right").tolist()
    found: list[list[int]] = [[] for _ in stops]
    count = 0
    for place, (box, stop) in enumerate(zip(order.tolist(), stops, strict=True)):
        later = order[place + 1 : stop]
        later = later[(low[1, later] <= high[1, box]) & (low[1, box] <= high[1, later])].tolist()
        if (count := count + len(later)) > most // 4:
            raise Stuck
        found[box] += later
        for other in later:
            found[other].append(box)
    return found


def _lines(
    low: list[int], high: list[int], touching: list[list[int]], most: int, deadline: float | None
) -> list[set[int]]:
    lines = [{first, last} for first, last in zip(low, high, strict=True)]
    pending, work = [(box, line) for box, own in enumerate(lines) for line in own], 0
    while pending:
        box, line = pending.pop()
        require_time(deadline)
        if (work := work + len(touching[box])) > most:
            raise Stuck
        for other in touching[box]:
            if low[other] < line < high[other] and line not in lines[other]:
                lines[other].add(line)
                pending.append((other, line))
    return lines
