"""The part `tables`: true certificates, each rule broken, and the limit."""

import json

import pytest

import exactmmn as mmn
from exactmmn.checker.bounds import tables
from exactmmn.checker.bounds.certificate import Refuted
from tests.checker.tampering import places, replaced
from tests.conftest import ROOT
from tests.flow_model import l1_optimum

SAMPLE = json.loads((ROOT / "tests" / "samples" / "exactmmn-1-tables.json").read_text())
PART = SAMPLE["certificate"]["tables"]
CHAIN = [(0, 0), (4, 10), (10, 6)]
TABLE = {"frame": 0, "members": [1, 2], "walls": [0, 0], "target": 0, "group": None}


def bound(terminals, listed, points=(), tiles=(), groups=(), ball="l1", **wanted):
    problem = mmn.Result(ball, terminals, [], **wanted).problem
    return tables.evaluate(problem, points, tiles, groups, listed)[0]


def cell(*leaves, start=(4, 6)):
    """The route between the two members. Its values are at 1, 2, the notch and the other corner."""
    tree = [[values] for values in leaves]
    return {
        "points": [start, (10, 10)],
        "tiles": [[1, 3, 2, 1, 2, 4]],
        "groups": [
            {
                "routes": [[3, 1, 2, 2, [0]]],
                "tree": [{"route": 0, "point": 1}] * (len(tree) - 1) + tree,
            }
        ],
    }


def test_the_stored_sample_proves_the_optimum_with_a_split():
    report = mmn.check(SAMPLE)
    assert report.optimal and report.lower_bound == l1_optimum(SAMPLE["terminals"]) == 308
    assert len(PART["groups"][-1]["tree"]) == 3 and len(PART["tables"]) == 2


def test_no_change_to_a_table_or_a_value_proves_more():
    problem, refused = mmn.load(ROOT / "tests/samples/exactmmn-1-tables.json").problem, 0
    changes = [(path, v) for path, v in places(PART) if path[:1] == ("tables",) and type(v) is int]
    changes = [(path, v + step) for path, v in changes for step in (-1, 1)]
    values = [(path, v) for path, v in places(PART) if "tree" in path and type(v) is str]
    changes += [(path, f"{v} + 3/2") for path, v in values[::4]]
    for path, value in changes:
        evidence = replaced(PART, path, value)
        del evidence["bound"]
        try:
            assert tables.evaluate(problem, **evidence)[0] <= 308, path
        except Refuted:
            refused += 1
    assert len(changes) / 3 < refused < len(changes)


@pytest.mark.parametrize("junk", [None, True, -1, 99, 0.5, "0", [], [[1]], {}])
def test_a_malformed_table_is_refused(junk):
    for path, value in places(PART["tables"], ("tables",)):
        if len(path) < 4 or path[3] == 0:
            report = mmn.check({**SAMPLE, "certificate": {"tables": replaced(PART, path, junk)}})
            assert not report.valid and "certificate, tables" in report.reason, (path, value)


def test_the_stated_bound_must_be_the_proved_one():
    report = mmn.check({**SAMPLE, "certificate": {"tables": PART | {"bound": "307"}}})
    assert "states the bound" in report.reason


def test_a_table_alone_under_any_ball():
    assert bound(CHAIN, [TABLE]) == 4 + 6
    assert bound(CHAIN, [TABLE], ball="1,0 0,1 -1,1") == 4 + 6
    assert bound([(-x, -y) for x, y in CHAIN], [TABLE | {"frame": 2}]) == 4 + 6


def test_what_a_route_loads_of_an_edge_comes_off_the_table():
    # The first member runs 4 to the left. The second may run left instead of down, for 10 less 6.
    assert bound(CHAIN, [TABLE], **cell([0, 10, 4, 6])) == 10 + (0 + 4)
    assert bound(CHAIN, [TABLE], **cell([0, 4, 4, 0])) == 4 + (4 + 6)


