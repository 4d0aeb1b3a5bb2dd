"""The certificate's lists as arrays. Only their form is checked here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Problem, Refuted, entries, indices, members, number
from exactmmn.geometry.points import Points, to_points
from exactmmn.numbers.arrays.column import Array, limit_total, weighed
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.fields.field import field_of, join_all

MOST_DEPTH = 200


@dataclass(frozen=True, eq=False)
class Data:
    """A *copy* is one route in one leaf. Leaves are numbered through all the groups."""

    points: Points  # the terminals first
    corners: Array  # three for each triangle, tile after tile
    tile_size: Array
    routes: Array  # a row for each copy: frame, p, q and c
    listed: Array  # a row for each tile of each copy: the copy and the tile
    bars: Array  # a row for each barred quadrant: the copy, the point, and 1 if above or -1
    leaf: Array  # of each copy
    group: Array  # of each leaf
    value_count: Array  # of each copy
    values: Elements  # copy after copy, in a field that also holds the ball and the points


def read(problem: Problem, points: object, tiles: object, groups: object) -> Data:
    further = to_points(entries(points, "points"), "point", limits.RESULT_DIGITS)
    places = Points.concatenate([problem.terminals, further])
    lists = [entries(tile, "a tile") for tile in entries(tiles, "tiles")]
    if not all(tile and len(tile) % 3 == 0 for tile in lists):
        raise Refuted("a tile must have triangles, and three points for each")
    corners = indices([point for tile in lists for point in tile], "a tile", len(places))
    sizes = [len(tile) // 3 for tile in lists]

    routes, listed, bars, leaf_of, group_of, counts, texts = [], [], [], [], [], [], []
    for index, group in enumerate(entries(groups, "groups")):
        own, tree = members(group, "routes", "tree")
        own = [_route(each, problem, len(places), len(sizes)) for each in entries(own, "routes")]
        if not own:
            raise Refuted(f"group {index} has no route")
        for leaf, barred in _leaves(entries(tree, "tree"), len(own), len(places)):
            bars += [(len(routes) + route, point, side) for route, point, side in barred]
            for (head, its_tiles), values in zip(own, leaf, strict=True):
                values = entries(values, "a route's values")
                if sum(sizes[tile] for tile in its_tiles) > 2 * len(values):  # Euler's formula
                    raise Refuted(f"group {index}: a route has too few values for its triangles")
                listed += [(len(routes), tile) for tile in its_tiles]
                routes.append(head)
                leaf_of.append(len(group_of))
                counts.append(len(values))
                texts += values
            group_of.append(index)

    numbers = _numbers(texts)
    vertices = [c for vertex in problem.ball.vertices for c in vertex]
    for column in places.x, places.y:
        limit_total(max(column.height, column.denominator), len(texts) + len(sizes))
    field = join_all([field_of([*vertices, *numbers]), places.x.field, places.y.field])
    return Data(
        places,
        corners.reshape(-1, 3),
        np.array(sizes, np.int64),
        np.array(routes, np.int64).reshape(-1, 4),
        np.array(listed, np.int64).reshape(-1, 2),
        np.array(bars, np.int64).reshape(-1, 3),
        *(np.array(some, np.int64) for some in (leaf_of, group_of, counts)),
        values=Elements.of(numbers, field),
    )


def _route(data: object, problem: Problem, points: int, tiles: int) -> tuple[list[int], list[int]]:
    found, n = entries(data, "a route"), len(problem.terminals)
    if len(found) != 5:
        raise Refuted("a route is a frame, two terminals, a point and a list of tiles")
    its_tiles = entries(found.pop(), "a route's tiles")
    for name, some, stop in (
        ("frame", found[:1], 2 * problem.ball.directions),
        ("terminals", found[1:3], n),
        ("corner", found[3:], points),
        ("tiles", its_tiles, tiles),
    ):
        if not all(type(value) is int and 0 <= value < stop for value in some):
            raise Refuted(f"a route's {name} must be given by integers from 0 to {stop - 1}")
    return found, its_tiles


def _leaves(tree: list[Any], routes: int, points: int) -> list[tuple[list[Any], tuple]]:
    """Each leaf, with the route, the point and the side of each quadrant barred on the way."""
    leaves, waiting = [], list[tuple]([()])
    for node in tree:
        if not waiting:
            raise Refuted("a tree has nodes past its end")
        barred = waiting.pop()
        if isinstance(node, Mapping):
            route, point = members(node, "route", "point")
            indices([route], "a split's route", routes)
            indices([point], "a split's point", points)
            if len(barred) == MOST_DEPTH:
                raise Refuted(f"a tree is past the limit of {MOST_DEPTH} splits above a leaf")
            waiting += [(*barred, (route, point, side)) for side in (-1, 1)]
        elif len(leaf := entries(node, "a leaf")) == routes:
            leaves.append((leaf, barred))
        else:
            raise Refuted("a leaf must have one list of values for each route of its group")
    if waiting:
        raise Refuted("a tree lacks a leaf")
    return leaves


def _numbers(texts: list[Any]) -> list[Any]:
    known: dict[str, Any] = {}  # texts repeat

    def value(text: object) -> Any:
        if type(text) is str and text in known:
            return known[text]
        found = weighed(number(text, "a value"), len(texts))
        if type(text) is str:
            known[text] = found
        return found

    return list(map(value, texts))
