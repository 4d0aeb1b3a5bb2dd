"""`optimal` with three or more directions: networks off the grid, and the `potentials` part."""

import copy
import json
import random
from itertools import count
from pathlib import Path

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.checker.bounds import potentials
from exactmmn.checker.bounds.certificate import Problem, Refuted
from exactmmn.geometry.ball import from_frame, in_frame
from exactmmn.solvers import highs
from exactmmn.solvers.best import solve_best
from exactmmn.solvers.offgrid import exact
from exactmmn.solvers.offgrid.search import search
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL, lattice_optimum

KNOWN = json.loads((Path(__file__).parents[1] / "known_values.json").read_text())["off_grid"]
OFF_GRID = [(0, 3), (2, 7), (4, 8), (7, 6)]
TIED = [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2), (3, 1), (3, 2)]
BRANCHING = [(6, 1), (6, 6), (6, 14), (9, 8), (12, 11), (13, 9), (14, 19)]


def optimal(points, ball=HEXAGONAL, **options):
    return mmn.solve(points, ball, "optimal", **options)


def scattered(seed, n, stop):
    return [divmod(cell, stop) for cell in random.Random(seed).sample(range(stop**2), n)]


@pytest.mark.parametrize("case", KNOWN)
def test_known_networks_off_the_grid_are_reached_and_proved(case):
    result = optimal(case["points"], case["ball"])
    assert result.optimal and result.length == mpq(case["known_network"])
    assert potentials.THEOREM in mmn.check(json.loads(result.to_json())).theorems


@pytest.mark.parametrize(("ball", "fineness"), [(HEXAGONAL, 1), (HEXAGONAL, 2), (OCTAGONAL, 2)])
def test_no_network_on_a_fine_lattice_is_shorter(ball, fineness):
    searched = 0
    for seed in range(30):
        points = scattered(seed, 4 + seed % 3, 10 // fineness + 1)
        result = optimal(points, ball)
        assert result.optimal
        if "potentials" in result.certificate and searched < 5:
            searched += 1
            assert result.length <= lattice_optimum(points, ball, fineness)
    assert searched >= 3


def test_a_gap_of_the_relaxation_is_closed_by_branching():
    result = optimal(BRANCHING)
    assert result.optimal and result.length == 61
    assert lattice_optimum(BRANCHING, integral=False) == pytest.approx(60.5)


@pytest.mark.parametrize(("points", "length"), [(OFF_GRID, 14), (BRANCHING, 61)])
def test_the_regular_hexagon_agrees_with_its_linear_image(points, length):
    source, target = mmn.Ball(HEXAGONAL), mmn.Ball("hexagon")
    result = optimal([from_frame(target, 0, in_frame(source, 0, p)) for p in points], target)
    assert result.optimal and result.length == length


@pytest.mark.parametrize("ball", ["hexagon", "octagon", "regular:10", "7,1 5,4 -1,3"])
def test_large_coordinates_close_whatever_their_order(ball):
    points = scattered(3, 6, 10**6)
    result = optimal(points, ball)
    assert result.optimal and "potentials" in result.certificate
    assert mmn.check(json.loads(result.to_json())).optimal
    assert optimal(points[::-1], ball).length == result.length
    assert optimal(points, ball).to_json() == result.to_json()


@pytest.mark.parametrize("scale", [mpq(10**400), mpq(1, 7**500)])
def test_the_scale_and_the_origin_do_not_matter(scale):
    result = optimal([((x + 10**30) * scale, y * scale) for x, y in OFF_GRID])
    assert result.optimal and result.length == 14 * scale


@pytest.mark.parametrize("digits", [12, 40, 300])
def test_ties_broken_by_less_than_floats_can_hold(digits):
    """Past the reach of the search's precision, the answer is true but need not be proved."""
    for seed in range(3):
        rng, tiny = random.Random(seed), mpq(1, 10**digits)
        points = [(x + rng.randrange(99) * tiny, y + rng.randrange(99) * tiny) for x, y in TIED]
        result = optimal(points)
        assert result.optimal or (digits == 300 and result.lower_bound < result.length)
        assert "potentials" in result.certificate or digits == 300


def test_wrong_floats_give_a_weaker_bound_and_never_a_false_one(monkeypatch):
    def too_steep(model, rough, deadline):
        return exact.exact_potentials(model, rough + rough // 100, deadline)

    monkeypatch.setattr("exactmmn.solvers.offgrid.tree.exact_potentials", too_steep)
    monkeypatch.setattr(exact, "_tight", lambda model, rough: [])
    result = optimal(BRANCHING)
    assert 60 < result.lower_bound < result.length == 61


def test_every_deadline_leaves_a_true_result(monkeypatch):
    """The clock ticks once each time it is read."""
    outcomes = set()
    for limit in 0, 10, 100, 300, 10**6:
        monkeypatch.setattr(highs.time, "monotonic", count().__next__)
        result = optimal(BRANCHING, time_limit=limit)
        outcomes.add(result.optimal)
        assert result.optimal or "the time limit stopped the search" in result.notes
    assert outcomes == {False, True}


def test_each_solution_improves_on_the_last():
    instance = to_instance(scattered(5, 12, 1000), HEXAGONAL, None)
    solutions = [solve_best(instance)]
    solutions += search(instance, solutions[0], None)
    assert len(solutions) > 1
    for old, new in zip(solutions, solutions[1:], strict=False):
        gains = old.network.length - new.network.length, new.bound.value - old.bound.value
        assert min(gains) >= 0 < max(gains)


def test_a_large_instance_builds_no_model(monkeypatch):
    instance = to_instance(scattered(0, 101, 10**6), HEXAGONAL, None)
    start = solve_best(instance)
    monkeypatch.setattr("exactmmn.solvers.offgrid.search.Plane", None)
    assert not start.optimal and list(search(instance, start, None)) == []


def test_the_solver_writes_no_certificate_that_is_too_costly(monkeypatch):
    monkeypatch.setattr(potentials, "STEPS", 1000)
    result = optimal(OFF_GRID)
    assert result.length == 14 and "potentials" not in result.certificate


@pytest.fixture(scope="module")
def proved():
    return json.loads(optimal(BRANCHING).to_json())


def verify(document, part):
    result = mmn.Result(document["ball"], document["terminals"], [])
    return potentials.verify(part, Problem(result.ball, result.terminals, None))


def refuted(document, part, match=None):
    with pytest.raises(Refuted, match=match):
        verify(document, part)


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))
    else:
        yield path, value


