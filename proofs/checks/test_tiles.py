"""proofs/tiles.md"""

import random
from dataclasses import replace
from itertools import combinations, permutations, product

import numpy as np
import pytest
from gmpy2 import mpq

from exactmmn import Ball
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles import Boxes, Loads, Plane, climbs, read, require_apart
from exactmmn.checker.bounds.tiles.loads import _open_pieces
from exactmmn.geometry.ball import from_frame
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL
from proofs.checks.tiles_reference import area, around, meets_interior, middle, stretches
from proofs.checks.tilings import box, cells, fan, geometry, problem


def holds(triangle, z):
    return min(area(*side, z) for side in around(triangle)) >= 0


def is_within(side, z):
    return area(*side, z) == 0 and min(side) < z < max(side)


def paths(width, height):
    """Every monotone path of unit steps from (0, 0)."""
    for ups in combinations(range(width + height), height):
        rises = [sum(up < i for up in ups) for i in range(width + height + 1)]
        yield [(i - rise, rise) for i, rise in enumerate(rises)]


def test_lemma_1_condition_2_accepts_just_the_tilings_that_meet_side_to_side():
    points, ball = [(0, 0), (2, 2), (2, 0), (0, 2), (1, 1), (1, 0)], Ball("l1")
    named = [t for t in permutations(range(6), 3) if t[0] == min(t)]
    named = [t for t in named if area(*(points[z] for z in t)) > 0]
    groups = [{"routes": [[0, 0, 1, 1, [0]]], "tree": [[[0] * 3]]}]
    data = read(problem(ball, points[:2]), points[2:], named, groups)
    plane = Plane.of(problem(ball, points[:2]), data)
    triangles = [[points[z] for z in t] for t in named]
    samples = [(mpq(i, 4) + mpq(1, 97), mpq(j, 4) + mpq(1, 41)) for i in range(8) for j in range(8)]
    held, found = [[s for s in samples if holds(t, s)] for t in triangles], set()
    for chosen in (c for size in range(1, 6) for c in combinations(range(len(named)), size)):
        if len(chosen) > 3 and sum(area(*triangles[t]) for t in chosen) not in (8, 16):
            continue
        corners = {z for t in chosen for z in triangles[t]}
        covers = sorted(s for t in chosen for s in held[t]) == samples
        sides = [side for t in chosen for side in around(triangles[t])]
        has_junction = any(is_within(side, z) for side in sides for z in corners)
        listed = np.array([(0, t) for t in chosen])
        try:
            Boxes.of(plane, replace(data, listed=listed, value_count=np.array([len(corners)])))
        except Refuted:
            assert has_junction or not covers
        else:
            assert covers and not has_junction
        found.add((covers, has_junction))
    assert len(found) == 4


def test_lemma_1_needs_the_count_at_p():
    """Two tilings of one box with no side in common meet the rest of condition 2."""
    points = [(0, 0), (2, 2), (2, 0), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]
    rim = [0, 4, 2, 5, 1, 6, 3, 7]
    tiles = [[0, 2, 1, 0, 1, 3], [z for side in around(rim) for z in (8, *side)]]
    groups = [{"routes": [[0, 0, 1, 1, [0, 1]]], "tree": [[[0] * 9]]}]
    with pytest.raises(Refuted, match="once"):
        geometry(Ball("l1"), points[:2], (points[2:], tiles, groups))


def one_route(ball, k, c, tree):
    """A route from (0, 0) to (3, 3) of frame k. Its tiles are unit squares with their middles."""
    p, q, c = (from_frame(ball, k, z) for z in [(0, 0), (3, 3), c])
    lines = product([from_frame(ball, k, b) for b in [(1, 0), (0, 1)]], range(4))
    lines = [(b, area(p, b, from_frame(ball, k, (i, i)))) for b, i in lines]
    meshes = [fan(cell, from_middle=True) for cell in cells(box(ball, k, p, c), lines)]
    corners = {z for mesh in meshes for z in mesh}
    points = list(dict.fromkeys([p, q, *sorted(corners)]))
    tiles = [list(map(points.index, mesh)) for mesh in meshes]
    route = [k, 0, 1, points.index(c), list(range(len(tiles)))]
    groups = [{"routes": [route], "tree": tree(points, len(corners))}]
    return points, *geometry(ball, points[:2], (points[2:], tiles, groups))


