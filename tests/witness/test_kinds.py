"""Each kind of problem is verified, and no result passes as one of another kind."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.witness.writing import witness
from tests.common import balls, document, tied_points
from tests.witness.common import assert_agree, assert_refused, bound, needs_binary, paths

pytestmark = needs_binary

POINTS = [(0, 0), (7, 2), (3, 5), (-2, 4), (5, -3), (9, 9)]
WANTED = {
    "all": {},
    "direction": {"direction": 1},
    "root": {"root": POINTS[2]},
    "pairs": {"pairs": [(POINTS[0], POINTS[5]), (POINTS[1], POINTS[3]), (POINTS[4], POINTS[2])]},
}
METHODS = [
    (method, kind)
    for method in ("paper", "cut", "best", "optimal")
    for kind in WANTED
    if method in ("best", "optimal") or kind in ("all", "direction")
]
NO_CLAIMS = {"lower_bound": None, "optimal": False, "certificate": None}


@pytest.mark.parametrize("ball", ["l1", "hexagon", "octagon"])
@pytest.mark.parametrize(("method", "kind"), METHODS)
def test_each_method_on_each_kind(verify, ball, method, kind):
    assert_agree(verify, mmn.solve(POINTS, ball, method, **WANTED[kind]))


@settings(max_examples=40)
@given(tied_points(14), balls, st.sampled_from(["paper", "cut"]), st.integers(0, 1))
def test_one_direction_with_ties(verify, points, ball, method, k):
    assert_agree(verify, mmn.solve(points, ball, method, direction=k))


@settings(max_examples=30)
@given(tied_points(7), balls, st.randoms(use_true_random=False))
def test_a_root_and_pairs_with_ties(verify, points, ball, chance):
    pairs = [(chance.choice(points), chance.choice(points)) for _ in range(3)]
    assert_agree(verify, mmn.solve(points, ball, root=chance.choice(points)))
    assert_agree(verify, mmn.solve(points, ball, pairs=pairs))


@pytest.mark.parametrize("ball", ["l1", "octagon"])
def test_a_root_and_pairs_in_a_network_of_pieces_that_cross(verify, ball):
    """It serves all pairs. Terminals and pairs repeat, and segments continue each other."""
    chance = random.Random(1)
    points = [(chance.randrange(12), chance.randrange(12)) for _ in range(30)] * 2
    whole, pieces = mmn.solve(points, ball, "paper"), []
    for p, q in whole.segments:
        middle = (p[0] + q[0]) / 2, (p[1] + q[1]) / 2
        pieces += [(middle, p), (middle, q)]
    pairs = [(chance.choice(points), chance.choice(points)) for _ in range(200)]
    for wanted in {"root": points[7]}, {"pairs": pairs}:
        assert_agree(verify, mmn.Result(ball, points, pieces, length=whole.length, **wanted))


def test_wanted_legal_pairs_that_overlap_count_once(verify):
    line = [(x, 0) for x in (0, 2, 3, 5, 6, 8, 9)]
    pairs = [(line[i], line[j]) for i, j in [(0, 2), (3, 1), (1, 2), (3, 4), (6, 5)]]
    assert (result := mmn.solve(line, pairs=pairs, method="optimal")).lower_bound == 7
    assert_agree(verify, result)


def test_what_is_served_is_printed(verify):
    assert [verify(mmn.solve(POINTS, **own))[1].splitlines()[2] for own in WANTED.values()] == [
        "serves       every pair of 6 terminals",
        "serves       the pairs of 6 terminals in the direction from (0, 1) to (-1, 0)",
        "serves       the root (3, 5) with each other of 6 terminals",
        "serves       the listed pairs, 3 in all",
    ]


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("direction", {"direction": None}),
        ("direction", {"direction": 0}),
        ("root", {"root": 0}),
        ("root", {"format": "exactmmn/1"}),
        ("pairs", {"pairs": None, "root": 0}),
    ],
    ids=str,
)
def test_a_network_for_other_pairs(verify, kind, change):
    result = mmn.solve(POINTS, method="optimal", **WANTED[kind])
    forged = {**document(result), **NO_CLAIMS, **change}
    assert_refused(verify, forged, witness(result), "every pair that is wanted")


@pytest.mark.parametrize("pairs", [[[0, 1], [2, 1]], [[0, 1], [2, 3], [0, 3]], [[0, 3], [2, 1]]])
def test_other_pairs(verify, pairs):
    points = [(0, 0), (2, 1), (0, 5), (2, 6)]
    result = mmn.solve(points, pairs=[points[:2], points[2:]])
    forged = {**document(result), **NO_CLAIMS, "pairs": pairs}
    assert_refused(verify, forged, witness(result), "every pair that is wanted")


def test_a_third_slope_in_one_direction(verify):
    whole = mmn.solve(POINTS, "hexagon", "paper")
    forged = {**document(whole), **NO_CLAIMS, "direction": 0}
    assert_refused(verify, forged, witness(whole), "neither of the direction")


@pytest.mark.parametrize("ball", ["l1", "hexagon"])
@pytest.mark.parametrize("method", ["cut", "optimal"])
@pytest.mark.parametrize("kind", ["root", "pairs"])
def test_a_bound_for_all_pairs_proves_nothing_of_fewer(verify, ball, method, kind):
    """The network does serve the fewer pairs, but a shorter one does too."""
    whole = mmn.solve(POINTS, ball, method)
    assert mmn.solve(POINTS, ball, **WANTED[kind]).length < whole.lower_bound
    fewer = replace(whole, lower_bound=None, optimal=False, certificate={}, **WANTED[kind])
    forged = {**document(fewer), "lower_bound": str(whole.lower_bound)}
    assert_refused(verify, forged, paths(witness(fewer)) + bound(witness(whole)), "")


def test_a_bound_for_all_pairs_proves_nothing_of_one_direction(verify):
    whole = mmn.solve(POINTS, method="optimal")
    assert mmn.solve(POINTS, direction=1).length < whole.length
    fewer = replace(whole, lower_bound=None, optimal=False, certificate={}, direction=1)
    forged = {**document(fewer), "optimal": True}
    assert_refused(verify, forged, paths(witness(fewer)) + bound(witness(whole)), "does not fit")


def test_a_bound_for_another_root(verify):
    """A network for all pairs serves either root."""
    whole = replace(mmn.solve(POINTS), lower_bound=None, optimal=False, certificate={})
    near, far = sorted(
        (mmn.solve(POINTS, root=p) for p in [POINTS[0], POINTS[5]]), key=lambda r: r.length
    )
    assert near.length < far.lower_bound
    network = replace(whole, root=near.root)
    forged = {**document(network), "lower_bound": str(far.lower_bound)}
    assert_refused(verify, forged, paths(witness(network)) + bound(witness(far)), "does not fit")


def test_bands_that_overlap(verify):
    result = mmn.solve([(0, 0), (3, 1), (1, 3)], root=(0, 0))
    band = "c 1 1 -4 f 0 0 4 c 1 1 -{0} f 1 1 0 f 0 0 {0}".format
    hints = paths(witness(result)) + f"potentials 2 1 1 2 1 1 3 both pay 1 {band(0)} pay 2 "
    assert verify(result, hints + band(2))[0] == 0
    forged = {**document(result), "lower_bound": "6.5"}
    assert_refused(verify, forged, hints + band("3,2"), "more than its length")
