"""A Wide array gives what an array of the same Python integers gives."""

import math
import operator
import pickle

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import Column, combine
from exactmmn.numbers.arrays.ranks import first_minimum
from exactmmn.numbers.arrays.scale import encode, total
from exactmmn.numbers.arrays.wide import Wide
from exactmmn.numbers.expressions.convert import to_number
from tests.numbers.arrays.hard_integers import always_wide as always_wide
from tests.numbers.arrays.hard_integers import column_of, edges, long_integers, pell

pytestmark = pytest.mark.usefixtures("always_wide")

SIZE = 4
MASK, INDEX = np.array([True, False, False, True]), np.array([3, 0, 0, -2])
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge]
lists = st.lists(long_integers, min_size=SIZE, max_size=SIZE)


def assigned(a, b):
    c = a.copy()
    c[INDEX[:2]] = b[:2] + b[:2]
    c[MASK] += b[MASK]
    c[1:] -= a[:-1]
    c[2] = b[0]
    np.add.at(c, INDEX, b)
    return c


def doubled(a, _):
    for _ in range(70):
        a = a + a
    return a


OPERATIONS = [
    *COMPARISONS,
    operator.add,
    operator.sub,
    np.minimum,
    np.maximum,
    assigned,
    doubled,
    lambda a, b: (-a > 0, a - b[0], a[INDEX], a[MASK], a[::-1], a[-1], a[INDEX.reshape(2, 2)]),
    lambda a, b: (a * MASK, INDEX * b, a * (2**31 - 1), a * 2**31, a * -(2**70), a * b, a // 3),
    lambda a, b: (np.where(MASK, a, b), np.where(MASK, 0, b), np.where(MASK, a, 7)),
    lambda a, b: np.concatenate([np.zeros(0, np.int64), a, np.asarray(b), INDEX]),
    lambda a, b: (np.repeat(a, [0, 2, 1, 3]), np.cumsum(b), np.diff(a), np.zeros_like(a, shape=2)),
    lambda a, b: (total(a), a.sum(), b.max(), list(a), integers.height(a), np.stack([a, b])),
    lambda a, b: (first_minimum(a, np.array([0, 0, 0, 1])), np.flatnonzero(b), np.sort(a)),
    lambda a, b: (pickle.loads(pickle.dumps(a)), a[:0] < b[:0], total(a[:0]), np.asarray(a) + b),
]


def listed(value):
    return list(map(listed, value)) if type(value) is tuple else np.asarray(value, object).tolist()


def assert_alike(a, b):
    for operation in OPERATIONS:
        assert listed(operation(a, b)) == listed(operation(np.asarray(a), np.asarray(b)))


@settings(max_examples=120)
@given(lists, lists)
def test_integers_at_every_boundary(first, second):
    _, (a, b) = encode([column_of(first), column_of(second)], terms=2**63)
    assert (a.tolist(), b.tolist()) == (first, second)
    assert isinstance(a, Wide) == (max(map(abs, first + second)) < 2**480)
    assert_alike(a, b)


@pytest.mark.parametrize("root", [2, 3])
@pytest.mark.parametrize("power", [1, 10, 15, 21, 22, 31, 33, 47, 48, 49, 50, 100, 200])
def test_pell_approximations(root, power):
    (p, q), (r, s) = pell(root, power), pell(root, power + 1)
    first, second = [p, s, q + r, q], [q, r, p + s, q]
    scale, (a, b) = encode([Column.of(first), Column.of(second)], terms=16)
    assert isinstance(a, Wide)
    for compare in COMPARISONS:
        assert compare(a, b).tolist() == list(map(compare, first, second))
    assert scale.column(a - b).numbers() == list(map(operator.sub, first, second))
    assert_alike(a, b)


@pytest.mark.parametrize("factor", ["1", "sqrt(2)", "2 - sqrt(3)"])
@pytest.mark.parametrize("value", [1e-20, 0.1, 1.0, 2.0**63])
def test_neighbouring_doubles(value, factor):
    doubles = math.nextafter(value, 0), value, math.nextafter(value, math.inf), 12345.678
    low, middle, high, far = (to_number(v) * to_number(factor) for v in doubles)
    first, second = [high, low, middle, far + low], [middle, low, high, far + middle]
    _, (a, b) = encode([Column.of(first), Column.of(second)], terms=2**63)
    assert isinstance(a, Wide)
    for compare in COMPARISONS:
        assert compare(a, b).tolist() == list(map(compare, first, second))
    assert_alike(a, b)


@settings(max_examples=150)
@given(lists, lists, long_integers, edges, st.sampled_from([1, 6, 2**31, 10**22, 3**50]))
def test_combine_gives_lowest_terms(first, second, u, v, denominator):
    x, y = column_of(first), column_of([denominator * value for value in second])
    for weight in u, u * denominator:
        column = combine((mpq(weight, denominator), x), (mpq(v, denominator), y))
        exact = [mpq(weight * a, denominator) + v * b for a, b in zip(first, second, strict=True)]
        assert column.numbers() == exact and column.total() == sum(exact)
        assert column.denominator == Column.of(exact).denominator
        assert (column.parts[0].dtype == np.int64) == (column.height < 2**63)


def test_a_factor_that_only_one_entry_lacks_is_not_cancelled():
    values = [10**30 * k for k in range(200)]
    values[101] += 5**3
    column = combine((mpq(1, 10**25), column_of(values)))
    assert column.denominator == 10**25 // 5**3 and column[101] == mpq(values[101], 10**25)


def test_a_write_is_never_lost_in_silence():
    _, (a,) = encode([column_of([2**70, 1, 0])])
    writes = [
        a.sort,
        lambda: a[1:].__setitem__(0, 5),
        lambda: np.copyto(a, 0),
        lambda: np.add(a[:2], 1, out=a[1:]),
        lambda: np.add.accumulate(a[:2], out=a[1:]),
    ]
    for write in writes:
        with pytest.raises(ValueError, match="read-only"):
            write()
