import random

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.oracles.families.catalogue import FAMILIES
from exactmmn.solvers.cut import optima
from exactmmn.solvers.polish import search, units
from tests import flow_model
from tests.common import HEXAGONAL, KNOWN


@pytest.mark.parametrize("family", ["uniform", "ties", "lines", "staircase", "competing"])
def test_close_to_the_flow_model(family):
    cases = [mmn.generate(family, 12, seed=seed) for seed in range(5)]
    ratios = [mmn.solve(points).length / flow_model.l1_optimum(points) for points in cases]
    assert min(ratios) >= 1 and max(ratios) <= mpq(106, 100) and sum(ratios) <= 5 * mpq(101, 100)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("ball", ["linf", HEXAGONAL, "octagon"])
def test_never_longer_than_cut_or_paper(family, ball):
    points = mmn.generate(family, 10, ball=ball)
    result = mmn.solve(points, ball)
    for method in "cut", "paper":
        other = mmn.solve(points, ball, method, check=False)
        assert other.lower_bound <= result.lower_bound <= result.length <= other.length


@pytest.mark.parametrize("seed", range(40))
def test_tiny_windows_and_parts_keep_the_network_valid(seed, monkeypatch):
    """Most units then stay while their neighbours move, which is where one could be stranded."""
    monkeypatch.setattr(units, "_PART", 1 + seed % 3)
    monkeypatch.setattr(search, "_WINDOWS", [1 + 10 * (seed % 4)] * 3)
    rng, ball = random.Random(seed), ["l1", HEXAGONAL][seed % 5 == 0]
    x, y = (sorted(rng.choices(range(3, 16), k=10)) for _ in range(2))
    others = [(rng.randrange(19), rng.randrange(19)) for _ in range(3)]
    points = [(0, 2), (2, 0), (3, 19), (19, 3), *zip(x, y[::-1], strict=True), *others]
    instance = to_instance(points, ball, None)
    plans = {k: optimum.plan() for k, optimum in optima(instance).items()}
    before = instance.network({k: plan.runs() for k, plan in plans.items()})
    after = instance.network(search.polish(instance, plans, 10**9))
    assert after.length <= before.length
    assert mmn.check(mmn.Result(ball, points, after.segments()), plain=True)


def test_a_long_staircase_shares_with_the_other_direction():
    rng = random.Random(1)
    x, y = (sorted(rng.sample(range(10, 440), 22)) for _ in range(2))
    points = [(0, 660), (660, 0), (-1, -2), *zip(x, y[::-1], strict=True)]
    assert mmn.solve(points).length <= mmn.solve(points, method="optimal").lower_bound * mpq(
        101, 100
    )


@pytest.mark.parametrize("case", KNOWN["off_grid"])
def test_no_longer_than_the_best_on_the_grid(case):
    assert mmn.solve(case["points"], case["ball"]).length <= mpq(case["best_on_grid"])
