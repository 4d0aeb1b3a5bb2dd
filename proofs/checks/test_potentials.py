"""proofs/potentials.md"""

import random
from itertools import combinations, permutations, product
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

from exactmmn import Ball, load
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.mesh import Frames, Mesh, Route, require_tiling
from exactmmn.checker.bounds.potentials import branches, loads
from exactmmn.geometry.ball import from_frame, in_frame, vertex
from exactmmn.geometry.points import to_points
from exactmmn.geometry.polygon import cross, difference
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL, lattice_optimum

GRID = list(product(range(3), repeat=2))


def paths(width, height):
    """Every monotone path of unit steps from (0, 0)."""
    for ups in combinations(range(width + height), height):
        rises = [sum(up < i for up in ups) for i in range(width + height + 1)]
        yield [(i - rise, rise) for i, rise in enumerate(rises)]


def area(a, b, c):
    return cross(difference(b, a), difference(c, a))


def is_barred(ball, points, route, point):
    def place(p):
        return in_frame(ball, route.direction, p)

    (x, y), p, q = place(point), place(points[route.start]), place(points[route.end])
    under, over = ([place(points[z]) for z in listed] for listed in (route.under, route.over))
    return (
        not (p[0] <= x <= q[0] and p[1] <= y <= q[1])
        or any(x < z[0] and y > z[1] for z in under)
        or any(x > z[0] and y < z[1] for z in over)
    )


@pytest.mark.parametrize("name", [HEXAGONAL, OCTAGONAL, "regular:10"])
def test_a_monotone_path_stays_between_the_lines_through_its_ends(name):
    ball = Ball(name)
    for j, k in product(range(ball.directions), repeat=2):
        for path in paths(2, 2):
            levels = [cross(vertex(ball, k), from_frame(ball, j, point)) for point in path]
            assert levels in (sorted(levels), sorted(levels, reverse=True))


def test_a_path_passes_under_or_over_every_point():
    ball = Ball("l1")
    points = [(0, 0), (3, 3), *product([mpq(i, 2) for i in range(7)], repeat=2)]
    seen = set()
    for path, z in product(paths(3, 3), range(len(points))):
        cases = branches((Route(0, 0, 1),), 0, z)
        seen.add(tuple(any(is_barred(ball, points, r, at) for at in path) for (r,) in cases))
    assert seen == {(False, False), (False, True), (True, False)}


def test_the_conditions_accept_exactly_the_tilings_that_meet_side_to_side():
    points = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 1), (1, 0)]
    frames = Frames(Ball("l1"), to_points(points))
    turning = [t for t in permutations(range(6), 3) if t[0] == min(t)]
    proper = [t for t in turning if area(*(points[v] for v in t)) > 0]
    samples = [(mpq(i, 4) + mpq(1, 97), mpq(j, 4) + mpq(1, 41)) for i in range(8) for j in range(8)]

    def turns(t, point):
        return [area(points[t[i - 1]], points[t[i]], point) for i in range(3)]

    held = {t: [s for s in samples if min(turns(t, s)) > 0] for t in proper}
    touched = {t: {v for v in range(6) if min(turns(t, points[v])) >= 0} - set(t) for t in proper}
    tilings = 0
    for chosen in (c for count in range(6) for c in combinations(proper, count)):
        is_tiling = sorted(s for t in chosen for s in held[t]) == samples
        if is_tiling and not any(touched[t] & set(u) for t in chosen for u in chosen):
            require_tiling(frames, chosen)
            tilings += 1
        else:
            with pytest.raises(Refuted):
                require_tiling(frames, chosen)
    assert tilings >= 6


def test_two_tilings_on_copies_of_the_points_are_refused():
    frames = Frames(Ball("l1"), to_points([(0, 0), (1, 0), (1, 1), (0, 1)] * 2))
    with pytest.raises(Refuted, match="more than once"):
        require_tiling(frames, [(0, 1, 2), (0, 2, 3), (4, 5, 6), (4, 6, 7)])


