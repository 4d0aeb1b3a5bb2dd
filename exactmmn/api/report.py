"""`Report`."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from exactmmn.api.result import Result
from exactmmn.checker.verdict import Verdict, scope_remark
from exactmmn.figures import excess, rounded_up
from exactmmn.numbers.fields.field import Number


@dataclass(frozen=True, kw_only=True)
class Report(Verdict):
    """What `check` found. It is true in an `if` exactly when it is valid.

    `reason` says why it is not, and `pair` or `segment` is the one at fault. `length` is measured;
    `lower_bound` and `optimal` are what the evidence proves. `unchecked` lists the keys of the file
    that the verdict says nothing about.

    After a repair, `result` is the repaired network, and every figure is about that one.
    """

    result: Result = field(repr=False, compare=False)
    moved: Number | None = None  # the greatest change of a coordinate; None without a repair
    optimum: tuple[Number, Number] | None = None  # at least, at most; only on request

    @property
    def repaired(self) -> bool:
        """Whether coordinates were moved, within the `tolerance` of `check`."""
        return self.moved is not None

    @property
    def gap(self) -> tuple[Number, Number] | None:
        """(length - optimum) / optimum: at least, at most. None unless it was asked for."""
        if self.optimum is None:
            return None
        low, high = self.optimum
        return max(mpq(0), excess(self.length, high)), excess(self.length, low)

    @property
    def headline(self) -> str:
        if self.moved is None:
            return super().headline
        moved = f"no coordinate moved by more than {rounded_up(self.moved)}"
        return f"valid after repair: {moved}{scope_remark(self.result)}"

    def _repr_svg_(self) -> str:
        from exactmmn.pictures.output import svg_text

        return svg_text(self)
