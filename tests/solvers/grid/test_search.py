"""The method `optimal` for balls with four vertices."""

import random
import time
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import exactmmn as mmn
from exactmmn.oracles.families.catalogue import generate
from exactmmn.solvers.grid import coarse_grid, exact, model, primal_dual, subproblem
from exactmmn.solvers.grid import search as grid
from tests.common import KNOWN, document, tied_points
from tests.flow_model import l1_optimum
from tests.solvers.grid.searches import GAPS, proved, steps, trees


def uniform(count, seed=0):
    rng = random.Random(seed)
    return [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(count)]


@pytest.mark.parametrize("case", KNOWN["l1"])
def test_known_optima(case):
    result = mmn.solve(case["points"], method="optimal")
    assert result.optimal and result.length == mpq(case["optimum"]) == proved(case["points"]).length


@pytest.mark.parametrize("case", [c for c in KNOWN["tsplib"] if "l1_optimum" in c])
def test_known_tsplib_optima(tsplib, case):
    assert proved(mmn.read_points(tsplib / case["file"])).length == mpq(case["l1_optimum"])


@settings(max_examples=40)
@given(tied_points(most=12))
def test_ties_against_the_flow_model(points):
    assert proved(points).length == l1_optimum(points)


def test_two_gaps_get_a_tree_each():
    points = GAPS[1] + [(x + 40, y + 40) for x, y in GAPS[1]]
    result = proved(points)
    assert result.length == l1_optimum(points) and len(trees(result)) == 2


def test_a_gap_among_many_points_gets_a_small_tree():
    points = [(x - 20, y - 20) for x, y in GAPS[1]] + uniform(100)
    groups = proved(points).certificate["prices"]["groups"]
    branched = [len(group["rows"]) for group in groups if len(group["tree"]) > 1]
    assert 0 < sum(branched) < sum(len(group["rows"]) for group in groups) / 4


def test_the_order_of_the_input_changes_nothing():
    points = uniform(40)
    forward, backward = proved(points), proved(points[::-1])
    assert forward.segments == backward.segments and forward.certificate == backward.certificate


@pytest.mark.parametrize(
    ("ball", "u", "v"), [("linf", (1, 1), (-1, 1)), ("2,1 -1,3", (2, 1), (-1, 3))]
)
def test_other_parallelograms_are_images_of_l1(ball, u, v):
    points = [(x * u[0] + y * v[0], x * u[1] + y * v[1]) for x, y in GAPS[1]]
    assert proved(points, ball).length == 58


def test_algebraic_coordinates():
    result = proved([(f"{x}*sqrt(2) + 1/3", f"{y}*sqrt(2) - sqrt(3)") for x, y in GAPS[1]])
    assert str(result.length) == "58*sqrt(2)" and trees(result)
    assert mmn.check(document(result)).optimal


@pytest.mark.parametrize("scale", [10**20, 10**200])
def test_differences_that_floats_cannot_see(scale):
    """From 10**4 on, the optimum is the same linear function of the scale."""
    rng = random.Random(3)
    for coarse in [*GAPS, [(rng.randrange(5), rng.randrange(5)) for _ in range(12)]]:
        fine = [(rng.randrange(9), rng.randrange(9)) for _ in coarse]

        def at(scale, coarse=coarse, fine=fine):
            return [
                (x * scale + u, y * scale + v) for (x, y), (u, v) in zip(coarse, fine, strict=True)
            ]

        slope = l1_optimum(at(10**4 + 1)) - (known := l1_optimum(at(10**4)))
        expected = known + slope * (scale - 10**4)
        assert proved(at(scale)).length == expected
        tiny = [(Fraction(x, scale), Fraction(y, scale)) for x, y in at(scale)]
        assert proved(tiny).length == mpq(expected, scale)


def test_every_round_of_a_long_search_is_a_checked_answer(monkeypatch):
    monkeypatch.setattr(grid, "_QUIET_WORK", 0)
    results = steps(uniform(60))
    assert results[-1].optimal
    assert any("prices" in r.certificate and not r.optimal for r in results)


@pytest.mark.parametrize("module", [model, subproblem])
def test_a_search_past_its_limits_ends_without_a_claim(monkeypatch, module):
    monkeypatch.setattr(module, "MOST_EDGES", 10)
    assert not steps(GAPS[1])[-1].optimal


@pytest.mark.parametrize("seed", range(3))
def test_boxes_that_stop_short_lose_nothing(monkeypatch, seed):
    points = generate("staircase", 16, seed=seed)
    monkeypatch.setattr(grid, "_QUIET_WORK", 0)
    monkeypatch.setattr(coarse_grid, "_LARGE_BOX", 0)
    monkeypatch.setattr(coarse_grid, "_SHORT_SIDE", 2)
    assert proved(points).length == l1_optimum(points)


def test_exact_duals_with_a_large_denominator():
    """All rows of a random square system are tight, so the duals solve a system of order 40."""
    rng = np.random.default_rng(0)
    matrix = rng.integers(0, 2, (40, 40))
    weights = [int(w) * 10**50 + 1 for w in rng.integers(1, 9, 40)]
    cost = np.array(weights, object) @ matrix + rng.integers(0, 9, 40)
    program = exact.ExactProgram(
        np.full(40, 9.0), matrix.sum(axis=1), *matrix.nonzero(), np.ones(matrix.sum(), int)
    )
    _, duals, denominator = program.solve(cost, cost, None)
    assert denominator > 10**9 and (duals @ matrix == cost * denominator).all()


def test_a_huge_staircase_ends_the_search_at_once():
    points = [(0, -1), (-1, 0), (1, 1999), (1999, 1), *((i, 1500 - i) for i in range(2, 1499))]
    assert len(steps(points)) == 1


def test_wrong_duals_make_no_false_claim(monkeypatch):
    solve = exact.ExactProgram.solve

    def inflated(*arguments):
        values, duals, denominator = solve(*arguments)
        return values, duals * 2, denominator

    monkeypatch.setattr(exact.ExactProgram, "solve", inflated)
    monkeypatch.setattr(primal_dual, "_MOST_VISITS", 5)
    assert steps(GAPS[1])[-1].lower_bound <= 58


def test_the_time_limit_leaves_a_valid_network():
    result = mmn.solve(uniform(4000), method="optimal", time_limit=0.2)
    assert not result.optimal and "time limit" in result.notes[-1]
    assert len(steps(GAPS[1], deadline=time.monotonic())) == 1
