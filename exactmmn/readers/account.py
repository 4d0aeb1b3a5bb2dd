"""The rule of every reader: a row is used, or is named in what was read, or the file is refused.

A reader hands each row that it does not use to its `Account`, asks `suspected_head` about the first
row that it does use, and takes from here any advice that would leave rows or numbers out.
"""

from collections.abc import Sequence
from itertools import pairwise

from exactmmn.errors import quote
from exactmmn.files.text import line_at
from exactmmn.readers.numerals import is_number, pattern
from exactmmn.readers.rows import BLANKS, SEPARATORS, Row, split
from exactmmn.readers.shapes import WKT_TAG

ASK_PLAIN = "if this is a plain table, pass --skip with the number of lines above its points"
_LEFT_OUT = "is left out as a title, but holds numbers like a row; --skip drops it in silence"


class Account:
    """What a reading of this text leaves out, or is unsure of."""

    def __init__(self, text: str) -> None:
        self.text, self.skipped = text, 0
        self.doubted: dict[str, list[Row]] = {}

    def leave(self, row: Row) -> None:
        """Count a row that is not used, and name it if it could be data and is no comment."""
        self.skipped += 1
        if not row.is_comment and holds_data(row.text) and not is_indexed_header(row.text):
            self.doubt(row, _LEFT_OUT)

    def doubt(self, row: Row, cause: str) -> None:
        self.doubted.setdefault(cause, []).append(row)

    def doubts(self) -> tuple[str, ...]:
        """One warning for each cause."""
        return tuple(
            f"line {line_at(self.text, row.start)}{f' and {len(more)} more' * bool(more)}: "
            f"{quote((row.mark + row.text).strip())} {cause}"
            for cause, (row, *more) in self.doubted.items()
        )


def holds_data(line: str) -> bool:
    """Whether it has a geometry, or two numbers that are neighbours under any separator."""
    spellings = (filter(None, split(line, separator)[:1000]) for separator in SEPARATORS)
    pairs = (pair for cells in spellings for pair in pairwise(map(is_number, cells)))
    return any(map(all, pairs)) or bool(pattern(rf"\b{WKT_TAG}").search(line))


def is_indexed_header(line: str) -> bool:
    """Whether it is `,0,1`, which pandas writes above its row names and unnamed columns."""
    separator = "[ ,;\t|]" if line.startswith('"" "') else "[,;\t|]"
    first, *cells = pattern(separator).split(line.replace('"', ""))
    return not first and len(cells) > 1 and cells == list(map(str, range(len(cells))))


def suspected_head(table: Sequence[list[str]], separator: str, rest: int) -> str:
    """What else than data the first of these rows could be, when `rest` more follow; or ""."""
    top, below = table[0], {cell for cells in table[1:] for cell in cells}
    numbers = list(filter(is_number, top))
    if len(numbers) > 1 and numbers == list(map(str, range(len(numbers)))):
        # Typed points often start with `0 1`, but then they go on with other small integers.
        is_typed = rest < 2 or not below.isdisjoint("0123")
        if separator != BLANKS or len(numbers) > 2 or not is_typed:
            return "the header of pandas for unnamed columns"
    if pattern(r"(?i)net \d+ -?\d+").fullmatch(" ".join(top)) and top[0] not in below:
        return "the head of a net"
    top = top[: len(table[-1])]  # a remark may follow the counts
    if rest > 1 and all(map(pattern("[0-9]+").fullmatch, top)):
        is_long = len(top) > 2 and str(rest) in (top if rest > 10 else top[:1])
        if is_long or sorted(top) == sorted([str(rest), "2"]):  # 2 is the dimension
            return "a line of counts"
    return ""


def ask_skip(text: str, row: Row) -> str:
    line = line_at(text, row.start)
    return f"if the points start after line {line}, pass --skip {line}, which drops any up to there"


def unused_numbers(rows: int, numbers: int) -> tuple[str, ...]:
    """A doubt, if the rows are so few and so long that the points may run along them."""
    if rows > 2 or numbers < 4:
        return ()
    cause = f"--columns leaves out {numbers - 2} of the {numbers} numbers in a row"
    return (f"{cause}; if those are coordinates too, write one point a line",)
