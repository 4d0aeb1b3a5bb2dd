"""A maximum flow whose amounts are sure to stand for exact numbers (`proofs/numbers.md`).

The search for a flow works on encoded integers, and may subtract any number of times. So nothing
bounds the coefficients of its amounts, though in practice they stay tiny. In a *basic* flow, the
arcs that are neither empty nor full form no cycle, and each amount is a short sum of capacities.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from exactmmn.numbers.arrays.scale import Scale
from exactmmn.solvers.max_flow import Flow

_OUTSIDE = "outside"  # where the flow starts and ends, as one node


def decodable(flow: Flow, scale: Scale) -> Flow:
    """The flow itself if the scale has room for it, and otherwise a basic one of the same value."""
    amounts = np.array([*flow.own.tolist(), *flow.transfers.values()], object)
    return flow if scale.has_room(amounts) else basic(flow)


@dataclass(eq=False)
class _Arc:
    tail: Hashable
    head: Hashable
    amount: int
    capacity: int | None

    def room(self, sign: int) -> int | None:
        """How far the amount can rise, or fall; None if there is no limit."""
        if sign < 0:
            return self.amount
        return None if self.capacity is None else self.capacity - self.amount

    def is_free(self) -> bool:
        return 0 not in (self.room(1), self.room(-1))


def basic(flow: Flow) -> Flow:
    """Turn each cycle of free arcs until one of them is empty or full."""
    walls = flow.walls
    pairs = enumerate(zip(flow.own.tolist(), walls.overlap.tolist(), strict=True))
    own = [_Arc((0, i), (1, i), amount, overlap) for i, (amount, overlap) in pairs]
    moved = {
        (i, j): _Arc((0, i), (1, j), amount, None) for (i, j), amount in flow.transfers.items()
    }
    arcs = [*own, *moved.values()]
    load: dict[Hashable, int] = defaultdict(int)
    for arc in arcs:
        load[arc.tail] += arc.amount
        load[arc.head] += arc.amount
    arcs += [_Arc(_OUTSIDE, (0, i), load[0, i], c) for i, c in enumerate(walls.supply.tolist())]
    arcs += [_Arc((1, j), _OUTSIDE, load[1, j], c) for j, c in enumerate(walls.demand.tolist())]

    forest: dict[Hashable, list[_Arc]] = defaultdict(list)
    for arc in filter(_Arc.is_free, arcs):
        path = _path(forest, arc.tail, arc.head)
        forest[arc.tail].append(arc)
        forest[arc.head].append(arc)
        if path:
            cycle = [(arc, -1), *path]
            turn = min(room for each, sign in cycle if (room := each.room(sign)) is not None)
            for each, sign in cycle:
                each.amount += sign * turn
                if not each.is_free():
                    forest[each.tail].remove(each)
                    forest[each.head].remove(each)
    transfers = {pair: arc.amount for pair, arc in moved.items() if arc.amount}
    return replace(flow, own=np.array([arc.amount for arc in own], object), transfers=transfers)


def _path(
    forest: dict[Hashable, list[_Arc]], start: Hashable, end: Hashable
) -> list[tuple[_Arc, int]]:
    """The arcs from start to end, each with 1 if it points that way; empty if none lead there."""
    step: dict[Hashable, tuple[_Arc, int, Hashable]] = {}
    stack = [start]
    while stack and end not in step:
        for arc in forest[node := stack.pop()]:
            sign, other = (1, arc.head) if arc.tail == node else (-1, arc.tail)
            if other != start and other not in step:
                step[other] = arc, sign, node
                stack.append(other)
    path = []
    while end in step:
        arc, sign, end = step[end]
        path.append((arc, sign))
    return path
