"""proofs/prices.md: a slow copy of its definitions, against the checker and the flow model."""

import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise, product

import pytest

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.prices import proved_bound
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import to_points
from exactmmn.problem import Problem
from tests.flow_model import l1_optimum


def edges(pair):
    """In the certificate's order, as pairs of (column index, row index)."""
    width, height = map(len, pair)
    for j in range(height):
        yield from (((i, j), (i + 1, j)) for i in range(width - 1))
        yield from (((i, j), (i, j + 1)) for i in range(width) if j + 1 < height)


def piece(pair, edge):
    return tuple(sorted((pair[0][i], pair[1][j]) for i, j in edge))


def routes(pair):
    """Each route, as the row of each step and its edges."""
    width, height = map(len, pair)
    for rows in combinations_with_replacement(range(height), width - 1):
        ends = [0, *rows, height - 1]
        corners = [(i, j) for i in range(width) for j in range(ends[i], ends[i + 1] + 1)]
        yield rows, list(pairwise(corners))


def regions(pair, edge):
    """Each region that the edge claims, by name, with its edges of the full grid."""
    axis = int(edge[0][0] == edge[1][0])
    u, v = sorted(pair[axis][end[axis]] for end in edge)
    lines, index = pair[1 - axis], edge[0][1 - axis]
    for other in lines[max(index - 1, 0) : index + 2]:
        low, high = sorted((lines[index], other))
        inside = [low] if low == high else range(low + 1, high)
        yield (axis, low, high, u, v), {(axis, line, at) for line in inside for at in range(u, v)}


def are_disjoint(pairs, priced):
    claimed = dict(region for k, edge in priced for region in regions(pairs[k], edge))
    return all(not first & second for first, second in combinations(claimed.values(), 2))


def length(points, ends):
    at = [sorted({p[axis] for p in points}) for axis in (0, 1)]
    return sum(at[axis][ends[1][axis]] - at[axis][ends[0][axis]] for axis in (0, 1))


def random_pairs(rng, points, count):
    at = [sorted({p[axis] for p in points}) for axis in (0, 1)]

    def lines(first, last):
        between = range(first, last, 1 if first < last else -1)[1:]
        return list(dict.fromkeys([first, *(c for c in between if rng.random() < 0.6), last]))

    ends = [rng.sample(points, 2) for _ in range(count)]
    return [[lines(at[a].index(p[a]), at[a].index(q[a])) for a in (0, 1)] for p, q in ends]


def random_priced(rng, pairs, careful):
    """Edges taken one by one while (B) holds, and one more unless `careful`."""
    every = [(k, edge) for k, pair in enumerate(pairs) for edge in edges(pair)]
    priced = []
    for candidate in rng.sample(every, len(every)):
        if are_disjoint(pairs, [*priced, candidate]):
            priced.append(candidate)
    return priced if careful else list(dict.fromkeys([*priced, rng.choice(every)]))


def random_leaf(rng, points, pairs, priced):
    sharers, price = defaultdict(list), {}
    for k, edge in priced:
        sharers[piece(pairs[k], edge)].append((k, edge))
    for ends, sharing in sharers.items():
        whole = 12 * length(points, ends)
        cuts = [0, *sorted(rng.sample(range(1, whole), len(sharing) - 1)), whole]
        price.update(zip(sharing, (v - u for u, v in pairwise(cuts)), strict=True))
    return price


def value(pairs, price, obeys):
    def cheapest(k):
        allowed = (route for rows, route in routes(pairs[k]) if obeys(k, rows))
        return min(sum(price.get((k, edge), 0) for edge in route) for route in allowed)

    return sum(map(cheapest, range(len(pairs))))


def terminals_of(points, pair):
    """The indices of its two ends."""
    x, y = (sorted({p[axis] for p in points}) for axis in (0, 1))
    return {points.index((x[pair[0][end]], y[pair[1][end]])) for end in (0, -1)}


