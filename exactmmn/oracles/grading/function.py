"""Calling a Python function once, as `program.py` runs a program."""

import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from exactmmn.api.solve import Method, solve
from exactmmn.errors import InputError
from exactmmn.exports.floats import positions
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Segments
from exactmmn.numbers.fields.field import Point
from exactmmn.problem import Problem
from exactmmn.readers.networks.objects import given_network
from exactmmn.record import Record


@dataclass(frozen=True, kw_only=True)
class Case:
    """What a graded function is asked. At most one of `direction`, `root` and `pairs` is set."""

    terminals: tuple[Point, ...]  # a root is the first
    ball: Ball
    direction: int | None
    root: Point | None
    pairs: tuple[tuple[Point, Point], ...] | None

    @staticmethod
    def of(problem: Problem, floats: bool = False) -> "Case":
        points: list[Any] = positions(problem.terminals) if floats else list(problem.terminals)
        root, pairs = problem.root, problem.pairs
        return Case(
            terminals=tuple(points),
            ball=problem.ball,
            direction=problem.direction,
            root=None if root is None else points[root],
            pairs=None if pairs is None else tuple((points[i], points[j]) for i, j in pairs),
        )


@dataclass(frozen=True)
class Call:
    """Plain data, since it may come back from another process. Late, if nothing else is set."""

    seconds: float
    segments: Segments | None = None
    raised: str = ""  # the exception's class, message and place
    unreadable: str = ""  # why the value is no network


class _Late(BaseException):
    """No Exception, so that a function's own `except Exception` lets it through."""


def call_function(function: Callable[[Case], Any], limit: float, case: Case) -> Call:
    start, raised, answer = time.perf_counter(), "", None
    try:
        with _alarm(limit):
            answer = function(case)
            if isinstance(answer, Iterator):  # a generator does its work only now
                answer = list(answer)
    except _Late:
        return Call(time.perf_counter() - start)
    except (Exception, SystemExit) as error:
        raised = _described(error)
    if (seconds := time.perf_counter() - start) > limit:
        return Call(seconds)
    if raised:
        return Call(seconds, raised=raised)
    try:
        network = answer if isinstance(answer, Record) else given_network(answer)
    except InputError as error:
        return Call(seconds, unreadable=str(error))
    return Call(seconds, network.segments)


def by_method(method: Method, case: Case) -> Segments:
    """One of our own methods as such a function."""
    wanted: dict[str, Any] = {"direction": case.direction, "root": case.root, "pairs": case.pairs}
    return solve(
        case.terminals, case.ball, method, **wanted, check=False, raise_on_interrupt=True
    ).segments


def _described(error: BaseException) -> str:
    """The place is the last one in the function's own file, not deep in a library it called."""
    frames = traceback.extract_tb(error.__traceback__)[1:]  # the first is `call_function`
    own = [frame for frame in frames if frame.filename == frames[0].filename][-1:]
    place = "".join(f" ({os.path.basename(f.filename)}, line {f.lineno})" for f in own)
    message = " ".join(str(error).split())[:200]
    return f"{type(error).__name__}{': ' * bool(message)}{message}{place}"


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Raise _Late in the block after this long, if this thread has an alarm that nobody uses."""
    is_main = threading.current_thread() is threading.main_thread()
    if not (is_main and hasattr(signal, "setitimer")) or (
        signal.getsignal(signal.SIGALRM) != signal.SIG_DFL
        or signal.getitimer(signal.ITIMER_REAL)[0]
    ):
        yield
        return

    def ring(*_: object) -> None:
        raise _Late

    signal.signal(signal.SIGALRM, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:  # on its own, as the alarm may ring while it is being stopped
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
