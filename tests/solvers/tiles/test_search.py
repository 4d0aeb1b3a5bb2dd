"""`best` and `optimal` with three or more directions, where networks may leave the grid."""

import json
import random
import time
from dataclasses import replace
from itertools import count, pairwise
from types import SimpleNamespace

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.checker.bounds import tiles
from exactmmn.geometry.ball import from_frame, in_frame
from exactmmn.oracles.families.catalogue import FAMILIES
from exactmmn.solvers.best import solve_best, stages
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles import certificate, effort, search, settings, solver
from exactmmn.solvers.tiles.all_pairs import AllPairs
from exactmmn.solvers.tiles.effort import Effort
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.potentials import flattened
from exactmmn.solvers.tiles.precision import coarse
from exactmmn.solvers.tiles.tightening import tightened
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL, lattice_optimum
from tests.common import KNOWN
from tests.solvers.tiles.common import BRANCHING, optimal, scattered

OFF_GRID = [(0, 3), (2, 7), (4, 8), (7, 6)]
TIED = [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2), (3, 1), (3, 2)]


@pytest.mark.parametrize("case", KNOWN["off_grid"])
def test_known_networks_off_the_grid_are_reached_and_proved(case):
    result = optimal(case["points"], case["ball"])
    assert result.optimal and result.length == mpq(case["known_network"])
    assert tiles.THEOREM in mmn.check(json.loads(result.to_json())).theorems


