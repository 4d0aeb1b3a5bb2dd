"""Whatever a library writes, the same points come back, or a warning, or a refusal."""

import io
import json
import random
import warnings
from collections import Counter
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest
import shapely

from exactmmn import InputError, InputWarning
from exactmmn.readers.python_tables import given_points
from tests.readers.texts import read


def drawn_columns(rng, points):
    x, y = rng.choice([("x", "y"), ("X", "Y"), ("lon", "lat"), ("east", "north")])
    columns = {x: [p[0] for p in points], y: [p[1] for p in points]}
    if rng.random() < 0.4:
        columns[rng.choice(["name", "pad name"])] = [
            rng.choice(["a", "b c", "d,e", "U1/2", 'f"']) for _ in points
        ]
    return columns


def by_shapely(rng, points):
    each = shapely.points([(*p, 0) for p in points] if rng.random() < 0.3 else points)
    nested = shapely.GeometryCollection([each[0], shapely.multipoints(each[1:])])
    whole = [shapely.multipoints(each)], [shapely.GeometryCollection(list(each))], [nested]
    shapes = rng.choice([each, *whole])
    if rng.random() < 0.3:
        return "\n".join(shapely.to_geojson(shapes, indent=rng.choice([None, 2])))
    texts = shapely.to_wkt(shapes, trim=rng.random() < 0.5, old_3d=rng.random() < 0.2)
    if rng.random() < 0.5:
        return "\n".join(texts)
    return to_csv(rng, pd.DataFrame({"name": "a", "geometry": texts}))


def to_csv(rng, frame):
    options = {"sep": rng.choice(",;\t |"), "index": rng.random() < 0.5}
    options["decimal"] = rng.choice(".,") if options["sep"] == ";" else "."
    return frame.to_csv(header=rng.random() < 0.8, quoting=rng.choice([0, 0, 1, 2]), **options)


def by_pandas(rng, points):
    frame = pd.DataFrame(points if rng.random() < 0.4 else drawn_columns(rng, points))
    orient = rng.choice(["columns", "index", "records", "split", "table", "values"])
    return rng.choice(
        [
            *[lambda: to_csv(rng, frame)] * 3,
            lambda: frame.to_json(orient=orient),
            lambda: frame.to_json(orient="records", lines=True),
            lambda: frame.to_string(index=rng.random() < 0.5),
            lambda: str(frame),
        ]
    )()


def by_polars(rng, points):
    unnamed = pl.DataFrame(points, orient="row")
    frame = unnamed if rng.random() < 0.3 else pl.DataFrame(drawn_columns(rng, points))
    options = {"separator": rng.choice(",;\t "), "include_header": rng.random() < 0.8}
    options["quote_style"] = rng.choice(["necessary", "always", "non_numeric"])
    text = frame.write_csv(include_bom=rng.random() < 0.2, **options)
    return rng.choice([text, text, frame.write_json(), frame.write_ndjson(), str(frame)])


def by_arrow(rng, points):
    options = {"include_header": rng.random() < 0.8, "delimiter": rng.choice(",;\t ")}
    options["quoting_style"] = rng.choice(["needed", "all_valid"])
    table, stream = pa.table(drawn_columns(rng, points)), io.BytesIO()
    pyarrow.csv.write_csv(table, stream, pyarrow.csv.WriteOptions(**options))
    return rng.choice([stream.getvalue(), stream.getvalue(), json.dumps(table.to_pydict())])


def by_numpy(rng, points):
    array, stream, delimiter = np.array(points), io.StringIO(), rng.choice(" ,;\t")
    header = rng.choice(["", "", f"x{delimiter}y", str(len(points)), f"{len(points)}{delimiter}2"])
    options = {
        "fmt": rng.choice(["%.18e", "%s", "%g", "%8.3f"]),
        "comments": rng.choice(["# ", ""]),
    }
    np.savetxt(stream, array, delimiter=delimiter, header=header, **options)
    flat = delimiter.join(map(str, array.flat))  # as `tofile` writes it
    return rng.choice([*[stream.getvalue()] * 4, str(array), repr(array), str(array.T), flat])


@pytest.mark.parametrize("write", [by_shapely, by_pandas, by_polars, by_arrow, by_numpy])
def test_the_writers_of_libraries(write):
    rng, tally = random.Random(23), Counter()
    for _ in range(250):
        step = rng.choice([1, 0.5, 0.125])
        # Rows that count from 0 or 1 are row numbers, as the manual says; so x starts above that.
        points = [
            (rng.randint(32, 99) * step, rng.choice([-1, 1]) * rng.randint(32, 99) * step)
            for _ in range(rng.choice([3, 3, 4, 5, 12]))
        ]
        text = write(rng, points)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            try:
                is_right = read(text) == [tuple(map(Fraction, point)) for point in points]
            except InputError:
                continue
        assert is_right or caught, text
        tally[is_right and not caught] += 1
    assert tally[True] > 150  # so that refusing everything cannot pass


