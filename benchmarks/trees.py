"""`best` and `optimal` for a root and for chosen pairs. Times are CPU times, the check included.

python -m benchmarks.trees [ROW ...] [--nets FOLDER] [--tsplib FOLDER] [--seeds N]

The *baseline* is the time of `optimal` for all pairs on usa13509.tsp under l1, in the same run.
The folder of nets holds gcd.nets, aes.nets, ispd18.nets, and the table peers.csv with the columns
file and net, and a length for each other program. With no row, all but `goals` run.
"""

import argparse
import csv
import json
import random
import resource
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from statistics import mean
from typing import Any

import exactmmn as mmn
from benchmarks.polygons import cpu, gap
from benchmarks.processes import header, row
from exactmmn.readers.points import read_instances
from proofs.checks.chosen_flow import flow_optimum

SIDE = 10**6
DESIGNS = ("gcd.nets", "aes.nets", "ispd18.nets")
PEERS = ("salt_rsa", "salt_eps0", "prim_dijkstra_alpha1")
KNOWN = Path(__file__).parent.parent / "tests" / "known_pairs.json"

Case = tuple[list[Any], dict[str, Any]]  # the points, and the arguments that say what is wanted


def uniform(count: int, seed: int) -> list[tuple[int, int]]:
    rng = random.Random(seed)
    return [(rng.randrange(SIDE), rng.randrange(SIDE)) for _ in range(count)]


def case(shape: str, count: int, seed: int) -> Case:
    """So many sinks or pairs. The ends of a short pair are up to SIDE / sqrt(count) apart."""
    if shape.endswith("sinks"):
        points = uniform(count + 1, seed)
        if shape == "clustered sinks":
            points = mmn.generate("clustered", count + 1, seed=seed)
        return points, {"root": points[0]}
    points = uniform(2 * count, seed)
    if shape == "short pairs":
        shrink = 2 * count**0.5
        points[count:] = [
            (x + round((2 * u - SIDE) / shrink), y + round((2 * v - SIDE) / shrink))
            for (x, y), (u, v) in zip(points[:count], points[count:], strict=True)
        ]
    return points, {"pairs": list(zip(points[:count], points[count:], strict=True))}


def solved(given: Case, method: str, ball: Any = "l1", **options: Any) -> tuple[float, Any]:
    return cpu(mmn.solve, given[0], ball, method, **given[1], **options)


def flow_model(given: Case) -> tuple[float, Any]:
    points, root = given[0], given[0].index(given[1]["root"])
    whole = [(int(x), int(y)) for x, y in points]
    return cpu(flow_optimum, whole, [(root, sink) for sink in range(len(points))])


def percent(length: Any, optimum: Any) -> str:
    return f"{100 * float(length / optimum - 1):.3g}%"


