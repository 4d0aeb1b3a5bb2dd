"""Reading a point file, whose format is told by its content."""

from collections.abc import Sequence
from itertools import islice
from numbers import Integral

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.files.json_text import parse_json
from exactmmn.files.text import Source, read_text
from exactmmn.geometry.points import Points, limit_points
from exactmmn.numbers.fields.field import Point
from exactmmn.readers import json_points, steiner, tsplib
from exactmmn.readers.names import Choice
from exactmmn.readers.numerals import pattern, untypeset
from exactmmn.readers.table import read_table

_HEAD = 20_000  # characters in which a format must show itself
_MARKS = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}


def read_points(
    source: Source,
    *,
    columns: str | Sequence[str | int] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | None = None,
) -> list[Point]:
    """The points of a file as exact pairs, in file order and with any repeats.

    `source` is a path, an open file, or "-" for standard input. It may be plain text, CSV, JSON,
    TSPLIB, SteinLib or OR-Library `estein`. A file that could be read in two ways raises an
    InputError that names the option to settle it:

    - `columns`: the columns of x and y, by name or by number from 1, as in `("east", "north")`.
    - `decimal`: the decimal mark, "." or ",".
    - `encoding`: the text encoding, where the file has no byte-order mark.
    - `instance`: which instance to read from a file of several, counted from 1.

    >>> from io import StringIO
    >>> read_points(StringIO("x,y\\n0.1,2/3"))
    [(mpq(1,10), mpq(2,3))]
    """
    return load_points(
        source, columns=columns, decimal=decimal, encoding=encoding, instance=instance
    ).pairs()


def load_points(
    source: Source,
    *,
    columns: str | Sequence[str | int] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | None = None,
) -> Points:
    """`read_points`, with the points left in columns."""
    choice = None if columns is None else _choice(columns)
    if not isinstance(decimal, str | None) or decimal not in _MARKS:
        raise InputError(f'the decimal mark must be "point" or "comma", not {quote(decimal)}')
    if instance is not None and not (isinstance(instance, Integral) and instance >= 1):
        raise InputError(f"instances are counted from 1; {quote(instance)} is not one")
    text, name = read_text(source, encoding)
    if text.startswith("```"):  # pasted with its Markdown fence
        text = pattern(r"(?m)^```.*").sub("", text)
    with located(name):
        _limit_bracketed(text)
    document = None
    if json_points.is_json(text):
        text = json_points.as_one_document(text)
        document = parse_json(text, name)
    try:
        points = _read(text, document, choice, _MARKS[decimal], instance)
        if not len(points):
            raise InputError("the file has no points")
    except InputError as error:
        joint = "," if str(error).startswith(("line ", "point ")) else ":"
        raise InputError(f"{name}{joint} {error}") from None
    except MemoryError:
        raise InputError(f"{name}: the points do not fit in memory") from None
    return points


def _read(
    text: str, document: object, choice: Choice | None, decimal: str | None, instance: int | None
) -> Points:
    if document is not None:
        return json_points.read_json(steiner.pick([document], instance), text, choice, decimal)
    text = untypeset(text)
    if tsplib.is_tsplib(text[:_HEAD]):
        _refuse_choice(choice, "a TSPLIB")
        return tsplib.read_tsplib(steiner.pick([text], instance), decimal)
    if steiner.is_stp(text[:_HEAD]):
        _refuse_choice(choice, "a SteinLib")
        return steiner.read_stp(text, decimal, instance)
    if steiner.is_estein(text[:_HEAD]):
        _refuse_choice(choice, "an OR-Library")
        return steiner.read_estein(text, decimal, instance)
    return read_table(steiner.pick([text], instance), choice, decimal)


def _limit_bracketed(text: str) -> None:
    """Refuse too long a list of pairs before parsing it, which takes much memory."""
    if len(text) > len("[0,0]") * limits.POINTS and text[0] in "([":
        joints = pattern(r"[])}],\s*[{([]").finditer(text)
        limit_points(1 + sum(1 for _ in islice(joints, limits.POINTS)))


def _refuse_choice(choice: Choice | None, kind: str) -> None:
    if choice:
        raise InputError(f"--columns is for tables and JSON, and this is {kind} file")


def _choice(columns: str | Sequence[str | int]) -> Choice:
    given = columns.split(",") if isinstance(columns, str) else columns
    names = [untypeset(str(name)).strip() for name in given] if isinstance(given, Sequence) else []
    if len(names) == 2 and all(names):
        numbers = [int(n) for n in names if n.isascii() and n.isdigit() and len(n) < 10]
        if len(numbers) == 2 and min(numbers) >= 1 and numbers[0] != numbers[1]:
            return numbers[0] - 1, numbers[1] - 1
        if not numbers and names[0].casefold() != names[1].casefold():
            return names[0], names[1]
    raise InputError(
        f"the columns must be two different names, or two numbers from 1, not {quote(columns)}"
    )
