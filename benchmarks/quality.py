"""`best` against the proved optimum on small l1 instances of every family.

python -m benchmarks.quality
"""

from statistics import mean

import exactmmn as mmn
from benchmarks.processes import header, row
from exactmmn.oracles.families.catalogue import FAMILIES

SIZES = {8: 40, 12: 30, 20: 10, 30: 5}  # terminals: instances of each family


def main() -> None:
    header("family", "instances", "optimum proved", "mean excess", "worst excess")
    for family in FAMILIES:
        excess, proved = [], 0
        for n, count in SIZES.items():
            for seed in range(count):
                points = mmn.generate(family, n, seed=seed)
                optimal = mmn.solve(points, method="optimal")
                excess.append(float(mmn.solve(points).length / optimal.lower_bound - 1))
                proved += optimal.optimal
        row(family, len(excess), proved, f"{mean(excess):.3%}", f"{max(excess):.3%}")


if __name__ == "__main__":
    main()
