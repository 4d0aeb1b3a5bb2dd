"""The method `optimal`: search on from `best` until the network meets a proved bound."""

import time
from collections.abc import Iterator
from dataclasses import replace

from exactmmn.progress import headline
from exactmmn.solvers.best import stages
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.standing import show_standing

INTERRUPTED = "the search was interrupted"


def solve_optimal(instance: Instance, deadline: float | None) -> Solution:
    """`deadline` is a time of `time.monotonic`. It and Ctrl-C return the best so far."""
    solutions = _solutions(instance, deadline)
    solution = next(solutions)

    def is_late() -> bool:
        return deadline is not None and time.monotonic() >= deadline

    try:
        while not solution.optimal and not is_late():
            show_standing(solution.network.length, solution.bound.value)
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
    for solution in stages(instance, deadline):
        yield solution
    if instance.direction is not None:
        return
    if instance.ball.directions == 2:
        from exactmmn.solvers.grid import search as on_grid

        yield from on_grid.search(instance, solution, deadline)
    else:
        from exactmmn.solvers.tiles import search as on_tiles

        yield from on_tiles.prove(instance, solution, deadline)
