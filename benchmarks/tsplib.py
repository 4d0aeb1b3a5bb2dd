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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--ball", default="l1")
    parser.add_argument("--time-limit", type=float, default=300, help="for optimal, on each file")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    args = parser.parse_args()
    files = {}
    for path in sorted(args.folder.glob("*.tsp")):
        try:
            files[path.stem] = set(mmn.read_points(path))
        except mmn.InputError as error:
            print(f"skipped: {error}", file=sys.stderr)
    header("file", "method", "length", "lower bound", "length / bound", "seconds")
    for name, points in sorted(files.items(), key=lambda item: len(item[1])):
        for method in args.methods:
            start = time.perf_counter()
            result = mmn.solve(sorted(points), args.ball, method, time_limit=args.time_limit)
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
