"""Which columns of a table hold the two ends of a segment."""

from collections.abc import Sequence
from typing import NamedTuple

from exactmmn.errors import InputError, quote

ASK_NAMES = "name the four coordinates x1, y1, x2 and y2"
_TWINS = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("east", "north"))
_EXACT = "_exact"


class Columns(NamedTuple):
    """Positions from 0, in the order x1, y1, x2, y2."""

    ends: Sequence[int]
    exact: Sequence[int] = ()  # the same numbers unrounded, as our own CSV has them


IN_ORDER = Columns(range(4))


def named_columns(given: Sequence[str]) -> Columns | None:
    """An end is two names that differ only in their axis, such as `from_x` and `from_y`."""
    names = [name.strip("' ").casefold().replace(" ", "_") for name in given]
    pairs = {
        (name, twin): None
        for name in sorted(names)
        for x, y in _TWINS
        for at in range(len(name))
        if name.startswith(x, at) and (twin := name[:at] + y + name[at + len(x) :]) in names
    }
    wanted = [name for pair in pairs if not pair[0].endswith(_EXACT) for name in pair]
    wanted = wanted or [name for pair in pairs for name in pair]
    if len(wanted) < 4:
        return None
    if len(wanted) > 4 or len(set(wanted)) < 4 or any(names.count(name) > 1 for name in wanted):
        raise InputError(f"{quote(', '.join(given))} names more than two ends; {ASK_NAMES}")
    exact = [names.index(name + _EXACT) for name in wanted if name + _EXACT in names]
    return Columns([names.index(name) for name in wanted], exact if len(exact) == 4 else ())
