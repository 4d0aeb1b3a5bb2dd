"""A deadline is a time of `time.monotonic`, or None. Only the method `optimal` has one."""

import time


class OutOfTime(Exception):
    """The deadline has passed."""


def require_time(deadline: float | None) -> None:
    if deadline is not None and time.monotonic() >= deadline:
        raise OutOfTime
