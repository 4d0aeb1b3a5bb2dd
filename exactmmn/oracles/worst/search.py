"""`worst_case`: climb from the worst of many random instances, then simplify and prove."""

import math
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exactmmn import progress
from exactmmn.api.check import exact_report
from exactmmn.api.result import Result
from exactmmn.api.solve import solve_problem
from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.arguments import Wanted, whole
from exactmmn.oracles.corpus.cases import OwnFault, solve_fully
from exactmmn.oracles.corpus.recipes import Setting
from exactmmn.oracles.grading import shrinking
from exactmmn.oracles.grading.answer import PASSED, Outcome, ratio_text
from exactmmn.oracles.grading.function import Case
from exactmmn.oracles.grading.report import Counterexample
from exactmmn.oracles.grading.subject import SHRINK_RUNS, TIME_LIMIT, Solver, Subject
from exactmmn.oracles.grading.terms import Terms
from exactmmn.oracles.worst.moves import Layout, Moves, coarser, span
from exactmmn.problem import Problem
from exactmmn.readers.balls import BallLike
from exactmmn.solvers.cover import cover
from exactmmn.solvers.instance import Instance

EFFORT = 1500
MOST_POINTS = 500

# A fifth of the effort goes to random starts. The rest goes in equal parts to rounds in which this
# many of the worst instances climb: one climb alone often stays on a low hill.
_CLIMBERS = (8, 3, 1)
_SPANS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 30, 50, 100, 200, 500)  # coarser lattices to try


@dataclass(frozen=True, kw_only=True, repr=False)
class WorstCase(Case):
    """What `worst_case` found. It is a case, so a function can be run on it."""

    ratio: Number  # the length of `network` over that of `optimum`; inf after a counterexample
    optimum: Result  # with its proof; after a counterexample it may have a gap
    network: Result | None  # the solver's answer, if it gave one
    counterexample: Counterexample | None = None  # an invalid answer, a crash or a time-out

    def __repr__(self) -> str:
        count = f"{len(self.terminals)} terminal{'s' * (len(self.terminals) > 1)}"
        if (small := self.counterexample) is not None:
            return f"<WorstCase: {small.outcome.kind} on {count}: {small.outcome.reason}>"
        return f"<WorstCase: ratio {ratio_text(self.ratio)} on {count}>"


@progress.showing()
def worst_case(
    solver: Solver,
    size: int = 6,
    ball: BallLike = "l1",
    *,
    direction: int | None = None,
    problem: Wanted = "all",
    seed: int = 0,
    effort: int = EFFORT,
    floats: bool = False,
    time_limit: float = TIME_LIMIT,
) -> WorstCase:
    """Search for the `size` or fewer terminals on which a solver is farthest from the optimum.

    `solver`, `floats` and `time_limit` are as in `grade`: a method such as "paper", a function of
    a case, or a command. `problem` is "all", "root" or "pairs". The search tries `effort`
    instances, and simplifies the worst to small integers. Its ratio is exact and its optimum is
    proved, but worse ones may exist. The same arguments give the same answer.

    An invalid network, a crash or a time-out ends the search, and is shrunk to `counterexample`.

    >>> found = worst_case("paper", size=4, direction=0, effort=300)
    >>> str(found.ratio), found.optimum.optimal
    ('7/6', True)
    """
    subject = Subject.of(solver, Terms.of("json", floats, None, None), time_limit)
    setting = Setting.of(ball, direction, problem, seed)
    moves = Moves(setting, whole("the size", size, 2, MOST_POINTS))
    if (method := subject.method) and floats:
        raise InputError(f"floats is for a function or a program; the method {method} is exact")
    search = _Search(subject, method, moves, whole("the effort", effort, 1, 10**9))
    try:
        return search.run()
    except _Failed as failure:
        smallest, outcome = subject.shrunk(*failure.args)
        return WorstCase(
            **vars(Case.of(smallest)),
            ratio=math.inf,
            optimum=_checked(solve_fully(smallest)),
            network=None if outcome._report is None else outcome._report.result,
            counterexample=subject.counterexample(smallest, outcome),
        )


class _Failed(Exception):
    """With the problem and the outcome."""


