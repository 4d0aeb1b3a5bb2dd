"""The rules of `tiles` and `prices` that are for a root or chosen pairs alone."""

import random
from itertools import combinations, product

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import prices, tiles
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.geometry.ball import from_frame
from exactmmn.geometry.points import to_points
from exactmmn.problem import Problem
from proofs.checks import test_prices as slow
from proofs.checks.chosen_flow import flow_optimum
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL
from proofs.checks.tiles_reference import proved
from proofs.checks.tilings import fill_with_best_values, problem, random_layout

L1 = mmn.Ball("l1")
THREE = [(0, 0), (4, 2), (9, 9)]


def tiles_bound(ball, terminals, layout, **wanted):
    """The checker's bound, or None if it refuses a route's pair. The reference must agree."""
    own = Problem.of(ball, to_points(terminals), **wanted)
    expected = proved(ball, terminals, *layout, own.chosen.tolist() if wanted else None)
    if expected == "condition 2":
        with pytest.raises(Refuted, match="not a wanted pair"):
            tiles.proved_bound(own, *layout)
        return None
    assert tiles.proved_bound(own, *layout) == expected
    return expected


@pytest.mark.parametrize(
    ("wanted", "bound"),
    [
        ({"root": 0}, 6),
        ({"root": 1}, 6),
        ({"root": 2}, None),
        ({"pairs": [(0, 1)]}, 6),
        ({"pairs": [(2, 0), (1, 0)]}, 6),
        ({"pairs": [(0, 2), (1, 2)]}, None),
        ({"pairs": [(0, 0)]}, None),
    ],
    ids=str,
)
def test_only_a_wanted_pair_may_pay_in_either_order(wanted, bound):
    group = {"routes": [[0, 0, 1, 1, [0]]], "tree": [[[0, 6, 4, 2]]]}
    layout = [(4, 0), (0, 2)], [[0, 3, 1, 0, 1, 4]], [group]
    assert tiles_bound(L1, THREE, layout, **wanted) == bound

    own = Problem.of(L1, to_points(THREE), **wanted)
    for lines in [0, 1], [1, 0]:
        group = {"columns": [lines], "rows": [lines], "tree": [[1, 0, 0, 1]]}
        data = {"bound": "6", "amounts": ["2", "4"], "groups": [group]}
        assert slow.slow_bound(THREE, data, own.chosen.tolist()) == bound
        if bound:
            assert prices.verify(data, own) == bound
        else:
            with pytest.raises(Refuted, match="not a wanted pair"):
                prices.verify(data, own)


@pytest.mark.parametrize("k", range(6))
@pytest.mark.parametrize(
    ("wanted", "bound"),
    [
        ({}, 31),
        ({"root": 3}, 31),
        ({"root": 6}, 0),
        ({"pairs": [(1, 2)]}, 2),
        ({"pairs": [(0, 1), (3, 2), (4, 5)]}, 1 + 4 + 16),
        ({"pairs": [(0, 1), (2, 1), (4, 5), (3, 6)]}, 3 + 16),
        ({"pairs": [(0, 2), (1, 3)]}, 7),
        ({"pairs": [(0, 4), (1, 2), (2, 3)]}, 15),
    ],
    ids=str,
)
def test_stretches_are_what_wanted_pairs_cover_on_a_line(k, wanted, bound):
    ball, places = mmn.Ball(HEXAGONAL), [*((2**i, 0) for i in range(6)), (100, 1)]
    terminals = [from_frame(ball, k, z) for z in places]
    assert tiles_bound(ball, terminals, ([], [], []), **wanted) == bound


def test_a_tile_may_be_loaded_between_two_stretches_of_one_line():
    terminals = [(0, 0), (4, 2), (-2, 1), (-1, 1), (5, 1), (6, 1)]
    group = {"routes": [[0, 0, 1, 1, [0]]], "tree": [[[0, 6, 4, 2]]]}
    layout = [(4, 0), (0, 2)], [[0, 6, 1, 0, 1, 7]], [group]
    assert tiles_bound(L1, terminals, layout, pairs=[(0, 1), (2, 3), (4, 5)]) == 8
    across = [(0, 1), (3, 4)]
    assert proved(L1, terminals, *layout, across) == "condition 6"
    with pytest.raises(Refuted, match="or a stretch"):
        tiles.proved_bound(problem(L1, terminals, across), *layout)


@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize(
    ("c", "q", "for_all", "for_listed"),
    [
        ((3, 2), (4, 2), 2, 3),
        ((1, 5), (1, 9), 1, 5),
        ((3, 1), (4, 2), 1, 1),
        ((1, 3), (2, 4), 1, 1),
    ],
)
def test_a_side_on_the_line_of_the_target_has_no_goals(k, c, q, for_all, for_listed):
    """The potential is x + y."""
    p, q, *points = (from_frame(L1, k, z) for z in [(0, 0), q, (c[0], 0), c, (0, c[1])])
    group = {"routes": [[k, 0, 1, 3, [0]]], "tree": [[[0, c[0], sum(c), c[1]]]]}
    layout = points, [[0, 2, 3, 0, 3, 4]], [group]
    assert tiles_bound(L1, [p, q], layout) == for_all
    for wanted in {"root": 0}, {"root": 1}, {"pairs": [(1, 0)]}:
        assert tiles_bound(L1, [p, q], layout, **wanted) == for_listed


@pytest.mark.parametrize("name", ["l1", HEXAGONAL, OCTAGONAL])
def test_the_best_tiles_for_random_pairs_follow_the_specification(name):
    ball, gaps = mmn.Ball(name), []
    for rng in map(random.Random, range(8)):
        terminals = rng.sample(list(product(range(4), repeat=2)), 5)
        layout = random_layout(rng, ball, [tuple(map(mpq, z)) for z in terminals])
        paying = [route[1:3] for group in layout[2] for route in group["routes"]]
        wanted = paying + rng.sample(list(combinations(range(5), 2)), 2)
        fill_with_best_values(rng, ball, terminals, layout, wanted)
        bound = tiles_bound(ball, terminals, layout, pairs=wanted)
        if name != OCTAGONAL:  # the flow model is not for that ball
            gaps.append(flow_optimum(terminals, wanted, name) - bound)
        others = [pair for pair in wanted if set(pair) != set(paying[0])]
        assert tiles_bound(ball, terminals, layout, pairs=others) is None
    assert min(gaps, default=0) == 0


def test_prices_for_random_pairs_follow_the_definitions():
    rng, refusals = random.Random(3), 0
    for _ in range(40):
        points = slow.random_points(rng, 4, 6)
        pairs = slow.random_pairs(rng, points, 2)
        price = slow.random_leaf(rng, points, pairs, slow.random_priced(rng, pairs, careful=True))
        every = [(k, edge) for k, pair in enumerate(pairs) for edge in slow.edges(pair)]
        amounts = [f"{price.get(edge, 0)}/12" for edge in every]
        columns, rows = zip(*pairs, strict=True)
        groups = [{"columns": columns, "rows": rows, "tree": [list(range(len(every)))]}]
        wanted = rng.sample(list(combinations(range(4), 2)), 4)
        own = problem(L1, points, wanted)
        expected = slow.slow_bound(points, {"amounts": amounts, "groups": groups}, wanted)
        if expected is None:
            refusals += 1
            with pytest.raises(Refuted, match="not a wanted pair"):
                prices.proved_bound(amounts, groups, own)
        else:
            assert prices.proved_bound(amounts, groups, own) == expected
            assert expected <= flow_optimum(points, wanted)
    assert 10 < refusals < 30
