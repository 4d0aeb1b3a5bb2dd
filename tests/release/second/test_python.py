"""The arguments, attributes and forms of input that the Python calls gained."""

import io
import json
from collections import namedtuple
from pathlib import Path

import networkx
import numpy as np
import pytest
from gmpy2 import mpq
from matplotlib.figure import Figure

import exactmmn as mmn

ENDS = [(0, 0), (2, 1)]
CORNER = [((0, 0), (2, 0)), ((2, 0), (2, 1))]
SQUARE = [(0, 0, 2, 0), (2, 0, 2, 1), (2, 1, 0, 1), (0, 1, 0, 0)]
STAIRS = [(0, 2), (2, 0), (3, 9), (9, 3), (5, 7), (7, 5)]


def test_skip_and_comments():
    assert mmn.read_points(io.StringIO("7 7\n0 0\n2 1\n"), skip=1) == ENDS
    assert mmn.read_points(io.StringIO("@ 7 7\n0 0\n2 1\n"), comments="@") == ENDS
    assert mmn.read_points(io.StringIO("n,x,y\n#1,0,0\n#2,2,1\n"), comments="none") == ENDS


@pytest.mark.parametrize(
    "text",
    [
        "MULTIPOINT ((0 0), (2 1))",
        "id,geometry\na,POINT (0 0)\nb,POINT (2 1)\n",
        '{"type": "MultiPoint", "coordinates": [[0, 0], [2, 1]]}',
        "[0 0; 2 1]",
        "[[0 0]\n [2 1]]\n",
        "2 rbox\n2\n0 0\n2 1\n",
        "2 2 0 0\n1 0 0\n2 2 1\n",
        '<ipe version="70218"><page><use name="mark/disk(sx)" pos="0 0"/>'
        '<use name="mark/disk(sx)" pos="2 1"/></page></ipe>',
    ],
)
def test_point_formats(text):
    assert mmn.read_points(io.StringIO(text)) == ENDS


@pytest.mark.parametrize(
    "points",
    [
        {"name": ["a", "b"], "y": [0, 1], "x": [0, 2]},
        {"a": (0, 0), "b": (2, 1)},
        [{"name": "a", "y": 0, "x": 0}, {"name": "b", "y": 1, "x": 2}],
        [namedtuple("P", "y x")(y, x) for x, y in ENDS],
        np.array([(0, 0), (1, 2)], [("y", int), ("x", int)]),
    ],
)
def test_python_tables(points):
    assert mmn.solve(points).terminals == mmn.Result("l1", points, []).terminals == ENDS
    assert mmn.check(CORNER, terminals=points) and mmn.explain(points).optimum == 3


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames(library):
    frame = pytest.importorskip(library).DataFrame
    result = mmn.solve(frame({"name": ["a", "b"], "y": [0, 1], "x": [0, 2]}))
    assert result.terminals == ENDS and mmn.check(frame(result.to_table()), terminals=ENDS)


def test_shapely():
    shapely = pytest.importorskip("shapely")
    result = mmn.solve(shapely.MultiPoint(ENDS), shapely.Polygon(mmn.Ball("l1").vertices))
    assert mmn.check(shapely.geometry.shape(result)).length == 3
    assert mmn.check([shapely.LineString(s) for s in CORNER], terminals=map(shapely.Point, ENDS))


def test_raise_on_interrupt():
    assert mmn.solve(ENDS, method="optimal", raise_on_interrupt=True).optimal


def test_gap_table_and_geometry_of_a_result():
    result = mmn.Result("l1", ENDS, CORNER, length=3, lower_bound=2)
    assert result.gap == mpq(1, 2) and mmn.Result("l1", ENDS, CORNER).gap is None
    table = result.to_table()
    assert table.dtype.names == ("x1", "y1", "x2", "y2") and table.tolist() == SQUARE[:2]
    lines, dots = result.__geo_interface__["geometries"]
    assert (lines["type"], dots["type"]) == ("MultiLineString", "MultiPoint")
    assert mmn.check(result.__geo_interface__)


@pytest.mark.parametrize(
    "text",
    [
        "0 0 2 0\n2 0 2 1\n",
        "(0, 0) (2, 0)\n(2, 0) (2, 1)\n",
        "id,to_x,to_y,from_x,from_y\na,0,0,2,0\nb,2,0,2,1\n",
        "LINESTRING (0 0, 2 0, 2 1)",
        '{"type": "LineString", "coordinates": [[0, 0], [2, 0], [2, 1]]}',
        json.dumps(CORNER),
        json.dumps({"segments": CORNER}),
    ],
)
def test_network_files(text):
    Path("network").write_text(text)
    Path("ends.txt").write_text("0 0\n2 1\n")
    assert mmn.check("network", terminals="ends.txt", ball="l1", direction=0).length == 3
    assert not mmn.check(io.StringIO(text), terminals=[*ENDS, (0, 1)])


def test_networks_as_python_objects():
    graph = networkx.Graph([("a", "bend"), ("bend", "b")])
    networkx.set_node_attributes(graph, {"a": (0, 0), "bend": (2, 0), "b": (2, 1)}, "pos")
    columns = dict(zip(["x1", "y1", "x2", "y2"], zip(*SQUARE, strict=True), strict=True))
    for network in CORNER, SQUARE, np.array(SQUARE), columns, graph, networkx.Graph(CORNER):
        assert mmn.check(network, terminals=ENDS)
        mmn.assert_valid(ENDS, network)


