"""Routing some units together: one unit of flow for each route, and each stretch paid for once.

HiGHS only ranks the arcs. Every walk through a route's grid is a valid path, whatever it says.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import ranges
from exactmmn.solvers.highs import INFINITY, Program
from exactmmn.solvers.polish.occupancy import Line, Occupancy
from exactmmn.solvers.polish.units import Route, Run

_DIVES = 12
_SINK = -1


def reroute(occupancy: Occupancy, routes: Sequence[Route]) -> list[list[Run]] | None:
    """A path for each route that adds little to the network; None if HiGHS proposes nothing."""
    runs: list[Run] = []
    tails: list[int] = []
    heads: list[int] = []
    sources = [_add_arcs(route, runs, tails, heads) for route in routes]
    live = [source for source in sources if source != _SINK]
    flow = _flow(occupancy, runs, np.array(tails), np.array(heads), live) if live else np.zeros(0)
    if flow is None:
        return None
    leaving = {tails[arc]: arc for arc in np.argsort(flow, kind="stable").tolist()}
    paths: list[list[Run]] = []
    for node in sources:
        paths.append([])
        while node != _SINK:
            paths[-1].append(runs[leaving[node]])
            node = heads[leaving[node]]
    return paths


def _add_arcs(route: Route, runs: list[Run], tails: list[int], heads: list[int]) -> int:
    """Append the arcs of a grid, and return its source. Nodes are numbered on from `tails`."""
    k, x, y, to_corner = route
    width, height = (len(x), len(y)) if to_corner else (len(x) - 1, len(y) - 1)
    base = tails[-1] + 1 if tails else 0

    def node(i: int, j: int) -> int:
        ends = i == width or j == height or (to_corner and (i + 1, j + 1) == (width, height))
        return _SINK if ends else base + i * height + j

    across, up = ([sorted(pair) for pair in zip(at, at[1:], strict=False)] for at in (x, y))
    for i in range(width):
        for j in range(height):
            if i < len(across):
                runs.append(Run(k, 0, y[j], *across[i]))
                tails.append(base + i * height + j)
                heads.append(node(i + 1, j))
            if j < len(up):
                runs.append(Run(k, 1, x[i], *up[j]))
                tails.append(base + i * height + j)
                heads.append(node(i, j + 1))
    return base if width and height else _SINK


def _pieces(occupancy: Occupancy, runs: list[Run]) -> tuple[Array, Array, Array]:
    """Cut the lines wherever an arc ends. Returns the pieces' costs, and the (arc, piece) pairs."""
    placed = [occupancy.place(run) for run in runs]
    cuts: dict[Line, set[int]] = defaultdict(set)
    for line, low, high in placed:
        cuts[line].update((low, high))
    number = {}
    lengths: list[int] = []
    for line, ends in cuts.items():
        ordered = sorted(ends)
        number[line] = {at: len(lengths) + i for i, at in enumerate(ordered)}
        lengths += occupancy.bare(line, ordered) + [0]
    first, stop = np.array(
        [(number[line][low], number[line][high]) for line, low, high in placed]
    ).T
    longest = max(lengths) or 1
    cost = np.array([length / longest for length in lengths]) * 1000
    arc, piece = ranges(first, stop - first)
    return cost, arc[cost[piece] > 0], piece[cost[piece] > 0]


def _flow(
    occupancy: Occupancy, runs: list[Run], tails: Array, heads: Array, sources: list[int]
) -> Array | None:
    """Solve the relaxation, then buy its largest fractional piece until none is left."""
    cost, arc, piece = _pieces(occupancy, runs)
    shared = np.bincount(piece, minlength=len(cost))[piece] > 1
    program = Program(presolve="off")
    arcs = program.add_columns(np.bincount(arc[~shared], cost[piece[~shared]], len(runs)))
    pieces, which = np.unique(piece[shared], return_inverse=True)
    bought = program.add_columns(cost[pieces])

    supply, inner = np.zeros(tails[-1] + 1), heads != _SINK
    supply[sources] = 1
    signs = np.repeat([1, -1], [len(arcs), inner.sum()])
    program.add_rows(
        supply, supply, np.append(tails, heads[inner]), np.append(arcs, arcs[inner]), signs
    )
    rows = np.arange(len(which))
    columns, signs = np.append(bought[which], arc[shared]), np.repeat([1, -1], len(rows))
    program.add_rows(np.zeros(len(rows)), INFINITY, np.tile(rows, 2), columns, signs)

    flow = None
    for _ in range(_DIVES):
        if (answer := program.solve()) is None:
            break
        flow, share = answer.values[arcs], answer.values[bought].round(3)
        doubt = np.where(share < 1, share, 0)
        if not doubt.any():
            break
        likeliest = np.flatnonzero(doubt == doubt.max())
        program.set_bounds(bought[likeliest[[np.argmax(cost[pieces[likeliest]])]]], 1, INFINITY)
    return flow
