"""Writing a result file (`docs/result-file.md`). The text is ASCII, one point or segment a line."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from exactmmn.files.json_text import JsonNumber
from exactmmn.listing import Listing
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.printing import filled
from exactmmn.progress import status
from exactmmn.record import CHOSEN_FORMAT, FORMAT, Record, wanted_keys

LISTING = "as_read"
ROWS = {"terminals": '    ["%s", "%s"]', "segments": '    [["%s", "%s"], ["%s", "%s"]]'}
_CHUNK = 1 << 14


def chunks(result: Record) -> Iterator[str]:
    def line(key: str, value: object) -> str:
        return f",\n  {json.dumps(key)}: {_json(value)}"

    wanted = wanted_keys(result)
    own = wanted | _listing_key(result)
    yield f'{{\n  "format": "{CHOSEN_FORMAT if wanted else FORMAT}"'
    yield line("ball", [[str(x), str(y)] for x, y in result.ball.vertices])
    yield from _rows("terminals", [result.terminals.x, result.terminals.y])
    yield from (line(key, value) for key, value in own.items())
    yield line("direction", result.direction) + line("method", result.method)
    p, q = result.segments.starts, result.segments.ends
    yield from _rows("segments", [p.x, p.y, q.x, q.y])
    for key, number in ("length", result.length), ("lower_bound", result.lower_bound):
        yield line(key, None if number is None else str(number))
    yield line("optimal", result.optimal) + line("certificate", result.certificate)
    if result.notes:
        yield line("notes", result.notes)
    taken = {*own, "root", "pairs"} if wanted else {*own}
    for key, value in result.extra.items():
        name = key
        while name in taken or (name != key and name in result.extra):
            name = f"own_{name}"  # a user's key must not pass for one of ours
        yield line(name, value)
    yield "\n}\n"


def _listing_key(result: Record) -> dict[str, Any]:
    """Nothing, unless merging repeats shifted a number, or the points have names or a source."""
    listing = result.listing
    if listing is None:
        return {}
    is_named = listing.names is not None or listing.source is not None
    is_needed = listing.is_merged and (is_named or _shifts(listing))
    places = listing.places.tolist() if is_needed else None
    parts = {"places": places, "names": listing.names, "source": listing.source}
    stated = {key: value for key, value in parts.items() if value is not None}
    return {LISTING: stated} if stated else {}


def _shifts(listing: Listing) -> bool:
    return not np.array_equal(listing.numbers, np.arange(len(listing.terminals)) + 1)


def _rows(key: str, columns: Sequence[Column]) -> Iterator[str]:
    count = len(columns[0])
    yield f',\n  "{key}": ['
    for start in range(0, count, _CHUNK):
        status(f"writing {key}: {100 * start // count}%")
        text = filled(",\n" + ROWS[key], [c.take(slice(start, start + _CHUNK)) for c in columns])
        yield text if start else text[1:]
    yield "\n  ]" if count else "]"


def _json(value: Any) -> str:
    """JSON on one line, with the numbers of a loaded file as they were written."""
    if isinstance(value, JsonNumber):
        return str(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(k)}: {_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {int, str}:
        return "[" + ", ".join(map(_json, value)) + "]"
    return json.dumps(value)
