"""Holding each line of a table to its layout."""

from collections.abc import Iterable, Iterator
from typing import Self

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import limit_points
from exactmmn.readers.account import Account, ask_skip
from exactmmn.readers.names import ASK_COLUMNS
from exactmmn.readers.numerals import is_label, is_number, pattern, resembles_number, row_number
from exactmmn.readers.reading import Options
from exactmmn.readers.rows import BLANKS, SEPARATORS, Row, count_numbers, fault, split, trimmed
from exactmmn.readers.tables.layout import Layout

SUMMARY = r"(?i)(?:grand |sub)?totals?:?|(?:sum|summe|gesamt|mean|average):?"
_ASK_COMMENTS = "say which marks start a comment with --comments, as in --comments '#' or none"
_SKIPPED = f"is skipped as a comment, but looks like a point; {_ASK_COMMENTS}"
_TAKEN = f"is read as a point, though its label starts like a comment; {_ASK_COMMENTS}"
_RAGGED = "has another width than the table; the columns were counted from the left"


class Scan:
    """The coordinates of the rows that are points, and a tally of the others."""

    def __init__(self, text: str, layout: Layout, options: Options) -> None:
        self.text, self.layout, self.options = text, layout, options
        self.cells: list[str] = []  # x, y, x, y and so on
        self.starts: list[int] = []  # the position of each pair
        self.names: list[str] = []
        self.account = Account(text)
        self._comment_marks: set[str] = set()

    def over(self, given: Iterable[Row]) -> Self:
        layout, rows = self.layout, iter(given)
        separator, first, _, header, _, x, y, width, index_column, numeric, _, named = layout
        origin, needed, is_summary = 0, max(x, y) + 1, pattern(SUMMARY).fullmatch
        is_chosen, has_begun = self.options.columns is not None, False
        for row in rows:
            if row == header:
                continue
            has_begun = has_begun or row == first
            is_repeat = header and row.text == header.text  # files joined end to end
            if not (self._is_data(row) if row.is_comment else has_begun) or is_repeat:
                self.account.leave(row)
                continue
            cells = split(row.mark + row.text, separator)
            if len(cells) != width or width < needed:
                if row.text.strip().upper() in ("EOF", "END"):
                    self._end(row, rows)
                    break
                self._check_width(row, cells)
            elif not (header or is_chosen) and _starts_with_number(cells[numeric[-1] + 1 :]):
                raise self._misfit(row, "a number too many")
            if index_column is not None:
                number = row_number(cells[index_column])
                origin = origin if self.starts else int(number == 1)
                if number != origin + len(self.starts):
                    raise self._no_index(row)
            if width > 2 and (word := next(filter(is_summary, cells), None)):
                raise fault(
                    self.text, row.start, f"the row {quote(word)} is a summary, not a point"
                )
            self.cells += cells[x], cells[y]
            self.starts.append(row.start)
            if named is not None:
                self.names.append(cells[named] if named < len(cells) else "")
            if len(self.starts) > limits.POINTS:
                limit_points(len(self.starts))
        if index_column is not None and len(self.starts) == 1:
            raise self._no_index(first)
        for row in self.account.doubted.get(_TAKEN, []):
            if row.mark[-1] in self._comment_marks:
                raise self._comment_or_point(row)
        return self

    def _is_data(self, comment: Row) -> bool:
        """Whether the line is a point after all, as `!RESET,17,31` is in a table of nets."""
        layout, mark = self.layout, comment.mark[-1]
        cells = split(comment.mark + comment.text, layout.separator)
        is_label = comment.text[:1].strip() and 0 not in layout.solid
        has_shape = self._has_shape(cells)
        could_be_row = has_shape or (is_label and count_numbers(cells) >= 2)
        if self.options.comments is not None or not could_be_row:
            self._comment_marks.add(mark)
            return False
        if not (is_label and has_shape) or (layout.header and comment.start < layout.header.start):
            self.account.doubt(comment, _SKIPPED)
            return False
        if mark == "#":  # too common as a comment for the table to settle it
            raise self._comment_or_point(comment)
        self.account.doubt(comment, _TAKEN)
        return True

    def _has_shape(self, cells: list[str]) -> bool:
        x, y = self.layout.x, self.layout.y
        return len(cells) > max(x, y) and is_number(cells[x]) and is_number(cells[y])

    def _end(self, row: Row, rest: Iterator[Row]) -> None:
        self.account.leave(row)
        for later in rest:
            if not later.is_comment:
                raise self._no_point(row)
            self.account.leave(later)

    def _check_width(self, row: Row, cells: list[str]) -> None:
        """Refuse a row of another width, unless that cannot have moved its coordinates."""
        layout, cells = self.layout, trimmed(cells)
        needed, end = max(layout.x, layout.y) + 1, layout.numeric[-1] + 1
        if len(cells) < needed:
            if not any(map(resembles_number, cells)):
                raise self._no_point(row)
            raise self._misfit(row, "a coordinate missing")
        cause = "too many cells" if len(cells) > layout.width else "a cell missing"
        if layout.header and layout.separator != BLANKS:
            is_in_place = len(cells) <= layout.width
        else:  # the numbers are where the other rows have theirs, and no further one follows
            is_in_place = (
                end <= min(len(cells), layout.width)
                and all(resembles_number(cells[column]) for column in layout.solid)
                and not _starts_with_number(cells[end:])
            )
        if is_in_place or len(cells) == layout.width:
            return
        # Where the user counts the columns, a row may be ragged to the right of the coordinates.
        is_counted = self.options.columns and layout.names is None and layout.separator == BLANKS
        texts = [column for column in range(layout.width) if column not in layout.solid]
        can_vary = texts[-1] >= needed if texts else layout.width > needed
        if not (is_counted and can_vary and self._has_shape(cells)) or self._may_be_preamble(row):
            raise self._misfit(row, cause)
        self.account.doubt(row, _RAGGED)

    def _may_be_preamble(self, row: Row) -> bool:
        """A row that has a label and coordinates where the others have them is none."""
        layout, cells = self.layout, split(row.text, self.layout.separator)
        is_alike = 0 not in layout.numeric and is_label(cells[0]) and self._has_shape(cells)
        is_open = not layout.header and self.options.skip is None
        return row == layout.first and is_open and not is_alike

    def _fault(self, row: Row, cause: str) -> InputError:
        advice = f"; {ask_skip(self.text, self.layout.top)}" if self._may_be_preamble(row) else ""
        return fault(
            self.text, row.start, f"{quote((row.mark + row.text).strip())} {cause}{advice}"
        )

    def _misfit(self, row: Row, cause: str) -> InputError:
        width, last = max(self.layout.width, 2), max(self.layout.x, self.layout.y) + 1
        shape = f"{width} columns separated by {SEPARATORS[self.layout.separator]}"
        cause = f"no column {last}" if last > width else cause
        return self._fault(row, f"has {cause}; the table has {shape}")

    def _no_point(self, row: Row) -> InputError:
        return self._fault(row, "is not a point; a comment starts with #")

    def _no_index(self, row: Row) -> InputError:
        cause = "has three numbers, and the first may not be a row number"
        return self._fault(row, f"{cause}; write one point a line, or {ASK_COLUMNS}")

    def _comment_or_point(self, row: Row) -> InputError:
        return self._fault(row, f"could be a comment or a point; {_ASK_COMMENTS}")


def _starts_with_number(cells: list[str]) -> bool:
    return bool(cells) and resembles_number(cells[0])
