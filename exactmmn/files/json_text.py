"""Strict JSON whose numbers stay as they were written."""

import json
import re
from typing import Any, NoReturn

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.garbage import rarely_collected

_TOKEN = r'(?s)("(?:[^"\\]|\\.)*+")(\s*:)?|[][{}]|NaN|-?Infinity'
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


class JsonNumber(str):
    """A JSON number, as the text that the file has for it."""

    __slots__ = ()


class _Forbidden(Exception):
    """The decoder met something that `_first_fault` will name and place."""


def json_text(text: str) -> str | None:
    """The text as one document, if it starts as JSON and not as the lists of Python or NumPy."""
    head = text[:1000]
    is_printed = '"' not in head and re.match(r"\s*\[[^(]*?(?:\(|\d\.[,\]]|[\d.] +[-\d])", head)
    if is_printed or not re.match(r"(?:\s*+//.*)*+\s*(?:\{|\[\s*[\[{\]])", text):
        return None
    return as_one_document(text)


def as_one_document(text: str) -> str:
    """JSON Lines as one list, with each object still on its line; other JSON as it is."""
    if re.match(r"\s*\{[^\n]*\}[ \t]*\n\s*\{", text):
        # A GeoJSON text sequence (RFC 8142) starts each line with a record separator.
        return "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", text).replace("\x1e", "") + "]"
    return text


@rarely_collected()  # looking for cycles would double the time on a large file
def parse_json(text: str, name: str) -> Any:
    """The value of a JSON text. NaN, infinity, repeated keys and deep nesting are refused."""
    try:
        if _depth(text) > limits.NESTING:
            raise _Forbidden
        return json.loads(
            text,
            parse_int=JsonNumber,
            parse_float=JsonNumber,
            parse_constant=_forbid,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError(f"{name}: the file is empty") from None
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
        cause = cause if text[error.pos :].strip() else "it ends too soon"
        if "escape" in cause and not text[max(error.pos - 1, 0)].isascii():
            cause += "; the file may be in another encoding than UTF-8"  # Shift JIS does this
        position, cause = error.pos, f"not valid JSON: {cause}"
    except _Forbidden:
        position, cause = _first_fault(text)
    except MemoryError:
        raise InputError(f"{name}: the file does not fit in memory") from None
    column = position - text.rfind("\n", 0, position)
    raise InputError(f"{name}, line {line_at(text, position)}, column {column}: {cause}")


def _forbid(constant: str) -> NoReturn:
    raise _Forbidden


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise _Forbidden
    return members


def _depth(text: str) -> int:
    """The greatest number of open brackets, those inside strings aside."""
    data = text.encode("ascii", "ignore")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Dropping two quotes that touch leaves every bracket on its own side of the quotes.
    data = data.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    steps = np.frombuffer(b"".join(data.split(b'"')[::2]).translate(_STEPS), np.int8)
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _first_fault(text: str) -> tuple[int, str]:
    keys: list[set[str]] = []  # one set for each open bracket
    for token in re.finditer(_TOKEN, text):
        if token[0] in ("[", "{"):
            keys.append(set())
            if len(keys) > limits.NESTING:
                return token.start(), f"the nesting is past the limit of {limits.NESTING}"
        elif token[0] in ("]", "}"):
            del keys[-1:]
        elif not token[1]:
            return token.start(), f"{token[0]} is not a finite number"
        elif token[2] and keys:
            try:
                key = json.loads(token[1])
            except ValueError:
                return token.start(), "not valid JSON: a malformed key"
            if key in keys[-1]:
                return token.start(), f"the key {quote(key)} appears twice"
            keys[-1].add(key)
    return 0, f"not valid JSON, or nested past the limit of {limits.NESTING}"
