"""What every method starts from, and what it hands back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs, joined
from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.network import Family, Network
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.scale import Scale, encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status

# No method adds up more coordinates than this for each terminal (`proofs/numbers.md`).
_TERMS_PER_TERMINAL = 64


@dataclass(frozen=True, eq=False)
class Instance:
    """The terminals in the frame of each direction that is asked for, all on one scale."""

    problem: Problem
    scale: Scale
    frames: Mapping[int, Frame]

    @property
    def ball(self) -> Ball:
        return self.problem.ball

    @property
    def terminals(self) -> Points:
        return self.problem.terminals

    @property
    def direction(self) -> int | None:
        return self.problem.direction

    @staticmethod
    def of(problem: Problem) -> "Instance":
        ball, terminals, direction = problem.ball, problem.terminals, problem.direction
        wanted = range(ball.directions) if direction is None else [direction]
        placed = [change_frame(ball, terminals, None, k) for k in wanted]
        terms = _TERMS_PER_TERMINAL * len(terminals) * len(wanted)
        scale, arrays = encode([axis for p in placed for axis in (p.x, p.y)], terms)
        frames = {}
        for k, x, y in zip(wanted, arrays[::2], arrays[1::2], strict=True):
            status(f"ranking direction {k}")
            frames[k] = Frame.of(x, y)
        return Instance(problem, scale, frames)

    def network(self, runs: Mapping[int, Runs]) -> Network:
        """The union of the runs of each frame."""
        status("merging segments")

        def side(k: int, axis: int) -> Family:
            pieces = runs[k].vertical if axis else runs[k].horizontal
            return Family(*map(self.scale.unreduced, joined(pieces)))

        return Network.union(self.ball, runs, side)


@dataclass(frozen=True, eq=False)
class Bound:
    """A lower bound, and the parts of the certificate that prove it."""

    value: Number
    certificate: Mapping[str, Any]
    checked_for: Problem | None = None  # if the value is the checker's, for this very evidence

    @staticmethod
    def checked(problem: Problem, part: str, value: Number, evidence: Mapping[str, Any]) -> "Bound":
        """For a value that the checker has found this part of a certificate to prove."""
        return Bound(value, {part: {"bound": str(value), **evidence}}, problem)


@dataclass(frozen=True, eq=False)
class Solution:
    network: Network
    bound: Bound
    notes: tuple[str, ...] = ()

    @property
    def optimal(self) -> bool:
        return bool(self.bound.value == self.network.length)

    def is_within(self, ratio: Number) -> bool:
        """Whether the network is proved at most so many times as long as the optimum."""
        return bool(self.network.length <= ratio * self.bound.value)
