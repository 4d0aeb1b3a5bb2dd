"""A network for pairs, one path at a time: each takes the way that adds the least length.

Then a few paths that lie close together are taken up and laid again, and the change is kept unless
the network got longer. Paths keep to the terminals' lines, and lengths are exact.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from heapq import nlargest
from itertools import pairwise
from random import Random

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Network
from exactmmn.solvers.chosen.drawing import Corner, Drawing
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.deadline import require_time

_MOST_LINES = 16  # of each axis, that a path looks at: those with the most length to share
_MOST_PATHS = 5  # that are taken up together
_STEPS_PER_PATH = 200  # the cost of laying one, beyond the lines, pieces and cells that it looks at

_Piece = tuple[int, int, int]  # its start and end along a line, and its route
_Spans = list[tuple[int, int]]  # disjoint and rising


@dataclass(frozen=True, eq=False)
class _Track:
    """A terminal's line as one frame sees it. The two frames along a line share its pieces."""

    pieces: list[_Piece]
    sign: int = 1
    shift: int = 0  # the frame's coordinate c is at shift + sign * c on the line

    def piece(self, start: int, end: int, route: int) -> _Piece:
        start, end = self.shift + self.sign * start, self.shift + self.sign * end
        return (start, end, route) if start < end else (end, start, route)

    def within(self, start: int, end: int) -> list[_Piece]:
        """The parts of the pieces from start to end, in the frame's coordinate."""
        low, high, _ = self.piece(start, end, 0)
        shift = self.shift
        found = [
            (max(a, low) - shift, min(b, high) - shift, route)
            for a, b, route in self.pieces
            if a < high and low < b
        ]
        return found if self.sign > 0 else [(-b, -a, route) for a, b, route in found]


class Router:
    def __init__(self, ball: Ball, pairs: Pairs) -> None:
        self._ball, self._pairs, self._random = ball, pairs, Random(0).random
        self._paths: list[list[Corner]] = [[] for _ in pairs.routes]
        self.length = self.steps = 0

        # For each frame and axis: the tracks along that axis by their level, and those levels.
        frames, m = pairs.frames, ball.directions
        across = [{y: _Track([]) for _, y in frame} for frame in frames]
        self._tracks = []
        for k, frame in enumerate(frames):
            following, sign = (k + 1) % m, 1 if k + 1 < m else -1
            up = {
                x: _Track(across[following][v].pieces, sign, u - sign * y)
                for (x, y), (u, v) in zip(frame, frames[following], strict=True)
            }
            self._tracks.append((across[k], up))
        self._levels = [(sorted(across), sorted(up)) for across, up in self._tracks]

    def expected_steps(self) -> int:
        """Roughly what it takes to lay each path once, if they are spread evenly."""
        steps, count = 0, len(self._paths)
        for k, p, q in map(self._pairs.box, range(count)):
            rows, columns = (len(self._crossing(k, axis, p, q)) for axis in (0, 1))
            cells = len(self._levels[k][0]) * len(self._levels[k][1])
            steps += _STEPS_PER_PATH + rows + columns + 20 * count * rows * columns // cells
        return steps

    def lay_all(self, steps: int, deadline: float | None) -> bool:
        """Lay each path, or lay it again. Returns whether that ended within so many steps.

        The thinnest boxes, which have the least choice, go first.
        """
        stop = self.steps + steps
        boxes = map(self._pairs.box, range(len(self._paths)))
        thickness = [min(q[0] - p[0], q[1] - p[1]) for _, p, q in boxes]
        for route in sorted(range(len(thickness)), key=thickness.__getitem__):
            if self.steps > stop:
                return False
            require_time(deadline)
            self._lay_again([route])
        return True

    def shake(self, tries: int, steps: int, deadline: float | None) -> None:
        """Lay a few paths at a time, until the tries or the steps are spent."""
        random, stop = self._random, self.steps + steps
        for turn in range(tries):
            if self.steps > stop:
                return
            require_time(deadline)
            k, p, q = self._pairs.box(route := turn % len(self._paths))
            lines = (line for axis in (0, 1) for line in self._in_box(k, axis, p, q).values())
            others = sorted({piece[2] for line in lines for piece in line} - {route})
            others.sort(key=lambda _: random())
            some = [route, *others[: int(random() * _MOST_PATHS)]]
            self._lay_again(sorted(some, key=lambda _: random()))

    def network(self) -> Network:
        drawing = Drawing(self._ball, self._pairs.scale)
        for (k, _, _), path in zip(self._pairs.routes, self._paths, strict=True):
            for p, q in pairwise(path):
                drawing.join(k, p, q)
        return drawing.network()

    def _lay_again(self, routes: list[int]) -> None:
        length, former = self.length, [self._paths[route] for route in routes]
        for route in routes:
            self._put(route, [])
        for route in routes:
            self._put(route, self._cheapest(route))
        if self.length > length and all(former):
            for route, path in zip(routes, former, strict=True):
                self._put(route, path)

    def _put(self, route: int, path: list[Corner]) -> None:
        tracks = self._tracks[self._pairs.routes[route][0]]
        for corners, change in (self._paths[route], -1), (path, 1):
            for p, q in pairwise(corners):
                axis = int(p[0] == q[0])
                track, start, end = tracks[axis][p[1 - axis]], p[axis], q[axis]
                self.steps += len(track.pieces)
                if change < 0:
                    track.pieces.remove(track.piece(start, end, route))
                self.length += change * (end - start - _total(_spans(track.within(start, end))))
                if change > 0:
                    track.pieces.append(track.piece(start, end, route))
        self._paths[route] = path

    def _crossing(self, k: int, axis: int, p: Corner, q: Corner) -> list[int]:
        """The levels of the tracks along this axis that meet the box."""
        levels = self._levels[k][axis]
        return levels[bisect_left(levels, p[1 - axis]) : bisect_right(levels, q[1 - axis])]

    def _in_box(self, k: int, axis: int, p: Corner, q: Corner) -> dict[int, list[_Piece]]:
        tracks, start, end, found = self._tracks[k][axis], p[axis], q[axis], {}
        for level in self._crossing(k, axis, p, q):
            track = tracks[level]
            self.steps += 1 + len(track.pieces)
            if track.pieces and (pieces := track.within(start, end)):
                found[level] = pieces
        return found

    def _cheapest(self, route: int) -> list[Corner]:
        """The corners of the path that shares the most length with the others."""
        k, p, q = self._pairs.box(route)
        if p[1] == q[1]:
            return [p, q]
        laid: list[dict[int, _Spans]] = []
        stops = [{p[0], q[0]}, {p[1], q[1]}]  # where the path may turn, in x and in y
        for axis in 0, 1:
            lines = [(at, _spans(pieces)) for at, pieces in self._in_box(k, axis, p, q).items()]
            laid.append(dict(nlargest(_MOST_LINES, lines, key=lambda line: _total(line[1]))))
            stops[1 - axis].update(laid[axis])
            levels = self._levels[k][1 - axis]
            for start, end in (span for spans in laid[axis].values() for span in spans):
                stops[axis].add(levels[bisect_right(levels, start) - 1])
                stops[axis].add(levels[bisect_left(levels, end)])
        xs, ys = map(sorted, stops)
        self.steps += _STEPS_PER_PATH + len(xs) * len(ys)
        across = [_shares(laid[0].get(y, []), xs) for y in ys]
        up = [_shares(laid[1].get(x, []), ys) for x in xs]
        return [(xs[i], ys[j]) for i, j in _richest(across, up, self._random() < 0.5)]


