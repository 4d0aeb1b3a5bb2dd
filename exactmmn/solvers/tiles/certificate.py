"""Writing potentials as a certificate (`docs/certificate-tiles.md`)."""

from contextlib import suppress
from typing import Any

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles import proved_bound
from exactmmn.checker.bounds.tiles.budget import PastLimit
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.instance import Bound
from exactmmn.solvers.setbacks import setback
from exactmmn.solvers.tiles.model import Split
from exactmmn.solvers.tiles.potentials import Leaf, flattened, leaves_of
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.tightening import tightened


def tight_bound(problem: Problem, state: Relaxation) -> Bound | None:
    """The bound of a finished search, to the last digit. Its rough values need not allow that."""
    if leaves := leaves_of(state):
        with suppress(OutOfTime, Refuted):
            return _checked(problem, _evidence(state, leaves, tightened(state, leaves)))
    return None


def exact_bound(problem: Problem, state: Relaxation, is_done: bool = False) -> Bound | None:
    """A bound that gives up a little, so that the checker must accept it; or the tight one."""
    if is_done and (bound := tight_bound(problem, state)):
        return bound
    leaves = leaves_of(state)
    try:
        return _checked(problem, _evidence(state, leaves, flattened(state, leaves)))
    except PastLimit:
        return None
    except Refuted as error:
        setback("the checker refused a bound of the search", error)
        return None


def _checked(problem: Problem, data: dict[str, Any]) -> Bound:
    """The checker says what the potentials are worth, so no fault here can make a false claim."""
    return Bound.checked(problem, "tiles", proved_bound(problem, **data), data)


def _evidence(
    relaxation: Relaxation, leaves: list[Leaf], values: list[list[Number]]
) -> dict[str, Any]:
    tiling, n = relaxation.tiling, len(relaxation.tiling.plane.terminals)
    trees = [group.tree for group in relaxation.groups]
    centres = [node.point for tree in trees for node in tree if isinstance(node, Split)]
    used = np.unique(
        np.concatenate(
            [np.arange(n), np.array(centres, np.int64), *(leaf.model.node_point for leaf in leaves)]
        )
    )
    name = np.zeros(used[-1] + 1, np.int64)
    name[used] = np.arange(len(used))
    names: list[int] = name.tolist()
    tiles: dict[int, tuple[int, list[int]]] = {}  # by the identity of the list of triangles

    def route(index: int) -> list[Any]:
        own = [
            tiles.setdefault(id(mesh), (len(tiles), mesh))[0] for mesh in relaxation.meshes[index]
        ]
        frame, start, target, corner = relaxation.routes[index][:4]
        return [frame, start, target, names[corner], own]

    found: dict[int, list[list[list[str]]]] = {}
    members: dict[int, Array] = {}
    for leaf, numbers in zip(leaves, values, strict=True):
        distinct = {id(number): number for number in numbers}
        text = {key: str(number) for key, number in distinct.items()}
        model, texts = leaf.model, [text[id(number)] for number in numbers]
        found.setdefault(leaf.group, []).append([texts[nodes] for nodes in model.nodes_of.values()])
        members[leaf.group] = model.routes
    groups = []
    for index, own in found.items():
        routes, rest = members[index].tolist(), iter(own)
        tree = (
            own
            if index < 0
            else [
                {"route": routes.index(node.route), "point": names[node.point]}
                if isinstance(node, Split)
                else next(rest)
                for node in trees[index]
            ]
        )
        groups.append({"routes": list(map(route, routes)), "tree": tree})
    x, y = tiling.plane.exact_points(used[n:])
    return {
        "points": list(map(list, zip(x.texts(), y.texts(), strict=True))),
        "tiles": [[names[point] for point in mesh] for _, mesh in tiles.values()],
        "groups": groups,
    }
