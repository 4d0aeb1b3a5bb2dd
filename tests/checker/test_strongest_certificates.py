"""Prices and potentials that no solver of ours would write: the best that the checker allows."""

import random
from collections import defaultdict
from itertools import combinations, product

import highspy
import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import potentials, prices
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.mesh import Frames, Mesh, Route
from exactmmn.geometry.points import to_points
from exactmmn.geometry.polygon import cross, difference
from exactmmn.problem import Problem
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL, lattice_optimum
from proofs.checks.test_prices import edges, length, piece, random_pairs, random_points, routes
from tests.flow_model import l1_optimum

CORNER = {
    "ball": "l1",
    "terminals": [[0, 0], [4, 2]],
    "segments": [[[0, 0], [4, 0]], [[4, 0], [4, 2]]],
}


def program():
    highs = highspy.Highs()
    highs.silent()
    return highs


def maximize(highs, objective):
    """The value of each variable at an optimum, as a rational near it."""
    highspy.Highs.resetGlobalScheduler(False)
    highs.maximize(objective)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = highs.getSolution().col_value
    return lambda variable: mpq(round(values[variable.index] * 720720), 720720)


def checked_bound(ball, points, name, part):
    """What `check` makes of the part, beside a network that joins each pair on its own."""
    intervals = (mmn.Ball(ball).interval(p, q)[:3] for p, q in combinations(points, 2))
    segments = [path[i : i + 2] for path in intervals for i in range(len(path) - 1)]
    result = {"ball": ball, "terminals": points, "segments": segments}
    report = mmn.check({**result, "certificate": {name: part}})
    assert report.valid, report.reason
    return report.lower_bound


def group_of(pairs, tree):
    return {"columns": [p[0] for p in pairs], "rows": [p[1] for p in pairs], "tree": tree}


def allowed_edges(rng, points, pairs):
    """By piece, as many edges as the checker itself lets bear a price together."""
    problem = Problem(mmn.Ball("l1"), to_points(points), None)
    every, sharers = [(k, e) for k, pair in enumerate(pairs) for e in edges(pair)], {}
    for k, edge in rng.sample(every, len(every)):
        ends = piece(pairs[k], edge)
        trial = sharers | {ends: [*sharers.get(ends, []), (k, edge)]}
        price = {e: mpq(length(points, at), len(on)) for at, on in trial.items() for e in on}
        group = group_of(pairs, [list(range(len(every)))])
        try:
            prices.proved_bound([price.get(e, 0) for e in every], [group], problem)
        except Refuted:
            continue
        sharers = trial
    return every, sharers


def best_leaf(points, pairs, sharers, obeys):
    """The prices on the allowed edges that make the pairs pay most."""
    highs, price = program(), {}
    share = {edge: highs.addVariable(1e-5) for on in sharers.values() for edge in on}
    for ends, on in sharers.items():
        highs.addConstr(sum(share[edge] for edge in on) == length(points, ends))
    paid = [highs.addVariable() for _ in pairs]
    for k, pair in enumerate(pairs):
        for route in (route for rows, route in routes(pair) if obeys(k, rows)):
            highs.addConstr(paid[k] <= sum(share.get((k, edge), 0) for edge in route))
    value = maximize(highs, sum(paid))
    for ends, (first, *others) in sharers.items():
        price |= {edge: value(share[edge]) for edge in others}
        price[first] = length(points, ends) - sum(price[edge] for edge in others)
    return price


def best_prices(rng):
    """The ratio to the optimum of the best prices on random pairs, with a split if one fits."""
    points = random_points(rng, rng.randint(3, 6), rng.choice([3, 5, 12]))
    pairs = random_pairs(rng, points, rng.randint(3, 7))
    every, sharers = allowed_edges(rng, points, pairs)
    tree, amounts, cases = [], [], [lambda k, rows: True]
    if min(map(len, pairs[0])) > 1:
        i, j = (rng.randrange(len(lines) - 1) for lines in pairs[0])
        tree = [{"pair": 0, "step": i, "row": j}]
        cases = [lambda k, rows: k or rows[i] <= j, lambda k, rows: k or rows[i] > j]
    for obeys in cases:
        price = best_leaf(points, pairs, sharers, obeys)
        tree.append(list(range(len(amounts), len(amounts) + len(every))))
        amounts += [str(price.get(edge, 0)) for edge in every]
    groups, problem = [group_of(pairs, tree)], Problem(mmn.Ball("l1"), to_points(points), None)
    bound = str(prices.proved_bound(amounts, groups, problem))
    part = {"bound": bound, "amounts": amounts, "groups": groups}
    return checked_bound("l1", points, "prices", part) / l1_optimum(points)


