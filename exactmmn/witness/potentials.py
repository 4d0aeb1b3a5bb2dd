"""The parts `tiles`, `tables` and `potentials`, with piecewise affine functions of routes."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from exactmmn.checker.bounds import potentials
from exactmmn.checker.bounds.certificate import number
from exactmmn.checker.bounds.mesh import Frames, Mesh
from exactmmn.geometry.points import Points
from exactmmn.witness.partition import Affine, Cut, Leaf, Triangle, partition, through
from exactmmn.witness.plans import by_cases, together
from exactmmn.witness.quadratic import ONE, ZERO, Point, Quadratic
from exactmmn.witness.routes import Routes, words
from exactmmn.witness.tables import table_plans


def by_tiles(routes: Routes, part: Mapping[str, Any]) -> str:
    known: dict[str, Quadratic] = {}  # values repeat

    def value(text: object) -> Quadratic:
        if (key := str(text)) not in known:
            known[key] = routes.plane.number(number(text, "a value"))
        return known[key]

    tiles, tables = list(map(_triangles, part["tiles"])), table_plans(routes, part)

    def group(index: int, listed: Sequence[Sequence[Any]], tree: Sequence[Any]) -> str:
        leaves = count()
        boxes = [
            _Box(routes, k, p, q, c, [triangle for tile in own for triangle in tiles[tile]])
            for k, p, q, c, own in listed
        ]

        def cases(split: Mapping[str, Any], first: str, second: str) -> str:
            box = boxes[split["route"]]
            return _cases(box.route, box.placed[split["point"]], first, second)

        def leaf(values: Sequence[Sequence[object]], _: tuple) -> str:
            plans = (box.pay(list(map(value, own))) for box, own in zip(boxes, values, strict=True))
            return together([*filter(None, plans), *tables[index, next(leaves)]])

        return by_cases(iter(tree), cases, leaf)

    plans = [plan for k in range(routes.plane.directions) for plan in routes.stretches(k)]
    plans += (group(index, g["routes"], g["tree"]) for index, g in enumerate(part["groups"]))
    return routes.text(plans + tables[None])


class _Box:
    """A route of `tiles`. Its potential stops at its least goal, and stays there beyond the box."""

    def __init__(
        self, routes: Routes, k: int, p: int, q: int, c: int, triangles: list[Triangle]
    ) -> None:
        self.route, self.placed, self.start = routes.add(k, p, q), routes.plane.frame(k), p
        self.tree = partition(routes.plane, k, triangles)
        self.corners = sorted({corner for triangle in triangles for corner in triangle})
        self.walls, self.goals = list[Affine](), [q]
        if c != q:
            corner = self.placed[c]
            short = [axis for axis in (0, 1) if corner[axis] != self.placed[q][axis]]
            self.walls = [(ZERO, ONE, -corner[1]) if a else (ONE, ZERO, -corner[0]) for a in short]
            self.goals = [
                z for z in self.corners if any(self.placed[z][a] == corner[a] for a in short)
            ]

    def pay(self, values: list[Quadratic]) -> str | None:
        value = dict(zip(self.corners, values, strict=True))
        goal = min(value[corner] for corner in self.goals)
        if goal <= value[self.start]:
            return None
        walls = "".join(f"c {words(wall)} {_flat((ZERO, ZERO, goal))} " for wall in self.walls)
        inside = _potential(self.tree, self.placed, value, goal if walls else None)
        return f"pay {self.route} {walls}{inside}"


def by_potentials(routes: Routes, part: Mapping[str, Any]) -> str:
    """Each pair takes the triangles near its rectangle, with 0 where it has no value."""
    plane, problem = routes.plane, routes.problem
    _, points, leaves = potentials.read(part, problem)
    frames, waiting = Frames(problem.ball, Points.of(points)), iter(leaves)
    numbers = [routes.add(*pair) for pair in part["pairs"]]

    def cases(split: Mapping[str, Any], first: str, second: str) -> str:
        point = plane.frame(part["pairs"][split["pair"]][0])[split["point"]]
        return _cases(numbers[split["pair"]], point, first, second)

    def leaf(node: Mapping[str, Any], _: tuple) -> str:
        read, triangles, plans = next(waiting), _triangles(node["triangles"]), []
        mesh = Mesh(frames, read.triangles)
        for route, pair, values in zip(numbers, read.routes, read.potentials, strict=True):
            k, near = pair.direction, triangles
            for rank in plane.ranks(k, 0), plane.ranks(k, 1):
                low, high = rank[pair.start], rank[pair.end]
                near = [
                    t
                    for t in near
                    if min(rank[z] for z in t) <= high and max(rank[z] for z in t) >= low
                ]
            value = {corner: ZERO for triangle in near for corner in triangle}
            value.update(
                zip(
                    mesh.vertices(mesh.admitted(pair)).tolist(),
                    map(plane.number, values),
                    strict=True,
                )
            )
            if value[pair.end] > value[pair.start]:
                tree = partition(plane, k, near)
                plans.append(f"pay {route} {_potential(tree, plane.frame(k), value, None)}")
        return together(plans)

    return routes.text([by_cases(iter(part["tree"]), cases, leaf)])


def _potential(
    tree: Cut | Leaf, placed: list[Point], value: Mapping[int, Quadratic], top: Quadratic | None
) -> str:
    """The text of the function with these values at the corners, but nowhere above `top`."""
    if isinstance(tree, Cut):
        above, rest = (_potential(side, placed, value, top) for side in (tree.above, tree.rest))
        return above if above == rest else f"c {words(tree.line)} {above} {rest}"
    values = [value[corner] for corner in tree.triangle]
    a, b, c = function = through([placed[corner] for corner in tree.triangle], values)
    if top is None or max(values) <= top:
        return _flat(function)
    level = _flat((ZERO, ZERO, top))
    return level if min(values) >= top else f"c {words((a, b, c - top))} {level} {_flat(function)}"


def _triangles(corners: Sequence[int]) -> list[Triangle]:
    return list(zip(corners[::3], corners[1::3], corners[2::3], strict=True))


def _cases(route: int, point: Point, first: str, second: str) -> str:
    return f"cases {route} {words(point)}\n{first}\n{second}"


def _flat(function: Affine) -> str:
    return f"f {words(function)}"
