"""Checks of tables.md."""

import itertools
import random
from functools import cache

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.checker.bounds import tables, zones
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.staircases import least_lengths
from exactmmn.decomposition.table import DiscountedTable
from proofs.checks.test_staircase_table import staircase
from tests.flow_model import l1_optimum


def runs(x, y, a, b):
    return (
        lambda i, k: x[k] - x[i] - a[k] if k > i else 0,
        lambda k, j: y[k] - y[j] - b[k] if k < j else 0,
    )


def value(x, y, a, b):
    """The table as the specification has it."""
    left, down = runs(x, y, a, b)

    @cache
    def c(i, j):
        splits = (c(i, k) + left(i, k) + c(k + 1, j) + down(k + 1, j) for k in range(i, j))
        return min(splits, default=0)

    return c(0, len(x) - 1)


def discounted(rng, s):
    """A staircase with discounts that obey (1), and are often at its limits."""
    x, y = staircase(*(rng.choices((1, 1, 2, 7, 20), k=s) for _ in "xy"))
    gaps = np.diff(x)[:-1], -np.diff(y)[1:]
    return x, y, *([0, *(rng.choice((0, g, rng.randint(0, g))) for g in own), 0] for own in gaps)


def paths_to_walls(x, y):
    """Each as a set of unit steps, named by the point that they leave and their axis."""
    if not x or not y:
        return [frozenset()]
    ways = ((x - 1, y), 0), ((x, y - 1), 1)
    return [rest | {(x, y, axis)} for point, axis in ways for rest in paths_to_walls(*point)]


def test_the_table_is_the_least_weight_of_paths_that_may_leave_the_grid():
    rng = random.Random(1)
    for s, sizes in [(1, (2, 3))] * 10 + [(2, (2, 3))] * 10 + [(3, (1, 2))] * 20:
        x, y = staircase(*(rng.choices(sizes, k=s) for _ in "xy"))
        a, b, off = [0] * (s + 2), [0] * (s + 2), {}  # a unit step weighs 2, less what is off
        for t in range(1, s + 1):
            edges = (
                [(u + 1, y[t], 0) for u in range(x[t - 1], x[t])],
                [(x[t], v + 1, 1) for v in range(y[t + 1], y[t])],
            )
            off |= {step: rng.choice((0, 1, 2, 2)) for edge in edges for step in edge}
            a[t], b[t] = (sum(map(off.get, edge)) for edge in edges)
        unions = {frozenset()}
        for t in range(1, s + 1):
            unions = {union | path for union in unions for path in paths_to_walls(x[t], y[t])}
        least = min(sum(2 - off.get(step, 0) for step in union) for union in unions)
        assert least == value([2 * u for u in x], [2 * v for v in y], a, b)


def test_the_runs_obey_the_four_inequalities():
    rng = random.Random(2)
    for _ in range(100):
        left, down = runs(*discounted(rng, 4))
        for p, q, r, t in itertools.combinations_with_replacement(range(5), 4):
            assert left(q, r) <= left(p, r)
            assert left(p, r) + left(q, t) <= left(p, t) + left(q, r)
            p, q, r, t = p + 1, q + 1, r + 1, t + 1
            assert down(p, r) <= down(p, t)
            assert down(p, r) + down(q, t) <= down(p, t) + down(q, r)


def test_monotone_splits_lose_nothing():
    rng = random.Random(3)
    for s in list(range(1, 16)) * 20:
        x, y, a, b = given = discounted(rng, s)
        rows = np.array(given)
        solved, (left, down) = DiscountedTable(*rows), runs(*given)
        traced = sum(left(i, k) + down(k + 1, j) for i, k, j in solved.splits().tolist())
        checked = least_lengths(rows[:1], rows[1:2], (rows[2:3], rows[3:]))
        assert checked[0] == solved.costs()[0] == traced == value(x, y, a, b)


def place(k, point):
    """In frame k of l1."""
    x, y = point
    return [(x, y), (y, -x), (-x, -y), (-y, x)][k]


def random_table(rng, points):
    """A chain among the points, with the nearest walls that terminals allow."""
    k, target = rng.randrange(4), rng.randrange(len(points))
    at, members = [place(k, point) for point in points], []
    for t in sorted(range(len(points)), key=at.__getitem__):
        is_beyond = at[t][0] > at[target][0] and at[t][1] > at[target][1]
        falls = not members or (at[t][0] > at[members[-1]][0] and at[t][1] < at[members[-1]][1])
        if is_beyond and falls and rng.random() < 0.7:
            members.append(t)
    if not members:
        return random_table(rng, points) if rng.random() < 0.99 else None
    walls = [
        max((t for t, p in enumerate(at) if p[axis] < at[end][axis]), key=lambda t: at[t][axis])
        for axis, end in enumerate((members[0], members[-1]))
    ]
    walls = [rng.choice((wall, target)) for wall in walls]
    return {"frame": k, "members": members, "walls": walls, "target": target, "group": None}


def with_route(rng, points, evidence):
    """One more group: a box of two triangles, with the potential x, y or x + y."""
    p, q = rng.sample(range(len(points)), 2)
    (px, py), (qx, qy) = points[p], points[q]
    if px == qx or py == qy:
        return evidence
    k = next(k for k in range(4) if min(place(k, (qx - px, qy - py))) > 0)
    right, above = [(qx, py), (px, qy)][:: -1 if k % 2 else 1]
    every = list(dict.fromkeys([*points, *evidence["points"], right, above]))
    right, above = every.index(right), every.index(above)
    slopes = rng.choice([(1, 0), (0, 1), (1, 1)])
    values = [int(np.dot(slopes, place(k, every[i]))) for i in sorted((p, q, right, above))]
    group = {"routes": [[k, p, q, q, [len(evidence["tiles"])]]], "tree": [[values]]}
    return evidence | {
        "points": every[len(points) :],
        "tiles": [*evidence["tiles"], [p, right, q, p, q, above]],
        "groups": [*evidence["groups"], group],
    }


def excesses(count):
    """For certificates grown at random while the checker accepts them: bound less optimum."""
    rng = random.Random(4)
    for _ in range(count):
        size, side = rng.choice((3, 4, 5)), rng.choice((5, 30))
        points = list({(rng.randrange(side), rng.randrange(side)): 0 for _ in range(size)})
        if len(points) < 3:
            continue
        problem, best = mmn.Result("l1", points, []).problem, 0
        evidence = {"points": [], "tiles": [], "groups": [], "tables": []}
        for turn in range(10):
            if turn % 4:
                more = with_route(rng, points, evidence)
            else:
                more = evidence | {"tables": [*evidence["tables"], random_table(rng, points)]}
            try:
                bound = tables.evaluate(problem, **more)[0]
            except Refuted:
                continue
            if bound > best:
                evidence, best = more, bound
        if evidence["tables"]:
            yield best - l1_optimum(points)


def test_no_accepted_certificate_passes_the_optimum():
    found = list(excesses(50))
    assert max(found) == 0 and found.count(0) >= 3


@pytest.mark.parametrize("dropped", ["the zones kept clear", "the discounts"])
def test_some_pass_it_once_a_rule_is_dropped(dropped, monkeypatch):
    if dropped == "the zones kept clear":
        monkeypatch.setattr(zones.Zones, "require_clear", lambda *_: None)
    else:
        monkeypatch.setattr(tables, "least_lengths", lambda x, y, _: least_lengths(x, y))
    assert any(excess > 0 for excess in excesses(50))
