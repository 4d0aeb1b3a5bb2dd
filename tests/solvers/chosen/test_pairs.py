"""Chosen pairs: each way to build a network, the bound of disjoint boxes, and known optima."""

import json
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.geometry.points import to_points
from exactmmn.problem import Problem
from exactmmn.solvers.chosen import quick
from exactmmn.solvers.chosen.highways import on_highways
from exactmmn.solvers.chosen.hubs import from_hubs
from exactmmn.solvers.chosen.packing import packing_bound
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.chosen.routing import Router
from tests.common import balls, tied_points
from tests.conftest import ROOT

KNOWN = json.loads((ROOT / "tests" / "known_pairs.json").read_text())


def posed(points, pairs, ball="l1"):
    return Problem.of(mmn.Ball(ball), to_points(points), pairs=np.array(pairs))


def uniform(count, ball="l1"):
    rng = random.Random(0)
    points = [(rng.randrange(10**4), rng.randrange(10**4)) for _ in range(2 * count)]
    return posed(points, range(2 * count), ball)


def lengths(problem, plain=False):
    """Of hubs, highways and laid paths, each checked with the bound."""
    ball, pairs = problem.ball, Pairs.of(problem)
    bound, router = packing_bound(problem, pairs), Router(ball, pairs)
    assert router.lay_all(10**9, None)
    laid = router.length
    router.shake(min(len(pairs.routes), 10), 10**9, None)
    networks = from_hubs(ball, pairs), on_highways(ball, pairs), router.network()
    assert router.length <= laid and pairs.scale.number(router.length) == networks[2].length
    for network in networks:
        claims = {"lower_bound": bound.value, "certificate": bound.certificate}
        assert mmn.check(mmn.Result.of(problem, network.segments(), **claims), plain=plain).valid
    return [network.length for network in networks]


@settings(max_examples=30)
@given(tied_points(), balls, st.data())
def test_each_network_is_valid_and_the_bound_is_true(points, ball, data):
    end = st.integers(0, len(points) - 1)
    pairs = data.draw(st.lists(st.tuples(end, end), min_size=1, max_size=12))
    lengths(posed(points, pairs, ball), plain=True)


@pytest.mark.parametrize("ball", ["l1", "hexagon"])
def test_for_long_pairs_laid_paths_beat_highways_and_those_beat_hubs(ball):
    hubs, highways, laid = lengths(uniform(150, ball))
    assert laid < highways < hubs


def test_pairs_with_a_common_end_share_a_hub():
    rng = random.Random(0)
    points = [(0, 0), *((rng.randrange(10**4), rng.randrange(10**4)) for _ in range(150))]
    rooted = Problem(mmn.Ball("l1"), to_points(points), root=0)
    hubs, highways, _ = lengths(posed(points, [(0, i) for i in range(151)]))
    assert hubs == next(quick.quick_solutions(rooted)).network.length < highways


@pytest.mark.parametrize("foresees", [True, False])
def test_paths_are_not_laid_past_the_effort(monkeypatch, foresees):
    monkeypatch.setattr(quick, "_ROUTING_STEPS", 100)
    if not foresees:
        monkeypatch.setattr(Router, "expected_steps", lambda _: 0)
    problem = uniform(20)
    (solution,) = quick.quick_solutions(problem)
    assert mmn.check(mmn.Result.of(problem, solution.network.segments())).valid


def test_boxes_and_wires_that_lie_apart_are_proved_with_no_search():
    points = [(0, 0), (2, 3), (5, 4), (9, 1), (0, 7), (2, 7), (4, 7), (9, 7)]
    solution = next(quick.quick_solutions(posed(points, range(8))))
    assert solution.optimal and solution.bound.value == 5 + 7 + 2 + 5


@pytest.mark.parametrize("known", KNOWN, ids=range(len(KNOWN)))
def test_known_optima(known):
    points, ball = [tuple(point) for point in known["points"]], known["ball"]
    wanted = {"root": points[known["root"]]} if "root" in known else {}
    wanted = wanted or {"pairs": [(points[p], points[q]) for p, q in known["pairs"]]}
    result = mmn.solve(points, ball, "optimal", **wanted)
    assert result.optimal and result.length == known.get("optimum", known.get("lattice_optimum"))
    *_, without_search = quick.quick_solutions(result.problem)
    assert 100 * without_search.network.length <= 101 * result.length
