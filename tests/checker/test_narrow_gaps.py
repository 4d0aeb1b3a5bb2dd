"""On limbs, the checker sees a gap or an overlap that is far too short for doubles to show."""

import io

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.numbers.arrays import integers
from exactmmn.numbers.expressions.convert import parse_number

UNIT = parse_number("sqrt(2) - 1")
SIZES = {
    "words": (mpq(2**63 - 1), mpq(1)),
    "limbs": (mpq(2**440), mpq(1, 3)),
    "decimals": (mpq(10**22), mpq(1, 10**50)),
    "pell": (1 + UNIT**24, UNIT**50),
}


@pytest.mark.parametrize("ball", ["l1", "3,0 2,2 0,3 -2,2", "octagon"])
@pytest.mark.parametrize("name", SIZES)
@pytest.mark.parametrize("gap", [-1, 0, 1])
def test_a_segment_cut_in_two(gap, name, ball, monkeypatch):
    (far, tiny), zero = SIZES[name], mpq(0)
    terminals = [(-far, zero), (far, zero), (tiny, far), (zero, far - tiny), (-tiny, -far)]
    solved = mmn.solve(terminals, ball, "cut")
    ends = terminals[0], terminals[1]
    segments = list(solved.segments)
    segments.remove(ends if ends in segments else ends[::-1])
    segments += [(ends[0], (far / 7, zero)), ((far / 7 + gap * tiny, zero), ends[1])]

    monkeypatch.setattr(integers, "MANY", 1)
    stated = mmn.Result(ball, terminals, segments)
    report = mmn.check(mmn.load(io.StringIO(stated.to_json())))
    assert report.valid == (gap <= 0)
    assert report.length == solved.length - max(gap, 0) * mmn.Ball(ball).norm((tiny, zero))
