"""The two families of tightness.md, run through the library."""

from fractions import Fraction

import pytest

import exactmmn as mmn

each_ball = pytest.mark.parametrize("name", ["l1", "linf", "hexagon", "3,0 2,2 0,3 -2,2"])


def placed(ball, points):
    (a, b), (c, d) = ball.vertices[:2]
    return [(x * a + y * c, x * b + y * d) for x, y in points]


@each_ball
@pytest.mark.parametrize("s", [1, 2, 3, 30])
def test_four_arms_tend_to_five_quarters(name, s):
    ball, m = mmn.Ball(name), s * s
    arm = [(-i * m, i - s) for i in range(1, s + 1)]
    half = arm + [(y, x) for x, y in arm]
    points = placed(ball, half + [(m - x, m - y) for x, y in half])
    paper, optimum = (mmn.solve(points, ball, method, 0) for method in ("paper", "cut"))
    assert optimum.optimal and optimum.length <= (4 * s + 2) * m + 2 * s * (s - 1)
    assert min(mmn.explain(points, ball, 0).completions.values()) == paper.length >= (5 * s + 2) * m
    assert paper.length / optimum.length >= Fraction(5 * m + 2 * s, 4 * m + 4 * s - 2)


@each_ball
@pytest.mark.parametrize("method", ["paper", "cut"])
def test_three_points_tend_to_two(name, method):
    ball, excesses = mmn.Ball(name), set()
    for n in 100, 10**6:
        q, r, p, d = placed(ball, [(0, 0), (n, n), (-1, n + 1), (n, 0)])
        assert mmn.solve([p, q, r], ball, method, 0).path(q, r) == [q, d, r]
        length, short = (mmn.solve([p, q, r], ball, m).length for m in (method, "best"))
        excesses.add((length - 4 * n, short - 2 * n))
    assert len(excesses) == 1 and (name != "l1" or excesses == {(2, 2)})
