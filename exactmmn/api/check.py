"""`check`."""

from dataclasses import replace
from typing import TYPE_CHECKING

from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.api.sources import to_result
from exactmmn.checker.verify import verify
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import showing

if TYPE_CHECKING:
    from exactmmn.files.text import Source
    from exactmmn.readers.balls import BallLike
    from exactmmn.readers.python_tables import PointsLike

GAP_SECONDS = 10


@showing()
def check(
    result: "Result | Source | PointsLike",
    *,
    terminals: "PointsLike | Source | None" = None,
    ball: "BallLike | None" = None,
    direction: int | None = None,
    plain: bool = False,
    tolerance: Number | None = None,
    gap: bool = False,
    time_limit: float | None = GAP_SECONDS,
) -> Report:
    """Verify a result, or another program's network. Nothing in it is trusted.

    `result` is a Result, a result file or the mapping that one holds; or a network, as a file (a
    table of segments, WKT or GeoJSON), a graph, a geometry, a data frame or a list of segments.
    `terminals`, `ball` and `direction` add what it lacks, or take the place of what it says. What
    cannot be read raises InputError. With `plain`, pairs are checked from the definition, which
    takes time for every crossing.

    With `tolerance`, a share of the instance's size such as 1e-9, a network that fails is repaired
    by moves up to that far, and the repaired one is checked exactly. With `gap`, the optimum is
    sought for up to `time_limit` seconds, and the report has a proved interval for it.
    """
    report = exact_report(to_result(result, terminals, ball, direction), plain)
    if tolerance is not None or not report:
        from exactmmn.api.rounded import allowing_for_rounding

        report = allowing_for_rounding(report, tolerance, plain)
    return _with_optimum(report, time_limit) if gap and report else report


def exact_report(result: Result, plain: bool = False) -> Report:
    return Report(**vars(verify(result, plain=plain)))


def _with_optimum(report: Report, time_limit: float | None) -> Report:
    """Both ends are the checker's: our own network and its bound are checked like any others."""
    from exactmmn.api.solve import solve

    given = report.result
    known = solve(given.terminals, given.ball, "optimal", given.direction, time_limit, check=False)
    length: Number = report.length
    if not (ours := verify(known)) or known.lower_bound > length:
        raise RuntimeError(f"our own answer is refuted; please report it: {ours.reason}")
    low = max(bound for bound in (ours.lower_bound, report.lower_bound) if bound is not None)
    if low == ours.lower_bound:  # so that the saved network carries the proof
        claims = {"length": length, "lower_bound": low, "optimal": bool(low == length)}
        given = replace(given, certificate=known.certificate, **claims)
    return replace(
        report,
        result=given,
        lower_bound=low,
        optimal=bool(low == length),
        optimum=(low, min(length, known.length)),
        theorems=tuple(dict.fromkeys(report.theorems + ours.theorems)),
    )
