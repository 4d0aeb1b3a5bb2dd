"""`root` and `pairs` in the Python calls: names, bad input, the file, bends and the exports."""

import io
import json
from dataclasses import replace

import networkx
import numpy as np
import pandas
import pytest

import exactmmn as mmn
from tests.common import HEXAGONAL, dijkstra, document

PINS = {"driver": (0, 0), "twin": (0, 0), "a": (4, 1), "b": (2, 5), "again": (4, 1), "c": (-3, 2)}
POINTS = list(PINS.values())
ELL = [((0, 0), (2, 0)), ((2, 0), (2, 1))]
ENDS = [(0, 0), (2, 1)]


def reloaded(result):
    return mmn.load(io.StringIO(result.to_json()))


def test_a_root_by_point_or_by_any_of_its_names():
    results = [mmn.solve(PINS, root=root, method="optimal") for root in ((0, 0), "driver", "twin")]
    assert results[0] == results[1] == results[2]
    result = reloaded(results[0])
    assert result == results[0] and (result.root, result.pairs) == ((0, 0), None)
    assert (result.length, result.optimal) == (13, True)  # up 1, right 4, up 4; up 1 and left 3
    assert result.names == ("driver", "a", "b", "c") and list(result.numbers) == [1, 3, 4, 6]
    assert result.path("twin", "again") == result.path((0, 0), (4, 1))
    assert (document(result)["format"], document(result)["root"]) == ("exactmmn/2", 0)
    assert mmn.check(result, gap=True).result.names == result.names


def test_repeated_and_reversed_pairs_and_loops_are_ordinary():
    pairs = [("b", "a"), ("again", "b"), ("driver", "twin"), ((2, 5), "a"), ("c", "b")]
    result = mmn.solve(PINS, pairs=iter(pairs))
    assert result.pairs == [((2, 5), (4, 1)), ((-3, 2), (2, 5))] and result.root is None
    assert document(result)["pairs"] == [[2, 1], [3, 2]] and reloaded(result) == result
    for same in np.array(list(result.pairs), int), pandas.DataFrame(pairs), {"b": "a", "c": "b"}:
        assert mmn.solve(PINS, pairs=same) == result


