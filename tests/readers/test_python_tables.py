"""Python tables give the points that their names say, or an error with the fix."""

import sqlite3
import subprocess
import sys
from collections import namedtuple
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.readers.python_tables import given_point, given_points, given_segments

POINTS = [(11, 23), (17, 31), (4, 38)]
X, Y = map(list, zip(*POINTS, strict=True))
Turned = namedtuple("Turned", "y x")
Stop = namedtuple("Stop", "name lat demand lon")
RECORDS = np.array([(y, 7, x) for x, y in POINTS], [("y", "f4"), ("id", "i8"), ("x", "i2")])


@dataclass
class Pad:
    y: int
    x: int


@pytest.fixture(params=["pandas", "polars"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


@pytest.fixture
def shapely():
    return pytest.importorskip("shapely")


@pytest.mark.parametrize(
    "values",
    [
        [Turned(y, x) for x, y in POINTS],
        [POINTS[0], Turned(31, 17), np.array(POINTS[2])],
        [Stop("a", y, 5, x) for x, y in POINTS],
        [namedtuple("Unnamed", "u v")(x, y) for x, y in POINTS],
        [Pad(y, x) for x, y in POINTS],
        [{"type": "point", "Y": y, "X": x} for x, y in POINTS],
        RECORDS,
        RECORDS.view(np.recarray),
        list(RECORDS),
        np.array(POINTS),
        {"y": Y, "x": np.array(X), "name": list("abc")},
        {"y": dict(enumerate(Y)), "x": dict(enumerate(X))},
        dict(zip("abc", POINTS, strict=True)),
        dict(zip("xbc", map(np.array, POINTS), strict=True)),
        {name: {"y": y, "x": x} for name, (x, y) in enumerate(POINTS)},
        {"type": "MultiPoint", "coordinates": POINTS},
    ],
)
def test_tables_of_the_same_points(values):
    assert mmn.solve(values).terminals == POINTS


@pytest.mark.parametrize(
    "columns",
    [
        {"y": Y, "x": X},
        {"id": [1, 2, 3], "Pos Y": Y, "name": list("abc"), "Pos X": X},
        {"u": X, "v": Y},
        {"y": X, "z": Y},
        {"x": X, "height": Y},
        {"name": list("abc"), "u": X, "v": Y},
        {"y": list(map(str, Y)), "x": list(map(Decimal, X))},
    ],
)
def test_frames(frame, columns):
    assert mmn.solve(frame(columns)).terminals == POINTS
    assert given_points(frame(columns)[:2]) == POINTS[:2]


def test_each_column_keeps_its_own_type(frame):
    narrow, long = np.array([0.1, 2.7], np.float32), np.array([2**62 + 1, 3])
    tenths = [Fraction(1, 10), Fraction(27, 10)]
    assert given_points(frame({"x": narrow, "y": long})) == list(zip(tenths, long, strict=True))
    array = np.column_stack([narrow, narrow])
    assert given_points(frame({"x": narrow, "y": narrow})) == given_points(array)
    assert given_points(array).x.numbers() == tenths


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"a": X, "b": Y, "c": X}, r"do not say which.*table\[\["),
        ({"x1": X, "x2": X, "y": Y}, "same axis"),
        ({"id": X, "x": Y}, "y before x"),
        ({"py": Y, "px": X}, "y before x"),
        ({"x": [1, None, 3], "y": Y}, "point 1"),
    ],
)
def test_refused_frames(frame, columns, message):
    with pytest.raises(mmn.InputError, match=message):
        given_points(frame(columns))


def test_the_rows_of_pandas():
    table = pytest.importorskip("pandas").DataFrame({"y": Y, "x": X})
    for rows in table.itertuples(), (row for _, row in table.iterrows()), table.to_dict("records"):
        assert given_points(rows) == POINTS
    with pytest.raises(mmn.InputError, match=r"frame\.T"):
        given_points(table[:2].T)
    with pytest.raises(mmn.InputError, match="reset_index"):
        given_points(table.assign(a=1, b=2).set_index(["x", "y"]))


def test_arrow_tables():
    columns = {"y": np.array([0.1], np.float32), "name": ["a"], "x": [2**62 + 1]}
    table = pytest.importorskip("pyarrow").table(columns)
    assert given_points(table) == [(2**62 + 1, Fraction(1, 10))]


def test_polars_structs_and_lazy_frames():
    table = pytest.importorskip("polars").DataFrame({"y": Y, "x": X})
    assert given_points(table.to_struct()) == POINTS
    with pytest.raises(mmn.InputError, match="collect"):
        given_points(table.lazy())


def test_the_rows_of_a_database():
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        assert given_points(database.execute("select 2 as y, 1 as x")) == [(1, 2)]


def test_a_layout_of_networkx():
    pos = nx.circular_layout(nx.path_graph(5))
    assert given_points(pos) == given_points(np.array(list(pos.values())))


def test_geometries(shapely):
    each = [shapely.Point(p) for p in POINTS]
    mixed = shapely.GeometryCollection([each[0], shapely.MultiPoint(POINTS[1:])])
    named = dict(zip("xyz", each, strict=True))
    for values in each, shapely.points(POINTS), shapely.MultiPoint(POINTS), mixed, named:
        assert given_points(values) == POINTS
    square = shapely.Polygon([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    assert mmn.solve(each, square).ball == mmn.Ball("linf")
    for values, hint in [
        (square, "get_coordinates"),
        ([shapely.Point(1, 2, 3)], "point 0.*force_2d"),
        ([each[0], shapely.Point()], "point 1.*empty"),
    ]:
        with pytest.raises(mmn.InputError, match=hint):
            given_points(values)


@pytest.mark.parametrize(
    ("values", "hint"),
    [
        (np.array([X, Y]), r"array\.T"),
        (np.ones((4, 3)), r"array\[:, :2\]"),
        ([X, Y], r"point 0.*zip\(xs, ys\)"),
        (X, r"zip\(xs, ys\)"),
        ([1 + 2j], r"z\.real"),
        ({"x": [1, 2], "y": [3, 4]}, "columns or points"),
        ({"x": (1, 2), "y": (3, 4), "z": (5, 6)}, r"mapping\.values"),
        ({"x": X, "y": Y[:1]}, "3 values of x"),
        ({"x": 1, "y": 2}, "put it in a list"),
        ({"a": (1, 2), "b": 3}, '"b" is no point'),
        ([{"a": 1, "b": 2}], "must name x and y"),
        (nx.path_graph("ab"), "mapping"),
        ("points.txt", "read_points"),
    ],
)
def test_refusals_hint_at_the_fix(values, hint):
    with pytest.raises(mmn.InputError, match=hint):
        mmn.solve(values)


def test_single_points_segments_and_balls_follow_the_names():
    assert given_point(Turned(2, 1)) == (1, 2)
    assert given_segments([(Turned(2, 1), (1, 5))]) == [((1, 2), (1, 5))]
    assert mmn.solve(POINTS, [Turned(0, 2), Turned(1, 0)]).ball == mmn.Ball("2,0 0,1")


def test_no_table_library_is_imported():
    script = (
        "import sys, exactmmn; exactmmn.solve({'a': (0, 0), 'b': (1, 2)});"
        "sys.exit(any(name in sys.modules for name in ('pandas', 'polars', 'shapely')))"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
