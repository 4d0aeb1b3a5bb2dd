"""Where the lines are cut into pieces, and at which of the cuts a strip pays for its switch.

A demand sees only the *breakpoints* of its lines: the levels at which they are cut. Demands that
overlap on a line have the same breakpoints there, so their pieces are equal or disjoint. A switch
is free until it is made *priced*. A large box stops short, at *walls* nearer than its own.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import KEY_BITS, paired, ranges
from exactmmn.solvers.deadline import require_time
from exactmmn.solvers.grid.demands import BOX, MOST_EDGES, Demands, Stuck

_LARGE_BOX, _SHORT_SIDE = 150, 6  # in breakpoints


class CoarseGrid:
    """The cuts, priced switches and walls so far. Each change brings it nearer to the full grid."""

    def __init__(self, demands: Demands, deadline: float | None) -> None:
        self.demands, self._deadline = demands, deadline
        self._cuts: tuple[set[int], set[int]] = set(), set()  # along each axis: line, level
        self._priced: tuple[set[int], set[int]] = set(), set()  # of each kind: lower line, level
        self._links: list[dict[int, list[tuple[int, int, int]]]] = []
        self._occupied = [_occupied(demands, axis) for axis in (0, 1)]
        for axis in 0, 1:
            self._link(axis)
        self.walls = demands.corner.copy()
        columns, rows = (self.of_demands(axis)[0] for axis in (0, 1))
        large = np.flatnonzero((demands.kind == BOX) & (columns * rows > _LARGE_BOX))
        for axis in 0, 1:
            self._place_walls(axis, large, _SHORT_SIDE)

    def _link(self, axis: int) -> None:
        """Join the two lines on which each demand can meet others.

        For a box these are its terminal's own line and the one next to its wall: no strip and no
        other staircase comes between them.
        """
        demands = self.demands
        chosen = demands.kind != 1 - axis
        is_box = demands.kind[chosen] == BOX
        source, corner = demands.source[:, chosen], demands.corner[:, chosen]
        near = corner + is_box * np.sign(source - corner)
        links, cuts = defaultdict(list), []
        table = np.stack([source[1 - axis], near[1 - axis], source[axis], near[axis], corner[axis]])
        for line, other, start, wall, end in table.T.tolist():
            links[line].append((min(start, end), max(start, end), other))
            links[other].append((min(start, end), max(start, end), line))
            cuts += [(each, level) for each in (line, other) for level in (start, wall, end)]
        self._links.append(links)
        self._cut(axis, cuts)

    def _cut(self, axis: int, pending: list[tuple[int, int]]) -> None:
        cuts, links = self._cuts[axis], self._links[axis]
        while pending:
            line, level = pending.pop()
            if (key := (line << KEY_BITS) + level) not in cuts:
                cuts.add(key)
                pending += [(to, level) for low, high, to in links[line] if low < level < high]
                if len(cuts) > MOST_EDGES:
                    raise Stuck
                if len(cuts) % 1024 == 0:
                    require_time(self._deadline)

    def price_switches(self, switches: Iterable[tuple[int, int]]) -> None:
        """Put a price on the switch of each (strip, breakpoint).

        It needs a piece of its own on its line, and no occupied line between it and the
        breakpoints on either side.
        """
        demands = self.demands
        for strip, level in switches:
            axis = int(demands.kind[strip])
            gap, ends = int(demands.source[1 - axis, strip]), (demands.source, demands.corner)
            first, last = sorted(int(end[axis, strip]) for end in ends)
            low, high = self._occupied[1 - axis]
            for lines in range(level - 1, first, -1), range(level + 1, last):
                occupied = ((gap, line) for line in lines if low[line] <= gap < high[line])
                self._cut(axis, list(islice(occupied, 1)))
            self._priced[axis].add((gap << KEY_BITS) + level)
            self._cut(1 - axis, [(level, gap), (level, gap + 1)])

    def widen(self, axis: int, boxes: Array) -> None:
        """Give these boxes three times as many breakpoints on this axis."""
        if len(boxes):
            self._place_walls(axis, boxes, 3 * self.of_demands(axis)[0][boxes])

    def _place_walls(self, axis: int, boxes: Array, wanted: Array | int) -> None:
        self.walls[axis, boxes] = self.demands.corner[axis, boxes]
        count, level = self.of_demands(axis)
        surplus = np.maximum(count[boxes] - wanted, 0)
        self.walls[axis, boxes] = level[np.cumsum(count)[boxes] - 1 - surplus]

    def is_priced(self, axis: int, gap: Array, level: Array) -> Array:
        return np.isin(paired(gap, level), np.fromiter(self._priced[axis], np.int64))

    def of_demands(self, axis: int) -> tuple[Array, Array]:
        """The count of breakpoints of each demand on this axis, and all, from its source on."""
        cuts = np.sort(np.array([*self._cuts[axis], 0], np.int64))
        line = self.demands.source[1 - axis]
        start, end = self.demands.source[axis], self.walls[axis]
        first = np.searchsorted(cuts, paired(line, np.minimum(start, end)), "right")
        stop = np.searchsorted(cuts, paired(line, np.maximum(start, end)), "left")
        count = stop - first + 2
        demand, place = ranges(np.zeros_like(count), count)
        index = np.where((start < end)[demand], first[demand] - 1 + place, stop[demand] - place)
        level = cuts.take(index, mode="clip") - (line[demand] << KEY_BITS)
        level[place == 0], level[place == count[demand] - 1] = start, end
        return count, level


def _occupied(demands: Demands, axis: int) -> tuple[list[int], list[int]]:
    """The range of each line along this axis that its stretch and its two strips cover."""
    low, high = demands.first[axis].copy(), demands.last[axis].copy()
    source, corner = (end[:, demands.kind == axis] for end in (demands.source, demands.corner))
    for line, far in (source[1 - axis], corner[axis]), (corner[1 - axis], source[axis]):
        low[line], high[line] = np.minimum(low[line], far), np.maximum(high[line], far)
    return low.tolist(), high.tolist()
