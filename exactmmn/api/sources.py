"""From whatever `check` is given to a Result: a result, or a network with its terminals apart."""

import os
import re
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from exactmmn import limits
from exactmmn.api.result import Result, from_document
from exactmmn.errors import InputError, located
from exactmmn.files.json_text import json_text, parse_json
from exactmmn.files.text import read_text
from exactmmn.geometry.points import Points
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.readers.python_tables import given_reading
from exactmmn.readers.reading import placed
from exactmmn.readers.shapes import is_geojson
from exactmmn.record import CHOSEN_FORMAT
from exactmmn.results.reading import parse_document, record_fields
from exactmmn.results.writing import LISTING

_RESULT_KEYS = {"format", "ball", "terminals", "segments"}


def to_result(
    source: Any,
    terminals: Any = None,
    ball: Any = None,
    direction: int | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | str | None = None,
) -> Result:
    """The arguments take the place of what the source itself says."""
    given: dict[str, Any] = {} if direction is None else {"direction": direction}
    if ball is not None:
        from exactmmn.readers.balls import to_ball

        given["ball"] = to_ball(ball)
    if _is_file(terminals):
        from exactmmn.readers.points import read_file

        given["terminals"] = read_file(terminals)
    elif terminals is not None:
        given["terminals"] = given_reading(terminals, "terminal", limits.RESULT_DIGITS)
    if not _is_file(source):
        return _from_value(source, given)
    text, name = read_text(source, encoding)
    status(f"reading {name}")
    if text.startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```.*", "", text)
    if not text or text.isspace():
        is_lone = "terminals" in given and len(given["terminals"].points) == 1
        if not is_lone:  # a lone terminal needs no segment
            raise InputError(f"{name}: the file is empty")
    elif (found := json_text(text)) is not None:
        document = parse_document(found, name)
        with located(name):
            return _from_value(document, given)
    from exactmmn.readers.networks.text import read_network_text

    try:
        return _from_drawing(read_network_text(text, decimal, instance, name), given)
    except InputError as error:
        raise InputError(placed(name, str(error))) from None


def with_wanted(result: Result, root: Any = None, pairs: Any = None) -> Result:
    """A root or pairs take the place of the result's own. A bound for other pairs is set aside."""
    if root is None and pairs is None:
        return result
    given = replace(result, root=root, pairs=pairs)
    has_bound = result.certificate or result.optimal or result.lower_bound is not None
    if not has_bound or _listed(given.problem) == _listed(result.problem):
        return given
    notes = (*result.notes, "its bound and certificate were for other pairs, and are set aside")
    return replace(given, certificate={}, lower_bound=None, optimal=False, notes=notes)


def _listed(problem: Problem) -> object:
    """What is equal for two problems on the same terminals that have the same root or pairs."""
    return problem.root if problem.pairs is None else {*map(frozenset, problem.pairs.tolist())}


def _is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or callable(getattr(type(value), "read", None))


def _from_value(value: Any, given: dict[str, Any]) -> Result:
    if isinstance(value, Result):
        own = {field.name: getattr(value, field.name) for field in fields(value)}
        return _overridden(own, given) if given else value
    if isinstance(value, Mapping) and _is_result(value, given):
        return _from_keys(value, given) if given else from_document(value)
    from exactmmn.readers.networks.objects import given_network

    return _from_drawing(given_network(value), given)


def _is_result(document: Mapping[Any, Any], given: dict[str, Any]) -> bool:
    if "segments" in document:
        return True
    return not is_geojson(document) and bool(document.keys() & _RESULT_KEYS or not given)


def _from_drawing(drawing: Any, given: dict[str, Any]) -> Result:
    document = {key: value for key, value in drawing._asdict().items() if value is not None}
    if "terminals" not in document | given:
        raise InputError(
            "this network holds no terminals; give them with --terminals (in Python, terminals=)"
        )
    if isinstance(document.get("pairs"), str):  # as a graph of floats holds them
        document["pairs"] = parse_json(document["pairs"], "pairs")
    if "root" in document or "pairs" in document:
        document["format"] = CHOSEN_FORMAT
    result = _from_keys(document, given)
    if result.root is None or result.listed().source is not None:
        return result
    source = int(result.terminals.find(Points.of([result.root]))[0])  # a tree marks its root
    return replace(result, listing=replace(result.listed(), source=source))


def _from_keys(document: Mapping[Any, Any], given: dict[str, Any]) -> Result:
    """A root or pairs count in the document's own terminals, even where others replace those."""
    keys = {"ball": "l1"} | dict(document) | given
    if "terminals" in given:
        is_indexed = document.get("format") == CHOSEN_FORMAT or LISTING in document
        has_own = is_indexed and document.get("terminals") is not None
        keys["terminals"] = document["terminals"] if has_own else given["terminals"].points
    return _overridden(record_fields(keys), given)


def _overridden(own: dict[str, Any], given: dict[str, Any]) -> Result:
    """Given terminals bring their own numbers and names."""
    dropped: dict[str, Any] = {"listing": None} if "terminals" in given else {}
    return Result(**own | given | dropped)
