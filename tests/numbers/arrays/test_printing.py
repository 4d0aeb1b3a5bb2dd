"""Digits and texts made on arrays, against Python's own."""

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.digits import digit_runs, read_runs
from exactmmn.numbers.arrays.printing import filled
from exactmmn.numbers.expressions.convert import parse_number
from tests.numbers.arrays.hard_integers import always_wide as always_wide
from tests.numbers.arrays.hard_integers import long_integers

pytestmark = pytest.mark.usefixtures("always_wide")

round_numbers = st.builds(
    lambda digit, power, step: digit * 10**power + step,
    st.sampled_from([1, -1, 5, 1024]),
    st.integers(0, 33),
    st.integers(-1, 1),
)
integers = st.one_of(long_integers, round_numbers)
DENOMINATORS = [1, 2, 6, 10**4, 10_007, 2**31, 10**22, 3 * 2**70, 5**9 * (2**31 - 1), 3**40]


@settings(max_examples=100)
@given(st.lists(st.tuples(integers, st.integers(0, 9)), min_size=1, max_size=5))
def test_runs_of_digits(numbers):
    data = b"/" + b"".join(b"0" * zeros + b"%d:" % abs(value) for value, zeros in numbers)
    values = read_runs(data, *digit_runs(np.frombuffer(data, np.uint8)))
    assert values.tolist() == [abs(value) for value, _ in numbers]


@settings(max_examples=250)
@given(
    st.lists(st.lists(integers, min_size=3, max_size=3), min_size=1, max_size=4),
    st.sampled_from(DENOMINATORS),
    st.sampled_from([["1"], ["1", "sqrt(2)"], ["cos(pi/8)", "1", "sqrt(3)"]]),
)
def test_texts(rows, denominator, names):
    basis = list(map(parse_number, names))
    wholes = [sum(c * b for c, b in zip(row, basis, strict=False)) for row in rows]
    column = Column.of([*wholes, *(whole / denominator for whole in wholes), *basis, mpq(0)])
    texts = list(map(str, column.numbers()))
    assert filled("[%s|%s]\n", [column] * 2) == "".join(f"[{text}|{text}]\n" for text in texts)
