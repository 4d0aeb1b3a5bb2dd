"""Running another program on a folder of cases, and shrinking what it gets wrong."""

import os
import threading
import warnings
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from exactmmn import progress
from exactmmn.api.solve import to_seconds
from exactmmn.errors import InputError, InputWarning
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.geometry.points import Points
from exactmmn.oracles.arguments import folder_path
from exactmmn.oracles.grading import answer as judging
from exactmmn.oracles.grading import shrinking
from exactmmn.oracles.grading.answer import (
    FAILURES,
    ORACLE_FAULT,
    PASSED,
    TIMEOUT,
    UNFAIR,
    Outcome,
)
from exactmmn.oracles.grading.cases import read_cases
from exactmmn.oracles.grading.program import Run, run_program, valid_command
from exactmmn.oracles.grading.protocol import Question
from exactmmn.oracles.grading.report import Counterexample, Grades
from exactmmn.oracles.grading.terms import Terms
from exactmmn.oracles.parallel.spread import spread, valid_jobs

TIME_LIMIT = 5
MOST_TIMEOUTS = 3  # before grading stops, and again for each failure that is shrunk
SHRINK_RUNS = 200  # for each kind of failure


def grade(
    folder: PathLike,
    command: Sequence[PathLike],
    *,
    max_ratio: Any = None,
    floats: bool = False,
    tolerance: Any = None,
    protocol: Literal["json", "text"] = "json",
    families: Iterable[str] | None = None,
    time_limit: float = TIME_LIMIT,
    keep_going: bool = False,
    shrink: bool = True,
    failures: PathLike | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
) -> Grades:
    """Run the command on each case of the folder, and check its networks exactly.

    A network proved longer than `max_ratio` times the optimum fails. Each run has `time_limit`
    seconds; the third time-out ends the grading, unless `keep_going`. One failure of each kind is
    shrunk and saved in the folder `failures`, by default the subfolder of that name.

    With `floats` the program reads doubles, its networks are repaired within the `tolerance`, 1e-9
    by default, and cases that doubles cannot resolve are left out. `families` chooses the cases.
    """
    terms = Terms.of(protocol, floats, tolerance, max_ratio)
    grader = Grader(folder, command, terms, families, time_limit, failures)
    return grader.with_counterexamples(grader.grades(keep_going, jobs, executor), shrink)


