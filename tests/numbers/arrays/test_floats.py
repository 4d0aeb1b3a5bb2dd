"""A float means the shortest decimal that reads back as it, however it arrives."""

import array
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.numbers.arrays.floats import _steps, shortest_decimals

TENTHS = [(mpq(1, 10), mpq(7, 10)), (mpq(23, 10), mpq(-1, 1000)), (mpq(5), mpq(11, 10))]
SINGLES = np.array([(0.1, 0.7), (2.3, -0.001), (5, 1.1)], np.float32)


def terminals(points):
    return mmn.Result("l1", points, []).terminals


@pytest.mark.parametrize("options", [{"legacy": "1.13"}, {"precision": 2, "floatmode": "fixed"}])
def test_print_options_change_no_number(options):
    points = np.array([(0, 0), (1.0000000000001, 0)])
    with np.printoptions(**options):
        for given in points, list(points), points.astype(object):
            assert terminals(given)[1][0] == 1 + mpq(1, 10**13)
            assert not mmn.check(mmn.Result("l1", given, [((0, 0), (1, 0))]))
        assert terminals([(np.float32(1.0000001), 0)])[0][0] == 1 + mpq(1, 10**7)
        assert terminals([(np.longdouble("1.0000000000001"), 0)])[0][0] == 1 + mpq(1, 10**13)


def test_a_float32_reads_the_same_from_any_container():
    structured = np.rec.fromarrays(SINGLES.T)
    buffers = [array.array("f", row) for row in SINGLES]
    scalars = [tuple(row) for row in SINGLES]
    for given in SINGLES, list(SINGLES), structured, buffers, scalars, map(memoryview, buffers):
        assert terminals(given) == TENTHS


def test_a_float32_reads_the_same_from_pandas():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(SINGLES, columns=["x", "y"])
    rows = [row for _, row in frame.iterrows()]
    for given in frame, frame.astype("Float32"), rows:
        assert terminals(given) == TENTHS
    assert terminals(frame.assign(y=[0.7, -0.001, 1.1])) == TENTHS


@pytest.mark.parametrize("unit", ["timedelta64[s]", "timedelta64[ns]", "datetime64[ns]"])
def test_times_are_refused_with_a_hint(unit):
    with pytest.raises(mmn.InputError, match="point 0: .* is a time, not a number; divide"):
        mmn.solve(np.array([(1, 2), (3, 4)], unit))


def assert_printed(values):
    values = values[np.isfinite(values)]
    digits, powers = shortest_decimals(values)
    found = [d * mpq(10) ** p for d, p in zip(digits.tolist(), powers.tolist(), strict=True)]
    assert found == [mpq(str(value)) for value in values]


def with_neighbours(values):
    return np.concatenate([values, *(np.nextafter(values, to * values) for to in (0, 2))])


@pytest.mark.parametrize("precision", [11, 24, 53])
def test_the_table_of_steps(precision):
    rows = zip(*(column.tolist() for column in _steps(precision)), strict=True)
    for exponent, (power, high, low) in enumerate(rows, -400 - precision):
        step = Fraction(2) ** exponent / Fraction(10) ** power
        assert 1 <= step < 10 and abs(low) <= 2**-50
        assert abs(step - Fraction(high) - Fraction(low)) <= 2**-103


def test_every_half_precision_float():
    assert_printed(np.arange(2**16, dtype=np.uint16).view(np.float16))


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_whole_arrays_give_the_printed_digits(kind):
    rng, info = np.random.default_rng(0), np.finfo(kind)
    twos = np.ldexp(kind(1), np.arange(info.minexp - info.nmant, info.maxexp - 1))
    tens = np.array([f"{d}e{e}" for d in (1, 5, 9, 123) for e in range(-35, 35)], kind)
    halfway = (rng.integers(1, 2**info.nmant, 3000) * 2.0 ** rng.integers(-8, 30, 3000)).astype(
        kind
    )
    any_bits = np.frombuffer(rng.bytes(40_000), kind)
    edges = with_neighbours(np.concatenate([twos, tens, halfway]))
    assert_printed(
        np.concatenate([edges, any_bits, -rng.random(5000, kind), [0, -0.0]], dtype=kind)
    )


@pytest.mark.parametrize("outlier", [0.0, 1e-300, 1e22, 1e300, 5e-324])
def test_many_floats_read_as_each_does_alone(outlier):
    points = np.random.default_rng(1).normal(size=(1200, 2)).round(19)
    points[7] = outlier
    expected = [(mpq(repr(x)), mpq(repr(y))) for x, y in points.tolist()]
    assert terminals(points) == expected and terminals(points.tolist()) == expected


@pytest.mark.parametrize("kind", [">f8", ">f4", "f2", np.longdouble])
def test_many_floats_of_any_width_or_byte_order(kind):
    points = np.random.default_rng(2).normal(size=(300, 2)).astype(kind)
    assert terminals(points) == [(mpq(str(x)), mpq(str(y))) for x, y in points]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_many_float32_in_a_frame_under_other_print_options(library):
    x, y = np.random.default_rng(3).random((2, 300), np.float32)
    x[:3] = 0.5, 1.0000001, 1e-40  # the first and the last are printed singly
    expected = [(mpq(str(a)), mpq(str(b))) for a, b in zip(x, y, strict=True)]
    frame = pytest.importorskip(library).DataFrame({"y": y, "name": ["p"] * 300, "x": x})
    with np.printoptions(legacy="1.13", precision=2):
        assert mmn.solve(frame, method="paper").terminals == expected


def test_one_of_many_floats_that_is_not_finite_is_named():
    points = np.ones((1200, 2))
    points[700, 1] = np.nan
    with pytest.raises(mmn.InputError, match='terminal 700: "nan" is not a finite number'):
        terminals(points)


def test_many_rationals_of_mixed_kinds():
    kinds = [mpq, Fraction, lambda top, _: top]
    points = [(kinds[k % 3](k**7 - 99, k % 40 + 1), mpq(k, 7)) for k in range(1200)]
    assert terminals(points) == points
