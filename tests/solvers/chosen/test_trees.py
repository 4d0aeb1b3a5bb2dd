"""Trees from a root: the steps that need no linear program, pruning, and real nets."""

import csv
import random
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import to_points, to_segments
from exactmmn.problem import Problem
from exactmmn.readers.points import read_instances
from exactmmn.solvers.chosen.best import as_trees
from exactmmn.solvers.chosen.pruning import pruned
from exactmmn.solvers.chosen.quick import quick_solutions
from exactmmn.solvers.instance import Bound, Solution
from tests.common import balls, tied_points


def rooted(points, ball="l1"):
    return Problem.of(mmn.Ball(ball), to_points(points), root=0)


def assert_tree(problem, network, **claims):
    result = mmn.Result.of(problem, network.segments(), **claims)
    assert mmn.check(result, plain=len(problem.terminals) < 30).valid
    graph = mmn.to_networkx(result)
    assert nx.is_tree(graph)
    assert sum(degree == 1 for _, degree in graph.degree) <= len(problem.terminals)


def quick_trees(problem):
    solutions = list(quick_solutions(problem))
    for each in solutions:
        claims = {"lower_bound": each.bound.value, "certificate": each.bound.certificate}
        assert_tree(problem, each.network, **claims)
    assert all(a.network.length > b.network.length for a, b in pairwise(solutions))
    return solutions


@settings(max_examples=30)
@given(tied_points(most=20), balls)
def test_each_quick_answer_is_a_tree_with_a_true_bound(points, ball):
    quick_trees(rooted(points, ball))


@pytest.mark.parametrize(
    "ball, unit", [("l1", 1), ("l1", 10**400), ("hexagon", 1), ("regular:10", 1)], ids=range(4)
)
def test_grafts_shorten_the_sweep_to_near_the_bound(ball, unit):
    rng = random.Random(0)
    points = [(unit * rng.randrange(10**4), rng.randrange(unit * 10**4)) for _ in range(120)]
    _, grafted = quick_trees(rooted(points, ball))
    assert 100 * grafted.network.length < 106 * grafted.bound.value


def test_sinks_along_one_circle_keep_the_certificate_small():
    xs = random.Random(0).sample(range(10**6), 600)
    solution = next(quick_solutions(rooted([(0, 0), *((x, 10**6 - x) for x in xs)])))
    assert len(solution.bound.certificate["rings"]["bands"]) <= 16 * len(xs) + 400
    assert solution.network.length <= 2 * solution.bound.value


@settings(max_examples=20)
@given(tied_points(most=6), tied_points(most=3), balls, st.sampled_from([1, 3]))
def test_any_valid_network_is_pruned_to_a_tree_inside_it(points, others, ball, fineness):
    """The network for all pairs has cycles, and the other one has dead ends off the grid."""
    others = [(f"{x}/{fineness}", f"{y}/{fineness}") for x, y in others]
    segments = mmn.solve(points, ball, "paper").segments + mmn.solve(others, ball, "paper").segments
    problem = rooted(points, ball)
    network = Network.of(problem.ball, to_segments(segments))
    tree = pruned(problem, network)
    assert_tree(problem, tree)
    assert (
        Network.of(problem.ball, to_segments(segments + tree.segments())).length == network.length
    )


def test_what_a_search_finds_is_pruned_and_never_makes_the_answer_longer():
    problem, none = rooted([(0, 0), (2, 1), (1, 2)]), Bound(0, {})

    def through(*corners):
        return Solution(Network.of(problem.ball, to_segments(pairwise(corners))), none)

    apart = through((2, 1), (2, 0), (0, 0), (0, 2), (1, 2))
    looped = through((1, 2), (1, 0), (0, 0), (0, 1), (2, 1))
    found = list(as_trees(problem, apart, iter([apart, looped, apart])))
    assert [each.network.length for each in found] == [6, 4, 4]


def test_a_time_limit_of_nothing_still_gives_a_tree_and_a_bound():
    rng = random.Random(0)
    points = [(rng.randrange(1000), rng.randrange(1000)) for _ in range(60)]
    result = mmn.solve(points, method="optimal", root=points[0], time_limit=0)
    assert 0 < result.lower_bound < result.length and "time limit" in result.notes[0]


def test_real_nets_are_as_short_as_the_flow_model_says(nets):
    with (nets / "peers.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["file"] == "gcd.nets"]
    optima = {row["net"]: int(row["flow_model"]) for row in rows}
    for net in read_instances(nets / "gcd.nets"):
        if len(net.points) > 10:
            result = mmn.solve(net.points, root=net.points[net.source])
            assert result.optimal and result.length == optima[net.name]
