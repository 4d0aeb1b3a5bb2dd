"""Speed and memory as ratios within one run, of whole processes. It prints Markdown tables.

python -m benchmarks.speed [--tsplib FOLDER] [PART ...]
"""

import argparse
import tempfile
from pathlib import Path

import exactmmn as mmn
from benchmarks import shapes
from benchmarks.processes import Cost, Job, exactmmn, fastest, header, row, timed
from benchmarks.shapes import RATIONAL_OCTAGON
from tests import flow_model

BASELINE = Path(__file__).with_name("baseline.py")
METHODS = ("best", "paper", "cut")
COLUMNS = (*METHODS, "check of best")


class Bench:
    def __init__(self, folder: Path, tsplib: Path | None) -> None:
        self.folder, self.tsplib = folder, tsplib
        self.points, self.result = folder / "points.txt", folder / "best.json"

    def solve(self, method: str, *flags: str) -> Job:
        output = self.folder / f"{method}.json"
        return exactmmn(
            "solve", self.points, "--method", method, "--no-check", "-o", output, *flags
        )

    def each(self, *flags: str) -> list[Job]:
        """The three methods, and the check of the result of `best`."""
        return [*(self.solve(method, *flags) for method in METHODS), exactmmn("check", self.result)]

    def sorting(self) -> None:
        header("uniform points", "baseline", *COLUMNS, "most memory")
        for n, rounds in (200_000, 5), (1_000_000, 2):
            shapes.write(shapes.uniform, n, self.points)
            base, *costs = fastest(rounds, (BASELINE, self.points), *self.each())
            ratios = (f"{cost.seconds / base.seconds:.2f}" for cost in costs)
            row(f"{n:,}", f"{base.seconds:.1f} s", *ratios, _memory(costs))

    def growth(self) -> None:
        header("ten times the points: time, memory", *COLUMNS, "most memory")
        for name in "uniform", "lattice", "rising", "falling", "circle", "clusters":
            costs = []
            for n in 100_000, 1_000_000:
                shapes.write(getattr(shapes, name), n, self.points)
                costs.append(fastest(1, *self.each()))
            self._growth_row(name, *costs)
        if self.tsplib:
            points, costs = mmn.read_points(self.tsplib / "pla85900.tsp"), []
            for chosen in points[::10], points:
                self.points.write_text("".join(f"{x} {y}\n" for x, y in chosen))
                costs.append(fastest(1, *self.each()))
            self._growth_row("pla85900", *costs)

    def _growth_row(self, name: str, small: list[Cost], large: list[Cost]) -> None:
        pairs = zip(small, large, strict=True)
        ratios = (f"{b.seconds / a.seconds:.1f}, {b.megabytes / a.megabytes:.1f}" for a, b in pairs)
        row(name, *ratios, _memory(large))

    def directions(self) -> None:
        header("100,000 points: time for each direction, against m = 2", *COLUMNS)
        points = shapes.write(shapes.uniform, 100_000, self.points)
        self.points.write_text("".join(f"{x // 100} {y // 100}\n" for x, y in points))
        balls = {f"m = {m}": (m, shapes.farey_ball(m)) for m in (2, 4, 8, 16)}
        first = None
        for name, (m, ball) in {**balls, "`octagon`": (4, "octagon")}.items():
            seconds = [cost.seconds / m for cost in fastest(1, *self.each(f"--ball={ball}"))]
            first = first or seconds
            row(name, *(f"{time / base:.2f}" for time, base in zip(seconds, first, strict=True)))

    def staircase(self) -> None:
        header("one staircase", *COLUMNS, "most memory")
        for size in 1_250, 2_500, 5_000:
            shapes.write(shapes.staircase, size, self.points)
            costs = fastest(1, *self.each())
            row(f"{size:,}", *(f"{cost.seconds:.1f} s" for cost in costs), _memory(costs))

    def small(self) -> None:
        header("job", "against", "ratio")

        def compare(name: str, job: Job, yardstick: str, base_job: Job) -> None:
            cost, base = fastest(7, job, base_job)
            row(name, f"{yardstick} ({base.seconds:.2f} s)", f"{cost.seconds / base.seconds:.2f}")

        imports = "import gmpy2, numpy"
        for n in 10, 30:
            shapes.write(shapes.uniform, n, self.points)
            job = exactmmn("solve", self.points, "-o", self.result)
            compare(f"solve {n} points, checked", job, f"`{imports}`", ("-c", imports))
        points = shapes.write(shapes.uniform, 3_000, self.points)
        for steps, kind in (1, "one bend a path"), (2, "off the grid, three bends a path"):
            shapes.write_foreign(points, steps, self.result)
            name = f"check a foreign network of 3,000 terminals, {kind}"
            compare(name, exactmmn("check", self.result), "`cut`", self.solve("cut"))
        for method in METHODS if self.tsplib else ():
            flags = f"{self.tsplib}/pcb3038.tsp", "--method", method, "-o", self.result, "--ball"
            regular, rational = (
                exactmmn("solve", *flags, b) for b in ("octagon", RATIONAL_OCTAGON)
            )
            name = f"`{method}` on pcb3038 under `octagon`"
            compare(name, regular, f"`{RATIONAL_OCTAGON}`", rational)

    def rivals(self) -> None:
        header("job", "the usual way", "exactmmn", "times faster")

        def compare(job: str, theirs: float, ours: float) -> None:
            row(job, f"{theirs:.1f} s", f"{ours:.2f} s", f"{theirs / ours:.1f}")

        def prove(name: str, points: list) -> None:
            """Within this process, after a first run has loaded the libraries."""
            runs = (timed(mmn.solve, points, "l1", "optimal") for _ in range(3))
            ours = min(runs, key=lambda run: run[0])
            theirs = timed(flow_model.l1_optimum, points)
            if not ours[1].optimal or ours[1].length != theirs[1]:
                raise SystemExit(f"{name}: the optima differ")
            compare(f"flow model against `optimal`, {name}", theirs[0], ours[0])

        prove("50 uniform points", shapes.write(shapes.uniform, 50, self.points))
        if self.tsplib:
            prove("kroA100", mmn.read_points(self.tsplib / "kroA100.tsp"))
        for n in 100, 200, 400:
            shapes.write(shapes.uniform, n, self.points)
            jobs = exactmmn("check", self.result), ("-m", "benchmarks.dijkstra", self.result)
            _, ours, theirs = fastest(1, self.solve("best"), *jobs)
            compare(f"Dijkstra against `check`, {n} points", theirs.seconds, ours.seconds)


def _memory(costs: list[Cost]) -> str:
    return f"{max(cost.megabytes for cost in costs):.0f} MB"


def main() -> None:
    parts = ["sorting", "growth", "directions", "staircase", "small", "rivals"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}")
    parser.add_argument("--tsplib", type=Path, help="a folder of TSPLIB files")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        for part in args.parts or parts:
            getattr(Bench(Path(folder), args.tsplib), part)()


if __name__ == "__main__":
    main()
