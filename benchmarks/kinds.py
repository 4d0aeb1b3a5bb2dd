"""Doubles and regular polygons against integers and rational balls. It prints Markdown tables.

python -m benchmarks.kinds [--rounds N] [--million]
"""

import argparse
import contextlib
import io
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import exactmmn as mmn
from benchmarks.processes import exactmmn, fastest, header, row
from benchmarks.shapes import RATIONAL_HEXAGON, RATIONAL_OCTAGON, SIDE
from exactmmn.cli import main as command

MANY, MILLION = 100_000, 1_000_000
Call = Callable[[], object]


def integers(n: int) -> np.ndarray:
    return np.random.default_rng(n).integers(0, SIDE, (n, 2))


def doubles(n: int) -> np.ndarray:
    return np.random.default_rng(n).random((n, 2))


def write(path: Path, points: np.ndarray, form: str = "{!r} {!r}") -> Path:
    path.write_text("".join(form.format(*point) + "\n" for point in points.tolist()))
    return path


def compare(rounds: int, job: str, call: Call, against: str, yardstick: Call) -> None:
    """The least CPU time of each, over runs that take turns."""

    def seconds(function: Call) -> float:
        start = time.process_time()
        with contextlib.redirect_stdout(io.StringIO()):
            function()
        return time.process_time() - start

    times = [(seconds(call), seconds(yardstick)) for _ in range(rounds)]
    ours, theirs = map(min, zip(*times, strict=True))
    row(job, against, f"{ours:.2f} s", f"{ours / theirs:.1f}")


def solving(rounds: int) -> None:
    header("`solve` and `check`, 100,000 uniform points", "against", "time", "ratio")

    def job(points: np.ndarray, ball: str) -> Call:
        return partial(mmn.solve, points, ball)  # it checks its answer

    whole, real, plain = integers(MANY), doubles(MANY), "integers below 10⁹"
    compare(rounds, "doubles in [0, 1), `l1`", job(real, "l1"), plain, job(whole, "l1"))
    for name, ball in ("hexagon", RATIONAL_HEXAGON), ("octagon", RATIONAL_OCTAGON):
        compare(rounds, f"`{name}`", job(whole, name), f"`{ball}`", job(whole, ball))
    both, rational = job(real, "octagon"), job(whole, RATIONAL_OCTAGON)
    compare(rounds, "doubles, `octagon`", both, f"integers, `{RATIONAL_OCTAGON}`", rational)
    lattice = np.random.default_rng(0).permutation(np.argwhere(np.ones((316, 316))))
    tenths, units = job(lattice * 0.1, "l1"), job(lattice, "l1")
    compare(rounds, "a lattice of doubles, `l1`", tenths, "a lattice of integers", units)
    header("`solve` alone, 10⁶ uniform points", "against", "time", "ratio")
    points = integers(MILLION)
    axes = [points[:, 0].copy(), points[:, 1].copy()] * 2
    compare(
        rounds,
        "an array of integers, `l1`",
        partial(mmn.solve, points, check=False),
        "NumPy's `argsort`, twice for each direction",
        lambda: [np.argsort(axis) for axis in axes],
    )


def files(rounds: int, folder: Path) -> None:
    header("files, 100,000 uniform points", "against", "cost", "ratio")
    whole, real = write(folder / "whole", integers(MANY)), write(folder / "real", doubles(MANY))

    def saved(points: Path, ball: str) -> Path:
        return folder / f"{points.name} {ball}.json"

    def steps(points: Path, ball: str) -> dict[str, Call]:
        output = str(saved(points, ball))
        return {
            "`exactmmn solve -o`": partial(
                command, ["solve", str(points), f"--ball={ball}", "-o", output]
            ),
            "writing the result": mmn.solve(mmn.read_points(points), ball, check=False).to_json,
            "`exactmmn check`": partial(command, ["check", output]),
        }

    rational = f"`{RATIONAL_OCTAGON}`"
    for name, ours, against, theirs in (
        ("17-digit decimals, `l1`", (real, "l1"), "integers", (whole, "l1")),
        ("integers, `octagon`", (whole, "octagon"), rational, (whole, RATIONAL_OCTAGON)),
        (
            "decimals, `octagon`",
            (real, "octagon"),
            f"integers, {rational}",
            (whole, RATIONAL_OCTAGON),
        ),
    ):
        yardsticks = steps(*theirs)
        for step, call in steps(*ours).items():
            compare(rounds, f"{step}: {name}", call, against, yardsticks[step])
        size, other = (saved(*job).stat().st_size for job in (ours, theirs))
        row(
            f"the size of the result: {name}",
            against,
            f"{size / 1e6:.0f} MB",
            f"{size / other:.1f}",
        )


def million(folder: Path) -> None:
    header("10⁶ points under `l1`", "`exactmmn solve -o`", "`exactmmn check`")
    points, output = folder / "points.txt", folder / "result.json"
    four = np.hstack([integers(MILLION), integers(MILLION + 1)[1:]])
    for name, values, form in (
        ("integers below 10⁹", four, "{} {}"),
        ("17-digit decimals", doubles(MILLION), "{!r} {!r}"),
        ("integers of 36 digits", four, "{0}{2:09}{1:09}{3:09} {1}{3:09}{0:09}{2:09}"),
        ("thirds and sevenths", four, "{}/3 {}/7"),
        ("a + b√2", four, "{}+{}*sqrt(2) {}+{}*sqrt(2)"),
    ):
        write(points, values, form)
        costs = fastest(1, exactmmn("solve", points, "-o", output), exactmmn("check", output))
        row(name, *(f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB" for cost in costs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="runs of each job")
    parser.add_argument("--million", action="store_true", help="only a million points of each kind")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if args.million:
            million(Path(folder))
        else:
            solving(args.rounds)
            files(args.rounds, Path(folder))


if __name__ == "__main__":
    main()
