"""One direction solved exactly by a minimum cut; all of them within 2 (`proofs/minimum-cut.md`).

A staircase gains when a strip passes it on the near side. Two staircases of one strip conflict
when no switch is near for both. The best set of near walls is a minimum cut.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import paired
from exactmmn.numbers.arrays.scale import total
from exactmmn.progress import status
from exactmmn.solvers.basic_flow import decodable
from exactmmn.solvers.cover import cover
from exactmmn.solvers.instance import Bound, Instance, Solution
from exactmmn.solvers.max_flow import Flow, Walls, maximum_flow
from exactmmn.solvers.plan import Plan, Switched


@dataclass(frozen=True, eq=False)
class Optimum:
    """An optimal network of one direction, and the flow that proves it."""

    length: int
    staircases: Staircases
    flow: Flow
    switch_row: Array  # by column: the row of the crossing at which that vertical strip switches
    switch_column: Array  # by row: the same for horizontal strips

    @staticmethod
    def of(staircases: Staircases) -> "Optimum":
        frame, upper = staircases.frame, staircases.sign > 0
        horizontal, vertical = Strips.of(frame), Strips.of(frame.transposed())
        far = staircases.costs(False, False)
        gain_v, gain_h = far - staircases.costs(True, False), far - staircases.costs(False, True)
        overlap = staircases.costs(True, True) - far + gain_v + gain_h
        supply, demand = np.where(upper, gain_v, gain_h), np.where(upper, gain_h, gain_v)
        flow = maximum_flow(Walls(supply, demand, overlap, *_conflicts(staircases)))

        near_v = np.where(upper, flow.near_source, flow.near_sink) & (gain_v > 0)
        near_h = np.where(upper, flow.near_sink, flow.near_source) & (gain_h > 0)
        switch_row = _switches(vertical, staircases.column, staircases.row, upper, near_v)
        switch_column = _switches(horizontal, staircases.row, staircases.column, upper, near_h)
        length = horizontal.extent() + vertical.extent() + sum(flow.transfers.values())
        length += total(far - gain_v - gain_h + flow.own)
        return Optimum(length, staircases, flow, switch_row, switch_column)

    def plan(self) -> Plan:
        """Each switch runs along the side that the crossing strip takes there, so it is free."""
        frame = self.staircases.frame
        horizontal, vertical = Strips.of(frame), Strips.of(frame.transposed())
        column, row = self.switch_column[horizontal.row], self.switch_row[vertical.row]
        x = frame.x.ranked(column + (self.switch_row[column] <= horizontal.row))
        y = frame.y.ranked(row + (self.switch_column[row] < vertical.row))
        return Plan.of(Switched(horizontal, x), Switched(vertical, y), self.staircases)


def _conflicts(staircases: Staircases) -> tuple[Array, Array, Array]:
    """Lay out the sinks so that those in conflict with a source follow it on its strip.

    On a vertical strip, the sources are upper staircases, and conflict with lower ones above.
    On a horizontal strip, they are lower staircases, and conflict with upper ones to the left.
    """
    n, upper = len(staircases.frame), staircases.sign > 0
    on_v = paired(staircases.column, staircases.row)
    on_h = paired(n + staircases.row, n - staircases.column)
    source, sink = np.where(upper, on_v, on_h), np.where(upper, on_h, on_v)
    layout = np.argsort(sink)
    strip_end = paired(np.where(upper, staircases.column, n + staircases.row), np.array(n))
    first, stop = (np.searchsorted(sink[layout], key, "right") for key in (source, strip_end))
    return layout, first, stop


def _switches(strips: Strips, strip: Array, crossing: Array, upper: Array, near: Array) -> Array:
    """For each strip, a crossing that keeps its near walls near: at or before every upper one."""
    switch = strips.by_row(strips.last_crossing())
    np.minimum.at(switch, strip[near & upper], crossing[near & upper])
    return switch


def optima(instance: Instance) -> dict[int, Optimum]:
    staircases = {k: Staircases.of(frame) for k, frame in instance.frames.items()}
    for each in staircases.values():
        each.require_tables()
    found = {}
    for k, each in staircases.items():
        status(f"cutting direction {k}")
        found[k] = Optimum.of(each)
    return found


def flow_bound(instance: Instance, found: dict[int, Optimum]) -> Bound:
    """max OPT_k and sum OPT_k / 2: each segment serves two directions at most."""
    lengths = [instance.scale.number(optimum.length) for optimum in found.values()]
    flows = [_certificate(instance, k, optimum) for k, optimum in found.items()]
    return Bound(max(*lengths, sum(lengths) / 2), {"flows": flows})


def _certificate(instance: Instance, k: int, optimum: Optimum) -> dict[str, Any]:
    """A staircase is named by its first member t: 2t if it is upper, and 2t + 1 if lower."""
    staircases, flow = optimum.staircases, decodable(optimum.flow, instance.scale)
    name = 2 * staircases.members[staircases.first] + (staircases.sign < 0)
    own, arcs = np.flatnonzero(flow.own), sorted(flow.transfers)
    sources, sinks = np.array(arcs, np.int64).reshape(-1, 2).T
    moved = np.array([flow.transfers[arc] for arc in arcs], flow.own.dtype)
    amounts = instance.scale.column(np.concatenate([flow.own[own], moved]))
    return {
        "direction": k,
        "bound": str(instance.scale.number(optimum.length)),
        "from": name[np.concatenate([own, sources])].tolist(),
        "to": name[np.concatenate([own, sinks])].tolist(),
        "amount": list(map(str, amounts.printable())),
    }


def solve_cut(instance: Instance) -> Solution:
    found = optima(instance)
    network = instance.network({k: optimum.plan().runs() for k, optimum in found.items()})
    bound = flow_bound(instance, found)
    if instance.direction is None:
        covered = cover(instance).bound
        certificate = {**covered.certificate, **bound.certificate}
        bound = Bound(max(bound.value, covered.value), certificate)
    return Solution(network, bound)
