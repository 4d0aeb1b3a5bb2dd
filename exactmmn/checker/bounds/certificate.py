"""What the parts of a certificate have in common: strict reading of their data."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.arrays.column import Array, Column, weighed
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import Number


class Refuted(Exception):
    """The certificate does not prove what it states. The message says where it fails."""


def members(data: object, *names: str) -> list[Any]:
    """The values of an object that has these keys and no others."""
    if not isinstance(data, Mapping) or set(data) != set(names):
        raise Refuted(f"expected an object with the keys {', '.join(names)}")
    return [data[name] for name in names]


def entries(data: object, name: str) -> list[Any]:
    if not isinstance(data, list | tuple):
        raise Refuted(f"{name} is not a list")
    return list(data)


def indices(data: object, name: str, stop: int) -> Array:
    """A list of integers in range(stop)."""
    values = entries(data, name)
    if not all(type(value) is int and 0 <= value < stop for value in values):
        raise Refuted(f"{name} must hold integers from 0 to {stop - 1}")
    return np.array(values, np.int64)


def number(data: object, name: str) -> Number:
    try:
        return to_number(data, limits.RESULT_DIGITS)
    except InputError as error:
        raise Refuted(f"{name}: {error}") from None


def numbers(data: object, name: str) -> Column:
    values = entries(data, name)
    try:
        return Column.of([weighed(number(value, name), len(values)) for value in values])
    except InputError as error:
        raise Refuted(f"{name}: {error}") from None


def confirm(stated: object, proved: Number) -> Number:
    """The bound that a part proves, which must be the one that it states."""
    if number(stated, "bound") != proved:
        raise Refuted(f"it states the bound {quote(stated)}, but proves {quote(proved)}")
    return proved
