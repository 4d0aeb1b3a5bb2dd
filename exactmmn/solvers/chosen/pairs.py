"""Chosen pairs, each in a frame where its shortest paths go right and up."""

from dataclasses import dataclass

from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.scale import Scale, encode
from exactmmn.problem import Problem
from exactmmn.solvers.chosen.drawing import Corner

_TERMS_PER_PAIR = 1024


@dataclass(frozen=True, eq=False)
class Pairs:
    scale: Scale
    frames: list[list[Corner]]  # for each k < m, the terminals in the integers of the scale
    routes: list[tuple[int, int, int]]  # (k, p, q): q is right of p in frame k, and not below it

    @staticmethod
    def of(problem: Problem) -> "Pairs":
        ball = problem.ball
        placed = [change_frame(ball, problem.terminals, None, k) for k in range(ball.directions)]
        terms = _TERMS_PER_PAIR * (len(problem.chosen) + 1)
        scale, arrays = encode([axis for p in placed for axis in (p.x, p.y)], terms)
        frames = [
            list(zip(x.tolist(), y.tolist(), strict=True))
            for x, y in zip(arrays[::2], arrays[1::2], strict=True)
        ]
        routes = [
            (k, p, q)
            for ends in problem.chosen.tolist()
            for k, at in enumerate(frames)
            for p, q in (ends, ends[::-1])
            if at[p][0] < at[q][0] and at[p][1] <= at[q][1]
        ]
        return Pairs(scale, frames, routes)

    def box(self, route: int) -> tuple[int, Corner, Corner]:
        """A route's frame, and its lower left and upper right corner there."""
        k, p, q = self.routes[route]
        return k, self.frames[k][p], self.frames[k][q]
