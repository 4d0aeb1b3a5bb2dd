"""The calls and classes for solving, checking, geometry, numbers, pictures and exports."""

import csv
import io
import json
import math
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import networkx
import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from matplotlib.figure import Figure

import exactmmn as mmn

POINTS = [(7, 12), (12, 7), (18, 22), (23, 17)]
OPTIMUM = 31  # width plus height, which no network can beat
CORNER = [((0, 0), (2, 0)), ((2, 0), (2, 1))]
ENDS = [(0, 0), (2, 1)]
NAMES = """Algebraic Ball Explanation InputError InputWarning Report Result assert_valid check
explain export generate grade load oracle plot read_points solve to_networkx to_sympy"""


def test_names():
    star = {}
    exec("from exactmmn import *", star)
    assert set(NAMES.split()) <= set(star) & set(mmn.__all__) & set(dir(mmn))
    assert isinstance(mmn.__version__, str)
    assert issubclass(mmn.InputError, ValueError) and issubclass(mmn.InputWarning, UserWarning)


def test_read_points():
    text = "имя;u;v\nA;1.234,5;2\nB;3;0,1\nB;3;0,1\n"
    Path("table.csv").write_bytes(text.encode("cp1251"))
    expected = [(2, mpq(2469, 2)), (mpq(1, 10), 3), (mpq(1, 10), 3)]
    for source, columns in ("table.csv", ("v", "u")), (Path("table.csv"), (3, 2)):
        found = mmn.read_points(source=source, columns=columns, decimal=",", encoding="cp1251")
        assert found == expected
    two = io.StringIO("2\n2\n0 0\n1 1\n3\n0.5 2\n3 4\n5 6\n")
    assert mmn.read_points(two, instance=2, decimal=".") == [(mpq(1, 2), 2), (3, 4), (5, 6)]


@pytest.mark.parametrize(
    "text",
    [
        "0.1 2\n3 -4\n",
        "name,Y,X\na,2,1/10\nb,-4,3\n",
        "(0.1, 2), (3, -4)",
        '[[0.1, 2], [3, "-4"]]',
        '{"x": [0.1, 3], "y": [2, -4]}',
        '{"points": [{"x": 0.1, "y": 2}, {"x": 3, "y": -4}]}',
        "NAME: t\nDIMENSION: 2\nNODE_COORD_SECTION\n1 1e-1 2\n2 3 -4\nEOF\n",
    ],
)
def test_point_formats(text):
    assert mmn.read_points(io.StringIO(text)) == [(mpq(1, 10), 2), (3, -4)]


@pytest.mark.parametrize(
    ("method", "factor"), [("paper", 2.5), ("cut", 2), ("best", 2), ("optimal", 1)]
)
def test_solve(method, factor):
    result = mmn.solve(POINTS + POINTS[:1], "l1", method, None, 60, check=True)
    assert isinstance(result, mmn.Result) and mmn.check(result)
    assert 0 < result.lower_bound <= OPTIMUM <= result.length <= factor * OPTIMUM
    assert result.optimal is (result.lower_bound == result.length)
    assert result.optimal or method != "optimal"
    assert (result.ball, result.direction, result.method) == (mmn.Ball("l1"), None, method)
    assert result.terminals == POINTS and result.terminals[-1] == POINTS[-1]
    assert result.segments == list(result.segments) and len(result.segments[0]) == 2
    assert result.certificate and not result.extra
    assert all(isinstance(note, str) for note in result.notes)


def test_solve_by_keyword_and_by_default():
    one = mmn.solve(points=POINTS, ball="l1", method="cut", direction=0, time_limit=5, check=False)
    assert (one.length, one.direction, one.optimal) == (31, 0, True)
    default = mmn.solve(POINTS)
    assert (default.ball, default.method, default.direction) == (mmn.Ball("l1"), "best", None)
    assert mmn.check(mmn.solve(POINTS, "hexagon", "optimal", time_limit=0))


def test_forms_of_a_ball_and_of_points():
    Path("ball.txt").write_text("1 0\n1 1\n0 1\n")
    text, pairs = "1,0 1,1 0,1", [(0, 1), (1, 0), (1, 1)]
    for ball in text, pairs, "ball.txt", Path("ball.txt"), mmn.Ball(text):
        assert mmn.solve([(0, 0), (3, 1)], ball).length == 3
    for x in 0.5, "1/2", Fraction(1, 2), mpq(1, 2), Decimal("0.5"), np.float64(0.5), sympy.S.Half:
        assert mmn.solve(iter([(0, 0), (x, 0.1)])).length == mpq(3, 5)
    assert mmn.solve(np.array(ENDS)).length == mmn.solve(np.array(ENDS, float)).length == 3


