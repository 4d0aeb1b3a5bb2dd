"""The staircases of the part `tables`, with the prices that the routes leave on their edges."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from exactmmn.checker.bounds import tables
from exactmmn.checker.bounds.zones import Table
from exactmmn.witness.plans import counted
from exactmmn.witness.quadratic import ONE, ZERO, Quadratic
from exactmmn.witness.routes import Routes

Leaf = tuple[int, int] | None  # a group and a leaf of its tree, or None for outside all groups


def table_plans(routes: Routes, part: Mapping[str, Any]) -> dict[Leaf, list[str]]:
    plans: dict[Leaf, list[str]] = defaultdict(list)
    if "tables" in part:
        evidence = (part[key] for key in ("points", "tiles", "groups", "tables"))
        for found in tables.evaluate(routes.problem, *evidence)[1]:
            group = found.table.group
            for leaf, own in enumerate(found.by_leaf):
                plan = _table(routes, found.table, [found.always, own])
                plans[None if group is None else (group, leaf)].append(plan)
    return plans


def _table(routes: Routes, table: Table, amounts: list[tables.Amounts]) -> str:
    placed, chain = routes.plane.frame(table.frame), table.chain.tolist()
    taken: dict[tuple[int, int], dict[tuple[Quadratic, Quadratic], Quadratic]] = defaultdict(dict)
    for side, amount in (item for some in amounts for item in some.items()):
        low, high = sorted(placed[end][side.axis] for end in (side.start, side.end))
        edge = taken[side.axis, side.member + 1]
        edge[low, high] = edge.get((low, high), ZERO) + routes.plane.number(amount)

    def arm(axis: int, t: int) -> str:
        pieces, at = [], placed[chain[t + 1 if axis else t - 1]][axis]
        for (low, high), amount in sorted(taken[axis, t].items()):
            pieces += [f"{low} 1"] * (at < low) + [f"{high} {ONE - amount / (high - low)}"]
            at = high
        end = placed[chain[t]][axis]
        return counted(pieces + [f"{end} 1"] * (at < end))

    members = [
        f"{routes.name(table.target, chain[t])} {arm(0, t)} {arm(1, t)}"
        for t in range(1, len(chain) - 1)
    ]
    corner = f"{placed[chain[0]][0]} {placed[chain[-1]][1]}"
    return f"pay 1 table {table.frame + 1} {corner} " + counted(members, "\n")