@pytest.mark.parametrize(
    ("text", "options", "message", "count"),
    [
        ("1 11,23\n2 17,31\n3 4,38", {}, "line 1.*decimal comma", 3),
        ("11 23\nid,x,y\n2,17,31\n3,4,38", {}, "line 1.*left out as a title", 2),
        ("at POINT (11 23\nid,at\n2,POINT (17 31)", {}, "line 1.*left out as a title", 1),
        ("11 23 17 31 4 38", {"columns": "1,2"}, "leaves out 4 of the 6", 1),
        ("[11 23 17 31 4 38]", {"columns": "1,2"}, "leaves out 4 of the 6", 1),
        ("[[11, 17, 4, 5], [23, 31, 38, 5]]", {"columns": "1,2"}, "leaves out 2 of the 4", 2),
        ('{"0": {"0": 1, "1": 2}, "1": {"0": 3, "1": 4}}', {}, "could be two points", 2),
        ("0 1\n11 23\n17 31", {}, "header of pandas", 3),
        ('1,"11,23"\n2,"17,31"', {}, "line 1.*decimal comma", 2),
        ("2 3 rbox\n11 23\n17 31\n4 38", {}, "line of counts", 4),
        ("net 57 0\nu1 11 23\nu2 17 31", {}, "head of a net", 3),
        ("Net,57,0\nu1,11,23\nu2,17,31", {}, "head of a net", 3),
        ("x,11,17\ny,23,31", {}, "x and y name the rows", 2),
    ],
)
def test_what_is_left_out_or_doubtful_is_named(text, options, message, count):
    with pytest.warns(InputWarning, match=message):
        assert len(read(text, **options)) == count


@pytest.mark.filterwarnings("error")
def test_typed_points_may_start_like_the_header_of_pandas():
    assert len(read("0 1\n1 0\n2 3\n3 2")) == 4
    assert read(",0,1\n0,5,6\n1,7,8") == [(5, 6), (7, 8)]  # that header leaves no doubt


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        '["POINT (11 23)", "POINT (17 31)"]',
        str(shapely.to_wkt(shapely.points([(11, 23), (17, 31)]))),
        "The pads\nMULTIPOINT\n(11 23,\n17 31)",
        " id | geom\n----+-----\n 1 | POINT(11 23)\n 2 | POINT(17 31)",
        "West Point (1802),POINT (11 23)\nb,POINT (17 31)",
        str(pd.DataFrame({"x": [11, 17], "y": [23, 31], "name": ["b c", "a"]})),
        str(pd.DataFrame({"x": [11, 17], "y": [23, 31], "part value": ["a", "b"]})),
        '"" "0" "1"\n"0" "11" "23"\n"1" "17" "31"',
        "Point\t(22/2)\t23\nb\t17\t31",
        "name,x,y\n,\u2014,\u2014\na,11,23\nb,17,31",
        "x,y\n(22/2),(46/2)\n17,31",  # numbers in brackets are no units
    ],
)
def test_every_geometry_and_row_is_used(text):
    assert read(text) == [(11, 23), (17, 31)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,GEOMETRYCOLLECTION (POINT (11 23), POINT (17 31), POIN...", "line 1.*cut short"),
        ("a,POINT (4 38)\nb,POINT (11 23),POINT (17 31", "line 2.*cut short"),
        ("x y name\n0 11 23 b c\n1 17 31 a\n2 4 38 d e", "line 1.*--columns"),
        (
            "  y name  w   x\n-67 10 k  9 883\n 12    a  3  14\n  5    b  1   2",
            "labels move x or y",
        ),
        ("name,x,y\nm,,\na,11,23", "line 2.*missing"),
        ("Net clk 0\na 11 23\nNet 5 -1\nb 17 31", "line 3.*neither a pin nor the head"),
    ],
)
def test_a_damaged_part_is_not_passed_over(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_hint_says_what_it_would_lose():
    with pytest.raises(InputError, match="--columns, which leaves out the rest"):
        read("11 23 17 31 4 38")
    with pytest.raises(InputError, match="--skip 1, which drops any"):
        read("11,23\nx,y\n17,31")


@pytest.mark.parametrize("kind", [pa.int64(), pa.float32()])
@pytest.mark.parametrize("nulls", ["mask", "encode"])
def test_a_null_in_an_arrow_dictionary_is_missing(kind, nulls):
    def tables(*x):
        columns = {"x": pa.array(x, kind).dictionary_encode(nulls), "y": pa.array([1, 2, 3])}
        return columns, pa.table(columns), pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype)

    for table in tables(5, 5, 7):
        assert given_points(table) == [(5, 1), (5, 2), (7, 3)]
    for table in tables(5, None, 7):
        with pytest.raises(InputError, match="point 1.*missing"):
            given_points(table)


def test_arrow_arrays_of_points():
    fields = pa.struct([("y", pa.float32()), ("x", pa.int8())])
    assert given_points(pa.array([{"y": 0.1, "x": 1}], fields)) == [(1, Fraction(1, 10))]
    assert given_points(pa.array([[1, 2], [3, 4]])) == [(1, 2), (3, 4)]
    for points in pa.array([{"y": 2, "x": 1}, None], fields), pa.array([[1, 2], None]):
        with pytest.raises(InputError, match="point 1"):
            given_points(points)


def test_columns_of_unusual_types():
    long = pl.DataFrame({"x": pl.Series([2**100, 1], dtype=pl.Int128), "y": [2, 3]})
    assert given_points(long) == [(2**100, 2), (1, 3)]
    assert given_points(pl.Series([[2**100, 2]], dtype=pl.List(pl.Int128))) == [(2**100, 2)]
    for count in 1, 2000:  # long columns are read on arrays
        turned = np.full((count, 2), 0.1, ">f4")
        frame = pd.DataFrame({"x": turned[:, 0], "y": turned[:, 1]})
        assert given_points(frame) == given_points(turned) == [(Fraction(1, 10),) * 2] * count
    assert given_points([shapely.Point(1, 2, 0)]) == [(1, 2)]
