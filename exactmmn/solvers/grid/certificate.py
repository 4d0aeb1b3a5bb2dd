"""Writing the prices of a search as a certificate (`docs/certificate-prices.md`)."""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Array, combine
from exactmmn.numbers.arrays.ranks import ranges
from exactmmn.numbers.arrays.scale import Scale
from exactmmn.solvers.grid.model import Model, lengths
from exactmmn.solvers.grid.primal_dual import Group, PrimalDual
from exactmmn.solvers.grid.subproblem import Split

# An encoded algebraic number may be divisible by a small factor though its coefficients are not.
_HIDDEN_DENOMINATORS = math.lcm(*range(1, 33)) ** 4


def prices(state: PrimalDual, scale: Scale) -> dict[str, Any]:
    """The data of the certificate, but for its bound."""
    model, table = state.model, {0: 0}
    slack = model.length - model.load(np.arange(len(state.amount)), state.amount)
    is_alone = np.bincount(model.demand, state.amount != 0) > 0
    for group in state.groups:
        is_alone[group.demands] = False

    # The checker wants each piece paid in full or not at all. Its first payer takes the rest.
    paying = np.flatnonzero(state.amount != 0)
    pieces, first = np.unique(model.piece[paying], return_index=True)
    extra = np.zeros(len(state.amount), object)
    extra[paying[first]] = slack[pieces]

    alone = Group(np.flatnonzero(is_alone), [state.amount[is_alone[model.demand]]])
    groups = [_group(model, group, extra, table) for group in (alone, *state.groups)]
    for axis in 0, 1:
        line, start, end = model.demands.stretches(axis)
        sides = np.stack([start, end], axis=1).tolist(), line[:, None].tolist()
        groups[0]["columns"] += sides[axis]
        groups[0]["rows"] += sides[1 - axis]
        full = lengths(model.demands, np.array(axis), start, end)
        groups[0]["tree"][0] += [table.setdefault(length, len(table)) for length in full]
    return {"amounts": _texts(list(table), scale), "groups": [g for g in groups if g["rows"]]}


def _group(model: Model, group: Group, extra: Array, table: dict[Any, int]) -> dict[str, Any]:
    """A box goes on to its terminal a(t) by one more column and row, whose edges are free."""
    demands, chosen = model.demands, group.demands
    columns = _lines(model, 0, chosen, demands.corner[0, chosen])
    rows = _lines(model, 1, chosen, demands.target_row[chosen])
    width, height = (np.array(list(map(len, lines)), np.int64) for lines in (columns, rows))
    sizes = height * (2 * width - 1) - width

    pair, place = ranges(np.zeros_like(chosen), model.sizes[chosen])
    inside = np.isin(model.demand, chosen)
    added = (width - model.counts[0][chosen])[pair]
    row = place // (2 * model.counts[0][chosen] - 1)[pair]
    place += (np.cumsum(sizes) - sizes)[pair] + added * (2 * row + model.axis[inside])

    tree: list[Any] = []
    for node in group.tree:
        if isinstance(node, Split):
            index = int(np.searchsorted(chosen, node.demand))
            tree.append({"pair": index, "step": node.step, "row": node.row})
        else:
            amounts = np.zeros(sizes.sum(), object)
            amounts[place] = node + extra[inside]
            tree.append([table.setdefault(amount, len(table)) for amount in amounts.tolist()])
    return {"columns": columns, "rows": rows, "tree": tree}


def _lines(model: Model, axis: int, chosen: Array, last: Array) -> list[list[int]]:
    levels, counts = model.breakpoints[axis].tolist(), model.counts[axis]
    table = np.stack([np.cumsum(counts)[chosen], counts[chosen], last], axis=1).tolist()
    return [levels[stop - n : stop] + [end] * (levels[stop - 1] != end) for stop, n, end in table]


def _texts(amounts: list[Any], scale: Scale) -> list[str]:
    denominator = math.lcm(*{int(amount.denominator) for amount in amounts})
    if scale.field.degree > 1:
        denominator *= _HIDDEN_DENOMINATORS
    whole = np.array([int(amount * denominator) for amount in amounts], object)
    return list(map(str, combine((mpq(1, denominator), scale.column(whole))).printable()))
