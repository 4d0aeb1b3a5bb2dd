"""Seeded families of terminals. Most are drawn in a frame, so they are degenerate for its ball."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.geometry.ball import Ball, change_frame, valid_direction, vertex
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column, combine, weighted_sum
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.arguments import valid_seed, whole
from exactmmn.oracles.families.competing import competing
from exactmmn.oracles.families.draws import Draws
from exactmmn.readers.balls import BallLike, to_ball

_LATTICE_DIRECTIONS = 6  # with more, a few steps already reach millions of points
_CLOUD, _CLOUD_DEVIATION = 20, 20_000
_EXPONENTS = (20, 40, 330)  # past the mantissa of a double, past 128 bits, past its exponent


@dataclass(frozen=True)
class _Order:
    """What a family is asked for."""

    n: int
    ball: Ball
    k: int
    draws: Draws

    def placed(self, x: Array, y: Array, denominator: int = 1) -> Points:
        """The points with these coordinates in frame k."""
        points = Points(Column((x,), denominator), Column((y,), denominator))
        return change_frame(self.ball, points, self.k, None)

    def cells(self) -> tuple[Array, Array]:
        """Distinct cells of a square grid that they fill by about two thirds."""
        side = math.isqrt(3 * self.n // 2 - 1) + 1
        return np.divmod(self.draws.order(side * side)[: self.n], side)

    def scattered(self, side: int) -> Points:
        """Distinct integer points of a square."""
        points = Points.of([])
        while len(points) < self.n:
            x, y = (Column((self.draws.below(side, self.n - len(points)),)) for _ in "xy")
            points = Points.concatenate([points, Points(x, y)]).distinct()
        return points


def _uniform(order: _Order) -> Points:
    """integer points of a square of side 1000 N"""
    return order.scattered(1000 * order.n)


def _clustered(order: _Order) -> Points:
    """integer points in normal clouds of about 20, in a square of side 10**6"""
    n, draws = order.n, order.draws
    clouds = max(n // _CLOUD, 2 if n >= 4 else 1)
    centres = [draws.below(10**6, clouds) for _ in "xy"]
    points = Points.of([])
    while (count := n - len(points)) > 0:
        cloud = draws.below(clouds, count)
        x, y = (Column((axis[cloud] + draws.bell(_CLOUD_DEVIATION, count),)) for axis in centres)
        points = Points.concatenate([points, Points(x, y)]).distinct()
    return points


def _ties(order: _Order) -> Points:
    """two thirds of a tiny grid along two legal directions"""
    return order.placed(*order.cells())


def _lines(order: _Order) -> Points:
    """each point on a legal line through an earlier one, in every direction of the ball"""
    n, draws, vertices = order.n, order.draws, Points.of(order.ball.vertices)
    points = Points.of([(mpq(0), mpq(0))])
    while len(points) < n:
        count = min(len(points), n - len(points))
        starts = points.take(draws.below(len(points), count))
        steps = vertices.take((order.k + len(points) + np.arange(count)) % len(vertices))
        moved = _moved(starts, steps, 1 + draws.below(2 * n, count))
        points = Points.concatenate([points, moved]).distinct()
    return points


def _collinear(order: _Order) -> Points:
    """all on one legal line"""
    along = order.draws.rising(order.n, 9)
    across = np.full(order.n, order.draws.choice(range(10)), np.int64)
    return order.placed(*order.draws.choice([(along, across), (across, along)]))


def _diagonal(order: _Order) -> Points:
    """all on one line that is not legal"""
    along = order.draws.rising(order.n, 4)
    x, y = (along * order.draws.choice((1, 2, 3)) for _ in "xy")
    return order.placed(x, y)


def _lattice(order: _Order) -> Points:
    """sums of few vertices of the ball, with one in five left out"""
    ball, wanted = order.ball, order.n + order.n // 4
    directions = range(order.k, order.k + min(ball.directions, _LATTICE_DIRECTIONS))
    steps = Points.of([vertex(ball, k + half) for k in directions for half in (0, ball.directions)])
    shells, total = [Points.of([(mpq(0), mpq(0))])], 1
    while total < wanted:  # breadth first: a step leads to the shell before, the same or the next
        start, step = np.divmod(np.arange(len(shells[-1]) * len(steps)), len(steps))
        moved = _moved(shells[-1].take(start), steps.take(step), np.ones(len(step), np.int64))
        near = Points.concatenate([*shells[-2:], moved]).distinct()
        new = near.take(slice(sum(map(len, shells[-2:])), None))
        shells.append(new.take(order.draws.order(len(new))[: wanted - total]))
        total += len(shells[-1])
    return Points.concatenate(shells).take(order.draws.order(wanted)[: order.n])


def _staircase(order: _Order) -> Points:
    """one staircase that holds all but three or four of the points"""
    n, draws = order.n, order.draws
    x, y = draws.rising(n, 9), draws.rising(n, 9)
    base = draws.choice((1, 2))
    y = np.concatenate([y[:base][::-1], y[base:][::-1]])
    return order.placed(*draws.choice([(x, y), (x.max() - x, y.max() - y)]))


def _competing(order: _Order) -> Points:
    """staircases that want the switch of a strip on opposite sides; from 6 points on"""
    return order.placed(*competing(order.draws, order.n))


def _near_ties(order: _Order) -> Points:
    """a tiny grid, with every tie broken by less than a double can hold"""
    n, draws = order.n, order.draws
    unit = 10 ** (draws.choice((18, 30)) + len(str(n)))
    x, y = (weighted_sum([unit, 1], [c + 1, draws.order(n) - n // 2]) for c in order.cells())
    return order.placed(x, y, unit)


def _huge(order: _Order) -> Points:
    """a sparse grid with a step just over 10**20, 10**40 or 10**330"""
    step, points = 10 ** order.draws.choice(_EXPONENTS) + 1, order.scattered(2 * order.n)
    return order.placed(weighted_sum([step], points.x.parts), weighted_sum([step], points.y.parts))


def _tiny(order: _Order) -> Points:
    """a sparse grid with a step of 10**-20, 10**-40 or 10**-330"""
    unit, points = 10 ** order.draws.choice(_EXPONENTS), order.scattered(2 * order.n)
    return order.placed(points.x.parts[0], points.y.parts[0], unit)


def _scales(order: _Order) -> Points:
    """gaps of about 10**-20, 1 and 10**20 side by side"""
    n, draws = order.n, order.draws

    def axis() -> Array:
        units = np.array([1, 10**20, 10**40], object)[draws.order(n) % 3]
        return np.cumsum(units * (1 + draws.below(9, n)).astype(object))[draws.order(n)]

    return order.placed(axis(), axis(), 10**20)


def _moved(starts: Points, steps: Points, times: Array) -> Points:
    def axis(start: Column, step: Column) -> Column:
        spare = int(times.max())
        parts = tuple(weighted_sum([1], [part], spare) * times for part in step.parts)
        return combine((mpq(1), start), (mpq(1), Column(parts, step.denominator, step.field)))

    return Points(axis(starts.x, steps.x), axis(starts.y, steps.y))


# A corpus draws from these unless told otherwise. Stored ones resume only while the list stays.
FAMILIES: dict[str, Callable[[_Order], Points]] = {
    "uniform": _uniform,
    "ties": _ties,
    "lines": _lines,
    "collinear": _collinear,
    "diagonal": _diagonal,
    "lattice": _lattice,
    "staircase": _staircase,
    "competing": _competing,
    "near-ties": _near_ties,
    "huge": _huge,
    "tiny": _tiny,
    "scales": _scales,
}
CATALOGUE = FAMILIES | {"clustered": _clustered}


def generate(
    family: str, n: int, ball: BallLike = "l1", *, seed: int = 0, direction: int = 0
) -> list[Point]:
    """Exactly n distinct points of a family, the same on every platform.

    The families are uniform, clustered, ties, lines, collinear, diagonal, lattice, staircase,
    competing, near-ties, huge, tiny and scales; `exactmmn generate --help` describes each. Grids
    and staircases lie in the frame of `direction`.

    >>> len(set(generate("ties", 20, "hexagon", seed=3)))
    20
    """
    return list(draw(family, n, to_ball(ball), seed, direction))


def draw(family: str, n: int, ball: Ball, seed: int, direction: int) -> Points:
    """What `generate` returns, as columns."""
    n = whole("the number of points", n, 1, limits.POINTS)
    draws = Draws(f"{valid_family(family)} {valid_seed(seed)}")
    points = CATALOGUE[family](_Order(n, ball, valid_direction(ball, direction), draws))
    return points.take(draws.order(n))  # sorted input would hide faults


def valid_family(family: object) -> str:
    if not isinstance(family, str) or family not in CATALOGUE:
        raise InputError(f"unknown family {quote(family)}; use {', '.join(CATALOGUE)}")
    return family