@pytest.mark.parametrize("method", ["best", "optimal"])
def test_nothing_to_join(method):
    for result in (
        mmn.solve(PINS, method=method, pairs=[("a", "again")]),
        mmn.solve([(1, 1), (1, 1)], method=method, root=(1, 1)),
    ):
        assert not result.segments and mmn.check(reloaded(result)).optimal


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"root": (9, 9)}, r"the root \(9, 9\) is not a terminal"),
        ({"root": "nobody"}, 'no terminal is named "nobody"'),
        ({"root": 0}, "give a point"),
        ({"root": (1, 2, 3)}, "the root: .* not a pair"),
        ({"pairs": []}, "the list of pairs is empty"),
        ({"pairs": "a b"}, "must be a list of pairs"),
        ({"pairs": ["ab"]}, "pair 0: .* not a pair of terminals"),
        ({"pairs": [("a", "b", "c")]}, "pair 0: .* not a pair of terminals"),
        ({"pairs": [("a", "b"), ("a", (7, 7))]}, r"pair 1: \(7, 7\) is not a terminal"),
        ({"pairs": [(0, 1)]}, "pair 0: .*give a point"),
        ({"root": "a", "pairs": [("a", "b")]}, "a root or pairs, not both"),
        ({"root": "a", "direction": 0}, "a direction cannot go with a root"),
        ({"pairs": [("a", "b")], "direction": 1}, "a direction cannot go with chosen pairs"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(mmn.InputError, match=message):
        mmn.solve(PINS, **options)
    with pytest.raises(mmn.InputError, match=message):
        mmn.check(ELL, terminals=PINS, **options)


def test_a_name_of_two_points_is_refused():
    with pytest.raises(mmn.InputError, match=r"names both \(0, 0\) and \(1, 1\)"):
        mmn.solve({"name": ["a", "a", "b"], "x": [0, 1, 2], "y": [0, 1, 2]}, root="a")


@pytest.mark.parametrize("wanted", [{"root": "a"}, {"pairs": [("a", "b")]}])
def test_what_serves_only_all_pairs_says_so(wanted):
    for method in "paper", "cut":
        with pytest.raises(mmn.InputError, match="use best or optimal"):
            mmn.solve(PINS, method=method, **wanted)
    with pytest.raises(mmn.InputError, match="use solve"):
        mmn.explain(PINS, **wanted)


def test_a_failing_pair_is_named():
    report = mmn.check(ELL, terminals={"r": (0, 0), "s": (2, 1), "t": (0, 1)}, root="r")
    assert report.pair == ((0, 0), (0, 1)) and '"r" at (0, 0) and "t" at (0, 1)' in report.reason


def test_names_follow_their_points_or_go():
    result = mmn.solve(PINS)
    assert document(result)["format"] == "exactmmn/1" and not reloaded(result).extra
    assert replace(result, terminals=result.terminals[::-1]).names == result.names[::-1]
    assert replace(result, terminals=result.terminals[:2]).names is None
    assert list(reloaded(mmn.solve(POINTS)).numbers) == [1, 3, 4, 6]


FILE = {"format": "exactmmn/2", "ball": "l1", "terminals": [[5, 5], [5, 5], *ENDS], "segments": ELL}


def test_indices_count_in_the_files_own_terminals():
    assert mmn.check(FILE | {"pairs": [[3, 2], [0, 1]]})
    assert mmn.check(FILE | {"root": 2}).pair == ((0, 0), (5, 5))
    assert mmn.check(FILE | {"root": 2}, terminals=ENDS[::-1]).result.root == (0, 0)
    assert mmn.check(FILE | {"root": 2}, pairs=[ENDS])


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"root": 0, "pairs": [[0, 1]]},
        {"root": 0, "direction": 0},
        *({"root": value} for value in (4, -1, True, "0", 0.5, [0, 0])),
        *({"pairs": value} for value in ([], 3, [0, 1], [[0]], [[0, 4]], [[0, -1]], [[0, 1, 2]])),
    ],
)
def test_a_bad_file_is_refused(keys):
    with pytest.raises(mmn.InputError):
        mmn.check(io.StringIO(json.dumps(FILE | keys)))


def test_a_verdict_says_what_it_ignored():
    own = {"ball": "l1", "terminals": ENDS, "segments": ELL, "pairs": "mine", "as_read": 7}
    report = mmn.check(own)
    assert report and report.unchecked == ("pairs", "as_read") and report.result.pairs is None
    assert str(report).startswith('valid; not checked: the keys "pairs", "as_read"')
    assert mmn.check(ELL, terminals=ENDS).unchecked == ()
    rooted = reloaded(mmn.check(own, root=(0, 0)).result)
    assert rooted.root == (0, 0) and rooted.extra == {"own_pairs": "mine", "as_read": 7}


@pytest.mark.parametrize("ball", ["l1", "linf", HEXAGONAL, "3,0 2,2 0,3 -2,2"])
def test_a_bent_edge_is_a_shortest_path_either_way_round(ball):
    for end in (5, 2), (-1, 7), (-6, -1), (2, -9), (3, 0), (4, 4):
        ends = [(0, 0), end]
        one, other = (
            mmn.check([e], terminals=ends, ball=ball, bend=True) for e in (ends, ends[::-1])
        )
        assert dijkstra(mmn.Ball(ball), ends, one.result.segments) == (set(), one.length)
        assert one.length == mmn.Ball(ball).norm(end)
        assert {*map(frozenset, one.result.segments)} == {*map(frozenset, other.result.segments)}


def test_bent_edges_that_overlap_count_once_and_a_note_says_so():
    points = [(0, 0), (3, 1), (2, 2)]
    tree = mmn.Result("l1", points, [points[:2], points[::2]], root=(0, 0), length=8)
    assert "--bend" in mmn.check(tree).reason
    report = mmn.check(tree, bend=True)
    assert report and report.length == 6 and "add up to 8" in report.result.notes[0]
    assert not mmn.check(replace(tree, length=7), bend=True)


