"""Random instances on a lattice, and random small changes to them.

A length is piecewise linear in the gaps between the terminals' lines, so the extremes of a ratio
lie where gaps are tiny, huge or equal. The moves therefore scale a gap or copy one, besides moving
a point. Floats only propose these moves: every instance is a set of integers.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactmmn.geometry.ball import from_frame, in_frame, vertex
from exactmmn.geometry.points import Points
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.corpus.recipes import Setting
from exactmmn.oracles.families.draws import Draws
from exactmmn.problem import Problem

Cell = tuple[int, int]
Vector = tuple[float, float]

SPAN = 1000  # no two coordinates differ by more, so that what is found stays readable
_GAPS = ((1,), (0, 1, 1, 2), (1, 2, 3, 5, 8), (1, 1, 4, 16, 64))  # each is a style of start
_FACTORS = (0, 0.01, 0.01, 0.25, 0.5, 0.8, 1.25, 2, 4, 16, SPAN)
_JUMPS = (1, 1, 3, 10, 40)


class Layout(NamedTuple):
    """Points may coincide, so that a climb can merge two and part them again."""

    cells: tuple[Cell, ...]  # a root is the first
    pairs: tuple[tuple[int, int], ...] = ()


class Moves:
    """The lattice is that of the integers. Under a ball with roots in its vertices, such points
    would never tie along a slanted line, so there it is spanned by two neighbouring vertices.
    """

    def __init__(self, setting: Setting, size: int) -> None:
        self.setting, self.size, self.ball = setting, size, setting.ball
        self.draws, k = Draws(f"worst case {setting.seed}"), setting.direction
        is_rational = all(isinstance(c, mpq) for b in self.ball.vertices for c in b)
        self.basis = None if is_rational else k or 0
        self.frames = [
            (self._step(vertex(self.ball, j)), self._step(vertex(self.ball, j + 1)))
            for j in (range(self.ball.directions) if k is None else [k])
        ]

    def problem(self, layout: Layout) -> Problem:
        points = [(mpq(x), mpq(y)) for x, y in layout.cells]
        if self.basis is not None:
            points = [from_frame(self.ball, self.basis, p) for p in points]
        return self.setting.problem(Points.of(points), layout.pairs)

    def is_on_lattice(self, problem: Problem) -> bool:
        return all(c == int(c) for p in problem.terminals for c in self.in_lattice(p))

    def in_lattice(self, point: Point) -> Point:
        return point if self.basis is None else in_frame(self.ball, self.basis, point)

    def start(self) -> Layout:
        """A random order along both axes of a frame, with gaps of a random style."""
        draws, n = self.draws, self.size
        (u, v), gaps = draws.choice(self.frames), draws.choice(_GAPS)
        x, y = (list(accumulate(draws.choice(gaps) for _ in range(n))) for _ in "xy")
        rows = zip(draws.order(n).tolist(), draws.order(n).tolist(), strict=True)
        cells = tuple(_shifted(_shifted((0, 0), u, x[i]), v, y[j]) for i, j in rows)
        layout = Layout(cells, self.setting.pairs(n, draws))
        return layout if span(layout) <= SPAN else coarser(layout, SPAN)

    def neighbour(self, layout: Layout) -> Layout:
        moves = [self._scale_gap] * 3 + [self._pass_line, self._jump]
        move = self.draws.choice(moves + [self._rewire] * bool(layout.pairs))
        u, v = self.draws.choice(self.frames)
        changed = move(layout, *self.draws.choice([(u, v), (v, u)]))
        if span(changed) > SPAN:
            return layout
        x, y = map(min, zip(*changed.cells, strict=True))
        return changed._replace(cells=tuple((a - x, b - y) for a, b in changed.cells))

    def _scale_gap(self, layout: Layout, along: Vector, across: Vector) -> Layout:
        """All orders along this axis stay, but that a gap may close."""
        keys = _keys(layout, along, across)
        if not (gaps := list(pairwise(sorted(set(keys))))):
            return layout
        (low, high), (a, b) = self.draws.choice(gaps), self.draws.choice(gaps)
        wanted = self.draws.choice([(high - low) * f for f in _FACTORS] + [b - a])
        room = int((SPAN - max(keys) + min(keys)) / max(map(abs, along)))
        steps = min(round(max(wanted, wanted > 0) - (high - low)), max(room, 0))
        while True:
            moved = zip(layout.cells, keys, strict=True)
            cells = tuple(_shifted(cell, along, steps * (key >= high)) for cell, key in moved)
            if span(changed := layout._replace(cells=cells)) <= SPAN or not steps:
                return changed
            steps = int(steps * 0.8)

    def _pass_line(self, layout: Layout, along: Vector, across: Vector) -> Layout:
        """Move a point onto the line of another, or just to one side of it."""
        keys, i = _keys(layout, along, across), self.draws.choice(range(self.size))
        steps = round(self.draws.choice(keys) - keys[i]) + self.draws.choice((-1, 0, 1))
        return _with_cell(layout, i, _shifted(layout.cells[i], along, steps))

    def _jump(self, layout: Layout, along: Vector, across: Vector) -> Layout:
        i, reach = self.draws.choice(range(self.size)), self.draws.choice(_JUMPS)
        a, b = (self.draws.choice(range(-reach, reach + 1)) for _ in "ab")
        return _with_cell(layout, i, _shifted(_shifted(layout.cells[i], along, a), across, b))

    def _rewire(self, layout: Layout, *_: Vector) -> Layout:
        """Move one end of a pair to another point."""
        pairs, i = list(layout.pairs), self.draws.choice(range(len(layout.pairs)))
        pairs[i] = self.draws.choice(pairs[i]), self.draws.choice(range(self.size))
        return layout._replace(pairs=tuple(pairs))

    def _step(self, vector: Point) -> Vector:
        """The shortest vector of the lattice in this direction, or if there is none, a near one."""
        x, y = self.in_lattice(vector)
        longer = max(abs(x), abs(y))
        x, y = x / longer, y / longer
        multiples = (n for n in range(1, 10) if n * x == int(n * x) and n * y == int(n * y))
        times = next(multiples, 1)
        return float(x * times), float(y * times)


def span(layout: Layout) -> int:
    return max(max(axis) - min(axis) for axis in zip(*layout.cells, strict=True))


def coarser(layout: Layout, wanted: int) -> Layout:
    """The same shape, rounded to this span."""
    old, (left, bottom) = span(layout), map(min, zip(*layout.cells, strict=True))

    def scaled(length: int) -> int:
        return (2 * length * wanted + old) // (2 * old)

    return layout._replace(
        cells=tuple((scaled(x - left), scaled(y - bottom)) for x, y in layout.cells)
    )


def _keys(layout: Layout, along: Vector, across: Vector) -> list[float]:
    """The coordinate of each point along one axis of a frame."""
    area = along[0] * across[1] - along[1] * across[0]
    return [(x * across[1] - y * across[0]) / area for x, y in layout.cells]


def _shifted(cell: Cell, step: Vector, times: int) -> Cell:
    return cell[0] + round(times * step[0]), cell[1] + round(times * step[1])


def _with_cell(layout: Layout, index: int, cell: Cell) -> Layout:
    return layout._replace(cells=(*layout.cells[:index], cell, *layout.cells[index + 1 :]))
