"""The cases of a folder, checked before any program is run on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import load
from exactmmn.errors import InputError, located
from exactmmn.numbers.fields.field import Number
from exactmmn.oracles.corpus.cases import NAME
from exactmmn.oracles.corpus.folder import KEPT, listing
from exactmmn.oracles.families.catalogue import valid_family
from exactmmn.oracles.grading.protocol import Question


@dataclass(frozen=True)
class Case:
    family: str
    question: Question
    low: Number  # the optimum is proved to lie from low to high
    high: Number


def read_cases(home: Path, families: Iterable[str] | None) -> dict[str, Case]:
    """The interval of each case is what the checker proves, not what the file says."""
    try:
        paths = sorted(path for path in listing(home) if path.suffix == KEPT)
    except OSError as error:
        raise InputError(f"cannot read the folder {home}: {error.strerror}") from None
    if not paths:
        raise InputError(f"{home} holds no case files; make some with `exactmmn oracle`")
    if families is not None:
        is_list = isinstance(families, Iterable) and not isinstance(families, str)
        if not (chosen := [valid_family(name) for name in (families if is_list else [families])]):
            raise InputError("the list of families is empty")
        if absent := [name for name in chosen if name not in map(_family, paths)]:
            raise InputError(f"{home} holds no case of the family {' or '.join(absent)}")
        paths = [path for path in paths if _family(path) in chosen]
    cases = {}
    with progress.counting("checking cases", len(paths)) as advance:
        for path in paths:
            result = load(path)
            with located(f"{path} is not a sound case"):
                if not (report := check(result)):
                    raise InputError(report.reason)
            question = Question(result.ball, result.terminals.distinct(), result.direction)
            low = report.lower_bound or mpq(0)
            cases[path.name] = Case(_family(path), question, low, report.length)
            advance()
    return cases


def _family(path: Path) -> str:
    return path.stem.split("-", 2)[2] if NAME.fullmatch(path.stem) else "other"
