"""Carrying potentials over to new meshes, so that a program starts near its optimum."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.model import Model

_NEXT, _LAST = [1, 2, 0], [2, 0, 1]
_PAIRS = 1 << 20  # of a point and a triangle, that are compared at once
_FLAT = 1e-12  # of the box's area: floats cannot place a point in a smaller triangle


class Potential(NamedTuple):
    """Of one route, on the mesh that it was solved on."""

    points: Array  # sorted
    values: Array
    mesh: list[list[int]]  # the triangles of each tile


def by_route(
    model: Model, values: Array, meshes: Sequence[list[list[int]]]
) -> dict[int, Potential]:
    return {
        route: Potential(model.node_point[nodes], values[nodes], meshes[route])
        for route, nodes in model.nodes_of.items()
    }


def carried(model: Model, known: Mapping[int, Potential]) -> Array:
    """A value at each node of the model; 0 on a route that has not been solved."""
    guess = np.zeros(len(model.node_point), object)
    for route, nodes in model.nodes_of.items():
        if old := known.get(route):
            points = model.node_point[nodes]
            place = np.searchsorted(old.points, points).clip(max=len(old.points) - 1)
            guess[nodes] = old.values[place]
            if len(new := np.flatnonzero(old.points[place] != points)):
                guess[nodes.start + new] = _interpolated(model, route, old, points[new])
    return np.where(model.is_goal, 0, guess)


def _interpolated(model: Model, route: int, old: Potential, points: Array) -> Array:
    """To full precision, or arcs that were tight would be left with a slack like the tolerance."""
    x, y = model.place(route, np.concatenate([old.points, points]))
    corners = np.searchsorted(old.points, [p for tile in old.mesh for p in tile]).reshape(-1, 3)
    corners = _holders(x, y, corners, len(old.points))
    u, v = (c[corners] - c[len(old.points) :, None] for c in (x, y))
    weights = np.maximum(u[:, _NEXT] * v[:, _LAST] - u[:, _LAST] * v[:, _NEXT], 0)
    return (weights * old.values[corners]).sum(axis=1) // weights.sum(axis=1)


def _holders(x: Array, y: Array, corners: Array, first: int) -> Array:
    """For each point from `first` on, the corners of the triangle that it is deepest inside."""
    x, y = (((c - c.min()) / (c.max() - c.min())).astype(float) for c in (x, y))
    a, b = corners[:, _NEXT], corners[:, _LAST]
    # A corner's weight at (x, y) is (x, y, 1) times these.
    forms = np.array([y[a] - y[b], x[b] - x[a], x[a] * y[b] - x[b] * y[a]])
    area = forms[2].sum(axis=1)
    is_wide = area > _FLAT
    corners, forms = corners[is_wide], forms[:, is_wide] / area[is_wide, None]
    found, step = [], _PAIRS // len(corners) + 1
    for start in range(first, len(x), step):
        u, v = x[start : start + step, None, None], y[start : start + step, None, None]
        found.append((u * forms[0] + v * forms[1] + forms[2]).min(axis=2).argmax(axis=1))
    return corners[np.concatenate(found)]
