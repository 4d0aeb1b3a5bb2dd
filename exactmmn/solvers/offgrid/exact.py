"""Exact potentials from rough ones: solve exactly the equations that they nearly meet."""

import heapq
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from exactmmn.checker.bounds.potentials import loads
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.highs import require_time
from exactmmn.solvers.offgrid.model import Model

_GRAIN = 2**40  # potentials that are too steep are divided by a multiple of 1 / _GRAIN
_CONSTANT = -1  # the key of an equation's constant term


def exact_potentials(model: Model, rough: Array, deadline: float | None) -> list[dict[int, Number]]:
    """For each route, its value at each vertex. They overload no track, whatever `rough` holds."""
    first, _ = model.terminals()
    route, vertex = model.places()
    rough = rough - rough[first][route]
    equations = [{node: mpq(1)} for node in first.tolist()] + _tight(model, rough)
    grain, unit = model.precision.tolerance // 64, model.precision.unit
    values = [(value + grain // 2) // grain * grain * unit for value in rough.tolist()]
    _solve(equations, values, deadline)
    potentials: list[dict[int, Number]] = [{} for _ in model.routes]
    for index, point, value in zip(route.tolist(), vertex.tolist(), values, strict=True):
        potentials[index][point] = value
    excess = mpq(1)
    for _, load, length in loads(model.mesh, model.routes, potentials):
        require_time(deadline)
        if load > length:
            excess = max(excess, mpq(int(load / length * _GRAIN) + 1, _GRAIN))
    if excess == 1:
        return potentials
    return [{point: value / excess for point, value in p.items()} for p in potentials]


def _tight(model: Model, rough: Array) -> list[dict[int, Number]]:
    """On a full track the positive rises add up to the length, and a rise near 0 is 0."""
    rise, tolerance = model.rises(rough), model.precision.tolerance
    load = np.zeros(len(model.length), object)
    np.add.at(load, model.track, np.maximum(rise, 0))
    is_full = load > model.length - tolerance
    measures, equations = {}, []
    sums: dict[int, dict[int, Number]] = defaultdict(dict)
    for arc in np.flatnonzero(is_full[model.track] & (rise > -tolerance)).tolist():
        track = int(model.track[arc])
        if track not in measures:
            measures[track] = model.mesh.measure(track)
        terms, length = measures[track]
        sense = int(model.mesh.senses(model.routes[model.route[arc]], model.track[arc]))
        nodes = model.ends[arc].tolist()
        row = {node: mpq(sense) * weight for node, (_, weight) in zip(nodes, terms, strict=False)}
        if rise[arc] > tolerance:
            sums[track].update({**row, _CONSTANT: -length})
        else:
            equations.append(row)
    return equations + list(sums.values())


def _solve(rows: Sequence[dict[int, Number]], values: list[Number], deadline: float | None) -> None:
    """Change `values` to make each row sum to 0, by elimination with the shortest row first.

    A row that contradicts the earlier ones is passed over.
    """
    holding = defaultdict(set)
    for index, row in enumerate(rows):
        for unknown in row:
            holding[unknown].add(index)

    def size(index: int) -> int:
        return len(rows[index]) - (_CONSTANT in rows[index])

    queue, done, pivots = sorted((size(i), i) for i in range(len(rows))), set(), []
    while queue:
        queued, index = heapq.heappop(queue)
        if index in done or queued != size(index) or not queued:
            continue
        require_time(deadline)
        done.add(index)
        row = rows[index]
        sizes = {unknown: abs(weight) for unknown, weight in row.items() if unknown != _CONSTANT}
        enough = max(sizes.values()) / 16  # a small pivot would magnify the errors of free values
        _, pivot = min((len(holding[u]), u) for u, weight in sizes.items() if weight >= enough)
        factor = -1 / row.pop(pivot)
        solved = {unknown: weight * factor for unknown, weight in row.items()}
        pivots.append((pivot, solved))
        for other in holding.pop(pivot) - done:
            target = rows[other]
            if (multiple := target.pop(pivot, None)) is None:
                continue
            for unknown, weight in solved.items():
                target[unknown] = target.get(unknown, 0) + multiple * weight
                holding[unknown].add(other)
                if target[unknown] == 0:
                    del target[unknown]
            heapq.heappush(queue, (size(other), other))
    for pivot, solved in reversed(pivots):
        terms = (
            w if unknown == _CONSTANT else w * values[unknown] for unknown, w in solved.items()
        )
        values[pivot] = sum(terms, mpq(0))
