"""`explain`, and `Explanation`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from exactmmn.api.solve import to_instance
from exactmmn.explanation.parts import Parts, parts_of
from exactmmn.geometry.ball import valid_direction
from exactmmn.readers.balls import BallLike, to_ball


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(Parts):
    """One direction taken apart. "Horizontal" means along b_k, and "vertical" along b_(k+1)."""

    def __repr__(self) -> str:
        counts = f"{len(self.strips)} strips, {len(self.staircases)} staircases"
        return f"<Explanation of direction {self.direction}: {counts}>"

    def _repr_svg_(self) -> str:
        from exactmmn.pictures.output import svg_text

        return svg_text(self)


def explain(points: Iterable[Any], ball: BallLike = "l1", direction: int = 0) -> Explanation:
    """The strips, crossings and staircases of one direction, and the lengths they lead to."""
    ball = to_ball(ball)
    k = valid_direction(ball, direction)
    return Explanation(**vars(parts_of(to_instance(points, ball, k), k)))