def test_the_best_prices_that_are_accepted_reach_the_optimum_and_never_pass_it():
    assert max(best_prices(random.Random(seed)) for seed in range(30)) == 1


def test_the_search_for_prices_would_notice_a_missing_condition(monkeypatch):
    require = prices._require_disjoint
    monkeypatch.setattr(
        prices,
        "_require_disjoint",
        lambda regions: require(regions[regions[:, 1] == regions[:, 2]]),
    )
    assert best_prices(random.Random(45)) > 1


def test_a_pair_without_edges_is_refused():
    """Each would be visited in every leaf, which is quadratic in the size of the file."""
    groups = [group_of([([0, 1], [0, 1]), ([0], [0])], [[0] * 4])]
    part = {"bound": "0", "amounts": ["0"], "groups": groups}
    assert "same terminal" in mmn.check({**CORNER, "certificate": {"prices": part}}).reason


@pytest.mark.parametrize("text", ["9**400000", "1/9**400000", "9**300000*sqrt(2)"])
def test_long_amounts_are_refused_before_all_are_read(text):
    part = {"bound": "0", "amounts": [text, *["unread"] * 2000], "groups": []}
    assert "past the limit" in mmn.check({**CORNER, "certificate": {"prices": part}}).reason


def test_an_algebraic_bound_may_have_larger_coefficients_than_any_amount():
    rungs = [[[0, y], ["99*sqrt(2)", y]] for y in range(60)]
    rails = [[[x, 0], [x, 59]] for x in (0, "99*sqrt(2)")]
    pairs = [([0, 1], [y]) for y in range(60)] + [([x], [0, 59]) for x in (0, 1)]
    groups = [group_of(pairs, [[0] * 60 + [1, 1]])]
    part = {"bound": "118 + 5940*sqrt(2)", "amounts": ["99*sqrt(2)", "59"], "groups": groups}
    result = {"ball": "l1", "terminals": sum(rungs, []), "segments": rungs + rails}
    assert mmn.check({**result, "certificate": {"prices": part}}).optimal


def area(a, b, c):
    return cross(difference(b, a), difference(c, a))


def hull(ball, points):
    """The corners of the hull, counterclockwise. Its side k runs along b_k."""
    vertices, corners = ball.vertices, []
    for u, v in zip(vertices, vertices[1:] + vertices[:1], strict=True):
        s, t = (min(cross(b, p) for p in points) for b in (u, v))
        corners.append(tuple((s * v[i] - t * u[i]) / cross(u, v) for i in (0, 1)))
    return list(dict.fromkeys(corners))


def random_mesh(rng, corners, inner):
    """A fan over the corners, cut at each inner point in turn."""
    triangles = [(corners[0], *corners[i : i + 2]) for i in range(1, len(corners) - 1)]
    for z in rng.sample(inner, len(inner)):
        cut = []
        for a, b, c in triangles:
            parts = [(a, b, z), (b, c, z), (c, a, z)]
            is_held = all(area(*part) >= 0 for part in parts)
            cut += [part for part in parts if area(*part)] if is_held else [(a, b, c)]
        triangles = cut
    return triangles


def best_values(mesh, routes):
    """The greatest climbs under the checker's own tracks, scaled to a greatest load of 1."""
    highs, users, unknowns = program(), defaultdict(list), []
    for route in routes:
        tracks = mesh.admitted(route)
        unknowns.append({v: highs.addVariable(-99, 99) for v in mesh.vertices(tracks).tolist()})
        for track, sense in zip(tracks.tolist(), mesh.senses(route, tracks).tolist(), strict=True):
            terms, size = mesh.measure(track)
            users[track].append(slope := highs.addVariable())
            rise = sum(float(sense * w / size) * unknowns[-1][v] for v, w in terms)
            highs.addConstr(slope >= rise)
    for slopes in users.values():
        highs.addConstr(sum(slopes) <= 1)
    climbs = (at[r.end] - at[r.start] for r, at in zip(routes, unknowns, strict=True))
    value = maximize(highs, sum(climbs))
    values = [{v: value(unknown) for v, unknown in at.items()} for at in unknowns]
    steepest = max(1, *(load / size for _, load, size in potentials.loads(mesh, routes, values)))
    return [{v: height / steepest for v, height in at.items()} for at in values]


