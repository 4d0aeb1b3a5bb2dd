"""The part `potentials`, which stored files hold: true ones, and damaged ones."""

import copy
import json
from pathlib import Path

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import potentials
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.problem import Problem
from tests.checker.tampering import places, replaced
from tests.common import document

SAMPLES = Path(__file__).parents[2] / "samples"


def stored(kind):
    return json.loads((SAMPLES / f"exactmmn-1-potentials-{kind}.json").read_text())


@pytest.fixture(scope="module")
def proved():
    return stored("tree")


def verify(file, part):
    result = mmn.Result(file["ball"], file["terminals"], [])
    return potentials.verify(part, Problem(result.ball, result.terminals, None))


def refuted(file, part, match=None):
    with pytest.raises(Refuted, match=match):
        verify(file, part)


def test_every_altered_number_fails():
    """A value with slack may move a little and still prove the bound, so values move far."""
    file = stored("leaf")
    part = file["certificate"]["potentials"]
    assert verify(file, part) == 14
    for path, value in places(part):
        if isinstance(value, int):
            refuted(file, replaced(part, path, value + 1))
        elif isinstance(value, str):
            change = mpq(1, 10**30) if path[-1] == "bound" else 100
            refuted(file, replaced(part, path, str(mpq(value) + change)))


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
    moved = document(mmn.solve([(7, 1), *proved["terminals"][1:]], proved["ball"]))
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