@pytest.mark.parametrize(("ball", "fineness"), [(HEXAGONAL, 1), (HEXAGONAL, 2), (OCTAGONAL, 2)])
def test_no_network_on_a_fine_lattice_is_shorter(ball, fineness):
    searched = 0
    for seed in range(30):
        points = scattered(seed, 4 + seed % 3, 10 // fineness + 1)
        result = optimal(points, ball)
        assert result.optimal
        if "tiles" in result.certificate and searched < 5:
            searched += 1
            assert result.length <= lattice_optimum(points, ball, fineness)
    assert searched >= 3


@pytest.mark.parametrize(("points", "length"), [(OFF_GRID, 14), (BRANCHING, 61)])
def test_the_regular_hexagon_agrees_with_its_linear_image(points, length):
    source, target = mmn.Ball(HEXAGONAL), mmn.Ball("hexagon")
    result = optimal([from_frame(target, 0, in_frame(source, 0, p)) for p in points], target)
    assert result.optimal and result.length == length


@pytest.mark.parametrize("ball", ["hexagon", "octagon", "regular:10", "7,1 5,4 -1,3"])
def test_large_coordinates_close_whatever_their_order(ball):
    points = scattered(3, 6, 10**6)
    result = optimal(points, ball)
    assert result.optimal and "tiles" in result.certificate
    assert mmn.check(json.loads(result.to_json())).optimal
    assert optimal(points[::-1], ball).length == result.length
    assert optimal(points, ball).to_json() == result.to_json()


@pytest.mark.parametrize("scale", [mpq(10**400), mpq(1, 7**500)])
def test_the_scale_and_the_origin_do_not_matter(scale):
    result = optimal([((x + 10**30) * scale, y * scale) for x, y in OFF_GRID])
    assert result.optimal and result.length == 14 * scale


def nearly_tied(seed, digits):
    rng, tiny = random.Random(seed), mpq(1, 10**digits)
    return [(x + rng.randrange(99) * tiny, y + rng.randrange(99) * tiny) for x, y in TIED]


@pytest.mark.parametrize("digits", [12, 40, 120])
def test_ties_broken_by_less_than_floats_can_hold(digits):
    for seed in range(3):
        result = optimal(nearly_tied(seed, digits))
        assert result.optimal and "tiles" in result.certificate


def test_lines_too_close_for_the_search_leave_a_gap_and_say_so():
    result = optimal(nearly_tied(0, 1500))
    assert result.lower_bound < result.length and "closer than the search" in result.notes[-1]


def test_wrong_floats_give_a_weaker_bound_and_never_a_false_one(monkeypatch):
    def too_steep(relaxation, leaves):
        return [[value * mpq(101, 100) for value in own] for own in tightened(relaxation, leaves)]

    monkeypatch.setattr(certificate, "tightened", too_steep)
    result = optimal(BRANCHING)
    assert 60.99 < result.lower_bound < result.length == 61


def test_the_bound_rises_with_the_time(monkeypatch):
    """The clock ticks once each time it is read."""
    points, bounds = scattered(5, 12, 1000), []
    best = mmn.solve(points, HEXAGONAL)
    for limit in 0, 200, 400, 800, 10**6:
        monkeypatch.setattr(time, "monotonic", count().__next__)
        result = optimal(points, time_limit=limit)
        assert result.optimal or "the time limit stopped the search" in result.notes
        assert result.lower_bound < best.lower_bound or result.length <= best.length
        bounds.append(result.lower_bound)
    assert bounds == sorted(bounds) and len(set(bounds)) > 2 and result.optimal


def test_each_solution_improves_on_the_last():
    instance = to_instance(scattered(5, 12, 1000), HEXAGONAL, None)
    solutions = [next(stages(instance))]
    solutions += search.prove(instance, solutions[0], None)
    assert solutions[-1].optimal
    for old, new in pairwise(solutions):
        gains = old.network.length - new.network.length, new.bound.value - old.bound.value
        assert min(gains) >= 0 < max(gains)


def test_a_large_input_is_polished_whole_before_the_search(monkeypatch):
    monkeypatch.setattr("exactmmn.solvers.best._TILES_SIZE", 0)
    monkeypatch.setattr("exactmmn.solvers.polish.search._EFFORT", 1)
    instance = to_instance(mmn.generate("uniform", 110), HEXAGONAL, None)
    *_, usual, polished = stages(instance, thorough=True)
    assert polished.network.length < usual.network.length == solve_best(instance).network.length
    assert mmn.check(mmn.Result(HEXAGONAL, instance.terminals, polished.network.segments()))


def test_the_line_of_progress_follows_the_search(monkeypatch):
    shown = []
    monkeypatch.setattr(solver, "show_standing", lambda *pair: shown.append(pair))
    result = optimal(scattered(1, 16, 1000))
    assert len({round(float(bound), 3) for _, bound in shown}) > 2
    assert [float(x) for x in shown[-1]] == pytest.approx([float(result.length)] * 2, rel=1e-3)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("ball", ["hexagon", "octagon"])
def test_every_family_is_proved(family, ball):
    assert optimal(mmn.generate(family, 8, ball), ball).optimal


@pytest.mark.parametrize("ball", [HEXAGONAL, "hexagon", "octagon"])
@pytest.mark.parametrize("n", [10, 40])
def test_best_is_proved_within_one_percent(ball, n):
    result = mmn.solve(mmn.generate("uniform", n), ball)
    assert result.length <= result.lower_bound * mpq(101, 100)


@pytest.mark.parametrize("digits", [6, 12, 30])
def test_best_is_as_close_where_lines_nearly_tie(digits):
    rng = random.Random(0)
    points = [[c * 10**digits + rng.randrange(9) for c in cell] for cell in scattered(0, 36, 12)]
    assert mmn.solve(points, HEXAGONAL).gap <= mpq(1, 100)


def test_best_takes_only_the_widest_boxes_where_they_are_enough(monkeypatch):
    def last_routes():
        sizes.clear()
        assert mmn.solve(mmn.generate("uniform", 150), HEXAGONAL).gap <= mpq(5, 100)
        return sizes[-1]

    sizes, improve = [], solver.improve
    for module in search, solver:
        monkeypatch.setattr(module, "improve", lambda r: sizes.append(r.count) or improve(r))
    monkeypatch.setattr("exactmmn.solvers.polish.search._EFFORT", 1)
    monkeypatch.setattr("exactmmn.solvers.best._IMPROVE_ABOVE", mpq(105, 100))
    some = last_routes()
    monkeypatch.setattr(settings, "WIDE_BOX_YIELD", 1000)  # one box seems enough, and is not
    assert some < last_routes()


def test_the_certificate_is_small():
    """One mesh of all the terminals' lines would have several hundred values for each."""
    part = mmn.solve(mmn.generate("uniform", 100), HEXAGONAL).certificate["tiles"]
    assert sum(len(values) for group in part["groups"] for values in group["tree"][0]) < 150 * 100


@pytest.mark.parametrize("reach", [1, 2])
@pytest.mark.parametrize("seed", range(2))
def test_a_shortened_staircase_gives_a_valid_network_and_most_of_the_bound(reach, seed):
    instance = to_instance(mmn.generate("staircase", 18, HEXAGONAL, seed=seed), HEXAGONAL, None)
    routes, start = AllPairs(instance), next(stages(instance))
    assert not routes.is_whole(reach)
    plane = Plane(instance.ball, instance.terminals)
    useless = replace(start, network=SimpleNamespace(length=10**9))
    run = solver.Solver(
        instance.problem, plane, routes.demand(plane, reach), useless, Effort(100, None)
    )
    *_, found = run.run(coarse, lambda ratio: False)
    assert mmn.check(
        mmn.Result(HEXAGONAL, instance.terminals, found.network.segments()), plain=True
    )
    gained, open_ = (x - start.bound.value for x in (found.bound.value, start.network.length))
    assert open_ / 2 < gained <= open_


def test_a_search_that_cannot_finish_ends_with_a_true_gap_and_its_reason(monkeypatch):
    points = scattered(5, 12, 1000)
    optimum = optimal(points).length
    monkeypatch.setattr(settings, "THIN_CUTS", -1)  # so that no chord is cut
    result = optimal(points)
    assert result.lower_bound < optimum <= result.length and solver.UNMENDABLE in result.notes


def test_a_search_that_runs_out_of_effort_says_what_would_help(monkeypatch):
    for name in "LEAST_EFFORT", "EFFORT_PER_PAIR", "EFFORT_PER_TERMINAL", "BEST_EFFORT":
        monkeypatch.setattr(settings, name, 0.0001)
    monkeypatch.setattr(settings, "BEST_EFFORT_PER_TERMINAL", 0)
    points = scattered(5, 12, 1000)
    assert "with a time limit" in optimal(points).notes[-1]
    assert optimal(points, time_limit=1000).optimal


def test_a_bound_that_the_checker_refuses_fails_a_test(monkeypatch):
    def too_steep(relaxation, leaves):
        return [[2 * value for value in own] for own in flattened(relaxation, leaves)]

    monkeypatch.setattr(certificate, "flattened", too_steep)
    with pytest.raises(pytest.fail.Exception, match="refused a bound"):
        mmn.solve(scattered(0, 40, 1000), HEXAGONAL)


def test_a_ball_too_costly_for_tiles_keeps_the_other_bounds(monkeypatch):
    monkeypatch.setattr(effort, "Plane", None)
    instance = to_instance(scattered(0, 3, 100), "regular:128", None)
    with pytest.raises(Stopped, match="fixed effort"):
        next(search.prove(instance, next(stages(instance)), None))


@pytest.mark.parametrize("digits", [40, 200])
def test_a_thin_cone_is_proved(digits):
    points = [(77, 6), (78, 96), (71, 36), (42, 35), (51, 35), (28, 56)]
    assert optimal(points, f"1,0 1,1e-{digits} 0,1").optimal
