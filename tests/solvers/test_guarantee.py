"""The lower bound of `paper` shows the factor of Theorem 5.1, on every instance."""

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from tests.common import HEXAGONAL, balls, tied_points


def assert_shows_its_factor(result):
    factor = mpq(5, 2) if result.direction is None else mpq(5, 4)
    assert result.length <= factor * result.lower_bound == factor * mmn.check(result).lower_bound


@settings(max_examples=50)
@given(balls, tied_points(12), st.sampled_from([None, 0, 1]))
def test_on_ties(ball, points, direction):
    assert_shows_its_factor(mmn.solve(points, ball, "paper", direction, check=False))


@pytest.mark.parametrize(
    ("ball", "direction", "size"), [("l1", None, 600), (HEXAGONAL, 0, 100), ("octagon", 0, 40)]
)
def test_a_long_staircase_needs_the_flows(ball, direction, size):
    u, v = mmn.Ball(ball).vertices[:2]
    steps = [(0, 0), (1, size), (size, 1), *((i, size - i) for i in range(2, size - 1))]
    points = [(i * u[0] + j * v[0], i * u[1] + j * v[1]) for i, j in steps]
    result = mmn.solve(points, ball, "paper", direction, check=False)
    assert_shows_its_factor(result)
    assert "flows" in result.certificate


def test_an_optimal_network_is_not_called_far_too_long():
    result = mmn.solve(mmn.generate("staircase", 200), method="paper", direction=0)
    assert result.optimal


def test_the_cover_bound_stays_where_it_is_enough():
    assert list(mmn.solve(mmn.generate("uniform", 50), method="paper").certificate) == ["cover"]
