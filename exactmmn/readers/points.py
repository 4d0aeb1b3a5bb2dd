"""Reading a point file, whose format is told by its content."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import islice
from numbers import Integral
from typing import Any

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.files.json_text import as_one_document, parse_json
from exactmmn.files.text import Source, read_text
from exactmmn.geometry.points import Points, limit_points
from exactmmn.numbers.fields.field import Point
from exactmmn.readers.formats import json_points, steiner, tsplib
from exactmmn.readers.formats.foreign import refuse_foreign, xml_root
from exactmmn.readers.formats.geographic import read_geojson, read_wkt
from exactmmn.readers.formats.matrix import is_matrix, read_matrix
from exactmmn.readers.formats.meshes import read_mesh
from exactmmn.readers.formats.nets import read_nets
from exactmmn.readers.names import Choice
from exactmmn.readers.numerals import pattern, untypeset
from exactmmn.readers.reading import Instance, Options, Reading, pick, placed
from exactmmn.readers.rows import blank_lines
from exactmmn.readers.shapes import holds_shapes
from exactmmn.readers.tables.table import read_table

_HEAD = 20_000  # characters in which a format must show itself
_MARKS = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}


def read_points(
    source: Source,
    *,
    columns: str | Sequence[str | int] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | str | None = None,
    skip: int | None = None,
    comments: str | None = None,
) -> list[Point]:
    """The points of a file as exact pairs, in file order and with any repeats.

    `source` is a path, an open file, or "-" for standard input. It may be plain text, CSV, a
    matrix, JSON, GeoJSON, WKT, an Ipe drawing, or a file of TSPLIB, SteinLib, OR-Library, Triangle,
    qhull, OpenROAD or SALT. A file that could be read in two ways raises an InputError, or gives an
    InputWarning, that names the option to settle it:

    - `columns`: the columns of x and y, by name or by number from 1, as in `("east", "north")`.
    - `decimal`: the decimal mark, "." or ",".
    - `encoding`: the text encoding, where the file has no byte-order mark.
    - `instance`: which instance, page or net of a file, by its number from 1 or its name.
    - `skip`: how many lines to ignore at the top; 0 says that the first line is no preamble.
    - `comments`: the characters that start a comment line in a table, or "none".

    >>> from io import StringIO
    >>> read_points(StringIO("x,y\\n0.1,2/3"))
    [(mpq(1,10), mpq(2,3))]
    """
    options = {"columns": columns, "decimal": decimal, "instance": instance}
    reading = read_file(source, encoding=encoding, skip=skip, comments=comments, **options)
    return reading.points.pairs()


def load_points(source: Source, **options: Any) -> Points:
    """`read_points`, with the points left in columns."""
    return read_file(source, **options).points


def read_file(source: Source, *, encoding: str | None = None, **given: Any) -> Reading:
    """The points, and how they were found. The options are those of `read_points`."""
    return next(_readings(source, encoding, _options(**given), wants_all=False))


def read_instances(
    source: Source, *, encoding: str | None = None, **given: Any
) -> Iterator[Reading]:
    """Each instance of a file in turn, or the one that the option `instance` picks."""
    options = _options(**given)
    return _readings(source, encoding, options, wants_all=options.instance is None)


def _readings(
    source: Source, encoding: str | None, options: Options, wants_all: bool
) -> Iterator[Reading]:
    text, name = read_text(source, encoding)
    above = text.split("\n", min(options.skip or 0, len(text)))[:-1]
    skipped = sum(bool(line.strip()) for line in above)
    text = blank_lines(text, options.skip or 0)
    if text.startswith("```"):  # pasted with its Markdown fence
        text = pattern(r"(?m)^```.*").sub("", text)
    with located(name):
        _limit_bracketed(text)
    document = None
    if json_points.is_json(text):
        text = as_one_document(text)
        try:
            document = parse_json(text, name)
        except InputError as error:
            if "not valid JSON" not in str(error) or '"' in text or not is_matrix(text):
                raise
    try:
        instances = _instances(text, document, options)
        if not wants_all:
            instances = [instances[pick([each.name for each in instances], options.instance)]]
        for number, instance in enumerate(instances, 1):
            reading = instance.read()
            if not len(reading.points):
                whole = f"instance {number}" if len(instances) > 1 else "the file"
                raise InputError(f"{whole} has no points")
            for doubt in reading.doubts:
                warnings.warn(placed(name, doubt), InputWarning, stacklevel=4)
            yield reading._replace(skipped=reading.skipped + skipped, name=instance.name)
    except InputError as error:
        raise InputError(placed(name, str(error))) from None
    except MemoryError:
        raise InputError(f"{name}: the points do not fit in memory") from None


def _is_geojson_file(document: Any) -> bool:
    first = document[0] if isinstance(document, list) and document else document
    if not holds_shapes(first):
        return False
    if first is document and json_points.lists_pairs(first.get("coordinates")):
        return bool(first["type"] == "MultiPoint")  # any other is pairs under a known key
    return True


def _instances(text: str, document: Any, options: Options) -> list[Instance]:
    """`document` is the text as JSON, if it is that."""
    decimal = options.decimal
    if document is not None:
        if _is_geojson_file(document):
            return [Instance(lambda: read_geojson(document, options))]
        return [Instance(lambda: json_points.read_json(document, text, options))]
    if xml_root(text) == "ipe":
        from exactmmn.readers.formats.ipe import read_ipe

        _refuse_choice(options, "an Ipe")
        return read_ipe(text)
    text = untypeset(text)
    head = text[: _HEAD + (options.skip or 0)]
    refuse_foreign(text, head, "x y")
    if tsplib.is_tsplib(head):
        _refuse_choice(options, "a TSPLIB")
        return [Instance(lambda: Reading(tsplib.read_tsplib(text, decimal), "TSPLIB"))]
    if steiner.is_stp(head):
        _refuse_choice(options, "a SteinLib")
        return steiner.read_stp(text, decimal)
    if nets := read_nets(text, head, options):
        return nets
    if mesh := read_mesh(text, head, options):
        return [Instance(lambda: mesh)]
    if steiner.is_estein(head):
        _refuse_choice(options, "an OR-Library")
        return steiner.read_estein(text, decimal)
    found = read_wkt(text, head, options) or read_matrix(text, options) or read_table(text, options)
    return [Instance(lambda: found)]


def _limit_bracketed(text: str) -> None:
    """Refuse too long a list of pairs before parsing it, which takes much memory."""
    if len(text) > len("[0,0]") * limits.POINTS and text[0] in "([":
        joints = pattern(r"[])}],\s*[{([]").finditer(text)
        limit_points(1 + sum(1 for _ in islice(joints, limits.POINTS)))


def _refuse_choice(options: Options, kind: str) -> None:
    if options.columns:
        raise InputError(f"--columns is for tables and JSON, and this is {kind} file")


def _options(
    columns: Any = None,
    decimal: Any = None,
    instance: Any = None,
    skip: Any = None,
    comments: Any = None,
) -> Options:
    choice = None if columns is None else _choice(columns)
    if not isinstance(decimal, str | None) or decimal not in _MARKS:
        raise InputError(f'the decimal mark must be "point" or "comma", not {quote(decimal)}')
    if not isinstance(instance, str | None) and not _is_whole(instance, 1):
        raise InputError(f"instances are counted from 1; {quote(instance)} is not one")
    if skip is not None and not _is_whole(skip, 0):
        raise InputError(f"the lines to skip must be a whole number, not {quote(skip)}")
    if comments is not None:
        if not isinstance(comments, str) or not pattern("none|[#%/!;*$&@'~: ]*").fullmatch(
            comments
        ):
            raise InputError(
                f'comments start with marks such as "#%", or none; not {quote(comments)}'
            )
        comments = comments.replace("none", "").replace(" ", "")
    return Options(choice, _MARKS[decimal], instance, skip and int(skip), comments)


def _is_whole(value: object, least: int) -> bool:
    return isinstance(value, Integral) and int(value) >= least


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
