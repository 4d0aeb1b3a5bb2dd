"""The verdict on one answer of another program."""

import math
import re
import signal
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from exactmmn.api.check import exact_report
from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.api.rounded import repair_report
from exactmmn.api.solve import solve_problem
from exactmmn.checker.verdict import scope_remark
from exactmmn.errors import InputError, located
from exactmmn.figures import brief
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.oracles.corpus.cases import OwnFault, solve_fully
from exactmmn.oracles.grading.function import Call
from exactmmn.oracles.grading.program import Run
from exactmmn.oracles.grading.protocol import Protocol
from exactmmn.problem import Problem
from exactmmn.repair.search import repair
from exactmmn.repair.tolerance import instance_size

PASSED, UNFAIR = "passed", "unfair"
INVALID, TOO_LONG, CRASH = "invalid", "too-long", "crash"
TIMEOUT, UNREADABLE, ORACLE_FAULT = "timeout", "unreadable", "oracle-fault"
FAILURES = (ORACLE_FAULT, INVALID, TOO_LONG, CRASH, TIMEOUT, UNREADABLE)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How a program or a function did on one case."""

    kind: str  # "passed", "unfair", or one of FAILURES
    case: str = ""  # the name of the case file
    family: str = ""  # of the case; "other" if `oracle` did not name the file
    name: str = ""  # of the net that the case was made from
    size: int = 0  # the number of terminals
    reason: str = ""
    pair: tuple[Point, Point] | None = None  # two terminals with no shortest path
    length: Number | None = None  # of a valid network
    optimum: tuple[Number, Number] | None = None  # as proved: at least, at most
    ratio: tuple[Number, Number] | None = None  # to the optimum: at least, at most; may be inf
    moved: Number | None = None  # the greatest change of a coordinate, if it was repaired
    seconds: float | None = field(default=None, compare=False)  # of the run, by the wall clock
    _moved_share: Number = field(default=0, repr=False)  # of the size of the case
    _excused: Number = field(default=0, repr=False)  # the length that rounding may account for
    _symptom: str = field(default="", repr=False)  # tells failures of one kind apart
    _report: Report | None = field(default=None, repr=False, compare=False)  # on its network


_LATE = Outcome(kind=TIMEOUT, reason="it did not end within the time limit")


def texts(numbers: Any) -> list[str]:
    return [str(number) for number in numbers]


def judge_run(problem: Problem, run: Run, protocol: Protocol, tolerance: Number) -> Outcome:
    """The outcome, but for the ratio."""
    if run.flooded:
        return Outcome(kind=UNREADABLE, reason="it wrote past the limit on output")
    if run.status is None:
        return _LATE
    if run.status:
        said = _last_words(run.errors)
        error = re.match(r"[A-Za-z_.]*", said)  # such as the name of an exception
        reason = _ending(run.status) + (f": {said}" if said else "")
        return Outcome(kind=CRASH, reason=reason, _symptom=f"{run.status} {error and error[0]}")
    try:
        segments = protocol.segments(run.output)
        with located("the output"):
            return judge_network(Result.of(problem, segments), tolerance)
    except InputError as error:
        return Outcome(kind=UNREADABLE, reason=str(error), _symptom="text")


def judge_call(problem: Problem, call: Call, tolerance: Number) -> Outcome:
    """As `judge_run`, for a function."""
    if call.raised:
        error = re.match(r"\w*", call.raised)
        return Outcome(kind=CRASH, reason=_printable(call.raised), _symptom=f"{error and error[0]}")
    if call.segments is None and not call.unreadable:
        return _LATE
    try:
        with located("the value returned"):
            if call.unreadable:
                raise InputError(call.unreadable)
            return judge_network(Result.of(problem, call.segments), tolerance)
    except InputError as error:
        return Outcome(kind=UNREADABLE, reason=str(error), _symptom="text")


def judge_network(given: Result, tolerance: Number) -> Outcome:
    """With a tolerance even a valid network is repaired, since rounding may have doubled a line."""
    report, excused = exact_report(given), 0
    if tolerance:
        found = repair(given, tolerance)
        length: Number = found.verdict.length
        if not report or (found.verdict and length < report.length):
            report = repair_report(given, found, tolerance)
        if found.verdict:
            excused = max(0, report.length - found.uncopied_length) + found.slack
    if report:
        return Outcome(
            kind=PASSED,
            length=report.length,
            moved=report.moved,
            _moved_share=report.moved and report.moved / instance_size(given.terminals),
            _excused=excused,
            _report=report,
        )
    symptom, reason = "pair" if report.pair else "segment", report.reason + scope_remark(given)
    return Outcome(kind=INVALID, reason=reason, pair=report.pair, _symptom=symptom, _report=report)


def judge_length(outcome: Outcome, low: Number, high: Number, limit: Number | None) -> Outcome:
    """Compare a valid network with an optimum proved to lie from low to high."""
    length, outcome = outcome.length, replace(outcome, optimum=(low, high))
    if length < low:
        reason = (
            f"a valid network of length {brief(length)} is shorter than the proved bound "
            f"{brief(low)}; the fault is in exactmmn, not in the program: please report it"
        )
        return replace(outcome, kind=ORACLE_FAULT, reason=reason)
    ratio = max(mpq(1), _quotient(length, high)), _quotient(length, low)
    if limit is None or length - outcome._excused <= limit * high:
        return replace(outcome, ratio=ratio)
    at_most, at_least = ("", "") if low == high else ("at most ", "at least ")
    reason = (
        f"the length is {brief(length)} and the optimum {at_most}{brief(high)}: "
        f"the ratio is {at_least}{ratio_text(ratio[0])}, above {limit}"
    )
    return replace(outcome, kind=TOO_LONG, reason=reason, ratio=ratio)


def judge_afresh(problem: Problem, outcome: Outcome, limit: Number) -> Outcome:
    """As `judge_length`, with an optimum found now; by a search only if the verdict needs one."""
    known: Result
    known = solve_problem(problem, "best", check=False)
    length = outcome.length - outcome._excused
    if not known.optimal and limit * known.lower_bound < length <= limit * known.length:
        known = solve_fully(problem)
    if not (report := exact_report(known)):
        raise OwnFault(f"the checker rejects our own network: {report.reason}")
    return judge_length(outcome, known.lower_bound, known.length, limit)


def ratio_text(ratio: Number) -> str:
    return "infinite" if ratio is math.inf else brief(ratio)


def _quotient(length: Number, optimum: Number) -> Number:
    return length / optimum if optimum else math.inf if length else mpq(1)


def _ending(status: int) -> str:
    if status > 0:
        return f"exit status {status}"
    names = {number.value: number.name for number in signal.Signals}
    return f"ended by signal {names.get(-status, -status)}"


def _last_words(errors: str) -> str:
    return _printable(errors.strip().rpartition("\n")[2].strip()[:200])


def _printable(line: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
