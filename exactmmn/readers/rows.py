"""From the text of a table to its rows and cells: comments, quotes, brackets and separators."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.readers.numerals import is_number, pattern

BLANKS = " "  # as a separator: any run of spaces and tabs
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", BLANKS: "spaces"}
ROW_CHARACTERS = 1_000_000

# A spreadsheet's `#N/A` or `#DIV/0!` stands for a value, and must not hide its row.
_COMMENT = r"(?!#(?:N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t] *[-+.\d#]))(?:#+|%+|//|!)"
_REMARK = r"(?<=[\d.)\]\"])[ \t]*(?:#(?!N/A)|//)|[,;] +(?:#|//) "
_OPEN_QUOTE = r'(?:^|[,;\t|]) *"((?:[^"]|"")*+)\Z'
_CLOSE_QUOTE = r'((?:[^"]|"")*+)"(?= *(?:[,;\t|\n]|\Z))[^\n]*'


class Row(NamedTuple):
    start: int  # of its line, in the text of the file
    text: str
    mark: str = ""  # what makes the line a comment; the text is what follows it

    @property
    def is_comment(self) -> bool:
        return bool(self.mark)


def fault(text: str, position: int, cause: str) -> InputError:
    return InputError(f"line {line_at(text, position)}: {cause}")


def blank_lines(text: str, count: int) -> str:
    """The text with its first lines emptied, so that the others keep their numbers."""
    *skipped, rest = text.split("\n", min(count, len(text)))
    return "\n" * len(skipped) + (rest if len(skipped) == count else "")


def stated_count(row: Row) -> int | None:
    """The number on a line that holds one whole number and nothing else."""
    match = pattern(r'\s*"?([0-9]{1,18})"?\s*(?:#.*)?').fullmatch(row.text)
    return int(match[1]) if match else None


def rows_of(text: str, start: int = 0, comments: str | None = None) -> Iterator[Row]:
    """The rows from this position on, without the empty ones. Each `(x, y)` is a row of its own.

    `comments` has the characters that start a comment line, in place of the usual marks.
    """
    marks = _COMMENT if comments is None else f"[{re.escape(comments)}]+" if comments else "(?!)"
    filled, comment = pattern(r"[^\s,;|\"]"), pattern(rf'\s*(?:"(?=# ))?{marks}')
    while found := filled.search(text, start):
        start = text.rfind("\n", 0, found.start()) + 1
        end = text.find("\n", found.start())
        line = text[start : end if end >= 0 else None]
        if marker := comment.match(line):
            yield Row(start, line[marker.end() :][:ROW_CHARACTERS], marker[0])
        elif found[0] in "([{}])" and (pairs := _bracketed(line)) is not None:
            yield from (Row(start, pair) for pair in pairs)
        else:
            if '"' in line:
                line = _with_quoted_breaks(text, start, line)
            if len(line) > ROW_CHARACTERS:
                raise fault(text, start, f"it is past the limit of {ROW_CHARACTERS} characters")
            yield Row(start, line)
        start += len(line) + 1


def _with_quoted_breaks(text: str, start: int, line: str) -> str:
    """The line, continued for as long as a quoted cell is open."""
    quotes = line.count('"')
    opened = quotes % 2 and pattern(_OPEN_QUOTE).search(line)
    while opened and (closed := pattern(_CLOSE_QUOTE).match(text, start + opened.start(1))):
        if closed.end() - start > ROW_CHARACTERS:
            break
        if any(separator_of(part) in (",", ";", "\t") for part in closed[1].split("\n")):
            raise fault(text, start, "a quotation mark opens here and would hide rows of numbers")
        line = text[start : closed.end()]
        opened = line.count('"') % 2 and pattern(_OPEN_QUOTE).search(line, closed.end(1) - start)
    return line


def _bracketed(line: str) -> list[str] | None:
    """What is inside each pair, if the line is only pairs such as `(1, 2)` and a list's marks."""
    line = line.partition("#")[0]
    pairs, outside, done = [], [], 0
    opened: list[int] = []
    separated = -1  # the last bracket to hold a separator directly; no expression has one
    for mark in pattern(r"[][(){},;]").finditer(line):
        if mark[0] in "([{":
            opened.append(mark.end())
            if len(opened) > limits.NESTING:
                return None
        elif opened and mark[0] in ",;":
            separated = opened[-1]
        elif opened and (first := opened.pop()) > done:
            inside = line[first : mark.start()]
            if pattern(r"\d+,|,\d+").fullmatch(inside) and line[first - 1] == "[":
                return None  # how R names the rows and columns of a matrix
            if separated == first or len(inside.split()) == 2:
                pairs.append(inside)
                outside.append(line[done:first])
                done = mark.end()
    rest = "".join(outside) + line[done:]
    return None if rest.strip("()[]{},; \t") else pairs