def test_the_gap_is_to_the_optimum_of_the_same_problem():
    star = [((0, 0), p) for p in POINTS]
    report = mmn.check(star, terminals=POINTS, root=(0, 0), bend=True, gap=True)
    assert report.optimum == (13, 13) and mmn.check(reloaded(report.result)).lower_bound == 13


@pytest.mark.parametrize("ball", ["l1", "hexagon"])
def test_the_table_of_parents(ball, tmp_path):
    result = mmn.solve(mmn.generate("ties", 12, ball), ball, root=mmn.generate("ties", 12, ball)[3])
    table = result.to_table(parents=True)
    assert list(table["terminal"]).count(True) == 12 and table["parent"][3] == -1
    mmn.export(result, tmp_path / "tree.csv", parents=True)
    rows = pandas.read_csv(tmp_path / "tree.csv", dtype=str)
    assert list(rows["parent"].astype(int)) == list(table["parent"])
    nodes = mmn.Result(ball, zip(rows["x_exact"], rows["y_exact"], strict=True), []).terminals
    assert nodes[:12] == result.terminals
    for row, node in enumerate(nodes):  # each node is as far from the root as its edges add up to
        if (parent := table["parent"][row]) >= 0:
            far = result.ball.distance
            assert far(node, result.root) == far(node, nodes[parent]) + far(
                nodes[parent], result.root
            )


def test_only_a_tree_with_a_root_has_parents(tmp_path):
    square = [*ELL, ((0, 0), (0, 1)), ((0, 1), (2, 1))]
    for segments, root, message in (
        (ELL, None, "with a root"),
        (square, (0, 0), "a cycle"),
        (ELL[:1], (0, 0), "apart from the root"),
    ):
        with pytest.raises(mmn.InputError, match=message):
            mmn.export(
                mmn.Result("l1", ENDS, segments, root=root), tmp_path / "t.csv", parents=True
            )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("wanted", [{"root": "b"}, {"pairs": [("c", "b"), ("a", "twin")]}])
def test_exports_keep_the_problem(wanted, tmp_path):
    result = mmn.solve(PINS, "hexagon", **wanted)
    mmn.export(result, tmp_path / "network.geojson")
    networkx.write_graphml(mmn.to_networkx(result, exact=False), tmp_path / "network.graphml")
    graph = mmn.to_networkx(result)
    assert graph.nodes[2, 5]["name"] == "b"
    saved = networkx.read_graphml(tmp_path / "network.graphml")
    for network in tmp_path / "network.geojson", graph, saved:
        report = mmn.check(network)
        assert report and (report.result.root, report.result.pairs) == (result.root, result.pairs)


def test_the_summary_is_plain():
    row = mmn.solve(PINS, "octagon", "optimal", root="a").summary()
    assert json.loads(json.dumps(row, allow_nan=False)) == row
    assert (row["kind"], row["terminals"], row["optimal"], f"{row['gap']:.1%}") == (
        "root",
        4,
        True,
        "0.0%",
    )
    assert float(mmn.Ball("l1").norm((row["length_exact"], 0))) == row["length"]
    assert pandas.DataFrame([row])["length"].dtype == float
    huge = mmn.Result("l1", ENDS, [], length="1e400", lower_bound=0).summary()
    assert (huge["length"], huge["gap"], huge["length_exact"]) == (None, None, str(10**400))


def test_saving_under_the_name_of_another_format_warns(tmp_path):
    result = mmn.solve(ENDS)
    for name, advice in ("x.csv", "export"), ("x.SVG", "plot"):
        with pytest.warns(mmn.InputWarning, match=advice):
            result.save(tmp_path / name)
        assert mmn.load(tmp_path / name) == result


def test_the_edges_of_a_graph_are_pairs():
    pairs = [("a", "b"), ("b", "c")]
    assert mmn.solve(PINS, pairs=networkx.Graph(pairs).edges) == mmn.solve(PINS, pairs=pairs)
