"""The steps of the paper's algorithm in every direction, as ranks for the page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs, joined
from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.expressions.convert import readable
from exactmmn.pictures.page.frames import Grid, rows
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.paper import SIDES, Completion, completions, shortest_side, side_staircases


@dataclass(frozen=True, eq=False)
class Algorithm:
    instance: Instance
    completions: Mapping[int, dict[str, Completion]]
    union: Network

    @staticmethod
    def of(ball: Ball, terminals: Points) -> "Algorithm":
        instance = Instance.of(Problem(ball, terminals))
        sides = {k: side_staircases(frame) for k, frame in instance.frames.items()}
        found, runs = {}, {}
        for k, staircases in sides.items():
            status(f"completing direction {k}")
            found[k] = completions(staircases)
            name = shortest_side(found[k])
            runs[k] = SIDES[name](found[k][name].runs())
        return Algorithm(instance, found, instance.network(runs))

    def data(self, k: int, grid: Grid) -> dict[str, Any]:
        frame, number = self.instance.frames[k], self.instance.scale.number
        strips = {"horizontal": Strips.of(frame), "vertical": Strips.of(frame.transposed())}
        sides = {}
        for name, completion in self.completions[k].items():
            move, held = SIDES[name], Strips.of(completion.staircases.frame)
            switches = move(completion.switches())
            across, up = (
                _switch(strips["horizontal"], switches.x),
                _switch(strips["vertical"], switches.y),
            )
            sides[name] = {
                "side": _lines(move(completion.sides()), frame, grid),
                "completion": _lines(move(completion.runs()), frame, grid),
                "switches": _lines(across + up.transposed(), frame, grid),
                "sideLength": readable(number(held.extent())),
                "completionLength": readable(number(completion.length)),
            }
        return {
            "strips": {name: rows(one.start, one.end) for name, one in strips.items()},
            "staircases": _staircases(frame, grid),
            "sides": sides,
            "shortest": shortest_side(self.completions[k]),
        }


def _switch(strips: Strips, at: Array) -> Runs:
    """The switches of the strips that have an extent; in the others there is nothing to choose."""
    x, y = strips.frame.x.at, strips.frame.y.at
    wide = x[strips.start] != x[strips.end]
    return Runs(vertical=((at[wide], y[strips.start[wide]], y[strips.end[wide]]),))


def _staircases(frame: Frame, grid: Grid) -> list[list[int]]:
    """For each, its origin and then its terminals, starting beside the vertical strip."""
    found, (x, y) = Staircases.of(frame), grid.terminals
    upper = found.sign > 0
    origins = rows(x[frame.x.order[found.column + upper]], y[frame.y.order[found.row + upper]])
    members = rows(x[found.members], y[found.members])
    places = enumerate(zip(found.first.tolist(), found.size.tolist(), strict=True))
    return [origins[2 * i : 2 * i + 2] + members[2 * t : 2 * (t + size)] for i, (t, size) in places]


def _lines(runs: Runs, frame: Frame, grid: Grid) -> dict[str, list[int]]:
    """The runs keep to the terminals' lines, so each coordinate has the rank of some terminal's."""
    (y, x1, x2), (x, y1, y2) = joined(runs.horizontal), joined(runs.vertical)
    x, x1, x2 = _ranks([x, x1, x2], frame.x.at, grid.terminals[0])
    y, y1, y2 = _ranks([y, y1, y2], frame.y.at, grid.terminals[1])
    return {"horizontal": rows(y, x1, x2), "vertical": rows(x, y1, y2)}


def _ranks(arrays: list[Array], known: Array, known_ranks: Array) -> list[Array]:
    stops = np.cumsum([len(array) for array in (known, *arrays[:-1])])
    own, *others = np.split(levels(np.concatenate([known, *arrays])), stops)
    rank = np.zeros(len(known), np.int64)
    rank[own] = known_ranks
    return [rank[level] for level in others]
