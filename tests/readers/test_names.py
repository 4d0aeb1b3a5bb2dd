"""Names stay beside their points, and choose among them."""

import io
from collections import namedtuple

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from exactmmn import InputError, InputWarning
from exactmmn.readers.choices import find_point, read_pairs
from exactmmn.readers.points import read_file
from exactmmn.readers.python_tables import given_reading

NAMES, POINTS = ("a", "b c", "d"), [(1, 2), (3, 4), (1, 2)]
COLUMNS = {"side": ["top"] * 3, "x": [1, 3, 1], "y": [2, 4, 2], "name": list(NAMES)}
FRAME = pd.DataFrame(COLUMNS)
Pin = namedtuple("Pin", COLUMNS)


def reading(text):
    return read_file(io.StringIO(text))


@pytest.mark.parametrize(
    "text",
    [
        FRAME.to_csv(),
        FRAME.to_csv(sep=" ", index=False),
        "a,1,2\nb c,3,4\nd,1,2",
        *(FRAME.to_json(orient=orient) for orient in ("records", "split", "table", "columns")),
        FRAME.set_index("name").to_json(orient="index"),
    ],
)
def test_names_in_files(text):
    assert (reading(text).points, reading(text).names) == (POINTS, NAMES)


@pytest.mark.parametrize(
    "table",
    [
        dict(zip(NAMES, POINTS, strict=True)),
        COLUMNS,
        FRAME,
        FRAME.set_index("name")[["x", "y"]],
        FRAME.to_dict(),
        FRAME.to_dict("records"),
        FRAME.to_records(),
        (Pin(*row) for row in FRAME.values),
        pl.DataFrame(COLUMNS),
        pa.table(COLUMNS),
    ],
    ids=lambda table: type(table).__name__,
)
def test_names_in_python(table):
    found = given_reading(table)
    assert (found.points, found.names) == (POINTS, NAMES)


def test_points_without_names():
    assert reading("1 5 5\n2 7 7").names is reading("[[1, 2]]").names is None
    assert given_reading(POINTS).names is given_reading(FRAME[["x", "y"]]).names is None
    assert given_reading({"x": [1, 2], "y": [1, 2], "name": ["a", None]}).names == ("a", "")


NET = "Net n 1\nA 0 0\nB 1 1\nA 0 0\nC 2 2\nC 3 3\n1 4 4"


def test_a_point_is_chosen_by_number_by_name_or_as_the_source():
    assert [find_point(reading(NET), which) for which in ("3", "A", "B", "source")] == [2, 0, 1, 1]
    with pytest.warns(InputWarning, match="also names point 6"):
        assert find_point(reading(NET), "1") == 0


@pytest.mark.parametrize(
    ("text", "which", "message"),
    [
        (NET, "0", "from 1 to 6"),
        (NET, "7", "from 1 to 6"),
        (NET, "C", "both points 4 and 5"),
        (NET, "AA", 'did you mean "A"'),
        ("1 2", "A", "no names"),
        ("1 2", "source", "only a file of nets"),
    ],
)
def test_a_word_that_means_no_one_point_is_refused(text, which, message):
    with pytest.raises(InputError, match=message):
        find_point(reading(text), which)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n\n3 1 # again, reversed\n",
        "from,to\na,b c\nd,1",
        '# wanted\na "b c"\n3\ta',
        "(1, 2), (3, 1)",
        "[('a', 'b c'), ('d', 'a')]",
        "1.0 2.000000000000000000e+00\n3.0 1.0",
        "a,b\xa0c\nd,a",
        "```\nWanted,,\nto,note,from\na,long,b c\nd,,1\n```",
    ],
)
def test_pairs(text):
    assert read_pairs(io.StringIO(text), given_reading(COLUMNS)).tolist() == [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# none", "no pairs"),
        ("1 2\n1 2 3", "line 2.*two numbers"),
        ("e1 e2\n1 2", 'line 1.*"e1"'),
        ("1.5 2", 'line 1.*"1.5"'),
        ("from to weight\n1 2 3 1", "line 2.*3 cells of the header"),
    ],
)
def test_bad_pairs(text, message):
    with pytest.raises(InputError, match=message):
        read_pairs(io.StringIO(text), given_reading(COLUMNS))


def test_a_first_pair_that_may_be_the_counts_of_an_edge_list():
    with pytest.warns(InputWarning, match="line 1.*may count the points and the pairs"):
        assert len(read_pairs(io.StringIO("3 2\n1 2\n1 3"), given_reading(COLUMNS))) == 3


def test_an_accent_may_be_composed_or_not():
    for name, word in ("Zo\xeb", "Zoe\u0308"), ("Zoe\u0308", "Zo\xeb"):
        assert find_point(given_reading({"a": (0, 0), name: (1, 1)}), word) == 1
