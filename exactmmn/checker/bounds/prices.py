"""Pairs that share out the length of the grid's lines (`proofs/prices.md`).

Each pair puts prices on the edges of a coarse grid over its rectangle, and pays for its cheapest
path. The prices on a piece of line add up to its length, so no network is shorter than what all
pairs pay. `docs/certificate-prices.md` specifies the data.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpz

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Refuted, confirm, entries, members, numbers
from exactmmn.errors import InputError
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import levels, ranges
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status

THEOREM = "rounding to coarse grids, and prices on their edges (proofs/prices.md)"
KINDS = ("all", "root", "pairs")

# A *piece* is a row of an array: axis, line, start and end. A *region* has two lines in place of
# one. It is that line if they are equal, and else all the lines between them.
Windows = dict[tuple[int, int], tuple[int, int]]  # by pair and step: the first and last row allowed


@dataclass(frozen=True)
class _Pair:
    """The columns and rows of a coarse grid, from one terminal to the other."""

    columns: list[int]
    rows: list[int]

    @property
    def edges(self) -> int:
        return len(self.rows) * (2 * len(self.columns) - 1) - len(self.columns)


def verify(data: object, problem: Problem) -> Number:
    stated, table, groups = members(data, "bound", "amounts", "groups")
    return confirm(stated, proved_bound(table, groups, problem))


def proved_bound(table: object, listed: object, problem: Problem) -> Number:
    if problem.ball.directions != 2 or problem.direction is not None:
        raise Refuted("it is only for both directions of a ball with four vertices")
    placed = change_frame(problem.ball, problem.terminals, None, 0)
    column, row = (levels(encode([axis])[1][0]).tolist() for axis in (placed.x, placed.y))
    terminals, stop = set(zip(column, row, strict=True)), len(entries(table, "amounts"))
    groups = [_group(group, terminals, stop) for group in entries(listed, "groups")]

    if problem.kind != "all":
        wanted = {((column[p], row[p]), (column[q], row[q])) for p, q in problem.chosen.tolist()}
        for pair in (pair for pairs, _ in groups for pair in pairs):
            p, q = ((pair.columns[end], pair.rows[end]) for end in (0, -1))
            if (p, q) not in wanted and (q, p) not in wanted:
                raise Refuted(f"the terminals on the lines {p} and {q} are not a wanted pair")

    size = sum(len(node) for _, tree in groups for node in tree)
    try:
        scale, arrays = encode([placed.x, placed.y, numbers(table, "amounts")], 2 * size + 4)
    except InputError as error:
        raise Refuted(str(error)) from None
    x, y, amounts = (array.tolist() for array in arrays)
    if size * mpz(max(map(abs, x + y + amounts))).num_digits() > limits.TOTAL_DIGITS:
        raise Refuted(f"its prices are past the limit of {limits.TOTAL_DIGITS} digits in all")
    if min(amounts, default=0) < 0:
        raise Refuted("an amount is negative")

    bound, exact = 0, np.array(amounts, object)
    pieces, totals, regions = [np.zeros((0, 4), int)], [exact[:0]], [np.zeros((0, 5), int)]
    for pairs, tree in groups:
        bound += min(
            _pay(pairs, [amounts[index] for index in leaf], windows)
            for leaf, windows in _leaves(pairs, tree)
        )
        prices = exact[np.array([node for node in tree if isinstance(node, list)]).T]
        priced = np.flatnonzero(prices.astype(bool).any(axis=1))
        under, claimed = _claims(pairs, priced)
        under, shares = _added(under, prices[priced])  # with a column for each leaf
        if (shares != shares[:, :1]).any():
            raise Refuted("two leaves of a group put different totals on a piece")
        pieces.append(under)
        totals.append(shares[:, 0])
        regions.append(claimed)

    at = dict(zip(column, x, strict=True)), dict(zip(row, y, strict=True))
    loaded, loads = _added(np.concatenate(pieces), np.concatenate(totals))
    for axis, line, start, end, total in zip(*loaded.T.tolist(), loads.tolist(), strict=True):
        if total != at[axis][end] - at[axis][start]:
            where = f"{('row', 'column')[axis]} {line} from {start} to {end}"
            raise Refuted(f"the prices on {where} do not add up to its length")
    _require_disjoint(np.concatenate(regions))
    return scale.number(bound)


def _group(
    data: object, terminals: set[tuple[int, int]], amounts: int
) -> tuple[list[_Pair], list[list[int] | tuple[int, ...]]]:
    """The pairs of a group and the nodes of its tree: a split is a tuple, and a leaf a list."""
    columns, rows, nodes = members(data, "columns", "rows", "tree")
    columns, rows, nodes = (
        entries(columns, "columns"),
        entries(rows, "rows"),
        entries(nodes, "tree"),
    )
    if len(columns) != len(rows):
        raise Refuted("a group's columns and rows differ in length")
    pairs = [_Pair(_lines(each), _lines(other)) for each, other in zip(columns, rows, strict=True)]
    for index, pair in enumerate(pairs):
        if not {(pair.columns[end], pair.rows[end]) for end in (0, -1)} <= terminals:
            raise Refuted(f"pair {index} of a group does not start and end at terminals")
        if not pair.edges:  # it would cost time in every leaf, and no room in the file
            raise Refuted(f"pair {index} of a group starts and ends at the same terminal")
    tree: list[list[int] | tuple[int, ...]] = []
    edges, open_branches = sum(pair.edges for pair in pairs), 1
    for node in nodes:
        if not open_branches:
            raise Refuted("a tree goes on after its last leaf")
        if isinstance(node, list | tuple):
            tree.append(leaf := _naturals(node, "a leaf"))
            if len(leaf) != edges or not 0 <= max(leaf, default=-1) < amounts:
                raise Refuted(f"a leaf must name one of the amounts for each of {edges} edges")
        else:
            tree.append(tuple(_naturals(members(node, "pair", "step", "row"), "a split")))
        open_branches += 1 if isinstance(tree[-1], tuple) else -1
    if open_branches:
        raise Refuted("a branch of a tree is missing")
    return pairs, tree


def _naturals(data: object, name: str) -> list[int]:
    values = entries(data, name)
    if not all(type(value) is int and value >= 0 for value in values):
        raise Refuted(f"{name} must hold integers from 0 up")
    return values


def _lines(data: object) -> list[int]:
    lines = _naturals(data, "a list of columns or rows")
    if not lines or sorted(set(lines)) not in (lines, lines[::-1]):
        raise Refuted("the columns and the rows of a pair must each rise or fall strictly")
    return lines


def _leaves(
    pairs: list[_Pair], tree: list[list[int] | tuple[int, ...]]
) -> Iterator[tuple[list[int], Windows]]:
    """Each leaf, with what the splits above it ask of the paths."""
    branches: list[Windows] = [{}]
    for node in tree:
        windows = branches.pop()
        if isinstance(node, list):
            yield node, windows
            continue
        pair, step, row = node
        if pair >= len(pairs) or step >= len(pairs[pair].columns) - 1:
            raise Refuted("a split names no step of a pair")
        first, last = windows.get((pair, step), (0, len(pairs[pair].rows) - 1))
        if not first <= row < last:
            raise Refuted("a split has no row on one of its sides")
        branches += [windows | {(pair, step): side} for side in ((row + 1, last), (first, row))]


def _pay(pairs: list[_Pair], prices: list[int], windows: Windows) -> int:
    """What the pairs pay in one leaf."""
    paid = stop = 0
    for index, pair in enumerate(pairs):
        start, stop = stop, stop + pair.edges
        paid += _cheapest(pair, prices[start:stop], windows, index)
        if index % 1024 == 1023:
            status(f"checking the prices of pair {index + 1} of {len(pairs)}")
    return paid


def _cheapest(pair: _Pair, prices: list[int], windows: Windows, index: int) -> int:
    """The price of the cheapest path that takes each step in a row that its window allows."""
    steps, last_row = len(pair.columns) - 1, len(pair.rows) - 1
    stride = 2 * steps + 1
    cost = [0] * len(pair.rows)  # of reaching each row of the column at hand
    low = high = 0  # the first and the last row by which a path can enter that column
    for i in range(steps + 1):
        for j in range(low, last_row):
            upward = cost[j] + prices[j * stride + steps + i]
            if j >= high or upward < cost[j + 1]:
                cost[j + 1] = upward
        if i < steps:
            first, high = windows.get((index, i), (0, last_row))
            if (low := max(low, first)) > high:
                raise Refuted("the splits above a leaf leave a pair no path")
            for j in range(low, high + 1):
                cost[j] += prices[j * stride + i]
    return cost[last_row]


def _claims(pairs: list[_Pair], edges: Array) -> tuple[Array, Array]:
    """For some edges of a group: the piece that each lies on, and the regions that they claim."""
    lists = [own for pair in pairs for own in (pair.columns, pair.rows)]
    lines, sizes = np.array([line for own in lists for line in own]), np.array([*map(len, lists)])
    first, counts = np.cumsum(sizes) - sizes, np.array([pair.edges for pair in pairs])
    owner, edge = (each[edges] for each in ranges(np.zeros_like(counts), counts))
    steps = sizes[2 * owner] - 1
    j, i = np.divmod(edge, 2 * steps + 1)
    axis = (i >= steps).astype(int)  # 0 along a row, and 1 along a column
    step, place = np.where(axis, (j, i - steps), (i, j))
    along, across = 2 * owner + axis, 2 * owner + 1 - axis  # the lists that those two count in
    start, end = _in_order(lines[first[along] + step], lines[first[along] + step + 1])
    line = lines[first[across] + place]
    regions = [np.column_stack([axis, line, line, start, end])]
    for beside in np.maximum(place - 1, 0), np.minimum(place + 1, sizes[across] - 1):
        u, v = _in_order(line, lines[first[across] + beside])
        regions.append(np.column_stack([axis, u, v, start, end])[v - u > 1])
    return np.column_stack([axis, line, start, end]), np.concatenate(regions)


def _in_order(first: Array, second: Array) -> tuple[Array, Array]:
    return np.minimum(first, second), np.maximum(first, second)


def _added(rows: Array, amounts: Array) -> tuple[Array, Array]:
    """The distinct rows, and for each the sum of the amounts that come with it."""
    order = np.lexsort(rows.T)
    rows = rows[order]
    starts = np.flatnonzero(np.diff(rows, axis=0, prepend=-1).any(axis=1))
    return rows[starts], np.add.reduceat(amounts[order], starts)


def _require_disjoint(regions: Array) -> None:
    """No stretch of a grid line lies in two different regions. One sweep along each axis."""
    axes, u, v, start, end = _added(regions, np.zeros(len(regions)))[0].T
    lines = u + (u < v), v + (u == v)  # as a range
    events = np.c_[[axes, end, np.zeros_like(u), *lines], [axes, start, np.ones_like(u), *lines]]
    events = events[:, np.lexsort(events[2::-1])]  # at one place, regions close before any opens
    is_claimed = bytearray(int(v.max(initial=0)) + 1)  # for each line
    for axis, at, opens, first, stop in zip(*events.tolist(), strict=True):
        if opens and (line := is_claimed.find(1, first, stop)) >= 0:
            raise Refuted(f"two different regions claim {('row', 'column')[axis]} {line} at {at}")
        is_claimed[first:stop] = (b"\1" if opens else b"\0") * (stop - first)
