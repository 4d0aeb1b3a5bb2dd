"""Tables of long staircases beside potentials on tiles, for every ball (`proofs/tables.md`).

The conditions are numbered as in `docs/certificate-tables.md`.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from exactmmn.checker.bounds.certificate import Refuted, confirm, entries, members
from exactmmn.checker.bounds.staircases import least_lengths
from exactmmn.checker.bounds.tiles.boxes import Boxes
from exactmmn.checker.bounds.tiles.budget import PastLimit
from exactmmn.checker.bounds.tiles.data import Data, read
from exactmmn.checker.bounds.tiles.loads import Loads, falls
from exactmmn.checker.bounds.tiles.overlaps import require_apart
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.checker.bounds.zones import Table, Zones, read_table, require_wanted
from exactmmn.errors import InputError
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status

THEOREM = "staircase tables beside potentials on tiles (proofs/tables.md, proofs/tiles.md)"
KINDS = ("all", "root", "pairs")

STEPS = 200_000_000  # a step is one cell of a table, on machine integers


class Side(NamedTuple):
    """A loaded side within the edge of a member, between two of the certificate's points."""

    axis: int  # 0 in a left edge, and 1 in a down edge
    member: int  # from 0
    start: int
    end: int


Amounts: TypeAlias = dict[Side, Number]  # share times length


@dataclass(frozen=True, eq=False)
class Discounted:
    """A table, with what the routes take of its edges."""

    table: Table
    always: Amounts  # from the other groups
    by_leaf: list[Amounts]  # and more from each leaf of its own; one empty entry if it has none

    def discounts(self) -> list[Number]:
        """Leaf after leaf: a_0 ... a_(s+1), and then b_0 ... b_(s+1)."""
        width, found = len(self.table.chain), []
        common = [mpq(0)] * (2 * width)
        for side, amount in self.always.items():
            common[side.axis * width + side.member + 1] += amount
        for amounts in self.by_leaf:
            found += common
            for side, amount in amounts.items():
                found[(side.axis - 2) * width + side.member + 1] += amount
        return found


def verify(data: object, problem: Problem) -> Number:
    stated, *evidence = members(data, "bound", "points", "tiles", "groups", "tables")
    return confirm(stated, evaluate(problem, *evidence)[0])


def evaluate(
    problem: Problem, points: object, tiles: object, groups: object, tables: object
) -> tuple[Number, list[Discounted]]:
    """The bound that the evidence proves, and its tables."""
    if problem.kind not in KINDS:
        raise Refuted("it bounds all directions together, but the result has a direction")
    try:
        return _evaluate(problem, read(problem, points, tiles, groups), entries(tables, "tables"))
    except InputError as error:
        raise Refuted(str(error)) from None


def _evaluate(
    problem: Problem, data: Data, listed: list[object]
) -> tuple[Number, list[Discounted]]:
    plane, leaf_counts = Plane.of(problem, data), np.bincount(data.group).tolist()
    tables, work = [], _Work()
    words = max(c.height.bit_length() for c in (data.points.x, data.points.y)) // 64
    for index, entry in enumerate(listed):
        try:
            tables.append(table := read_table(entry, plane, len(leaf_counts)))
        except Refuted as error:
            raise Refuted(f"table {index}: {error}") from None
        leaves = 1 if table.group is None else leaf_counts[table.group]
        work.spend(100 * (plane.m + leaves) * (len(table) + 2) * data.values.field.degree, words)
    require_wanted(tables, problem)

    boxes = Boxes.of(plane, data)
    loads, stretches = Loads.of(plane, data, boxes), list(map(plane.stretches, range(plane.m)))
    bound = mpq(0)
    for j, own in enumerate(stretches):
        require_apart(plane, data, loads, j, own)
        bound += plane.total_length(j, *own)

    sums: list[list[Number]] = [[] for _ in leaf_counts]
    for group, fall in zip(data.group.tolist(), falls(data, boxes).numbers(), strict=True):
        sums[group].append(-fall)
    found = _discounted(plane, data, loads, stretches, tables) if tables else []
    for each in found:
        status(f"checking the certificate: a table of {len(each.table)} terminals")
        values = _values(problem, each, work)
        if (group := each.table.group) is None:
            bound += values[0]
        else:
            sums[group] = [u + v for u, v in zip(sums[group], values, strict=True)]
    return sum(map(min, sums), bound), found


def _discounted(
    plane: Plane, data: Data, loads: Loads, stretches: list, tables: list[Table]
) -> list[Discounted]:
    zones, group_of = Zones(plane, data, tables), data.group.tolist()
    first_leaf = np.searchsorted(data.group, np.arange(len(set(group_of)) + 1)).tolist()
    owners = [(i, a, t) for i, own in enumerate(tables) for a in (0, 1) for t in range(len(own))]
    totals: dict[tuple[int, Side, int], dict[int, Number]] = defaultdict(lambda: defaultdict(int))
    for j, sides in enumerate(loads.rises):
        zones.require_clear(loads, j, stretches[j])
        edges = zones.edges_under(j, (sides.start, sides.end))
        kept = np.flatnonzero(edges >= 0)
        columns = (c[kept].tolist() for c in (edges, sides.start, sides.end, sides.leaf))
        for edge, start, end, leaf, rise in zip(*columns, sides.rise[kept].numbers(), strict=True):
            index, axis, member = owners[edge]
            totals[index, Side(axis, member, start, end), group_of[leaf]][leaf] += rise

    found = []
    for table in tables:
        leaves = 1 if (g := table.group) is None else first_leaf[g + 1] - first_leaf[g]
        found.append(Discounted(table, {}, [{} for _ in range(leaves)]))
    for (index, side, group), by_leaf in totals.items():
        own = found[index]
        if group == own.table.group:
            for leaf, amount in by_leaf.items():
                own.by_leaf[leaf - first_leaf[group]][side] = amount
        else:
            own.always[side] = own.always.get(side, 0) + max(by_leaf.values())
    return found


def _values(problem: Problem, discounted: Discounted, work: "_Work") -> list[Number]:
    """Of a table, in each leaf."""
    table, leaves = discounted.table, len(discounted.by_leaf)
    placed = change_frame(problem.ball, problem.terminals.take(table.chain), None, table.frame)
    width = len(placed)
    columns = [placed.x, placed.y, Column.of(discounted.discounts())]
    # A member has one run in a solution, of three terms, and two solutions are compared.
    scale, arrays = encode(columns, 8 * width)
    x, y, amounts = map(np.asarray, arrays)
    bits = max(int(abs(each).max()) for each in (x, y)).bit_length()
    work.spend(leaves * width**2, 0 if x.dtype != object else 1 + bits // 64)
    x, y = (np.tile(each, (leaves, 1)) for each in (x, y))
    left, down = amounts.reshape(leaves, 2, width).transpose(1, 0, 2)
    return scale.column(least_lengths(x, y, (left, down))).numbers()


@dataclass
class _Work:
    spent: int = 0

    def spend(self, steps: int, words: int) -> None:
        self.spent += steps * (1 + words)
        if self.spent > STEPS:
            raise PastLimit(f"its tables would pass the limit of {STEPS} steps")
