"""`check`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from exactmmn.api.report import Report
from exactmmn.api.result import Result, from_document, load
from exactmmn.checker.verify import verify
from exactmmn.files.atomic import PathLike
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import showing

GAP_SECONDS = 10


@showing()
def check(
    result: Result | Mapping[str, Any] | PathLike,
    *,
    plain: bool = False,
    tolerance: Number | None = None,
    gap: bool = False,
    time_limit: float | None = GAP_SECONDS,
) -> Report:
    """Verify a result, a result file, or the mapping that such a file holds.

    Nothing in it is trusted. With `plain`, pairs are checked from the definition, which takes time
    for every crossing. A file that cannot be read as a result raises InputError.

    With `tolerance`, a share of the instance's size such as 1e-9, a network that fails is repaired
    by moves up to that far, and the repaired one is checked exactly. With `gap`, the optimum is
    sought for up to `time_limit` seconds, and the report has a proved interval for it.
    """
    if not isinstance(result, Result):
        result = from_document(result) if isinstance(result, Mapping) else load(result)
    report = exact_report(result, plain)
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
    return replace(
        report,
        lower_bound=low,
        optimal=bool(low == length),
        optimum=(low, min(length, known.length)),
        theorems=tuple(dict.fromkeys(report.theorems + ours.theorems)),
    )