def best_potentials(rng, name):
    """The ratio to a true network of the best potentials on random meshes, with two splits."""
    ball = mmn.Ball(name)
    while len(corners := hull(ball, terminals := random_points(rng, rng.randint(3, 5), 4))) < 3:
        pass
    # Whole points lie on the terminals' lines, and thirds make skew triangles.
    spots = [*product(range(4), repeat=2), *product([mpq(2, 3), mpq(4, 3), mpq(7, 3)], repeat=2)]
    inside = [z for z in spots if hull(ball, [*corners, z]) == corners]
    points = list(dict.fromkeys([*terminals, *corners, *(z for z in inside if rng.random() < 0.7)]))
    pairs = [
        [k, terminals.index(p), terminals.index(q)]
        for k in range(ball.directions)
        for p, q in ball.pairs(terminals, k)
    ]
    frames, tree = Frames(ball, to_points(points)), []
    waiting = [(tuple(Route(*pair) for pair in pairs), 2)]
    while waiting:
        routes, depth = waiting.pop()
        splits = [
            (pair, z)
            for (pair, (k, p, q)), z in product(enumerate(pairs), range(len(points)))
            if all(at[k][p] < at[k][z] < at[k][q] for at in (frames.x, frames.y))
        ]
        if depth and splits:
            pair, z = rng.choice(splits)
            tree.append({"pair": pair, "point": z})
            waiting += [(case, depth - 1) for case in potentials.branches(routes, pair, z)[::-1]]
            continue
        triangles = np.array(
            [list(map(points.index, t)) for t in random_mesh(rng, corners, points)]
        )
        values = best_values(Mesh(frames, triangles), routes)
        bound = sum(at[q] - at[p] for (_, p, q), at in zip(pairs, values, strict=True))
        table = [list(at.values()) for at in values]
        tree.append({"bound": bound, "triangles": triangles.ravel().tolist(), "potentials": table})
    bound = min(node["bound"] for node in tree if "bound" in node)
    part = {"bound": bound, "points": points[len(terminals) :], "pairs": pairs, "tree": tree}
    return checked_bound(name, terminals, "potentials", part) / lattice_optimum(terminals, name, 2)


@pytest.mark.parametrize("name", ["l1", HEXAGONAL, OCTAGONAL])
def test_the_best_potentials_that_are_accepted_come_near_a_network_and_never_pass_it(name):
    assert 0.99 < max(best_potentials(random.Random(seed), name) for seed in range(8)) <= 1


def test_the_search_for_potentials_would_notice_a_missing_track(monkeypatch):
    measure = Mesh.measure

    def without_chords(mesh, track):
        terms, size = measure(mesh, track)
        return terms, size * (1 if len(terms) == 2 else 1000)

    monkeypatch.setattr(Mesh, "measure", without_chords)
    with pytest.raises(AssertionError, match="exceeds the valid network|> 1"):
        for seed in range(8):
            assert not best_potentials(random.Random(seed), HEXAGONAL) > 1


def read_rectangle(rows, leaves=1, ball="l1"):
    """Read, without any geometry, one pair for each row of values, in each of the leaves."""
    leaf = {"bound": "0", "triangles": [0, 2, 1, 0, 1, 3], "potentials": rows}
    tree = [leaf]
    while len(tree) < 2 * leaves - 1:
        tree = [{"pair": 0, "point": 0}, *tree, *tree]
    part = {
        "bound": "0",
        "points": [[4, 0], [0, 2]],
        "pairs": [[0, 0, 1]] * len(rows),
        "tree": tree,
    }
    potentials.read(part, Problem(mmn.Ball(ball), to_points(CORNER["terminals"]), None))


def test_potentials_with_unlike_denominators_count_as_long_numbers():
    """Each is short, but their sums grow with every pair, and checking takes quadratic time."""
    with pytest.raises((Refuted, mmn.InputError), match="limit"):
        read_rectangle([[0, *[f"1/{10**190 + i}"] * 3] for i in range(3000)])


def test_long_potentials_are_refused_before_all_are_read():
    """Each of these takes 12 bytes in a file, and 160,000 in memory."""
    with pytest.raises(Refuted, match="limit"):
        read_rectangle([["9**400000", *["unread"] * 2000]])


def test_each_leaf_pays_for_a_mesh_in_every_direction():
    """These leaves would take minutes."""
    half = [(256**2 - i * i, i) for i in range(257)]
    with pytest.raises(Refuted, match="limit"):
        read_rectangle([[0] * 4], 4096, half + [(-x, y) for x, y in half[1:-1]])
