"""Instances, and the search on tiles before its first solve."""

import math
import random

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.solvers.tiles.all_pairs import AllPairs
from exactmmn.solvers.tiles.effort import Effort
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import fine
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.solver import tiled
from proofs.checks.lattice import HEXAGONAL

BRANCHING = [(6, 1), (6, 6), (6, 14), (9, 8), (12, 11), (13, 9), (14, 19)]


def optimal(points, ball=HEXAGONAL, **options):
    return mmn.solve(points, ball, "optimal", **options)


def scattered(seed, n, stop):
    return [divmod(cell, stop) for cell in random.Random(seed).sample(range(stop**2), n)]


def relaxation_of(points, ball=HEXAGONAL, limit=math.inf):
    instance, effort = to_instance(points, ball, None), Effort(limit, None)
    plane = Plane(instance.ball, instance.terminals)
    tiling = tiled(plane, AllPairs(instance).demand(plane, len(points)), effort)
    return Relaxation(tiling, fine(plane.depth), effort)
