"""Running another program on a folder of cases, and shrinking what it gets wrong."""

import os
import threading
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import load
from exactmmn.api.solve import to_seconds
from exactmmn.errors import InputError, InputWarning, located
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.geometry.points import Points
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.arguments import folder_path, valid_ratio
from exactmmn.oracles.corpus.folder import KEPT, listing
from exactmmn.oracles.grading import answer as judging
from exactmmn.oracles.grading import shrinking
from exactmmn.oracles.grading.answer import (
    FAILURES,
    ORACLE_FAULT,
    PASSED,
    TIMEOUT,
    Outcome,
    Question,
)
from exactmmn.oracles.grading.program import Run, run_program, valid_command
from exactmmn.oracles.grading.report import Counterexample, Grades
from exactmmn.oracles.parallel.spread import progress_bar, spread, valid_jobs

TIME_LIMIT = 5
MOST_TIMEOUTS = 3  # before grading stops, and again for each failure that is shrunk
SHRINK_RUNS = 200  # for each kind of failure


def grade(
    folder: PathLike,
    command: Sequence[PathLike],
    *,
    max_ratio: Any = None,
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
    """
    grader = Grader(folder, command, max_ratio, time_limit, failures)
    return grader.with_counterexamples(grader.grades(keep_going, jobs, executor), shrink)


@dataclass(frozen=True)
class _Case:
    question: Question
    low: Number  # the optimum is proved to lie from low to high
    high: Number


class Grader:
    """The two steps of `grade`, apart, so that a verdict need not wait for the shrinking."""

    def __init__(
        self,
        folder: PathLike,
        command: Sequence[PathLike],
        max_ratio: Any,
        time_limit: float,
        failures: PathLike | None,
    ) -> None:
        self.program = partial(run_program, valid_command(command), _seconds(time_limit))
        self.max_ratio, home = valid_ratio(max_ratio), folder_path(folder)
        self.failures = home / "failures" if failures is None else folder_path(failures)
        if os.path.realpath(self.failures) == os.path.realpath(home):
            raise InputError(f"{home} is for cases only; save the failures in another folder")
        self.cases = _read_cases(home)

    def grades(self, keep_going: bool, jobs: int, executor: Executor | None) -> Grades:
        jobs, names, stop = valid_jobs(jobs, executor), list(self.cases), None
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
            advance = stack.enter_context(progress_bar("grading", len(names)))
            texts = (case.question.text() for case in self.cases.values())
            spread(partial(self.program, stop), texts, executor, take)
        not_run = len(names) - len(outcomes)
        return Grades(outcomes=tuple(outcomes), not_run=not_run, max_ratio=self.max_ratio)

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
        case = self.cases[name]
        outcome = judging.judge_run(case.question, run)
        if outcome.kind == PASSED:
            try:
                outcome = judging.judge_length(outcome, case.low, case.high, self.max_ratio)
            except InputError as error:  # its numbers and the case's fit in no common field
                outcome = Outcome(kind=judging.UNREADABLE, reason=f"the output: {error}")
        # Only a failure's network is needed again.
        return replace(
            outcome, case=name, _report=None if outcome.kind == PASSED else outcome._report
        )

    def _counterexample(self, first: Outcome, shrink: bool) -> Counterexample:
        question, outcome = self.cases[first.case].question, first
        runs = timeouts = 0

        def fails(terminals: shrinking.Terminals) -> bool:
            nonlocal runs, timeouts, question, outcome
            if runs >= SHRINK_RUNS or timeouts >= MOST_TIMEOUTS:
                raise shrinking.Spent
            progress.status(f"shrinking {first.kind}: {len(question.terminals)} points, run {runs}")
            smaller = replace(question, terminals=Points.of(terminals))
            found = judging.judge_run(smaller, self.program(None, smaller.text()))
            runs, timeouts = runs + 1, timeouts + (found.kind == TIMEOUT)
            if found.kind == PASSED and first.kind == judging.TOO_LONG:
                with suppress(InputError):
                    found = judging.judge_afresh(smaller, found, self.max_ratio)
            if same := (found.kind, found._symptom) == (first.kind, first._symptom):
                question, outcome = smaller, replace(found, case=first.case)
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
            for end in ("-input.json", "-network.json", ".svg")
        )
        report, saved = outcome._report, []
        try:
            self.failures.mkdir(parents=True, exist_ok=True)
            with atomic_write(given) as stream:
                stream.write(question.text().encode("ascii"))
            saved.append(given)
            if report is not None:
                report.result.save(network)
                saved.append(network)
            plot(question.answered([]) if report is None else report, picture)
            saved.append(picture)
        except (OSError, InputError) as error:
            warnings.warn(f"a failure is not saved in full: {error}", InputWarning, stacklevel=1)
        return tuple(saved)


def _read_cases(home: Path) -> dict[str, _Case]:
    """The interval of each case is what the checker proves, not what the file says."""
    try:
        paths = sorted(path for path in listing(home) if path.suffix == KEPT)
    except OSError as error:
        raise InputError(f"cannot read the folder {home}: {error.strerror}") from None
    if not paths:
        raise InputError(f"{home} holds no case files; make some with `exactmmn oracle`")
    cases = {}
    with progress_bar("checking cases", len(paths)) as advance:
        for path in paths:
            result = load(path)
            with located(f"{path} is not a sound case"):
                if not (report := check(result)):
                    raise InputError(report.reason)
            question = Question(result.ball, result.terminals.distinct(), result.direction)
            cases[path.name] = _Case(question, report.lower_bound or mpq(0), report.length)
            advance()
    return cases


def _seconds(limit: Any) -> float:
    if not (seconds := to_seconds(limit)):
        raise InputError("the time limit must be more than 0 seconds")
    return seconds
