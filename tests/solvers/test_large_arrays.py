"""The steps for large inputs give the bytes that the steps for small ones give."""

import io

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.numbers.arrays import integers

RNG = np.random.default_rng(15)
POINTS = {
    "doubles": RNG.normal(size=(60, 2)),
    "tenths": RNG.integers(0, 12, (60, 2)) * 0.1,  # ties, beside the likes of 0.30000000000000004
    "lattice": np.argwhere(np.ones((6, 7))),
    "words": RNG.integers(-(2**63), 2**63, (40, 2)),
    "staircase": [
        (0, 2),
        (2, 0),
        (3, 99),
        (99, 3),
        *((5 + k / 3, 90 - k * k / 7) for k in range(20)),
    ],
}


@pytest.mark.parametrize("ball", ["l1", "octagon", "hexagon", "3,0 2,2 0,3 -2,2"])
@pytest.mark.parametrize("name", POINTS)
def test_the_size_at_which_arrays_take_over_changes_no_byte(name, ball, monkeypatch):
    texts = []
    for many in 10**9, 12:
        monkeypatch.setattr(integers, "MANY", many)
        results = [mmn.solve(POINTS[name], ball, method) for method in ("paper", "cut")]
        texts.append([result.to_json() for result in results])
        loaded = mmn.load(io.StringIO(texts[-1][0]))
        assert loaded == results[0] and loaded.to_json() == texts[-1][0]
        assert not mmn.check(mmn.Result(ball, loaded.terminals, loaded.segments[1:-1:2]))
    assert texts[0] == texts[1]
