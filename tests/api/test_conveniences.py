"""A result in Python's own terms, its summary, and the verdict on one direction."""

import io
import json
import math
import warnings
from collections import namedtuple
from dataclasses import replace

import networkx
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.cli import main
from tests.common import HEXAGONAL, document

POINTS = [(0, 0), (2, 1), ("1/3", 4), (5, -1)]


@pytest.fixture(scope="module")
def result():
    return mmn.solve(POINTS, "hexagon", "cut")


def test_gap():
    def gap(**claims):
        return mmn.Result("l1", [(0, 0)], [], **claims).gap

    assert gap(length=31, lower_bound=28) == mpq(3, 28)
    assert gap(length="sqrt(2)", lower_bound=1) + 1 == mmn.Ball("linf").norm(("sqrt(2)", 0))
    assert gap(length=0, lower_bound=0) == 0 and gap(length=1, lower_bound=0) == math.inf
    assert gap(length=1) is gap(lower_bound=1) is None


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_the_table_has_the_nearest_doubles(result, library):
    frame = pytest.importorskip(library).DataFrame(result.to_table())
    assert list(frame.columns) == ["x1", "y1", "x2", "y2"]
    assert frame.to_numpy().tolist() == [list(map(float, p + q)) for p, q in result.segments]


def test_tables_at_the_edges():
    assert mmn.solve([(0, 0)]).to_table().shape == (0,)
    long = mmn.solve([(0, 0), (mpq(2**53 + 1, 3), 0)]).to_table()
    assert max(long[0]) == (2**53 + 1) // 3 != float(2**53 + 1) / 3
    with pytest.raises(mmn.InputError, match="range of floats"):
        mmn.solve([(0, 0), (10**400, 0)]).to_table()


def test_shapely_takes_a_result(result):
    lines, points = pytest.importorskip("shapely.geometry").shape(result).geoms
    assert lines.length == pytest.approx(float(result.length))  # the hexagon's vertices have norm 1
    assert [(p.x, p.y) for p in points.geoms] == [(0, 0), (2, 1), (1 / 3, 4), (5, -1)]


def test_the_plain_graph_is_drawn_and_saved(result):
    from matplotlib.figure import Figure

    graph = mmn.to_networkx(result, exact=False)
    assert list(graph) == list(range(len(mmn.to_networkx(result))))
    axes = Figure().subplots()
    places = {node: (at["x"], at["y"]) for node, at in graph.nodes.items()}
    assert networkx.draw_networkx_nodes(graph, places, ax=axes).get_offsets()[2].tolist() == [
        1 / 3,
        4,
    ]
    networkx.write_graphml(graph, stream := io.BytesIO())
    as_json = networkx.adjacency_graph(json.loads(json.dumps(networkx.adjacency_data(graph))))
    for saved in as_json, networkx.parse_graphml(stream.getvalue().decode(), node_type=int):
        distance = networkx.dijkstra_path_length(saved, 2, 3)
        assert distance == pytest.approx(float(result.ball.distance(*POINTS[2:])))
        assert mmn.check(saved).length == result.length


def test_a_summary_has_no_endless_number(tmp_path, capsys):
    (tmp_path / "points").write_text(f"0 0\n1/{3**700} 5\n")
    saved = str(tmp_path / "result.json")
    assert main(["solve", str(tmp_path / "points"), "-o", saved]) == main(["check", saved]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 100 and len(repr(mmn.load(saved))) < 80
    assert lines.count("length       ≈ 5 (the result file has the exact value)") == 2
    assert mmn.load(saved).length == 5 + mpq(1, 3**700)


def test_points_are_read_by_their_names():
    point = namedtuple("P", "y x")
    terminals, segments = [point(0, 0), point(0, 2)], [(point(0, 0), point(0, 2))]
    result = mmn.Result("l1", terminals, segments)
    assert (result.terminals, result.segments) == ([(0, 0), (2, 0)], [((0, 0), (2, 0))])
    assert result.path(*terminals) == [(0, 0), (2, 0)]
    mmn.assert_valid(terminals, [((0, 0), (2, 0))])
    mmn.assert_valid([(0, 0), (2, 0)], segments)


@pytest.mark.parametrize(
    "ball, warns",
    [
        (HEXAGONAL, False),
        ("hexagon", False),
        ([[1, 0], [1, 1], [0, 1], [-1, 0], [-1, -1], [0, -1]], False),
        ("1,1 0,1 -1,0", True),
        ([[0, 1], [-1, 0], [-1, -1], [0, -1], [1, 0], [1, 1]], True),
        ([[1, 0], [0, -1], [-1, -1]], True),
    ],
)
def test_a_direction_with_a_ball_listed_from_elsewhere(tmp_path, ball, warns):
    network = {"ball": ball, "terminals": [[0, 0]], "segments": []}
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        for direction in None, 1:
            (tmp_path / "file").write_text(json.dumps(network | {"direction": direction}))
            assert mmn.check(tmp_path / "file")
    assert len(said) == warns
    assert all("direction 1 alone, between (1, 1) and (0, 1)" in str(w.message) for w in said)


def test_every_verdict_on_one_direction_names_its_vectors():
    result = mmn.solve([(0, 0), (1, 3)], HEXAGONAL, "cut", 1)
    shaken = [((float(x) + 1e-12, y), q) for (x, y), q in result.segments]
    reports = [
        mmn.check(result),
        mmn.check(replace(result, segments=[])),
        mmn.check(replace(result, segments=[((0, 0), (1, 0))])),
        mmn.check(replace(result, length=4)),
        mmn.check(replace(result, segments=shaken), tolerance=1e-9),
    ]
    assert list(map(bool, reports)) == [True, False, False, False, True]
    assert all("between (1, 1) and (0, 1)" in str(report) for report in reports)
    with pytest.raises(AssertionError, match=r"between \(1, 1\) and \(0, 1\)"):
        mmn.assert_valid(result.terminals, [], HEXAGONAL, direction=1)


def test_the_gap_holds_the_optimum(tmp_path):
    points = [(7, 12), (12, 7), (18, 22), (23, 17)]
    grid = [((x, 7), (x, 22)) for x, _ in points] + [((7, y), (23, y)) for _, y in points]
    optimum = mmn.solve(points, method="optimal").length
    assert mmn.check(grid, terminals=points).gap is None
    report = mmn.check(grid, terminals=points, gap=True)
    assert report.optimum == (optimum, optimum) and report.gap == (124 / optimum - 1,) * 2
    assert mmn.check(document(report.result)).lower_bound == optimum
    low, high = mmn.check(grid, terminals=points, gap=True, time_limit=0).optimum
    assert low <= optimum <= high
