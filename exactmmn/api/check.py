"""`check`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.api.sources import to_result, with_wanted
from exactmmn.checker.verify import verify
from exactmmn.figures import brief
from exactmmn.geometry.network import Network
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import CHOSEN
from exactmmn.progress import showing

if TYPE_CHECKING:
    from exactmmn.files.text import Source
    from exactmmn.readers.balls import BallLike
    from exactmmn.readers.python_tables import PointsLike

GAP_SECONDS = 10
_BEND_HINT = "; --bend (in Python, bend=True) reads such an edge as a shortest path"


@showing()
def check(
    result: "Result | Source | PointsLike",
    *,
    terminals: "PointsLike | Source | None" = None,
    ball: "BallLike | None" = None,
    direction: int | None = None,
    root: Any = None,
    pairs: Any = None,
    bend: bool = False,
    plain: bool = False,
    tolerance: Number | None = None,
    gap: bool = False,
    time_limit: float | None = GAP_SECONDS,
) -> Report:
    """Verify a result, or another program's network. Nothing in it is trusted.

    `result` is a Result, a result file or the mapping that one holds; or a network, as a file (a
    table of segments, WKT or GeoJSON), a graph, a geometry, a data frame or a list of segments.
    `terminals`, `ball`, `direction`, `root` and `pairs` are as for `solve`. They add what it lacks,
    or take the place of what it says. What cannot be read raises InputError. With `bend`, an edge
    that is not legal stands for a shortest path between its ends, as routers mean it. With `plain`,
    pairs are checked from the definition, which takes time for every crossing.

    With `tolerance`, a share of the instance's size such as 1e-9, a network that fails is repaired
    by moves up to that far, and the repaired one is checked exactly. With `gap`, the optimum is
    sought for up to `time_limit` seconds, and the report has a proved interval for it.

    >>> segments = [((0, 0), (2, 0)), ((2, 0), (2, 1)), ((0, 0), (0, 1))]
    >>> terminals = [(0, 0), (2, 1), (0, 1)]
    >>> print(check(segments, terminals=terminals))
    invalid: no shortest path joins (0, 1) and (2, 1) (direction 0)
    >>> report = check(segments, terminals=terminals, root=(0, 0), gap=True)
    >>> print(report.valid, report.length, *report.optimum)
    True 4 3 3
    """
    given = with_wanted(to_result(result, terminals, ball, direction), root, pairs)
    report = exact_report(with_bends(given) if bend else given, plain)
    if tolerance is not None or not report:
        from exactmmn.api.rounded import allowing_for_rounding

        exact, report = report, allowing_for_rounding(report, tolerance, plain)
        if report.segment and report.reason == exact.reason and given.problem.kind in CHOSEN:
            report = replace(report, reason=report.reason + _BEND_HINT)
    return _with_optimum(report, time_limit) if gap and report else report


def exact_report(result: Result, plain: bool = False) -> Report:
    return Report(**vars(verify(result, plain=plain)))


def with_bends(given: Result) -> Result:
    """Each edge that is not legal gives way to a shortest path, and a note says so."""
    from exactmmn.geometry.bends import bent, summed_length

    segments = bent(given.ball, given.segments)
    if not (count := len(segments) - len(given.segments)):
        return given
    note, stated = f"bent {count} edge{'s' * (count > 1)} into shortest paths", given.length
    summed, union = summed_length(given.ball, segments), Network.of(given.ball, segments).length
    if summed != union:
        note += f"; the edges add up to {brief(summed)}, but where they overlap they count once"
        stated = union if stated == summed else stated
    return replace(given, segments=segments, length=stated, notes=(*given.notes, note))


def _with_optimum(report: Report, time_limit: float | None) -> Report:
    """Both ends are the checker's: our own network and its bound are checked like any others."""
    from exactmmn.api.solve import solve_problem

    given = report.result
    known = solve_problem(given.problem, "optimal", time_limit, check=False)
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