def split(line: str, separator: str) -> list[str]:
    """The cells of a row, trimmed and unquoted, without a comment that follows its numbers."""
    if separator != ";" and ";" in line:
        line = unterminated(line)
    if "#" in line or "//" in line:
        remark = pattern(_REMARK).search(line)
        if remark and not line.count('"', 0, remark.start()) % 2:
            cells = _cells(line[: remark.start()], separator)
            if count_numbers(cells) >= 2:
                return cells
    return _cells(line, separator)


def unterminated(line: str) -> str:
    """The line without the semicolon that ends a row in MATLAB, or in a TNTP file."""
    return bare[:-1].rstrip() if (bare := line.rstrip()).endswith(";") else line


def _cells(line: str, separator: str) -> list[str]:
    if separator == BLANKS:
        if '"' not in line and "\xa0" not in line:
            return line.split()
        # A space that does not break groups thousands, unless the line has no other.
        cell = r"\S+" if len(line.strip().replace("\t", " ").split(" ")) == 1 else r"[^ \t]+"
        found = (
            c.strip('"').strip() for c in pattern(rf'"[^"]*"(?:"[^"]*")*|{cell}').findall(line)
        )
        return [c for c in found if c or '""' in line]
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # a line break outside quotes: this is not the separator
            return [line]
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def count_numbers(cells: Sequence[str]) -> int:
    return sum(map(is_number, cells[:1000]))


def separator_of(line: str) -> str | None:
    """The first separator that finds two numbers in the line."""
    for separator in SEPARATORS:
        if separator not in line and separator != BLANKS:
            continue
        if separator == "," and '"' not in line:
            numbers = list(filter(is_number, split(line, BLANKS)[:1000]))
            if len(numbers) >= 2 and any(pattern(r"\d,\d").search(n) for n in numbers):
                return BLANKS  # `1,5 2,5`
        if count_numbers(split(line, separator)) >= 2:
            return separator
    return None


def choose_separator(text: str, rows: Sequence[Row]) -> str:
    """The separator that the file declares, as for Excel, or else the one most rows show."""
    if declared := pattern(r'(?i)"?sep=([\t;|,])').match(rows[0].text):
        return declared[1]
    votes = [(row.text, found) for row in rows if (found := separator_of(row.text))]
    if not votes:
        for separator in SEPARATORS:  # the reader will name the cell that is no number
            if len(rows) > 1 and all(len(split(r.text, separator)) > 1 for r in rows[-2:]):
                return separator
        row = next((row for row in rows if pattern(r"\d").search(row.text)), None)
        if row is None:
            raise InputError("the file has no points")
        raise fault(text, row.start, f"expected two coordinates, not {quote(row.text.strip())}")
    counts = Counter(separator for _, separator in reversed(votes))  # a title loses a tie
    separator = counts.most_common(1)[0][0]
    if separator == "\t":  # tabs may only be lining the columns up
        lines = [line for line, vote in votes if vote in ("\t", BLANKS)]
        top = next(index for index, row in enumerate(rows) if row.text == lines[0])
        tabbed, blank = ({len(split(line, s)) for line in lines} for s in ("\t", BLANKS))
        if top and len(names := split(rows[top - 1].text, "\t")) in blank:  # a header
            tabbed.add(len(names))
        if len(tabbed) > 1 and len(blank) == 1:
            return BLANKS
    return separator
