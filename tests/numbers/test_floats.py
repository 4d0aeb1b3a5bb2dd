"""A float means the shortest decimal that reads back as it, however it arrives."""

import array

import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn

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
