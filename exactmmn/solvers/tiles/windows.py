"""Which routes to solve next. A *window* is a set of routes that are solved together."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.branching import Branching
from exactmmn.solvers.tiles.refinement import grow, refine
from exactmmn.solvers.tiles.relaxation import Relaxation


def improve(relaxation: Relaxation) -> Iterator[None]:
    """Solve window after window, with a pause after each, until no fault can be mended."""
    relaxation.remesh()
    _solve_apart(relaxation, np.ones(relaxation.count, bool))
    yield
    yield from _settle(relaxation)
    yield from _branch(relaxation)


def _branch(relaxation: Relaxation) -> Iterator[None]:
    """A tree for each part with fractional flows. A hard one waits until the others are done."""
    is_tried = np.zeros(relaxation.count, bool)
    waiting: deque[tuple[Array, float]] = deque()
    while (is_split := relaxation.fractional() & ~is_tried).any() or waiting:
        if is_split.any():
            window = relaxation.joined(is_split, np.arange(len(is_split)) == is_split.argmax())
            turn = settings.FIRST_TURN
        else:
            window, turn = waiting.popleft()
        is_alone = not (waiting or (is_split & ~window).any())
        tree = Branching(relaxation, window)
        yield from tree.run(math.inf if is_alone else turn)
        if not tree.is_finished:
            waiting.append((window, 4 * turn))
        is_tried |= window & (relaxation.fractional() | (not tree.is_finished))


def _settle(relaxation: Relaxation) -> Iterator[None]:
    """Mend faults, but leave to branching the fractional flows that finer meshes no longer help.

    Where a fault comes back, the window reaches farther.
    """
    window, idle = np.zeros(relaxation.count, bool), np.zeros(relaxation.count, np.int64)
    reach = np.full(relaxation.count, settings.FIRST_REACH)
    while True:
        is_left = relaxation.fractional() & (idle >= settings.IDLE_ROUNDS)
        unreal, unsettled = relaxation.mendable(~is_left), relaxation.unsettled()
        before = relaxation.values.copy()
        reach[unsettled] = np.minimum(2 * reach[unsettled], relaxation.count)
        kept = relaxation.around(window, np.where(unsettled, reach // 2, -1))
        refine(relaxation, unreal)
        grow(relaxation, np.ones(relaxation.count, bool))
        changed = relaxation.remesh()
        if not changed.any() and not (unsettled & ~window).any():
            return
        window = kept | changed | unsettled
        window |= window[relaxation.route].mean() > settings.NEARLY_ALL
        _solve_apart(relaxation, window)
        idle[changed] = np.where(_has_gained(relaxation, window, before), 0, idle + 1)[changed]
        yield


def _has_gained(relaxation: Relaxation, window: Array, before: Array) -> Array:
    """For each route, whether the bound of its part of the window is clearly above what it was."""
    part, gain = relaxation.parts(window), np.zeros(relaxation.count, object)
    np.add.at(gain, part, relaxation.values - before - relaxation.least_gains())
    return (gain > relaxation.precision.noise)[part]


def _solve_apart(relaxation: Relaxation, window: Array) -> None:
    """Routes that share no track need not share a program, whose time is more than linear."""
    part = relaxation.parts(window)
    size = np.bincount(part[relaxation.route[window[relaxation.route]]], minlength=len(part))
    batch = (np.cumsum(size) // settings.BATCH_ARCS)[part]
    for index in np.unique(batch[window]):
        relaxation.solve(window & (batch == index))
