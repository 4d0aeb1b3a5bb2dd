"""Reading a result file (`docs/result-file.md`)."""

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.files.json_text import JsonNumber, parse_json
from exactmmn.files.long_lists import read_rows
from exactmmn.geometry.points import Points, Segments, limit_points, to_points
from exactmmn.listing import Listing
from exactmmn.record import CHOSEN_FORMAT, FORMAT
from exactmmn.results.writing import LISTING, ROWS

_REQUIRED = ("ball", "terminals", "segments")
_OPTIONAL = ("direction", "method", "length", "lower_bound", "optimal", "certificate", "notes")
_SMALL_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,17})(?:\.0+)?")


def parse_document(text: str, name: str) -> object:
    return _quickly(text, name) or parse_json(text, name)


def record_fields(document: object) -> dict[str, Any]:
    """The arguments of the `Record` that a document describes."""
    if not isinstance(document, Mapping):
        raise InputError("a result is a JSON object with the keys ball, terminals and segments")
    if (version := document.get("format", FORMAT)) not in (FORMAT, CHOSEN_FORMAT):
        raise InputError(
            f"the format is {quote(version)}; this release reads {FORMAT} and {CHOSEN_FORMAT}"
        )
    for key in _REQUIRED:
        if document.get(key) is None:
            raise InputError(f'the key "{key}" is missing')
    fields = {key: document[key] for key in _REQUIRED}
    fields |= {key: _plain(document[key]) for key in _OPTIONAL if document.get(key) is not None}
    known = {"format", *_REQUIRED, *_OPTIONAL}
    extra = {key: _plain(value) for key, value in document.items() if key not in known}
    if version == CHOSEN_FORMAT:
        fields["terminals"] = _terminals(fields["terminals"])
        fields |= _wanted(fields["terminals"], extra.pop("root", None), extra.pop("pairs", None))
    if _is_listing(extra.get(LISTING), fields["terminals"]):
        fields["terminals"] = terminals = _terminals(fields["terminals"])
        stated = extra.pop(LISTING)
        places = np.array(stated.get("places", range(len(terminals))), np.int64)
        names = tuple(stated["names"]) if "names" in stated else None
        fields["listing"] = Listing(terminals, places, names, stated.get("source"))
    return fields | {"extra": extra}


def _terminals(values: Any) -> Points:
    return to_points(values, "terminal", limits.RESULT_DIGITS)


def _wanted(terminals: Points, root: Any, pairs: Any) -> dict[str, Any]:
    """The points that the indices of a file stand for."""
    if (root is None) == (pairs is None):
        raise InputError(f'a file of the format {CHOSEN_FORMAT} has either "root" or "pairs"')
    if not len(terminals):
        raise InputError("there are no terminals")
    index = f"an index from 0 to {len(terminals) - 1}"
    if root is not None:
        if not _are_indices([root], len(terminals)):
            given = "the text " * (type(root) is str) + quote(root)
            raise InputError(f'"root" must be {index}, not {given}')
        return {"root": terminals[root]}
    if not isinstance(pairs, list | tuple | np.ndarray):
        raise InputError(f'"pairs" must be a list, not {quote(pairs)}')
    for place, pair in enumerate(pairs):
        if not _are_indices(pair, len(terminals)) or len(pair) != 2:
            raise InputError(f"pair {place}: each of two ends must be {index}, not {quote(pair)}")
    return {"pairs": Segments(*map(terminals.take, np.array(pairs, np.int64).reshape(-1, 2).T))}


def _is_listing(value: Any, terminals: Any) -> bool:
    """Whether the key is as we write it. Otherwise it is a user's own, and stays unchecked."""
    is_object = isinstance(value, dict) and value and value.keys() <= {"places", "names", "source"}
    if not is_object or not isinstance(terminals, list | Points):
        return False
    places = value.get("places", list(range(len(terminals))))
    if not _are_indices(places, len(terminals)) or len({*places}) < len(terminals):
        return False
    names = value.get("names", [""] * len(places))
    are_names = isinstance(names, list) and set(map(type, names)) == {str}
    return (
        are_names
        and len(names) == len(places)
        and _are_indices([value.get("source", 0)], len(places))
    )


def _are_indices(values: Any, stop: int) -> bool:
    return isinstance(values, list | tuple | np.ndarray) and all(
        (type(value) is int or isinstance(value, np.integer)) and 0 <= value < stop
        for value in values
    )


def _plain(value: Any, depth: int = 0) -> Any:
    """A copy with small whole numbers, 2 or 2.0, as `int`. Others stay as they were written."""
    if isinstance(value, JsonNumber):
        return int(match[1]) if (match := _SMALL_INTEGER.fullmatch(value)) else value
    if depth > limits.NESTING:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}")
    if isinstance(value, list):
        return [_plain(entry, depth + 1) for entry in value]
    if isinstance(value, dict):
        return {key: _plain(entry, depth + 1) for key, entry in value.items()}
    return value


def _quickly(text: str, name: str) -> dict[str, Any] | None:
    """The document, with its long lists read on arrays; None if the text is laid out otherwise.

    Each list gives way to a token that no file can foresee, which shows where the list stood.
    """
    token, columns = os.urandom(16).hex(), {}
    for key, row in reversed(ROWS.items()):  # the longer list first, so that less is copied
        opening = f'\n  "{key}": [\n'
        start = text.find(opening) + len(opening)
        stop = text.find("\n  ]", start)
        is_list = start >= len(opening) and stop >= 0
        if is_list and (found := read_rows(text, start, stop, row)):
            columns[key], text = found, f'{text[:start]}"{token}{key}"{text[stop:]}'
    try:
        document = parse_json(text, name) if columns else None
    except InputError:
        return None  # read it again in full, so that the message has the right line
    if not isinstance(document, dict) or any(document.get(k) != [token + k] for k in columns):
        return None
    if found := columns.get("terminals"):
        with located(name):
            limit_points(len(found[0]))
        document["terminals"] = Points(*found)
    if found := columns.get("segments"):
        if len(found[0]) > limits.SEGMENTS:
            raise InputError(f"{name}: more than {limits.SEGMENTS} segments, which is the limit")
        document["segments"] = Segments(Points(*found[:2]), Points(*found[2:]))
    return document