def test_arguments_take_the_place_of_what_a_result_says():
    result = mmn.Result("l1", ENDS, CORNER)
    assert not mmn.check(result, terminals=[*ENDS, (0, 1)])
    assert not mmn.check(result, ball="1,0 1,1 0,1")
    assert mmn.check(mmn.Result("l1", ENDS, []), direction=1)


def test_tolerance():
    bend = (2 - 1 / 3**0.5, 0)
    segments = [((0, 0), bend), (bend, (2, 1))]
    plain = mmn.check(segments, terminals=ENDS, ball="hexagon")
    assert not plain and (plain.repaired, plain.moved) == (False, None)
    report = mmn.check(segments, terminals=ENDS, ball="hexagon", tolerance=1e-9)
    assert report and report.repaired and 0 < report.moved < 2e-9
    assert str(report).startswith("valid after repair") and mmn.check(report.result)
    mmn.assert_valid(ENDS, segments, "hexagon", max_ratio=1, tolerance=1e-9)


def test_gap_of_a_report():
    plain = mmn.check(SQUARE, terminals=ENDS)
    assert plain.optimum is plain.gap is None
    report = mmn.check(SQUARE, terminals=ENDS, gap=True, time_limit=60)
    assert (tuple(report.optimum), tuple(report.gap), report.lower_bound) == ((3, 3), (1, 1), 3)


def test_sides_and_completions():
    found = mmn.explain(STAIRS)
    for name in "lower", "upper", "left", "right":
        side, completion = found.side(name=name), found.completion(name=name)
        assert (side.name, side.length) == (name, found.completions[name])
        assert mmn.check(completion).length == side.length and completion.direction == 0
        assert completion.lower_bound == found.optimum
        assert found.side_network(name=name).segments == side.network
        assert mmn.check(side.segments, terminals=STAIRS, direction=0)
        assert side.extent in (found.lambda_h, found.lambda_v)
        assert len(side.strips) == len(found.strips) and side.tables
    assert found.side().length == found.completion().length == min(found.completions.values())
    assert isinstance(found.side_network(), mmn.Result)


def test_the_table_of_a_staircase():
    found = mmn.explain(STAIRS)
    table = found.table(staircase=found.staircases[0], vertical="near", horizontal="near")
    assert list(table.terminals) == [(5, 7), (7, 5)] and table.corner == (3, 3)
    assert len(table.walls) == 2 and table.length == 4
    assert found.table(found.staircases[0], "far", "far").length == 6
    first = table.splits[0]
    assert table.cost(i=first.i, j=first.j) == 4 and table.split(i=first.i, j=first.j) == first
    assert first.i <= first.k <= first.j and first.case and first.segments and first.length > 0


def test_pictures():
    result, found = mmn.solve(STAIRS), mmn.explain(STAIRS)
    for labels in "numbers", "coordinates", True, list("abcdef"), {(0, 2): "first"}:
        ax = Figure().subplots()
        result.plot(ax=ax, labels=labels)
        assert ax.texts
    for step in "pairs", "strips", "staircases", "side", "completion", "union":
        assert isinstance(mmn.plot(found, step=step, labels=None), Figure)
    assert isinstance(mmn.plot(found.table(found.staircases[0])), Figure)
    for subject in result, mmn.check(result), found, found.side():
        mmn.plot(subject, "page.html")
        assert "<script" in Path("page.html").read_text("utf-8")


def test_exports_read_back():
    result = mmn.solve([(0, 0), (2, 1)], "hexagon", direction=0)
    graph = mmn.to_networkx(result, exact=False)
    assert (mmn.Ball(graph.graph["ball"]), graph.graph["direction"]) == (result.ball, 0)
    exact = {"x_exact": "2", "y_exact": "1"}
    assert graph.nodes[1].items() >= {"x": 2.0, "y": 1.0, "terminal": True, **exact}.items()
    assert graph.size("length") == graph.size("weight") == pytest.approx(float(result.length))
    networkx.write_graphml(graph, "network.graphml")
    mmn.export(result, "network.geojson")
    mmn.export(result, "segments.csv")
    assert json.loads(Path("network.geojson").read_text())["direction"] == 0
    for network in graph, mmn.to_networkx(result), "network.geojson":
        assert mmn.check(network).length == result.length
    assert mmn.check("segments.csv", terminals=ENDS, ball="hexagon").length == result.length


def test_a_users_own_root_and_pairs_are_kept_and_claim_nothing():
    own = {"root": 0, "pairs": [[0, 1]]}
    document = {"ball": "l1", "terminals": [*ENDS, (0, 1)], "segments": CORNER, **own}
    for version in {}, {"format": "exactmmn/1"}:
        assert not mmn.check(document | version)
        result = mmn.load(io.StringIO(json.dumps(document | version)))
        assert result.extra == own
        assert json.loads(result.to_json()).items() >= {"format": "exactmmn/1", **own}.items()
