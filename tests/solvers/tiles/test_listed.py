"""The searches for a root and for chosen pairs, from a start that helps them in no way."""

from types import SimpleNamespace

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_problem
from exactmmn.solvers.chosen import search
from exactmmn.solvers.grid import subproblem
from exactmmn.solvers.instance import Bound, Solution
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles import solver
from exactmmn.solvers.tiles.network import draft_of, network_of
from exactmmn.solvers.tiles.windows import improve
from proofs.checks.lattice import HEXAGONAL
from tests.solvers.tiles.common import scattered

USELESS = Solution(SimpleNamespace(length=mpq(10**9)), Bound(mpq(0), {}))


def checked(problem, solution):
    claims = {"lower_bound": solution.bound.value, "certificate": solution.bound.certificate}
    return mmn.check(mmn.Result.of(problem, solution.network.segments(), **claims), plain=True)


def paired(seed, count, stop=1000):
    points = scattered(seed, 2 * count, stop)
    return to_problem(points, "l1", None, None, list(zip(points[::2], points[1::2], strict=True)))


@pytest.mark.parametrize("ball", ["l1", HEXAGONAL, "octagon"])
def test_boxes_grow_and_every_draft_on_the_way_is_a_valid_network(monkeypatch, ball):
    def watched(relaxation):
        for _ in improve(relaxation):
            stranded.append(len(relaxation.stranded()))
            network = network_of(relaxation.tiling, draft_of(relaxation), None)
            assert mmn.check(mmn.Result.of(problem, network.segments()))
            yield

    stranded = []
    monkeypatch.setattr(solver, "improve", watched)
    for seed in range(3):
        points = scattered(seed, 30, 1000)
        problem = to_problem(points, ball, None, points[0], None)
        *_, last = search.prove(problem, USELESS, None)
        assert checked(problem, last).optimal
    assert any(stranded)


def test_a_root_on_tiles_agrees_with_its_pairs_on_the_grid():
    for seed in range(12):
        root, *sinks = points = scattered(seed, 12, 12 if seed % 2 else 1000)
        found = []
        for wanted in (root, None), (None, [(root, sink) for sink in sinks]):
            *_, last = search.prove(to_problem(points, "l1", None, *wanted), USELESS, None)
            found.append((last.optimal, last.network.length, *last.bound.certificate))
        assert found == [(True, found[0][1], "tiles"), (True, found[0][1], "prices")]


def test_a_tree_past_its_size_stops_with_a_true_bound(monkeypatch):
    problem = paired(0, 10)
    *_, whole = search.prove(problem, USELESS, None)
    assert max(len(group["tree"]) for group in whole.bound.certificate["prices"]["groups"]) > 3
    monkeypatch.setattr(subproblem, "MOST_EDGES", 0)
    found = []
    with pytest.raises(Stopped, match="too large"):
        found.extend(search.prove(problem, USELESS, None))
    assert found[-1].bound.value < whole.network.length and checked(problem, found[-1])


def test_a_fixed_effort_leaves_many_long_pairs_alone():
    assert list(search.narrow(paired(0, 100), USELESS, None, mpq(1))) == []
    assert list(search.narrow(paired(0, 5), USELESS, None, mpq(1)))
