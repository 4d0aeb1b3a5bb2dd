"""Sorting through short keys, and predecessors on whole arrays, against Python's own."""

import math
import random

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.ranks import levels, order, previous_smaller
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import to_number
from tests.numbers.arrays.hard_integers import always_wide as always_wide
from tests.numbers.arrays.hard_integers import column_of, long_integers, pell

pytestmark = pytest.mark.usefixtures("always_wide")


def assert_sorted(numbers, values=None):
    values = encode([Column.of(numbers)])[1][0] if values is None else values
    assert order(values).tolist() == sorted(range(len(numbers)), key=numbers.__getitem__)
    level = {number: k for k, number in enumerate(sorted(set(numbers)))}
    assert levels(values).tolist() == [level[number] for number in numbers]


@settings(max_examples=300)
@given(st.lists(st.tuples(long_integers, long_integers), min_size=1, max_size=12))
def test_sums_at_every_boundary(pairs):
    pairs += [pair[::-1] for pair in pairs]  # equal sums, with carries still to make
    _, (a, b) = encode(list(map(column_of, zip(*pairs, strict=True))))
    assert_sorted(list(map(sum, pairs)), a + b)


@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(st.sampled_from([-(2**63), -(2**59), 0, 2**61, 2**63 - 100]), st.integers(0, 99)),
        min_size=1,
    )
)
def test_machine_integers_that_share_their_top_bits(pairs):
    numbers = list(map(sum, pairs))
    assert_sorted(numbers, np.array(numbers, np.int64))


def test_neighbouring_doubles():
    doubles = []
    for value in 1e-20, 0.1, 0.5, 1.0, -3.0, 1e15, 2.0**63:
        for _ in range(30):
            doubles += [value := math.nextafter(value, 0)] * 2
    random.Random(0).shuffle(doubles)
    assert_sorted(list(map(to_number, doubles)))


@pytest.mark.parametrize("root", [2, 3])
@pytest.mark.parametrize("most", [12, 24, 33, 49, 90])
def test_pell_approximations(root, most):
    pairs = [pell(root, power) for power in range(1, most)]
    numbers = [x for p, q in pairs for x in (p, q, p - q, q - p, p - q + 1, mpq(0))]
    random.Random(most).shuffle(numbers)
    assert_sorted(numbers)


@pytest.mark.parametrize("count", [1, 16, 17, 18, 33, 255, 256, 257, 700])
def test_previous_smaller(count):
    rising, shuffled = list(range(count)), random.Random(count).sample(range(count), count)
    sawtooth = sorted(rising, key=lambda k: (k % 7, -k))
    for keys in rising, rising[::-1], shuffled, sawtooth, [0, *rising[:0:-1]], [*rising[1:], 0]:
        found = [next((j for j in range(i, -1, -1) if keys[j] < keys[i]), -1) for i in rising]
        assert previous_smaller(np.array(keys)).tolist() == found
