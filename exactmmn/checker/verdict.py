"""A verdict, and what it rests on."""

from dataclasses import dataclass, field

from exactmmn.errors import quote
from exactmmn.numbers.fields.field import Number, Point, Segment
from exactmmn.record import Record, wanted_text


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What the checker found. It is true in an `if` exactly when it is valid."""

    valid: bool
    reason: str = ""  # why not, in words
    pair: tuple[Point, Point] | None = None  # two terminals with no shortest path
    segment: Segment | None = None  # a segment that is not legal
    length: Number | None = None  # as measured; None if a segment is not legal
    lower_bound: Number | None = None  # as proved; None if the check did not need or reach one
    optimal: bool = False  # valid, and the proved bound is the length
    theorems: tuple[str, ...] = ()  # what the verdict rests on
    result: Record = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    @property
    def unchecked(self) -> tuple[str, ...]:
        """The keys of the file that this verdict says nothing about."""
        return tuple(map(str, self.result.extra))

    @property
    def headline(self) -> str:
        """The verdict, and which pairs it is about."""
        return ("valid" if self.valid else f"invalid: {self.reason}") + scope_remark(self.result)

    def __str__(self) -> str:
        ignored = f"; not checked: {unchecked_text(self.unchecked)}" if self.unchecked else ""
        return self.headline + ignored


def scope_remark(record: Record) -> str:
    """What ends every verdict on fewer than all pairs."""
    is_all = record.direction is None and record.root is None and record.pairs is None
    return "" if is_all else f" [{wanted_text(record)}]"


def unchecked_text(keys: tuple[str, ...]) -> str:
    hint = ' ("root" and "pairs" say what is wanted only with "format": "exactmmn/2")'
    return f"the keys {', '.join(map(quote, keys))}" + hint * bool({"root", "pairs"} & {*keys})
