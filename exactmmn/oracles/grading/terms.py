"""The terms of a grading, and what they make of rounding."""

from dataclasses import dataclass, replace
from typing import Any

from exactmmn.api.report import Report
from exactmmn.api.rounded import forgiving_tolerance
from exactmmn.errors import InputError
from exactmmn.figures import rounded_up
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.arguments import valid_ratio
from exactmmn.oracles.grading.answer import Outcome
from exactmmn.oracles.grading.protocol import Protocol
from exactmmn.problem import Problem
from exactmmn.repair.tolerance import FOR_DOUBLES, unfairness, valid_tolerance

_ROUNDING = "; this looks like rounding only, which "


@dataclass(frozen=True)
class Terms:
    """How a program is asked, and what it is held to."""

    protocol: Protocol
    tolerance: Number  # 0 without floats
    max_ratio: Number | None

    @staticmethod
    def of(protocol: str, floats: bool, tolerance: Any, max_ratio: Any) -> "Terms":
        share = FOR_DOUBLES if floats and tolerance is None else valid_tolerance(tolerance)
        if floats and not share:
            raise InputError("doubles need a tolerance above 0")
        if share and not floats:
            raise InputError("a tolerance is for a program in doubles; add --floats")
        return Terms(Protocol(protocol, bool(floats)), share, valid_ratio(max_ratio))

    def why_unfair(self, problem: Problem) -> str:
        return unfairness(problem, self.tolerance) if self.protocol.floats else ""

    def noting_rounding(self, outcome: Outcome, report: Report) -> Outcome:
        floats = self.protocol.floats
        if not (enough := forgiving_tolerance(report, self.tolerance, coarse=floats)):
            return outcome
        is_usual = enough == rounded_up(FOR_DOUBLES)
        option = "--floats" + f" --tolerance {enough}" * (floats or not is_usual)
        return replace(outcome, reason=f"{outcome.reason}{_ROUNDING}{option} repairs")

    def advice(self, failures: list[tuple[Outcome, Problem]]) -> str:
        """The option that would help, if rounding can explain some of the failures."""
        rounded = {outcome.case for outcome, _ in failures if _ROUNDING in outcome.reason}
        if self.protocol.floats:
            advice = "print 17 digits, or raise --tolerance"
        else:
            advice = "if the program computes in doubles, use --floats"
            rounded |= {o.case for o, asked in failures if unfairness(asked, FOR_DOUBLES)}
        counts = f"{len(rounded)} of {len(failures)} failures"
        return f"rounding can explain {counts}; {advice}" if rounded else ""
