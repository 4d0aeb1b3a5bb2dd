"""What a page says of its subject. Nothing is called proved unless the checker confirmed it."""

from typing import Any

from exactmmn.checker.verdict import Verdict, unchecked_text
from exactmmn.explanation.parts import Parts
from exactmmn.figures import figures
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.record import Record

_TASKS = {
    "all": "every two of them",
    "direction": "every two of them that belong to direction {}",
    "root": "one of them, the root, to each of the others",
    "pairs": "each of a list of wanted pairs of them",
}


def claims_of(
    source: Record | Parts, report: Verdict | None, problem: Problem, length: Number | None
) -> dict[str, Any]:
    """The texts at the head of the page. `length` is as measured; None if a segment is illegal."""
    joined = _TASKS[problem.kind if isinstance(source, Record) else "all"].format(source.direction)
    texts: dict[str, Any] = {
        "task": f"The dots are the terminals. A valid Manhattan network here joins {joined} by a "
        "shortest path.",
        "failed": report is not None and not report.valid,
    }
    if not isinstance(source, Record):
        return texts | {
            "subject": f"A Manhattan network on {_counted(len(problem.terminals), 'terminal')}",
            "heading": "The 2.5-approximation, step by step",
            "quality": "",
            "facts": [],
            "network": None,
        }
    repaired = getattr(report, "repaired", False)
    quality, facts = _figures(source, report, length)
    checked = "the repaired network" if repaired else "the checked network"
    return texts | {
        "subject": f"{'Given' if report is None else 'Checked'} as {_subject(problem)}",
        "heading": "not checked" if report is None else report.headline,
        "quality": quality,
        "facts": facts + _remarks(source, report),
        "network": "the given network" if report is None else checked,
    }


def _subject(problem: Problem) -> str:
    terminals = _counted(len(problem.terminals), "terminal")
    if problem.kind == "root":
        return f"a Manhattan network from a root, on {terminals}"
    if problem.kind == "pairs":
        return f"a Manhattan network for {_counted(len(problem.chosen), 'pair')} of {terminals}"
    if problem.kind == "direction":
        return f"a Manhattan network for direction {problem.direction} alone, on {terminals}"
    return f"a Manhattan network on {terminals}"


def _figures(
    record: Record, report: Verdict | None, length: Number | None
) -> tuple[str, list[tuple[str, str]]]:
    """The command's line on the quality, and the figures that it comes from."""
    facts = [] if length is None else [("length", readable(length))]
    if report is not None and report.valid:
        standing, bound, optimum = "proved", report.lower_bound, getattr(report, "optimum", None)
    else:
        standing, bound, optimum = "stated", record.lower_bound, None
    if bound is not None:
        facts.append((f"{standing} bound", readable(bound)))
    if optimum is not None and not (report and report.optimal):
        low, high = optimum
        facts.append(("optimum", f"{'at most ' * (low < high)}{readable(high)}"))
    if report is not None and not report.valid:
        return "", facts
    is_bounded = length is not None and bound is not None and bound <= length
    if is_bounded and (quality := dict(figures(length, bound, optimum)).get("quality")):
        return f"{'Stated, not proved' if report is None else 'Proved'}: {quality}", facts
    return "Nothing is proved about how short it is.", facts


def _remarks(record: Record, report: Verdict | None) -> list[tuple[str, str]]:
    rows = [("stated note", note) for note in record.notes]
    if record.method is not None:  # the name of the method `optimal` would pass for a verdict
        how = "a search" if record.method == "optimal" else f"the method {record.method}"
        rows.insert(0, ("made by", how))
    if report is not None and report.unchecked:
        rows.append(("not checked", unchecked_text(report.unchecked)))
    return rows


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"
