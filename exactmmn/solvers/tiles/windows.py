"""Which routes to solve next. A *window* is a set of routes that are solved together."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles.branching import new_split
from exactmmn.solvers.tiles.effort import Spent
from exactmmn.solvers.tiles.refinement import allow_split, refine
from exactmmn.solvers.tiles.relaxation import Relaxation

_NEARLY_ALL = 0.6  # a window with this share of the arcs takes the rest too


def improve(relaxation: Relaxation) -> Iterator[None]:
    """Solve window after window, with a pause after each, until the flows have no fault."""
    relaxation.remesh()
    relaxation.solve(np.ones(relaxation.count, bool))
    yield
    yield from _settle(relaxation)
    while (is_split := relaxation.fractional()).any():
        window = relaxation.joined(is_split, np.arange(len(is_split)) == is_split.argmax())
        yield from _branch(relaxation, window)


def _settle(relaxation: Relaxation) -> Iterator[None]:
    """Mend all faults but fractional flows. Where one comes back, the window reaches farther."""
    window = np.zeros(relaxation.count, bool)
    while len(unreal := relaxation.unreal()) | (unsettled := relaxation.unsettled()).any():
        kept = relaxation.joined(window, unsettled)
        refine(relaxation, unreal)
        changed = relaxation.remesh()
        new = changed | unsettled
        if not changed.any() and not (new & ~window).any():
            raise Spent
        window = kept | new
        window |= window[relaxation.route].mean() > _NEARLY_ALL
        relaxation.solve(window)
        yield


def _branch(relaxation: Relaxation, window: Array) -> Iterator[None]:
    """Make the flows of these routes whole. The window takes in every route that this disturbs."""
    while True:
        for group in relaxation.groups:
            window[group.model.routes] |= window[group.model.routes].any()
        unreal, unsettled = relaxation.unreal(), relaxation.unsettled()
        if len(unreal) or unsettled.any():
            refine(relaxation, unreal)
        elif (relaxation.fractional() & window).any():
            model, arcs = relaxation.model(window)
            if not (split := new_split(model, relaxation.price[arcs], relaxation.flow[arcs])):
                raise Spent
            allow_split(relaxation, split)
        else:
            return
        window |= relaxation.remesh() | unsettled
        for group in relaxation.groups:
            window[group.model.routes] |= window[group.model.routes].any()
        relaxation.solve(window, may_branch=True)
        yield