class Grader:
    """The two steps of `grade`, apart, so that a verdict need not wait for the shrinking."""

    def __init__(
        self,
        folder: PathLike,
        command: Sequence[PathLike],
        terms: Terms,
        families: Iterable[str] | None,
        time_limit: float,
        failures: PathLike | None,
    ) -> None:
        self.program = partial(run_program, valid_command(command), _seconds(time_limit))
        self.terms, home = terms, folder_path(folder)
        self.failures = home / "failures" if failures is None else folder_path(failures)
        if os.path.realpath(self.failures) == os.path.realpath(home):
            raise InputError(f"{home} is for cases only; save the failures in another folder")
        self.cases = read_cases(home, families)

    def grades(self, keep_going: bool, jobs: int, executor: Executor | None) -> Grades:
        jobs, terms, stop = valid_jobs(jobs, executor), self.terms, None
        unfair = {
            name: Outcome(kind=UNFAIR, case=name, family=case.family, reason=reason)
            for name, case in self.cases.items()
            if (reason := terms.why_unfair(case.question))
        }
        if not (names := [name for name in self.cases if name not in unfair]):
            message = "no case is fair to doubles, so the program was not tested"
            warnings.warn(message, InputWarning, stacklevel=3)
        outcomes: list[Outcome] = []
        early: dict[int, Run] = {}
        timeouts = 0

        def take(position: int, run: Run) -> bool:
            """Runs are judged in order, so the place to stop does not depend on the jobs."""
            nonlocal timeouts
            early[position] = run
            while len(outcomes) in early and (keep_going or timeouts < MOST_TIMEOUTS):
                outcome = self._judge(names[len(outcomes)], early.pop(len(outcomes)))
                outcomes.append(outcome)
                timeouts += outcome.kind == TIMEOUT
                advance()
            return not keep_going and timeouts >= MOST_TIMEOUTS

        with ExitStack() as stack:
            if jobs > 1:  # each thread only waits for a process
                executor, stop = stack.enter_context(ThreadPoolExecutor(jobs)), threading.Event()
                stack.callback(stop.set)
            advance = stack.enter_context(progress.counting("grading", len(names)))
            texts = (terms.protocol.ask(self.cases[name].question) for name in names)
            spread(partial(self.program, stop), texts, executor, take)
        judged = {outcome.case: outcome for outcome in outcomes} | unfair
        failed = [(o, self.cases[o.case].question) for o in outcomes if o.kind != PASSED]
        return Grades(
            outcomes=tuple(judged[name] for name in self.cases if name in judged),
            not_run=len(names) - len(outcomes),
            max_ratio=terms.max_ratio,
            tolerance=terms.tolerance or None,
            advice=terms.advice(failed),
        )

    def with_counterexamples(self, grades: Grades, shrink: bool) -> Grades:
        def size(outcome: Outcome) -> Any:
            """Huge cases come last: what fails on them alone cannot get small coordinates."""
            terminals = tuple(self.cases[outcome.case].question.terminals)
            return any(abs(c) > 2**31 for p in terminals for c in p), shrinking.size(terminals)

        groups = ([o for o in grades.failures if o.kind == kind] for kind in FAILURES)
        with progress.showing():
            found = [self._counterexample(min(g, key=size), shrink) for g in groups if g]
        return replace(grades, counterexamples=tuple(found))

    def _judge(self, name: str, run: Run) -> Outcome:
        case, terms = self.cases[name], self.terms
        outcome = judging.judge_run(case.question, run, terms.protocol, terms.tolerance)
        if outcome.kind == PASSED:
            try:
                outcome = judging.judge_length(outcome, case.low, case.high, terms.max_ratio)
            except InputError as error:  # its numbers and the case's fit in no common field
                outcome = Outcome(kind=judging.UNREADABLE, reason=f"the output: {error}")
        report = None if outcome.kind == PASSED else outcome._report  # not needed again
        if outcome.kind == judging.INVALID and report is not None:
            outcome = terms.noting_rounding(outcome, report)
        return replace(outcome, case=name, family=case.family, _report=report)

    def _counterexample(self, first: Outcome, shrink: bool) -> Counterexample:
        question, outcome = self.cases[first.case].question, first
        terms, runs, timeouts = self.terms, 0, 0

        def fails(terminals: shrinking.Terminals) -> bool:
            nonlocal runs, timeouts, question, outcome
            if runs >= SHRINK_RUNS or timeouts >= MOST_TIMEOUTS:
                raise shrinking.Spent
            progress.status(f"shrinking {first.kind}: {len(question.terminals)} points, run {runs}")
            smaller = replace(question, terminals=Points.of(terminals))
            if terms.why_unfair(smaller):
                return False
            run = self.program(None, terms.protocol.ask(smaller))
            found = judging.judge_run(smaller, run, terms.protocol, terms.tolerance)
            runs, timeouts = runs + 1, timeouts + (found.kind == TIMEOUT)
            if found.kind == PASSED and first.kind == judging.TOO_LONG:
                with suppress(InputError):
                    found = judging.judge_afresh(smaller, found, terms.max_ratio)
            if same := (found.kind, found._symptom) == (first.kind, first._symptom):
                question, outcome = smaller, replace(found, case=first.case, family=first.family)
            return same

        if shrink and first.kind != ORACLE_FAULT:
            shrinking.shrink(question.ball, question.direction, tuple(question.terminals), fails)
        files = self._save(question, outcome)
        return Counterexample(terminals=tuple(question.terminals), outcome=outcome, files=files)

    def _save(self, question: Question, outcome: Outcome) -> tuple[Path, ...]:
        """A folder that takes no files costs a warning, not the verdict."""
        from exactmmn.pictures.output import plot

        given, network, picture = (
            self.failures / f"{outcome.kind}{end}"
            for end in (f"-input{self.terms.protocol.suffix}", "-network.json", ".svg")
        )
        report, saved = outcome._report, []
        try:
            self.failures.mkdir(parents=True, exist_ok=True)
            with atomic_write(given) as stream:
                stream.write(self.terms.protocol.ask(question).encode("ascii"))
            saved.append(given)
            if report is not None:
                report.result.save(network)
                saved.append(network)
            plot(question.answered([]) if report is None else report, picture)
            saved.append(picture)
        except (OSError, InputError) as error:
            warnings.warn(f"a failure is not saved in full: {error}", InputWarning, stacklevel=1)
        return tuple(saved)


def _seconds(limit: Any) -> float:
    if not (seconds := to_seconds(limit)):
        raise InputError("the time limit must be more than 0 seconds")
    return seconds
