"""Sparse linear equations, solved exactly near a rough solution."""

import heapq
from collections import defaultdict
from typing import TypeAlias

from gmpy2 import mpq

from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.deadline import require_time

CONSTANT = -1  # the key of an equation's constant term
Equation: TypeAlias = dict[int, Number]  # the weight of each unknown; the weighted sum is 0


def satisfy(rows: list[Equation], values: list[Number], deadline: float | None) -> None:
    """Change some of the values so that the equations hold. The rows are used up.

    The shortest row is eliminated first. One that contradicts the earlier ones is passed over.
    """
    holding = defaultdict(set)
    for index, row in enumerate(rows):
        for unknown in row:
            holding[unknown].add(index)

    def size(index: int) -> int:
        return len(rows[index]) - (CONSTANT in rows[index])

    queue, done, pivots = sorted((size(i), i) for i in range(len(rows))), set(), []
    while queue:
        queued, index = heapq.heappop(queue)
        if index in done or queued != size(index) or not queued:
            continue
        require_time(deadline)
        done.add(index)
        row = rows[index]
        sizes = {u: weight for u, weight in row.items() if u != CONSTANT}
        if len(sizes) > 1:  # a small pivot would magnify the errors of free values
            sizes = {u: abs(w if type(w) is int else float(w)) for u, w in sizes.items()}
            enough = max(sizes.values()) / 4
            sizes = {u: weight for u, weight in sizes.items() if weight >= enough}
        _, pivot = min([(len(holding[u]), u) for u in sizes])
        weight = row.pop(pivot)
        factor = -weight if type(weight) is int and abs(weight) == 1 else mpq(-1) / weight
        solved = {unknown: _times(weight, factor) for unknown, weight in row.items()}
        pivots.append((pivot, solved))
        for other in holding.pop(pivot) - done:
            target = rows[other]
            if (multiple := target.pop(pivot, None)) is None:
                continue
            for unknown, weight in solved.items():
                term = _times(weight, multiple)
                if unknown not in target:
                    target[unknown] = term
                    holding[unknown].add(other)
                elif term := term + target[unknown]:
                    target[unknown] = term
                else:
                    del target[unknown]
            heapq.heappush(queue, (size(other), other))
    for pivot, solved in reversed(pivots):
        terms = [w if u == CONSTANT else _times(values[u], w) for u, w in solved.items()]
        values[pivot] = sum(terms[1:], terms[0]) if terms else mpq(0)


def _times(number: Number, weight: Number) -> Number:
    """Most weights are 1 or -1, and algebraic numbers are slow to multiply."""
    if type(weight) is int and abs(weight) == 1:
        return number if weight > 0 else -number
    return number * weight
