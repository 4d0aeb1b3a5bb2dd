"""The verdict on one answer of another program."""

import io
import json
import math
import re
import signal
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from exactmmn.api.check import check
from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.api.solve import solve
from exactmmn.errors import InputError, located
from exactmmn.files.json_text import parse_json
from exactmmn.files.text import read_text
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.oracles.corpus.cases import OwnFault, solve_fully
from exactmmn.oracles.grading.program import Run

PASSED = "passed"
INVALID, TOO_LONG, CRASH = "invalid", "too-long", "crash"
TIMEOUT, UNREADABLE, ORACLE_FAULT = "timeout", "unreadable", "oracle-fault"
FAILURES = (ORACLE_FAULT, INVALID, TOO_LONG, CRASH, TIMEOUT, UNREADABLE)


@dataclass(frozen=True)
class Question:
    ball: Ball
    terminals: Points
    direction: int | None

    def text(self) -> str:
        """What the program reads."""
        ball, terminals = (list(map(texts, p)) for p in (self.ball.vertices, self.terminals))
        asked = {"ball": ball, "terminals": terminals, "direction": self.direction}
        return json.dumps(asked) + "\n"

    def answered(self, segments: Any) -> Result:
        """Only the segments are the program's."""
        return Result(self.ball, self.terminals, segments, direction=self.direction)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How a program did on one case."""

    kind: str  # "passed", or one of FAILURES
    case: str = ""  # the name of the case file
    reason: str = ""
    pair: tuple[Point, Point] | None = None  # two terminals with no shortest path
    length: Number | None = None  # of a valid network
    ratio: tuple[Number, Number] | None = None  # to the optimum: at least, at most; may be inf
    _symptom: str = field(default="", repr=False)  # tells failures of one kind apart
    _report: Report | None = field(default=None, repr=False, compare=False)  # on its network


def texts(numbers: Any) -> list[str]:
    return [str(number) for number in numbers]


def judge_run(question: Question, run: Run) -> Outcome:
    """The outcome, but for the ratio."""
    if run.flooded:
        return Outcome(kind=UNREADABLE, reason="it wrote past the limit on output")
    if run.status is None:
        return Outcome(kind=TIMEOUT, reason="it did not end within the time limit")
    if run.status:
        said = _last_words(run.errors)
        error = re.match(r"[A-Za-z_.]*", said)  # such as the name of an exception
        reason = _ending(run.status) + (f": {said}" if said else "")
        return Outcome(kind=CRASH, reason=reason, _symptom=f"{run.status} {error and error[0]}")
    try:
        segments = _segments(run.output)
        with located("the output"):
            report = check(question.answered(segments))
    except InputError as error:
        return Outcome(kind=UNREADABLE, reason=str(error), _symptom="text")
    if report:
        return Outcome(kind=PASSED, length=report.length, _report=report)
    symptom = "pair" if report.pair else "segment"
    return Outcome(
        kind=INVALID, reason=report.reason, pair=report.pair, _symptom=symptom, _report=report
    )


def judge_length(outcome: Outcome, low: Number, high: Number, limit: Number | None) -> Outcome:
    """Compare a valid network with an optimum proved to lie from low to high."""
    length = outcome.length
    if length < low:
        reason = (
            f"a valid network of length {readable(length)} is shorter than the proved bound "
            f"{readable(low)}; the fault is in exactmmn, not in the program: please report it"
        )
        return replace(outcome, kind=ORACLE_FAULT, reason=reason)
    ratio = max(mpq(1), _quotient(length, high)), _quotient(length, low)
    if limit is None or length <= limit * high:
        return replace(outcome, ratio=ratio)
    at_most, at_least = ("", "") if low == high else ("at most ", "at least ")
    reason = (
        f"the length is {readable(length)} and the optimum {at_most}{readable(high)}: "
        f"the ratio is {at_least}{ratio_text(ratio[0])}, above {limit}"
    )
    return replace(outcome, kind=TOO_LONG, reason=reason, ratio=ratio)


def judge_afresh(question: Question, outcome: Outcome, limit: Number) -> Outcome:
    """As `judge_length`, with an optimum found now; by a search only if the verdict needs one."""
    known: Result
    known = solve(question.terminals, question.ball, "best", question.direction, check=False)
    if not known.optimal and limit * known.lower_bound < outcome.length <= limit * known.length:
        known = solve_fully(question.terminals, question.ball, question.direction)
    if not (report := check(known)):
        raise OwnFault(f"the checker rejects our own network: {report.reason}")
    return judge_length(outcome, known.lower_bound, known.length, limit)


def ratio_text(ratio: Number) -> str:
    return "infinite" if ratio is math.inf else readable(ratio)


def _quotient(length: Number, optimum: Number) -> Number:
    return length / optimum if optimum else math.inf if length else mpq(1)


def _segments(output: bytes) -> Any:
    stream = io.BytesIO(output)
    stream.name = "the output"
    if not output.strip():
        raise InputError("the output is empty")
    document = parse_json(*read_text(stream))
    if not isinstance(document, dict) or not isinstance(document.get("segments"), list):
        raise InputError('the output is not a JSON object with a list "segments"')
    return document["segments"]


def _ending(status: int) -> str:
    if status > 0:
        return f"exit status {status}"
    names = {number.value: number.name for number in signal.Signals}
    return f"ended by signal {names.get(-status, -status)}"


def _last_words(errors: str) -> str:
    line = errors.strip().rpartition("\n")[2].strip()[:200]
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
