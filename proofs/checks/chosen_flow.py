"""The textbook flow model for chosen pairs: a binary variable for each edge, a flow for each pair.

It knows nothing of frames or cones. A flow may take each edge that keeps it on a shortest path.
"""

from itertools import pairwise
from math import gcd, lcm

import highspy
import numpy as np
from gmpy2 import mpq

from exactmmn import Ball


def flow_optimum(points, pairs, ball="l1"):
    """The least length for these pairs of indices. Points and vertices are integers.

    Under l1 the edges are those of the terminals' grid, which holds an optimum. Otherwise they are
    the legal steps of the integer lattice, so the true optimum may be less.
    """
    points = np.array(points, np.int64)
    pairs = [(p, q) for p, q in pairs if (points[p] != points[q]).any()]
    if not pairs:
        return mpq(0)
    vertices = [(int(x), int(y)) for x, y in Ball(ball).vertices]
    normals, unit = _normals(vertices)
    nodes, ends = _grid(points) if Ball(ball) == Ball("l1") else _lattice(points, vertices)

    def norm(vectors):
        return (vectors @ normals.T).max(axis=-1)

    lengths = norm(nodes[ends[:, 0]] - nodes[ends[:, 1]])
    tail, head = np.r_[ends, ends[:, ::-1]].T
    edge = np.tile(np.arange(len(ends)), 2)
    flows = []
    for p, q in pairs:
        gone, left = norm(nodes - points[p]), norm(points[q] - nodes)
        arcs = np.flatnonzero(
            gone[tail] + lengths[edge] + left[head] == norm(points[q] - points[p])
        )
        flows.append((tail[arcs], head[arcs], edge[arcs], gone.argmin(), left.argmin()))
    return mpq(_least_length(lengths, flows), unit)


def _normals(vertices):
    """The norm is the greatest product with one of these integer vectors, over the unit."""
    sides = list(pairwise([*vertices, vertices[0]]))
    areas = [a * d - b * c for (a, b), (c, d) in sides]
    normals = np.array([(d - b, a - c) for (a, b), (c, d) in sides])
    return normals * (lcm(*areas) // np.array(areas))[:, None], lcm(*areas)


def _grid(points):
    return _mesh(*map(np.unique, points.T), [(1, 0), (0, 1)])


def _lattice(points, vertices):
    margin = int(np.ptp(points, axis=0).max())  # a shortest path may leave the bounding box
    xs, ys = (np.arange(axis.min() - margin, axis.max() + margin + 1) for axis in points.T)
    half = vertices[: len(vertices) // 2]
    return _mesh(xs, ys, [(x // gcd(x, y), y // gcd(x, y)) for x, y in half])


def _mesh(xs, ys, steps):
    """The nodes, and the two ends of each edge. A step counts columns and rows."""
    i, j = np.divmod(np.arange(len(xs) * len(ys)), len(ys))
    ends = []
    for right, up in steps:
        tails = np.flatnonzero((i + right >= 0) & (i + right < len(xs)) & (j + up < len(ys)))
        ends.append(np.c_[tails, tails + right * len(ys) + up])
    return np.c_[xs[i], ys[j]], np.concatenate(ends)


def _least_length(lengths, flows):
    used, edge = np.unique(np.concatenate([flow[2] for flow in flows]), return_inverse=True)
    count, arcs = len(used), np.arange(len(edge))
    # Row a keeps arc a within its edge. Then each flow has a row for each of its nodes.
    entries = [(arcs, count + arcs, 1), (arcs, edge, -1)]
    supplies, row, column = [], len(arcs), count
    for tail, head, _, source, sink in flows:
        nodes, index = np.unique(np.r_[tail, head], return_inverse=True)
        for rows, sign in zip(np.split(index, 2), (1, -1), strict=True):
            entries.append((row + rows, column + np.arange(len(tail)), sign))
        supplies.append((nodes == source).astype(float) - (nodes == sink))
        row, column = row + len(nodes), column + len(tail)
    rows, columns, values = (
        np.concatenate([np.broadcast_to(entry[part], len(entry[0])) for entry in entries])
        for part in range(3)
    )

    highs, order, supply = highspy.Highs(), np.argsort(rows), np.concatenate(supplies)
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("threads", 1)
    highs.addVars(column, np.zeros(column), np.ones(column))
    highs.changeColsCost(count, np.arange(count), lengths[used].astype(float))
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    lower, upper = np.r_[np.full(len(arcs), -1.0), supply], np.r_[np.zeros(len(arcs)), supply]
    starts = np.searchsorted(rows[order], np.arange(row))
    highs.addRows(row, lower, upper, len(order), starts, columns[order], values[order])
    highspy.Highs.resetGlobalScheduler(False)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return int(lengths[used][np.array(highs.getSolution().col_value[:count]) > 0.5].sum())
