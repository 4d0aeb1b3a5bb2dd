"""A genuine certificate of prices is refuted once it is altered or borrowed."""

import copy
from contextlib import suppress

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import prices
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.problem import Problem
from proofs.checks.test_prices import slow_bound
from tests.common import document
from tests.solvers.grid.searches import GAPS, proved, trees


@pytest.fixture(scope="module")
def genuine():
    return proved(GAPS[1])


def refuted(result, data, match=None):
    with pytest.raises(Refuted, match=match):
        prices.verify(data, Problem(result.ball, result.terminals, None))


def places(data):
    """Each number in the data, as its container and its key."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from places(value) if isinstance(value, dict | list) else [(data, key)]


@pytest.mark.parametrize("change", [1, -1])
def test_each_number_altered(genuine, change):
    """No amount or bound can change. An index rarely can, and then gives another true proof."""
    data = copy.deepcopy(genuine.certificate["prices"])
    assert trees(genuine) and len(found := list(places(data))) > 300
    survivors = 0
    for container, key in found:
        if type(value := container[key]) is str:
            container[key] = str(mpq(value) + mpq(change, 10**30))
            refuted(genuine, data)
        else:
            container[key] = value + change
            with suppress(Refuted):
                prices.verify(data, Problem(genuine.ball, genuine.terminals, None))
                survivors += 1
                assert slow_bound(GAPS[1], data) == 58
        container[key] = value
    assert survivors < len(found) / 50 and slow_bound(GAPS[1], data) == 58


@pytest.mark.parametrize("junk", [None, True, 1.0, "x", "1/0", [], {}, [[0]], 10**30])
def test_junk_anywhere_is_refuted(genuine, junk):
    data = copy.deepcopy(genuine.certificate["prices"])
    group = data["groups"][-1]
    spots = [(part, key) for part in (data, group, group["tree"][0]) for key in part]
    lists = data["amounts"], data["groups"], group["rows"], group["rows"][0], group["tree"][1]
    for container, key in [*spots, *((each, -1) for each in lists), (group["tree"], 0)]:
        value, container[key] = container[key], junk
        if junk != value or type(junk) is not type(value):
            refuted(genuine, data)
        container[key] = value


def test_forged_trees(genuine):
    data = copy.deepcopy(genuine.certificate["prices"])
    group = data["groups"][-1]
    split, first, second = group["tree"]
    for tree, match in [
        ([split, first], "missing"),
        ([split, second], "missing"),
        ([], "missing"),
        ([first, second], "goes on"),
        ([first], "states the bound"),
        ([second], "states the bound"),
        ([split, second, first], "states the bound"),
        ([split, split, first, first, second], "no row"),
    ]:
        group["tree"] = tree
        refuted(genuine, data, match)


def test_a_group_cannot_be_counted_twice(genuine):
    data = genuine.certificate["prices"]
    refuted(genuine, {**data, "bound": "116", "groups": data["groups"] * 2}, "add up")


def test_a_negative_price_cannot_pay_for_a_high_one():
    pair = {"columns": [[0, 1]], "rows": [[0]]}
    groups = [{**pair, "tree": [[0]]}, {**pair, "tree": [[1]]}]
    data = {"bound": "1", "amounts": ["2", "-1"], "groups": groups}
    refuted(mmn.solve([(0, 0), (1, 0)]), data, "negative")


def test_a_borrowed_certificate_fails(genuine):
    moved = [(x + (x > 8), y) for x, y in GAPS[1]]  # the same ranks
    for other in proved(GAPS[0]), proved(moved), mmn.solve(GAPS[1], "1,0 1,1 0,1"):
        assert not mmn.check({**document(other), "certificate": genuine.certificate}).valid
    one_direction = document(mmn.solve(GAPS[1], direction=0))
    assert (
        "one direction" in mmn.check({**one_direction, "certificate": genuine.certificate}).reason
    )


def test_a_longer_network_is_not_optimal(genuine):
    forged = document(genuine)
    forged["segments"].append([["100", "0"], ["101", "0"]])
    assert not mmn.check({**forged, "length": "59"}).valid
    assert not mmn.check({**forged, "length": "59", "lower_bound": "59"}).valid
    assert mmn.check({**forged, "length": "59", "optimal": False}).valid


def test_long_numbers_on_many_edges_are_refused(genuine):
    data = copy.deepcopy(genuine.certificate["prices"])
    data["amounts"].append("9" * 300_000)
    data["groups"] *= 10
    refuted(genuine, data, "past the limit")
