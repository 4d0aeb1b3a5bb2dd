"""What grading found, as values, as a table, and as a JSON report."""

import csv
import io
import json
import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from exactmmn.figures import nearest_float
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.grading.answer import FAILURES, PASSED, UNFAIR, Outcome, texts
from exactmmn.oracles.grading.function import Case
from exactmmn.problem import Problem

FORMAT = "exactmmn-grade/1"


@dataclass(frozen=True, kw_only=True)
class Counterexample(Case):
    """A failure, made small. It is a case as the function got it, in floats if that was asked."""

    outcome: Outcome  # on these terminals; its `case` is the one they came from
    files: tuple[Path, ...]  # the input, the program's network if there is one, and a picture
    _problem: Problem = field(repr=False, compare=False)  # always exact


@dataclass(frozen=True, kw_only=True, repr=False)
class Grades:
    """What `grade` found. It is true in an `if` exactly when cases ran and none failed."""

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
        return not self.failures and len(self.outcomes) > self.unfair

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
        if len(self.outcomes) == self.unfair:
            return f"<Grades: nothing was tested, as all {self.unfair} cases are unfair>"
        first = "".join(f"; {o.case}: {o.kind}: {o.reason}" for o in self.failures[:1])
        counts = f"{len(self.failures)} of {len(self.outcomes) - self.unfair} cases failed"
        repaired = sum(outcome.moved is not None for outcome in self.outcomes)
        others = (repaired, "repaired"), (self.unfair, "more unfair")
        return f"<Grades: {counts}{''.join(f', {n} {kind}' for n, kind in others if n)}{first}>"

    def to_table(self) -> list[dict[str, Any]]:
        """A row for each case, of texts, floats, integers and None. `pandas.DataFrame` takes it."""
        return list(map(_row, self.outcomes))

    def summary(self) -> list[dict[str, Any]]:
        """A row for each family, with the mean and the worst of the table's ratios."""
        groups = defaultdict(list)
        for row in self.to_table():
            groups[row["family"]].append(row)
        return [_family_row(family, rows) for family, rows in groups.items()]

    def to_csv(self) -> str:
        """The table as text. An apostrophe guards a text that a spreadsheet would compute."""
        rows, text = self.to_table(), io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(rows[0])
        writer.writerows(map(_guarded, row.values()) for row in rows)
        return text.getvalue()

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
            "counterexamples": list(map(_small_entry, self.counterexamples)),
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


def _small_entry(small: Counterexample) -> dict[str, Any]:
    problem = small._problem
    entry = _entry(small.outcome) | {"terminals": list(map(texts, problem.terminals))}
    if problem.root is not None:
        entry["root"] = problem.root
    if problem.pairs is not None:
        entry["pairs"] = problem.pairs.tolist()
    return entry | {"files": texts(small.files)}


def _row(outcome: Outcome) -> dict[str, Any]:
    """Where the optimum is not proved, `optimum` and `ratio` go by the shortest network known."""
    low, high = outcome.optimum or (None, None)
    return {
        "case": outcome.case,
        "name": outcome.name,
        "family": outcome.family,
        "size": outcome.size,
        "kind": outcome.kind,
        "length": nearest_float(outcome.length),
        "optimum": nearest_float(high),
        "proved": bool(high is not None and low == high),
        "ratio": outcome.ratio and (nearest_float(outcome.ratio[0]) or math.inf),
        "seconds": outcome.seconds,
        "reason": outcome.reason,
    }


def _family_row(family: str, rows: list[dict[str, Any]]) -> dict[str, Any]:
    ratios = [row["ratio"] for row in rows if row["ratio"] is not None]
    return {
        "family": family,
        "cases": len(rows),
        "failed": sum(row["kind"] in FAILURES for row in rows),
        "mean_ratio": sum(ratios) / len(ratios) if ratios else None,
        "worst_ratio": max(ratios, default=None),
        "seconds": math.fsum(row["seconds"] or 0 for row in rows),
    }


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell


def _text(number: Number | None) -> str | None:
    return None if number is None else str(number)
