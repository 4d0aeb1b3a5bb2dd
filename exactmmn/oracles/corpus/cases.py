"""One case of a corpus, as it is made on any machine."""

import json
from dataclasses import replace

from exactmmn.api.check import check
from exactmmn.api.solve import SolvedResult, solve_problem
from exactmmn.errors import InputError, located
from exactmmn.oracles.corpus.degeneracies import degeneracies
from exactmmn.oracles.corpus.recipes import Recipe
from exactmmn.problem import Problem
from exactmmn.solvers.instance import Instance
from exactmmn.version import VERSION


class OwnFault(RuntimeError):
    """This library contradicts itself."""


def make_case(task: tuple[Recipe, int]) -> tuple[str, bool]:
    """The checked text of a case file, and whether it proves an optimum. No clock is read."""
    recipe, index = task
    if recipe.release != VERSION:
        raise InputError(f"a worker has exactmmn {VERSION}, not {recipe.release}")
    with located(recipe.name(index)):
        problem = recipe.problem(index)
        result, found = solve_fully(problem), degeneracies(Instance.of(problem))
        notes = (*recipe.origin(index), *found, *result.notes)
        text = replace(result, notes=notes, listing=recipe.listing(index)).to_json()
        if not (report := check(json.loads(text))):
            raise OwnFault(f"the checker rejects {recipe.name(index)}: {report.reason}")
    return text, result.optimal


def solve_fully(problem: Problem) -> SolvedResult:
    """The method `optimal`, unchecked. Ctrl-C must not pass for a gap that it cannot close."""
    return solve_problem(problem, "optimal", check=False, raise_on_interrupt=True)
