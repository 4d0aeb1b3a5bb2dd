"""Making a failing input small: first fewer points, then simpler gaps between their lines."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import accumulate, combinations, pairwise
from typing import Any

from gmpy2 import mpq, mpz

from exactmmn.geometry.ball import Ball, from_frame, in_frame
from exactmmn.numbers.fields.field import Number, Point

Terminals = tuple[Point, ...]
_FRAMES = 4  # tried besides the plane's own axes


class Spent(Exception):
    """Raised by a test when no effort is left."""


def shrink(
    ball: Ball, direction: int | None, terminals: Terminals, fails: Callable[[Terminals], bool]
) -> Terminals:
    """The smallest failing terminals found by greedy steps. No input is tested twice."""
    search = _Search(ball, terminals, fails)
    frames = [None, *(range(ball.directions)[:_FRAMES] if direction is None else [direction])]
    with suppress(Spent):
        before = None
        while search.best != before:
            before = search.best
            search.drop_points()
            for frame in frames:
                search.squeeze(frame)
            for frame in frames:
                search.simplify_gaps(frame)
            search.attempt(sorted(search.best))
    return search.best


def size(terminals: Terminals) -> tuple[Any, ...]:
    """What shrinking lowers: points, then characters, then magnitudes, then disorder."""
    numbers = [c for p in terminals for c in p]
    characters = sum(len(str(c)) for c in numbers)
    return len(terminals), characters, sum(map(abs, numbers)), terminals


class _Search:
    def __init__(self, ball: Ball, start: Terminals, fails: Callable[[Terminals], bool]) -> None:
        self.ball, self.best, self.fails = ball, start, fails
        self.tried: set[Terminals] = set()

    def attempt(self, points: Any) -> bool:
        candidate = tuple(dict.fromkeys(points))
        if not candidate or candidate in self.tried or size(candidate) >= size(self.best):
            return False
        self.tried.add(candidate)
        if found := self.fails(candidate):
            self.best = candidate
        return found

    def drop_points(self) -> None:
        """Leave out ever shorter runs of points; among few, any two at once as well."""
        self.attempt(self.best[:1])
        run = len(self.best) // 2
        while run:
            start = 0
            while start < len(self.best):
                if not self.attempt(self.best[:start] + self.best[start + run :]):
                    start += run
            run //= 2
        if len(self.best) <= 6:
            any(map(self.attempt, combinations(self.best, max(0, len(self.best) - 2))))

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
        return [p if frame is None else in_frame(self.ball, frame, p) for p in self.best]

    def _attempt_placed(self, frame: int | None, points: list[Point]) -> bool:
        return self.attempt(p if frame is None else from_frame(self.ball, frame, p) for p in points)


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
