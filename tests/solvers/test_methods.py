import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn import limits
from exactmmn.api.solve import to_instance
from tests import flow_model
from tests.common import HEXAGONAL, KNOWN, balls, dijkstra, tied_points

METHODS = ["paper", "cut", "best"]


@pytest.mark.parametrize("case", KNOWN["one_direction"])
def test_known_completions_and_optima(case):
    points, ball, k = case["points"], case["ball"], case["direction"]
    lengths = {side: mpq(length) for side, length in case["completions"].items()}
    assert mmn.explain(points, ball, k).completions == lengths
    assert mmn.solve(points, ball, "paper", k).length == min(lengths.values())
    cut = mmn.solve(points, ball, "cut", k)
    assert cut.optimal and cut.length == mpq(case["optimum"])


def test_known_l1_values():
    ratios = []
    for case in KNOWN["l1"]:
        paper, cut, best = (mmn.solve(case["points"], method=method) for method in METHODS)
        optimum = mpq(case["optimum"])
        assert paper.lower_bound == mpq(case["cover_bound"])
        assert paper.lower_bound <= cut.lower_bound <= best.lower_bound <= optimum
        assert optimum <= best.length <= min(paper.length, cut.length)
        assert cut.length <= 2 * cut.lower_bound and paper.length <= optimum * mpq(5, 2)
        assert best.optimal or len(best.terminals) > 20
        ratios.append(best.length / optimum)
    assert max(ratios) <= mpq(106, 100) and sum(ratios) / len(ratios) <= mpq(101, 100)


@pytest.mark.parametrize("case", KNOWN["tsplib"], ids=lambda case: case["file"])
def test_known_tsplib_values(case, tsplib):
    points = mmn.read_points(tsplib / case["file"])
    best = mmn.solve(points)
    assert len(best.terminals) == case["terminals"]
    for ball, key in ("l1", "l1_cover_bound"), (HEXAGONAL, "hexagonal_cover_bound"):
        assert mmn.solve(points, ball, "paper").lower_bound == mpq(case[key])
    optimum = mpq(case.get("l1_optimum", best.lower_bound))
    assert best.lower_bound <= optimum <= best.length <= optimum * mpq(101, 100)


@pytest.mark.parametrize("name", ["pr1002", "d1291", "u2152", "pcb3038", "fl3795", "pla7397"])
@pytest.mark.parametrize("ball", ["l1", HEXAGONAL, "octagon"])
def test_best_is_proved_close_on_large_files(name, ball, tsplib):
    result = mmn.solve(mmn.read_points(tsplib / f"{name}.tsp"), ball)
    assert result.length <= result.lower_bound * mpq(1015, 1000)
    assert result.length <= mmn.solve(result.terminals, ball, "paper", check=False).length


@settings(max_examples=60)
@given(balls, tied_points(7), st.sampled_from(METHODS))
def test_networks_are_valid_merged_and_as_long_as_stated(ball, points, method):
    result = mmn.solve(points, ball, method, check=False)
    assert dijkstra(result.ball, points, result.segments) == (set(), result.length)
    assert sum(result.ball.distance(*segment) for segment in result.segments) == result.length
    rays = [(p, result.ball.cone((q[0] - p[0], q[1] - p[1]))) for p, q in result.segments]
    ends = {(q, cone) for (_, q), (_, cone) in zip(result.segments, rays, strict=True)}
    assert ends.isdisjoint(rays)


@given(tied_points())
def test_a_direction_against_the_flow_model(points):
    optimum = flow_model.one_direction_optimum(points)
    paper = mmn.solve(points, method="paper", direction=0)
    assert paper.lower_bound <= optimum <= paper.length <= optimum * mpq(5, 4)
    assert mmn.solve(points, method="cut", direction=0).length == optimum
    assert mmn.solve(points, direction=0).length == optimum


@settings(max_examples=60)
@given(balls, tied_points(14), st.sampled_from(METHODS), st.randoms())
def test_order_and_repeats_do_not_matter(ball, points, method, rng):
    shuffled = rng.sample(points * 2, 2 * len(points))
    first, second = mmn.solve(points, ball, method), mmn.solve(shuffled, ball, method)
    assert (first.segments, first.lower_bound) == (second.segments, second.lower_bound)


entries = st.fractions(-3, 3, max_denominator=4)
matrices = st.tuples(entries, entries, entries, entries).filter(
    lambda m: m[0] * m[3] != m[1] * m[2]
)


@settings(max_examples=50)
@given(balls, tied_points(), matrices, st.sampled_from(["paper", "cut"]))
def test_a_linear_map_keeps_each_direction(text, points, m, method):
    def mapped(p):
        return m[0] * p[0] + m[1] * p[1], m[2] * p[0] + m[3] * p[1]

    ball = mmn.Ball(text)
    image = mmn.Ball(map(mapped, ball.vertices))
    for k in range(ball.directions):
        side = [
            image.vertices.index(mapped(v)) % image.directions for v in ball.vertices[k : k + 2]
        ]
        moved = side[0] if m[0] * m[3] > m[1] * m[2] else side[1]
        expected = mmn.solve(points, ball, method, k).length
        assert mmn.solve(map(mapped, points), image, method, moved).length == expected


