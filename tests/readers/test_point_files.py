"""Point files as people save them give the points of a clean file."""

import argparse
import io
import sys
from fractions import Fraction

import numpy as np
import pytest

from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.errors import InputError
from exactmmn.numbers.expressions.convert import parse_number
from exactmmn.readers.points import read_points
from tests.readers.texts import ESTEIN, NODES, POINTS, STP, TSP, read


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


@pytest.mark.parametrize("text", ["log(a) log(b)\n3 4", "p[0] p[1]\n3 4", "north,east\n4,3"])
def test_headers_that_resemble_them(text):
    assert read(text) == [(3, 4)]


def test_savetxt_is_read_as_written(tmp_path):
    np.savetxt(tmp_path / "p", [[0, 0.5, 0.1], [1, 2, 3]], header="i y x")
    assert read_points(tmp_path / "p") == [(Fraction("0.1000000000000000056"), 0.5), (3, 2)]


def test_sources(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("1 2\n1 2".encode("utf-16"))))
    assert read_points("-") == read_points(io.StringIO("1 2\n1 2")) == [(1, 2), (1, 2)]
    for source, cause in [(tmp_path, "folder"), (tmp_path / "no", "no such"), (3, "a path")]:
        with pytest.raises(InputError, match=cause):
            read_points(source)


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
