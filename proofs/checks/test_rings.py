"""proofs/rings.md, from distances in the norm alone."""

import random
from itertools import combinations, pairwise, product

import networkx as nx
import pytest
from gmpy2 import mpq

from exactmmn import Ball
from exactmmn.checker.bounds import rings
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.geometry.cones import Cones
from exactmmn.geometry.points import to_points
from exactmmn.problem import Problem
from exactmmn.solvers.chosen.bands import ring_bound
from exactmmn.solvers.chosen.sweep import sweep
from proofs.checks.chosen_flow import flow_optimum
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL

BALLS = ("l1", HEXAGONAL, OCTAGONAL)


def instances(name, count, most, reach=3):
    """Points with the root first, at the origin, and their cones."""
    rng, ball = random.Random(name), Ball(name)
    cells = [cell for cell in product(range(-reach, reach + 1), repeat=2) if any(cell)]
    for _ in range(count):
        points = [(0, 0), *rng.sample(cells, rng.randint(1, most))]
        yield points, Cones.of(ball, to_points(points), 0, 10_000)


def partings(cones):
    terminals = range(len(cones.places))
    return [[cones.parting(p, q) for q in terminals] for p in terminals]


def on_each_circle(cones):
    """Ranges of radii, each with the graph of the sinks beyond it whose arcs meet there."""
    parting = partings(cones)
    for inner, outer in pairwise(sorted({radius for row in parting for radius in row})):
        graph = nx.empty_graph(s for s, row in enumerate(parting) if row[s] >= outer)
        graph.add_edges_from((p, q) for p, q in combinations(graph, 2) if parting[p][q] >= outer)
        yield inner, outer, graph


@pytest.mark.parametrize("name", BALLS)
def test_the_parting_is_the_farthest_point_on_both_paths(name):
    ball, cells = Ball(name), list(product(range(-3, 4), repeat=2))
    cones = Cones.of(ball, to_points(cells), cells.index((0, 0)), 2)
    norm = {v: ball.norm(v) for v in product(range(-6, 7), repeat=2)}
    ways = [
        {(u, v) for u, v in cells if norm[u, v] + norm[x - u, y - v] == norm[x, y]}
        for x, y in cells
    ]
    for p, q in product(range(len(cells)), repeat=2):
        farthest = max(norm[cell] for cell in ways[p] & ways[q])
        assert mpq(cones.parting(p, q), cones.scale.denominator) == farthest


@pytest.mark.parametrize("name", BALLS)
def test_the_checker_accepts_just_the_bands_that_meet_the_conditions(name):
    rng, accepted, refused = random.Random(0), 0, 0
    for points, cones in instances(name, 8, 8):
        problem, parting = Problem(Ball(name), to_points(points), root=0), partings(cones)
        optimum = flow_optimum(points, problem.chosen, name)
        bands = []
        for _ in range(60):  # grow a true certificate, so that each try is nearly true
            s, *others = (rng.randrange(len(points)) for _ in range(5))
            tried = [*bands, [s, *(rng.choice([s, other]) for other in others)]]
            rng.shuffle(tried)
            ranges = [(s, parting[a][b], parting[c][d]) for s, a, b, c, d in tried]
            holds = all(inner < outer <= parting[s][s] for s, inner, outer in ranges) and all(
                max(a, c) >= min(b, d, parting[p][q])
                for (p, a, b), (q, c, d) in combinations(ranges, 2)
            )
            bound = cones.scale.number(sum(outer - inner for _, inner, outer in ranges))
            data = {"bound": str(bound), "bands": tried}
            if holds:
                assert rings.verify(data, problem) == bound <= optimum
                bands, accepted = tried, accepted + 1
            else:
                with pytest.raises(Refuted, match="band"):
                    rings.verify(data, problem)
                refused += 1
    assert accepted > 15 and refused > 200


@pytest.mark.parametrize("name", BALLS)
def test_the_best_tree_of_forks_is_an_optimum(name):
    for points, cones in instances(name, 10, 6):
        parting, saved = partings(cones), {}
        for size in range(1, len(points) + 1):
            for sinks in map(frozenset, combinations(range(len(points)), size)):
                halves = (frozenset(c) for k in range(1, size) for c in combinations(sinks, k))
                fork = min(parting[p][q] for p, q in product(sinks, repeat=2))
                saved[sinks] = max((fork + saved[h] + saved[sinks - h] for h in halves), default=0)
        length = sum(parting[s][s] for s in sinks) - saved[sinks]
        assert cones.scale.number(length) == flow_optimum(points, [(0, s) for s in sinks], name)


@pytest.mark.parametrize("name", BALLS)
def test_the_sweep_has_at_most_two_branches_for_each_crossing_that_is_needed(name):
    excess = 0
    for _, cones in instances(name, 60, 14, reach=6):
        tree, _ = sweep(cones.places, cones.count)
        for _, outer, graph in on_each_circle(cones):
            branches = sum(sum(q) < outer <= sum(p) for _, p, q in tree.edges())
            apart = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
            assert apart <= branches <= 2 * apart + 1
            if branches > 2 * apart:  # an odd ring of arcs, which needs one crossing more
                cliques = combinations(nx.find_cliques(graph), apart)
                assert all(set().union(*some) != set(graph) for some in cliques)
            excess += branches > apart
    assert excess


@pytest.mark.parametrize("name", BALLS)
def test_the_solver_nearly_always_keeps_as_many_sinks_apart_as_can_be(name):
    shortfalls = []
    for _, cones in instances(name, 60, 14, reach=6):
        most = sum(
            (outer - inner) * nx.max_weight_clique(nx.complement(graph), weight=None)[1]
            for inner, outer, graph in on_each_circle(cones)
        )
        shortfalls.append(most - ring_bound(cones, 0)[0])
    assert min(shortfalls) == 0 and sum(map(bool, shortfalls)) <= 1
