"""Checks of the arguments that the oracle calls share."""

import os
from collections.abc import Iterable
from numbers import Integral
from pathlib import Path
from typing import Any, Literal, TypeAlias, cast, get_args

from exactmmn.errors import InputError, located, quote
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import require_one_kind

Wanted: TypeAlias = Literal["all", "root", "pairs"]
WANTED = get_args(Wanted)


def whole(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    raise InputError(f"{name} must be an integer from {least} to {most}, not {quote(value)}")


def one_or_more(name: str, values: object) -> list[Any]:
    """A value, or any iterable of them, as a list."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if not (listed := list(values)):
        raise InputError(f"the list of {name} is empty")
    return listed


def valid_kind(problem: object, direction: object) -> Wanted:
    if not isinstance(problem, str) or problem not in WANTED:
        raise InputError(f"unknown problem {quote(problem)}; use {', '.join(WANTED)}")
    require_one_kind(direction, problem == "root" or None, problem == "pairs" or None)
    return cast(Wanted, problem)


def valid_seed(seed: object) -> int:
    if isinstance(seed, Integral) and not isinstance(seed, bool) and abs(int(seed)) < 2**256:
        return int(seed)
    raise InputError("the seed must be an integer below 2**256 in size")


def valid_ratio(ratio: object) -> Number | None:
    if ratio is None:
        return None
    with located("the greatest ratio"):
        if (number := to_number(ratio)) < 1:
            raise InputError(f"{quote(ratio)} is below 1, which no network can reach")
    return number


def folder_path(folder: object) -> Path:
    name = os.fspath(folder) if isinstance(folder, str | os.PathLike) else None
    if not isinstance(name, str) or name in ("", "-") or "\0" in name:
        raise InputError(f"expected the path of a folder, not {quote(folder)}")
    return Path(name)
