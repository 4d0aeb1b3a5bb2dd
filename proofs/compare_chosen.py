"""Try to break `best` and `optimal` for a root and for pairs, on small instances with many ties.

From the top of the repository: python -m proofs.compare_chosen [--count N] [--seed S]
The exit status is 1 if any instance shows a mismatch; each is printed.
"""

import argparse
import itertools
import random
import sys
from collections import Counter

import networkx as nx
from tqdm import tqdm

import exactmmn as mmn
from proofs.checks.chosen_flow import flow_optimum
from proofs.checks.lattice import HEXAGONAL, OCTAGONAL

BALLS = ("l1", HEXAGONAL, OCTAGONAL)
KINDS = ("root", "pairs", "root as pairs", "all pairs", "one direction")


def instances(seed):
    """The kind, the ball, distinct points, and pairs of their indices."""
    rng = random.Random(seed)
    for kind, ball in itertools.cycle(itertools.product(KINDS, BALLS)):
        side, most = rng.choice((3, 5, 8)), 14 if kind == "root" else 7
        cells = list(itertools.product(range(side), repeat=2))
        points = rng.sample(cells, rng.randint(2, min(most, len(cells))))
        pairs = list(itertools.combinations(range(len(points)), 2))
        if kind == "pairs":
            pairs = [rng.sample(range(len(points)), 2) for _ in range(rng.randint(1, 6))]
        elif kind == "one direction":
            pairs = [tuple(map(points.index, pair)) for pair in mmn.Ball(ball).pairs(points, 0)]
        elif kind != "all pairs":
            pairs = pairs[: len(points) - 1]
        if pairs:
            yield kind, ball, points, pairs


def judge(kind, ball, points, pairs):
    """What is wrong, if anything; and whether `best` and `optimal` proved their answers."""
    wanted = {"root": points[0]}
    if kind != "root":
        wanted = {"pairs": [(points[p], points[q]) for p, q in pairs]}
    best, optimal = (mmn.solve(points, ball, method, **wanted) for method in ("best", "optimal"))
    if kind in ("all pairs", "one direction"):
        other = mmn.solve(points, ball, "optimal", direction=None if kind == "all pairs" else 0)
        least, most = other.lower_bound, other.length
    else:
        most = flow_optimum(points, pairs, ball)
        least = most if ball == "l1" or kind != "pairs" else 0  # pairs may leave the lattice
    faults = []
    for result in best, optimal:
        if not mmn.check(result, plain=True):
            faults.append(f"{result.method} is invalid")
        if result.lower_bound > most or result.length < least:
            faults.append(
                f"{result.method} has {result.lower_bound} to {result.length}, "
                f"but the optimum is from {least} to {most}"
            )
        if kind == "root" and not nx.is_tree(mmn.to_networkx(result)):
            faults.append(f"{result.method} is no tree")
    return faults, best.optimal, optimal.optimal


def compare(cases):
    counts = Counter(instances=0, mismatches=0)
    for case in cases:
        faults, by_best, by_optimal = judge(*case)
        counts.update({"instances": 1, "mismatches": int(bool(faults))})
        counts.update({"proved by best": int(by_best), "proved by optimal": int(by_optimal)})
        if faults or not by_optimal:
            print(f"{'mismatch' if faults else 'no proof'} on {case}", *faults, sep="\n  ")
    return counts


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args(arguments)
    cases = itertools.islice(instances(args.seed), args.count)
    counts = compare(tqdm(cases, total=args.count, disable=None))
    print(", ".join(f"{count} {name}" for name, count in counts.items()))
    return int(counts["mismatches"] > 0)


if __name__ == "__main__":
    sys.exit(main())
