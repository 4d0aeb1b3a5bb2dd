"""A network for very many pairs that share ends, in O(n log n).

A pair's *hub* is the end that more pairs have, and each hub is the root of one tree.
"""

from collections import Counter, defaultdict

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.cones import Place
from exactmmn.geometry.network import Network
from exactmmn.solvers.chosen.drawing import Drawing
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.chosen.sweep import sweep


def from_hubs(ball: Ball, pairs: Pairs) -> Network:
    m, uses = ball.directions, Counter(end for _, *ends in pairs.routes for end in ends)
    sinks: dict[int, list[Place]] = defaultdict(list)
    for route, (k, p, q) in enumerate(pairs.routes):
        _, low, high = pairs.box(route)
        hub, cone = (p, k) if uses[p] >= uses[q] else (q, k + m)
        sinks[hub].append((cone, high[0] - low[0], high[1] - low[1]))

    drawing = Drawing(ball, pairs.scale)
    for hub, places in sinks.items():
        for cone, outer, inner in sweep(places, 2 * m)[0].edges():
            drawing.join(cone, outer, inner, pairs.frames[cone % m][hub])
    return drawing.network()