@pytest.mark.parametrize(
    "call",
    [
        lambda: mmn.solve([]),
        lambda: mmn.solve(POINTS, method="fast"),
        lambda: mmn.solve(POINTS, direction=2),
        lambda: mmn.solve([(0, "pi")]),
        lambda: mmn.Ball("3,0 1,1 0,3"),
        lambda: mmn.load("missing.json"),
        lambda: mmn.read_points(io.StringIO("")),
        lambda: mmn.Result("l1", ENDS, CORNER[:1]).path(*ENDS),
    ],
)
def test_bad_input(call):
    with pytest.raises(mmn.InputError):
        call()


def test_result():
    bare = mmn.Result("l1", ENDS, CORNER)
    assert (bare.direction, bare.length, bare.lower_bound, bare.method) == (None,) * 4
    assert bare.optimal is False and bare.terminals == ENDS and bare.segments == CORNER
    assert bare.path(p=(0, 0), q=(2, 1)) == [(0, 0), (2, 0), (2, 1)]
    with pytest.raises(AttributeError):
        bare.length = 3
    full = mmn.Result(
        ball=mmn.Ball("l1"),
        terminals=ENDS,
        segments=CORNER,
        direction=0,
        method="theirs",
        length="3",
        lower_bound=3,
        optimal=True,
        certificate={"cover": {"bound": "3"}},
        notes=["a remark"],
        extra={"author": "x"},
    )
    assert mmn.check(full).optimal
    full.save(path="full.json")
    assert Path("full.json").read_text() == full.to_json()
    assert json.loads(full.to_json())["author"] == "x"
    for source in "full.json", Path("full.json"), io.StringIO(full.to_json()):
        again = mmn.load(source=source)
        assert again == full and again.extra == {"author": "x"}
        assert (again.length, again.method, list(again.notes)) == (3, "theirs", ["a remark"])


def test_a_solved_result_equals_its_file_and_has_paths():
    result = mmn.solve(POINTS, "octagon", "cut")
    again = mmn.load(io.StringIO(result.to_json()))
    assert type(again) is type(result) and again.to_json() == result.to_json()
    assert (again.segments, again.length) == (result.segments, result.length)
    corners = result.path(POINTS[0], POINTS[3])
    steps = [result.ball.distance(p, q) for p, q in pairwise(corners)]
    assert sum(steps) == result.ball.distance(POINTS[0], POINTS[3])


@pytest.mark.parametrize("plain", [False, True])
def test_check(plain):
    network = {"ball": "l1", "terminals": ENDS, "segments": CORNER}
    Path("network.json").write_text(json.dumps(network))
    for given in network, "network.json", Path("network.json"), mmn.load("network.json"):
        report = mmn.check(result=given, plain=plain)
        assert isinstance(report, mmn.Report) and report and report.valid is True
        assert (report.pair, report.segment, report.lower_bound) == (None, None, None)
        assert (report.length, report.optimal, str(report)) == (3, False, "valid")
        assert not report.reason and report.theorems
        assert isinstance(report.result, mmn.Result) and report.result.segments == CORNER
    proved = mmn.check({**network, "optimal": True}, plain=plain)
    assert (proved.lower_bound, proved.optimal) == (3, True)
    unserved = mmn.check({**network, "segments": CORNER[:1]}, plain=plain)
    assert not unserved and unserved.reason and sorted(unserved.pair) == ENDS
    illegal = mmn.check({**network, "segments": [ENDS]}, plain=plain)
    assert illegal.valid is False and list(illegal.segment) == ENDS and illegal.pair is None
    for claim in {"length": 2}, {"lower_bound": 4}, {"certificate": {"unheard-of": {}}}:
        assert not mmn.check({**network, **claim}, plain=plain)


def test_ball():
    ball = mmn.Ball(vertices="1,0 1,1 0,1")
    assert list(ball.vertices) == [(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)]
    assert ball == mmn.Ball(ball.vertices) and ball.directions == 3
    assert ball.norm((3, -2)) == ball.distance(p=(1, 2), q=(4, 0)) == 5
    assert [ball.cone(v) for v in [(1, 0), (1, 1), (-1, 2), (1, -1)]] == [0, 1, 2, 5]
    assert ball.norm(vector=(0, 0)) == ball.cone(vector=(2, 1)) == 0
    assert ball.is_legal(p=(0, 0), q=(2, 2)) and not ball.is_legal((0, 0), (2, 1))
    assert list(ball.interval(p=(0, 0), q=(3, 1))) == [(0, 0), (2, 0), (3, 1), (1, 1)]
    points = [(3, 1), (0, 0), (0, 5)]
    assert next(ball.pairs(points, 0)) == ((0, 0), (3, 1))
    assert list(ball.pairs(points=points, direction=1)) == [((0, 0), (0, 5))]
    names = "l1", "linf", "hexagon", "octagon", "regular:10"
    assert [mmn.Ball(name).directions for name in names] == [2, 2, 3, 4, 5]
    assert [mmn.Ball(name).vertices[0] for name in names] == [(1, 0), (1, 1), *[(1, 0)] * 3]
    with pytest.warns(mmn.InputWarning):
        assert mmn.Ball("2,0 1,1 0,2").directions == 2


