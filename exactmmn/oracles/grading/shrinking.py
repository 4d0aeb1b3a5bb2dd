"""Making a failing problem small: first fewer points and pairs, then simpler gaps between lines."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, combinations, pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from exactmmn.geometry.ball import from_frame, in_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.problem import Problem

_FRAMES = 4  # tried besides the plane's own axes


class Spent(Exception):
    """Raised by a test when no effort is left."""


def shrink(problem: Problem, fails: Callable[[Problem], bool]) -> Problem:
    """The smallest failing problem found by greedy steps. None is tested twice."""
    search, k = _Search(problem, fails), problem.direction
    frames = [None, *(range(problem.ball.directions)[:_FRAMES] if k is None else [k])]
    with suppress(Spent):
        before = None
        while search.best is not before:
            before = search.best
            search.drop_points()
            search.drop_pairs()
            for frame in frames:
                search.squeeze(frame)
            for frame in frames:
                search.simplify_gaps(frame)
            search.sort()
    return search.best


def size(problem: Problem) -> tuple[Any, ...]:
    """What shrinking lowers: points, pairs, characters, magnitudes, and last disorder."""
    terminals = tuple(problem.terminals)
    pairs = () if problem.pairs is None else tuple(map(tuple, problem.pairs.tolist()))
    numbers = [c for p in terminals for c in p]
    characters = sum(len(str(c)) for c in numbers)
    return len(terminals), len(pairs), characters, sum(map(abs, numbers)), terminals, pairs


def moved(problem: Problem, places: Iterable[tuple[int, Point]]) -> Problem | None:
    """The problem on the terminals with these indices, in this order and at these places.

    Terminals that meet become one, and a pair goes when one of its ends does. None if no terminal,
    no root or no pair is left.
    """
    index: dict[Point, int] = {}
    new = {old: index.setdefault(point, len(index)) for old, point in places}
    root, pairs = problem.root, problem.pairs
    if not new or (root is not None and (root := new.get(root)) is None):
        return None
    if pairs is not None:
        ends = ((new[i], new[j]) for i, j in pairs.tolist() if i in new and j in new)
        if not (kept := {frozenset(pair): pair for pair in ends if pair[0] != pair[1]}):
            return None
        pairs = np.array(list(kept.values()), np.int64)
    return replace(problem, terminals=Points.of(list(index)), root=root, pairs=pairs)


class _Search:
    def __init__(self, start: Problem, fails: Callable[[Problem], bool]) -> None:
        self.ball, self.best, self.size, self.fails = start.ball, start, size(start), fails
        self.points = list(start.terminals)
        self.tried: set[tuple[Any, ...]] = set()

    def attempt(self, candidate: Problem | None) -> bool:
        if candidate is None or (key := size(candidate)) in self.tried or key >= self.size:
            return False
        self.tried.add(key)
        if found := self.fails(candidate):
            self.best, self.size, self.points = candidate, key, list(candidate.terminals)
        return found

    def keep(self, indices: Iterable[int]) -> bool:
        """Attempt these terminals, in this order. A root always stays, and comes first."""
        root = [] if self.best.root is None else [self.best.root]
        return self.attempt(moved(self.best, ((i, self.points[i]) for i in (*root, *indices))))

    def sort(self) -> None:
        self.keep(sorted(range(len(self.points)), key=self.points.__getitem__))

    def drop_points(self) -> None:
        """Leave out ever shorter runs of points; among few, any two at once as well."""
        self.keep([0])
        _drop_runs(lambda: len(self.points), self.keep)
        if (count := len(self.points)) <= 6:
            any(map(self.keep, combinations(range(count), max(0, count - 2))))

    def drop_pairs(self) -> None:
        def keep(rows: Sequence[int]) -> bool:
            return bool(rows) and self.attempt(replace(self.best, pairs=self.best.chosen[rows]))

        if self.best.pairs is not None:
            _drop_runs(lambda: len(self.best.chosen), keep)

    def squeeze(self, frame: int | None) -> None:
        """Keep only the orders along both axes, or along one; failing that, move to the origin."""
        for axes, unit in ((0, 1), True), ((0,), True), ((1,), True), ((0, 1), False):
            points = self._placed(frame)
            for axis in axes:
                gaps = _gaps(points, axis)[1:]
                points = _with_gaps(points, axis, [mpq(0), *(mpq(1) if unit else g for g in gaps)])
            self._attempt_placed(frame, points)

    def simplify_gaps(self, frame: int | None) -> None:
        """Change one gap at a time. All other gaps and all orders stay."""
        for axis in 0, 1:
            index = 0
            while index < len(gaps := _gaps(points := self._placed(frame), axis)):
                changed = ([*gaps[:index], g, *gaps[index + 1 :]] for g in _simpler(gaps[index]))
                if not any(
                    self._attempt_placed(frame, _with_gaps(points, axis, g)) for g in changed
                ):
                    index += 1

    def _placed(self, frame: int | None) -> list[Point]:
        return [p if frame is None else in_frame(self.ball, frame, p) for p in self.points]

    def _attempt_placed(self, frame: int | None, points: list[Point]) -> bool:
        places = (p if frame is None else from_frame(self.ball, frame, p) for p in points)
        return self.attempt(moved(self.best, enumerate(places)))


def _drop_runs(count: Callable[[], int], keep: Callable[[Sequence[int]], bool]) -> None:
    """Offer `keep` all indices but a run, for ever shorter runs. The count falls if it accepts."""
    run = count() // 2
    while run:
        start = 0
        while start < count():
            if not keep([*range(start), *range(start + run, count())]):
                start += run
        run //= 2


def _gaps(points: list[Point], axis: int) -> list[Number]:
    """The least coordinate, then the steps to each next one."""
    values = sorted({p[axis] for p in points})
    return [values[0], *(b - a for a, b in pairwise(values))]


def _with_gaps(points: list[Point], axis: int, gaps: list[Number]) -> list[Point]:
    moved = dict(zip(sorted({p[axis] for p in points}), accumulate(gaps), strict=True))
    return [(x, moved[y]) if axis else (moved[x], y) for x, y in points]


def _simpler(gap: Number) -> Iterator[Number]:
    """Stand-ins for a gap, boldest first. A huge or tiny one looks for its threshold in digits."""
    if gap == 0:
        return
    yield from (mpq(0), mpq(1))
    sign, length = (1 if gap > 0 else -1), abs(gap)
    whole = mpz(int(length))
    if whole < 100:
        yield from (
            sign * mpq(less) for less in (2, whole // 2, whole, whole - 1) if 0 < less < length
        )
        if length != whole:  # what matters may be how little it misses an integer by
            nearest = mpz(int(length + mpq(1, 2)))
            miss = length - nearest
            for places in _below(len(str(mpz(int(1 / abs(miss))))) + 1):
                step = mpq(1, mpz(10) ** places)
                yield from (sign * step, sign * (nearest + (step if miss > 0 else -step)))
    else:
        digits = len(str(whole))
        for fewer in _below(digits):  # a last 1 keeps what rounding loses
            yield from (sign * mpq(mpz(10) ** fewer + last) for last in (0, 1))
        yield sign * mpq(whole - whole % mpz(10) ** (digits - 1))
        if digits < 5:
            yield sign * mpq(whole // 2)


def _below(count: int) -> Iterator[int]:
    """Integers below `count`, from half of it upwards in halving steps."""
    step = count // 2
    while step:
        yield count - step
        step //= 2
