"""A tree inside any network that serves a root."""

from collections import defaultdict
from collections.abc import Iterator

from sortedcontainers import SortedList

from exactmmn.geometry.ball import change_frame
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.scale import encode
from exactmmn.problem import Problem
from exactmmn.solvers.chosen.drawing import Corner, Drawing

_Run = tuple[int, int, int]  # a segment's line, start and end


def pruned(problem: Problem, network: Network) -> Network:
    """Each point keeps one way to the root, and what no sink needs is dropped.

    The network must be valid. O((n + c) log n), for n segments and terminals and c crossings.
    """
    ball, root, columns = problem.ball, problem.root, []
    for k in range(ball.directions):
        placed = change_frame(ball, problem.terminals, None, k)
        columns += [placed.x, placed.y]
        for family in network.families[k], network.verticals(k):
            columns += [family.line, family.start, family.end]
    scale, arrays = encode(columns, 8)
    drawing = Drawing(ball, scale)
    for k in range(ball.directions):
        xs, ys, *runs = (array.tolist() for array in arrays[8 * k : 8 * k + 8])
        x0, y0 = origin = xs[root], ys[root]
        for cone, sign in (k, 1), (k + ball.directions, -1):
            places = ((sign * (x - x0), sign * (y - y0)) for x, y in zip(xs, ys, strict=True))
            sinks = [(x, y) for x, y in places if x > 0 and y >= 0]
            across, up = _clipped(runs[:3], y0, x0, sign), _clipped(runs[3:], x0, y0, sign)
            parents = _parents(sinks, across, up)
            for point in sinks:
                while (parent := parents.pop(point, None)) is not None:
                    drawing.join(cone, point, parent, origin)
                    point = parent
    return drawing.network()


def _clipped(runs: list[list[int]], level: int, zero: int, sign: int) -> Iterator[_Run]:
    """The parts of the segments in one cone, counted from the root."""
    for line, start, end in zip(*runs, strict=True):
        line, start, end = sign * (line - level), sign * (start - zero), sign * (end - zero)
        if line >= 0 and max(start, end) > 0:
            yield line, max(min(start, end), 0), max(start, end)


def _parents(
    sinks: list[Corner], across: Iterator[_Run], up: Iterator[_Run]
) -> dict[Corner, Corner]:
    """For each sink or crossing that the root reaches, the nearer of those just before it."""
    starts, ends, columns, stops = (defaultdict[int, list](list) for _ in range(4))
    for y, start, end in across:
        starts[start].append(y)
        ends[end].append(y)
    for x, start, end in up:
        columns[x].append((start, end))
    for x, y in [(0, 0), *sinks]:
        stops[x].append(y)

    parents: dict[Corner, Corner] = {}
    rows = SortedList()  # the y of the horizontals that cross the column
    reached: dict[int, int] = {}  # for some of them: the x of the last point that is reached
    for x in sorted({*starts, *ends, *columns, *stops}):
        for y in starts.get(x, ()):
            rows.add(y)
        spans = columns.get(x, [])
        ys = sorted({*stops.get(x, ()), *(y for span in spans for y in rows.irange(*span))})
        spans.sort(reverse=True)
        below = -1  # the y of the last point of the column that is reached
        for y in ys:
            while spans and spans[-1][1] < y:
                spans.pop()
            left = reached.get(y)
            if spans and spans[-1][0] <= below and (left is None or y - below < x - left):
                parents[x, y] = x, below
            elif left is not None:
                parents[x, y] = left, y
            elif x or y:
                continue
            below = y
            if y in rows:
                reached[y] = x
        for y in ends.get(x, ()):
            rows.remove(y)
            reached.pop(y, None)
    return parents
