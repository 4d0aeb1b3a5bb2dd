"""Tiles that no solver of ours would write, with the best values that the checker allows."""

import copy
import random
from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.checker.bounds import tiles
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles import loads, overlaps
from exactmmn.geometry.ball import from_frame, in_frame
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL, lattice_optimum
from proofs.checks.tiles_reference import proved
from proofs.checks.tilings import best_certificate, problem, rows

BALLS = ["l1", HEXAGONAL, OCTAGONAL]
FAULTS = {"add up to": "condition 4", "overlap along": "condition 5", "meets": "condition 6"}


def outcome(ball, terminals, layout):
    try:
        return tiles.proved_bound(problem(ball, terminals), *layout)
    except Refuted as error:
        return next(fault for words, fault in FAULTS.items() if words in str(error))


def ratio(name, seed):
    """Of the best bound that the checker accepts on a random layout, to a true network.

    The proof asks the network only for the routes and the stretches, so this one serves no more.
    """
    ball = mmn.Ball(name)
    terminals, layout = best_certificate(random.Random(seed), ball)
    pairs = [set(route[1:3]) for group in layout[2] for route in group["routes"]]
    network = lattice_optimum(terminals, name, 2 if name == OCTAGONAL else 1, only=pairs)
    return tiles.proved_bound(problem(ball, terminals), *layout) / network


@pytest.mark.parametrize(("name", "seeds"), [("l1", 16), (HEXAGONAL, 16), (OCTAGONAL, 6)])
def test_the_best_tiles_that_are_accepted_reach_the_optimum_and_never_pass_it(name, seeds):
    assert max(ratio(name, seed) for seed in range(seeds)) == 1


def without_condition_5(monkeypatch):
    def require_apart(plane, data, found, j, stretches):
        no_sides = tiles.Loads(found.triangles, {j: np.zeros((2, 0), np.int64)}, [])
        overlaps.require_apart(plane, data, no_sides, j, stretches)

    monkeypatch.setattr(tiles, "require_apart", require_apart)


def without_condition_6(monkeypatch):
    monkeypatch.setattr(overlaps, "overlap", lambda least, most: None)


def with_one_branch(monkeypatch):
    exact = loads._open_pieces

    def always_above(plane, data, boxes):
        return exact(plane, replace(data, bars=abs(data.bars)), boxes)

    monkeypatch.setattr(loads, "_open_pieces", always_above)


def with_one_goal(monkeypatch):
    exact = tiles.Boxes.of

    def only_the_corner(plane, data):
        boxes = exact(plane, data)
        is_corner = boxes.node_point == data.routes[boxes.node_copy, 3]
        return replace(boxes, goals=np.flatnonzero(is_corner))

    monkeypatch.setattr(tiles.Boxes, "of", only_the_corner)


@pytest.mark.parametrize(
    "mutate", [without_condition_5, without_condition_6, with_one_branch, with_one_goal]
)
def test_the_search_would_notice_a_missing_condition(mutate, monkeypatch):
    mutate(monkeypatch)
    assert any(ratio(name, seed) > 1 for seed in range(16) for name in BALLS[:2])


def test_the_checker_follows_the_specification_on_both_sides_of_the_best_values():
    refusals = set()
    for seed, name in enumerate(BALLS * 6):
        ball, rng = mmn.Ball(name), random.Random(seed)
        terminals, best = best_certificate(rng, ball)
        for change in 0, mpq(1, 10**20), mpq(-1, 10**20), 1, -1:
            layout = copy.deepcopy(best)
            row = rng.choice(rows(layout[2]))
            at = rng.randrange(len(row))
            row[at] = mpq(row[at]) + change
            found, wanted = outcome(ball, terminals, layout), proved(ball, terminals, *layout)
            if isinstance(wanted, str):  # several may fail, and they are tried in another order
                assert isinstance(found, str)
                refusals.add(found)
            else:
                assert found == wanted
    assert refusals == set(FAULTS.values())


@pytest.mark.parametrize("turns", range(6))
def test_a_linear_image_under_the_regular_hexagon_proves_the_same(turns):
    """Each route visits every frame, and the coordinates become algebraic."""
    source, target = mmn.Ball(HEXAGONAL), mmn.Ball("hexagon")
    terminals, (points, meshes, groups) = best_certificate(random.Random(3), source)
    bound = outcome(source, terminals, (points, meshes, groups))
    terminals, points = (
        [from_frame(target, turns, in_frame(source, 0, z)) for z in some]
        for some in (terminals, points)
    )
    for route in (route for group in groups for route in group["routes"]):
        route[0] = (route[0] + turns) % 6
    assert outcome(target, terminals, (points, meshes, groups)) == bound > 0
