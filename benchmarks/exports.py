"""Checking our own CSV export, against checking the result file. It prints a Markdown table.

python -m benchmarks.exports
"""

import tempfile
from pathlib import Path

import exactmmn as mmn
from benchmarks.kinds import integers, write
from benchmarks.processes import exactmmn, fastest, header, row


def main() -> None:
    header("`exactmmn check`, 30,000 points under `hexagon`", "time", "ratio")
    with tempfile.TemporaryDirectory() as name:
        saved, table = Path(name, "result.json"), Path(name, "network.csv")
        points = write(Path(name, "points.txt"), integers(30_000))
        result = mmn.solve(mmn.read_points(points), "hexagon", check=False)
        result.save(saved)
        mmn.export(result, table)
        apart = exactmmn("check", table, "--terminals", points, "--ball", "hexagon")
        costs = fastest(3, exactmmn("check", saved), apart)
    for source, cost in zip(("the result file", "the CSV export"), costs, strict=True):
        row(source, f"{cost.seconds:.2f} s", f"{cost.seconds / costs[0].seconds:.1f}")


if __name__ == "__main__":
    main()
