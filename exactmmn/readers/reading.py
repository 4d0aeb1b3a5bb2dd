"""What every reader of points is given, and what it gives back."""

from typing import NamedTuple

from exactmmn.geometry.points import Points
from exactmmn.readers.names import Choice


class Options(NamedTuple):
    """The user's answers to what a file leaves open; None where there is none."""

    columns: Choice | None = None
    decimal: str | None = None
    instance: int | None = None
    skip: int | None = None  # those lines are blank already; with it, the first row is trusted
    comments: str | None = None  # the characters that start a comment line


class Reading(NamedTuple):
    points: Points
    format: str
    columns: str = ""  # where x and y were found, if the format leaves that open
    skipped: int = 0  # lines of a table that are neither empty, nor points, nor its header
    doubts: tuple[str, ...] = ()  # each becomes a warning

    def summary(self, repeats: int) -> str:
        """One line that lets the user see a misreading."""
        counts = [f"{counted(self.skipped, 'line')} skipped"] * (self.skipped > 0)
        counts += [f"{counted(repeats, 'repeated point')} merged"] * (repeats > 0)
        return "; ".join(filter(None, [self.format, self.columns, *counts]))


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"