@pytest.mark.parametrize("name", [HEXAGONAL, OCTAGONAL, "hexagon"])
def test_a_track_gives_the_slope_of_a_linear_function(name):
    ball = Ball(name)
    triangles = [t for t in combinations(range(9), 3) if area(*(GRID[v] for v in t))]
    mesh = Mesh(Frames(ball, to_points(GRID)), np.array(triangles))
    for track, k in enumerate(mesh.family):
        terms, length = mesh.measure(track)
        slope = sum(weight * (5 + 3 * GRID[v][0] - 7 * GRID[v][1]) for v, weight in terms) / length
        assert length > 0 and slope == 3 * vertex(ball, k)[0] - 7 * vertex(ball, k)[1]


def test_a_route_admits_the_track_of_every_piece_that_it_can_enter():
    ball, rng = Ball(HEXAGONAL), random.Random(1)
    frames = Frames(ball, to_points(GRID))
    pairs = [(k, GRID.index(p), GRID.index(q)) for k in range(3) for p, q in ball.pairs(GRID, k)]
    entered = 0
    for triangle in (t for t in combinations(range(9), 3) if area(*(GRID[v] for v in t))):
        mesh = Mesh(frames, np.array([triangle]))
        for k, p, q in rng.sample(pairs, 6):
            route = Route(k, p, q, (rng.randrange(9),), (rng.randrange(9),))
            families = set(mesh.family[mesh.admitted(route)].tolist())
            for weights in product([0, 1, 4], repeat=3):
                corners = [GRID[v] for v, weight in zip(triangle, weights, strict=True) if weight]
                if len(corners) < 2:
                    continue
                point = tuple(np.dot(weights, [GRID[v] for v in triangle]) / mpq(sum(weights)))
                for j in k, (k + 1) % 3:
                    along = len(corners) == 3 or cross(vertex(ball, j), difference(*corners)) == 0
                    if along and not is_barred(ball, GRID, route, point):
                        entered += 1
                        assert j in families
    assert entered > 500


def test_no_paths_climb_more_than_the_greatest_load_times_their_union():
    """Random potentials on a fan of skew triangles, against all paths on the lattice."""
    ball, rng = Ball(HEXAGONAL), random.Random(2)
    points = [(0, 0), (3, 1), (1, 0), (2, 3), (3, 0), (3, 3), (0, 3), (mpq(4, 3), mpq(5, 7))]
    triangles = [(0, 2, 7), (2, 4, 7), (4, 1, 7), (1, 5, 7), (5, 3, 7), (3, 6, 7), (6, 0, 7)]
    frames = Frames(ball, to_points(points))
    require_tiling(frames, triangles)
    routes, mesh = (
        [Route(0, 0, 1), Route(1, 2, 3), Route(2, 1, 6)],
        Mesh(frames, np.array(triangles)),
    )

    def edge_sets(route):
        k, start = route.direction, points[route.start]
        for path in paths(*map(int, in_frame(ball, k, difference(points[route.end], start)))):
            at = [tuple(np.add(start, from_frame(ball, k, step))) for step in path]
            yield {frozenset(edge) for edge in zip(at, at[1:], strict=False)}

    shortest = min(len(set().union(*sets)) for sets in product(*map(edge_sets, routes)))
    ratios = []
    for _ in range(200):
        potentials = [
            {
                v: rng.randint(0, 2) + scale * sum(in_frame(ball, route.direction, point))
                for v, point in enumerate(points)
            }
            for route, scale in zip(routes, rng.choices(range(9), k=3), strict=True)
        ]
        steepest = max(load / length for _, load, length in loads(mesh, routes, potentials))
        climb = sum(p[r.end] - p[r.start] for r, p in zip(routes, potentials, strict=True))
        ratios.append(climb / steepest / shortest)
    assert mpq(1, 2) < max(ratios) <= 1


def test_without_branching_the_bound_is_the_relaxation_on_the_lattice():
    result = load(Path(__file__).parents[2] / "tests/samples/exactmmn-1-potentials-leaf.json")
    part = result.certificate["potentials"]
    assert len(part["tree"]) == 1
    assert int(part["bound"]) == pytest.approx(lattice_optimum(result.terminals, integral=False))
