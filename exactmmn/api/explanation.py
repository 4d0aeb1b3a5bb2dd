"""`explain`, and `Explanation`."""

from dataclasses import dataclass, replace

from exactmmn.api.result import Result
from exactmmn.api.solve import posed
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Parts, Staircase, instance_of, parts_of
from exactmmn.explanation.sides import Side, SideName, side_of
from exactmmn.explanation.table import Table, Wall, table_of
from exactmmn.geometry.ball import valid_direction
from exactmmn.geometry.points import Segments
from exactmmn.numbers.fields.field import Number
from exactmmn.readers.balls import BallLike, to_ball
from exactmmn.readers.python_tables import PointsLike
from exactmmn.solvers.cut import flow_bound, optima
from exactmmn.solvers.instance import Instance


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(Parts):
    """One direction taken apart. "Horizontal" means along b_k, and "vertical" along b_(k+1)."""

    def __repr__(self) -> str:
        counts = f"{len(self.strips)} strips, {len(self.staircases)} staircases"
        return f"<Explanation of direction {self.direction}: {counts}>"

    def side(self, name: SideName | None = None) -> Side:
        """How one side network is completed: its switches and its tables. It can be drawn.

        The default, here and below, is the side with the shortest completion, which `paper` keeps.
        """
        return side_of(self, name)

    def side_network(self, name: SideName | None = None) -> Result:
        """One side of every horizontal strip, or of every vertical one. It seldom serves F_k."""
        side = self.side(name)
        return self._result(side.network, side.extent, f"the {side.name} side network")

    def completion(self, name: SideName | None = None) -> Result:
        """The shortest network for this direction that holds the side network (Lemma 4.1).

        Its lower bound is the optimum of the direction.
        """
        side, instance = self.side(name), instance_of(self)
        bound = flow_bound(instance, optima(instance))
        return replace(
            self._result(side.segments, side.length, f"the {side.name} completion"),
            lower_bound=bound.value,
            optimal=bool(bound.value == side.length),
            certificate=dict(bound.certificate),
        )

    def table(
        self, staircase: Staircase, vertical: Wall = "near", horizontal: Wall = "near"
    ) -> Table:
        """The dynamic programme of one of `staircases`, with a wall on each of its two strips."""
        if staircase not in self.staircases:
            raise InputError(
                f"expected one of the explanation's staircases, not {quote(staircase)}"
            )
        return table_of(self.ball, self.direction, staircase, vertical, horizontal)

    def _result(self, segments: Segments, length: Number, note: str) -> Result:
        return Result(
            self.ball,
            self.terminals,
            segments,
            direction=self.direction,
            length=length,
            notes=(note,),
            listing=self.listing,
        )

    def _repr_svg_(self) -> str:
        from exactmmn.pictures.output import svg_text

        return svg_text(self)


def explain(
    points: PointsLike,
    ball: BallLike = "l1",
    direction: int = 0,
    *,
    root: None = None,
    pairs: None = None,
) -> Explanation:
    """The strips, crossings and staircases of one direction, and the lengths they lead to.

    These are the steps of the published algorithm. It serves all pairs, so a root or chosen pairs
    are refused.

    >>> found = explain([(0, 0), (1, 3), (4, 1), (5, 5)])
    >>> len(found.strips), str(found.optimum)
    (4, '15')
    """
    refuse_chosen(root, pairs)
    ball = to_ball(ball)
    k = valid_direction(ball, direction)
    asked = posed(points, ball, k, None, None)
    parts = parts_of(Instance.of(asked.problem), k)
    return Explanation(**vars(replace(parts, listing=asked.listed().on(parts.terminals))))


def refuse_chosen(root: object, pairs: object) -> None:
    if root is not None or pairs is not None:
        raise InputError(
            "explain follows the published algorithm, whose strips and staircases serve all pairs; "
            "for a root or chosen pairs, use solve"
        )
