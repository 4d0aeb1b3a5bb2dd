"""An assertion for the tests of a Manhattan network routine."""

from collections.abc import Iterable, Sequence
from typing import Any

from exactmmn.api.check import check
from exactmmn.errors import InputError
from exactmmn.geometry.ball import valid_direction
from exactmmn.geometry.points import to_points
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.arguments import valid_ratio
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.grading.answer import ORACLE_FAULT, PASSED, Outcome, Question, judge_afresh
from exactmmn.readers.balls import BallLike, to_ball

_SHOWN = 30


def assert_valid(
    terminals: Iterable[Any],
    segments: Iterable[Any],
    ball: BallLike = "l1",
    *,
    direction: int | None = None,
    max_ratio: Any = None,
) -> None:
    """Raise AssertionError unless the segments are a Manhattan network on the terminals.

    With `max_ratio`, also if the network is proved longer than that times the optimum.

    >>> assert_valid([(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))], max_ratio=1)
    """
    __tracebackhide__ = True  # pytest then points at the caller
    unit_ball, points, limit = to_ball(ball), to_points(terminals), valid_ratio(max_ratio)
    if not len(points):
        raise InputError("there are no terminals")
    k = None if direction is None else valid_direction(unit_ball, direction)
    question = Question(unit_ball, points, k)
    lines = [f"ball = {unit_ball!r}", f"direction = {k}"]
    lines.append(f"terminals = {_listed([_literal(p) for p in points[:_SHOWN]], len(points))}")

    def failure(reason: str) -> AssertionError:
        return AssertionError("\n  ".join([reason, *lines]))

    try:
        report = check(question.answered(segments))
    except InputError as error:
        raise failure(f"the segments cannot be read: {error}") from None
    given = report.result.segments
    shown = [f"({_literal(p)}, {_literal(q)})" for p, q in given[:_SHOWN]]
    lines.append(f"segments = {_listed(shown, len(given))}")
    if report.pair:
        distance = readable(unit_ball.distance(*report.pair))
        raise failure(f"{report.reason}; their distance is {distance}")
    if not report:
        raise failure(report.reason)
    if limit is not None:
        outcome = judge_afresh(question, Outcome(kind=PASSED, length=report.length), limit)
        if outcome.kind == ORACLE_FAULT:
            raise OwnFault(outcome.reason)
        if outcome.kind != PASSED:
            raise failure(outcome.reason)


def _literal(point: Point) -> str:
    """The point as it can be pasted into a test."""
    texts = (text if text.lstrip("-").isdigit() else f'"{text}"' for text in map(str, point))
    return f"({', '.join(texts)})"


def _listed(shown: Sequence[str], count: int) -> str:
    return f"[{', '.join(shown)}]" + f"  # and {count - len(shown)} more" * (count > len(shown))
