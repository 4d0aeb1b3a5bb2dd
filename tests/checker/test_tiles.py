"""The part `tiles`: true certificates, tampered with, and small ones at the edge of a rule."""

import copy
import json

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import tiles
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles import budget, loads
from exactmmn.geometry.points import to_points
from exactmmn.problem import Problem
from proofs.checks.tiles_reference import proved
from proofs.checks.tilings import rows
from tests.checker.tampering import places, replaced
from tests.common import HEXAGONAL
from tests.conftest import ROOT

SAMPLE = json.loads((ROOT / "tests" / "samples" / "exactmmn-1-tiles.json").read_text())
PART = SAMPLE["certificate"]["tiles"]
BRANCHED = next(i for i, group in enumerate(PART["groups"]) if len(group["tree"]) > 1)
OFF_GRID = [(0, 3), (2, 7), (4, 8), (7, 6)]

# The example of the manual. Its points are (0, 0), (2, 1), (1, 0) and (1, 1).
PAIR = {"ball": HEXAGONAL, "terminals": [(0, 0), (2, 1)]}
ROUTE, X, ZERO = [0, 0, 1, 1, [0]], [0, 2, 1, 1], [0] * 4
SPLIT = {"route": 0, "point": 2}


def verify(part, document=SAMPLE):
    problem = Problem(mmn.Ball(document["ball"]), to_points(document["terminals"]), None)
    return tiles.verify(part, problem)


def refuted(part, match=None, document=SAMPLE):
    with pytest.raises(Refuted, match=match):
        verify(part, document)


def small(bound, *groups, **changes):
    return {
        "bound": bound,
        "points": [[1, 0], [1, 1]],
        "tiles": [[0, 2, 3, 2, 1, 3]],
        "groups": [{"routes": routes, "tree": tree} for routes, *tree in groups],
        **changes,
    }


def test_the_sample_proves_its_optimum_as_the_specification_says():
    report = mmn.check(SAMPLE)
    assert report.optimal and report.lower_bound == 61 and tiles.THEOREM in report.theorems
    evidence = (PART[key] for key in ("points", "tiles", "groups"))
    assert proved(mmn.Ball(HEXAGONAL), SAMPLE["terminals"], *evidence) == 61


@pytest.mark.parametrize("is_branched", [False, True])
def test_an_altered_number_fails_unless_the_certificate_stays_true(is_branched):
    """A value in a barred quadrant is free, and so is a point that only zeros surround."""
    document = (
        SAMPLE if is_branched else json.loads(mmn.solve(OFF_GRID, HEXAGONAL, "optimal").to_json())
    )
    true, survivors, count = document["certificate"]["tiles"], 0, 0
    for path, value in list(places(true))[:: 13 if is_branched else 1]:
        if isinstance(value, int | str):
            moved = value + 1 if isinstance(value, int) else str(mpq(value) + 100)
            part, count = replaced(true, path, moved), count + 1
            try:
                verify(part, document)
            except Refuted:
                continue
            evidence = (part[key] for key in ("points", "tiles", "groups"))
            assert proved(mmn.Ball(HEXAGONAL), document["terminals"], *evidence) == mpq(
                true["bound"]
            )
            survivors += 1
    assert survivors < count / 10


@pytest.mark.parametrize("excess", ["1/10**300", "(sqrt(2) - 1)**200"])
def test_the_least_excess_fails(excess):
    refuted({**PART, "bound": f"61 + {excess}"}, "but proves")
    refuted({**PART, "bound": f"61 - {excess}"}, "but proves")
    for sign in "+-":
        part = copy.deepcopy(PART)
        for row in rows(part["groups"]):
            row[:] = [f"{value} * (1 {sign} {excess})" for value in row]
        refuted(part, "add up to more than 1" if sign == "+" else "but proves")


