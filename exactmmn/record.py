"""A network with the claims made about it."""

import warnings
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Self

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.geometry.ball import Ball, valid_direction, vertex
from exactmmn.geometry.ball_text import is_name, parse_vertices
from exactmmn.geometry.points import Points, Segments, point_text, to_point, to_points, to_segments
from exactmmn.listing import Listed, Listing
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.problem import Problem

FORMAT = "exactmmn/1"
CHOSEN_FORMAT = "exactmmn/2"  # with a root or pairs, which a reader of the first would ignore


@dataclass(frozen=True, repr=False)
class Record(Listed):
    """Terminals, segments and claims as plain data. Only the checker makes the claims facts."""

    ball: Ball
    terminals: Points
    segments: Segments
    _: KW_ONLY
    direction: int | None = None
    root: Point | None = None
    pairs: Segments | None = None
    method: str | None = None
    length: Number | None = None
    lower_bound: Number | None = None
    optimal: bool = False
    certificate: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # remarks for the reader; they claim nothing
    extra: Mapping[str, Any] = field(default_factory=dict)  # a file's other keys, kept unchecked
    listing: Listing | None = field(default=None, compare=False)  # the points as they were read

    def __post_init__(self) -> None:
        def put(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        listed = _as_listed(self.ball)
        put("ball", Ball(self.ball if listed is None else listed))
        put("terminals", to_points(self.terminals, "terminal", limits.RESULT_DIGITS))
        put("segments", to_segments(self.segments))
        if not len(self.terminals):
            raise InputError("there are no terminals")
        if self.listing is not None:
            put("listing", self.listing.on(self.terminals))
        if self.direction is not None:
            put("direction", valid_direction(self.ball, self.direction))
            if listed is not None and listed != self.ball.vertices[: len(listed)]:
                warnings.warn(
                    "the ball is not listed counterclockwise from b_0 = "
                    f"{point_text(self.ball.vertices[0])}, where directions are counted from; "
                    f"so this is {direction_text(self.ball, self.direction)}",
                    InputWarning,
                    stacklevel=3,
                )
        if self.root is not None:
            with located("the root"):
                put("root", to_point(self.root, limits.RESULT_DIGITS))
        if self.pairs is not None:
            put("pairs", to_segments(self.pairs, "pair"))
        if self.root is not None or self.pairs is not None:
            _ = self.problem  # refuses an end that is no terminal
        for name in "length", "lower_bound":
            with located(name):
                if (value := getattr(self, name)) is not None:
                    put(name, to_number(value, limits.RESULT_DIGITS))
        for name, kind, wanted in (
            ("method", str | None, "text"),
            ("optimal", bool, "true or false"),
            ("certificate", Mapping, "an object"),
            ("notes", list | tuple, "a list of texts"),
        ):
            if not isinstance(getattr(self, name), kind):
                raise InputError(f"{name} must be {wanted}, not {quote(getattr(self, name))}")
        if not all(isinstance(note, str) for note in self.notes):
            raise InputError("notes must be a list of texts")
        put("notes", tuple(self.notes))

    @classmethod
    def of(cls, problem: Problem, segments: Any, **claims: Any) -> Self:
        """A network for this problem. The claims are the other fields."""
        terminals, root, pairs = problem.terminals, None, None
        if problem.root is not None:
            root = terminals[problem.root]
        if problem.pairs is not None:  # a list is never empty; a pair of one point needs nothing
            pairs = problem.ends() if len(problem.pairs) else Segments.of([(terminals[0],) * 2])
        wanted: dict[str, Any] = {"direction": problem.direction, "root": root, "pairs": pairs}
        return cls(problem.ball, terminals, segments, **wanted, **claims)

    @cached_property
    def problem(self) -> Problem:
        """What the network is for, with repeated terminals and pairs merged."""
        return Problem.of_points(self.ball, self.terminals, self.direction, self.root, self.pairs)


def wanted_keys(result: Record) -> dict[str, Any]:
    """`root` or `pairs`, counted from 0 in the terminals; empty for any other problem."""
    if result.root is not None:
        return {"root": int(result.terminals.find(Points.of([result.root]))[0])}
    if result.pairs is None:
        return {}
    ends = result.terminals.find(Points.concatenate([result.pairs.starts, result.pairs.ends]))
    return {"pairs": ends.reshape(2, -1).T.tolist()}


def wanted_text(record: Record) -> str:
    """Which pairs the network is for."""
    if record.root is not None:
        return f"the root {terminal_text(record, record.root)} with each other terminal"
    if record.pairs is not None:
        count = len(record.problem.chosen)
        return f"{count} chosen pair{'s' * (count != 1)}"
    k = record.direction
    return "every pair" if k is None else direction_text(record.ball, k)


def terminal_text(record: Record, point: Point) -> str:
    """The point, after its name if it has one."""
    name = record.names and record.names[record.terminals.find(Points.of([point]))[0]]
    return f"{quote(name)} at {point_text(point)}" if name else point_text(point)


def direction_text(ball: Ball, k: int) -> str:
    u, v = (point_text(vertex(ball, j)) for j in (k, k + 1))
    return f"direction {k} alone, between {u} and {v}"


def _as_listed(ball: Any) -> Points | None:
    """The vertices in the order that they were given in; None for a name or a Ball."""
    if isinstance(ball, Ball) or (isinstance(ball, str) and is_name(ball)):
        return None
    given = parse_vertices(ball) if isinstance(ball, str) else ball
    return to_points(given, "ball vertex", limits.DIGITS)
