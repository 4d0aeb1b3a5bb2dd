"""A verdict, and what it rests on."""

from dataclasses import dataclass, field

from exactmmn.numbers.fields.field import Number, Point, Segment
from exactmmn.record import Record, direction_text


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

    def __str__(self) -> str:
        return ("valid" if self.valid else f"invalid: {self.reason}") + scope_remark(self.result)


def scope_remark(record: Record) -> str:
    """What ends every verdict on one direction. Its number alone could mean another pair."""
    if record.direction is None:
        return ""
    return f" [{direction_text(record.ball, record.direction)}]"
