import copy
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.checker.pairs import bulk, sweep
from exactmmn.geometry.network import Network
from exactmmn.geometry.view import View
from tests.common import HEXAGONAL, KNOWN, balls, dijkstra, document, tied_points

GAP = mpq(1, 10**30)
SQUARE = {"ball": "l1", "terminals": [[0, 0], [2, 1]]}


def along(p, q, t):
    return p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])


def damaged(segments, rng):
    """Cut, reversed and overlapping pieces, with a gap or a shift of GAP here and there."""
    pieces = []
    for p, q in segments:
        t = mpq(rng.randrange(5), 4)
        kind = rng.randrange(3 * len(segments) + 3)
        if kind == 0:
            pieces.append(((p[0] + GAP, p[1]), (q[0] + GAP, q[1])))
        elif kind > 1:
            gap = GAP if kind == 2 else rng.choice([0, -GAP])
            pieces += [(along(p, q, t - gap), p), (along(p, q, t), q)]
    return rng.sample(pieces, len(pieces))


def assert_all_agree(ball, points, segments):
    result = mmn.Result(ball, points, segments)
    unserved, length = dijkstra(result.ball, points, segments)
    for plain in False, True:
        report = mmn.check(result, plain=plain)
        assert report.valid == (not unserved) and report.length == length
        assert report.valid or report.pair in unserved

    # Each half of the fast checker alone, so that neither hides a fault of the other.
    network = Network.of(result.ball, result.segments)
    for k in range(result.ball.directions):
        view = View.of(network, result.terminals, k)
        sides = view, view.turned().transposed()
        served = unserved.isdisjoint(result.ball.pairs(points, k))
        assert served == all(sweep.unserved_pair(side) is None for side in sides)
        assert served or not all(bulk.strips_served(s) and bulk.staircases_escape(s) for s in sides)


@settings(max_examples=80)
@given(balls, tied_points(6), st.sampled_from(["paper", "cut"]), st.integers())
def test_checkers_and_dijkstra_agree_on_damaged_networks(ball, points, method, seed):
    segments = mmn.solve(points, ball, method, check=False).segments
    assert_all_agree(ball, points, damaged(segments, random.Random(seed)))


@pytest.mark.parametrize("seed", range(60))
def test_checkers_and_dijkstra_agree_on_random_subgrids(seed):
    rng = random.Random(seed)
    cells = [(x, y) for x in range(6) for y in range(6)]
    edges = [((x, y), end) for x, y in cells for end in ((x + 1, y), (x, y + 1))]
    assert_all_agree("l1", rng.sample(cells, 5), rng.sample(edges, rng.randrange(50, 72)))


def test_the_sweep_and_the_bulk_proof_on_larger_networks():
    rng, verdicts = random.Random(1), set()
    for _ in range(12):
        points = {(rng.randrange(40), rng.randrange(40)) for _ in range(50)}
        result = mmn.solve(points, method="cut", direction=0)
        for drop in [[], *([i] for i in rng.sample(range(len(result.segments)), 3))]:
            kept = [s for i, s in enumerate(result.segments) if i not in drop]
            other = mmn.Result("l1", points, kept, direction=0)
            view = View.of(Network.of(other.ball, other.segments), other.terminals, 0)
            sides = view, view.turned().transposed()
            valid = mmn.check(other, plain=True).valid
            assert valid == all(sweep.unserved_pair(side) is None for side in sides)
            assert valid == all(bulk.strips_served(s) and bulk.staircases_escape(s) for s in sides)
            verdicts.add(valid)
    assert verdicts == {True, False}


def test_a_path_off_the_grid_is_accepted():
    steps = [(0, 0), ("1/3", 0), ("1/3", "1/7"), (1, "1/7"), (1, 1), (2, 1)]
    assert mmn.check({**SQUARE, "segments": list(zip(steps, steps[1:], strict=False))}).length == 3


def test_an_illegal_segment_is_named():
    report = mmn.check({**SQUARE, "segments": [[[0, 0], [2, 0]], [[2, 0], [2 + GAP, 1]]]})
    assert not report and report.segment == ((2, 0), (2 + GAP, 1)) and "segment 1" in report.reason


def test_one_direction_allows_only_its_two_kinds_of_segment():
    segments = [[[0, 0], [1, 0]], [[1, 0], [2, 1]], [[0, 0], [0, 1]]]
    network = {**SQUARE, "ball": HEXAGONAL, "segments": segments}
    assert mmn.check(network) and "segment 2" in mmn.check({**network, "direction": 0}).reason


