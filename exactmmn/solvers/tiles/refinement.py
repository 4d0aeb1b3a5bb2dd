"""Mending the meshes where a flow does what no real path can."""

from bisect import bisect_left, bisect_right
from operator import le

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.local_boxes import grown
from exactmmn.solvers.tiles.model import Split
from exactmmn.solvers.tiles.precision import to_floats
from exactmmn.solvers.tiles.program import TRACE
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.tiling import Tiling

_INSIDE = 1 << 32  # a little more than the rounding of a position


def refine(relaxation: Relaxation, arcs: Array) -> None:
    """A chord becomes a side. Around an unsupported switch, the strip starts to pay crosswise."""
    tiling, tracks = relaxation.tiling, relaxation.tiling.tracks
    relaxation.count_cuts(arcs)
    arcs = _weightiest(relaxation, arcs)
    chords: dict[int, int] = {}
    patches: dict[tuple[int, int, int], tuple[int, int]] = {}
    table = (c[arcs].tolist() for c in (relaxation.route, relaxation.track, relaxation.pays))
    for route, track, pays in zip(*table, strict=True):
        j = int(tracks.family[track])
        level = tiling.plane.levels[tracks.apex[track]][j]
        if tracks.low[track] != tracks.high[track]:
            chords.setdefault(track, route)
        if not pays and (route, j, level) not in patches:
            patches[route, j, level] = _nearest_paths(relaxation, route, j, level)
    for track, route in chords.items():
        _cut_chord(tiling, route, track)
    for (route, j, _), (low, high) in patches.items():
        tiling.cut_across(route, j, low)
        tiling.cut_across(route, j, high)
        tiling.load(tiling.between(route, j, low, high), j)


def grow(relaxation: Relaxation, routes: Array) -> bool:
    """Move back the walls on which flows of the routes in a mask are stranded, if there are any."""
    tiling, levels = relaxation.tiling, relaxation.tiling.plane.levels
    stranded, walls = relaxation.stranded(), dict[tuple[int, int], None]()
    for index, point in stranded[routes[stranded[:, 0]]].tolist():
        route = relaxation.routes[index]
        for j in route.walls:
            if levels[point][j] == levels[route.corner][j]:
                walls[index, j] = None
    for index, j in walls:
        tiling.grow(index, j, grown(tiling.plane, tiling.routes[index], j))
    return bool(walls)


def cut_through(tiling: Tiling, split: Split) -> None:
    """Cut the route's box through the point, so that each tile is in a quadrant or outside it."""
    plane, k = tiling.plane, tiling.routes[split.route].frame
    for j in k % plane.m, (k + 1) % plane.m:
        tiling.cut_across(split.route, j, plane.levels[split.point][j])


def _weightiest(relaxation: Relaxation, arcs: Array) -> Array:
    """All sides, and each route's chords that move the most flow the farthest off its line.

    Behind one chord the flow is spread, and takes many more, which mostly go with the first.
    """
    tracks, plane = relaxation.tiling.tracks, relaxation.tiling.plane
    track, levels = relaxation.track[arcs], plane.table()
    low, high = tracks.low[track], tracks.high[track]
    span = to_floats(np.abs(levels[low] - levels[high]).max(axis=1, initial=0), plane.bits)
    share = tracks.share[track]
    slip = span * to_floats(np.minimum(share, (1 << plane.shift) - share), plane.shift)
    route = relaxation.route[arcs]
    order = np.lexsort((-slip * relaxation.flow[arcs], route))
    rank = np.arange(len(arcs)) - np.searchsorted(route[order], route[order])
    return arcs[np.sort(order[(rank < settings.CHORDS_AT_ONCE) | (low == high)[order]])]


def _cut_chord(tiling: Tiling, route: int, track: int) -> None:
    """Right across the box; but along a strip, only through the tiles that touch the triangle."""
    tracks, levels = tiling.tracks, tiling.plane.levels
    j = int(tracks.family[track])
    corners = [levels[ends[track]] for ends in (tracks.apex, tracks.low, tracks.high)]
    level, is_along = corners[0][j], tiling.routes[route].families == (j,)
    for tile in tiling.between(route, j, level, level):
        touched = (all(map(le, tile.low, at)) and all(map(le, at, tile.high)) for at in corners)
        if not is_along or any(touched):
            tiling.cut(tile, j, level)


def _nearest_paths(relaxation: Relaxation, index: int, j: int, level: int) -> tuple[int, int]:
    """On each side of a level, the nearest terminal's line on which a path crosses a strip.

    The strip could switch there for nothing, so it need not be charged farther off.
    """
    tiling, plane = relaxation.tiling, relaxation.tiling.plane
    route, lines = tiling.routes[index], plane.terminal_levels[j]
    start, end, along = plane.levels[route.start], plane.levels[route.corner], route.families[0]
    low, high = sorted((start[j], end[j]))

    def nearest(candidates: list[int], limit: int) -> int:
        for line in candidates:
            if not low < line < high:
                return limit
            first, last = sorted(plane.position_at(j, line, along, p[along]) for p in (start, end))
            sides = tiling.tracks.under(j, line, first + _INSIDE, last - _INSIDE)
            if sides and relaxation.usage[sides].min() > 1 - TRACE:
                return line
        return candidates[-1] if candidates else limit

    below, above = bisect_left(lines, level), bisect_right(lines, level)
    return (
        nearest(lines[max(below - settings.SCANNED_LINES, 0) : below][::-1], low),
        nearest(lines[above : above + settings.SCANNED_LINES], high),
    )
