"""The cover bound, and the network that goes with it (`proofs/cover.md`).

Two neighbouring lines parallel to b_k hold at most one strip, of direction k or k - 1, and the
*reaches* of its two terminals along their own lines must add up to its extent. A greedy pass gives
the least total reach. Switching each strip where its reaches meet shares the lines between
directions.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from exactmmn.decomposition.strips import Strips
from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import run_starts
from exactmmn.numbers.arrays.scale import total
from exactmmn.solvers.instance import Bound, Instance
from exactmmn.solvers.plan import Switched


@dataclass(frozen=True, eq=False)
class Cover:
    bound: Bound
    horizontal: Mapping[int, Switched]
    vertical: Mapping[int, Switched]  # in the transposed frames


def cover(instance: Instance) -> Cover:
    """With one direction alone, no line is shared and the bound is Lambda_h + Lambda_v."""
    frames, m = instance.frames, instance.ball.directions
    horizontal, vertical, least = {}, {}, 0
    for k, frame in frames.items():
        forward = Strips.of(frame)
        if instance.direction is not None:
            backward = Strips.of(frame.transposed())
            least += forward.extent() + backward.extent()
            horizontal[k] = Switched(forward, forward.sides[0])
            vertical[k] = Switched(backward, backward.sides[0])
        else:
            backward = Strips.of(frames[(k - 1) % m].transposed())
            reach, horizontal[k], vertical[(k - 1) % m] = _shared(forward, backward, flipped=k > 0)
            least += reach
    value = instance.scale.number(least)
    return Cover(Bound(value, {"cover": {"bound": str(value)}}), horizontal, vertical)


def _shared(forward: Strips, backward: Strips, flipped: bool) -> tuple[int, Switched, Switched]:
    """Cover one family of lines. If `flipped`, the backward strips meet the lines in reverse."""
    forward_gap, forward_width, gaps = _gaps(forward)
    backward_gap, backward_width, _ = _gaps(backward)
    forced = total(forward_width[forward_gap < 0])
    if flipped:
        backward_gap = np.where(backward_gap < 0, -1, gaps - 1 - backward_gap)
    kind, width = np.zeros(gaps + 1, np.int8), np.zeros_like(forward_width, shape=gaps + 1)
    for sign, gap, extent in (1, forward_gap, forward_width), (-1, backward_gap, backward_width):
        kept = np.flatnonzero((gap >= 0) & (extent > 0))
        kind[gap[kept]], width[gap[kept]] = sign, extent[kept]

    # Strips of opposite kinds on the two sides of a line use the same reach on it.
    upper = _reaches(width, np.append(False, kind[1:] * kind[:-1] < 0))

    ahead, taken = forward.sides[1] - upper[forward_gap], upper[backward_gap]
    behind = backward.sides[0] + taken if flipped else backward.sides[1] - taken
    return forced + total(upper), Switched(forward, ahead), Switched(backward, behind)


def _reaches(width: Array, shares: Array) -> Array:
    """What each strip takes on the later of its lines: its width, less a reach that it shares.

    Strips that share form chains. While there are many, each takes a step at the same time.
    """
    reach, waits = width.copy(), np.append(shares, False)
    ready = np.flatnonzero(waits[1:] & ~waits[:-1]) + 1
    while len(ready) > integers.MANY // 4:
        reach[ready], waits[ready] = np.maximum(width[ready] - reach[ready - 1], 0), False
        ready = ready[waits[ready + 1]] + 1
    rest, reaches, last = np.flatnonzero(waits), [], 0
    resumed = iter(reach[ready - 1].tolist())
    for extent, follows in zip(width[rest].tolist(), waits[rest - 1].tolist(), strict=True):
        shared = last if follows else next(resumed)
        reaches.append(last := extent - shared if extent > shared else 0)
    reach[rest] = np.array(reaches, width.dtype)
    return reach


def _gaps(strips: Strips) -> tuple[Array, Array, int]:
    """The gap between lines that each strip spans (-1 if it lies on a line), and its extent."""
    opens = run_starts(strips.frame.y.rising)
    line = np.cumsum(opens) - 1
    gap = np.where(opens[strips.row + 1], line[strips.row], -1)
    return gap, strips.sides[1] - strips.sides[0], int(line[-1])
