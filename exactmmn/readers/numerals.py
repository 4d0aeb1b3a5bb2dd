"""Coordinates as people write them: decimal commas, grouped digits, typeset signs."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Points, limit_points
from exactmmn.numbers.arrays.column import Column, weighed
from exactmmn.numbers.expressions.convert import parse_number, parse_rational
from exactmmn.numbers.fields.field import Number
from exactmmn.readers.plain_rows import bulk_columns

# Where the cell with this index stands in the file, as in "line 14".
Place = Callable[[int], str]

_TYPESET = {
    **dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013"), "-"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff")),  # invisible
    **dict.fromkeys(map(ord, "\u2009\u202f"), "\xa0"),  # spaces that do not break
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    0x2019: "'",
}
UNITS = "[mcdkµμun]?m|in|inch|mils?|ft|px|pt|deg|°"
_MARK_NAMES = {".": "point", ",": "comma"}
_ASK = "pass --decimal point or --decimal comma"

# Patterns are compiled on first use, which keeps them out of the start-up time.
_NOT_FINITE = r"(?i)[+-]?(?:nan|inf|infinity|∞)"
_FORMULA = r"(?=.*(?:\d|pi|π))(?:[\d.+\-*/^()√ ]|(?<=[\d.])[eE]|sqrt|cbrt|cos|sin|tan|pi|π)++"
_TWO_NUMBERS = r"[\d.)] +[+-]?[\d.(a-z√]"
_FOREIGN_CALL = (  # as other languages write a number: `np.sqrt(2)`, `Cos[Pi/7]`, `Fraction(1, 3)`
    r"(?i:(?:\w+\.)*(?:sqrt|cbrt|root|cos|sin|tan|log|ln|exp|pow|fraction|rational|decimal|mpq|"
    r"float\d*|int\d*)[(\[]\W*(?:\d|(?:\w+\.)*pi\b)|(?:\w+\.)*pi(?:[*/]|\Z))"
)
_NUMBER_START = rf"[-+*/^]|\(*[+-]?(?:[$€£]?[.,]?\d|√|(?:sqrt|cbrt|cos|sin|tan)\(|{_FOREIGN_CALL})"
_MISSING = r"(?i)n/?a|null|none|[?.]+|#.*"
_DATE = r"\d+-\d+(?:-\d+)?|\d+/\d+/\d+"
_WITH_UNIT = rf"(.*[\d.]) ?({UNITS})"

pattern = cache(re.compile)


def untypeset(text: str) -> str:
    """The text with typeset signs and digits in ASCII. No line moves."""
    return text if text.isascii() else text.translate(_TYPESET)


def is_number(cell: str) -> bool:
    """Whether the cell is spelled like a number. It may still have no finite value."""
    cell = _parted(_bare(cell))[0]
    return bool(
        _reading(cell, ".")
        or _reading(cell, ",")
        or pattern(_NOT_FINITE).fullmatch(cell)
        or (pattern(_FORMULA).fullmatch(cell) and not pattern(_TWO_NUMBERS).search(cell))
    )


def resembles_number(cell: str) -> bool:
    """Whether the cell could be a number that is mistyped or missing, and not a word."""
    return bool(
        pattern(_NUMBER_START).match(cell) or pattern(_MISSING).fullmatch(cell) or is_number(cell)
    )


def is_label(value: object) -> bool:
    return isinstance(value, str) and not resembles_number(value.strip())


def row_number(cell: str) -> object:
    """The value of a row number, which may be written `7`, `7:` or `7.0e+00`; else None."""
    try:
        return parse_rational(cell.rstrip(":)").replace(",", "."))
    except InputError:
        return None


def decimal_mark(cells: Sequence[str], place: Place, *, expect_point: bool = True) -> str | None:
    """The decimal mark that the cells prove; None if none has a mark.

    `1,234` alone proves nothing. Nor does `1.234`, unless a decimal point is to be expected.
    """
    proofs: dict[str, int] = {}  # for a mark, the first cell that only it can read
    doubts: dict[str, int] = {}  # for a mark, the first cell where it might group thousands
    grouping = False
    for index, cell in enumerate(cells):
        if "." in cell or "," in cell:
            marks = [mark for mark in ".," if _reading(_bare(cell), mark)]
            if len(marks) == 1:
                proofs.setdefault(marks[0], index)
                grouping = grouping or _other(marks[0]) in cell
            elif marks:
                doubts.setdefault("." if "." in cell else ",", index)
    if len(proofs) == 2:
        (mark, first), (other, second) = proofs.items()
        raise InputError(
            f"{place(second)}: {quote(cells[second])} has a decimal {_MARK_NAMES[other]}, but "
            f"{quote(cells[first])} ({place(first)}) has a decimal {_MARK_NAMES[mark]}"
        )
    found = next(iter(proofs), "." if expect_point and "." in doubts else None)
    for mark, index in doubts.items():
        if mark != found and not grouping:
            raise InputError(
                f"{place(index)}: the {_MARK_NAMES[mark]} in {quote(cells[index])} could be a "
                f"decimal mark or group thousands; {_ASK}"
            )
    return found


def exact_points(
    cells: Sequence[str], place: Place, decimal: str | None, *, expect_point: bool = True
) -> Points:
    """The points whose coordinates are the cells x, y, x, y and so on."""
    limit_points(len(cells) // 2)
    cells = _without_unit(cells, place)
    if decimal == "." or (decimal is None and expect_point):
        lines = "\n".join(map(";".join, zip(cells[::2], cells[1::2], strict=True)))
        if lines.count("\n") < len(cells) // 2 and (plain := bulk_columns(lines, ";", 2, [0, 1])):
            return Points(*plain)
    mark = decimal or decimal_mark(cells, place, expect_point=expect_point) or "."
    known: dict[str, Number] = {}  # lattices repeat their coordinates, and expressions are slow
    for index, cell in enumerate(cells):
        if cell not in known:
            try:
                if _parted(cell)[1]:
                    raise InputError(_mixed_units(cell, cells[0]))
                known[cell] = weighed(_number(_bare(cell), mark), len(cells) // 2)
            except InputError as error:
                raise InputError(f"{place(index)}: {error}") from None
    return Points(*(Column.of([known[cell] for cell in cells[axis::2]]) for axis in (0, 1)))


def _parted(cell: str) -> tuple[str, str]:
    """The cell without the unit that follows its number, and that unit."""
    found = not cell[-1:].isdigit() and pattern(_WITH_UNIT).fullmatch(cell)
    return (found[1], found[2]) if found else (cell, "")


def _without_unit(cells: Sequence[str], place: Place) -> Sequence[str]:
    """A unit changes nothing only if every number has the same."""
    if not cells or not (unit := _parted(cells[0])[1]):
        return cells
    parts = list(map(_parted, cells))
    for index, (number, other) in enumerate(parts):
        if other != unit and is_number(number):
            raise InputError(f"{place(index)}: {_mixed_units(cells[index], cells[0])}")
    return [number for number, _ in parts]


def _mixed_units(cell: str, other: str) -> str:
    return f"{quote(cell)} and {quote(other)} differ in their unit; give every number the same"


def _number(cell: str, mark: str) -> Number:
    if not cell:
        raise InputError("a coordinate is missing")
    if reading := _reading(cell, mark):
        return parse_number(reading)
    if _reading(cell, _other(mark)):
        raise InputError(f"{quote(cell)} is not a number with a decimal {_MARK_NAMES[mark]}")
    if pattern(_DATE).fullmatch(cell):
        raise InputError(f"{quote(cell)} looks like a date or a range, not a number")
    if pattern(r"\([\d.,]+\)").fullmatch(cell):
        raise InputError(f"{quote(cell)} could be negative, as in accounts; write it with a sign")
    if pattern(r"[+-]?[\d.]+ +[+-][\d.]+").fullmatch(cell):
        raise InputError(f"{quote(cell)} could be one number or two")
    if pattern(_MISSING).fullmatch(cell):
        raise InputError(f"a coordinate is missing: {quote(cell)} is not a number")
    return parse_number(cell)


def _other(mark: str) -> str:
    return "," if mark == "." else "."


def _bare(cell: str) -> str:
    """The cell without what makes a spreadsheet keep it as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'")


@cache
def _decimal_pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{_other(mark)} \xa0'])\d{{3}}(?:\1\d{{3}})*+"
    return re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:{grouped}|\d*+)(?:[{mark}]\d*+)?(?:(?:[eE][+-]?|[dD][+-])\d++)?",
        re.ASCII,
    )


def _reading(cell: str, mark: str) -> str | None:
    """The cell in standard spelling, if it is a decimal with this mark."""
    if not (match := _decimal_pattern(mark).fullmatch(cell)):
        return None
    if match[1]:
        if "e" in cell.lower():  # no one groups the digits before an exponent
            return None
        cell = cell.replace(match[1], "")
    return cell.replace(mark, ".").lower().replace("d", "e")  # Fortran writes 1.0D+03
