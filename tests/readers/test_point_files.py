"""Point files as people save them give the points of a clean file, or a message that says why."""

import argparse
import gzip
import io
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn import limits
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.errors import InputError
from exactmmn.files.json_text import JsonNumber, parse_json
from exactmmn.numbers.expressions.convert import parse_number
from exactmmn.readers.points import read_points

POINTS = [(Fraction(3, 2), -2), (30, Fraction(17, 4))]
TSP = "NAME: t\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\n"
NODES = "NODE_COORD_SECTION\n1 1.5 -2\n2 30 4.25\n"
STP = """33D32945 STP File, STP Format Version 1.0
SECTION Graph\nNodes 3\nEdges 1\nE 1 2 5\nEND
SECTION Terminals\nTerminals 2\nT 3\nT 1\nEND
SECTION Coordinates\nDD 1 30 4.25\nDD 2 0 0\nDD 3 1.5 -2\nEND\nEOF
"""
ESTEIN = " 2\n 1\n .5 .5\n 2\n 1.5 -2\n 30 4.25\n"


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_points(io.BytesIO(data), **options)


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -2\n30 4.25",
        "3/2 -2\n+3e1 17/4\n",
        "\n  1.5\t\t-2 \r\n\r\n30\t4.25\r\n\x1a",
        "1.5 -2\r30 4.25\r",
        "1.5 \u22122\n30\xa04.25",
        "1.5D+00 -2.\n\uff13\uff10 .425E1",
        "# made by hand\n1.5 -2 # first\n% 7 7\n// 8 8\n#9 9\n30 4.25\nEOF",
        "2\n1.5 -2\n30 4.25",
        "2\nx y\n1.5 -2\n30 4.25",
        "Drill holes 2024\n1.5 -2\n30 4.25",
        "1 1.5 -2\n2 30 4.25",
        "0: 1.5 -2\n1: 30 4.25",
        "A 1.5 -2\nB 30 4.25",
        "1.5 -2 Bonn\n30 4.25 New York",
        '"New York" 1.5 -2\nBonn 30 4.25',
        "1,5 -2\n30 4,25",
        "# y x\n-2 1.5\n4.25 30",
        "# columns: id, y, x\n7,-2,1.5\n3,4.25,30",
        "y x\n-2\t1.5\n4.25\t30",
        "Y (mm) X (mm)\n-2 1.5\n4.25 30",
        "Pos Y   Pos X\n-2 1.5\n4.25 30",
        '"y" "x"\n"1" -2 1.5\n"2" 4.25 30',
        "1.5,-2\n30,4.25",
        "1.5 , -2,\n,,\n30, 4.25,",
        "1.5,-2, # first\n30,4.25",
        "a,b\n1.5,-2\n30,4.25",
        "Board 7 rev 2,,\n,,\nY,name,X\n-2,a,1.5\n4.25,b,30",
        "x and y of the holes\nid,y,x\n5,-2,1.5\n9,4.25,30",
        "x,y,2020,2021\n1.5,-2,0,0\n30,4.25,0,0",
        "x,y\nmm,mm\n1.5,-2\nx,y\n30,4.25",
        "x,y,note\n1.5,-2\n30,4.25,see 3 and 4",
        "name,lat,lon\nPad #3,-2,1.5\nPad 3 #4,4.25,30",
        "#,PosY,PosX\n4,-2,1.5\n8,4.25,30",
        ",0,1\n0,1.5,-2\n1,30,4.25",
        'n,x,y\n"a, ""b""\nc",1.5,-2\n5" pad,"30","4.25"',
        'x,y\n"1,5",-2\n30,"4,25"',
        "sep=;\nx;y\n1,5;-2\n30;4,25",
        "x;a;b;y\n1,5;p;q;-2,0\n30,0;p;q;4,25",
        "1.5;-2\n30;4.25",
        "x\tnote\ty\n1,5\t\t-2\n30\ta b\t4,25",
        "| y | x |\n|---|---|\n| -2 | 1.5 |\n| 4.25 | 30 |",
        "```csv\n1.5,-2\n30,4.25\n```",
        "(1.5, -2)\n(30, 4.25)",
        "(1,5; -2), (30; 4,25)",
        "[(1.5, -2),\n (30, 4.25),\n]",
        "{{3/2, -2}, {30, 17/4}}",
        "[1.5, -2]\n[30 , 4.25]",
        '[[1.5, -2], ["30", "17/4"]]',
        '{"name": "t", "points": [{"y": -2, "x": 1.5}, {"X": 30, "Y": 425e-2}]}',
        '{"x": [1.5, 30], "y": [-2, 4.25]}',
        '{"x": 1.5, "y": -2}\n{"x": 30, "y": 4.25}\n',
        TSP + NODES + "EOF\n",
        TSP + "NODE_COORD_SECTION :\n\t0\t1.5e+00\t-2\n\n  1  30  4.25  ",
        TSP + NODES + "DEMAND_SECTION\n1 0\n2 9\nDEPOT_SECTION\n1\n-1\nEOF",
        TSP + "DISPLAY_DATA_SECTION\n1 0 0\n2 0 1\n" + NODES,
        TSP + "EDGE_WEIGHT_SECTION\n7\nDISPLAY_DATA_SECTION\n1 1.5 -2\n2 30 4.25\nEOF",
        STP,
        STP.lower().replace("dd 2 0 0\n", "# none for 2\n"),
        "33D32945\nSECTION Graph\nNodes 2\nEND\nSECTION Coordinates\nDD 1 1.5 -2\nDD 2 30 4.25",
        "1\n2\n1.5 -2\n30 4.25",
    ],
)
def test_spellings_of_the_same_points(text):
    assert read(text) == POINTS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("9 1.5 -2\n4 30 4.25", {"columns": "2,3"}),
        ("a,b,c\n-2,9,1.5\n4.25,9,30", {"columns": (3, 1)}),
        ("x,y,East,North\n0,0,1.5,-2\n0,0,30,4.25", {"columns": ("east", "north")}),
        ("x,y\n-2,1.5\n4.25,30", {"columns": "y,x"}),
        ("ш;д\n-2;1,5\n4,25;30".encode("cp1251"), {"columns": "д,ш", "encoding": "cp1251"}),
        ("[[0, 1.5, -2], [0, 30, 4.25]]", {"columns": "2,3"}),
        ('[[1.5, -2], [30, "4,250"]]', {"decimal": ","}),
        ("1,500;-2\n30;4,250", {"decimal": "comma"}),
        ("1.500;-2\n30;4.250", {"decimal": "."}),
        (ESTEIN, {"instance": 2}),
        (STP.replace("30", "31") + STP, {"instance": 2}),
    ],
)
def test_options_settle_the_reading(text, options):
    assert read(text, **options) == POINTS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no points"),
        ("# nothing\nx,y\n", "no points"),
        ("[]", "no points"),
        ("1 2\n3\n5 6", "line 2.*missing"),
        ("7\n1 2\n3 4", "line 1.*count the points"),
        ("2,\n1,2\n3,4", "line 1.*missing"),
        ("x,y\n2\n1,2\n3,4", "line 2.*missing"),
        ("A,,\nB,1,2\nC,3,4", "line 1.*missing"),
        ("A 1\nB 1 2\nC 3 4", "line 1.*missing"),
        ("id\tx\ty\n1\t\t5\n2\t3\t4", "line 2.*missing"),
        ("#N/A,1\n3,4", "line 1.*missing"),
        ("NA NA\n3 4", "line 1.*missing"),
        ("nan nan\n3 4", "line 1.*not a finite"),
        ("1 2\n3 -inf", "line 2.*not a finite"),
        ("1 2x\n3 4", "line 1"),
        ("l 2\n3 4", "line 1"),
        ("1 2\n3 4 5", "line [12]"),
        ("1,2\n3,4\n5 6", "line 3"),
        ("1 2\n3 4\nthanks", "line 3.*not a point"),
        ("1,2\nx,y\n3,4", "line 1.*above the header"),
        ("x,y\n1,5,2\n3,4\n5,6", "line 2.*too many"),
        ("x y z\n1 2 3\n4 5", "line 3.*missing"),
        ("n,x,y\na,1,2\nTotal,1,2", "line 3.*summary"),
        ("n,x,y\n#1,1,2\nb,3,4", "line 2.*comment or a point"),
        ('x,y,n\n1,2,"\n3,4,"', "line 2.*quotation mark"),
        ("5 1 2\n9 3 4", "line 1.*--columns"),
        ("1 1 2\n2 3 4\n4 5 6", "line 3.*--columns"),
        ("1 5 7", "line 1.*--columns"),
        ("1,5,2,5\n3,5,4,5", "line 1.*--columns"),
        ("1,0 1,1 0,1", "one point a line"),
        ("45 N 12 W\n46 N 13 E", "line 1.*--columns"),
        ("1 + sqrt(2)", "line 1"),
        ("id,x\n1,2", "line 1.*only one of x and y"),
        ("x1,y1,x2,y2\n1,2,3,4", "line 1.*--columns"),
        ("3,5 1,5\n4,5 2,5", 'line 1: "3,5" could be one number or two.*--decimal'),
        ("1 234\t5\n2 345\t6", "line 1.*one number or two"),
        ("1;2\n1,234;5", "line 2.*--decimal"),
        ("1;2\n1.234;5", "line 2.*--decimal"),
        ("1,5;2\n1.234;5", "line 2.*--decimal"),
        ("1,5;2\n2.5;5", "line 2.*decimal point.*line 1.*decimal comma"),
        ("x,y\n1,(5)", "line 2.*negative"),
        ("x,y\n1,2024-01-05", "line 2.*date"),
        ("x,y\n1,1/2/2024", "line 2.*date"),
        ("1 1/0", "line 1.*zero"),
        ("1 1e99999", "line 1.*limit"),
        ("1 " + "9" * 10_001, "line 1.*limit"),
        ("1 2 " * 300_000, "line 1.*limit"),
        ("[[1, 2],\n [3, null]]", "line 2, point 2.*missing"),
        ('{"points": [[1, 2],\n\n [3, true]]}', "line 3, point 2"),
        ("[[1, 2],\n [3, NaN]]", "line 2, column 6.*not a finite"),
        ("[[1, 2, 3]]", "point 1.*--columns"),
        ("[[1, 2], [3, 4]", "ends too soon"),
        ('{"x": [1, 2], "y": [3]}', "2 values of x"),
        (TSP + "EDGE_WEIGHT_SECTION\n7\nEOF", "no coordinates"),
        (TSP + "NODE_COORD_SECTION\n1 0 0\nEOF", "DIMENSION is 2.*has 1"),
        (TSP + NODES + "3 0 0", "DIMENSION is 2.*has 3"),
        (TSP + NODES.replace("2 30", "1 30"), "line 7.*node 1 is also on line 6"),
        (TSP + NODES.replace(" 4.25", ""), "line 7.*two coordinates"),
        (TSP + NODES.replace("-2", "-2 0"), "line 6.*two coordinates"),
        (NODES + "l 5 5\n4 6 6", "line 4"),
        (TSP + NODES + "EOF\n" + TSP + NODES, "second instance"),
        (STP.replace("DD 3 1.5 -2\n", ""), "line 9.*terminal 3 has no coordinates"),
        (STP.replace("T 1\n", ""), "line 8.*2 terminals"),
        (STP.replace("DD 2 0 0", "DDD 2 0 0 0"), "line 14"),
        (STP.partition("SECTION Coord")[0], "no coordinates"),
        (ESTEIN, "2 instances.*--instance"),
        (ESTEIN.replace(" 30 4.25\n", ""), "line 4.*2 points"),
        (gzip.compress(b"1 2"), "gzip"),
        (b"PK\x03\x04", "workbook"),
        (bytes(range(32)) * 9, "binary"),
        (b"1 2\n3 4\0\n5 6", "line 2.*zero byte"),
        ("1 2\n3 4".encode("utf-16")[:-1], "line 2 is not valid utf-16"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "options",
    [{"columns": c} for c in ("x", "1,1", "0,1", "x,2", 5, "a,b", "1,3")]
    + [{"decimal": ";"}, {"decimal": ","}, {"encoding": "hex"}, {"instance": 0}, {"instance": 2}]
    + [{"skip": -1}, {"skip": "1"}, {"skip": 10**30}, {"comments": "1"}, {"comments": 5}],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        read("x y\n1.5 2\n3 4", **options)


@pytest.mark.parametrize(
    "text", ["1.234,5;1.000", "1 234,5;1\u202f000", "1'234.5;1'000", '"1,234.5","1,000"']
)
def test_grouped_digits(text):
    assert read(text) == [(Fraction(2469, 2), 1000)]


@pytest.mark.parametrize(
    "text",
    [
        "1/2 + 3*sqrt(2), sqrt(3)/2",
        "# ball\n1/2+3*sqrt(2) sqrt(3)/2",
        "(1/2 + 3*sqrt(2), cos(pi/6))",
        "(1+6*sqrt(2))/2 (sqrt(3)/2)",
        "x\ty\n1/2 + 3*sqrt(2)\tsqrt(3) / 2",
    ],
)
def test_expressions(text):
    assert read(text) == [(parse_number("1/2+3*sqrt(2)"), parse_number("sqrt(3)/2"))]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252", "cp850"],
)
def test_encodings(encoding):
    assert read("Größe;x;y\r\né;1,5;-2\r\nü;30;4,25\r\n".encode(encoding)) == POINTS