def test_explain():
    found = mmn.explain(points=POINTS, ball="l1", direction=0)
    assert isinstance(found, mmn.Explanation) and mmn.explain(POINTS).optimum == found.optimum == 31
    assert (found.ball, found.direction, found.terminals) == (mmn.Ball("l1"), 0, POINTS)
    assert dict(found.completions) == dict.fromkeys(["lower", "upper", "left", "right"], 36)
    assert (found.lambda_h, found.lambda_v) == (16, 15)
    assert {(s.start, s.end, s.vertical, s.degenerate, s.extent) for s in found.strips} == {
        ((7, 12), (23, 17), False, False, 16),
        ((12, 7), (18, 22), True, False, 15),
    }
    assert all(found.ball.is_legal(*strip.switch) for strip in found.strips)
    assert mmn.check(mmn.Result("l1", POINTS, found.segments, direction=0, length=31))
    assert set(found.generating_pairs) == {(s.start, s.end) for s in found.strips}

    found = mmn.explain([(0, 2), (2, 0), (3, 9), (9, 3), (5, 7), (7, 5)], "l1", 0)
    (staircase,) = found.staircases
    assert staircase.upper and list(staircase.terminals) == [(5, 7), (7, 5)]
    assert staircase.origin == (3, 3) and staircase.crossing in found.crossings
    assert (staircase.crossing.vertical.end, staircase.crossing.horizontal.end) == ((3, 9), (9, 3))


def test_numbers():
    x = mmn.Ball("octagon").norm((3, 1))
    assert isinstance(x, mmn.Algebraic) and str(x) == "2 + sqrt(2)"
    assert x.to_sympy() == mmn.to_sympy(x) == sympy.sympify(x) == 2 + sympy.sqrt(2)
    assert (float(x), f"{x:.3f}", x + 0.5) == (3.414213562373095, "3.414", float(x) + 0.5)
    assert (math.floor(x), math.ceil(x), round(x)) == (3, 4, 3)
    assert (x - 2) ** 2 == 2 and x * x / x == x and hash(x + 1 - 1) == hash(x)
    assert 3 < x < Fraction(7, 2) and -x < mpq(0) and abs(-x) == x
    rational = mmn.solve([(0, 0), ("1/2", "sqrt(2)**2")]).length
    assert isinstance(rational, mpq) and mmn.to_sympy(rational) == sympy.Rational(5, 2)


def test_pictures():
    result = mmn.solve(POINTS)
    starts = {"svg": b"<svg", "png": b"PNG", "pdf": b"%PDF", "tex": b"tikzpicture"}
    for suffix, start in starts.items():
        result.plot(path=f"picture.{suffix}")
        assert start in Path(f"picture.{suffix}").read_bytes()
    failed = mmn.check(mmn.Result("l1", ENDS, CORNER[:1]))
    for subject in result, failed, mmn.explain(POINTS), mmn.Ball("hexagon"):
        assert isinstance(mmn.plot(subject), Figure)
        ax = Figure().subplots()
        mmn.plot(subject=subject, path=None, ax=ax)
        assert ax.has_data()
    ax = Figure().subplots()
    result.plot(ax=ax)
    assert ax.has_data() and isinstance(result.plot(), Figure)
    for subject in result, failed, mmn.explain(POINTS):
        assert "<svg" in subject._repr_svg_()


def test_exports():
    half = [((0, 0), ("1/2", 0))]
    result = mmn.Result("l1", half[0], half)
    mmn.export(result=result, path="segments.csv")
    header = "x1,y1,x2,y2,x1_exact,y1_exact,x2_exact,y2_exact"
    (row,) = csv.DictReader(Path("segments.csv").read_text().splitlines())
    assert ",".join(row[key] for key in header.split(",")) == "0,0,0.5,0,0,0,(1/2),0"
    mmn.export(result, Path("network.geojson"))
    features = json.loads(Path("network.geojson").read_text())["features"]
    assert [(f["properties"]["kind"], f["geometry"]["type"]) for f in features] == [
        ("segment", "LineString"),
        *[("terminal", "Point")] * 2,
    ]
    assert features[0]["geometry"]["coordinates"] == [[0, 0], [0.5, 0]]
    assert features[0]["properties"]["exact"] == [["0", "0"], ["1/2", "0"]]

    graph = mmn.to_networkx(result=mmn.Result("l1", ENDS, CORNER), max_crossings=10)
    assert dict(graph.nodes(data="terminal")) == {(0, 0): True, (2, 0): False, (2, 1): True}
    assert graph.edges[(0, 0), (2, 0)]["length"] == 2
    assert networkx.dijkstra_path_length(graph, *ENDS) == 3
    with pytest.raises(mmn.InputError):
        mmn.to_networkx(mmn.solve(mmn.generate("uniform", 20), method="cut"), max_crossings=1)
