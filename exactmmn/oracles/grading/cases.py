"""The cases of a folder, checked before any program is run on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import load
from exactmmn.errors import InputError, located, quote
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.arguments import one_or_more
from exactmmn.oracles.corpus.folder import KEPT, listing
from exactmmn.oracles.corpus.recipes import family_of, net_name
from exactmmn.oracles.families.catalogue import CATALOGUE
from exactmmn.oracles.grading.shrinking import moved
from exactmmn.problem import Problem


@dataclass(frozen=True)
class KnownCase:
    family: str
    name: str  # of the net that it was made from
    problem: Problem
    low: Number  # the optimum is proved to lie from low to high
    high: Number


def read_cases(home: Path, families: Iterable[str] | None) -> dict[str, KnownCase]:
    """The interval of each case is what the checker proves, not what the file says."""
    try:
        paths = sorted(path for path in listing(home) if path.suffix == KEPT)
    except OSError as error:
        raise InputError(f"cannot read the folder {home}: {error.strerror}") from None
    if not paths:
        raise InputError(f"{home} holds no case files; make some with `exactmmn oracle`")
    if families is not None:
        chosen, held = one_or_more("families", families), dict.fromkeys(map(family_of, paths))
        if absent := [name for name in chosen if name not in list(held)]:
            is_known = absent[0] in list(CATALOGUE)
            cause = (
                f"no case of the family {absent[0]}"
                if is_known
                else f"unknown family {quote(absent[0])}"
            )
            raise InputError(f"{cause}; {home} holds {', '.join(held)}")
        paths = [path for path in paths if family_of(path) in chosen]
    cases = {}
    with progress.counting("checking cases", len(paths)) as advance:
        for path in paths:
            result = load(path)
            with located(f"{path} is not a sound case"):
                if not (report := check(result)):
                    raise InputError(report.reason)
            problem, low = _root_first(result.problem), report.lower_bound or mpq(0)
            cases[path.name] = KnownCase(
                family_of(path), net_name(result), problem, low, report.length
            )
            advance()
    return cases


def _root_first(problem: Problem) -> Problem:
    if not problem.root:
        return problem
    places = list(enumerate(problem.terminals))
    return moved(problem, [places.pop(problem.root), *places]) or problem