@pytest.mark.parametrize(
    "row",
    [
        "Sqrt(2) Sqrt(3)",
        "Sqrt[2] Sqrt[3]",
        "np.sqrt(2) np.pi",
        "math.cos(math.pi/7) log(2)",
        "$1 $2",
    ],
)
def test_a_first_point_in_another_language_is_no_header(row):
    with pytest.raises(InputError, match="line 1"):
        read(f"{row}\n3 4\n5 6")


@pytest.mark.parametrize("text", ["log(a) log(b)\n3 4", "p[0] p[1]\n3 4", "north,east\n4,3"])
def test_headers_that_resemble_them(text):
    assert read(text) == [(3, 4)]


def test_a_comma_cannot_be_both_separator_and_mark():
    with pytest.raises(InputError, match="line 2"):
        read("x,y\n10 20,3\n11 21,4")


def test_savetxt_is_read_as_written(tmp_path):
    np.savetxt(tmp_path / "p", [[0, 0.5, 0.1], [1, 2, 3]], header="i y x")
    assert read_points(tmp_path / "p") == [(Fraction("0.1000000000000000056"), 0.5), (3, 2)]


def test_sources(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("1 2\n1 2".encode("utf-16"))))
    assert read_points("-") == read_points(io.StringIO("1 2\n1 2")) == [(1, 2), (1, 2)]
    for source, cause in [(tmp_path, "folder"), (tmp_path / "no", "no such"), (3, "a path")]:
        with pytest.raises(InputError, match=cause):
            read_points(source)


