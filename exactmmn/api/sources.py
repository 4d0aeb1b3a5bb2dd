"""From whatever `check` is given to a Result: a result, or a network with its terminals apart."""

import os
import re
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from exactmmn import limits
from exactmmn.api.result import Result, from_document
from exactmmn.errors import InputError, located
from exactmmn.files.text import read_text
from exactmmn.progress import status
from exactmmn.readers.python_tables import given_points
from exactmmn.readers.shapes import is_geojson
from exactmmn.results.reading import parse_document

_JSON = re.compile(r"(?:\s*+//.*)*+\s*(?:\{|\[\s*[\[{\]])")
_RESULT_KEYS = {"format", "ball", "terminals", "segments"}


def to_result(
    source: Any,
    terminals: Any = None,
    ball: Any = None,
    direction: int | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """The arguments take the place of what the source itself says."""
    given: dict[str, Any] = {} if direction is None else {"direction": direction}
    if ball is not None:
        from exactmmn.readers.balls import to_ball

        given["ball"] = to_ball(ball)
    if _is_file(terminals):
        from exactmmn.readers.points import load_points

        given["terminals"] = load_points(terminals)
    elif terminals is not None:
        given["terminals"] = given_points(terminals, "terminal", limits.RESULT_DIGITS)
    if not _is_file(source):
        return _from_value(source, given)
    text, name = read_text(source, encoding)
    status(f"reading {name}")
    if text.startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```.*", "", text)
    if not text or text.isspace():
        if len(given.get("terminals", ())) != 1:  # a lone terminal needs no segment
            raise InputError(f"{name}: the file is empty")
    elif _JSON.match(text):
        document = parse_document(text, name)
        with located(name):
            return _from_value(document, given)
    from exactmmn.readers.networks.text import read_network_text

    try:
        return _from_drawing(read_network_text(text, decimal), given)
    except InputError as error:
        raise InputError(
            f"{name}{',' if str(error).startswith('line ') else ':'} {error}"
        ) from None


def _is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or callable(getattr(type(value), "read", None))


def _from_value(value: Any, given: dict[str, Any]) -> Result:
    if isinstance(value, Result):
        own = {field.name: getattr(value, field.name) for field in fields(value)}
        return Result(**own | given) if given else value
    if isinstance(value, Mapping) and _is_result(value, given):
        return from_document({"ball": "l1"} | dict(value) | given if given else value)
    from exactmmn.readers.networks.objects import given_network

    return _from_drawing(given_network(value), given)


def _is_result(document: Mapping[Any, Any], given: dict[str, Any]) -> bool:
    if "segments" in document:
        return True
    return not is_geojson(document) and bool(document.keys() & _RESULT_KEYS or not given)


def _from_drawing(drawing: Any, given: dict[str, Any]) -> Result:
    document = {key: value for key, value in drawing._asdict().items() if value is not None} | given
    if "terminals" not in document:
        raise InputError(
            "this network holds no terminals; give them with --terminals (in Python, terminals=)"
        )
    return from_document({"ball": "l1"} | document)
