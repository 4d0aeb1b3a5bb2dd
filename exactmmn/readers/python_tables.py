"""Points as Python programs hold them: data frames, records, mappings and geometries.

Each kind is known by its attributes, so none of the libraries that make them is imported.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice
from numbers import Complex, Real
from os import PathLike
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import (
    Points,
    Segments,
    limit_points,
    to_column,
    to_point,
    to_points,
    to_segments,
)
from exactmmn.numbers.fields.field import Point
from exactmmn.readers.names import find_axes, is_turned, name_column, named_axes
from exactmmn.readers.numerals import is_label
from exactmmn.readers.reading import Reading
from exactmmn.readers.shapes import POINT, POLYGON, Shape, geojson_shapes, holds_shapes, is_flat

_PLAIN = {list, tuple}
_SELECT = 'pass only the two coordinates, as in table[["east", "north"]], or name them x and y'


class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


class _Array(Protocol):
    def __array__(self) -> Any: ...


PointsLike: TypeAlias = Iterable[Any] | _Geometry | _Array


class _Columns(NamedTuple):
    x: Any
    y: Any


def given_points(values: Any, name: str = "point", digits: int = limits.DIGITS) -> Points:
    """Whatever a caller passes as points, exactly. An error counts them from 0, as Python does."""
    if isinstance(values, Points | Reading):
        return values if isinstance(values, Points) else values.points
    pairs = _pairs(values, name)
    if not isinstance(pairs, _Columns):
        return to_points(pairs, name, digits)
    if len(pairs.x) != len(pairs.y):
        raise InputError(f"there are {len(pairs.x)} values of x, but {len(pairs.y)} of y")
    limit_points(len(pairs.x))
    return Points(*(to_column(plain_column(column), name, digits) for column in pairs))


def given_reading(values: Any, name: str = "point", digits: int = limits.DIGITS) -> Reading:
    """`given_points`, with the names that a mapping, a table or records give them."""
    if isinstance(values, Reading):
        return values
    if isinstance(values, Iterator):
        values = list(islice(values, limits.POINTS + 1))
    points = given_points(values, name, digits)
    found = _names(values) if len(points) and points is not values else None
    names = () if found is None else tuple("" if is_null(n) else str(n) for n in found)
    return Reading(points, "Python", names=names if 0 < len(names) == len(points) else None)


def _names(values: Any) -> Iterable[Any] | None:
    is_rows = isinstance(values, Sequence)
    if isinstance(values, Mapping) and not holds_shapes(values):
        if all(map(_is_point, values.values())):
            return values.keys()
        table = list(map(str, values)), list(values.values())
    elif is_rows and (record := _record(values[0])):
        table = list(record[0]), [[cell] for cell in record[1]]
    else:
        table = table_columns(values) or ([], [])
    header = table[0]
    columns = [c.values() if isinstance(c, Mapping) else plain_column(c) for c in table[1]]
    lists = [index for index, column in enumerate(columns) if _is_list(column)]
    texts = [index for index in lists if any(map(is_label, islice(columns[index], 100)))]
    others = [*chain(*find_axes(header)), *{*range(len(header))} - {*lists}]
    if (at := name_column(header, texts, others)) is None:
        return values.index if hasattr(values, "iloc") and is_label(values.index[0]) else None
    if is_rows:
        records = (_record(row) or ((), ()) for row in values)
        return [dict(zip(*record, strict=True)).get(header[at]) for record in records]
    if isinstance(column := table[1][at], Mapping):  # its rows need not be in the order of x
        return [column.get(row) for row in table[1][find_axes(header)[0][0]]]
    return plain_column(column)


def is_null(value: Any) -> bool:
    """None, or what NumPy and pandas have in its place."""
    return not isinstance(value, str) and str(value) in ("None", "nan", "<NA>", "--")


def given_point(value: Any, digits: int = limits.DIGITS) -> Point:
    """One point, by the same rules."""
    return to_point(_pair(value), digits)


def given_segments(values: Any) -> Segments:
    """Pairs of points, with each end read as `given_point` reads it."""
    if isinstance(values, Segments | np.ndarray | Mapping | str) or not _iterates_rows(values):
        return to_segments(values)
    rows = list(islice(values, limits.SEGMENTS + 1))
    for index, row in enumerate(rows):
        if isinstance(row, list | tuple) and len(row) == 2 and {*map(type, row)} - _PLAIN:
            with located(f"segment {index}"):
                rows[index] = _pair(row[0]), _pair(row[1])
    return to_segments(rows)


def given_outline(value: Any) -> Points:
    """The vertices of a ball: points, or one polygon without holes."""
    shapes = _shapes(value) or []
    if [shape.kind for shape in shapes] == [POLYGON]:
        value = _flattened(shapes[0].positions[:-1])
    return given_points(value, "ball vertex")


def _pairs(values: Any, name: str) -> Any:
    """The values as two columns, or in a form that `to_points` reads by position."""
    if type(values) not in _PLAIN:
        if (shapes := _shapes(values)) is not None:
            return _positions(shapes)
        if (table := table_columns(values)) is not None:
            return _from_columns(*table)
        if isinstance(values, Mapping):
            return _from_mapping(values, name)
        if hasattr(values, "to_arrow") or hasattr(values, "to_pylist"):  # polars, or Arrow
            values = plain_column(values)
        if hasattr(values, "__array__") and not isinstance(values, Iterable):
            values = np.asarray(values)
        if isinstance(values, np.ndarray) and values.ndim == 2 and len(values):
            _require_two_columns(values.shape)
            return np.asarray(values) if isinstance(values, np.matrix) else values
        if isinstance(values, str | bytes | PathLike) or not _iterates_rows(values):
            return values  # it is refused next, with a hint
    rows = list(islice(values, limits.POINTS + 1))
    if set(map(type, rows)) <= _PLAIN and set(map(len, rows)) <= {2}:
        return rows
    pairs = []
    for index, row in enumerate(rows):
        try:
            pairs += [_pair(row)] if (shapes := _shapes(row)) is None else _positions(shapes)
        except InputError as error:
            raise InputError(f"{name} {index}: {error}") from None
    return pairs


def _iterates_rows(values: Any) -> bool:
    is_frame = hasattr(values, "columns")
    return isinstance(values, Iterable) and getattr(values, "ndim", 1) > 0 and not is_frame


def _require_two_columns(shape: tuple[int, ...]) -> None:
    if shape[1] != 2:
        fixes = ["array.T"] * (shape[0] == 2) + ["two columns, as in array[:, :2]"]
        raise InputError(f"the array has the shape {shape}, not (n, 2); pass {', or '.join(fixes)}")


def table_columns(values: Any) -> tuple[list[str], list[Any]] | None:
    """The names and the columns of a frame of pandas, polars or Arrow, or a structured array."""
    if hasattr(values, "collect") and hasattr(values, "lazy"):
        raise InputError("a lazy frame holds no points yet; pass frame.collect()")
    if isinstance(values, np.ndarray):
        names = values.dtype.names if values.ndim == 1 else None
    elif hasattr(values, "iloc") and hasattr(values, "columns"):  # its names may repeat
        names = list(map(str, values.columns))
        rows = [str(row).lower() for row in values.index[:3]]
        if sorted(rows) == ["x", "y"] and not all(find_axes(names)):
            raise InputError("x and y name the rows of this frame; pass frame.T")
        if all(find_axes([*map(str, values.index.names), *names])) and not all(find_axes(names)):
            raise InputError("a coordinate is in the index of this frame; pass frame.reset_index()")
        return names, [values.iloc[:, index] for index in range(len(names))]
    elif hasattr(values, "column_names"):  # Arrow wraps each single value
        return values.column_names, list(map(plain_column, values.columns))
    elif hasattr(values, "to_pylist") and str(values.type).startswith("struct<"):  # of Arrow
        return [field.name for field in values.type], list(map(plain_column, values.flatten()))
    elif hasattr(getattr(values, "dtype", None), "to_schema"):  # a series of structs in polars
        return table_columns(values.struct.unnest())
    else:
        names = getattr(values, "columns", None)
    return None if names is None else (list(map(str, names)), [values[name] for name in names])


def plain_column(column: Any) -> Any:
    """An array if that keeps every value and its type, else the values. A gap is never a number."""
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype"):  # pandas around Arrow
        column = getattr(column, "array", column).__arrow_array__()
    if isinstance(getattr(column, "null_count", None), int):  # Arrow
        if hasattr(column.type, "index_type"):  # NumPy would fill a null from the dictionary
            column = column.cast(column.type.value_type)
        return column.to_pylist() if column.null_count else np.asarray(column)
    if isinstance(column, np.ndarray):
        has_gaps = hasattr(column, "mask") and np.ma.is_masked(column)
        return column.tolist() if has_gaps else np.asarray(column)
    if "Int128" in str(getattr(column, "dtype", "")):  # polars cannot make it an array
        return column.to_list()
    with suppress(TypeError, ValueError, RuntimeError, ImportError):  # it cannot be converted
        if hasattr(column, "__array__") and (array := np.asarray(column)).dtype.kind in "iuf":
            return array
    return column


def _from_columns(names: list[str], columns: list[Any]) -> Any:
    if not columns or not len(columns[0]):
        return []
    limit_points(len(columns[0]))
    if not all(find_axes(names)):
        shaped = [column for column in columns if _shapes(next(iter(column))) is not None]
        if len(shaped) == 1:
            return _pairs(list(shaped[0]), "row")
    labels = tuple(len(names) > 2 and all(map(is_label, islice(c, 100))) for c in columns)
    return _Columns(*(columns[axis] for axis in _axes(tuple(names), labels)))


@lru_cache(maxsize=64)
def _axes(names: tuple[str, ...], labels: tuple[bool, ...]) -> tuple[int, int]:
    """Those named x and y; failing that, the only two that are no labels, in their order."""
    if axes := named_axes(names, advice=_SELECT):
        return axes
    shown = quote(", ".join(names))
    rest = [index for index, is_label in enumerate(labels) if not is_label]
    if len(rest) != 2:
        raise InputError(f"the names {shown} do not say which are x and y; {_SELECT}")
    first, second = (names[index].lower() for index in rest)
    if is_turned(first, second) and "z" not in (first, second):  # y, z is a plane of its own
        raise InputError(f"the names {shown} may put y before x; name the two x and y")
    return rest[0], rest[1]


def _from_mapping(values: Mapping[Any, Any], name: str) -> Any:
    """Columns under their names, or points under theirs."""
    keys, members = list(map(str, values)), list(values.values())
    are_points = all(map(_is_point, members))
    if not all(find_axes(keys)):
        if not are_points:
            key = next(key for key, member in values.items() if not _is_point(member))
            raise InputError(
                f"the value of {quote(key)} is no point; a mapping holds a point under each name, "
                'or two lists under "x" and "y"'
            )
        return _pairs(members, name)
    if are_points and not any(isinstance(member, Sized) for member in members):
        return _pairs(members, name)
    if are_points:
        raise InputError(
            "the keys could name columns or points; pass list(mapping.values()) for points, "
            'or zip(mapping["x"], mapping["y"]) for columns'
        )
    x, y = (members[axis] for axis in _axes(tuple(keys), ()))
    if isinstance(x, Mapping) and isinstance(y, Mapping):  # as from DataFrame.to_dict()
        if x.keys() != y.keys():
            raise InputError("x and y have different rows; give each row both")
        return [(x[row], y[row]) for row in x]
    if not all(_is_list(column) for column in (x, y)):
        raise InputError("this is one point, not a list of points; put it in a list")
    return _Columns(x, y)


def _is_list(value: Any) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str) and _iterates_rows(value)


def _is_point(value: Any) -> bool:
    if (record := _record(value)) and all(find_axes(record[0])):
        return True
    if _is_list(value):
        return len(value) == 2 and not any(map(is_label, value))
    return hasattr(value, "__geo_interface__")


def _record(row: Any) -> tuple[tuple[str, ...], Sequence[Any]] | None:
    """The names and the values of a row whose values have names."""
    if isinstance(row, tuple) and hasattr(row, "_fields"):
        return row._fields, row
    if isinstance(row, np.void) and row.dtype.names:
        return row.dtype.names, [row[name] for name in row.dtype.names]
    if hasattr(row, "iloc") and row.ndim == 1:
        return tuple(map(str, row.index[:1000])), row.to_numpy()
    if hasattr(row, "keys") and hasattr(row, "__getitem__"):  # a mapping, or a row of a database
        keys = list(islice(row.keys(), 1000))
        return tuple(map(str, keys)), [row[key] for key in keys]
    is_vector = isinstance(row, Iterable) or hasattr(row, "__geo_interface__")
    if not is_vector and hasattr(row, "x") and hasattr(row, "y"):
        return ("x", "y"), (row.x, row.y)
    return None


def _pair(row: Any) -> Any:
    if type(row) not in (list, tuple, np.ndarray):
        if (shapes := _shapes(row)) is not None:
            if len(positions := _positions(shapes)) != 1:
                raise InputError(f"expected one point, but the geometry has {len(positions)}")
            return positions[0]
        if record := _record(row):
            names, values = record
            if isinstance(row, Mapping) and not all(find_axes(names)):
                raise InputError('the keys of a point must name x and y, as in {"x": 1, "y": 2}')
            x, y = _axes(names, tuple(len(names) > 2 and is_label(v) for v in values))
            return values[x], values[y]
        if isinstance(row, Complex) and not isinstance(row, Real):
            raise InputError(f"{quote(row)} is not a pair; pass (z.real, z.imag) for each z")
        if isinstance(row, str):
            hint = "pass pairs, or for the nodes of a graph a mapping from each to its position"
            raise InputError(f"{quote(row)} is not a pair of coordinates; {hint}")
        if isinstance(row, Real):
            raise InputError(f"{quote(row)} is not a pair; pass pairs, as from zip(xs, ys)")
    elif getattr(row, "ndim", 1) and len(row) != 2:
        hint = "pass two coordinates for each point, as from zip(xs, ys)"
        raise InputError(f"{quote(row)} is not a pair of coordinates; {hint}")
    return row


def _shapes(value: Any) -> list[Shape] | None:
    """The parts of a geometry, such as one of Shapely or GeoPandas; None for anything else."""
    document = getattr(value, "__geo_interface__", value)
    return list(geojson_shapes(document)) if holds_shapes(document) else None


def _positions(shapes: list[Shape]) -> list[Any]:
    if other := next((shape.kind for shape in shapes if shape.kind != POINT), None):
        raise InputError(
            f"a {other} is no point; for its vertices, pass shapely.get_coordinates(geometry)"
        )
    if not shapes:
        raise InputError("the geometry is empty; leave it out")
    positions = [position for shape in shapes for position in shape.positions]
    return _flattened(positions)


def _flattened(positions: Sequence[Any]) -> list[Any]:
    if not all(map(is_flat, positions)):
        raise InputError("the geometry has a third coordinate; pass shapely.force_2d(geometry)")
    return [position[:2] for position in positions]
