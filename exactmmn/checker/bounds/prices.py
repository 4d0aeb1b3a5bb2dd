"""Pairs that share out the length of the grid's lines (`proofs/prices.md`).

Each pair puts prices on the edges of a coarse grid over its rectangle, and pays for its cheapest
path. The prices on a piece of line add up to its length, so no network is shorter than what all
pairs pay. `docs/certificate-prices.md` specifies the data.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from gmpy2 import mpz
from sortedcontainers import SortedList

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Refuted, confirm, entries, members, numbers
from exactmmn.errors import InputError
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status

THEOREM = "rounding to coarse grids, and prices on their edges (proofs/prices.md)"
KINDS = ("all", "root", "pairs")

Piece = tuple[int, int, int, int]  # axis, line, start, end
Region = tuple[int, int, int, int, int]  # axis, two lines, start, end: one line, or all between two
Windows = dict[tuple[int, int], tuple[int, int]]  # by pair and step: the first and last row allowed


@dataclass(frozen=True)
class _Pair:
    """The columns and rows of a coarse grid, from one terminal to the other."""

    columns: list[int]
    rows: list[int]

    @property
    def edges(self) -> int:
        return len(self.rows) * (2 * len(self.columns) - 1) - len(self.columns)

    def place(self, edge: int) -> tuple[Piece, list[int]]:
        """The piece that an edge lies on, and its line with the pair's lines on either side."""
        j, i = divmod(edge, 2 * len(self.columns) - 1)
        axis, lines, steps = 0, self.rows, self.columns
        if i >= len(steps) - 1:
            axis, lines, steps, j, i = 1, steps, lines, i - len(steps) + 1, j
        start, end = sorted(steps[i : i + 2])
        return (axis, lines[j], start, end), sorted(lines[max(j - 1, 0) : j + 2])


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

    bound, load, regions = 0, Counter[Piece](), set[Region]()
    for pairs, tree in groups:
        paid, shares = [], []
        for leaf, windows in _leaves(pairs, tree):
            prices = [amounts[index] for index in leaf]
            cost, share = _pay(pairs, prices, windows, regions)
            paid.append(cost)
            shares.append(share)
        if any(share != shares[0] for share in shares):
            raise Refuted("two leaves of a group put different totals on a piece")
        bound += min(paid)
        load.update(shares[0])

    at = dict(zip(column, x, strict=True)), dict(zip(row, y, strict=True))
    for (axis, line, start, end), total in load.items():
        if total != at[axis][end] - at[axis][start]:
            where = f"{('row', 'column')[axis]} {line} from {start} to {end}"
            raise Refuted(f"the prices on {where} do not add up to its length")
    _require_disjoint(regions)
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


def _pay(
    pairs: list[_Pair], prices: list[int], windows: Windows, regions: set[Region]
) -> tuple[int, dict[Piece, int]]:
    """What the pairs pay in one leaf, and their total on each piece. Adds what they claim."""
    paid, share, stop = 0, dict[Piece, int](), 0
    for index, pair in enumerate(pairs):
        own, stop = prices[stop : stop + pair.edges], stop + pair.edges
        paid += _cheapest(pair, own, windows, index)
        for edge, price in enumerate(own):
            if price:
                piece, lines = pair.place(edge)
                share[piece] = share.get(piece, 0) + price
                axis, line, start, end = piece
                regions.add((axis, line, line, start, end))
                regions.update((axis, u, v, start, end) for u, v in pairwise(lines) if v - u > 1)
        if index % 1024 == 1023:
            status(f"checking the prices of pair {index + 1} of {len(pairs)}")
    return paid, share


def _cheapest(pair: _Pair, prices: list[int], windows: Windows, index: int) -> int:
    """The price of the cheapest path that takes each step in a row that its window allows."""
    steps, last_row = len(pair.columns) - 1, len(pair.rows) - 1
    stride = 2 * steps + 1
    cost = {0: 0}  # of reaching each row of the column at hand
    for i in range(steps + 1):
        for j in range(min(cost), last_row):
            upward = cost[j] + prices[j * stride + steps + i]
            cost[j + 1] = min(upward, cost.get(j + 1, upward))
        if i < steps:
            first, last = windows.get((index, i), (0, last_row))
            cost = {j: c + prices[j * stride + i] for j, c in cost.items() if first <= j <= last}
            if not cost:
                raise Refuted("the splits above a leaf leave a pair no path")
    return cost[last_row]


def _require_disjoint(regions: set[Region]) -> None:
    """No stretch of a grid line lies in two different regions. One sweep along each axis."""
    events = sorted(
        (axis, at, opens, u + (u < v), v - (u < v))
        for axis, u, v, start, end in regions
        for at, opens in ((start, True), (end, False))
    )
    crossed = SortedList()
    for axis, at, opens, first, last in events:
        if not opens:
            crossed.remove((first, last))
            continue
        below = next(crossed.irange(maximum=(last + 1,), reverse=True), None)
        if below is not None and below[1] >= first:
            where = f"{('row', 'column')[axis]} {max(first, below[0])} at {at}"
            raise Refuted(f"two different regions claim {where}")
        crossed.add((first, last))
