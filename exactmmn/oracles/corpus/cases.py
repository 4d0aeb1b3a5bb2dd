"""One case of a corpus: what it is called, what it holds, and how it is made on any machine."""

import json
import re
from dataclasses import dataclass, replace

from exactmmn.api.check import check
from exactmmn.api.result import Result
from exactmmn.api.solve import solve
from exactmmn.errors import InputError, located
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points
from exactmmn.oracles.corpus.degeneracies import degeneracies
from exactmmn.oracles.families.catalogue import draw
from exactmmn.oracles.families.draws import Draws
from exactmmn.solvers.instance import Instance
from exactmmn.version import VERSION

MOST_CASES = 1_000_000
NAME = re.compile(r"case-([0-9]{6})-[a-z-]+")


class OwnFault(RuntimeError):
    """This library contradicts itself."""


@dataclass(frozen=True)
class Recipe:
    """All that the cases depend on. Case i is the same however many there are."""

    size: int
    ball: Ball
    direction: int | None
    seed: int
    families: tuple[str, ...]
    release: str = VERSION

    def name(self, index: int) -> str:
        return f"case-{index:06d}-{self._arguments(index)[0]}"

    def terminals(self, index: int) -> Points:
        family, seed, frame = self._arguments(index)
        return draw(family, self.size, self.ball, seed, frame)

    def origin(self, index: int) -> str:
        family, seed, frame = self._arguments(index)
        return f"from: generate {family} {self.size} --seed {seed} --direction {frame}"

    def describes(self, index: int, result: Result) -> bool:
        asked = self.ball, self.direction, self.terminals(index)
        return (result.ball, result.direction, result.terminals) == asked

    def _arguments(self, index: int) -> tuple[str, int, int]:
        draws = Draws(f"corpus {self.seed} {index}")
        seed, frame = draws.choice(range(10**12)), draws.choice(range(self.ball.directions))
        family = self.families[index % len(self.families)]
        return family, seed, frame if self.direction is None else self.direction


def make_case(recipe: Recipe, index: int) -> tuple[str, bool]:
    """The checked text of a case file, and whether it proves an optimum. No clock is read."""
    if recipe.release != VERSION:
        raise InputError(f"a worker has exactmmn {VERSION}, not {recipe.release}")
    with located(recipe.name(index)):
        terminals = recipe.terminals(index)
        result = solve_fully(terminals, recipe.ball, recipe.direction)
        found = degeneracies(Instance.of(recipe.ball, terminals, recipe.direction))
        text = replace(result, notes=(recipe.origin(index), *found, *result.notes)).to_json()
        if not (report := check(json.loads(text))):
            raise OwnFault(f"the checker rejects {recipe.name(index)}: {report.reason}")
    return text, result.optimal


def solve_fully(terminals: Points, ball: Ball, direction: int | None) -> Result:
    """The method `optimal`, unchecked. Ctrl-C must not pass for a gap that it cannot close."""
    return solve(terminals, ball, "optimal", direction, check=False, raise_on_interrupt=True)
