"""The search with tables, against the flow model and the searches that use no table."""

import random
from functools import cache

import pytest

import exactmmn as mmn
from exactmmn.decomposition.staircases import Staircases
from exactmmn.solvers import best
from exactmmn.solvers.chosen.quick import quick_solutions
from exactmmn.solvers.highs import Program
from exactmmn.solvers.instance import Bound, Instance, Solution
from exactmmn.solvers.tables import chains, search
from exactmmn.solvers.tiles.effort import Effort
from proofs.checks.chosen_flow import flow_optimum
from tests.flow_model import l1_optimum, one_direction_optimum


def falling(size, seed, gap=9):
    rng, points = random.Random(seed), [(0, 0)]
    while len(points) < size:
        points.append((points[-1][0] + rng.randint(1, gap), points[-1][1] - rng.randint(1, gap)))
    return points


def one_sided(size, seed, gap=9):
    chain = falling(size, seed, gap)
    return [(-3, chain[-1][1] - 4), *chain]


def two_sided(size, seed, gap=9):
    points = one_sided(size, seed, gap)
    return [*points, (points[-1][0] + 5, 2)]


def proved(points, ball="l1", method="optimal", **wanted):
    """The result, which the checker has confirmed, and which must rest on tables."""
    result = mmn.solve(points, ball, method, **wanted)
    assert list(result.certificate) == ["tables"]
    return result


@pytest.fixture
def short(monkeypatch):
    """Even a staircase of two counts as long, so that the flow model can follow."""
    monkeypatch.setattr(chains, "LONG", 1)
    monkeypatch.setattr(best, "_PRICES_STAIRCASE", 0)


def test_it_meets_the_flow_model_with_one_staircase_or_two_that_face(short):
    leaves = []
    for seed in range(5):
        for points in mmn.generate("staircase", 11, seed=seed), two_sided(9, seed):
            result = proved(points)
            assert result.optimal and result.length == l1_optimum(points)
            leaves.append(len(result.certificate["tables"]["groups"][-1]["tree"]))
    assert max(leaves) > 1


@pytest.mark.parametrize("ball", ["l1", "1,0 1,1 0,1", "octagon"])
def test_among_other_terminals_its_bounds_and_networks_are_true(ball, short, monkeypatch):
    found, usual = [], search.for_all_pairs

    def watched(*arguments):
        for solution in usual(*arguments):
            found.append(solution.bound.value)
            yield solution

    monkeypatch.setattr(search, "for_all_pairs", watched)
    rng, count = random.Random(ball), 0
    for seed in range(5):
        others = [(rng.randint(-15, 25), rng.randint(-25, 15)) for _ in range(3)]
        found.clear()
        result = mmn.solve([*one_sided(6, seed, 4), *others], ball, "optimal")
        assert result.optimal and all(bound <= result.length for bound in found)
        count += bool(found)
    assert count >= 2


def test_zones_of_neighbouring_directions_that_overlap_leave_one_table():
    chain = [(-10 * t, 20 + t + t % 3 * 2 + 5 * t) for t in range(24)]
    points = [*chain, (-300, -10), (900, -1000)]
    instance = Instance.of(mmn.Result("1,0 0,1 -1,1", points, []).problem)
    long = chains.long_staircases({k: Staircases.of(f) for k, f in instance.frames.items()})
    *_, last = search.for_all_pairs(instance, long, next(best.stages(instance)), None, False)
    assert len(long) == 2 and len(last.bound.certificate["tables"]["tables"]) == 1


def test_a_long_staircase_is_proved_under_any_parallelogram():
    points = mmn.generate("staircase", 150, seed=2)
    result = proved(points)
    assert result.optimal and mmn.solve(points).to_json() == result.to_json().replace(
        '"method": "optimal"', '"method": "best"'
    )
    for direction in 0, 1:
        turned = mmn.generate("staircase", 150, "2,1 -1,sqrt(2)", seed=2, direction=direction)
        assert proved(turned, "2,1 -1,sqrt(2)").lower_bound == result.length


@pytest.mark.parametrize("unit", ["1", "10**30 + 1", "sqrt(2)"])
def test_two_facing_staircases_are_proved_in_any_numbers(unit):
    points = [(f"{x} * ({unit})", y) for x, y in two_sided(30, 1)]
    assert proved(points).optimal


@pytest.mark.parametrize("ball", ["hexagon", "octagon"])
def test_best_is_within_two_percent_under_more_directions(ball):
    result = proved(mmn.generate("staircase", 30, ball, seed=1), ball, "best")
    assert 50 * result.length <= 51 * result.lower_bound
    assert result.length < mmn.solve(result.terminals, ball, "cut").length


