"""The main job: terminals and a ball in, a checked Manhattan network out."""

import time
import warnings
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from exactmmn.api.result import Result
from exactmmn.errors import InputError, InputWarning, quote
from exactmmn.garbage import rarely_collected
from exactmmn.listing import Listing
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import CHOSEN, KIND_TEXTS, Problem
from exactmmn.progress import showing
from exactmmn.readers.balls import BallLike, to_ball
from exactmmn.readers.python_tables import PointsLike, given_reading
from exactmmn.solvers.best import solve_best
from exactmmn.solvers.cut import solve_cut
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.paper import solve_paper

Method: TypeAlias = Literal["paper", "cut", "best", "optimal"]
METHODS = get_args(Method)

if TYPE_CHECKING:

    class SolvedResult(Result):
        """The type of what `solve` returns: a Result that makes every claim."""

        method: str
        length: Number
        lower_bound: Number

else:
    SolvedResult = Result  # one class, so that a result equals its saved and loaded copy


@showing()
def solve(
    points: PointsLike,
    ball: BallLike = "l1",
    method: Method = "best",
    direction: int | None = None,
    time_limit: float | None = None,
    *,
    root: Any = None,
    pairs: Any = None,
    check: bool = True,
    raise_on_interrupt: bool = False,
) -> SolvedResult:
    """A short network with a shortest path between every two points, and a lower bound.

    `points` are pairs of numbers, an array, a table, or a mapping from names to points. A number
    may be an int, a float, a fraction, or a text such as "22/7" or "sqrt(3)/2"; all are exact.

    `ball` gives the directions and the lengths: "l1" (horizontal and vertical), "linf" (the two
    diagonals), "hexagon", "octagon", "regular:N" for an even N, half of the vertices of any
    symmetric convex polygon as in "1,0 1,1 0,1", a list or a file of such vertices, or a `Ball`.

    `method` is "best" (quick, and close), "optimal" (a search for a proof), "paper" (the published
    algorithm) or "cut" (within 2 times the optimum). `time_limit`, in seconds, stops the search of
    "optimal"; the other methods never read the clock. Unless `check` is false, the checker
    confirms the answer.

    One of three arguments may ask for fewer pairs. With `root`, the answer is a tree with a
    shortest path from that terminal to each other one. `pairs` lists the pairs to serve. Both take
    a terminal as its point or its name, and need "best" or "optimal". With `direction`, only the
    pairs of that direction are served.

    Ctrl-C during the search of "optimal" returns the best network so far, with a warning. With
    `raise_on_interrupt` it raises KeyboardInterrupt instead, which also ends a loop of calls.

    >>> result = solve([(0, 0), (2, "1/2")])
    >>> str(result.length), result.optimal
    ('5/2', True)
    >>> pins = {"driver": (0, 0), "a": (4, 1), "b": (2, 5)}
    >>> print(solve(pins, "octagon", "optimal", root="driver").length)
    6 + 2*sqrt(2)
    """
    asked = posed(points, ball, direction, root, pairs)
    return solve_problem(
        asked.problem,
        method,
        time_limit,
        check=check,
        raise_on_interrupt=raise_on_interrupt,
        listing=asked.listed(),
    )


@rarely_collected()
def solve_problem(
    problem: Problem,
    method: Method = "best",
    time_limit: float | None = None,
    *,
    check: bool = True,
    raise_on_interrupt: bool = False,
    listing: Listing | None = None,
) -> SolvedResult:
    """`solve`, for arguments that are already validated."""
    require_method(method, problem)
    deadline = None if time_limit is None else time.monotonic() + to_seconds(time_limit)
    solution = _solution(problem, method, deadline)
    if method == "optimal":
        from exactmmn.solvers.optimal import INTERRUPTED

        if INTERRUPTED in solution.notes:
            if raise_on_interrupt:
                raise KeyboardInterrupt
            message = f"{INTERRUPTED}, so this is only the best network found so far"
            warnings.warn(message, InputWarning, stacklevel=5)  # past `solve` and two wrappers
    result = SolvedResult.of(
        problem,
        solution.network.segments(),
        method=method,
        length=solution.network.length,
        lower_bound=solution.bound.value,
        optimal=solution.optimal,
        certificate=dict(solution.bound.certificate),
        notes=solution.notes,
        listing=listing,
    )
    if check:
        from exactmmn.checker.verify import verify

        bound, claims = solution.bound, result
        del solution
        if bound.checked_for is problem and bound.value <= result.length:
            claims = replace(result, lower_bound=None, optimal=False, certificate={})
        if not (report := verify(claims)):
            raise RuntimeError(
                f"the checker rejects this answer; please report it: {report.reason}"
            )
    return result


def require_method(method: str, problem: Problem) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {quote(method)}; use {', '.join(METHODS)}")
    if problem.kind in CHOSEN and method not in ("best", "optimal"):
        raise InputError(
            f"the method {method} is built on the strips and staircases of all pairs, so it cannot "
            f"serve {KIND_TEXTS[problem.kind]}; use best or optimal"
        )


def _solution(problem: Problem, method: Method, deadline: float | None) -> Solution:
    if problem.kind in CHOSEN:
        return _chosen_solution(problem, method, deadline)
    instance = Instance.of(problem)
    if method == "optimal":
        from exactmmn.solvers.optimal import solve_optimal

        return solve_optimal(instance, deadline)
    return {"paper": solve_paper, "cut": solve_cut, "best": solve_best}[method](instance)


def _chosen_solution(problem: Problem, method: Method, deadline: float | None) -> Solution:
    if method == "best":
        from exactmmn.solvers.chosen.best import solve_best

        return solve_best(problem)
    from exactmmn.solvers.chosen.optimal import solve_optimal

    return solve_optimal(problem, deadline)


def to_problem(
    points: PointsLike,
    ball: BallLike,
    direction: int | None = None,
    root: Any = None,
    pairs: Any = None,
) -> Problem:
    """A user's arguments, validated, with repeated points merged."""
    return posed(points, ball, direction, root, pairs).problem


def posed(points: Any, ball: BallLike, direction: int | None, root: Any, pairs: Any) -> Result:
    """A user's arguments as a result with no segments, which has the problem and the names."""
    unit_ball, reading = to_ball(ball), given_reading(points)
    if not len(reading.points):
        raise InputError("there are no points")
    return Result(unit_ball, reading, [], direction=direction, root=root, pairs=pairs)


def to_instance(points: PointsLike, ball: BallLike, direction: int | None) -> Instance:
    return Instance.of(to_problem(points, ball, direction))


def to_seconds(time_limit: Any) -> float:
    is_number = isinstance(time_limit, Real | Decimal) and not isinstance(time_limit, bool)
    if not is_number or time_limit != time_limit or time_limit < 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {quote(time_limit)}")
    return float(min(time_limit, 10**9))
