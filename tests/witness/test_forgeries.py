"""False claims fail both checkers, and no witness makes the verified one accept them or crash."""

import random

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.witness.writing import witness
from tests.common import document
from tests.conftest import ROOT
from tests.witness.common import (
    assert_refused,
    bound,
    branching_prices,
    branching_tiles,
    needs_binary,
    paths,
    sample,
    solved,
)

pytestmark = needs_binary

RESULTS = {
    "cover": lambda: mmn.solve(mmn.generate("uniform", 9, "octagon"), "octagon", "paper"),
    "prices": branching_prices,
    "tiles": branching_tiles,
    "octagon": lambda: solved("octagon"),
    "potentials": lambda: sample("potentials"),
    "flows": lambda: sample("flows"),
    "tables": lambda: sample("tables"),
    "rings": lambda: mmn.load(ROOT / "tests" / "samples" / "exactmmn-2-rings.json"),
}
TINY = mpq(1, 10**40)


@pytest.fixture(scope="module", params=RESULTS)
def honest(request):
    result = RESULTS[request.param]()
    return result, witness(result)


def test_a_piece_missing(verify, honest):
    """Segments keep their places, so that the witness still fits. The length is made true."""
    result, hints = honest
    refused = 0
    for index, (p, q) in enumerate(result.segments):
        forged = {**document(result), "optimal": False, "lower_bound": None, "certificate": None}
        end = [b + (a - b) * TINY for a, b in zip(p, q, strict=True)]
        forged["segments"][index][1] = list(map(str, end))
        forged["length"] = str(result.length - result.ball.distance(end, q))
        if not mmn.check(forged).valid:
            assert_refused(verify, forged, hints, "every pair")
            refused += 1
        if refused == min(6, len(result.segments)):
            return
    pytest.fail("too few segments are needed")


def test_a_terminal_added(verify, honest):
    result, hints = honest
    forged, (x, y) = document(result), result.terminals[0]
    forged["terminals"].append([str(x + TINY), str(y + TINY / 7)])
    assert_refused(verify, forged, hints, "every pair")


@pytest.mark.parametrize("place", ["lower_bound", "certificate"])
def test_a_bound_raised(verify, honest, place):
    result, hints = honest
    forged, raised = document(result), str(result.lower_bound + TINY)
    if place == "certificate":
        part = next(iter(forged[place].values()))
        (part[0] if isinstance(part, list) else part)["bound"] = raised
    else:
        forged[place] = raised
    assert_refused(verify, forged, hints, "a lower bound of only")


def test_a_longer_network_called_optimal(verify, honest):
    result, hints = honest
    forged = {**document(result), "optimal": True, "lower_bound": None}
    x, y = result.ball.vertices[0]
    forged["segments"].append([["-99999", "-77777"], [str(x - 99999), str(y - 77777)]])
    forged["length"] = str(result.length + 1)
    assert_refused(verify, forged, hints, "a lower bound of only")


@pytest.mark.parametrize("error", [TINY, -TINY])
def test_a_wrong_length(verify, honest, error):
    result, hints = honest
    forged = {**document(result), "length": str(result.length + error)}
    assert_refused(verify, forged, hints, "the length is")


def test_an_illegal_segment(verify, honest):
    result, hints = honest
    forged = document(result)
    forged["segments"].append([["0", "0"], ["1000", "1"]])
    assert_refused(verify, forged, hints, "parallel to no vertex")


@pytest.mark.parametrize("ball", ["l1", "hexagon", "octagon"])
def test_a_witness_borrowed(verify, ball):
    """From an instance with a greater optimum, whole or only for its bound."""
    own, other = sorted((solved(ball, seed=seed) for seed in (0, 1)), key=lambda r: r.length)
    forged = {**document(own), "optimal": False, "certificate": None}
    forged["lower_bound"] = str(other.length)
    assert_refused(verify, forged, witness(other), "")
    assert_refused(verify, forged, paths(witness(own)) + bound(witness(other)), "")
    assert verify(own, witness(other))[0] == 1


def test_a_bound_borrowed_from_another_ball(verify):
    """The network of l1 is valid under the octagon, where a diagonal is shorter."""
    corner = mmn.solve([(0, 0), (1, 1)], "l1", "optimal")
    octagon = mmn.solve([(0, 0), (1, 1)], "octagon", "optimal")
    forged = {**document(octagon), "optimal": False, "certificate": None, "lower_bound": "2"}
    hints = paths(witness(octagon))
    assert_refused(verify, forged, hints + bound(witness(corner)), "")
    prices = "prices 1 1 2 0 4 -1 0 1 2 4 -1 0 1 2 pay 1 2 2 0 1 2 1 2"
    assert verify(corner, paths(witness(corner)) + prices)[0] == 0
    assert_refused(verify, forged, hints + prices, "does not fit the ball")


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        ("pay 1 f 2 2 0", "more than its length"),
        ("both pay 1 f 1 1 0 pay 1 f 1 1 0", "more than its length"),
        ("pay 1 c 1 0 -1 f 0 0 12 f 0 0 0", "has a fault"),  # a jump, with no slope
        ("cases 1 0 2 pay 1 f 2 2 0 pay 1 f 2 2 0", "more than its length"),
        ("cases 1 1 1 pay 1 f 2 2 0 pay 1 f 1 1 0", "a lower bound of only 6"),
        ("pay 2 f 2 2 0", "does not fit"),
    ],
)
def test_potentials_that_cheat(verify, plan, reason):
    result = mmn.solve([(0, 0), (4, 2)])
    hints = paths(witness(result)) + "potentials 1 1 1 2 "
    assert verify(result, hints + "pay 1 f 1 1 0")[0] == 0
    forged = {**document(result), "lower_bound": "12"}
    assert_refused(verify, forged, hints + plan, reason)


def test_a_damaged_witness_never_proves_a_raised_bound(verify, honest):
    result, hints = honest
    forged = {**document(result), "lower_bound": str(result.length + TINY)}
    chance, words = random.Random(0), hints.split()
    odd = ["0", "-1", "1,0", "1,1,-1", "9" * 300, "1," + "9" * 300, "done", "both", "c", "é", ""]
    statuses = set()
    for _ in range(60):
        damaged, place = words.copy(), chance.randrange(len(words))
        damaged[place] = chance.choice(
            [chance.choice(odd), chance.choice(words), words[place] + "0"]
        )
        status, printed = verify(forged, " ".join(damaged))
        assert printed.startswith({1: "not proved: ", 2: "mmn-verify: "}[status])
        statuses.add(status)
    assert statuses == {1, 2}


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("", "potentials, prices or flows"),
        ("potentials 0 done done", "the end of the file"),
        ("potentials 99999999999999999999999", "a count"),
        ("potentials -1", "a count"),
        ("potentials 1 0 1 2 done", "a positive integer"),
        ("potentials 1 1 1 2 pay 1 f 1,0 0 0", "a positive integer"),
        ("potentials 1 1 1 2 pay 1 f 1,1,-1 0 0", "a positive integer"),
        ("potentials 0 " + "both " * 10**6, "less depth"),
        ("potentials 1 1 1 2 pay 1 " + "c 1 0 0 " * 10**5, "less depth"),
        ("prices 0 cases 1 999999999 0 done done", "a count"),
        ("\0", "a zero byte"),
    ],
    ids=lambda text: text[:40].strip("\0"),
)
def test_a_malformed_witness(verify, rest, cause):
    result = mmn.solve([(0, 0), (4, 2)])
    status, printed = verify(result, paths(witness(result)) + rest)
    assert status == 2 and cause in printed and str(verify.witness) in printed