@pytest.mark.parametrize("method", ["paper", "cut"])
@pytest.mark.parametrize("ball", ["l1", "5,1 4,3 1,4 -2,3 -4,1"])
def test_every_size_of_number_gives_the_same_network(method, ball):
    """The factors pass each point at which machine integers give way to big ones."""
    points = KNOWN["l1"][2]["points"]
    plain, kinds = mmn.solve(points, ball, method), set()
    for factor in [*(mpq(2) ** bits for bits in range(18, 66, 2)), 10**200 + 7, mpq(1, 10**40)]:
        scaled = [(x * factor + 1, y * factor - 1) for x, y in points]
        result = mmn.solve(scaled, ball, method)
        assert (result.length, result.lower_bound) == (
            plain.length * factor,
            plain.lower_bound * factor,
        )
        kinds.add(to_instance(scaled, ball, None).frames[0].x.at.dtype)
    assert kinds == {np.dtype(object), np.dtype(np.int64)}


@pytest.mark.parametrize("method", METHODS)
def test_the_ends_of_the_machine_integers(method):
    low, high = -(2**63), 2**63 - 1
    points = np.array([(low, low), (high, high), (low, high), (0, 1)])
    result = mmn.solve(points, HEXAGONAL, method)
    assert dijkstra(result.ball, points.tolist(), result.segments) == (set(), result.length)


def test_points_that_floats_cannot_tell_apart():
    tiny = mpq(1, 10**40)
    assert mmn.solve([(1, 1), (1 + tiny, 2), (1, 2 + tiny)]).length == 1 + 2 * tiny


def test_directions_join_into_a_network():
    points = KNOWN["l1"][0]["points"]
    first, second = (mmn.solve(points, direction=k).segments for k in (0, 1))
    assert mmn.check(mmn.Result("l1", points, [] + first + second))


def test_every_kind_of_coordinate():
    kinds = [0.1, "0.1", "1e-1", Fraction(1, 10), mpq(1, 10), Decimal("0.1"), np.float32(0.1)]
    result = mmn.solve((x, np.int8(3)) for x in [*kinds, np.float64(0.1), sympy.Rational(1, 10)])
    assert result.terminals == [(mpq(1, 10), 3)] and result.segments == []
    assert type(result.length) is mpq and result.length == 0 and result.optimal


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": []}, "no points"),
        ({"points": "12"}, "read_points"),
        ({"points": [(0, 0), (1, 2, 3)]}, "point 1: .* not a pair"),
        ({"points": [(0, 0), "12"]}, "point 1: .* not a pair"),
        ({"points": [(0, float("nan"))]}, "point 0: .* not a finite"),
        ({"points": [(0, None)]}, "missing"),
        ({"points": [(0, True)]}, "not a number"),
        ({"points": [(0, 1j)]}, "not a number"),
        ({"points": [(0, "1/0")]}, "divides by zero"),
        ({"points": [(0, "1e999999999")]}, "limit"),
        ({"points": [(0, 10**20000)]}, "limit"),
        ({"points": [(0, 1, 10**20000)]}, "not a pair"),
        ({"method": "fast"}, "unknown method"),
        ({"direction": 2}, "directions 0 to 1"),
        ({"direction": -1}, "directions 0 to 1"),
        ({"direction": True}, "an integer"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"ball": "no-such-file.txt"}, "no file and no name"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(mmn.InputError, match=message):
        mmn.solve(**{"points": [(0, 0), (1, 1)], **arguments})


def staircase(size, seed=0):
    rng = random.Random(seed)
    x, y = (sorted(rng.sample(range(10, 20 * size), size)) for _ in range(2))
    return [(0, 0), (1, 30 * size), (30 * size, 1), *zip(x, y[::-1], strict=True)]


@pytest.mark.parametrize("direction", [None, 0])
def test_past_the_staircase_limit(monkeypatch, direction):
    points = staircase(300)
    exact = mmn.solve(points, direction=direction)
    by_tables = mmn.solve(points, method="cut", direction=direction)
    monkeypatch.setattr(limits, "STAIRCASE", 100)
    for method in "paper", "cut":
        with pytest.raises(mmn.InputError, match="past the limit of 100"):
            mmn.solve(points, method=method, direction=direction)
    with pytest.warns(mmn.InputWarning, match="cheaper rule"):
        cheap = mmn.solve(points, direction=direction)
    assert "cheaper rule" in cheap.notes[0]
    assert cheap.lower_bound <= exact.lower_bound <= cheap.length <= by_tables.length * mpq(11, 10)


@pytest.mark.parametrize("method", METHODS)
def test_long_inputs_need_no_deep_recursion(method):
    n = 3 * sys.getrecursionlimit()
    for step in 1, -1:
        assert mmn.solve([(i, step * i) for i in range(n)], method=method).length == 2 * (n - 1)


@settings(max_examples=40)
@given(balls, tied_points(6), st.sampled_from(METHODS))
def test_paths_are_shortest_and_lie_in_the_network(ball, points, method):
    result = mmn.solve(points, ball, method)
    distance = result.ball.distance
    for p, q in zip(points, points[2:] + points[:2], strict=True):
        corners = result.path(p, q)
        steps = list(zip(corners, corners[1:], strict=False))
        assert (corners[0], corners[-1]) == (p, q) and len(set(corners)) == len(corners)
        assert sum(distance(*step) for step in steps) == distance(p, q)
        both = mmn.Result(ball, points, [*result.segments, *steps])
        assert mmn.check(both).length == result.length


def test_a_missing_path_is_an_error():
    with pytest.raises(mmn.InputError, match="no shortest path"):
        mmn.solve([(0, 1), (1, 0)], direction=0).path((0, 1), (1, 0))


def test_rational_input_imports_nothing_heavy():
    code = (
        "import sys, exactmmn as mmn; mmn.solve([(0, 0), (1, '2.5'), (3, '1/3')], '1,0 1,1 0,1');"
        "print({'sympy', 'flint', 'matplotlib', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
