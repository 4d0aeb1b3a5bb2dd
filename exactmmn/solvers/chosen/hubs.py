"""A network for very many pairs, in O(n log n): those whose boxes share a point all go through it.

That point is their *hub*, and two trees join it to their ends. A box takes the first vertical and
the first horizontal that meet it, where the terminals' lines are halved again and again.
"""

from collections import defaultdict

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Network
from exactmmn.solvers.chosen.drawing import Corner, Drawing
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.chosen.sweep import sweep


def through_hubs(ball: Ball, pairs: Pairs) -> Network:
    halvings = [[_Halving(axis) for axis in zip(*frame, strict=True)] for frame in pairs.frames]
    served: dict[tuple[int, Corner], list[tuple[Corner, Corner]]] = defaultdict(list)
    for k, p, q in map(pairs.box, range(len(pairs.routes))):
        x, y = (lines.first(*ends) for lines, *ends in zip(halvings[k], p, q, strict=True))
        served[k, (x, y)].append((p, q))

    drawing = Drawing(ball, pairs.scale)
    for (k, hub), boxes in served.items():
        if len(boxes) == 1:
            drawing.join(k, *boxes[0])
            continue
        for cone, ends in zip((k + ball.directions, k), zip(*boxes, strict=True), strict=True):
            places = [(0, abs(x - hub[0]), abs(y - hub[1])) for x, y in ends]
            for _, outer, inner in sweep(places, 2 * ball.directions)[0].edges():
                drawing.join(cone, outer, inner, hub)
    return drawing.network()


class _Halving:
    def __init__(self, coordinates: tuple[int, ...]) -> None:
        self._lines = sorted(set(coordinates))
        self._number = {line: number for number, line in enumerate(self._lines, 1)}

    def first(self, low: int, high: int) -> int:
        """The line from low to high whose number has the most factors 2."""
        before, last = self._number[low] - 1, self._number[high]
        zeros = (before ^ last).bit_length() - 1
        return self._lines[(last >> zeros << zeros) - 1]
