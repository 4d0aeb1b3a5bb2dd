"""The certificate's lists as arrays. Only their form and their cost are checked here."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Refuted, entries, indices, members, number
from exactmmn.checker.bounds.tiles.budget import Budget
from exactmmn.geometry.points import Points, to_points
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.fields.field import Number, field_of, join_all
from exactmmn.numbers.fields.work import size
from exactmmn.problem import Problem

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
    text: Array  # for each value, a number that it shares only with equal ones


def read(problem: Problem, points: object, tiles: object, groups: object) -> Data:
    further = to_points(entries(points, "points"), "point", limits.RESULT_DIGITS)
    places = Points.concatenate([problem.terminals, further])
    lists = [entries(tile, "a tile") for tile in entries(tiles, "tiles")]
    if not all(tile and len(tile) % 3 == 0 for tile in lists):
        raise Refuted("a tile must have triangles, and three points for each")
    corners = indices([point for tile in lists for point in tile], "a tile", len(places))
    sizes = [len(tile) // 3 for tile in lists]

    routes, listed, bars, leaf_of, group_of, counts = (array("q") for _ in range(6))
    texts: list[Any] = []
    for index, group in enumerate(entries(groups, "groups")):
        own, tree = members(group, "routes", "tree")
        own = [_route(each, problem, len(places), len(sizes)) for each in entries(own, "routes")]
        if not own:
            raise Refuted(f"group {index} has no route")
        for leaf, barred in _leaves(entries(tree, "tree"), len(own), len(places)):
            for route, point, side in barred:
                bars.extend((len(counts) + route, point, side))
            for (head, its_tiles), row in zip(own, leaf, strict=True):
                row = entries(row, "a route's values")
                if sum(sizes[tile] for tile in its_tiles) > 2 * len(row):  # Euler's formula
                    raise Refuted(f"group {index}: a route has too few values for its triangles")
                for tile in its_tiles:
                    listed.extend((len(counts), tile))
                routes.extend(head)
                leaf_of.append(len(group_of))
                counts.append(len(row))
                texts += row
            group_of.append(index)

    value_count = np.array(counts, np.int64)
    values, text = _values(problem, places, sum(sizes), texts, value_count)
    return Data(
        points=places,
        corners=corners.reshape(-1, 3),
        tile_size=np.array(sizes, np.int64),
        routes=np.array(routes, np.int64).reshape(-1, 4),
        listed=np.array(listed, np.int64).reshape(-1, 2),
        bars=np.array(bars, np.int64).reshape(-1, 3),
        leaf=np.array(leaf_of, np.int64),
        group=np.array(group_of, np.int64),
        value_count=value_count,
        values=values[text],
        text=text,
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
    if not its_tiles:
        raise Refuted(f"the route {found} has no tile")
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


def _values(
    problem: Problem, points: Points, triangles: int, texts: list[Any], counts: Array
) -> tuple[Elements, Array]:
    """Values, and the place of each text's; unless the check's arithmetic is past the limit."""
    written = sum(len(text) for text in texts if type(text) is str)
    vertices = [c for vertex in problem.ball.vertices for c in vertex]
    given = join_all([field_of(vertices), problem.terminals.x.field, problem.terminals.y.field])
    budget = Budget((written + 2 * len(texts) + 6 * triangles + 10 * len(points)) * given.degree)
    numbers: list[Number] = []
    lengths: list[int] = []
    known: dict[str, int] = {}  # texts repeat

    def place(text: object) -> int:
        if type(text) is str and (found := known.setdefault(text, len(numbers))) < len(numbers):
            return found
        numbers.append(number(text, "a value"))
        lengths.append(_bits(numbers[-1]))
        budget.spend(8, lengths[-1])
        return len(numbers) - 1

    index = np.fromiter(map(place, texts), np.int64, len(texts))
    field = join_all([field_of([*vertices, *numbers]), points.x.field, points.y.field])
    bits = max(map(_bits, vertices)) + sum(
        column.height.bit_length() + column.denominator.bit_length()
        for column in (points.x, points.y)
    )
    product = field.degree**2
    budget.spend(16 * problem.ball.directions * len(points) * field.degree, bits)
    budget.spend(8 * triangles * product, bits)
    budget.spend(8 * field.degree, sum(lengths))  # unlike denominators multiply in the last sums
    longest = np.maximum.reduceat(np.array(lengths, np.int64)[index], np.cumsum(counts) - counts)
    for count, length in zip(counts.tolist(), longest.tolist(), strict=True):
        budget.spend(16 * count * product, bits + length)
    return Elements.of(numbers, field), index


def _bits(value: Number) -> int:
    if type(value) is mpq:
        return value.numerator.bit_length() + value.denominator.bit_length()
    return size(value.field.coordinates(value))
