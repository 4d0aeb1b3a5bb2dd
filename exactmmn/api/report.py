"""`Report`."""

from dataclasses import dataclass, field

from exactmmn.api.result import Result
from exactmmn.checker.verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Report(Verdict):
    """What `check` found. It is true in an `if` exactly when it is valid."""

    result: Result = field(repr=False, compare=False)

    def _repr_svg_(self) -> str:
        from exactmmn.pictures.output import svg_text

        return svg_text(self)
