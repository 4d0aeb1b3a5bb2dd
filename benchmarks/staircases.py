"""`best` and `optimal` on long staircases. Times are CPU times, the check included.

python -m benchmarks.staircases [ROW ...]
"""

import argparse
import random
import time
from statistics import mean
from typing import Any, Literal

import exactmmn as mmn
from benchmarks.processes import header, row

Method = Literal["best", "optimal"]
Case = tuple[Any, dict[str, Any]]  # the points, and the arguments that say what is wanted

SEEDS = {30: 10, 100: 4, 300: 2, 1000: 2}  # terminals: instances


def chain(size: int, seed: int) -> list[tuple[int, int]]:
    """Steps of 1 to 9 right and down, after one more terminal below and left of them all."""
    rng, points = random.Random(seed), [(0, 0)]
    while len(points) < size:
        points.append((points[-1][0] + rng.randint(1, 9), points[-1][1] - rng.randint(1, 9)))
    return [(-3, points[-1][1] - 4), *points]


def measure(name: str, ball: str, method: Method, cases: list[Case]) -> None:
    gaps, times = [], []
    for points, wanted in cases:
        start = time.process_time()
        result = mmn.solve(points, ball, method, **wanted)
        times.append(time.process_time() - start)
        gaps.append(result.length / result.lower_bound - 1)
    proved, worst = f"{gaps.count(0)} of {len(gaps)}", f"{float(max(gaps)):.2%}"
    row(name, ball, method, proved, worst, f"{mean(times):.1f}")


def family(ball: str, method: Method, sizes: dict[int, int]) -> None:
    for size, count in sizes.items():
        drawn = (mmn.generate("staircase", size, ball, seed=seed) for seed in range(count))
        measure(f"staircase {size}", ball, method, [(points, {}) for points in drawn])


def facing() -> None:
    for size, count in (100, 10), (300, 2):
        chains = (chain(size, seed) for seed in range(count))
        cases: list[Case] = [([*points, (points[-1][0] + 5, 2)], {}) for points in chains]
        measure(f"two sides {size}", "l1", "optimal", cases)


def rooted() -> None:
    for ball in "l1", "octagon":
        chains = (mmn.generate("staircase", 1000, ball, seed=seed) for seed in range(2))
        cases = [(points, {"root": _outlier(points)}) for points in chains]
        measure("root 1000", ball, "optimal", cases)


def proofs() -> None:
    for ball in "hexagon", "octagon":
        family(ball, "optimal", {30: 3, 60: 3})


def _outlier(points: list[Any]) -> Any:
    """A terminal off the chain: the farthest from the line between two that are on it."""
    plain = sorted((float(x), float(y), i) for i, (x, y) in enumerate(points))
    (x, y, _), (u, v, _) = plain[len(plain) // 4], plain[-len(plain) // 4]
    return points[max(plain, key=lambda p: abs((p[0] - x) * (v - y) - (p[1] - y) * (u - x)))[2]]


ROWS = {
    "l1": lambda: family("l1", "optimal", SEEDS | {3000: 1}),
    "facing": facing,
    "root": rooted,
    "hexagon": lambda: family("hexagon", "best", SEEDS),
    "octagon": lambda: family("octagon", "best", SEEDS),
    "proofs": proofs,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
    names = parser.parse_args().rows or list(ROWS)
    if unknown := set(names) - set(ROWS):
        parser.error(f"unknown row {min(unknown)}")
    header("terminals", "ball", "method", "proved", "worst gap", "mean seconds")
    for name in names:
        ROWS[name]()


if __name__ == "__main__":
    main()
