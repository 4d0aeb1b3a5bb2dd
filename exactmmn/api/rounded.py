"""Reports on a network whose coordinates were rounded."""

from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpz

from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.checker.verdict import Verdict
from exactmmn.errors import InputError
from exactmmn.figures import rounded_up
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number
from exactmmn.repair.search import FULL, NO_COPIES, ONE_TRY, Repair, repair
from exactmmn.repair.tolerance import FOR_DOUBLES, FOR_SIX_DIGITS, instance_size, valid_tolerance

_MANY_SEGMENTS = 5_000  # past this, a remark is not worth more than one try
_COPIED = (
    "some legal lines through terminals are closer than the tolerance, and a segment near them "
    "was laid on each; so the repaired network is longer than the given one"
)


def allowing_for_rounding(report: Report, tolerance: Number | None, plain: bool) -> Report:
    """A failure is repaired within the tolerance, or told of the tolerance that would repair it."""
    share = valid_tolerance(tolerance)
    if share and not report:
        report = repair_report(report.result, repair(report.result, share, plain), share)
    if report:
        return report
    return replace(report, reason=report.reason + rounding_remark(report, share))


def rounding_remark(report: Report, tried: Number) -> str:
    if not (enough := forgiving_tolerance(report, tried)):
        return ""
    option = f"--tolerance {enough} (in Python, tolerance={enough})"
    return f"; this looks like rounding only, which {option} repairs"


def repair_report(given: Result, found: Repair, tolerance: Number) -> Report:
    """A valid one holds the repaired network, as an ordinary result with exact claims."""
    verdict = found.verdict
    if not verdict:
        reason = verdict.reason
        if verdict.length is None:  # otherwise the network is repaired, and a claim is false
            reason = f"the repair with tolerance {decimal_text(tolerance, 9)} failed: {reason}"
        return replace(Report(**vars(verdict)), reason=reason, result=given)
    notes = [f"repaired: no coordinate moved by more than {rounded_up(found.moved)}"]
    notes += [_COPIED] * bool(found.uncopied_length < verdict.length)
    if claims := _rounded_claims(given, verdict):
        notes.append(f"true only up to rounding, and so corrected: {', '.join(claims)}")
    result = replace(
        given,
        segments=verdict.result.segments,
        length=verdict.length,
        lower_bound=verdict.lower_bound,
        optimal=verdict.optimal,
        notes=(*given.notes, *notes),
    )
    return replace(Report(**vars(verdict)), result=result, moved=found.moved)


def _rounded_claims(given: Result, exact: Verdict) -> list[str]:
    is_off = {
        "length": given.length is not None and given.length != exact.length,
        "lower_bound": given.lower_bound is not None and given.lower_bound > exact.lower_bound,
        "optimal": given.optimal and not exact.optimal,
    }
    return [claim for claim in is_off if is_off[claim]]


def forgiving_tolerance(report: Report, tried: Number, coarse: bool = False) -> str:
    """The usual tolerance, above the one tried, that makes this failure go away; or else "".

    A small gap between exact segments is more often a fault than rounding. So only an illegal
    segment, or `coarse`, gets the benefit of six digits and of lines too close to tell apart.
    """
    result, coarse = report.result, coarse or report.segment is not None
    p, q = result.segments.starts, result.segments.ends
    numbers = [p.x, p.y, q.x, q.y]
    if not (report.pair or report.segment):
        if None in (result.length, report.length) or result.length == report.length:
            return ""
        numbers = [Column.of([result.length])]
    if not all(map(_is_decimal, numbers)) or not (coarse or _is_fine(numbers, result.terminals)):
        return ""
    tries = [(FOR_DOUBLES, FULL), (FOR_SIX_DIGITS, FULL)] if coarse else [(FOR_DOUBLES, NO_COPIES)]
    for tolerance, effort in [(FOR_DOUBLES, ONE_TRY)] if len(p) > _MANY_SEGMENTS else tries:
        with suppress(InputError):  # the repair is past a limit
            if tolerance > tried and repair(result, tolerance, effort=effort).verdict:
                return rounded_up(tolerance)
    return ""


def _is_decimal(column: Column) -> bool:
    """Whether these could be decimals or doubles, written out."""
    denominator = mpz(column.denominator)
    return column.field.degree == 1 and not pow(10, denominator.bit_length(), denominator)


def _is_fine(numbers: list[Column], terminals: Points) -> bool:
    """Whether two of these may differ by rounding. Integers and short decimals spare the repair."""
    least = FOR_DOUBLES * instance_size(terminals)
    return any(
        column.field.degree > 1
        or column.height > 2**53
        or (column.denominator > 1 and column.denominator * least >= 1)
        for column in (*numbers, terminals.x, terminals.y)
    )
