"""Which routes to solve next. A *window* is a set of routes that are solved together."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.branching import new_split
from exactmmn.solvers.tiles.refinement import allow_split, refine
from exactmmn.solvers.tiles.relaxation import Relaxation

_BATCH = 5_000  # arcs
_NEARLY_ALL = 0.6  # a window with this share of the arcs takes the rest too
_PATIENCE = 25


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


def _mendable(relaxation: Relaxation) -> Array:
    """The unreal arcs, but for those of routes that *creep*.

    Between two very near lines, each cut along a chord may only bring a new chord, a tiny step on.
    """
    arcs = relaxation.unreal()
    return arcs[relaxation.thin[relaxation.route[arcs]] <= _PATIENCE]


def _settle(relaxation: Relaxation) -> Iterator[None]:
    """Mend all faults but fractional flows. Where one comes back, the window reaches farther."""
    window = np.zeros(relaxation.count, bool)
    while len(unreal := _mendable(relaxation)) | (unsettled := relaxation.unsettled()).any():
        kept = relaxation.joined(window, unsettled)
        refine(relaxation, unreal)
        changed = relaxation.remesh()
        if not changed.any() and not (unsettled & ~window).any():
            return
        window = kept | changed | unsettled
        window |= window[relaxation.route].mean() > _NEARLY_ALL
        _solve_apart(relaxation, window)
        yield


def _solve_apart(relaxation: Relaxation, window: Array) -> None:
    """Routes that share no track need not share a program, whose time is more than linear."""
    part = relaxation.parts(window)
    size = np.bincount(part[relaxation.route[window[relaxation.route]]], minlength=len(part))
    batch = (np.cumsum(size) // _BATCH)[part]
    for index in np.unique(batch[window]):
        relaxation.solve(window & (batch == index))


def _branch(relaxation: Relaxation, window: Array) -> Iterator[None]:
    """Make the flows of these routes whole. The window takes in every route that this disturbs."""
    while True:
        _take_groups(relaxation, window)
        unreal, unsettled = _mendable(relaxation), relaxation.unsettled()
        if len(unreal) or (unsettled & ~window).any():
            refine(relaxation, unreal)
        else:
            model, arcs = relaxation.model(window)
            if not (split := new_split(model, relaxation.price[arcs], relaxation.flow[arcs])):
                return
            allow_split(relaxation, split)
        window |= relaxation.remesh() | unsettled
        _take_groups(relaxation, window)
        relaxation.solve(window, may_branch=True)
        yield


def _take_groups(relaxation: Relaxation, window: Array) -> None:
    for group in relaxation.groups:
        window[group.model.routes] |= window[group.model.routes].any()
