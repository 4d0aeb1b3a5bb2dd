"""A folder of cases with proved optima. The case files themselves are all the state there is."""

import os
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import dataclass, fields
from itertools import count as naturals
from pathlib import Path

import numpy as np

from exactmmn.api.check import check
from exactmmn.api.result import Result, load
from exactmmn.errors import InputError, InputWarning
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.oracles.arguments import Wanted, folder_path, one_or_more, whole
from exactmmn.oracles.corpus.cases import make_case
from exactmmn.oracles.corpus.recipes import MOST_CASES, NAME, FromFiles, Generated, Recipe, Setting
from exactmmn.oracles.parallel.spread import spread, valid_jobs
from exactmmn.oracles.parallel.workers import Workers
from exactmmn.problem import Problem
from exactmmn.progress import counting
from exactmmn.readers.balls import BallLike

COUNT, SIZE = 100, 12
KEPT, DROPPED = ".json", ".dropped"


@dataclass(frozen=True, kw_only=True, repr=False)
class Corpus:
    """What a folder holds after `oracle`. Iterating loads each case as a Result."""

    files: tuple[Path, ...]  # the case files, in order
    proved: int  # files with a proved optimum
    unproved: int  # files with a certified interval
    dropped: int  # cases left out for lack of a proof
    resumed: int  # cases that an earlier run had finished
    folder: Path

    def __repr__(self) -> str:
        return f"<Corpus: {self.proved} proved, {self.unproved} unproved, {self.dropped} dropped>"

    def __len__(self) -> int:
        return len(self.files)

    def __iter__(self) -> Iterator[Result]:
        return map(load, self.files)


def oracle(
    folder: PathLike,
    *,
    count: int = COUNT,
    size: int | Iterable[int] = SIZE,
    ball: BallLike = "l1",
    direction: int | None = None,
    seed: int = 0,
    families: Iterable[str] | None = None,
    keep_unproved: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
    problem: Wanted = "all",
    from_files: PathLike | Iterable[PathLike] | None = None,
) -> Corpus:
    """Solve `count` cases from the families and sizes in turn, and save each in the folder.

    `problem` says which pairs need a shortest path: "all", those with a "root", or some seeded
    "pairs". With `from_files`, the cases are the instances in those files, such as a chip's nets.

    A case whose optimum is not proved is dropped or, with `keep_unproved`, kept with its interval.
    Cases already in the folder are checked and not solved again. The files do not depend on `jobs`,
    the number of local processes, nor on the `executor` that may take their place.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     corpus = oracle(folder, count=2, size=[3, 5], families=["ties"])
    ...     [(len(case.terminals), case.optimal) for case in corpus]
    [(3, True), (5, True)]
    """
    setting = Setting.of(ball, direction, problem, seed)
    jobs, home = valid_jobs(jobs, executor), folder_path(folder)
    recipe: Recipe
    if from_files is None:
        recipe = Generated.of(setting, size, families)
        count = whole("the count", count, 1, MOST_CASES)
    elif (count, one_or_more("sizes", size), families) != (COUNT, [SIZE], None):
        raise InputError("the files give the cases, so a count, size or family does not apply")
    else:
        recipe = FromFiles.of(setting, from_files)
        count = len(recipe.nets)

    def path(index: int, is_proved: bool) -> Path:
        return home / (recipe.name(index) + (KEPT if is_proved or keep_unproved else DROPPED))

    try:
        home.mkdir(parents=True, exist_ok=True)
        found = _survey(home, recipe)
        for index, (old, is_proved) in found.items():
            if old != path(index, is_proved):
                old.replace(path(index, is_proved))
    except OSError as error:
        cause = "it is not a folder" if home.is_file() else error.strerror or error
        raise InputError(f"cannot keep cases in {home}: {cause}") from None
    proved = {index: is_proved for index, (_, is_proved) in found.items()}
    missing = [index for index in range(count) if index not in proved]

    with (
        Workers(jobs) if jobs > 1 else nullcontext(executor) as pool,
        counting("solving", count, count - len(missing)) as advance,
    ):

        def save(position: int, case: tuple[str, bool]) -> None:
            with atomic_write(path(missing[position], case[1])) as stream:
                stream.write(case[0].encode("ascii"))
            proved[missing[position]] = case[1]
            advance()

        spread(make_case, ((recipe.only(index), index) for index in missing), pool, save)

    if beyond := len(proved) - count:
        _warn(f"{home} also holds {beyond} later cases of this corpus; they stay, and are counted")
    files = tuple(path(i, proved[i]) for i in sorted(proved) if proved[i] or keep_unproved)
    return Corpus(
        files=files,
        proved=sum(proved.values()),
        unproved=len(files) - sum(proved.values()),
        dropped=len(proved) - len(files),
        resumed=len(found),
        folder=home,
    )


def _survey(home: Path, recipe: Recipe) -> dict[int, tuple[Path, bool]]:
    """The sound cases in the folder, and whether each is proved. Damaged ones are set aside."""
    found, damaged = {}, []
    paths = sorted(path for path in listing(home) if path.suffix in (KEPT, DROPPED))
    with counting("resuming", len(paths)) as advance:
        for path in paths:
            if not (match := NAME.fullmatch(path.stem)) or not path.is_file():
                raise InputError(f"{path} is not a case file; move it, or choose another folder")
            index = int(match[1])
            try:
                report = check(load(path))
            except InputError:
                report = None
            if path.stem != recipe.name(index) or (
                report and not _same(recipe.problem(index), report.result.problem)
            ):
                raise InputError(
                    f"{path} was made with another size, ball, direction, problem, seed, or list "
                    "of families or files; repeat those to resume, or choose another folder"
                )
            if report and report.result.lower_bound is not None:
                found[index] = path, report.result.optimal
            else:
                damaged.append(path)
            advance()
    for path in damaged:  # only now is the folder known to be this corpus
        names = (path.with_suffix(f".damaged{i or ''}") for i in naturals())
        aside = path.replace(next(name for name in names if not os.path.lexists(name)))
        _warn(f"{path} is damaged; it is now {aside.name}, and its case counts as not done")
    return found


def _same(a: Problem, b: Problem) -> bool:
    def values(problem: Problem) -> list[object]:
        held = (getattr(problem, field.name) for field in fields(problem))
        return [value.tolist() if isinstance(value, np.ndarray) else value for value in held]

    return values(a) == values(b)


def listing(home: Path) -> list[Path]:
    """The entries that a shell's `*` finds. Hidden ones are drafts, or left by file managers."""
    return [path for path in home.iterdir() if not path.name.startswith(".")]


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
