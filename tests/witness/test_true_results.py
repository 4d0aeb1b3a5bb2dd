"""What the library writes and `check` accepts, the verified checker accepts too."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.oracles.families.catalogue import FAMILIES
from exactmmn.witness.writing import witness
from tests.common import HEXAGONAL, KNOWN, balls, document, tied_points
from tests.conftest import ROOT
from tests.witness.common import (
    assert_agree,
    branching_prices,
    branching_tiles,
    needs_binary,
    solved,
)

pytestmark = needs_binary

SAMPLES = ROOT / "tests" / "samples"


@pytest.mark.parametrize("ball", ["l1", "hexagon", "octagon"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_seeded_corpus(verify, ball, family):
    result = solved(ball, family, size=12 if ball == "l1" else 6)
    assert result.optimal
    assert_agree(verify, result)


@pytest.mark.parametrize("case", KNOWN["l1"], ids=lambda case: case["optimum"])
def test_known_optima(verify, case):
    status, printed = verify(mmn.solve(case["points"], method="optimal"))
    assert status == 0 and f"lower bound  {case['optimum']}\nquality      optimal" in printed


def test_prices_with_a_tree(verify):
    result = branching_prices()
    assert any(len(group["tree"]) > 1 for group in result.certificate["prices"]["groups"])
    assert_agree(verify, result)


def test_tiles_with_a_tree_and_boxes_that_are_cut_short(verify):
    result = branching_tiles()
    assert any(
        len(group["tree"]) > 3 and any(q != c for _, _, q, c, _ in group["routes"])
        for group in result.certificate["tiles"]["groups"]
    )
    assert_agree(verify, result)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_stored_files(verify, path):
    assert_agree(verify, mmn.load(path))


@settings(max_examples=60)
@given(tied_points(), balls, st.sampled_from(["paper", "cut"]))
def test_the_cover_bound_beside_any_network(verify, points, ball, method):
    network = mmn.solve(points, ball, method)
    bound = mmn.solve(points, ball, "paper").certificate["cover"]["bound"]
    assert_agree(verify, replace(network, lower_bound=bound, optimal=False, certificate={}))


@pytest.mark.parametrize("ball", ["linf", "2,1 -1,3", HEXAGONAL, "2,0 1,sqrt(5) -1,sqrt(5)"])
def test_a_square_root_in_the_points(verify, ball):
    points = [(0, 0), ("sqrt(5)", 1), ("(1 + sqrt(5))/2", 3), (4, "7/3"), ("-sqrt(20)", "0.25")]
    assert_agree(verify, mmn.solve(points, ball, "optimal"))


@pytest.mark.parametrize(
    ("terminals", "segments", "length"),
    [
        ([(3, 4)], [], 0),
        ([(0, 0), (2, 0), (0, 0)], [((2, 0), (1, 0)), ((0, 0), (1, 0))], 2),
        ([(0, 0), (0, 3)], [((0, 0), (0, 1)), ((0, 2), (0, 1)), ((0, 2), (0, 3))], 3),
        ([(0, 0), (1, 1)], [((5, 5), (5, 5)), ((-1, 0), (2, 0)), ((1, -1), (1, 2))], 6),
    ],
    ids=["one terminal", "a repeated terminal", "segments that continue", "a crossing and a point"],
)
def test_networks_of_other_programs(verify, terminals, segments, length):
    assert_agree(verify, mmn.Result("l1", terminals, segments, length=length))


def test_the_evidence_in_the_file_plays_no_part(verify):
    result = solved("hexagon")
    bare = {**document(result), "certificate": None}
    assert verify(bare, witness(result)) == verify(result)


def test_the_manual_shows_what_is_printed(verify):
    result = mmn.solve(mmn.read_points(ROOT / "examples" / "pads.txt"), "hexagon", "optimal")
    assert f"```text\n{verify(result)[1]}```" in (ROOT / "docs" / "verified.md").read_text("utf-8")
