"""`solve` spares the checker only what it has already evaluated for the same problem."""

import gc
from dataclasses import replace

import pytest

import exactmmn as mmn
from exactmmn.api import solve as solving
from exactmmn.checker.bounds import tiles

POINTS = [(0, 3), (2, 7), (4, 8), (7, 6)]
BALL = "1,0 1,1 0,1"


def test_a_certificate_of_the_search_is_evaluated_once(monkeypatch):
    calls, usual = [], tiles.read
    monkeypatch.setattr(tiles, "read", lambda *data: calls.append(data) or usual(*data))
    result = mmn.solve(POINTS, BALL, "optimal")
    assert result.optimal and len(calls) == 1
    assert mmn.check(result).optimal and len(calls) == 2


@pytest.mark.parametrize("fault", ["bound", "network"])
def test_what_was_found_for_another_problem_is_checked(fault, monkeypatch):
    usual = solving._solution

    def mixed(problem, method, deadline):
        other = usual(solving.to_problem(POINTS[:3], BALL), method, deadline)
        return replace(usual(problem, method, deadline), **{fault: getattr(other, fault)})

    monkeypatch.setattr(solving, "_solution", mixed)
    with pytest.raises(RuntimeError, match="the checker rejects"):
        mmn.solve(POINTS, BALL, "optimal")


def test_the_collector_is_left_as_it_was():
    before = gc.get_threshold()
    with pytest.raises(mmn.InputError):
        mmn.solve(POINTS, method="unknown")
    assert gc.get_threshold() == before
