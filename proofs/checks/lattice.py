"""The textbook flow model on a fine lattice: networks found with no mesh and no potential."""

from itertools import product

import highspy
from gmpy2 import mpq

from exactmmn import Ball

HEXAGONAL = "1,0 1,1 0,1"
OCTAGONAL = "3,0 2,2 0,3 -2,2"
_STEPS = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0)]


def lattice_optimum(points, ball=HEXAGONAL, fineness=1, integral=True, only=None):
    """The least length on the edges of the integer lattice, refined. Every pair has a flow.

    `only` lists the pairs to serve, as sets of two indices, beside those on a legal line.
    """
    ball = Ball(ball)
    steps = [s for s in _STEPS if ball.is_legal((0, 0), s)]
    points = [(x * fineness, y * fineness) for x, y in points]
    highs, edges = highspy.Highs(), {}
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    kind = highspy.HighsVarType.kInteger if integral else highspy.HighsVarType.kContinuous
    for k in range(ball.directions):
        (a, b), (c, d) = steps[k], steps[k + 1]
        for p, q in ball.pairs(points, k):
            dx, dy = int(q[0] - p[0]), int(q[1] - p[1])
            width, height = dx * d - dy * c, dy * a - dx * b  # the two steps span area 1
            is_wanted = only is None or height == 0 or {points.index(p), points.index(q)} in only
            if width == 0 or not is_wanted:
                continue
            nodes = list(product(range(width + 1), range(height + 1)))
            at = {(i, j): (int(p[0]) + i * a + j * c, int(p[1]) + i * b + j * d) for i, j in nodes}
            balance = dict.fromkeys(nodes, 0)
            for (i, j), (di, dj) in product(nodes, [(1, 0), (0, 1)]):
                if (head := (i + di, j + dj)) in at:
                    edge = frozenset([at[i, j], at[head]])
                    if edge not in edges:
                        edges[edge] = highs.addVariable(0, 1, float(ball.distance(*edge)), kind)
                    flow = highs.addVariable(0, 1)
                    highs.addConstr(flow <= edges[edge])
                    balance[i, j], balance[head] = balance[i, j] - flow, balance[head] + flow
            for node in nodes[1:]:
                highs.addConstr(balance[node] == int(node == nodes[-1]))
    highspy.Highs.resetGlobalScheduler(False)
    highs.run()
    if not integral:
        return highs.getObjectiveValue() / fineness
    values = highs.getSolution().col_value
    return mpq(sum(ball.distance(*e) for e, v in edges.items() if values[v.index] > 0.5), fineness)
