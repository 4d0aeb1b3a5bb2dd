"""Sequences of exact points and segments, held as columns."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from os import PathLike
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import MACHINE_LIMIT, Array, Column, limit_total, weighed
from exactmmn.numbers.arrays.floats import shortest_decimals
from exactmmn.numbers.arrays.ranks import paired, small_keys
from exactmmn.numbers.arrays.rationals import decimal_column, fraction_column
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import Number, Point, Segment

_SMALL_INTEGERS = re.compile("-?[0-9]{1,18}(?:,-?[0-9]{1,18})*+")
_RATIONAL_KINDS = {int, mpz, mpq, Fraction}
_SHORT = 10**80


class _Rows(Sequence[Any]):
    """A read-only list whose entries are made when they are asked for."""

    def take(self, index: Array | slice) -> "_Rows":
        raise NotImplementedError

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self.take(index))
        position = range(len(self))[index]
        return next(iter(self.take(slice(position, position + 1))))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __add__(self, other: Iterable[Any]) -> list[Any]:
        return [*self, *other]

    def __radd__(self, other: Iterable[Any]) -> list[Any]:
        return [*other, *self]

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(self[:20]).removesuffix("]") + (", ...]" if len(self) > 20 else "]")


@dataclass(frozen=True, eq=False, repr=False)
class Points(_Rows):
    x: Column
    y: Column

    @staticmethod
    def of(pairs: Sequence[Point]) -> "Points":
        """From pairs of exact numbers."""
        return Points(Column.of([x for x, _ in pairs]), Column.of([y for _, y in pairs]))

    @staticmethod
    def concatenate(groups: Sequence["Points"]) -> "Points":
        x, y = [points.x for points in groups], [points.y for points in groups]
        return Points(Column.concatenate(x), Column.concatenate(y))

    def __len__(self) -> int:
        return len(self.x)

    def __iter__(self) -> Iterator[Point]:
        return zip(self.x.numbers(), self.y.numbers(), strict=True)

    def take(self, index: Array | slice) -> "Points":
        return Points(self.x.take(index), self.y.take(index))

    def reduced(self) -> "Points":
        return Points(self.x.reduced(), self.y.reduced())

    def pairs(self) -> list[Point]:
        return list(self)

    def distinct(self) -> "Points":
        """The points in their order, each at its first appearance."""
        keys = self._keys()
        ordered = np.sort(keys)
        if (ordered[1:] != ordered[:-1]).all():
            return self
        return self.take(np.sort(np.unique(keys, return_index=True)[1]))

    def find(self, others: "Points") -> Array:
        """For each of the others, the index of its first appearance here, or -1."""
        own, sought = np.split(Points.concatenate([self, others])._keys(), [len(self)])
        keys, first = np.unique(own, return_index=True)
        place = np.minimum(np.searchsorted(keys, sought), len(keys) - 1)
        return np.where(keys[place] == sought, first[place], -1)

    def _keys(self) -> Array:
        """Integers that are equal exactly where the points are."""
        _, (x, y) = encode([self.x, self.y])
        return paired(*small_keys(x), *small_keys(y))


@dataclass(frozen=True, eq=False, repr=False)
class Segments(_Rows):
    starts: Points
    ends: Points

    @staticmethod
    def of(segments: Sequence[Segment]) -> "Segments":
        """From pairs of exact points."""
        return Segments(Points.of([p for p, _ in segments]), Points.of([q for _, q in segments]))

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[Segment]:
        return zip(self.starts, self.ends, strict=True)

    def take(self, index: Array | slice) -> "Segments":
        return Segments(self.starts.take(index), self.ends.take(index))


def to_point(value: object, digits: int = limits.DIGITS) -> Point:
    """A user's pair of coordinates, exactly."""
    x, y = _pair(value, "coordinates")
    return to_number(x, digits), to_number(y, digits)


def to_points(values: object, name: str = "point", digits: int = limits.DIGITS) -> Points:
    """A user's iterable of pairs, exactly. An error counts the points from 0, as Python does."""
    if isinstance(values, Points):
        return values
    if type(values) is np.ndarray and values.dtype.kind in "iuf" and values.shape[1:] == (2,):
        limit_points(len(values))
        return Points(*(to_column(values[:, axis], name, digits) for axis in (0, 1)))
    return _points(_rows(values, name, limits.POINTS), name, digits)


def to_column(values: Iterable[Any], name: str = "point", digits: int = limits.DIGITS) -> Column:
    """One coordinate of all points, from an array, a column of a table, or any iterable."""
    values = _entries(values)
    if type(values) is np.ndarray and (column := _array_column(values)) is not None:
        return column
    return _column(list(values), name, digits)


def to_segments(values: object, name: str = "segment") -> Segments:
    """A user's iterable of pairs of points, exactly."""
    if isinstance(values, Segments):
        return values
    ends = _unzip(_rows(values, name, limits.SEGMENTS), name, "points")
    return Segments(*(_points(rows, name, limits.RESULT_DIGITS) for rows in ends))


