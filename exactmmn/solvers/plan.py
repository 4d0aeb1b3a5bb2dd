"""A network of one direction, as the choices that make it: switches, and the runs of staircases."""

from dataclasses import dataclass

import numpy as np

from exactmmn.decomposition.runs import Runs
from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.decomposition.table import Ends
from exactmmn.numbers.arrays.column import Array


@dataclass(frozen=True, eq=False)
class Switched:
    """Strips, each with the coordinate at which it switches."""

    strips: Strips
    switch: Array

    def runs(self) -> Runs:
        return self.strips.paths(self.switch)


@dataclass(frozen=True, eq=False)
class Plan:
    horizontal: Switched
    vertical: Switched  # in the transposed frame
    staircases: Staircases
    ends: Ends

    @staticmethod
    def of(horizontal: Switched, vertical: Switched, staircases: Staircases) -> "Plan":
        """Serve the staircases, for any switches. A run stops where it meets the strip's path."""
        (x, y), size = staircases.at, staircases.size
        sign, first = staircases.member_sign, staircases.first
        switch_x = horizontal.strips.by_row(horizontal.switch)[staircases.row]
        switch_y = vertical.strips.by_row(vertical.switch)[staircases.column]
        near_v = sign * (y - np.repeat(switch_y, size)) >= 0
        near_h = sign * (x - np.repeat(switch_x, size)) >= 0
        end_x, end_y, among = staircases.ends(near_v[first + size - 1], near_h[first])

        near_x, near_y = (np.repeat(wall, size) for wall in staircases.walls(True, True))
        end_x = np.where(near_v & (sign * (end_x - near_x) < 0), near_x, end_x)
        end_y = np.where(near_h & (sign * (end_y - near_y) < 0), near_y, end_y)
        return Plan(horizontal, vertical, staircases, Ends(end_x, end_y, among))

    def runs(self) -> Runs:
        paths = self.horizontal.runs() + self.vertical.runs().transposed()
        return paths + self.staircases.runs(self.ends)