def test_without_the_joint_program_it_is_within_two_percent(monkeypatch):
    monkeypatch.setattr(search, "_JOINT_SIZE", 0)
    result = proved(mmn.generate("staircase", 60, "hexagon", seed=1), "hexagon", "best")
    assert 50 * result.length <= 51 * result.lower_bound


def test_optimal_says_when_a_staircase_is_too_long_for_a_proof():
    result = proved(mmn.generate("staircase", 60, "hexagon", seed=3), "hexagon")
    assert not result.optimal and "so long a staircase" in result.notes[-1]


@pytest.mark.parametrize("ball", ["l1", "1,0 0,1 -1,1", "1,0 0,1 -1,sqrt(2) -sqrt(2),1"])
def test_sinks_on_a_falling_chain_are_proved(ball):
    """In one cone, a root wants what one direction does."""
    points = one_sided(23, 0)
    result = proved(points, ball, root=points[0])
    assert result.optimal and result.length == rooted_optimum()


@cache
def rooted_optimum():
    return one_direction_optimum(one_sided(23, 0))


def test_chains_all_round_a_root_are_proved_if_they_meet_on_the_axes():
    chain = falling(30, 1)
    quarter = [(0, 0), *((x, y - chain[-1][1]) for x, y in chain)]
    points = [(u * x, v * y) for x, y in quarter for u in (1, -1) for v in (1, -1)]
    whole, part = (proved(each, root=(0, 0)) for each in (points, quarter))
    axes = quarter[1][1] + quarter[-1][0]
    assert whole.optimal and whole.length == 4 * part.length - 2 * axes


def test_sinks_behind_the_chain_may_cross_its_zone(short):
    for seed in range(3):
        points = one_sided(8, seed)
        points += [(x + 4, y + 3 + seed) for x, y in points[2::2]]
        problem = mmn.Result("l1", points, [], root=points[0]).problem
        start = Solution(next(quick_solutions(problem)).network, Bound(0, {}))
        *_, last = search.for_root(problem, start, None, True)
        assert list(last.bound.certificate) == ["tables"]
        assert last.bound.value <= mmn.solve(points, root=points[0]).length <= last.network.length


def test_a_chain_is_proved_behind_other_sinks():
    points = one_sided(60, 0)
    x, y = points[0]
    nearer = mmn.solve(points, root=points[0]).length
    result = proved([*points, (x - 5, y - 7), (x - 9, y - 7)], root=(x - 9, y - 7))
    assert result.optimal and result.length == nearer + 16


def test_chains_of_several_layers_have_zones_apart(short):
    """The checker refuses zones or edges that overlap, and a refusal fails the test."""
    rng, most = random.Random(0), 0
    for _ in range(25):
        points = [(0, 0)]
        for _ in range(3):
            x, y = rng.randint(0, 8), rng.randint(9, 18)
            points += [(x + u, y + v) for u, v in falling(5, rng.random(), 2)]
        problem = mmn.Result("l1", points, [], root=(0, 0)).problem
        start = Solution(next(quick_solutions(problem)).network, Bound(0, {}))
        optimum = flow_optimum(points, [(0, sink) for sink in range(len(points))])
        for found in search.for_root(problem, start, None, True):
            assert found.bound.value <= optimum <= found.network.length
            most = max(most, len(found.bound.certificate["tables"]["tables"]))
    assert most >= 3


def test_best_does_not_begin_a_program_that_it_cannot_afford(monkeypatch):
    """One sink under a chain spoils its table, and the chain's boxes overlap too much for tiles."""
    points, usual = [*one_sided(70, 0), (20, -320)], Program.solve
    refusals, stopped = [], Effort.stopped

    def watched(program, deadline=None):
        assert program.shape[0] < 30_000
        return usual(program, deadline)

    monkeypatch.setattr(Program, "solve", watched)
    monkeypatch.setattr(Effort, "stopped", lambda self: refusals.append(1) or stopped(self))
    assert not mmn.solve(points, root=points[0]).optimal and refusals


def test_optimal_says_when_a_rooted_chain_is_too_long_for_a_proof():
    points = one_sided(60, 0)
    points += [(x + 1, y + 6) for x, y in points[4::5]]
    result = proved(points, root=points[0])
    assert not result.optimal and "so long a staircase" in result.notes[-1]
    assert 100 * result.length <= 101 * result.lower_bound
