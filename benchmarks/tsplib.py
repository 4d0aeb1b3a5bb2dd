"""Each TSPLIB file against each method: length, bound and time, the check included.

python -m benchmarks.tsplib FOLDER [--ball BALL] [--time-limit SECONDS] [--methods METHOD ...]
"""

import argparse
import sys
import time
from pathlib import Path

import exactmmn as mmn
from benchmarks.processes import header, row
from exactmmn.api.solve import METHODS
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Point


def point_sets(folder: Path) -> dict[str, list[Point]]:
    """The distinct points of each file that has coordinates, the smallest file first."""
    files = {}
    for path in sorted(folder.glob("*.tsp")):
        try:
            files[path.stem] = list(dict.fromkeys(mmn.read_points(path)))
        except mmn.InputError as error:
            print(f"skipped: {error}", file=sys.stderr)
    return dict(sorted(files.items(), key=lambda item: len(item[1])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--ball", default="l1")
    parser.add_argument("--time-limit", type=float, default=300, help="for optimal, on each file")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    args = parser.parse_args()
    header("file", "method", "length", "lower bound", "length / bound", "seconds")
    for name, points in point_sets(args.folder).items():
        for method in args.methods:
            start = time.perf_counter()
            result = mmn.solve(points, args.ball, method, time_limit=args.time_limit)
            seconds = f"{time.perf_counter() - start:.2f}"
            ratio = (
                "optimal" if result.optimal else f"{float(result.length / result.lower_bound):.6f}"
            )
            row(
                name,
                method,
                *map(decimal_text, (result.length, result.lower_bound)),
                ratio,
                seconds,
            )


if __name__ == "__main__":
    main()
