"""An assertion for the tests of a Manhattan network routine."""

from collections.abc import Sequence
from typing import Any

from exactmmn.api.rounded import rounding_remark
from exactmmn.errors import InputError
from exactmmn.geometry.ball import valid_direction
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.arguments import valid_ratio
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.grading.answer import ORACLE_FAULT, PASSED, judge_afresh, judge_network
from exactmmn.oracles.grading.protocol import Question
from exactmmn.readers.balls import BallLike, to_ball
from exactmmn.readers.networks.objects import given_network
from exactmmn.readers.python_tables import PointsLike, given_points
from exactmmn.repair.tolerance import valid_tolerance

_SHOWN = 30


def assert_valid(
    terminals: PointsLike,
    segments: PointsLike,
    ball: BallLike = "l1",
    *,
    direction: int | None = None,
    max_ratio: Any = None,
    tolerance: Any = None,
) -> None:
    """Raise AssertionError unless the segments are a Manhattan network on the terminals.

    With `max_ratio`, also if the network is proved longer than that times the optimum. With
    `tolerance`, a share of the instance's size such as 1e-9, rounded segments are repaired first.

    >>> assert_valid([(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))], max_ratio=1)
    """
    __tracebackhide__ = True  # pytest then points at the caller
    unit_ball, points, limit = to_ball(ball), given_points(terminals), valid_ratio(max_ratio)
    share = valid_tolerance(tolerance)
    if not len(points):
        raise InputError("there are no terminals")
    k = None if direction is None else valid_direction(unit_ball, direction)
    question = Question(unit_ball, points, k)
    lines = [f"ball = {unit_ball!r}", f"direction = {k}"]
    lines.append(f"terminals = {_listed([_literal(p) for p in points[:_SHOWN]], len(points))}")

    def failure(reason: str) -> AssertionError:
        return AssertionError("\n  ".join([reason, *lines]))

    try:
        answer = question.answered(given_network(segments).segments)
        outcome = judge_network(answer, share)
    except InputError as error:
        raise failure(f"the segments cannot be read: {error}") from None
    shown = [f"({_literal(p)}, {_literal(q)})" for p, q in answer.segments[:_SHOWN]]
    lines.append(f"segments = {_listed(shown, len(answer.segments))}")
    if (report := outcome._report) is not None and not report:
        reason = outcome.reason
        if outcome.pair:
            reason += f"; their distance is {readable(unit_ball.distance(*outcome.pair))}"
        raise failure(reason + rounding_remark(report, share))
    if limit is not None:
        outcome = judge_afresh(question, outcome, limit)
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
