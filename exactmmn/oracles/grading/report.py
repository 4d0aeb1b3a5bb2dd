"""What grading found, as values and as a JSON report."""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exactmmn.numbers.fields.field import Number, Point
from exactmmn.oracles.grading.answer import FAILURES, PASSED, UNFAIR, Outcome, texts

FORMAT = "exactmmn-grade/1"


@dataclass(frozen=True, kw_only=True)
class Counterexample:
    """A failure, made small."""

    terminals: tuple[Point, ...]
    outcome: Outcome  # on these terminals; its `case` is the one they came from
    files: tuple[Path, ...]  # the input, the program's network if there is one, and a picture


@dataclass(frozen=True, kw_only=True, repr=False)
class Grades:
    """What `grade` found. It is true in an `if` exactly when no case failed."""

    outcomes: tuple[Outcome, ...]  # in the order of the files
    not_run: int  # cases left after too many time-outs
    max_ratio: Number | None
    tolerance: Number | None = None  # None unless the program was graded with `floats`
    advice: str = ""  # an option that would change the verdict
    counterexamples: tuple[Counterexample, ...] = ()  # one for each kind of failure

    @property
    def failures(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.kind in FAILURES)

    @property
    def unfair(self) -> int:
        """Cases that were left out because doubles cannot resolve them."""
        return sum(outcome.kind == UNFAIR for outcome in self.outcomes)

    @property
    def families(self) -> dict[str, dict[str, int]]:
        """For each family, the number of cases of each kind that occurs."""
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for outcome in self.outcomes:
            counts[outcome.family][outcome.kind] += 1
        return {
            family: {kind: kinds[kind] for kind in (PASSED, *FAILURES, UNFAIR) if kind in kinds}
            for family, kinds in counts.items()
        }

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def worst_ratio(self) -> tuple[Number, Number] | None:
        """The greatest ratio of a valid network to the optimum: at least, at most."""
        ratios = [outcome.ratio for outcome in self.outcomes if outcome.ratio]
        return (max(low for low, _ in ratios), max(high for _, high in ratios)) if ratios else None

    @property
    def undecided(self) -> int:
        """Passed cases whose interval neither proves nor refutes `max_ratio`."""
        if self.max_ratio is None:
            return 0
        ratios = [outcome.ratio for outcome in self.outcomes if outcome.ratio]
        return sum(max(low, self.max_ratio) < high for low, high in ratios)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        first = "".join(f"; {o.case}: {o.kind}: {o.reason}" for o in self.failures[:1])
        counts = f"{len(self.failures)} of {len(self.outcomes) - self.unfair} cases failed"
        repaired = sum(outcome.moved is not None for outcome in self.outcomes)
        others = (repaired, "repaired"), (self.unfair, "more unfair")
        return f"<Grades: {counts}{''.join(f', {n} {kind}' for n, kind in others if n)}{first}>"

    def to_json(self) -> str:
        kinds = [outcome.kind for outcome in self.outcomes]
        possible = (PASSED, *FAILURES, *[UNFAIR] * (self.tolerance is not None))
        report = {
            "format": FORMAT,
            "passed": self.passed,
            "counts": {kind: kinds.count(kind) for kind in possible},
            "families": self.families,
            "not_run": self.not_run,
            "max_ratio": _text(self.max_ratio),
            "tolerance": _text(self.tolerance),
            "worst_ratio": self.worst_ratio and texts(self.worst_ratio),
            "undecided": self.undecided,
            "counterexamples": [
                _entry(small.outcome)
                | {"terminals": list(map(texts, small.terminals)), "files": texts(small.files)}
                for small in self.counterexamples
            ],
            "outcomes": list(map(_entry, self.outcomes)),
        }
        return json.dumps(report, indent=2) + "\n"


def _entry(outcome: Outcome) -> dict[str, Any]:
    return {
        "case": outcome.case,
        "family": outcome.family,
        "kind": outcome.kind,
        "reason": outcome.reason,
        "pair": outcome.pair and list(map(texts, outcome.pair)),
        "length": _text(outcome.length),
        "ratio": outcome.ratio and texts(outcome.ratio),
        "moved": _text(outcome.moved),
    }


def _text(number: Number | None) -> str | None:
    return None if number is None else str(number)
