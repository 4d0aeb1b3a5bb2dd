"""Potentials on tiles, a lower bound for every ball (`proofs/tiles.md`).

The conditions are numbered as in `docs/certificate-tiles.md`.
"""

from exactmmn.checker.bounds.certificate import Refuted, confirm, members
from exactmmn.checker.bounds.tiles.boxes import Boxes
from exactmmn.checker.bounds.tiles.data import read
from exactmmn.checker.bounds.tiles.loads import Loads, climbs
from exactmmn.checker.bounds.tiles.overlaps import require_apart
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem

THEOREM = "potentials on tiles bound every network (proofs/tiles.md)"
KINDS = ("all", "root", "pairs")


def verify(data: object, problem: Problem) -> Number:
    stated, *evidence = members(data, "bound", "points", "tiles", "groups")
    return confirm(stated, proved_bound(problem, *evidence))


def proved_bound(problem: Problem, points: object, tiles: object, groups: object) -> Number:
    if problem.kind not in KINDS:
        raise Refuted("it bounds all directions together, but the result has a direction")
    try:
        data = read(problem, points, tiles, groups)
        plane = Plane.of(problem, data)
    except InputError as error:
        raise Refuted(str(error)) from None
    boxes = Boxes.of(plane, data)
    loads = Loads.of(plane, data, boxes)
    bound = climbs(data, boxes)
    for j in range(plane.m):
        stretches = plane.stretches(j)
        require_apart(plane, data, loads, j, stretches)
        bound += plane.total_length(j, *stretches)
    return bound
