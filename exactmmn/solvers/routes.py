"""The paths that serve all pairs of a frame, with the stretches (`proofs/generating-pairs.md`).

Each strip needs a path between its two terminals. Each terminal of a staircase needs a path to one
of the two far walls of its box. A flat strip or box needs nothing but a stretch, and is left out.
"""

from typing import NamedTuple

import numpy as np

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.numbers.arrays.column import Array


class Boxes(NamedTuple):
    """Each reaches from `start` to the x of `beside` and the y of `beyond`. All are terminals."""

    start: Array
    target: Array  # at or past the far corner
    beside: Array
    beyond: Array
    is_upper: Array  # whether the path goes left and down
    is_shortened: Array


def strip_ends(frame: Frame) -> tuple[Array, Array]:
    """The lower and the upper terminal of each horizontal strip, from the bottom up."""
    strips = Strips.of(frame)
    has_area = _has_area(frame, strips.start, strips.end, strips.end)
    return strips.start[has_area], strips.end[has_area]


def boxes_of(staircases: Staircases, is_long: Array | bool = False, reach: int = 1) -> Boxes:
    """The boxes of a long staircase are *shortened*.

    The i-th then ends at the terminals `reach` times r places away, where r is the greatest power
    of 2 in i. That keeps most of the bound, but such paths no longer make a network.
    """
    frame, members, is_upper = staircases.frame, staircases.members, staircases.member_sign > 0
    a, b = (np.where(is_upper, x.before[members], x.after[members]) for x in (frame.x, frame.y))
    index, size = np.arange(len(members)), np.repeat(staircases.size, staircases.size)
    place = index + 1 - np.repeat(staircases.first, staircases.size)
    is_shortened = np.repeat(np.broadcast_to(is_long, len(staircases)), staircases.size)
    away = np.where(is_shortened, reach * (place & -place), size)
    beside = np.where(place > away, members.take(index - away, mode="clip"), a)
    beyond = np.where(place + away <= size, members.take(index + away, mode="clip"), b)
    has_area = _has_area(frame, members, beside, beyond)
    return Boxes(*(c[has_area] for c in (members, a, beside, beyond, is_upper, is_shortened)))


def _has_area(frame: Frame, start: Array, beside: Array, beyond: Array) -> Array:
    x, y = frame.x.at, frame.y.at
    return np.asarray((x[start] != x[beside]) & (y[start] != y[beyond]), bool)
