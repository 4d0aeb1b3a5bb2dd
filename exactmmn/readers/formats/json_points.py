"""Points in JSON: pairs, objects or columns, bare or under a key, and as pandas writes them."""

import json
from typing import Any

from exactmmn.errors import InputError, quote
from exactmmn.files.json_text import JsonNumber
from exactmmn.files.text import line_at
from exactmmn.geometry.points import limit_points
from exactmmn.readers.account import unused_numbers
from exactmmn.readers.names import ASK_COLUMNS, Choice, find_axes, name_column
from exactmmn.readers.numerals import exact_points, is_label, pattern
from exactmmn.readers.reading import Options, Reading

_KEYS = ("terminals", "points", "vertices", "coordinates")


def is_json(head: str) -> bool:
    """A lone `[1, 2]` or `{1, 2}` is not: it is a point as typed, and more may follow."""
    return bool(pattern(r'(?:\s*+//.*)*+\s*(?:\[\s*(?:\[|\]|\{\s*")|\{\s*["}])').match(head))


def lists_pairs(value: Any) -> bool:
    """Whether the value is a list of lists, and no deeper."""
    first = value[0] if isinstance(value, list) and value else None
    return isinstance(first, list) and len(first) == 2 and not isinstance(first[0], list)


def read_json(document: Any, text: str, options: Options) -> Reading:
    """The points of a document that was parsed from this text."""
    choice, decimal = options.columns, options.decimal
    key, entries = _entries(document, choice)
    limit_points(len(entries))
    cells: list[str] = []
    axes: dict[tuple[str, ...], list[str]] = {}
    for index, entry in enumerate(entries):
        try:
            if isinstance(entry, dict):
                if (names := tuple(entry)) not in axes:
                    axes[names] = _axis_keys(names, choice)
                entry = [entry[name] for name in axes[names]]
            elif isinstance(entry, list) and choice:
                entry = [entry[i] for i in choice if isinstance(i, int) and i < len(entry)]
            if not isinstance(entry, list) or len(entry) != 2:
                is_long = isinstance(entry, list) and len(entry) > 2
                raise InputError("expected a pair" + (f"; {ASK_COLUMNS}" if is_long else ""))
            for value in entry:
                if not isinstance(value, str):
                    raise InputError(
                        "a coordinate is " + ("missing" if value is None else "no number")
                    )
        except InputError as error:
            raise InputError(f"{_place(text, key, index)}: {error}") from None
        cells += entry
    if decimal == ",":  # the option is for strings; JSON's own numbers always have a point
        cells = [cell.replace(".", ",") if isinstance(cell, JsonNumber) else cell for cell in cells]
    cells = [cell.strip() for cell in cells]
    points = exact_points(cells, lambda index: _place(text, key, index // 2), decimal)
    named = [f"x is {quote(x)}, y is {quote(y)}" for x, y in axes.values()]
    kind = f"JSON, under {quote(key)}" if key else "JSON"
    doubts = unused_numbers(len(entries), len(entries[0])) if entries and not axes else ()
    if isinstance(document, dict) and [*document] == ["0", "1"] and len(entries) == 2:
        doubts = ('"0" and "1" are read as the columns x and y, but could be two points',)
    return Reading(points, kind, "".join(named[:1]), 0, doubts, _names(document, entries, axes))


def _names(document: Any, entries: list[Any], axes: dict[Any, list[str]]) -> tuple[str, ...] | None:
    """The key that each point stands under, or else the member that names it."""
    if isinstance(document, dict) and next(iter(document.values())) is next(iter(entries), None):
        keys = tuple(document)
        return None if all(map(str.isdigit, keys)) else keys  # pandas numbers its rows
    if not axes or not all(isinstance(entry, dict) for entry in entries):
        return None
    keys = tuple(first := entries[0])
    texts = [i for i, value in enumerate(first.values()) if is_label(value)]
    column = name_column(keys, texts, [keys.index(axis) for axis in axes[keys]])
    return None if column is None else tuple(str(e.get(keys[column]) or "") for e in entries)


def _entries(document: Any, choice: Choice | None) -> tuple[str | None, list[Any]]:
    """The list of points, and the key that it stands under."""
    if isinstance(document, list):
        return None, document
    keys = [key for key in document if key.strip().lower() in _KEYS]
    if len(keys) > 1:
        raise InputError(f"both {quote(keys[0])} and {quote(keys[1])} could hold the points")
    if keys and isinstance(document[keys[0]], list):
        return keys[0], document[keys[0]]
    members = document[keys[0]] if keys else document
    if isinstance(members, dict) and (entries := _tabulated(members, choice)) is not None:
        return "", entries
    known = ", ".join(map(quote, _KEYS))
    raise InputError(f"expected a list of points, alone or under one of the keys {known}")


def _tabulated(members: dict[str, Any], choice: Choice | None) -> list[Any] | None:
    """The rows of an object that holds columns or named points, in any `orient` of pandas."""
    names, data, values = members.get("columns"), members.get("data"), list(members.values())
    if isinstance(data, list) and "schema" in members:
        return data
    if isinstance(data, list) and isinstance(names, list):
        if not all(isinstance(row, list) and len(row) == len(names) for row in data):
            raise InputError('each row of "data" must be a list as long as "columns"')
        is_named = all(find_axes(names := list(map(str, names)), choice))
        is_named = is_named and not (choice and isinstance(choice[0], int))
        return [dict(zip(names, row, strict=True)) for row in data] if is_named else data
    are_objects = all(isinstance(v, dict) and all(find_axes(list(v), choice)) for v in values[:1])
    are_pairs = all(isinstance(value, list) and len(value) == 2 for value in values)
    if not all(find_axes(list(members), choice)) or (values and are_objects):
        if are_objects or (are_pairs and choice and isinstance(choice[0], int)):
            return values
        if list(members) == ["0", "1"] and all(isinstance(value, dict) for value in values):
            return [list(pair) for pair in _paired(*values)]  # pandas, with unnamed columns
        if are_pairs:
            raise InputError("if each member of this object is a point, pass --columns 1,2")
        return None
    axes = _axis_keys(tuple(members), choice)
    x, y = (members[name] for name in axes)
    if not isinstance(x, list | dict) or type(x) is not type(y):
        return [members]
    rows = [dict(zip(axes, pair, strict=True)) for pair in _paired(x, y)]
    for name, column in members.items():  # one of the others may hold the names
        if name not in axes and type(column) is type(x) and len(column) == len(x):
            for row, (_, value) in zip(rows, _paired(x, column), strict=True):
                row[name] = value
    return rows


def _paired(x: Any, y: Any) -> list[tuple[Any, Any]]:
    if len(x) != len(y):
        raise InputError(f"there are {len(x)} values of x, but {len(y)} of y")
    if isinstance(x, dict):
        return [(x[row], y.get(row)) for row in x]
    return list(zip(x, y, strict=True))


def _axis_keys(names: tuple[str, ...], choice: Choice | None) -> list[str]:
    if choice and isinstance(choice[0], int):
        raise InputError("the members of a JSON object have no order; give --columns their names")
    found = find_axes(names, choice)
    for axis, positions in zip(choice or "xy", found, strict=True):
        if len(positions) != 1:
            many = "more than one key" if positions else "no key"
            raise InputError(f"{many} stands for {quote(axis)}; {ASK_COLUMNS}")
    return [names[positions[0]] for positions in found]


def _place(text: str, key: str | None, index: int) -> str:
    """The point's number from 1 and, where one list holds the points, its line."""
    opening = r"\A\s*\[" if key is None else rf'"{key}"\s*:\s*\['
    starts = list(pattern(opening).finditer(text))
    if key == "" or len(starts) != 1:
        return f"point {index + 1}"
    decoder, gap = json.JSONDecoder(parse_int=str, parse_float=str), pattern(r"[\s,]*")
    position = starts[0].end()
    for step in range(index + 1):
        position = next(gap.finditer(text, position)).end()
        if step < index:
            position = decoder.raw_decode(text, position)[1]
    return f"line {line_at(text, position)}, point {index + 1}"