class Rows:
    """Each public method prints one table."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._seeds = args, range(args.seeds)

    @cached_property
    def _baseline(self) -> float:
        points = mmn.read_points(self._args.tsplib / "usa13509.tsp")
        seconds, _ = cpu(mmn.solve, points, "l1", "optimal")
        print(f"\nThe baseline is {seconds:.1f} s.")
        return seconds

    def _design(self, name: str) -> Iterator[tuple[str, Case]]:
        for net in read_instances(self._args.nets / name):
            yield net.name, (list(net.points), {"root": net.points[net.source]})

    def _proofs(self, rows: list[tuple[str, int, str]], time_limit: float | None = None) -> None:
        baseline = self._baseline
        header("input", "ball", "proved", "worst gap", "most seconds", "most baselines")
        for shape, count, ball in rows:
            runs = [
                solved(case(shape, count, seed), "optimal", ball, time_limit=time_limit)
                for seed in self._seeds
            ]
            seconds, results = max(time for time, _ in runs), [result for _, result in runs]
            proved = f"{sum(result.optimal for result in results)} of {len(runs)}"
            worst = gap(max(results, key=lambda result: result.gap))
            times = f"{seconds:.1f}", f"{seconds / baseline:.2f}"
            row(f"{count:,} {shape}", ball, proved, worst, *times)

    def nets(self) -> None:
        """`optimal` on each net, and how much longer the others are: in all, and at worst."""
        with (self._args.nets / "peers.csv").open() as table:
            peers = {(line["file"], line["net"]): line for line in csv.DictReader(table)}
        header("design", "proved", "seconds", "best loses", "its worst gap", "best", *PEERS)
        for design in self._args.designs:
            seconds, proved, widest, lengths = 0.0, 0, 0, []
            for name, given in self._design(design):
                time, result = solved(given, "optimal")
                seconds, proved = seconds + time, proved + result.optimal
                others = [int(peers[design, name][peer]) for peer in PEERS]
                _, best = solved(given, "best")
                lengths.append((result.length, best.length, *others))
                widest = max(widest, best.gap or 0)
            optima, *columns = zip(*lengths, strict=True)
            excess = [
                f"{percent(sum(column), sum(optima))}, up to "
                + percent(max(a / b for a, b in zip(column, optima, strict=True) if b), 1)
                for column in columns
            ]
            losses = sum(own > min(others) for _, own, *others in lengths)
            proofs = f"{proved} of {len(optima)}", f"{seconds:.1f}"
            row(design, *proofs, losses, percent(1 + widest, 1), *excess)

    def polygon_nets(self) -> None:
        header("design", "ball", "proved", "seconds")
        for ball in "hexagon", "octagon":
            runs = [solved(given, "optimal", ball) for _, given in self._design("gcd.nets")]
            proved = f"{sum(result.optimal for _, result in runs)} of {len(runs)}"
            row("gcd.nets", ball, proved, f"{sum(time for time, _ in runs):.1f}")

    def roots(self) -> None:
        shapes = [(shape, 300, "l1") for shape in ("uniform sinks", "clustered sinks")]
        self._proofs(shapes + [("uniform sinks", 100, ball) for ball in ("hexagon", "octagon")])

    def pairs(self) -> None:
        self._proofs([("uniform pairs", 12, "l1"), ("uniform pairs", 6, "octagon")])

    def goals(self) -> None:
        """Larger inputs, each with the time limit."""
        rows = [("uniform sinks", 1_000, ball) for ball in ("l1", "hexagon", "octagon")]
        rows += [("uniform sinks", 10_000, "l1"), ("uniform pairs", 30, "l1")]
        self._proofs([*rows, ("short pairs", 2_000, "l1")], self._args.time_limit)

    def textbook(self) -> None:
        header("input", "flow model, seconds", "optimal, seconds", "times faster")
        for name, cases in (
            ("50 uniform pins", [case("uniform sinks", 49, seed) for seed in self._seeds]),
            ("gcd.nets", [given for _, given in self._design("gcd.nets")]),
        ):
            theirs = ours = 0.0
            for given in cases:
                (other, optimum), (own, result) = flow_model(given), solved(given, "optimal")
                if not result.optimal or result.length != optimum:
                    sys.exit(f"{name}: the flow model has {optimum}, but optimal has {result}")
                theirs, ours = theirs + other, ours + own
            row(name, f"{theirs:.2f}", f"{ours:.2f}", f"{theirs / ours:.1f}")

    def best(self) -> None:
        header("input", "ball", "worst gap", "mean seconds")
        for shape, count, ball in (
            ("uniform sinks", 300, "l1"),
            ("clustered sinks", 300, "l1"),
            ("uniform sinks", 300, "octagon"),
            ("uniform pairs", 12, "l1"),
            ("short pairs", 300, "l1"),
        ):
            runs = [solved(case(shape, count, seed), "best", ball) for seed in self._seeds]
            worst = gap(max((result for _, result in runs), key=lambda result: result.gap))
            row(f"{count:,} {shape}", ball, worst, f"{mean(time for time, _ in runs):.1f}")
        ratios = []
        for known in json.loads(KNOWN.read_text()):
            if "pairs" in known:
                points = known["points"]
                pairs = [(points[p], points[q]) for p, q in known["pairs"]]
                length = mmn.solve(points, known["ball"], pairs=pairs).length
                ratios.append(float(length / (known.get("optimum") or known["lattice_optimum"])))
        print(
            f"\nOn {len(ratios)} known optima for pairs, best is {percent(mean(ratios), 1)} over."
        )

    def large(self) -> None:
        """Run it alone for the memory to be its own: the peak is that of the process so far."""
        header("input", "gap of best", "seconds", "times the first", "peak MB")
        times = []
        for shape, count in (
            ("uniform sinks", 10_000),
            ("uniform sinks", 100_000),
            ("short pairs", 10_000),
            ("uniform pairs", 10_000),
        ):
            seconds, result = solved(case(shape, count, 0), "best")
            times.append(seconds)
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
            row(
                f"{count:,} {shape}",
                gap(result),
                f"{seconds:.1f}",
                f"{seconds / times[0]:.1f}",
                peak,
            )


def main() -> None:
    names = [name for name in vars(Rows) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(names))
    parser.add_argument("--nets", type=Path, help="for nets, polygon_nets and textbook")
    parser.add_argument("--tsplib", type=Path, help="for roots, pairs and goals")
    parser.add_argument("--designs", nargs="+", default=DESIGNS, help="for nets")
    parser.add_argument("--seeds", type=int, default=3, help="instances of each shape")
    parser.add_argument("--time-limit", type=float, default=600, help="for each of the goals")
    args = parser.parse_args()
    chosen = args.rows or [name for name in names if name != "goals"]
    if unknown := set(chosen) - set(names):
        parser.error(f"unknown row {min(unknown)}; use {', '.join(names)}")
    if args.nets is None and {"nets", "polygon_nets", "textbook"} & set(chosen):
        parser.error("these rows need --nets")
    if args.tsplib is None and {"roots", "pairs", "goals"} & set(chosen):
        parser.error("these rows need --tsplib")
    solved(case("uniform sinks", 20, 0), "optimal")  # so that no row pays for the imports
    rows = Rows(args)
    for name in chosen:
        getattr(rows, name)()


if __name__ == "__main__":
    main()
