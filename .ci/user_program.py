"""A user's program, which mypy and pyright check against the installed package.

A line marked `type: ignore` must be an error: both report a mark that is not needed.
"""

# pyright: reportUnnecessaryTypeIgnoreComment=error

from fractions import Fraction
from pathlib import Path
from typing import assert_type

import exactmmn as mmn


def right() -> None:
    points = [(0, 0), (2, Fraction(1, 2)), (1, "sqrt(3)")]
    result = mmn.solve(points, ball="hexagon", method="optimal", time_limit=5)
    print(float(result.length), result.length - result.lower_bound, len(result.segments))
    assert_type(result.optimal, bool)
    for (x, y), _ in result.segments:
        print(float(x), float(y))
    result.save(Path("result.json"))
    result.plot("network.svg")

    mine = mmn.Result("l1", [(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))], length="3")
    assert_type(mine.ball, mmn.Ball)
    report = mmn.check(mine)
    assert_type(report.result, mmn.Result)
    if report.pair is not None:
        print(mine.ball.distance(*report.pair))

    tree = mmn.solve({"driver": (0, 0), "sink": (2, 1)}, root="driver")
    print(tree.root, tree.names, f"{tree.summary()['gap']:.1%}", tree.to_table(parents=True))
    assert_type(mmn.check(tree, bend=True).unchecked, tuple[str, ...])
    print(mmn.Result("l1", tree.terminals, tree.segments, pairs=[((0, 0), (2, 1))]).pairs)

    results: list[mmn.Result] = [result, mine, mmn.load("result.json")]
    for each in results:
        mmn.assert_valid(each.terminals, each.segments, each.ball, max_ratio=2)
        mmn.export(each, "segments.csv")
    explanation = mmn.explain(mmn.generate("ties", 9, seed=1), mmn.Ball("l1"), direction=1)
    print([strip.switch for strip in explanation.strips], mmn.plot(explanation))
    corpus = mmn.oracle("cases", count=2, size=3, families=["ties"])
    grades = mmn.grade("cases", ["false"], shrink=False)
    print(corpus.proved, [failure.kind for failure in grades.failures])


def wrong() -> None:
    mmn.solve([(0, 0)], method="optmal")  # type: ignore[arg-type]
    mmn.solve([(0, 0)], direction="0")  # type: ignore[arg-type]
    mmn.Result("l1", [(0, 0)])  # type: ignore[call-arg]
    float(mmn.load("result.json").length)  # type: ignore[arg-type]
    mmn.solve([(0, 0)]).optimal = True  # type: ignore[misc]
    mmn.slove([(0, 0)])  # type: ignore[attr-defined]


if __name__ == "__main__":
    right()
