"""Running a program or a function on a corpus, and saving what it gets wrong."""

import os
import threading
import warnings
from collections.abc import Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from exactmmn import progress
from exactmmn.api.result import Result
from exactmmn.api.solve import require_method
from exactmmn.errors import InputError, InputWarning, located
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.oracles.arguments import folder_path
from exactmmn.oracles.corpus.folder import Corpus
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
from exactmmn.oracles.grading.function import Call
from exactmmn.oracles.grading.program import Run
from exactmmn.oracles.grading.report import Counterexample, Grades
from exactmmn.oracles.grading.subject import MOST_TIMEOUTS, TIME_LIMIT, Solver, Subject
from exactmmn.oracles.grading.terms import Terms
from exactmmn.oracles.parallel.spread import spread, valid_jobs
from exactmmn.oracles.parallel.workers import Workers
from exactmmn.problem import Problem


def grade(
    folder: PathLike | Corpus,
    command: Solver,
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
    """Run a solver on each case of a folder or corpus, and check its networks exactly.

    `command` is a function, a method of `solve` such as "paper", or a program's list of words. A
    function gets a case with `terminals`, `ball`, `direction`, `root` and `pairs`, and returns
    segments. An exception in it counts as a crash.

    A network proved longer than `max_ratio` times the optimum fails. Each run has `time_limit`
    seconds; the third time-out ends the grading, unless `keep_going`. A late function is
    interrupted in the main thread on POSIX; elsewhere it runs to its end, and fails then. One
    failure of each kind is shrunk and saved in the folder `failures`, by default a subfolder.

    With `floats` the solver gets doubles, its networks are repaired within the `tolerance`, 1e-9
    by default, and cases that doubles cannot resolve are left out. `families` chooses the cases.

    >>> import tempfile
    >>> from exactmmn import oracle
    >>> def all_corners(case):
    ...     for p in case.terminals:
    ...         for q in case.terminals:
    ...             yield from [(p, (q[0], p[1])), ((q[0], p[1]), q)]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     grades = grade(oracle(folder, count=1, size=2, families=["uniform"]), all_corners)
    >>> grades.passed, [row["ratio"] for row in grades.to_table()]
    (True, [2.0])
    """
    subject = Subject.of(command, Terms.of(protocol, floats, tolerance, max_ratio), time_limit)
    grader = Grader(folder, subject, families, failures)
    return grader.with_counterexamples(grader.grades(keep_going, jobs, executor), shrink)


class Grader:
    """The two steps of `grade`, apart, so that a verdict need not wait for the shrinking."""

    def __init__(
        self,
        folder: PathLike | Corpus,
        subject: Subject,
        families: Iterable[str] | None,
        failures: PathLike | None,
    ) -> None:
        self.subject, self.terms = subject, subject.terms
        home = folder.folder if isinstance(folder, Corpus) else folder_path(folder)
        self.failures = home / "failures" if failures is None else folder_path(failures)
        if os.path.realpath(self.failures) == os.path.realpath(home):
            raise InputError(f"{home} is for cases only; save the failures in another folder")
        self.cases = read_cases(home, families)
        if subject.method:
            for name, case in self.cases.items():
                with located(name):
                    require_method(subject.method, case.problem)

    def grades(self, keep_going: bool, jobs: int, executor: Executor | None) -> Grades:
        jobs, terms, stop = valid_jobs(jobs, executor), self.terms, None
        unfair = {
            name: self._labelled(name, Outcome(kind=UNFAIR, reason=reason))
            for name, case in self.cases.items()
            if (reason := terms.why_unfair(case.problem))
        }
        if not (names := [name for name in self.cases if name not in unfair]):
            message = "no case is fair to doubles, so the program was not tested"
            warnings.warn(message, InputWarning, stacklevel=3)
        outcomes: list[Outcome] = []
        early: dict[int, Run | Call] = {}
        timeouts = 0

        def take(position: int, run: Run | Call) -> bool:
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
            if jobs > 1 and callable(self.subject.solver):
                self.subject.require_importable()
                executor = stack.enter_context(Workers(jobs))
            elif jobs > 1:  # each thread only waits for a process
                executor, stop = stack.enter_context(ThreadPoolExecutor(jobs)), threading.Event()
                stack.callback(stop.set)
            advance = stack.enter_context(progress.counting("grading", len(names)))
            problems = (self.cases[name].problem for name in names)
            spread(partial(self.subject.run, stop), problems, executor, take)
        judged = {outcome.case: outcome for outcome in outcomes} | unfair
        failed = [(o, self.cases[o.case].problem) for o in outcomes if o.kind != PASSED]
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
            problem = self.cases[outcome.case].problem
            is_huge = any(abs(c) > 2**31 for p in problem.terminals for c in p)
            return is_huge, shrinking.size(problem)

        groups = ([o for o in grades.failures if o.kind == kind] for kind in FAILURES)
        with progress.showing():
            found = [self._counterexample(min(g, key=size), shrink) for g in groups if g]
        return replace(grades, counterexamples=tuple(found))

    def _judge(self, name: str, run: Run | Call) -> Outcome:
        case, terms = self.cases[name], self.terms
        outcome = self.subject.judge(case.problem, run)
        if outcome.kind == PASSED:
            try:
                outcome = judging.judge_length(outcome, case.low, case.high, terms.max_ratio)
            except InputError as error:  # its numbers and the case's fit in no common field
                reason = f"the output: {error}"
                outcome = Outcome(kind=judging.UNREADABLE, reason=reason, seconds=run.seconds)
        report = None if outcome.kind == PASSED else outcome._report  # not needed again
        if outcome.kind == judging.INVALID and report is not None:
            outcome = terms.noting_rounding(outcome, report)
        return self._labelled(name, replace(outcome, _report=report))

    def _labelled(self, name: str, outcome: Outcome) -> Outcome:
        case = self.cases[name]
        outcome = replace(outcome, size=len(case.problem.terminals), optimum=(case.low, case.high))
        return replace(outcome, case=name, family=case.family, name=case.name)

    def _counterexample(self, outcome: Outcome, shrink: bool) -> Counterexample:
        problem = self.cases[outcome.case].problem
        if shrink and outcome.kind != ORACLE_FAULT:
            problem, outcome = self.subject.shrunk(problem, outcome)
        return self.subject.counterexample(problem, outcome, self._save(problem, outcome))

    def _save(self, problem: Problem, outcome: Outcome) -> tuple[Path, ...]:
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
                stream.write(self.terms.protocol.ask(problem).encode("ascii"))
            saved.append(given)
            if report is not None:
                report.result.save(network)
                saved.append(network)
            plot(Result.of(problem, []) if report is None else report, picture)
            saved.append(picture)
        except (OSError, InputError) as error:
            warnings.warn(f"a failure is not saved in full: {error}", InputWarning, stacklevel=1)
        return tuple(saved)