def slow_bound(points, data, wanted=None):
    """What a well-formed certificate proves under l1, or None if (A) or (B) fails.

    It is None too if a pair is not among the `wanted` pairs of indices.
    """
    bound, load, every_pair, priced = 0, defaultdict(int), [], set()
    for group in data["groups"]:
        pairs = list(zip(group["columns"], group["rows"], strict=True))
        every = [(k, edge) for k, pair in enumerate(pairs) for edge in edges(pair)]
        if wanted is not None and any(
            terminals_of(points, p) not in map(set, wanted) for p in pairs
        ):
            return None
        branches, values, most = [[]], [], Counter()
        for node in group["tree"]:
            above = branches.pop()
            if isinstance(node, dict):
                branches += [[*above, (node, side)] for side in (False, True)]
                continue

            def obeys(k, rows, above=above):
                mine = ((split, side) for split, side in above if split["pair"] == k)
                return all((rows[split["step"]] <= split["row"]) == side for split, side in mine)

            price = {e: Fraction(data["amounts"][i]) for e, i in zip(every, node, strict=True)}
            totals = Counter()
            for (k, edge), amount in price.items():
                totals[piece(pairs[k], edge)] += amount
            most |= totals
            priced |= {(len(every_pair) + k, edge) for k, edge in every if price[k, edge]}
            values.append(value(pairs, price, obeys))
        bound, every_pair = bound + min(values), every_pair + pairs
        for ends, total in most.items():
            load[ends] += total
    fits = all(total <= length(points, ends) for ends, total in load.items())
    return bound if fits and are_disjoint(every_pair, priced) else None


def checked(points, pairs, tree):
    """The checker's bound, for prices in twelfths."""
    every = [(k, edge) for k, pair in enumerate(pairs) for edge in edges(pair)]
    tree = [node if "pair" in node else [node.get(e, 0) for e in every] for node in tree]
    group = {"columns": [p[0] for p in pairs], "rows": [p[1] for p in pairs], "tree": tree}
    most = max(max(node) for node in tree if isinstance(node, list))
    amounts = [f"{twelfths}/12" for twelfths in range(most + 1)]
    return proved_bound(amounts, [group], Problem(Ball("l1"), to_points(points), None))


def random_points(rng, count, size):
    return rng.sample(list(product(range(size), repeat=2)), count)


def test_the_checker_follows_the_definitions_and_theorem_1_holds():
    rng, outcomes = random.Random(1), set()
    for case in range(120):
        points = random_points(rng, rng.randint(3, 6), 7)
        pairs = random_pairs(rng, points, rng.randint(2, 5))
        priced = random_priced(rng, pairs, careful=case % 2)
        tree = [random_leaf(rng, points, pairs, priced)]
        expected = value(pairs, tree[0], lambda k, rows: True)
        if min(map(len, pairs[0])) > 1:
            step, row = (rng.randrange(len(lines) - 1) for lines in pairs[0])
            tree += [random_leaf(rng, points, pairs, priced)]
            expected = min(
                value(pairs, tree[0], lambda k, rows, i=step, j=row: k or rows[i] <= j),
                value(pairs, tree[1], lambda k, rows, i=step, j=row: k or rows[i] > j),
            )
            tree.insert(0, {"pair": 0, "step": step, "row": row})
        if are_disjoint(pairs, priced):
            assert 12 * checked(points, pairs, tree) == expected <= 12 * l1_optimum(points)
            outcomes.add("tight" if expected == 12 * l1_optimum(points) else "slack")
        else:
            with pytest.raises(Refuted, match="regions"):
                checked(points, pairs, tree)
            outcomes.add("refused")
    assert outcomes == {"tight", "slack", "refused"}


def test_lemma_2_some_routes_cost_no_more_than_any_paths_on_the_grid():
    rng = random.Random(2)
    for _ in range(150):
        points = random_points(rng, 4, 9)
        pairs = random_pairs(rng, points, 3)
        priced = set(random_priced(rng, pairs, careful=True))
        full = [
            [list(range(c[0], c[-1], 1 if c[0] < c[-1] else -1)) + c[-1:] for c in p] for p in pairs
        ]

        def least(grids, counts, points=points):
            choices = [
                [{piece(grid, e) for e in route if counts(k, e)} for _, route in routes(grid)]
                for k, grid in enumerate(grids)
            ]
            unions = (set().union(*choice) for choice in product(*choices))
            return min(sum(length(points, ends) for ends in union) for union in unions)

        assert least(pairs, lambda k, e, p=priced: (k, e) in p) <= least(full, lambda k, e: True)


def test_without_bands_the_bound_would_be_false():
    """The middle row is a band of one pair, and a piece of another."""
    points = [(0, 0), (0, 1), (9, 1), (9, 2)]
    pairs = [[[0, 1], [0, 2]], [[0, 1], [1]]]
    price = {(k, e): 12 * 9 for k in (0, 1) for e in edges(pairs[k]) if e[0][1] == e[1][1]}
    assert value(pairs, price, lambda k, rows: True) == 12 * 18 > 12 * l1_optimum(points)
    with pytest.raises(Refuted, match="regions"):
        checked(points, pairs, [price])
