"""Seeded inputs for the benchmarks: integer points below 10**9, and other programs' networks."""

import json
import math
import random
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

SIDE = 10**9
RATIONAL_HEXAGON, RATIONAL_OCTAGON = "1,0 1,1 0,1", "3,0 2,2 0,3 -2,2"
Pairs = list[tuple[int, int]]


def uniform(n: int, rng: random.Random) -> Pairs:
    return [(rng.randrange(SIDE), rng.randrange(SIDE)) for _ in range(n)]


def lattice(n: int, rng: random.Random) -> Pairs:
    return [divmod(i, math.isqrt(n)) for i in range(n)]


def rising(n: int, rng: random.Random) -> Pairs:
    return [(7 * i, 3 * i) for i in range(n)]


def falling(n: int, rng: random.Random) -> Pairs:
    return [(7 * i, 3 * (n - i)) for i in range(n)]


def circle(n: int, rng: random.Random) -> Pairs:
    angles, radius = (rng.uniform(0, math.tau) for _ in range(n)), SIDE // 2 - 1
    return [(round(radius * (1 + math.cos(a))), round(radius * (1 + math.sin(a)))) for a in angles]


def clusters(n: int, rng: random.Random) -> Pairs:
    centres = rng.choices(uniform(20, rng), k=n)
    return [(round(rng.gauss(x, SIDE / 200)), round(rng.gauss(y, SIDE / 200))) for x, y in centres]


def staircase(n: int, rng: random.Random) -> Pairs:
    """One staircase of n terminals, and the four that make its crossing."""
    x, y = (sorted(rng.sample(range(10, SIDE - 1), n)) for _ in "xy")
    return [(0, 2), (2, 0), (3, SIDE - 1), (SIDE - 1, 3), *zip(x, y[::-1], strict=True)]


def farey_ball(m: int) -> str:
    """A nearly round ball of 2, 4, 8 or 16 directions, whose frames have no denominators."""
    steps = [(1, 0), (0, 1), (-1, 0)]
    while len(steps) <= m:
        steps = [v for p, q in pairwise(steps) for v in (p, (p[0] + q[0], p[1] + q[1]))] + [(-1, 0)]
    sizes = [round(100 * math.hypot(*step)) for step in steps]
    return " ".join(
        f"{x}/{size},{y}/{size}" for (x, y), size in zip(steps[:m], sizes, strict=False)
    )


def write(shape: Callable[[int, random.Random], Pairs], n: int, path: Path) -> Pairs:
    rng = random.Random(n)
    points = shape(n, rng)
    rng.shuffle(points)
    path.write_text("".join(f"{x} {y}\n" for x, y in points))
    return points


def write_foreign(points: Pairs, steps: int, path: Path) -> None:
    """An l1 network made without the library: overlapping, unordered and off the grid.

    Each terminal is joined to the highest one below and left of it, and to the leftmost one above
    and right, by a staircase path of this many steps; the same for the mirrored points.
    """
    pairs = set()
    for sign in 1, -1:
        placed = [(sign * x, y) for x, y in points]
        for x, y in placed:
            below = max(
                ((v, u) for u, v in placed if u <= x and v <= y and (u, v) != (x, y)),
                default=(y, x),
            )
            above = min(
                ((u, v) for u, v in placed if u >= x and v >= y and (u, v) != (x, y)),
                default=(x, y),
            )
            pairs |= {
                ((sign * below[1], below[0]), (sign * x, y)),
                ((sign * x, y), (sign * above[0], above[1])),
            }
    segments = []
    for (px, py), (qx, qy) in sorted(pairs):
        xs = [px + (qx - px) * i // steps for i in range(steps + 1)]
        ys = [py + (qy - py) * i // steps for i in range(steps + 1)]
        for i in range(steps):
            corner = xs[i + 1], ys[i]
            segments += [(corner, (xs[i], ys[i])), (corner, (xs[i + 1], ys[i + 1]))]
    path.write_text(json.dumps({"ball": "l1", "terminals": points, "segments": segments}))