def test_a_damaged_tree_fails():
    path, tree = ("groups", BRANCHED, "tree"), PART["groups"][BRANCHED]["tree"]
    for index in range(len(tree)):
        refuted(replaced(PART, path, tree[:index] + tree[index + 1 :]))
        refuted(replaced(PART, path, [tree[index]]))
    refuted(replaced(PART, path, tree[:-1]), "lacks a leaf")
    refuted(replaced(PART, path, [*tree, tree[-1]]), "past its end")
    refuted(replaced(PART, path, [*tree[:-2], tree[-1], tree[-2]]))
    refuted(replaced(PART, path, [*tree[:-1], tree[-1][1:]]), "for each route")
    refuted(replaced(PART, (*path, 0, "point"), 0))


def test_quadrants_are_barred_alike_in_small_batches(monkeypatch):
    monkeypatch.setattr(loads, "_BATCH", 1)
    assert verify(PART) == 61


def test_a_missing_repeated_or_turned_triangle_fails():
    for index, tile in enumerate(PART["tiles"]):
        for changed in tile[3:], tile + tile[:3], tile[::-1]:
            refuted(replaced(PART, ("tiles", index), changed))


def test_a_route_that_is_turned_round_or_short_of_a_tile_fails():
    for i, group in enumerate(PART["groups"]):
        for j, (k, p, q, c, own) in enumerate(group["routes"]):
            path = "groups", i, "routes", j
            refuted(replaced(PART, path, [k, q, p, c, own]), "p < c <= q")
            refuted(replaced(PART, path, [(k + 3) % 6, p, q, c, own]), "p < c <= q")
            refuted(replaced(PART, path, [k, p, q, c, own[1:]]))
            refuted(replaced(PART, path, [k, p, q, c, own + own[:1]]))


@pytest.mark.parametrize(
    "junk", [None, True, -1, 10**30, 0.5, float("nan"), "x", "1/0", [], [[]], {}, {"route": 0}]
)
def test_junk_anywhere_is_refuted(junk):
    part = small(2, ([ROUTE], SPLIT, [X], [X]))
    assert verify(part, PAIR) == 2
    refuted(junk)
    for path, _ in list(places(part))[1:]:
        is_value = len(path) == 6 and path[2] == "tree"
        try:
            verify(replaced(part, path, junk), PAIR)
        except Refuted:
            continue
        assert is_value and junk in (-1, 10**30, 0.5)  # the first leaf has the whole box barred


def test_a_borrowed_certificate_fails():
    moved = mmn.solve([(7, 1), *SAMPLE["terminals"][1:]], HEXAGONAL, "cut")
    assert not mmn.check({**json.loads(moved.to_json()), "certificate": {"tiles": PART}})
    refuted(PART, "more than 1", {**SAMPLE, "ball": "2,0 2,2 0,2"})
    refuted(PART, None, {**SAMPLE, "terminals": SAMPLE["terminals"][::-1]})
    with pytest.raises(Refuted, match="has a direction"):
        tiles.verify(PART, Problem(mmn.Ball(HEXAGONAL), to_points(SAMPLE["terminals"]), 0))


def test_a_longer_network_is_not_called_optimal():
    segments = [*SAMPLE["segments"], [["-2", "0"], ["-1", "0"]]]
    report = mmn.check({**SAMPLE, "segments": segments, "length": "62", "lower_bound": "62"})
    assert not report.valid and "only 61" in report.reason


def test_a_pair_is_not_paid_for_twice():
    refuted(small(4, ([ROUTE, ROUTE], [X, X])), "more than 1", PAIR)
    refuted(small(4, ([ROUTE], [X]), ([ROUTE], [X])), "more than 1", PAIR)
    back = [3, 1, 0, 0, [0]], [2, 0, 1, 1]
    refuted(small(4, ([ROUTE, back[0]], [X, back[1]])), "more than 1", PAIR)
    for second in [0, 2, 3, 2, 1, 3], [0, 2, 1, 0, 1, 3]:
        meshes = [[0, 2, 3, 2, 1, 3], second]
        refuted(small(4, ([ROUTE, [0, 0, 1, 1, [1]]], [X, X]), tiles=meshes), None, PAIR)


def test_a_group_is_worth_its_least_leaf_even_below_zero():
    assert verify(small(0, ([ROUTE], SPLIT, [X], [ZERO])), PAIR) == 0
    assert verify(small(-5, ([ROUTE], [X]), ([ROUTE], [[7, 0, 0, 0]])), PAIR) == -5


