"""Writing a result file (`docs/result-file.md`). The text is ASCII, one point or segment a line."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from exactmmn.files.json_text import JsonNumber
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.printing import filled
from exactmmn.progress import status
from exactmmn.record import Record

FORMAT = "exactmmn/1"
ROWS = {"terminals": '    ["%s", "%s"]', "segments": '    [["%s", "%s"], ["%s", "%s"]]'}
_CHUNK = 1 << 14


def chunks(result: Record) -> Iterator[str]:
    def line(key: str, value: object) -> str:
        return f",\n  {json.dumps(key)}: {_json(value)}"

    yield f'{{\n  "format": "{FORMAT}"'
    yield line("ball", [[str(x), str(y)] for x, y in result.ball.vertices])
    yield from _rows("terminals", [result.terminals.x, result.terminals.y])
    yield line("direction", result.direction) + line("method", result.method)
    p, q = result.segments.starts, result.segments.ends
    yield from _rows("segments", [p.x, p.y, q.x, q.y])
    for key, number in ("length", result.length), ("lower_bound", result.lower_bound):
        yield line(key, None if number is None else str(number))
    yield line("optimal", result.optimal) + line("certificate", result.certificate)
    if result.notes:
        yield line("notes", result.notes)
    yield from (line(key, value) for key, value in result.extra.items())
    yield "\n}\n"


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
