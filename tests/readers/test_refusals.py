"""A point file that cannot be read gets a message that says where and why."""

import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn import limits
from exactmmn.errors import InputError
from tests.readers.texts import ESTEIN, NODES, STP, TSP, read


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
        (gzip.compress(b"1 2", mtime=0), "gzip"),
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


def test_a_comma_cannot_be_both_separator_and_mark():
    with pytest.raises(InputError, match="line 2"):
        read("x,y\n10 20,3\n11 21,4")


@pytest.mark.parametrize("text", ["1 2\n3 4", "1/2 2\n3 4", "[[1,2],[3,4]]", NODES, STP])
@pytest.mark.parametrize("limit", ["POINTS", "FILE_BYTES"])
def test_limits(text, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        read(text)


PIECES = [*'12 \n\n,;\t.-/#"([{}])|:', "x", "y", "1 2\n", "3,4\n", "e5", "mm", "---", NODES, STP]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from([None, "2,3", "y,x"]))
def test_any_text_gives_points_or_an_input_error(pieces, columns):
    try:
        assert read("".join(pieces), columns=columns)
    except InputError as error:
        assert str(error).startswith("the input")
