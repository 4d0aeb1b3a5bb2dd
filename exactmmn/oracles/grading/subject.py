"""What is under test, a program or a function: one run, its verdict, and its failure made small."""

import os
import pickle
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from exactmmn import progress
from exactmmn.api.solve import METHODS, Method, to_seconds
from exactmmn.errors import InputError, quote
from exactmmn.files.atomic import PathLike
from exactmmn.oracles.grading import answer as judging
from exactmmn.oracles.grading import shrinking
from exactmmn.oracles.grading.answer import Outcome
from exactmmn.oracles.grading.function import Call, Case, by_method, call_function
from exactmmn.oracles.grading.program import Run, is_command, run_program
from exactmmn.oracles.grading.report import Counterexample
from exactmmn.oracles.grading.terms import Terms
from exactmmn.problem import Problem

TIME_LIMIT = 5
MOST_TIMEOUTS = 3  # before grading stops, and again for each failure that is shrunk
SHRINK_RUNS = 200  # for each kind of failure

Solver: TypeAlias = Callable[[Case], Any] | Method | Sequence[PathLike]


@dataclass(frozen=True)
class Subject:
    solver: Callable[[Case], Any] | tuple[str, ...]
    terms: Terms
    seconds: float
    method: Method | None  # if the solver is one of ours

    @staticmethod
    def of(solver: Any, terms: Terms, time_limit: Any) -> "Subject":
        method: Any = solver if isinstance(solver, str) and solver in METHODS else None
        if method:
            solver = partial(by_method, method)
        elif is_command(solver):
            solver = tuple(map(os.fspath, solver))
        elif not callable(solver):
            raise InputError(
                f"expected a function, one of the methods {', '.join(METHODS)}, or a command as "
                f'a list such as ["python", "solver.py"], not {quote(solver)}'
            )
        if not (seconds := to_seconds(time_limit)):
            raise InputError("the time limit must be more than 0 seconds")
        return Subject(solver, terms, seconds, method)

    def require_importable(self) -> None:
        """Another process gets a function by its name, and never runs the caller's script."""
        with suppress(pickle.PicklingError, AttributeError, TypeError):
            if b"__main__" not in pickle.dumps(self.solver):
                return
        raise InputError(
            "with more than one job the function runs in other processes, which must import it; "
            "define it at the top of a module other than the main script, or pass an executor"
        )

    def run(self, stop: threading.Event | None, problem: Problem) -> Run | Call:
        protocol = self.terms.protocol
        if callable(self.solver):
            return call_function(self.solver, self.seconds, Case.of(problem, protocol.floats))
        return run_program(self.solver, self.seconds, stop, protocol.ask(problem))

    def judge(self, problem: Problem, run: Run | Call) -> Outcome:
        """The outcome, but for the ratio."""
        if isinstance(run, Call):
            outcome = judging.judge_call(problem, run, self.terms.tolerance)
        else:
            outcome = judging.judge_run(problem, run, self.terms.protocol, self.terms.tolerance)
        return replace(outcome, size=len(problem.terminals), seconds=run.seconds)

    def examine(self, problem: Problem) -> Outcome:
        return self.judge(problem, self.run(None, problem))

    def shrunk(self, problem: Problem, first: Outcome) -> tuple[Problem, Outcome]:
        """A smaller problem on which it fails in the same way, and that failure."""
        outcome, runs, timeouts = first, 0, 0

        def fails(smaller: Problem) -> bool:
            nonlocal runs, timeouts, outcome
            if runs >= SHRINK_RUNS or timeouts >= MOST_TIMEOUTS:
                raise shrinking.Spent
            progress.status(f"shrinking {first.kind}: {outcome.size} points, run {runs}")
            if self.terms.why_unfair(smaller):
                return False
            found = self.examine(smaller)
            runs, timeouts = runs + 1, timeouts + (found.kind == judging.TIMEOUT)
            if found.kind == judging.PASSED and first.kind == judging.TOO_LONG:
                with suppress(InputError):
                    found = judging.judge_afresh(smaller, found, self.terms.max_ratio)
            if same := (found.kind, found._symptom) == (first.kind, first._symptom):
                outcome = replace(found, case=first.case, family=first.family, name=first.name)
            return same

        smallest = shrinking.shrink(problem, fails)
        return smallest, outcome

    def counterexample(
        self, problem: Problem, outcome: Outcome, files: tuple[Path, ...] = ()
    ) -> Counterexample:
        """A function in floats may fail only on floats, so it gets those to repeat the failure."""
        case = Case.of(problem, self.terms.protocol.floats and callable(self.solver))
        return Counterexample(**vars(case), outcome=outcome, files=files, _problem=problem)
