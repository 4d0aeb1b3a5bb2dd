"""The parts `cover`, `tiles` and `potentials`, each as piecewise affine functions of routes."""

from collections.abc import Mapping, Sequence
from typing import Any

from exactmmn.checker.bounds import potentials
from exactmmn.checker.bounds.certificate import Problem, number
from exactmmn.checker.bounds.mesh import Frames, Mesh
from exactmmn.geometry.points import Points
from exactmmn.witness.partition import Affine, Cut, Leaf, Triangle, partition, through
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import by_cases, counted, together
from exactmmn.witness.quadratic import ONE, ZERO, Point, Quadratic

_X, _Y = (ONE, ZERO, ZERO), (ZERO, ONE, ZERO)


class Routes:
    """The plane starts with the distinct terminals, which are at `places` in the file."""

    def __init__(self, plane: Plane, places: Sequence[int]) -> None:
        self.plane, self.places = plane, places
        self.listed: list[str] = []

    def add(self, k: int, p: int, q: int) -> int:
        self.listed.append(f"{k % len(self.plane.vertices) + 1} {self.places[p]} {self.places[q]}")
        return len(self.listed)

    def stretches(self) -> list[str]:
        return [
            f"pay {self.add(k, first, last)} {_flat(_X)}"
            for k in range(self.plane.directions)
            for first, last in self.plane.outer_points(k, len(self.places))
            if first != last
        ]

    def text(self, plans: Sequence[str]) -> str:
        return "\n".join(["potentials", counted(self.listed, "\n"), together(plans)])


def by_cover(routes: Routes) -> str:
    """Each link of a heaviest matching climbs along its own family (`proofs/cover.md`)."""
    plane, plans = routes.plane, routes.stretches()
    for k in range(plane.directions):
        here, earlier = plane.frame(k), plane.frame(k - 1)
        lines = plane.outer_points(k, len(routes.places))
        links, reach, was = [], ZERO, 0
        for (first, last), (next_first, next_last) in zip(lines, lines[1:], strict=False):
            rising, falling = (
                here[next_first][0] - here[last][0],
                earlier[first][1] - earlier[next_last][1],
            )
            kind = 1 if rising > ZERO else -1 if falling > ZERO else 0
            shares_an_end = kind * was < 0
            reach = max(ZERO, max(rising, falling) - (reach if shares_an_end else ZERO))
            route = (k, last, next_first) if kind > 0 else (k - 1, next_last, first)
            links.append((route, _X if kind > 0 else _Y, reach > ZERO, shares_an_end))
            was = kind
        is_free = True
        for route, potential, reaches, shares_an_end in reversed(links):  # as in Theorem 3
            if is_taken := is_free and reaches:
                plans.append(f"pay {routes.add(*route)} {_flat(potential)}")
            is_free = not (is_taken and shares_an_end)
    return routes.text(plans)


def by_tiles(routes: Routes, part: Mapping[str, Any]) -> str:
    known: dict[str, Quadratic] = {}  # values repeat

    def value(text: object) -> Quadratic:
        if (key := str(text)) not in known:
            known[key] = routes.plane.number(number(text, "a value"))
        return known[key]

    tiles = list(map(_triangles, part["tiles"]))

    def group(listed: Sequence[Sequence[Any]], tree: Sequence[Any]) -> str:
        boxes = [
            _Box(routes, k, p, q, c, [triangle for tile in own for triangle in tiles[tile]])
            for k, p, q, c, own in listed
        ]

        def cases(split: Mapping[str, Any], first: str, second: str) -> str:
            box = boxes[split["route"]]
            return _cases(box.route, box.placed[split["point"]], first, second)

        def leaf(values: Sequence[Sequence[object]], _: tuple) -> str:
            plans = (box.pay(list(map(value, own))) for box, own in zip(boxes, values, strict=True))
            return together(list(filter(None, plans)))

        return by_cases(iter(tree), cases, leaf)

    return routes.text(routes.stretches() + [group(g["routes"], g["tree"]) for g in part["groups"]])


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
            x, y = self.placed[c]
            self.walls = [(ONE, ZERO, -x), (ZERO, ONE, -y)]
            self.goals = [
                z for z in self.corners if self.placed[z][0] == x or self.placed[z][1] == y
            ]

    def pay(self, values: list[Quadratic]) -> str | None:
        value = dict(zip(self.corners, values, strict=True))
        goal = min(value[corner] for corner in self.goals)
        if goal <= value[self.start]:
            return None
        walls = "".join(f"c {_words(wall)} {_flat((ZERO, ZERO, goal))} " for wall in self.walls)
        inside = _potential(self.tree, self.placed, value, goal if walls else None)
        return f"pay {self.route} {walls}{inside}"


def by_potentials(routes: Routes, part: Mapping[str, Any], problem: Problem) -> str:
    """Each pair takes the triangles near its rectangle, with 0 where it has no value."""
    plane = routes.plane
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
        return above if above == rest else f"c {_words(tree.line)} {above} {rest}"
    values = [value[corner] for corner in tree.triangle]
    a, b, c = function = through([placed[corner] for corner in tree.triangle], values)
    if top is None or max(values) <= top:
        return _flat(function)
    level = _flat((ZERO, ZERO, top))
    return level if min(values) >= top else f"c {_words((a, b, c - top))} {level} {_flat(function)}"


def _triangles(corners: Sequence[int]) -> list[Triangle]:
    return list(zip(corners[::3], corners[1::3], corners[2::3], strict=True))


def _cases(route: int, point: Point, first: str, second: str) -> str:
    return f"cases {route} {_words(point)}\n{first}\n{second}"


def _flat(function: Affine) -> str:
    return f"f {_words(function)}"


def _words(numbers: Sequence[Quadratic]) -> str:
    return " ".join(map(str, numbers))
