"""The method `optimal`: search on from `best` until the network meets a proved bound."""

from collections.abc import Iterator
from dataclasses import replace

from exactmmn.progress import headline
from exactmmn.solvers.best import Stages
from exactmmn.solvers.deadline import OutOfTime, require_time
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.standing import show_standing
from exactmmn.solvers.tables.chains import WHOLE

INTERRUPTED = "the search was interrupted"
_GAP = "the search left a gap"
_TOO_LONG = (
    "the search cannot close the gap beside so long a staircase; more time is unlikely to help"
)


def solve_optimal(instance: Instance, deadline: float | None) -> Solution:
    return follow(_solutions(instance, deadline), deadline)


def follow(solutions: Iterator[Solution], deadline: float | None) -> Solution:
    """The first optimal one of ever better solutions, or the last with a note that says why.

    The deadline and Ctrl-C return the best so far.
    """
    solution = next(solutions)
    notes: tuple[str, ...] = (_GAP,)
    try:
        while not solution.optimal:
            require_time(deadline)
            show_standing(solution.network.length, solution.bound.value)
            if (better := next(solutions, None)) is None:
                require_time(deadline)
                break
            solution = better
    except Stopped as why:
        notes = _GAP, str(why)
    except OutOfTime:
        notes = ("the time limit stopped the search",)
    except KeyboardInterrupt:
        notes = (INTERRUPTED,)
    finally:
        headline("")
    return solution if solution.optimal else replace(solution, notes=(*solution.notes, *notes))


def _solutions(instance: Instance, deadline: float | None) -> Iterator[Solution]:
    """The search on tiles mostly ends with a proof. Without a deadline, the later stages wait."""
    stages = Stages(instance, deadline, thorough=True)
    must_wait = stages.suits_tiles and deadline is None
    yield from stages.first()
    yield from () if must_wait else stages.later()
    try:
        for solution in _search(instance, stages.best, deadline):
            stages.best = solution
            yield solution
    except Stopped:
        yield from stages.later() if must_wait else ()
        raise


def _search(instance: Instance, solution: Solution, deadline: float | None) -> Iterator[Solution]:
    if instance.direction is not None:
        return
    if instance.ball.directions == 2:
        from exactmmn.solvers.grid import search as on_grid

        yield from on_grid.prove(instance, solution, deadline)
    else:
        from exactmmn.solvers.tiles import search as on_tiles

        require_short(_longest_table(solution), deadline)
        yield from on_tiles.prove(instance, solution, deadline)


def require_short(members: int, deadline: float | None) -> None:
    """Stop before a search on tiles, unless it can afford a flow for each member of a staircase."""
    if members > (WHOLE if deadline is None else 2 * WHOLE):
        raise Stopped(_TOO_LONG)


def _longest_table(solution: Solution) -> int:
    tables = solution.bound.certificate.get("tables", {}).get("tables", [])
    return max((len(table["members"]) for table in tables), default=0)
