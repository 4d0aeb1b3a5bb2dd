"""A network for very many pairs that lie spread out, in O(n log n).

A few evenly spaced lines of each family are *highways*. Both ends of a pair go to the nearest
highway in its box, and the path between them keeps to highways.
"""

from bisect import bisect_left, bisect_right
from math import isqrt

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Network
from exactmmn.solvers.chosen.drawing import Drawing
from exactmmn.solvers.chosen.pairs import Pairs


def on_highways(ball: Ball, pairs: Pairs) -> Network:
    # For uniform ends, this spacing makes the highways about as long as the ways to them.
    frames, stride = pairs.frames, isqrt(ball.directions**2 * len(pairs.frames[0]))
    on_line = [sorted({y: t for t, (_, y) in enumerate(frame)}.items()) for frame in frames]
    kept = [[terminal for _, terminal in lines[stride // 2 :: stride]] for lines in on_line]
    columns = [sorted(at[t][0] for t in kept[(k + 1) % len(kept)]) for k, at in enumerate(frames)]
    rows = [[at[t][1] for t in kept[k]] for k, at in enumerate(frames)]

    drawing = Drawing(ball, pairs.scale)
    for k, p, q in map(pairs.box, range(len(pairs.routes))):
        on, off = zip(_outer(columns[k], p[0], q[0]), _outer(rows[k], p[1], q[1]), strict=True)
        drawing.join(k, on, off)
        for end, ramp in (p, on), (q, off):
            is_column_nearer = abs(end[0] - ramp[0]) <= abs(end[1] - ramp[1])
            drawing.join(k, *((end, ramp) if is_column_nearer else (ramp, end)))
    return drawing.network()


def _outer(lines: list[int], low: int, high: int) -> tuple[int, int]:
    """The first and the last line from low to high. If there is none, low stands for both."""
    first, stop = bisect_left(lines, low), bisect_right(lines, high)
    return (lines[first], lines[stop - 1]) if first < stop else (low, low)
