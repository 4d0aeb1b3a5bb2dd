"""The method `optimal`: search on from `best` until the network meets a proved bound."""

import time
from collections.abc import Iterator
from dataclasses import replace

from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.progress import headline
from exactmmn.solvers.best import stages
from exactmmn.solvers.instance import Instance, Solution

INTERRUPTED = "the search was interrupted"


def solve_optimal(instance: Instance, deadline: float | None) -> Solution:
    """`deadline` is a time of `time.monotonic`. It and Ctrl-C return the best so far."""
    solutions = _solutions(instance, deadline)
    solution = next(solutions)

    def is_late() -> bool:
        return deadline is not None and time.monotonic() >= deadline

    try:
        while not solution.optimal and not is_late():
            headline(_standing(solution))
            if (better := next(solutions, None)) is None:
                break
            solution = better
        note = "the time limit stopped the search" if is_late() else "the search left a gap"
    except KeyboardInterrupt:
        note = INTERRUPTED
    finally:
        headline("")
    return solution if solution.optimal else replace(solution, notes=(*solution.notes, note))


def _solutions(instance: Instance, deadline: float | None) -> Iterator[Solution]:
    # The search off the grid starts only on small inputs, so larger ones are polished further.
    for solution in stages(instance, deadline, thorough=False):
        yield solution
    if instance.direction is None:
        if instance.ball.directions == 2:
            from exactmmn.solvers.grid import search as on_grid

            yield from on_grid.search(instance, solution, deadline)
        else:
            from exactmmn.solvers.tiles.search import search, Effort

            yield from search(instance, solution, Effort(float(__import__("os").environ.get("LIM",100)), deadline))


def _standing(solution: Solution) -> str:
    length, bound = solution.network.length, solution.bound.value
    gap = decimal_text(100 * (length - bound) / bound)
    return f"length {decimal_text(length)}, bound {decimal_text(bound)}, gap {gap}%"
