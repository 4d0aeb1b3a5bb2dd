import random

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings

import exactmmn as mmn
from exactmmn.numbers.expressions.convert import readable
from tests.common import HEXAGONAL, KNOWN, tied_points

HEXAGON = mmn.Ball("hexagon")
ROOT3 = 2 * HEXAGON.vertices[1][1]


def triangular(points):
    """The map that takes the ball 1,0 1,1 0,1 to the regular hexagon."""
    return [(x - mpq(y, 2), y * ROOT3 / 2) for x, y in points]


def test_exactly_on_a_line_of_the_hexagon():
    result = mmn.solve([(0, 0), (1, sympy.sqrt(3))], "hexagon")
    assert len(result.segments) == 1 and result.length == 2


@pytest.mark.parametrize("step", [0, 1])
def test_just_off_that_line(step):
    slope = mpq(int(sympy.floor(sympy.sqrt(3) * 10**41)) + step, 10**41)
    result = mmn.solve([(0, 0), (1, slope)], "hexagon")
    assert len(result.segments) == 2 and len(result.path((0, 0), (1, slope))) == 3
    assert not mmn.check(mmn.Result("hexagon", result.terminals, [result.terminals]))


@settings(max_examples=25)
@given(tied_points())
def test_the_hexagon_is_an_image_of_a_rational_ball(points):
    for method in "paper", "cut":
        for k in 0, 1, 2, None:
            expected = mmn.solve(points, HEXAGONAL, method, k)
            result = mmn.solve(triangular(points), HEXAGON, method, k)
            assert (result.length, result.lower_bound) == (expected.length, expected.lower_bound)


def test_a_triangular_lattice_is_fully_degenerate():
    points = triangular((x, y) for x in range(5) for y in range(5))
    result = mmn.solve(points, "hexagon")
    assert result.optimal and result.length == 56
    strips = mmn.explain(points, "hexagon", 2).strips
    assert sum(strip.degenerate for strip in strips) == len(strips) == 40


@pytest.mark.parametrize("count", [6, 8, 10, 14])
def test_turning_by_one_step_permutes_the_directions(count):
    ball, points = mmn.Ball(f"regular:{count}"), KNOWN["l1"][2]["points"]
    c, s = ball.vertices[1]
    turned = [(c * x - s * y, s * x + c * y) for x, y in points]
    for k in range(ball.directions):
        expected = mmn.solve(points, ball, "cut", k).length
        assert mmn.solve(turned, ball, "cut", (k + 1) % ball.directions).length == expected


@pytest.mark.parametrize("count", range(4, 34, 2))
def test_every_regular_ball_solves_and_round_trips(count, tmp_path):
    rng = random.Random(count)
    points = [(rng.randrange(9), rng.randrange(9)) for _ in range(4)]
    result = mmn.solve(points, f"regular:{count}", ["paper", "cut", "best"][count % 3], check=False)
    result.save(tmp_path / "result.json")
    loaded = mmn.load(tmp_path / "result.json")
    assert loaded == result and loaded.to_json() == result.to_json() and mmn.check(loaded)


def test_lengths_print_readably_and_convert_to_sympy():
    result = mmn.solve([(0, 0), (19, 7)], "octagon")
    assert readable(result.length) == "12 + 7*sqrt(2) ≈ 21.899"
    assert result.length.to_sympy() == 12 + 7 * sympy.sqrt(2)
    assert mmn.check(result, plain=True)


def test_ball_and_terminals_from_different_fields():
    points = [(0, "cos(pi/7)"), ("sqrt(5)", 0), (1, 2), ("sqrt(5)", "1 + sqrt(3)")]
    assert mmn.check(mmn.solve(points, "octagon"), plain=True)
