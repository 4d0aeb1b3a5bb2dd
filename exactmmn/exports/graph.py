"""A network cut into edges at its terminals and crossings, for NetworkX and as a tree."""

from collections.abc import Iterator
from itertools import combinations
from numbers import Integral
from typing import Any

import numpy as np
from gmpy2 import mpq
from sortedcontainers import SortedList

from exactmmn.errors import InputError, quote
from exactmmn.geometry.ball import change_frame, in_frame, vertex
from exactmmn.geometry.network import IllegalSegment, Network
from exactmmn.geometry.points import Points, point_text
from exactmmn.geometry.view import Lines
from exactmmn.numbers.arrays.column import Array, combine
from exactmmn.numbers.arrays.ranks import paired, run_starts, small_keys
from exactmmn.numbers.arrays.scale import encode
from exactmmn.record import Record

_Stops = tuple[Array, Points]  # points of the plane, and the segment of one family that holds each
_TOO_MANY = (
    "and each crossing would be a vertex; raise max_crossings, or use the segments as they are"
)


def record_graph(record: Record, max_crossings: int, excess: str = _TOO_MANY) -> Any:
    try:
        network = Network.of(record.ball, record.segments)
    except IllegalSegment as error:
        raise InputError(f"segment {error.index} is not legal") from None
    graph = _network_graph(network, record.terminals, max_crossings, excess)
    for point, name in zip(record.terminals, record.names or (), strict=False):
        if name:
            graph.nodes[point].setdefault("name", name)
    return graph


def parents_of(record: Record) -> tuple[Points, list[int]]:
    """The nodes of a tree, from its distinct terminals on, and the index of each one's parent."""
    import networkx

    if record.root is None:
        raise InputError("a table of parents is for a result with a root")
    # Lay a tree one segment at a time: each meets at most one earlier segment of each slope.
    most = record.ball.directions * len(record.segments)
    graph = record_graph(record, most, "so the network is no tree")
    parent = dict(networkx.bfs_predecessors(graph, record.root))
    for node in graph:
        if node != record.root and node not in parent:
            raise InputError(f"the network is no tree: {point_text(node)} is apart from the root")
    for p, q in graph.edges if graph.size() >= len(graph) else ():
        if parent.get(p) != q and parent.get(q) != p:
            raise InputError(f"the network is no tree: a cycle passes through {point_text(p)}")
    row = {node: index for index, node in enumerate(graph)}
    return Points.of(list(graph)), [row.get(parent.get(node), -1) for node in graph]


def _network_graph(network: Network, terminals: Points, max_crossings: int, excess: str) -> Any:
    import networkx

    if not isinstance(max_crossings, Integral) or max_crossings < 0:
        raise InputError(f"max_crossings must be a whole number, not {quote(max_crossings)}")
    used = [k for k, family in enumerate(network.families) if len(family)]
    grids, count = {}, 0
    for i, j in combinations(used, 2):
        grids[i, j] = _grid(network, i, j)
        for _, active, low, high in _sweep(*grids[i, j]):
            count += active.bisect_left(high) - active.bisect_left(low)
            if count > max_crossings:
                raise InputError(f"the segments meet more than {max_crossings} times, {excess}")
    stops = {k: [*_ends(network, k), _held(network, k, terminals)] for k in used}
    for (i, j), grid in grids.items():
        met = [
            (first, second)
            for second, active, low, high in _sweep(*grid)
            for _, first in active.irange(low, high)
        ]
        firsts, seconds = np.array(met, np.int64).reshape(-1, 2).T
        points = _crossings(network, i, j, firsts, seconds)
        stops[i].append((firsts, points))
        stops[j].append((seconds, points))

    graph = networkx.Graph()
    graph.add_nodes_from(terminals, terminal=True)
    for k in used:
        graph.add_edges_from(_edges(network, k, stops[k]))
    for attributes in graph.nodes.values():
        attributes.setdefault("terminal", False)
    return graph


def _ends(network: Network, k: int) -> list[_Stops]:
    family = network.families[k]
    return [
        (np.arange(len(family)), change_frame(network.ball, Points(at, family.line), k, None))
        for at in (family.start, family.end)
    ]


def _held(network: Network, k: int, terminals: Points) -> _Stops:
    """The terminals that lie on k-segments."""
    family, placed = network.families[k], change_frame(network.ball, terminals, None, k)
    x, start, end = small_keys(*encode([placed.x, family.start, family.end])[1])
    y, line = small_keys(*encode([placed.y, family.line])[1])
    holder = Lines(line, start, end).holding(y, x)
    return holder[holder >= 0], terminals.take(holder >= 0)


def _grid(network: Network, i: int, j: int) -> tuple[list[Array], list[Array]]:
    """The line and both ends of each segment, on axes along which the two families run."""
    keys = []
    for own, other in (i, j), (j, i):
        ends = [change_frame(network.ball, p, None, other).y for _, p in _ends(network, own)]
        line, u, v = small_keys(*encode([network.families[other].line, *ends])[1])
        keys.append((line, np.minimum(u, v), np.maximum(u, v)))
    return [keys[1][0], *keys[0][1:]], [keys[0][0], *keys[1][1:]]


def _sweep(across: list[Array], up: list[Array]) -> Iterator[tuple[int, SortedList, tuple, tuple]]:
    """Each segment of `up`, with the (line, index) of those of `across` that reach its line.

    It meets the ones from `low` to `high`. Neither bound is itself an entry.
    """
    row, low, high = across[0].tolist(), up[1].tolist(), up[2].tolist()
    events = np.concatenate([across[1], up[0], across[2]])  # at a tie: open, ask, close
    active = SortedList()
    for event in np.argsort(events, kind="stable").tolist():
        if event < len(row):
            active.add((row[event], event))
        elif (index := event - len(row)) < len(low):
            yield index, active, (low[index],), (high[index] + 1,)
        else:
            active.remove((row[index - len(low)], index - len(low)))


def _crossings(network: Network, i: int, j: int, firsts: Array, seconds: Array) -> Points:
    """Where the lines of these i-segments meet those of these j-segments."""
    ball = network.ball
    y, other = network.families[i].line.take(firsts), network.families[j].line.take(seconds)
    a, b = (in_frame(ball, j, vertex(ball, k))[1] for k in (i, i + 1))  # other = a x + b y
    return change_frame(ball, Points(combine((1 / a, other), (-b / a, y)), y), i, None)


def _edges(network: Network, k: int, stops: list[_Stops]) -> Iterator[tuple[Any, Any, dict]]:
    """The pieces between neighbouring stops of each k-segment."""
    holder = np.concatenate([holder for holder, _ in stops])
    points = Points.concatenate([points for _, points in stops])
    along = change_frame(network.ball, points, None, k).x
    keys = paired(holder, *small_keys(*encode([along])[1]))
    order = np.argsort(keys)
    order = order[run_starts(keys[order])]
    steps = combine((mpq(1), along.take(order[1:])), (mpq(-1), along.take(order[:-1]))).numbers()
    nodes = list(points.take(order))
    for index in np.flatnonzero(np.diff(holder[order]) == 0).tolist():
        yield nodes[index], nodes[index + 1], {"length": steps[index], "weight": steps[index]}
