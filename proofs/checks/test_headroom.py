"""The counts of terms in proofs/numbers.md, taken from the solvers and the checker as they run.

Each entry gets a digit of its own, below its value. The digits of a sum then show its terms.
"""

import operator
import random
from dataclasses import dataclass

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.checker.bounds import cover, flows
from exactmmn.numbers.arrays.scale import Scale, encode
from exactmmn.problem import Problem
from exactmmn.solvers import instance
from exactmmn.solvers.cover import cover as solvers_cover

N, DIGITS, HALF = 60, 500, 2**15
LOW = 16 * DIGITS
OFFSET = sum(HALF << 16 * k for k in range(DIGITS))
HEXAGON = "1,0 1,1 0,1"


def counting_encode(counts):
    def count(value):
        digits = ((int(value) + OFFSET) % (1 << LOW)).to_bytes(2 * DIGITS, "little")
        counts.append(int(np.abs(np.frombuffer(digits, "<u2").astype(int) - HALF).sum()))

    def adding(operation):
        return lambda *values: Sum(operation(*map(int, values)))

    def comparing(compare):
        return lambda a, b: count(int(a) - int(b)) or compare(int(a), int(b))

    class Sum(int):
        __add__ = __radd__ = adding(operator.add)
        __mul__ = __rmul__ = adding(operator.mul)
        __sub__, __rsub__ = adding(operator.sub), adding(lambda a, b: b - a)
        __neg__ = adding(operator.neg)
        __lt__, __le__, __eq__ = map(comparing, (operator.lt, operator.le, operator.eq))
        __gt__, __ge__, __ne__ = map(comparing, (operator.gt, operator.ge, operator.ne))
        __hash__ = int.__hash__

    @dataclass(frozen=True)
    class CountingScale(Scale):
        def unreduced(self, values):
            list(map(count, values))
            return super().unreduced(np.array([(int(v) + OFFSET) >> LOW for v in values], object))

    def marking(columns, terms=2):
        scale, arrays = encode(columns, terms)
        places = {}

        def marked(value):
            place = places.setdefault(abs(value), len(places))
            return Sum((value << LOW) + (((value > 0) - (value < 0)) << 16 * place))

        arrays = [np.array(list(map(marked, array.tolist())), object) for array in arrays]
        assert len(places) <= DIGITS
        return CountingScale(scale.field, scale.denominator, scale.packing), arrays

    return marking


def points(shape):
    rng = random.Random(shape)
    x, y = (rng.sample(range(10, 10**9), N) for _ in "xy")
    if shape == "staircase":
        corners = [(1, 3), (4, 2), (5, 10**9 + 1), (10**9, 7)]
        return corners + list(zip(sorted(x[4:]), sorted(y[4:], reverse=True), strict=True))
    if shape == "zigzag":  # under the hexagon, all its strips make one chain of reaches
        x = [(k % 2) * 10**12 * (k + N) + jitter for k, jitter in enumerate(x)]
        return list(zip(x, sorted(y), strict=True))
    return list(zip(x, y, strict=True))


@pytest.mark.parametrize("ball", ["l1", HEXAGON])
@pytest.mark.parametrize("shape", ["uniform", "staircase", "zigzag"])
@pytest.mark.parametrize("method", ["paper", "cut"])
def test_the_solvers(method, shape, ball, monkeypatch):
    expected, counts = mmn.solve(points(shape), ball, method), []
    monkeypatch.setattr(instance, "encode", counting_encode(counts))
    result = mmn.solve(points(shape), ball, method, check=False)
    assert result.lower_bound == expected.lower_bound
    assert N // 2 <= max(counts) <= 16 * N


def test_a_long_chain_of_reaches_adds_up_to_few_terms(monkeypatch):
    counts = []
    monkeypatch.setattr(instance, "encode", counting_encode(counts))
    terminals = mmn.Result(HEXAGON, points("zigzag"), []).terminals
    solvers_cover(instance.Instance.of(Problem(mmn.Ball(HEXAGON), terminals)))
    *compared, decoded = counts
    assert N // 2 <= max(compared) <= 2 * N and decoded <= 2 * N * 3


@pytest.mark.parametrize("shape", ["uniform", "zigzag"])
def test_the_checkers_cover(shape, monkeypatch):
    result, counts = mmn.solve(points(shape), HEXAGON, "cut"), []
    monkeypatch.setattr(cover, "encode", counting_encode(counts))
    assert mmn.check(result) and N // 4 <= max(counts) <= 4 * N


@pytest.mark.parametrize("shape", ["uniform", "staircase"])
def test_the_checkers_flows(shape, monkeypatch):
    result, counts = mmn.solve(points(shape), "l1", "cut", direction=0), []
    monkeypatch.setattr(flows, "encode", counting_encode(counts))
    # The digits would tip a full arc over its capacity, and the count must go on past that.
    monkeypatch.setattr(flows, "_require", lambda *_: None)
    (flow,) = result.certificate["flows"]
    assert mmn.check(result) and N // 2 <= max(counts) <= 16 * N + len(flow["amount"])
