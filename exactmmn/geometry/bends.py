"""Edges as routers mean them: one that is not legal stands for a shortest path between its ends."""

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.network import are_legal
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.scale import encode, total
from exactmmn.numbers.fields.field import Number


def bent(ball: Ball, segments: Segments) -> Segments:
    """The legal segments, and two for each other one.

    In the edge's frame the path goes right and then up, whichever way round the edge was given.
    """
    is_legal = are_legal(ball, segments)
    pieces, edges = [segments.take(is_legal)], segments.take(~is_legal)
    for k in range(ball.directions):
        if not len(edges):
            break
        p, q = (change_frame(ball, ends, None, k) for ends in (edges.starts, edges.ends))
        (px, qx), (py, qy) = encode([p.x, q.x])[1], encode([p.y, q.y])[1]
        rises, falls = (px < qx) & (py < qy), (qx < px) & (qy < py)
        for chosen, corners in (rises, Points(q.x, p.y)), (falls, Points(p.x, q.y)):
            here, corner = edges.take(chosen), change_frame(ball, corners.take(chosen), k, None)
            pieces += [Segments(here.starts, corner), Segments(corner, here.ends)]
        edges = edges.take(np.flatnonzero(~(rises | falls)))
    starts, ends = [piece.starts for piece in pieces], [piece.ends for piece in pieces]
    return Segments(Points.concatenate(starts), Points.concatenate(ends))


def summed_length(ball: Ball, segments: Segments) -> Number:
    """The sum of the lengths of legal segments, each counted in full, as routers count them."""
    length = mpq(0)
    for k in range(ball.directions):
        p, q = (change_frame(ball, ends, None, k) for ends in (segments.starts, segments.ends))
        (py, qy), (scale, (px, qx)) = encode([p.y, q.y])[1], encode([p.x, q.x], 2 * len(p) + 2)
        along = np.flatnonzero(py == qy)
        length += scale.number(total(abs(qx[along] - px[along])))
    return length
