"""Hypothesis strategies for balls, degenerate terminals, and cases with a root or chosen pairs."""

import math
from typing import Any

from gmpy2 import mpq

from exactmmn.geometry.ball import Ball, from_frame, vertex
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.arguments import Wanted, valid_kind, whole
from exactmmn.oracles.families.catalogue import FAMILIES, generate
from exactmmn.oracles.grading.function import Case
from exactmmn.readers.balls import BallLike, to_ball

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError(
        "exactmmn.strategies needs Hypothesis; install the extra exactmmn[hypothesis]"
    ) from error

__all__ = ["balls", "cases", "instances", "terminals"]

_MOST_POINTS = 500
_RATIONAL = ("l1", "linf", "1,0 1,1 0,1")
_ALGEBRAIC = ("hexagon", "octagon", "regular:10", "regular:12")
_SIDES = [(1, 0)] + [(x, y) for y in (1, 2, 3) for x in range(-3, 4) if math.gcd(x, y) == 1]


def balls(*, algebraic: bool = False) -> st.SearchStrategy[Ball]:
    """Balls of 4 to 10 integer vertices and, with `algebraic`, regular ones; l1 is the least.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(balls())
    ... def test(ball):
    ...     assert ball.directions >= 2
    >>> test()
    """
    named = st.sampled_from(_RATIONAL + (_ALGEBRAIC if algebraic else ())).map(Ball)
    sides = st.dictionaries(st.sampled_from(_SIDES), st.integers(1, 3), min_size=2, max_size=5)
    return named | sides.map(_with_sides)


def terminals(
    ball: BallLike = "l1", *, min_size: int = 1, max_size: int = 10
) -> st.SearchStrategy[list[Point]]:
    """Lists of distinct exact points, degenerate for this ball. They shrink to a tiny grid.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(terminals("hexagon", max_size=4))
    ... def test(points):
    ...     assert len(set(points)) == len(points) <= 4
    >>> test()
    """
    unit_ball = to_ball(ball)
    least = whole("min_size", min_size, 1, _MOST_POINTS)
    most = whole("max_size", max_size, least, _MOST_POINTS)
    frames, side = st.integers(0, unit_ball.directions - 1), math.isqrt(4 * most) + 1
    steps = st.integers(0, side).map(mpq)
    nudged = st.builds(lambda at, by: at + mpq(by, 10**20), steps, st.sampled_from((0, 1, -1)))

    def distinct(points: st.SearchStrategy[Point]) -> st.SearchStrategy[list[Point]]:
        return st.lists(points, min_size=least, max_size=most, unique=True)

    def grid(coordinates: st.SearchStrategy[Any]) -> st.SearchStrategy[list[Point]]:
        def placed(k: int, cells: list[Point]) -> list[Point]:
            return [from_frame(unit_ball, k, cell) for cell in cells]

        return st.builds(placed, frames, distinct(st.tuples(coordinates, coordinates)))

    def step_aside(k: int, j: int, along: Any, aside: Any) -> Point:
        (a, b), (c, d) = vertex(unit_ball, k), vertex(unit_ball, j)
        return along * a + aside * c, along * b + aside * d

    from_families = st.builds(
        generate,
        st.sampled_from(list(FAMILIES)),
        st.integers(least, most),
        st.just(unit_ball),
        seed=st.integers(0, 2**32),
        direction=frames,
    )
    on_lines = distinct(st.builds(step_aside, frames, frames, steps, steps))
    return grid(steps) | on_lines | grid(nudged) | from_families


def instances(
    *, algebraic: bool = False, min_size: int = 1, max_size: int = 10
) -> st.SearchStrategy[tuple[Ball, list[Point]]]:
    """Pairs of a ball and terminals that are degenerate for it.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(instances(max_size=4))
    ... def test(instance):
    ...     ball, points = instance
    ...     assert ball.distance(points[0], points[-1]) >= 0
    >>> test()
    """
    whole("max_size", max_size, whole("min_size", min_size, 1, _MOST_POINTS), _MOST_POINTS)
    return balls(algebraic=algebraic).flatmap(
        lambda ball: st.tuples(st.just(ball), terminals(ball, min_size=min_size, max_size=max_size))
    )


def cases(
    problem: Wanted = "all",
    ball: BallLike | None = None,
    *,
    algebraic: bool = False,
    min_size: int = 2,
    max_size: int = 10,
) -> st.SearchStrategy[Case]:
    """Cases as `grade` gives them to a function, for "all" pairs, a "root" or chosen "pairs".

    A case has `terminals`, `ball`, `direction`, `root` and `pairs`. With no ball, one is drawn.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(cases("root", "l1"))
    ... def test(case):
    ...     assert case.root == case.terminals[0]
    >>> test()
    """
    wanted = valid_kind(problem, None)
    least = whole("min_size", min_size, 2 if wanted == "pairs" else 1, _MOST_POINTS)
    most = whole("max_size", max_size, least, _MOST_POINTS)
    unit_balls = balls(algebraic=algebraic) if ball is None else st.just(to_ball(ball))

    @st.composite
    def drawn(draw: st.DrawFn) -> Case:
        unit_ball, pairs = draw(unit_balls), None
        points = tuple(draw(terminals(unit_ball, min_size=least, max_size=most)))
        if wanted == "pairs":
            n = len(points)
            steps = st.tuples(st.integers(0, n - 1), st.integers(1, n - 1))
            pair = steps.map(lambda step: (points[step[0]], points[sum(step) % n]))
            pairs = tuple(draw(st.lists(pair, min_size=1, max_size=n, unique_by=frozenset)))
        root = points[0] if wanted == "root" else None
        return Case(terminals=points, ball=unit_ball, direction=None, root=root, pairs=pairs)

    return drawn()


def _with_sides(lengths: dict[tuple[int, int], int]) -> Ball:
    """Every symmetric convex polygon is a sum of segments; its sides are those, sorted by angle."""
    by_angle = sorted(lengths, key=lambda s: (s[1] > 0, mpq(-s[0], s[1] or 1)))
    sides = [(x * lengths[x, y], y * lengths[x, y]) for x, y in by_angle]
    x, y = (-sum(axis) for axis in zip(*sides, strict=True))
    vertices = []
    for dx, dy in sides:
        x, y = x + 2 * dx, y + 2 * dy
        vertices.append((x, y))
    return Ball(vertices)
