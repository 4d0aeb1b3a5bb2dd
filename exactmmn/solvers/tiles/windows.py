"""Which routes to solve next. A *window* is a set of routes that are solved together."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.branching import new_splits
from exactmmn.solvers.tiles.refinement import allow_split, refine
from exactmmn.solvers.tiles.relaxation import Relaxation

_BATCH = 5_000  # arcs
_NEARLY_ALL = 0.6  # a window with this share of the arcs takes the rest too
_PATIENCE = 25
_IDLE, _IDLE_IN_TREE = 6, 3  # rounds without gain, after which a fractional flow is split
_CLEARLY = 16  # bits after the point


def improve(relaxation: Relaxation) -> Iterator[None]:
    """Solve window after window, with a pause after each, until no fault can be mended."""
    relaxation.remesh()
    _solve_apart(relaxation, np.ones(relaxation.count, bool))
    yield
    yield from _settle(relaxation)
    is_tried = np.zeros(relaxation.count, bool)
    while (is_split := relaxation.fractional() & ~is_tried).any():
        window = relaxation.joined(is_split, np.arange(len(is_split)) == is_split.argmax())
        yield from _branch(relaxation, window)
        is_tried |= window & relaxation.fractional()


def _mendable(relaxation: Relaxation, routes: Array) -> Array:
    """The unreal arcs of these routes, but for those that *creep*.

    Between two very near lines, each cut along a chord may only bring a new chord, a tiny step on.
    """
    arcs = relaxation.unreal()
    return arcs[(routes & (relaxation.thin <= _PATIENCE))[relaxation.route[arcs]]]


def _settle(relaxation: Relaxation) -> Iterator[None]:
    """Mend faults, but leave to `_branch` the fractional flows that finer meshes no longer help.

    Where a fault comes back, the window reaches farther.
    """
    window, idle = np.zeros(relaxation.count, bool), np.zeros(relaxation.count, np.int64)
    while True:
        is_left = relaxation.fractional() & (idle >= _IDLE)
        unreal, unsettled = _mendable(relaxation, ~is_left), relaxation.unsettled()
        before = relaxation.values.copy()
        kept = relaxation.joined(window, unsettled)
        refine(relaxation, unreal)
        changed = relaxation.remesh()
        if not changed.any() and not (unsettled & ~window).any():
            return
        window = kept | changed | unsettled
        window |= window[relaxation.route].mean() > _NEARLY_ALL
        _solve_apart(relaxation, window)
        idle[changed] = np.where(_has_gained(relaxation, window, before), 0, idle + 1)[changed]
        yield


def _has_gained(relaxation: Relaxation, window: Array, before: Array) -> Array:
    """For each route, whether the bound of its part of the window is clearly above what it was."""
    part, gain = relaxation.parts(window), np.zeros(relaxation.count, object)
    np.add.at(gain, part, relaxation.values - before)
    return (gain > _clear_gain(relaxation))[part]


def _clear_gain(relaxation: Relaxation) -> int:
    return 1 << (relaxation.tiling.plane.bits - _CLEARLY)


def _solve_apart(relaxation: Relaxation, window: Array) -> None:
    """Routes that share no track need not share a program, whose time is more than linear."""
    part = relaxation.parts(window)
    size = np.bincount(part[relaxation.route[window[relaxation.route]]], minlength=len(part))
    batch = (np.cumsum(size) // _BATCH)[part]
    for index in np.unique(batch[window]):
        relaxation.solve(window & (batch == index))


def _branch(relaxation: Relaxation, window: Array) -> Iterator[None]:
    """Make the flows of these routes whole. The window takes in every route that this disturbs."""
    idle, highest = 0, relaxation.values.sum()
    while True:
        _take_groups(relaxation, window)
        unreal = _mendable(relaxation, window | ~relaxation.fractional())  # the others wait
        unsettled = relaxation.unsettled()
        splits = []
        if not len(unreal) or idle >= _IDLE_IN_TREE:
            model, arcs = relaxation.model(window)
            splits, idle = new_splits(model, relaxation.price[arcs], relaxation.flow[arcs]), 0
        if not (splits or len(unreal) or (unsettled & ~window).any()):
            return
        refine(relaxation, unreal)
        for split in splits:
            allow_split(relaxation, split)
        window |= relaxation.remesh() | unsettled
        _take_groups(relaxation, window)
        relaxation.solve(window, may_branch=True)
        value = relaxation.values.sum()
        idle = 0 if value - highest > _clear_gain(relaxation) else idle + 1
        highest = max(highest, value)
        yield


def _take_groups(relaxation: Relaxation, window: Array) -> None:
    for group in relaxation.groups:
        window[group.model.routes] |= window[group.model.routes].any()
