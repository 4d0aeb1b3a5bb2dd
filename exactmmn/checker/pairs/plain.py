"""The plain checker, from the definition (`proofs/frames.md`).

It works on the segments as given, one exact number at a time, and visits every crossing. It shares
nothing with the fast checker but the ball, and is its test.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from exactmmn.geometry.ball import Ball, in_frame
from exactmmn.numbers.fields.field import Number, Point, Segment


def unserved_pair(
    ball: Ball,
    terminals: Sequence[Point],
    segments: Sequence[Segment],
    k: int,
    wanted: Iterable[Sequence[int]] | None = None,
) -> tuple[int, int] | None:
    """Two terminals p <= q of frame k that no path going right and up joins, or None.

    `wanted` lists the pairs of indices that count, each in either order. The default is all.
    """
    placed = [in_frame(ball, k, p) for p in terminals]
    pieces = [sorted(in_frame(ball, k, p) for p in segment) for segment in segments]
    rows = [(p[1], p[0], q[0]) for p, q in pieces if p[1] == q[1]]
    columns = [(p[0], p[1], q[1]) for p, q in pieces if p[0] == q[0]]

    nodes = {*placed, *(p for piece in pieces for p in piece)}
    for y, left, right in rows:
        nodes.update((x, y) for x, low, high in columns if left <= x <= right and low <= y <= high)
    sources: dict[Point, set[Point]] = defaultdict(set)
    for y, x, following in _steps(rows, [(y, x) for x, y in nodes]):
        sources[following, y].add((x, y))
    for x, y, following in _steps(columns, list(nodes)):
        sources[x, following].add((x, y))

    reached = {p: 1 << index for index, p in enumerate(placed)}  # sets of terminals, as bits
    for node in sorted(nodes):
        for source in sources[node]:
            reached[node] = reached.get(node, 0) | reached.get(source, 0)
    if wanted is None:
        ordered = (pair[::-1] for pair in product(range(len(placed)), repeat=2))
    else:
        ordered = (pair for i, j in wanted for pair in ((i, j), (j, i)))
    for i, j in ordered:
        p, q = placed[i], placed[j]
        if p[0] <= q[0] and p[1] <= q[1] and not reached[q] >> i & 1:
            return i, j
    return None


def _steps(
    segments: list[tuple[Number, Number, Number]], nodes: list[Point]
) -> set[tuple[Number, Number, Number]]:
    """(line, from, to) for each two neighbouring nodes that one of the segments holds."""
    nodes.sort()
    steps: set[tuple[Number, Number, Number]] = set()
    for line, start, end in segments:
        held = nodes[bisect_left(nodes, (line, start)) : bisect_right(nodes, (line, end))]
        steps.update((line, p[1], q[1]) for p, q in zip(held, held[1:], strict=False))
    return steps
