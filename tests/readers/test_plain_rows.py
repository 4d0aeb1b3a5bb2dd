"""The array reader against the general one, and both against `Fraction`."""

import io
import itertools
import re
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactmmn.errors import InputError
from exactmmn.readers import numerals
from exactmmn.readers import plain_rows as bulk
from exactmmn.readers.formats import tsplib
from exactmmn.readers.plain_rows import bulk_columns
from exactmmn.readers.points import load_points
from exactmmn.readers.tables import table

EDGES = [s * (e + d) for e in (10**18, 2**63, 2**64) for d in (-1, 0, 1) for s in (1, -1)]
decimals = st.one_of(
    st.sampled_from(EDGES).map(str),
    st.integers(-9, 9).map(str),
    st.builds(
        "{}{}.{}{}".format,
        st.sampled_from(["", "-", "+"]),
        st.sampled_from(["0", "007", "12", "922337203685477580", "999999999"]),
        st.sampled_from(["", "5", "50", "7", "8", "999999999", "0000000001"]),
        st.sampled_from(["", "", "e0", "E+02", "e-19", "e18"]),
    ),
)


def outcome(text):
    try:
        points = load_points(io.StringIO(text))
    except InputError as error:
        return str(error)
    return [(c.parts[0].tolist(), c.parts[0].dtype, c.denominator) for c in (points.x, points.y)]


def general_outcome(text):
    with (
        mock.patch.object(table, "bulk_columns", return_value=None),
        mock.patch.object(tsplib, "bulk_columns", return_value=None),
        mock.patch.object(numerals, "bulk_columns", return_value=None),
    ):
        return outcome(text)


@given(st.lists(st.tuples(decimals, decimals), min_size=1, max_size=6), st.sampled_from(" ,;\t"))
def test_values_are_exact(pairs, separator):
    text = "\n".join(map(separator.join, pairs))
    with mock.patch.object(bulk, "_BLOCK", 100):
        x, y = bulk_columns(text, separator.strip(" "), 2, [0, 1])
    assert x.numbers() == [Fraction(a) for a, _ in pairs]
    assert y.numbers() == [Fraction(b) for _, b in pairs]
    assert outcome(text) == general_outcome(text)


@pytest.mark.parametrize("value", EDGES)
def test_the_boundary_of_machine_integers(value):
    (column,) = bulk_columns(f"{value}\n0", None, 1, [0])
    assert column.numbers() == [value, 0]
    assert (column.parts[0].dtype == np.int64) == (abs(value) < 2**63)


def test_exactly_the_decimals_are_accepted():
    decimal = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
    for length in range(1, 6):
        for word in map("".join, itertools.product("1-.e", repeat=length)):
            columns = bulk_columns(f"{word} 1\n1 1", None, 2, [0])
            if decimal.fullmatch(word) and "e111" not in word:
                assert columns[0].numbers() == [Fraction(word), 1]
            else:
                assert columns is None, word


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("", "{x} {y}"),
        ("x,y\n", "{x},{y}"),
        ("", "{i},{x},{y}"),
        ("", "{x};{y}"),
        ("y;x\n", "{x},5;{y}"),
        ("", "{x}\t{y}.5"),
        ("NODE_COORD_SECTION\n", "{i} {x} {y}"),
    ],
)
def test_an_odd_line_far_down_reads_the_same_by_both_routes(top, row):
    clean = top + "".join(row.format(i=i, x=7 * i, y=-i) + "\n" for i in range(1, 104))
    odd = ["1", "1 2", "1 2 3\n4", "1\n2 3 4", "1,2", "1,,2", ",1 2", "1 2,", "1;2", "1.234;5"]
    odd += ["1,234;5", "1,5;2", "1.5;2", "1\t2", "1\t\t2", "104 1 2", "104,1,2", "7,1,2", "#1 2"]
    odd += ["1 2-3", "1e999 2", "104.5 1 2", "1\v2", "1,5 2,5", "  ", "1 234\t5"]
    for line in odd:
        assert outcome(f"{clean}{line}\n") == general_outcome(f"{clean}{line}\n"), line