def _rows(values: Any, name: str, limit: int) -> list[Any]:
    if not _is_rows(values):
        hint = "; read_points reads a file" * (
            name == "point" and isinstance(values, str | PathLike)
        )
        raise InputError(f"expected a list with a pair for each {name}, not {quote(values)}{hint}")
    if hasattr(values, "itertuples"):  # a frame of pandas or polars does not iterate over its rows
        values = _frame_rows(values.columns, [column for _, column in values.items()])
    elif hasattr(values, "iter_rows") and hasattr(values, "get_columns"):
        values = _frame_rows(values.columns, values.get_columns())
    rows = list(islice(_entries(values), limit + 1))
    if len(rows) > limit:
        raise InputError(f"{name} {limit} is past the limit of {limit}")
    return rows


def _frame_rows(names: Iterable[object], columns: list[Any]) -> Iterator[tuple[Any, ...]]:
    return zip(*map(_entries, _x_first(names, columns)), strict=True)


def _x_first(names: Iterable[object], entries: list[Any]) -> list[Any]:
    return entries[::-1] if [str(name).lower() for name in names] == ["y", "x"] else entries


def _entries(values: Any) -> Iterable[Any]:
    """The values. Containers other than NumPy's hand out a float32 as a longer double."""
    is_array = hasattr(values, "__array__") or isinstance(values, array | memoryview)
    if is_array and not isinstance(values, np.ndarray):
        with suppress(TypeError, ValueError, RuntimeError, ImportError):  # it cannot be converted
            if (converted := np.asarray(values)).dtype in (np.float16, np.float32):
                return converted
    return values


def _is_rows(value: object) -> bool:
    is_text_or_table = isinstance(value, str | bytes | Mapping)
    return isinstance(value, Iterable) and not is_text_or_table and getattr(value, "ndim", 1) > 0


def _pair(value: Any, what: str) -> list[Any]:
    if isinstance(value, np.void) and value.dtype.names:  # a row of a structured array
        value = _x_first(value.dtype.names, [value[name] for name in value.dtype.names])
    elif isinstance(value, tuple) and hasattr(value, "_fields"):
        value = _x_first(value._fields, list(value))
    pair = (
        list(islice(_entries(value), 3)) if _is_rows(value) and not isinstance(value, Set) else []
    )
    if len(pair) != 2:
        raise InputError(f"{quote(value)} is not a pair of {what}")
    return pair


def _unzip(rows: list[Any], name: str, what: str) -> list[list[Any]]:
    if not (set(map(type, rows)) <= {list, tuple} and set(map(len, rows)) <= {2}):
        rows = _each(rows, rows, name, lambda row: _pair(row, what))
    return [[row[0] for row in rows], [row[1] for row in rows]]


def _points(rows: list[Any], name: str, digits: int) -> Points:
    return Points(*(_column(values, name, digits) for values in _unzip(rows, name, "coordinates")))


def _array_column(values: Array) -> Column | None:
    """Machine integers, or many finite floats, with no loop over them; None for anything else."""
    if values.ndim != 1:
        return None
    if values.dtype.kind in "iu" and values.max(initial=0) < MACHINE_LIMIT:
        return Column((values.astype(np.int64),))
    is_float = values.dtype.kind == "f" and values.itemsize <= 8
    if is_float and len(values) >= max(integers.MANY // 4, 1) and np.isfinite(values).all():
        return decimal_column(*shortest_decimals(values))
    return None


def _rational_column(values: list[Any]) -> Column | None:
    """Many short rationals; None if they are few, or one is long enough to need weighing."""
    if len(values) < integers.MANY:
        return None
    tops, bottoms = [int(v.numerator) for v in values], [int(v.denominator) for v in values]
    if max(max(tops), -min(tops), max(bottoms)) > _SHORT:
        return None
    arrays = (integers.narrowed(np.array(part, object)) for part in (tops, bottoms))
    return fraction_column(*arrays).reduced()


def _column(values: list[Any], name: str, digits: int) -> Column:
    kinds = set(map(type, values))
    if kinds <= {int} and max(map(abs, values), default=0) < MACHINE_LIMIT:
        return Column((np.array(values, np.int64),))
    is_float = kinds <= {float, np.float64} or kinds == {np.float32}
    if is_float and (column := _array_column(np.array(values))) is not None:
        return column
    if kinds <= _RATIONAL_KINDS and (column := _rational_column(values)) is not None:
        return column

    def convert(value: object) -> Number:
        return weighed(to_number(value, digits), len(values))

    if not all(issubclass(kind, str) for kind in kinds):
        return Column.of(_each(values, values, name, convert))
    if _SMALL_INTEGERS.fullmatch(text := ",".join(values)) and text.count(",") < len(values):
        return Column((np.fromstring(text, np.int64, sep=","),))
    place = {text: index for index, text in enumerate(dict.fromkeys(values))}  # texts repeat
    distinct = Column.of(_each(place, values, name, convert))
    limit_total(distinct.height, len(values))
    return distinct.take(np.array([place[text] for text in values], np.int64))


def _each(items: Iterable[Any], rows: list[Any], name: str, convert: Callable) -> list[Any]:
    """The converted items. An error names the first of the rows that is the item at fault."""
    converted = []
    for item in items:
        try:
            converted.append(convert(item))
        except InputError as error:
            index = next(i for i, row in enumerate(rows) if row is item)
            raise InputError(f"{name} {index}: {error}") from None
    return converted


def limit_points(count: int) -> None:
    if count > limits.POINTS:
        raise InputError(f"more than {limits.POINTS} points, which is the limit")


def point_text(point: Point) -> str:
    return f"({point[0]}, {point[1]})"