@dataclass
class _Search:
    subject: Subject
    method: Any  # the name of one of ours, which needs no check until the end
    moves: Moves
    effort: int
    tried: int = 0
    worst: Number = 0
    proved: tuple[Number, Problem] | None = None  # the worst whose optimum came with no search
    known: dict[Layout, tuple[Number, bool]] = field(default_factory=dict)

    def run(self) -> WorstCase:
        starts = max(self.effort // 5, 1)
        climbers: list[tuple[Number, Layout]] = []
        for _ in range(starts):
            floor = climbers[-1][0] if len(climbers) == _CLIMBERS[0] else 0
            layout = self.moves.start()
            climbers = _worst_first([*climbers, (self.rate(layout, floor), layout)], _CLIMBERS[0])
        for count in _CLIMBERS:
            steps = (self.effort - starts) // len(_CLIMBERS) // count
            climbers = [self.climb(*each, steps) for each in _worst_first(climbers, count)]
        ratio, layout = climbers[0]
        progress.headline(f"simplifying; ratio {float(ratio):.4f}")
        if found := self.confirmed(self.simplified(layout, ratio)):
            return found
        if self.proved and (found := self.confirmed(self.proved[1])):
            return found
        raise InputError("no optimum was proved; try a smaller size, or more effort")

    def climb(self, ratio: Number, layout: Layout, steps: int) -> tuple[Number, Layout]:
        """A step to an equal ratio is taken too, since most of the ground is level."""
        for _ in range(steps):
            near = self.moves.neighbour(layout)
            if (rated := self.rate(near, ratio)) >= ratio:
                ratio, layout = rated, near
        return ratio, layout

    def rate(self, layout: Layout, floor: Number) -> Number:
        self.tried += 1
        progress.headline(f"instance {self.tried} of {self.effort}; ratio {float(self.worst):.4f}")
        ratio, is_cap = self.known.get(layout, (math.inf, True))
        if is_cap and ratio >= floor:
            ratio = self.ratio(self.moves.problem(layout), floor)
            self.known[layout] = ratio, ratio < floor
        return ratio

    def ratio(self, problem: Problem, floor: Number) -> Number:
        """The ratio to a network of ours, so never above the true one; or a cap below the floor."""
        if self.method is None:
            if self.subject.terms.why_unfair(problem):
                return mpq(0)
            length: Number = self.answer(problem).length
            bound = cover(Instance.of(problem)).bound.value if problem.kind == "all" else 0
        else:
            answer = solve_problem(problem, self.method, check=False, raise_on_interrupt=True)
            length, bound = answer.length, answer.lower_bound
        if length < floor * bound:
            return length / bound
        if self.method is not None and answer.optimal:
            ours = answer
        elif self.method == "best":
            ours = solve_fully(problem)
        else:
            ours = solve_problem(problem, "best", check=False)
        if not ours.length:
            return mpq(0)
        self.worst = max(self.worst, ratio := length / ours.length)
        if ours.optimal and (self.proved is None or ratio > self.proved[0]):
            self.proved = ratio, problem
        return ratio

    def answer(self, problem: Problem) -> Outcome:
        if (outcome := self.subject.examine(problem)).kind != PASSED:
            raise _Failed(problem, outcome)
        return outcome

    def simplified(self, layout: Layout, ratio: Number) -> Problem:
        """Fewer points and smaller integers, at no loss of ratio."""
        runs = 0

        def is_as_bad(problem: Problem) -> bool:
            nonlocal ratio, runs
            if runs >= min(SHRINK_RUNS, self.effort):
                raise shrinking.Spent
            if not self.moves.is_on_lattice(problem):
                return False
            runs, rated = runs + 1, self.ratio(problem, ratio)
            is_kept, ratio = rated >= ratio, max(rated, ratio)
            return bool(is_kept)

        problem = self.moves.problem(layout)
        for wanted in _SPANS[: self.effort]:
            if wanted < span(layout):
                rounded = self.moves.problem(coarser(layout, wanted))
                if is_as_bad(rounded):
                    problem = rounded
                    break
        return shrinking.shrink(problem, is_as_bad)

    def confirmed(self, problem: Problem) -> WorstCase | None:
        """Both networks and the proof go through the checker. None if there is no proof."""
        progress.headline("proving the optimum")
        optimum, outcome = _checked(solve_fully(problem)), self.answer(problem)
        if outcome.length < optimum.lower_bound:
            raise OwnFault("a valid network is shorter than our proved bound")
        if not (optimum.optimal and optimum.length and outcome._report):
            return None
        network = Result.of(problem, outcome._report.result.segments, length=outcome.length)
        ratio = outcome.length / optimum.length
        return WorstCase(**vars(Case.of(problem)), ratio=ratio, optimum=optimum, network=network)


def _worst_first(rated: list[tuple[Number, Layout]], count: int) -> list[tuple[Number, Layout]]:
    return sorted(rated, key=lambda each: -each[0])[:count]


def _checked(result: Any) -> Any:
    if not (report := exact_report(result)):
        raise OwnFault(f"the checker rejects our own network: {report.reason}")
    return result
