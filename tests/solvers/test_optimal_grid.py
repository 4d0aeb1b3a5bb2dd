"""The method `optimal` for balls with four vertices, and its certificate."""

import copy
import json
import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.checker.bounds import prices
from exactmmn.checker.bounds.certificate import Problem, Refuted
from exactmmn.oracles.families.catalogue import generate
from exactmmn.solvers import highs
from exactmmn.solvers.grid import coarse_grid, exact, model, primal_dual, subproblem
from exactmmn.solvers.grid import search as grid
from exactmmn.solvers.paper import solve_paper
from proofs.checks.test_prices import slow_bound
from tests.common import KNOWN, document, tied_points
from tests.flow_model import l1_optimum

GAPS = [case["points"] for case in KNOWN["l1"][-2:]]  # the relaxation is below their optimum


def steps(points, ball="l1", deadline=None):
    """The paper's network, then all that the search makes of it, each step checked."""
    instance = to_instance(points, ball, None)
    results = []
    for found in [start := solve_paper(instance), *grid.search(instance, start, deadline)]:
        result = mmn.Result(
            instance.ball,
            instance.terminals,
            found.network.segments(),
            length=found.network.length,
            lower_bound=found.bound.value,
            optimal=found.optimal,
            certificate=dict(found.bound.certificate),
        )
        assert mmn.check(result).valid
        results.append(result)
    assert [r.length for r in results] == sorted((r.length for r in results), reverse=True)
    assert [r.lower_bound for r in results] == sorted(r.lower_bound for r in results)
    return results


def proved(points, ball="l1"):
    result = steps(points, ball)[-1]
    assert result.optimal
    return result


def uniform(count, seed=0):
    rng = random.Random(seed)
    return [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(count)]


def trees(result):
    return [g["tree"] for g in result.certificate["prices"]["groups"] if len(g["tree"]) > 1]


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


def test_off_the_main_thread(monkeypatch):
    monkeypatch.setattr(highs, "_QUICK_ENTRIES", 0)
    with ThreadPoolExecutor(2) as pool:
        assert [result.length for result in pool.map(proved, GAPS)] == [52, 58]


INTERRUPTED = """
import json, random, sys
import exactmmn as mmn
from exactmmn.solvers.highs import Program

def announced(program, run=Program._run):
    print("solving", flush=True)
    run(program)

Program._run = announced
rng = random.Random(0)
points = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(2000)]
result = mmn.solve(points, method="optimal")
print(json.dumps([result.optimal, result.notes, mmn.check(result).valid]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_inside_the_solver_leaves_a_valid_network():
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + INTERRUPTED
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout.readline() == "solving\n"
        child.send_signal(signal.SIGINT)
        answer = json.loads(child.stdout.read())
    assert answer == [False, ["the search was interrupted"], True] and child.returncode == 0


@pytest.fixture(scope="module")
def genuine():
    return proved(GAPS[1])


def refuted(result, data, match=None):
    with pytest.raises(Refuted, match=match):
        prices.verify(data, Problem(result.ball, result.terminals, None))


def places(data):
    """Each number in the data, as its container and its key."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from places(value) if isinstance(value, dict | list) else [(data, key)]


@pytest.mark.parametrize("change", [1, -1])
def test_each_number_altered(genuine, change):
    """No amount or bound can change. An index rarely can, and then gives another true proof."""
    data = copy.deepcopy(genuine.certificate["prices"])
    assert trees(genuine) and len(found := list(places(data))) > 300
    survivors = 0
    for container, key in found:
        if type(value := container[key]) is str:
            container[key] = str(mpq(value) + mpq(change, 10**30))
            refuted(genuine, data)
        else:
            container[key] = value + change
            with suppress(Refuted):
                prices.verify(data, Problem(genuine.ball, genuine.terminals, None))
                survivors += 1
                assert slow_bound(GAPS[1], data) == 58
        container[key] = value
    assert survivors < len(found) / 50 and slow_bound(GAPS[1], data) == 58


@pytest.mark.parametrize("junk", [None, True, 1.0, "x", "1/0", [], {}, [[0]], 10**30])
def test_junk_anywhere_is_refuted(genuine, junk):
    data = copy.deepcopy(genuine.certificate["prices"])
    group = data["groups"][-1]
    spots = [(part, key) for part in (data, group, group["tree"][0]) for key in part]
    lists = data["amounts"], data["groups"], group["rows"], group["rows"][0], group["tree"][1]
    for container, key in [*spots, *((each, -1) for each in lists), (group["tree"], 0)]:
        value, container[key] = container[key], junk
        if junk != value or type(junk) is not type(value):
            refuted(genuine, data)
        container[key] = value


def test_forged_trees(genuine):
    data = copy.deepcopy(genuine.certificate["prices"])
    group = data["groups"][-1]
    split, first, second = group["tree"]
    for tree, match in [
        ([split, first], "missing"),
        ([split, second], "missing"),
        ([], "missing"),
        ([first, second], "goes on"),
        ([first], "states the bound"),
        ([second], "states the bound"),
        ([split, second, first], "states the bound"),
        ([split, split, first, first, second], "no row"),
    ]:
        group["tree"] = tree
        refuted(genuine, data, match)


def test_a_group_cannot_be_counted_twice(genuine):
    data = genuine.certificate["prices"]
    refuted(genuine, {**data, "bound": "116", "groups": data["groups"] * 2}, "add up")


def test_a_negative_price_cannot_pay_for_a_high_one():
    pair = {"columns": [[0, 1]], "rows": [[0]]}
    groups = [{**pair, "tree": [[0]]}, {**pair, "tree": [[1]]}]
    data = {"bound": "1", "amounts": ["2", "-1"], "groups": groups}
    refuted(mmn.solve([(0, 0), (1, 0)]), data, "negative")


def test_a_borrowed_certificate_fails(genuine):
    moved = [(x + (x > 8), y) for x, y in GAPS[1]]  # the same ranks
    for other in proved(GAPS[0]), proved(moved), mmn.solve(GAPS[1], "1,0 1,1 0,1"):
        assert not mmn.check({**document(other), "certificate": genuine.certificate}).valid
    one_direction = document(mmn.solve(GAPS[1], direction=0))
    assert (
        "both directions" in mmn.check({**one_direction, "certificate": genuine.certificate}).reason
    )


def test_a_longer_network_is_not_optimal(genuine):
    forged = document(genuine)
    forged["segments"].append([["100", "0"], ["101", "0"]])
    assert not mmn.check({**forged, "length": "59"}).valid
    assert not mmn.check({**forged, "length": "59", "lower_bound": "59"}).valid
    assert mmn.check({**forged, "length": "59", "optimal": False}).valid


def test_long_numbers_on_many_edges_are_refused(genuine):
    data = copy.deepcopy(genuine.certificate["prices"])
    data["amounts"].append("9" * 300_000)
    data["groups"] *= 10
    refuted(genuine, data, "past the limit")
