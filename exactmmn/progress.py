"""One line of progress on standard error, for long work in a terminal or a notebook.

tqdm draws it, so that it takes its place under a caller's own bars and obeys TQDM_DISABLE.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import Any

_QUIET_SECONDS = 0.5
_PAUSE_SECONDS = 0.1


@dataclass
class _Line:
    due: float  # nothing is drawn before this time, so quick work does not even import tqdm
    headline: str = ""
    label: str = ""
    total: int | None = None  # of cases, if the line counts them
    done: int = 0
    bar: Any = None

    def draw(self, text: str) -> None:
        text = "; ".join(filter(None, [self.headline, text]))
        if self.bar is None:
            self.bar = _new_bar(self)
        if self.total is None:
            self.bar.set_description_str(text)
        else:
            self.bar.n = self.done
            self.bar.set_postfix_str(text)
        self.due = time.monotonic() + _PAUSE_SECONDS

    def wipe(self) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None


_current: ContextVar[_Line | None] = ContextVar("progress", default=None)


@contextmanager
def showing() -> Iterator[None]:
    """Let `status` write while the block runs, and wipe its line afterwards."""
    if _current.get() is not None or not _is_watched():
        yield
        return
    with _using(_Line(time.monotonic() + _QUIET_SECONDS)):
        yield


@contextmanager
def counting(label: str, total: int, done: int = 0) -> Iterator[Callable[[], None]]:
    """As `showing`, with a bar before the status. It gives a function that counts one case."""
    if not _is_watched():
        yield lambda: None
        return
    line = _Line(time.monotonic() + _QUIET_SECONDS, label=label, total=total, done=done)

    def advance() -> None:
        line.done, line.headline = line.done + 1, ""
        status("")

    clear()
    with _using(line):
        yield advance


def headline(text: str) -> None:
    """Set what stands before each status from now on."""
    if (line := _current.get()) is not None:
        line.headline = text
        status("")


def status(text: str) -> None:
    if (line := _current.get()) is not None and time.monotonic() >= line.due:
        line.draw(text)


def clear() -> None:
    """Wipe the line, so that other text can be written."""
    if (line := _current.get()) is not None:
        line.wipe()


@contextmanager
def _using(line: _Line) -> Iterator[None]:
    token = _current.set(line)
    try:
        yield
    finally:
        _current.reset(token)
        line.wipe()


def _in_notebook() -> bool:
    return any(kind.__module__ == "ipykernel.iostream" for kind in type(sys.stderr).__mro__)


def _is_watched() -> bool:
    try:
        return _in_notebook() or sys.stderr.isatty()
    except (AttributeError, ValueError):  # there is no such stream, or it is closed
        return False


def _new_bar(line: _Line) -> Any:
    columns = rows = 0  # a terminal may not know its size, and tqdm would then draw nothing
    with suppress(AttributeError, OSError, ValueError):
        columns, rows = (0, 0) if _in_notebook() else os.get_terminal_size(sys.stderr.fileno())
    width = (columns or 100) - 1
    counted = "{desc} {n}/{total} |{bar:12}| {remaining} left{postfix}"
    return _bar_class()(
        desc=line.label,
        total=line.total,
        initial=line.done,
        bar_format=f"{{desc:.{width}}}" if line.total is None else counted,
        ncols=width,
        nrows=rows or 24,
        position=0 if _in_notebook() else None,  # a notebook cannot move up a row
        leave=False,
    )


@cache
def _bar_class() -> Any:
    """tqdm, without what it would leave in the caller's process.

    That is a thread, and a lock of `multiprocessing`, after which `set_start_method` fails.
    """
    from tqdm.std import TqdmDefaultWriteLock, tqdm

    class Bar(tqdm):
        monitor_interval = 0

    Bar.set_lock(TqdmDefaultWriteLock.th_lock)
    return Bar
