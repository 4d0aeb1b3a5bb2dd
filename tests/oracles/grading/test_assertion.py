"""The helpers for other people's Python tests."""

import importlib
import sys
from itertools import combinations

import pytest
from hypothesis import find, given, settings

import exactmmn as mmn
from exactmmn import strategies

QUICK = settings(max_examples=40, derandomize=True, deadline=None, database=None)
BEND = [((0, 0), (2, 0)), ((2, 0), (2, "1/2"))]
ENDS = [(0, 0), (2, 0.5)]


def test_the_message_can_be_pasted():
    mmn.assert_valid(iter(ENDS), iter(BEND), max_ratio=1)
    with pytest.raises(AssertionError) as caught:
        mmn.assert_valid(ENDS, BEND[:1])
    assert str(caught.value).split("\n  ") == [
        "no shortest path joins (0, 0) and (2, 1/2) (direction 0); their distance is 5/2 = 2.5",
        'ball = Ball("1,0 0,1")',
        "direction = None",
        'terminals = [(0, 0), (2, "1/2")]',
        "segments = [((0, 0), (2, 0))]",
    ]


@pytest.mark.parametrize(
    "segments, options, words",
    [
        (BEND, {"ball": "linf"}, "not legal"),
        ([*BEND, ((0, 0), (0, 1))], {"max_ratio": 1.25}, "the ratio is 7/5"),
        ([((0, 0), (float("nan"), 0))], {}, "cannot be read"),
        (None, {}, "cannot be read"),
    ],
)
def test_wrong_networks_fail(segments, options, words):
    with pytest.raises(AssertionError, match=words):
        mmn.assert_valid(ENDS, segments, **options)


def test_a_wrong_question_is_no_failed_assertion():
    mmn.assert_valid(ENDS, [], direction=1)
    for terminals, options in ([], {}), (ENDS, {"direction": 2}), (ENDS, {"max_ratio": 0}):
        with pytest.raises(mmn.InputError):
            mmn.assert_valid(terminals, BEND, **options)


@QUICK
@given(strategies.instances(algebraic=True, min_size=2, max_size=6))
def test_drawn_instances_are_solved(instance):
    ball, points = instance
    assert 2 <= len(set(points)) == len(points) <= 6
    mmn.assert_valid(points, mmn.solve(points, ball, "cut", check=False).segments, ball)


@pytest.mark.filterwarnings("error::exactmmn.errors.InputWarning")
def test_strategies_reach_degenerate_input_and_shrink():
    assert find(strategies.balls(), lambda _: True, settings=QUICK) == mmn.Ball("l1")
    assert (
        find(strategies.balls(), lambda ball: ball.directions > 3, settings=QUICK).directions == 4
    )
    ball = mmn.Ball("hexagon")

    def slanted_tie(points):
        return any(p[1] != q[1] and ball.is_legal(p, q) for p, q in combinations(points, 2))

    small = find(strategies.terminals(ball), slanted_tie, settings=QUICK)
    assert len(small) == 2 and all(ball.norm(p) <= 1 for p in small)
    with pytest.raises(mmn.InputError):
        strategies.terminals(min_size=3, max_size=2)


def test_hypothesis_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.delitem(sys.modules, "exactmmn.strategies")
    with pytest.raises(ImportError, match=r"exactmmn\[hypothesis\]"):
        importlib.import_module("exactmmn.strategies")
