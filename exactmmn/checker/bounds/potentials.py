"""Potentials on triangles, a lower bound on and off the grid (`proofs/potentials.md`).

Each listed pair has a function that is linear on each triangle. If the slopes that their paths can
climb add up to at most 1 everywhere, no network is shorter than the functions' total rise.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gmpy2 import mpq, mpz

from exactmmn.checker.bounds.certificate import (
    Refuted,
    confirm,
    entries,
    indices,
    members,
    number,
)
from exactmmn.checker.bounds.mesh import Frames, Mesh, Route, require_tiling
from exactmmn.errors import InputError
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, common_denominator
from exactmmn.numbers.fields.field import Number, Point, field_of
from exactmmn.problem import Problem

THEOREM = "potentials on triangles (proofs/potentials.md)"
KINDS = ("all",)

STEPS = 50_000_000  # a step is about one product of short rationals


@dataclass(frozen=True, eq=False)
class Leaf:
    node: int
    routes: tuple[Route, ...]
    bound: object
    triangles: Array
    potentials: list[list[Number]]


def verify(data: object, problem: Problem) -> Number:
    """The least of the bounds of the leaves."""
    if problem.direction is not None:
        raise Refuted("potentials bound a whole network, not one direction")
    try:
        stated, points, leaves = read(data, problem)
        frames = Frames(problem.ball, Points.of(points))
    except InputError as error:  # the numbers together are past a limit
        raise Refuted(str(error)) from None
    bounds = []
    for leaf in leaves:
        try:
            bounds.append(_bound(leaf, frames))
        except Refuted as error:
            raise Refuted(f"node {leaf.node}: {error}") from None
    return confirm(stated, min(bounds))


def _bound(leaf: Leaf, frames: Frames) -> Number:
    require_tiling(frames, leaf.triangles.tolist())
    mesh, potentials, total = Mesh(frames, leaf.triangles), [], mpq(0)
    for pair, (route, values) in enumerate(zip(leaf.routes, leaf.potentials, strict=True)):
        k, p, q = route.direction, route.start, route.end
        if frames.x[k][p] > frames.x[k][q] or frames.y[k][p] > frames.y[k][q]:
            raise Refuted(f"terminals {p} and {q} are not a pair of direction {k}")
        vertices = mesh.vertices(mesh.admitted(route)).tolist()
        if p not in vertices or q not in vertices:
            raise Refuted(f"a terminal of pair {pair} is on none of the pair's tracks")
        if len(values) != len(vertices):
            raise Refuted(f"pair {pair} needs {len(vertices)} values, not {len(values)}")
        potentials.append(dict(zip(vertices, values, strict=True)))
        total += potentials[-1][q] - potentials[-1][p]
    for track, load, length in loads(mesh, leaf.routes, potentials):
        if load > length:
            place = f"along b_{mesh.family[track]} at point {mesh.apex[track]}"
            raise Refuted(f"the slopes {place} add up to more than 1")
    return confirm(leaf.bound, total)


def loads(
    mesh: Mesh, routes: Sequence[Route], potentials: Sequence[Mapping[int, Number]]
) -> Iterator[tuple[int, Number, Number]]:
    """Each track, the sum of the rises along it that are positive, and its length."""
    users = defaultdict(list)
    for route, potential in zip(routes, potentials, strict=True):
        tracks = mesh.admitted(route)
        for track, sense in zip(tracks.tolist(), mesh.senses(route, tracks).tolist(), strict=True):
            users[track].append((sense, potential))
    for track, using in users.items():
        terms, length = mesh.measure(track)
        rises = (sense * sum(w * potential[v] for v, w in terms) for sense, potential in using)
        yield track, sum(rise for rise in rises if rise > 0), length


def branches(routes: tuple[Route, ...], pair: int, point: int) -> list[tuple[Route, ...]]:
    """A monotone path passes under the point, or over it."""
    route = routes[pair]
    under = replace(route, under=(*route.under, point))
    over = replace(route, over=(*route.over, point))
    return [(*routes[:pair], case, *routes[pair + 1 :]) for case in (under, over)]


def read(data: object, problem: Problem) -> tuple[object, list[Point], list[Leaf]]:
    """The stated bound, all the points, and the leaves of a whole tree that is not too costly."""
    stated, listed, pairs, tree = members(data, "bound", "points", "pairs", "tree")
    m, n = problem.ball.directions, len(problem.terminals)
    count = n + len(entries(listed, "points"))
    steps = _within_limit(32 * count * m)
    if any(len(entries(point, "a point")) != 2 for point in listed):
        raise Refuted("a point must hold two numbers")
    others = [_numbers(point, "a point", steps) for point in listed]

    leaves, waiting = [], [tuple(_route(pair, m, n) for pair in entries(pairs, "pairs"))]
    for index, node in enumerate(entries(tree, "tree")):
        if not waiting:
            raise Refuted(f"the tree is complete before node {index}")
        routes = waiting.pop()
        walls = m + sum(4 + len(route.under) + len(route.over) for route in routes)
        steps = _within_limit(steps + 8 * walls)
        if isinstance(node, Mapping) and "pair" in node:
            pair, point = members(node, "pair", "point")
            indices([pair], f"node {index}: pair", len(routes))
            indices([point], f"node {index}: point", count)
            waiting += reversed(branches(routes, pair, point))
            continue
        bound, corners, rows = members(node, "bound", "triangles", "potentials")
        corners = indices(corners, f"node {index}: triangles", count)
        rows = [entries(row, "a potential") for row in entries(rows, "potentials")]
        if len(corners) % 3 or len(rows) != len(routes):
            raise Refuted(f"node {index} needs three corners a triangle, and one potential a pair")
        in_bulk = len(corners) * walls + count * m + len(routes) ** 2
        steps += 96 * m + len(corners) + 16 * sum(map(len, rows)) + in_bulk // 64
        table = [_numbers(row, "a potential", steps) for row in rows]
        leaves.append(Leaf(index, routes, bound, corners.reshape(-1, 3), table))
    if waiting:
        raise Refuted("a branch of the tree is missing")

    points = [*problem.terminals, *((x, y) for x, y in others)]
    rows = [*problem.ball.vertices, *points, *(row for leaf in leaves for row in leaf.potentials)]
    numbers = [value for row in rows for value in row]
    try:
        field, length = field_of(numbers), max(len(str(value)) for value in numbers)
        for leaf in leaves:  # a sum over the pairs is as long as their common denominator
            parts = (c for row in leaf.potentials for v in row for c in field.coordinates(v))
            common = common_denominator({part.denominator for part in parts})
            length = max(length, mpz(common).num_digits())
    except InputError as error:
        raise Refuted(str(error)) from None
    _within_limit(steps * field.degree, length)
    return stated, points, leaves


def _route(pair: object, m: int, n: int) -> Route:
    values = entries(pair, "a pair")
    if len(values) != 3:
        raise Refuted("a pair must hold a direction and two terminals")
    indices(values[:1], "the direction of a pair", m)
    indices(values[1:], "the terminals of a pair", n)
    return Route(*values)


def _numbers(texts: list[object], name: str, steps: int) -> list[Number]:
    """A short text can stand for a long number, so each is weighed before the next is read."""
    values = []
    for text in texts:
        values.append(number(text, name))
        _within_limit(steps, len(str(values[-1])))
    return values


def _within_limit(steps: int, length: int = 0) -> int:
    """Refuse too many steps on numbers of this length."""
    size = 1 + length // 200
    if steps * size * math.isqrt(size) > STEPS:
        raise Refuted(f"checking it would pass the limit of {STEPS} steps")
    return steps