@pytest.mark.parametrize("text", ["1 2\n3 4", "1/2 2\n3 4", "[[1,2],[3,4]]", NODES, STP])
@pytest.mark.parametrize("limit", ["POINTS", "FILE_BYTES"])
def test_limits(text, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        read(text)


def test_flags_are_the_options():
    parser = argparse.ArgumentParser()
    add_reading_options(parser)
    args = parser.parse_args(["--decimal", "comma", "--columns", "2,1"])
    assert read("-2;1,500\n4,250;30", **reading_options(args)) == POINTS


def test_tsplib_files(tsplib):
    for path in sorted(tsplib.glob("*.tsp")):
        text = path.read_text()
        if "NODE_COORD_SECTION" in text or "DISPLAY_DATA_SECTION" in text:
            rows = [line.split() for line in text.rpartition("_SECTION")[2].splitlines()]
            rows = [row for row in rows if len(row) == 3]
            points = read_points(path)
            assert len(points) == len(rows)
            assert points[::37] == [(Fraction(x), Fraction(y)) for _, x, y in rows[::37]]


def test_json_keeps_numbers_as_written():
    long = "7" * 5000
    values = parse_json(f'{{"a": [0.10, -1E400, {long}, "5"], "[[": "\\"{"[" * 99}"}}', "f")["a"]
    assert values == ["0.10", "-1E400", long, "5"]
    assert [isinstance(value, JsonNumber) for value in values] == [True, True, True, False]
    assert parse_json("[" * limits.NESTING + "]" * limits.NESTING, "f")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"a": 1},\n "\\u0061": 2}', 'line 2, column 2: the key "a" appears twice'),
        ('["NaN", -Infinity]', "line 1, column 9: -Infinity"),
        ("[" * 100_000, f"column {limits.NESTING + 1}: the nesting"),
        ("[1,\n 2,]", "line 2, column [34]: not valid JSON"),
        (" ", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_json_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text, "f")


PIECES = [*'12 \n\n,;\t.-/#"([{}])|:', "x", "y", "1 2\n", "3,4\n", "e5", "mm", "---", NODES, STP]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from([None, "2,3", "y,x"]))
def test_any_text_gives_points_or_an_input_error(pieces, columns):
    try:
        assert read("".join(pieces), columns=columns)
    except InputError as error:
        assert str(error).startswith("the input")