def replaced(part, path, value):
    changed = holder = copy.copy(part)
    for key in path[:-1]:
        holder[key] = holder = copy.copy(holder[key])
    holder[path[-1]] = value
    return changed


def test_every_altered_number_fails():
    """A value with slack may move a little and still prove the bound, so values move far."""
    document = json.loads(optimal(OFF_GRID).to_json())
    part = document["certificate"]["potentials"]
    assert verify(document, part) == 14
    for path, value in places(part):
        if isinstance(value, int):
            refuted(document, replaced(part, path, value + 1))
        else:
            change = mpq(1, 10**30) if path[-1] == "bound" else 100
            refuted(document, replaced(part, path, str(mpq(value) + change)))


def test_the_least_excess_in_a_potential_fails(proved):
    part, factor = copy.deepcopy(proved["certificate"]["potentials"]), 1 + mpq(1, 10**30)
    part["bound"] = str(61 * factor)
    for leaf in (node for node in part["tree"] if "bound" in node):
        leaf["bound"] = str(mpq(leaf["bound"]) * factor)
        leaf["potentials"] = [[str(mpq(v) * factor) for v in row] for row in leaf["potentials"]]
    refuted(proved, part, "add up to more than 1")


def test_a_damaged_tree_fails(proved):
    part = proved["certificate"]["potentials"]
    tree = part["tree"]
    for index in range(len(tree)):
        refuted(proved, {**part, "tree": tree[:index] + tree[index + 1 :]})
        refuted(proved, {**part, "tree": [tree[index]]})
    refuted(proved, {**part, "tree": tree[:-1]}, "branch of the tree is missing")
    refuted(proved, {**part, "tree": [*tree, tree[-1]]}, "complete before")
    refuted(proved, {**part, "tree": [*tree[:-2], tree[-1], tree[-2]]})
    refuted(proved, replaced(part, ("tree", 0, "pair"), tree[0]["pair"] + 1))
    refuted(proved, replaced(part, ("tree", 0, "point"), 0))


def test_a_missing_triangle_fails(proved):
    part = proved["certificate"]["potentials"]
    corners = part["tree"][-1]["triangles"]
    for at in range(0, len(corners), 21):
        fewer = corners[:at] + corners[at + 3 :]
        refuted(proved, replaced(part, ("tree", -1, "triangles"), fewer), "rim")


def test_a_pair_the_wrong_way_round_fails(proved):
    part = proved["certificate"]["potentials"]
    k, p, q = part["pairs"][0]
    refuted(proved, replaced(part, ("pairs", 0), [k, q, p]), "not a pair of direction")


@pytest.mark.parametrize(
    "junk", [None, True, -1, 10**9, 0.5, "x", "1/0", [], [[]], {}, {"pair": 0}]
)
def test_junk_anywhere_is_refuted(proved, junk):
    part = proved["certificate"]["potentials"]
    refuted(proved, junk)
    leaf = [("tree", -1, key) for key in ("bound", "triangles", "potentials")]
    deeper = [("points", 0), ("pairs", 0), ("pairs", 0, 0), ("tree", 0), ("tree", 0, "point")]
    for path in [*((key,) for key in part), *leaf, *deeper, ("tree", -1, "potentials", 0)]:
        refuted(proved, replaced(part, path, junk))


def test_a_borrowed_certificate_fails(proved):
    assert mmn.check(proved).optimal
    moved = json.loads(optimal([(7, 1), *BRANCHING[1:]]).to_json())
    assert not mmn.check({**moved, "certificate": proved["certificate"]})
    refuted({**proved, "ball": "2,0 2,2 0,2"}, proved["certificate"]["potentials"])
    with pytest.raises(Refuted, match="not one direction"):
        result = mmn.Result(proved["ball"], proved["terminals"], [])
        potentials.verify(proved["certificate"], Problem(result.ball, result.terminals, 0))


def test_a_longer_network_is_not_called_optimal(proved):
    segments = [*proved["segments"], [["-2", "0"], ["-1", "0"]]]
    report = mmn.check({**proved, "segments": segments, "length": "62", "lower_bound": "62"})
    assert not report.valid and "only 61" in report.reason


def test_a_costly_certificate_is_refused_before_any_geometry(proved, monkeypatch):
    monkeypatch.setattr(potentials, "Frames", None)
    part = proved["certificate"]["potentials"]
    refuted(proved, replaced(part, ("points", 0, 0), "1/" + "7" * 300_000), "limit")
    refuted(proved, {**part, "tree": [part["tree"][0]] * 10_000}, "limit")