@pytest.mark.parametrize("c", [(3, 3), (3, 2), (1, 3), (2, 2), (1, 1)])
@pytest.mark.parametrize("k", range(6))
def test_lemma_2_every_path_rises_by_the_climb_before_it_leaves_the_box(k, c):
    ball, rng = Ball(HEXAGONAL), random.Random(k)
    points, data, _, boxes = one_route(
        ball, k, c, lambda _, count: [[[rng.randint(-9, 9) for _ in range(count)]]]
    )
    value = dict(zip((points[z] for z in boxes.node_point), data.values.numbers(), strict=True))
    rises = []
    for path in paths(3, 3):
        end = c if c == (3, 3) else next(z for z in path if z[0] == c[0] or z[1] == c[1])
        rises.append(value[from_frame(ball, k, end)] - value[0, 0])
    corner = value[from_frame(ball, k, c)] - value[0, 0]  # a goal that no path reaches first
    assert climbs(data, boxes) == min(*rises, corner)


@pytest.mark.parametrize("k", range(6))
def test_lemma_3_a_path_has_a_leaf_where_all_its_pieces_are_open(k):
    ball, seen = Ball(HEXAGONAL), set()
    for centre in (1, 1), (2, 1), (3, 0), (mpq(3, 2), mpq(1, 2)):

        def tree(points, count, centre=centre):
            split = {"route": 0, "point": points.index(from_frame(ball, k, centre))}
            return [split, [[0] * count], [[0] * count]]

        points, data, plane, boxes = one_route(ball, k, (3, 3), tree)
        barred = [set(), set()]
        for use, i in zip(*np.nonzero(~_open_pieces(plane, data, boxes)[:, :3]), strict=True):
            side = around(data.corners[boxes.triangle[use]])[i]
            barred[boxes.copy[use]].add(middle([points[z] for z in side]))
        for path in paths(3, 3):
            steps = {from_frame(ball, k, middle(step)) for step in around(path)[:-1]}
            seen.add(tuple(steps.isdisjoint(sides) for sides in barred))
    assert seen == {(True, True), (True, False), (False, True)}


@pytest.mark.parametrize("name", ["l1", HEXAGONAL, OCTAGONAL, "5,1 4,3 1,4 -2,3 -4,1"])
def test_lemma_6_the_sweep_finds_an_overlap_just_if_there_is_one(name):
    """Hulls are packed without overlaps, so that one more decides the answer."""
    ball, rng, answers = Ball(name), random.Random(0), []
    grid = list(product(range(8), repeat=2))

    def triangle():
        while True:
            x, y = rng.randrange(5), rng.randrange(5)
            corners = [(x + rng.randrange(4), y + rng.randrange(4)) for _ in range(3)]
            if 0 < area(*corners) < 4:
                return corners

    def clash(one, others, forced):
        return any(meets_interior(ball, one, other) for other in [*others, *forced])

    for j in [*range(ball.directions)] * (10 // ball.directions):
        terminals, packed = rng.sample(grid, 5), []
        forced, trials = stretches(ball, terminals, j), [triangle() for _ in range(50)]
        points = list(dict.fromkeys([*terminals, *grid]))
        tiles = [list(map(points.index, t)) for t in trials]
        data, plane, _ = geometry(ball, terminals, (points[5:], tiles, []))
        for t, corners in enumerate(trials):
            loads = Loads({j: np.array([*packed, t])}, {j: np.zeros((2, 0), np.int64)}, [])
            answers.append(clash(corners, (trials[other] for other in packed), forced))
            if answers[-1]:
                with pytest.raises(Refuted, match="meets another"):
                    require_apart(plane, data, loads, j, plane.stretches(j))
            else:
                require_apart(plane, data, loads, j, plane.stretches(j))
                packed.append(t)
    assert 50 < sum(answers) < len(answers) - 50