def test_a_table_takes_the_leaves_of_its_own_group_one_by_one_and_of_others_the_worst():
    both = cell([0, 4, 4, 0], [0, 6, 0, 6])
    assert bound(CHAIN, [TABLE | {"group": 0}], **both) == min(4 + 10, 6 + 8)
    assert bound(CHAIN, [TABLE], **both) == min(4, 6) + 4


@pytest.mark.parametrize(
    ("terminals", "table", "reason"),
    [
        (CHAIN, {"members": [2, 1]}, "fall strictly"),
        (CHAIN, {"members": [1, 1]}, "fall strictly"),
        (CHAIN, {"walls": [1, 0]}, "fall strictly"),
        (CHAIN, {"walls": [0, 2]}, "fall strictly"),
        (CHAIN, {"frame": 1}, "fall strictly"),
        ([*CHAIN, (1, -1)], {"target": 3}, "beyond both walls"),
        ([*CHAIN, (-1, 1)], {"target": 3}, "beyond both walls"),
        (CHAIN, {"group": 0}, "index of a group"),
        ([*CHAIN, (-5, 3), (20, 3)], {}, "a zone meets"),
        ([*CHAIN, (4, -5)], {}, "a zone meets"),
        ([*CHAIN, (-5, 10)], {}, "an edge overlaps"),
        ([*CHAIN, (10, 5)], {}, "an edge overlaps"),
    ],
)
def test_a_misplaced_table_is_refused(terminals, table, reason):
    with pytest.raises(Refuted, match=reason):
        bound(terminals, [TABLE | table])


def test_two_tables_share_no_zone_and_no_edge():
    with pytest.raises(Refuted, match="another zone"):
        bound(CHAIN, [TABLE, TABLE | {"members": [2]}])
    above = {"frame": 3, "members": [2], "walls": [3, 3], "target": 3, "group": None}
    assert bound([*CHAIN, (7, 9)], [above]) == 3
    with pytest.raises(Refuted, match="another edge"):
        bound([*CHAIN, (7, 9)], [TABLE, above])


def test_a_loaded_tile_keeps_out_of_a_zone_in_its_families_only():
    box = {"points": [(10, 0), (0, 6)], "tiles": [[0, 3, 2, 0, 2, 4]]}
    route = {"routes": [[0, 0, 2, 2, [0]]]}
    assert bound(CHAIN, [TABLE], **box, groups=[route | {"tree": [[[0, 0, 0, 0]]]}]) == 10
    with pytest.raises(Refuted, match="a zone meets"):
        bound(CHAIN, [TABLE], **box, groups=[route | {"tree": [[[0, 10, 10, 0]]]}])


def test_a_loaded_side_must_end_with_its_edge():
    box = {"points": [(-2, 10), (4, 12)], "tiles": [[1, 5, 3, 1, 3, 4]]}
    group = {"routes": [[1, 1, 3, 3, [0]]], "tree": [[[0, 6, 6, 0]]]}
    with pytest.raises(Refuted, match="past the end of an edge"):
        bound([*CHAIN, (-2, 12)], [TABLE], **box, groups=[group])


def test_it_holds_only_for_wanted_pairs():
    assert bound(CHAIN, [TABLE], root=CHAIN[0]) == 10
    assert bound(CHAIN, [TABLE], pairs=[(CHAIN[0], CHAIN[1]), (CHAIN[2], CHAIN[0])]) == 10
    for wanted in {"root": CHAIN[1]}, {"pairs": [CHAIN[:2], CHAIN[1:]]}:
        with pytest.raises(Refuted, match="not a wanted pair"):
            bound(CHAIN, [TABLE], **wanted)
    with pytest.raises(Refuted, match="direction"):
        bound(CHAIN, [TABLE], direction=0)


def test_a_short_file_cannot_ask_for_much_work():
    s = 3000
    chain = [(0, 0), *((10**600 * t, s + 1 - t) for t in range(1, s + 1))]
    with pytest.raises(Refuted, match="limit of 200000000 steps"):
        bound(chain, [TABLE | {"members": list(range(1, s + 1))}])
    with pytest.raises(Refuted, match="limit of 200000000 steps"):
        bound(chain, [TABLE | {"members": list(range(1, s + 1))}] * 30)
