"""Sparing Python's search for cycles, where millions of small objects are made that have none."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS = 1_000_000  # made between two searches


@contextmanager
def rarely_collected() -> Iterator[None]:
    usual, *older = gc.get_threshold()
    if is_raised := 0 < usual < _OBJECTS:  # else it is off, or another call will put it back
        gc.set_threshold(_OBJECTS, *older)
    try:
        yield
    finally:
        if is_raised:
            gc.set_threshold(usual, *older)