def test_the_cover_bound_needs_no_certificate():
    network = {**SQUARE, "segments": [[[0, 0], [2, 0]], [[2, 0], [2, 1]]]}
    assert mmn.check({**network, "lower_bound": 3, "optimal": True}).optimal
    assert not mmn.check({**network, "lower_bound": 3 + GAP})
    network["segments"].append([[2, 1], [2, 1 + GAP]])
    assert mmn.check(network) and not mmn.check({**network, "optimal": True})


@pytest.fixture(scope="module")
def with_transfers():
    """A result whose flow passes between staircases."""
    for case in KNOWN["one_direction"]:
        found = document(mmn.solve(case["points"], case["ball"], "cut", case["direction"]))
        if (flow := found["certificate"]["flows"][0])["from"] != flow["to"]:
            return found


def test_each_false_figure_fails(with_transfers):
    good = with_transfers
    length = mpq(good["length"])
    assert mmn.check(good).optimal and "minimum-cut" in "".join(mmn.check(good).theorems)
    for change, word in [
        ({"length": str(length + GAP)}, "length"),
        ({"length": str(length - GAP)}, "length"),
        ({"lower_bound": str(length + GAP), "optimal": False}, "lower_bound"),
        ({"lower_bound": str(length - GAP)}, "optimal"),
        ({"certificate": {}}, "proves"),
        ({"certificate": {**good["certificate"], "trust": "me"}}, "trust"),
        ({"direction": None}, ""),
        ({"terminals": good["terminals"][::-1]}, "flows"),
    ]:
        report = mmn.check({**good, **change})
        assert not report.valid and not report.optimal and word in report.reason


def test_a_flow_does_not_prove_a_longer_network(with_transfers):
    good = with_transfers
    longer = document(mmn.solve(good["terminals"], good["ball"], "paper", good["direction"]))
    assert longer["length"] != good["length"]
    claims = {"certificate": good["certificate"], "optimal": True, "lower_bound": longer["length"]}
    assert not mmn.check({**longer, **claims})


def test_each_altered_number_of_a_flow_fails(with_transfers):
    flow = with_transfers["certificate"]["flows"][0]

    def passes(**change):
        return mmn.check({**with_transfers, "certificate": {"flows": [{**flow, **change}]}}).valid

    assert passes() and not passes(direction=flow["direction"] + 1)
    for i in range(len(flow["amount"])):
        for key in "from", "to":
            for wrong in flow[key][i] + 2, flow[key][i] ^ 1, -1, "0", None, 10**30:
                assert not passes(**{key: [*flow[key][:i], wrong, *flow[key][i + 1 :]]})
        for step in GAP, -GAP:
            amounts = copy.copy(flow["amount"])
            amounts[i] = str(mpq(amounts[i]) + step)
            assert not passes(amount=amounts)
            assert not passes(amount=amounts, bound=str(mpq(flow["bound"]) + step))
        assert not passes(**{k: flow[k][:i] + flow[k][i + 1 :] for k in ("from", "to", "amount")})


def test_no_added_arc_lifts_a_flow_past_the_optimum(with_transfers):
    """A longer network, so that only the checks of the flow itself stand in the way."""
    good = with_transfers
    longer = document(mmn.solve(good["terminals"], good["ball"], "paper", good["direction"]))
    flow = good["certificate"]["flows"][0]
    names = sorted({*flow["from"], *flow["to"]})
    for source in names:
        for sink in names:
            more = {"from": [*flow["from"], source], "to": [*flow["to"], sink]}
            more |= {"amount": [*flow["amount"], str(GAP)], "bound": str(mpq(flow["bound"]) + GAP)}
            report = mmn.check({**longer, "certificate": {"flows": [{**flow, **more}]}})
            assert "arc" in report.reason


def test_flows_count_each_direction_once():
    good = document(mmn.solve(KNOWN["l1"][2]["points"], method="cut"))
    flows, covered = good["certificate"]["flows"], good["certificate"]["cover"]
    for certificate in (
        {"flows": flows + flows[:1], "cover": covered},
        {"flows": [], "cover": covered},
        {"flows": flows, "cover": {"bound": str(mpq(covered["bound"]) + GAP)}},
        {"flows": flows, "cover": {"bound": str(mpq(covered["bound"]) - GAP)}},
        {"flows": flows, "cover": []},
        {"flows": 3},
    ):
        assert "certificate" in mmn.check({**good, "certificate": certificate}).reason


def test_the_checker_imports_no_solver():
    folder = Path(mmn.__file__).parent / "checker"
    modules = [
        ".".join(path.relative_to(folder.parents[1]).with_suffix("").parts)
        for path in folder.rglob("[a-z]*.py")
    ]
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    source = "".join(path.read_text() for path in folder.glob("*.py"))
    assert not re.search(r"exactmmn\.(solvers|decomposition)|highspy", loaded + source)