@pytest.mark.parametrize("q", [(2, 3), (3, 2)])
def test_a_box_may_not_reach_past_its_target(q):
    changes = {"points": [[3, 0], [3, 3], [0, 3]], "tiles": [[0, 2, 3, 0, 3, 4]]}
    part = small(0, ([[0, 0, 1, 3, [0]]], [ZERO]), **changes)
    assert verify(part, {"ball": "l1", "terminals": [(0, 0), (4, 4)]}) == 0
    refuted(part, "p < c <= q", {"ball": "l1", "terminals": [(0, 0), q]})


def test_a_side_alone_makes_its_tile_loaded():
    """The split bars all of the first box but two sides. The lower one runs through the second."""
    document = {"ball": "l1", "terminals": [(0, 0), (2, 2), (-1, -1), (3, 1)]}
    changes = {
        "points": [[2, 0], [0, 2], [3, -1], [-1, 1]],
        "tiles": [[0, 4, 1, 0, 1, 5], [2, 6, 3, 2, 3, 7]],
    }
    first = [[0, 0, 1, 1, [0]]], {"route": 0, "point": 4}, [[0, 2, 2, 0]], [ZERO]
    second = [[0, 2, 3, 3, [1]]], [[0, 4, 4, 0]]
    assert verify(small(0, first, **changes), document) == 0
    assert verify(small(4, second, **changes), document) == 4
    refuted(small(4, first, second, **changes), "meets another", document)


def test_a_point_may_not_repeat_a_terminal():
    refuted(small(0, points=[[1, 0], [1, 1], ["4/2", 1]]), "coincide", PAIR)


@pytest.mark.parametrize(("terminals", "bound"), [([], 0), ([(0, 0)], 0), ([(0, 0), (3, 3)], 3)])
def test_an_empty_certificate_proves_the_stretches(terminals, bound):
    found = verify(small(bound, points=[], tiles=[]), {**PAIR, "terminals": terminals})
    assert found == bound and type(found) is mpq


def test_a_tree_is_limited_in_depth():
    assert verify(small(2, ([ROUTE], *[SPLIT] * 200, *[[X]] * 201)), PAIR) == 2
    refuted(small(2, ([ROUTE], *[SPLIT] * 201, *[[X]] * 202)), "limit of 200", PAIR)


ROOTS = "(1 + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13))**6"
HALF = [(256**2 - i * i, i) for i in range(257)]
COSTLY = {
    "long values": (small(0, ([ROUTE], [[f"9**400000 + {i}" for i in range(50)] + ["?"]])), PAIR),
    "unlike denominators": (
        small(0, *(([ROUTE], [[0, f"-1/(9**4000 + {i})", 0, 0]]) for i in range(2000))),
        PAIR,
    ),
    "one long value, often": (small(0, *[([ROUTE], [["9**400000", 0, 0, 0]])] * 99), PAIR),
    "long points": (small(0, points=[["9**400000", 0], [1, 1]], tiles=[[0, 2, 3] * 99]), PAIR),
    "a large field": (small(0, points=[[ROOTS, 0], [1, ROOTS]], tiles=[[0, 2, 3] * 999]), PAIR),
    "many directions": (
        small(0, points=[[i, 7] for i in range(5000)]),
        {**PAIR, "ball": HALF + [(-x, y) for x, y in HALF[1:-1]]},
    ),
}


@pytest.mark.parametrize("name", COSTLY)
def test_a_costly_certificate_is_refused_before_any_geometry(name, monkeypatch):
    monkeypatch.setattr(tiles, "Plane", None)
    part, document = COSTLY[name]
    refuted(part, "steps for its size", document)


def test_a_true_certificate_is_within_the_limit_by_its_size_alone(monkeypatch):
    monkeypatch.setattr(budget, "FREE_STEPS", 0)
    monkeypatch.setattr(budget, "STEPS_PER_SIZE", budget.STEPS_PER_SIZE // 10)
    assert verify(PART) == 61
