"""An exact maximum flow between the walls of staircases (`proofs/minimum-cut.md`).

Every staircase has a source wall and a sink wall, joined by an arc of limited capacity. Along a
strip, a source also has an unbounded arc to every sink that comes later. Those arcs are never
listed: the sinks are laid out strip by strip, so that each source sees a range of them.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array


@dataclass(frozen=True, eq=False)
class Walls:
    """Source i, sink i and `overlap[i]` belong to staircase i."""

    supply: Array
    demand: Array
    overlap: Array
    layout: Array  # the sinks, strip by strip
    first: Array  # source i conflicts with the sinks layout[first[i]:stop[i]]
    stop: Array


@dataclass(frozen=True, eq=False)
class Flow:
    own: Array  # from each source to the sink of its own staircase
    transfers: dict[tuple[int, int], int]  # from a source to a sink that it conflicts with
    near_source: Array  # the walls that are near in a minimum cut
    near_sink: Array
    walls: Walls


def maximum_flow(walls: Walls) -> Flow:
    """Shortest augmenting paths, from one source at a time. Fewer than nodes * arcs for each."""
    search = _Search(walls)
    for source in np.flatnonzero(walls.supply > walls.overlap).tolist():
        while search.supply[source] and not search.reached_source[source]:
            search.augment(source)
    transfers = {(i, j): v for j, inflow in search.inflow.items() for i, v in inflow.items()}
    near_source, reached_sink = np.array(search.reached_source), np.array(search.reached_sink)
    own = np.array(search.own, walls.overlap.dtype)
    return Flow(own, transfers, near_source.astype(bool), ~reached_sink.astype(bool), walls)


class _Search:
    """The residual graph. A node that a failed search has reached stays on the source side."""

    def __init__(self, walls: Walls) -> None:
        self.overlap: list[int] = walls.overlap.tolist()
        self.own = list(self.overlap)  # the overlap is at most either gain, so this is a flow
        self.supply: list[int] = (walls.supply - walls.overlap).tolist()
        self.demand: list[int] = (walls.demand - walls.overlap).tolist()
        self.layout: list[int] = walls.layout.tolist()
        self.first: list[int] = walls.first.tolist()
        self.stop: list[int] = walls.stop.tolist()
        self.inflow: dict[int, dict[int, int]] = {}
        self.reached_source = [False] * len(self.own)
        self.reached_sink = [False] * len(self.own)
        self.next_open = list(range(len(self.own) + 1))  # skips sinks with no demand left
        self.closed_from: dict[int, int] = {}  # by `stop`: the sinks from here on are reached

    def augment(self, root: int) -> None:
        """Push flow along one shortest path from the root, or mark all that it reaches."""
        via_sink: dict[int, int] = {root: -1}
        via_source: dict[int, int] = {}
        scanned: dict[int, int] = {}
        queue = deque([root])
        while queue:
            source = queue.popleft()
            first, stop = self.first[source], self.stop[source]
            sinks = [source] if self.own[source] < self.overlap[source] else []
            if first < stop:
                if (place := self._open(first)) < stop:
                    sinks.append(self.layout[place])
                elif first < (done := scanned.get(stop, self.closed_from.get(stop, stop))):
                    sinks += self.layout[first:done]
                    scanned[stop] = first
            for sink in sinks:
                if sink in via_source or self.reached_sink[sink]:
                    continue
                via_source[sink] = source
                if self.demand[sink]:
                    return self._push(root, sink, via_source, via_sink)
                for back in [sink] * bool(self.own[sink]) + list(self.inflow.get(sink, ())):
                    if back not in via_sink and not self.reached_source[back]:
                        via_sink[back] = sink
                        queue.append(back)
        self.closed_from.update(scanned)
        for source in via_sink:
            self.reached_source[source] = True
        for sink in via_source:
            self.reached_sink[sink] = True

    def _open(self, place: int) -> int:
        """The first place from here on whose sink has demand left."""
        skip, passed = self.next_open, []
        while place < len(self.layout) and not self.demand[self.layout[place]]:
            passed.append(place)
            place = max(skip[place], place + 1)
        for old in passed:
            skip[old] = place
        return place

    def _push(self, root: int, last: int, via_source: dict, via_sink: dict) -> None:
        steps, sink = [], last
        while sink >= 0:
            source = via_source[sink]
            steps.append((source, sink, 1))
            if (sink := via_sink[source]) >= 0:
                steps.append((source, sink, -1))
        amount = min(self.supply[root], self.demand[last])
        for source, sink, sign in steps:
            if sign < 0:
                amount = min(
                    amount, self.own[sink] if source == sink else self.inflow[sink][source]
                )
            elif source == sink:
                amount = min(amount, self.overlap[sink] - self.own[sink])
        self.supply[root] -= amount
        self.demand[last] -= amount
        for source, sink, sign in steps:
            if source == sink:
                self.own[sink] += sign * amount
                continue
            inflow = self.inflow.setdefault(sink, {})
            inflow[source] = inflow.get(source, 0) + sign * amount
            if not inflow[source]:
                del inflow[source]
