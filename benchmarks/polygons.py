"""`best` and `optimal` under balls with six or more vertices. Times are CPU times.

python -m benchmarks.polygons FOLDER [PART ...] [--balls BALL ...] [--files NAME ...]
"""

import argparse
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import exactmmn as mmn
from benchmarks.processes import header, row
from benchmarks.tsplib import point_sets
from exactmmn.numbers.expressions.convert import decimal_text

BALLS = ("1,0 1,1 0,1", "hexagon", "octagon")
SMALL = 500


def cpu(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    start = time.process_time()
    value = function(*arguments, **options)
    return time.process_time() - start, value


def gap(result: mmn.Result) -> str:
    return "optimal" if result.optimal else f"{100 * float(result.gap):.3g}%"


def values(result: mmn.Result) -> int:
    """How many values of potentials the certificate holds."""
    groups = result.certificate.get("tiles", {}).get("groups", [])
    leaves = [node for group in groups for node in group["tree"] if isinstance(node, list)]
    return sum(len(own) for leaf in leaves for own in leaf)


def clouds(seed: int) -> list[tuple[int, int]]:
    """Six squares of 25 uniform points, each a tenth as wide as the whole."""
    rng, points = random.Random(seed), []
    for _ in range(6):
        x, y = rng.randrange(900_000), rng.randrange(900_000)
        points += [(x + rng.randrange(100_000), y + rng.randrange(100_000)) for _ in range(25)]
    return points


def tie_rich(n: int, seed: int) -> list[tuple[int, int]]:
    """Cells of a 40 by 40 grid, so that each row and column holds several."""
    return [divmod(cell, 40) for cell in random.Random(seed).sample(range(1600), n)]


class Benchmark:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._files = args, point_sets(args.folder)

    def small(self) -> None:
        """Files of up to 500 terminals, and generated sets of 200."""
        sets = {name: points for name, points in self._files.items() if len(points) <= SMALL}
        sets |= {family: mmn.generate(family, 200) for family in ("uniform", "clustered")}
        sets["ties"] = tie_rich(200, 0)
        self._table(sets)

    def clouds(self) -> None:
        self._table({f"clouds-{seed}": clouds(seed) for seed in range(4)}, time_limit=120)

    def large(self) -> None:
        sets = {name: points for name, points in self._files.items() if len(points) > SMALL}
        self._table(sets)

    def uniform(self) -> None:
        """`best` on uniform points."""
        header("points", "ball", "instances", "worst gap", "most seconds")
        for n in 10, 15, 20, 30, 50, 100, 200, 400, 700, 1000, 1500, 3000, 10_000:
            for ball in self._args.balls:
                sets = [mmn.generate("uniform", n, seed=s) for s in range(max(100 // n, 1))]
                seconds, results = zip(*(cpu(mmn.solve, each, ball) for each in sets), strict=True)
                worst = max(results, key=lambda result: result.gap)
                row(n, ball, len(sets), gap(worst), f"{max(seconds):.1f}")

    def _table(self, sets: dict[str, Any], time_limit: float | None = None) -> None:
        args = self._args
        header(
            *("set", "ball", "gap of `best`", "seconds", "length of `optimal`", "gap"),
            *("seconds", "values / terminal", "check: µs / value"),
        )
        for name in args.files or sets:
            for ball in args.balls if name in sets else ():
                quick, best = cpu(mmn.solve, sets[name], ball)
                slow, result = cpu(mmn.solve, sets[name], ball, "optimal", time_limit=time_limit)
                checking, report = cpu(mmn.check, result)
                assert report.valid and result.length <= best.length
                size = values(result)
                row(
                    *(name, ball, gap(best), f"{quick:.1f}", decimal_text(result.length)),
                    *(gap(result), f"{slow:.1f}"),
                    *(size // len(sets[name]), f"{1e6 * checking / size:.0f}" if size else ""),
                )
                if args.save:
                    result.save(args.save / f"{name}-{ball.replace(' ', '_')}.json")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", help="small, clouds, large or uniform; all by default")
    parser.add_argument("--balls", nargs="+", default=BALLS)
    parser.add_argument("--files", nargs="+", help="only the sets with these names")
    parser.add_argument("--save", type=Path, help="a folder for the results of optimal")
    args = parser.parse_args()
    benchmark = Benchmark(args)
    parts = {name: getattr(benchmark, name) for name in ("small", "clouds", "large", "uniform")}
    for part in args.parts or parts:
        parts[part]()


if __name__ == "__main__":
    main()
