"""Which of the points that were read a word means: `--root WHICH`, and the lines of `--pairs`."""

import warnings
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from unicodedata import normalize

import numpy as np

from exactmmn.errors import InputError, InputWarning, quote
from exactmmn.files.text import Source, line_at, read_text
from exactmmn.numbers.arrays.integers import Array
from exactmmn.readers.account import holds_data
from exactmmn.readers.numerals import pattern, untypeset
from exactmmn.readers.reading import Reading, counted
from exactmmn.readers.rows import SEPARATORS, Row, rows_of, split, trimmed

_ENDS = r"(?i)from|to|source|target|sink|start|end|first|second|[ijuv]|(?:node|pin|point|end)_?[12]"
_WHOLE = r"[0-9]{1,18}\.0{1,30}|[0-9]\.[0-9]{1,30}e\+[0-9]{2}"  # as pandas and NumPy write floats


def find_point(reading: Reading, which: str) -> int:
    """The index, as read, of the point with this number from 1 or this name, or of the source."""
    return _finder(reading)(_plain(which).strip())


def read_pairs(source: Source, reading: Reading, encoding: str | None = None) -> Array:
    """Two indices, as read, for each line of the file. Repeated pairs and loops are left in."""
    text, name = read_text(source, encoding)
    text, find, names = _plain(text), _finder(reading), {*map(_plain, reading.names or ())}
    rows = [row for row in rows_of(text, comments="#`") if not row.mark.startswith("`")]
    top, ends, width = _header(rows, names)
    pairs = []
    for row in rows[top:]:
        line = row.mark + row.text
        ways = [trimmed(split(part, s)) for part in (line.split(" #")[0], line) for s in SEPARATORS]
        if ends:
            ways = [[cells[end] for end in ends] for cells in ways if ends[1] < len(cells) <= width]
        ways = [words for words in ways if len(words) == 2]
        named = next((words for words in ways if names.issuperset(words)), None)
        try:
            if not row.is_comment and not ways:
                cells = f"the {width} cells of the header" if ends else "two numbers or names"
                raise InputError(f"expected {cells}, not {quote(line.strip())}")
            if named or not row.is_comment:
                pairs.append([find(word) for word in named or ways[0]])
        except InputError as error:
            raise InputError(f"{name}, line {line_at(text, row.start)}: {error}") from None
    if not pairs:
        raise InputError(f"{name}: the file has no pairs")
    first = next((row for row in rows if not row.is_comment), rows[0])
    counts = [str(len(reading.points)), str(len(pairs) - 1)]
    if pairs[1:] and pattern(r"[\s,;|]+").split(first.text.strip()) == counts:
        cause = "is read as a pair, but may count the points and the pairs; if so, delete it"
        place = f"{name}, line {line_at(text, first.start)}"
        warnings.warn(f"{place}: {quote(first.text.strip())} {cause}", InputWarning, stacklevel=2)
    return np.array(pairs, np.int64)


def _plain(text: str) -> str:
    """One spelling for names that look the same."""
    return text if text.isascii() else normalize("NFC", untypeset(text)).replace("\xa0", " ")


def _header(rows: list[Row], names: set[str]) -> tuple[int, list[int], int]:
    """How many rows a header and its titles take; its ends, if beside other cells; its width."""
    for index, row in enumerate(rows[:100]):
        ways = [trimmed(split(row.text, separator)) for separator in SEPARATORS]
        if holds_data(row.text) or any(not names.isdisjoint(cells) for cells in ways):
            break
        for cells in ways:
            ends = [at for at, cell in enumerate(cells) if pattern(_ENDS).fullmatch(cell)]
            if len(ends) == 2 and not row.is_comment:
                return index + 1, ends if len(cells) > 2 else [], len(cells)
    return 0, [], 2


def _finder(reading: Reading) -> Callable[[str], int]:
    points, bearers = reading.points, defaultdict(list)
    for index, name in enumerate(reading.names or ()):
        bearers[_plain(name)].append(index)

    def find(word: str) -> int:
        if word not in bearers and pattern("'.+'").fullmatch(word):  # as Python prints a text
            word = word[1:-1]
        named = bearers.get(word, []) if word else []
        fixed = reading.source if word == "source" else None
        if pattern(r"[0-9]{1,18}").fullmatch(word) and 1 <= int(word) <= len(points):
            fixed = int(word) - 1
        elif not named and pattern(_WHOLE).fullmatch(word):
            number = Fraction(word)
            fixed = int(number) - 1 if number.denominator == 1 <= number <= len(points) else None
        if fixed is None and not named:
            raise InputError(_unknown(word, reading))
        index = named[0] if fixed is None else fixed
        other = next((i for i in named if i != index and points[i] != points[index]), None)
        if other is not None and fixed is None:
            both = f"points {index + 1} and {other + 1}"
            raise InputError(f"{quote(word)} names both {both}; give the number of one")
        if other is not None:
            cause = f"{quote(word)} is taken as point {index + 1}, but also names point {other + 1}"
            warnings.warn(cause, InputWarning, stacklevel=2)
        return index

    return find


def _unknown(word: str, reading: Reading) -> str:
    numbers = f"a number from 1 to {len(reading.points)}"
    if word == "source":
        return f"only a file of nets marks a source; give {numbers}, or a name"
    if word.removeprefix("-").isdecimal():
        have = counted(len(reading.points), "point")
        return f"there is no point {quote(word)} among {have}; give {numbers}"
    if not reading.names:
        return f"the points have no names, so {quote(word)} is none of them; give {numbers}"
    from difflib import get_close_matches

    close = get_close_matches(word[:100], reading.names[:10_000], 1)
    advice = f"did you mean {quote(close[0])}?" if close else f"give a name, or {numbers}"
    return f"no point is named {quote(word)}; {advice}"