def _spans(pieces: list[_Piece]) -> _Spans:
    """The union of the pieces."""
    spans: _Spans = []
    for start, end, _ in sorted(pieces):
        if not spans or start > spans[-1][1]:
            spans.append((start, end))
        elif end > spans[-1][1]:
            spans[-1] = spans[-1][0], end
    return spans


def _total(spans: _Spans) -> int:
    return sum(end - start for start, end in spans)


def _shares(spans: _Spans, stops: list[int]) -> list[int]:
    """For each stop, the length of the spans since the stop before."""
    shares = [0] * len(stops)
    for start, end in spans:
        for i in range(bisect_right(stops, start), bisect_left(stops, end) + 1):
            shares[i] += min(end, stops[i]) - max(start, stops[i - 1])
    return shares


def _richest(across: list[list[int]], up: list[list[int]], arrives_upright: bool) -> list[Corner]:
    """The corners of a monotone path of greatest worth through a grid, with few bends.

    The step to (i, j) is worth across[j][i] from the left, and up[i][j] from below.
    """
    worth, row = [], [0] * len(up)
    for steps, rises in zip(across, zip(*up, strict=True), strict=True):
        best, below, row = 0, row, []
        for step, rise, under in zip(steps, rises, below, strict=True):
            best += step
            if under + rise > best:
                best = under + rise
            row.append(best)
        worth.append(row)

    i, j = len(up) - 1, len(across) - 1
    corners, is_upright = [(i, j)], arrives_upright
    while i or j:
        if is_upright and j and worth[j][i] == worth[j - 1][i] + up[i][j]:
            j -= 1
        elif not is_upright and i and worth[j][i] == worth[j][i - 1] + across[j][i]:
            i -= 1
        else:
            is_upright = not is_upright
            if corners[-1] != (i, j):
                corners.append((i, j))
    return [(0, 0), *reversed(corners)]
