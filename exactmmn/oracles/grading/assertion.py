"""An assertion for the tests of a Manhattan network routine."""

from collections.abc import Sequence
from typing import Any

from exactmmn.api.result import Result
from exactmmn.api.rounded import rounding_remark
from exactmmn.api.solve import to_problem
from exactmmn.errors import InputError
from exactmmn.geometry.points import Segments
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Point
from exactmmn.oracles.arguments import valid_ratio
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.grading.answer import ORACLE_FAULT, PASSED, judge_afresh, judge_network
from exactmmn.readers.balls import BallLike
from exactmmn.readers.networks.objects import given_network
from exactmmn.readers.python_tables import PointsLike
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
    root: Any = None,
    pairs: Any = None,
) -> None:
    """Raise AssertionError unless the segments are a Manhattan network on the terminals.

    `direction`, `root` and `pairs` say which pairs need a shortest path, as in `solve`. With
    `max_ratio`, it also fails if the network is proved longer than that times the optimum. With
    `tolerance`, a share of the instance's size such as 1e-9, rounded segments are repaired first.

    >>> assert_valid([(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))], max_ratio=1)
    >>> assert_valid([(0, 0), (2, 0), (0, 1)], [((0, 0), (2, 0)), ((0, 0), (0, 1))], root=(0, 0))
    """
    __tracebackhide__ = True  # pytest then points at the caller
    problem = to_problem(terminals, ball, direction, root, pairs)
    limit, share, points = valid_ratio(max_ratio), valid_tolerance(tolerance), problem.terminals
    lines = [f"ball = {problem.ball!r}"]
    if problem.root is not None:
        lines.append(f"root = {_literal(points[problem.root])}")
    elif problem.pairs is not None:
        lines.append(f"pairs = {_listed_pairs(problem.ends())}")
    else:
        lines.append(f"direction = {problem.direction}")
    lines.append(f"terminals = {_listed([_literal(p) for p in points[:_SHOWN]], len(points))}")

    def failure(reason: str) -> AssertionError:
        return AssertionError("\n  ".join([reason, *lines]))

    try:
        answer = Result.of(problem, given_network(segments).segments)
        outcome = judge_network(answer, share)
    except InputError as error:
        raise failure(f"the segments cannot be read: {error}") from None
    lines.append(f"segments = {_listed_pairs(answer.segments)}")
    if (report := outcome._report) is not None and not report:
        reason = outcome.reason
        if outcome.pair:
            reason += f"; their distance is {readable(problem.ball.distance(*outcome.pair))}"
        raise failure(reason + rounding_remark(report, share))
    if limit is not None:
        outcome = judge_afresh(problem, outcome, limit)
        if outcome.kind == ORACLE_FAULT:
            raise OwnFault(outcome.reason)
        if outcome.kind != PASSED:
            raise failure(outcome.reason)


def _literal(point: Point) -> str:
    """The point as it can be pasted into a test."""
    texts = (text if text.lstrip("-").isdigit() else f'"{text}"' for text in map(str, point))
    return f"({', '.join(texts)})"


def _listed_pairs(pairs: Segments) -> str:
    return _listed([f"({_literal(p)}, {_literal(q)})" for p, q in pairs[:_SHOWN]], len(pairs))


def _listed(shown: Sequence[str], count: int) -> str:
    return f"[{', '.join(shown)}]" + f"  # and {count - len(shown)} more" * (count > len(shown))
