"""This tree's CPU time over that of an earlier release. The two take turns on each input.

python -m benchmarks.release FOLDER [PART ...] [--commit COMMIT] [--files NAME ...]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import exactmmn as mmn
from benchmarks.polygons import BALLS, SMALL
from benchmarks.processes import header, row
from benchmarks.tsplib import point_sets

ROOT = Path(__file__).resolve().parent.parent

# It reads one case from each line. The first calls load every module, so start-up does not count.
_WORKER = """
import json, sys, time
import exactmmn as mmn
for ball in "l1", "hexagon", "octagon":
    for method in "best", "optimal":
        mmn.solve(mmn.generate("uniform", 12), ball, method)
for line in sys.stdin:
    points, ball, method = json.loads(line)
    start = time.process_time()
    result = mmn.solve(points, ball, method)
    print(json.dumps([time.process_time() - start, float(result.gap)]), flush=True)
"""


class Tree:
    def __init__(self, folder: Path | str) -> None:
        settings = {**os.environ, "PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        command = [sys.executable, "-c", _WORKER]
        self._worker: Any = subprocess.Popen(command, cwd=folder, env=settings, text=True, **pipes)

    def solve(self, points: Any, ball: str, method: str) -> tuple[float, float]:
        """The seconds and the gap."""
        case = [[list(map(str, point)) for point in points], ball, method]
        print(json.dumps(case), file=self._worker.stdin, flush=True)
        return json.loads(self._worker.stdout.readline())


def compare(trees: list[Tree], sets: dict[str, Any], balls: Any, method: str) -> None:
    header("set", "ball", "seconds before", "now", "ratio", "gap before", "now")
    ratios: dict[str, list[float]] = {ball: [] for ball in balls}
    for name, points in sets.items():
        for ball in balls:
            (old, old_gap), (new, gap) = (tree.solve(points, ball, method) for tree in trees)
            ratios[ball].append(new / old)
            figures = (f"{value:.2f}" for value in (old, new, new / old))
            row(name, ball, *figures, f"{old_gap:.2%}", f"{gap:.2%}" if gap else "optimal")
    for ball, some in ratios.items():
        print(f"{method}, {ball}: geometric mean {geometric_mean(some):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", help="optimal or best; both by default")
    parser.add_argument("--commit", default="b60930e")
    parser.add_argument("--balls", nargs="+", default=["l1", *BALLS])
    parser.add_argument("--files", nargs="+", help="only the sets with these names")
    args = parser.parse_args()
    files = point_sets(args.folder)
    parts = {
        "optimal": {name: points for name, points in files.items() if len(points) <= SMALL},
        "best": {str(n): mmn.generate("uniform", n) for n in (100, 200, 400, 700, 1000, 1500)},
    }
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", args.commit, "exactmmn"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        trees = [Tree(folder), Tree(ROOT)]
        for method in args.parts or parts:
            sets = {k: v for k, v in parts[method].items() if k in (args.files or [k])}
            compare(trees, sets, args.balls, method)


if __name__ == "__main__":
    main()
