"""What every reader of points is given, and what it gives back."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Points
from exactmmn.readers.names import Choice


class Options(NamedTuple):
    """The user's answers to what a file leaves open; None where there is none."""

    columns: Choice | None = None
    decimal: str | None = None
    instance: int | str | None = None
    skip: int | None = None  # those lines are blank already; with it, the first row is trusted
    comments: str | None = None  # the characters that start a comment line


class Reading(NamedTuple):
    points: Points
    format: str
    columns: str = ""  # where x and y were found, if the format leaves that open
    skipped: int = 0  # lines of a table that are neither empty, nor points, nor its header
    doubts: tuple[str, ...] = ()  # each becomes a warning
    names: tuple[str, ...] | None = None  # one for each point, and empty for a point with none
    source: int | None = None  # the index of the point that a net marks as its source
    name: str = ""  # of the instance

    def summary(self, repeats: int) -> str:
        """One line that lets the user see a misreading."""
        counts = [f"{counted(self.skipped, 'line')} skipped"] * (self.skipped > 0)
        counts += [f"{counted(repeats, 'repeated point')} merged"] * (repeats > 0)
        return "; ".join(filter(None, [self.format, self.columns, *counts]))


class Instance(NamedTuple):
    """One of the sets of points in a file. It is read only if it is wanted."""

    read: Callable[[], Reading]
    name: str = ""


def pick(names: Sequence[str], instance: int | str | None) -> int:
    """The index of the instance with this name, or number from 1; None will do for the only one."""
    count = len(names)
    advice = f"pick one with --instance 1 to {count}" + ", or by its name" * any(names)
    if instance is None and count > 1:
        raise InputError(f"the file has {count} instances; {advice}")
    if isinstance(instance, str):
        if (found := names.count(instance)) != 1:
            cause = f"{found} instances are" if found else "no instance is"
            raise InputError(f"{cause} named {quote(instance)}; {advice}")
        return names.index(instance)
    if instance is not None and instance > count:
        raise InputError(f"there is no instance {instance}; the file has {count}")
    return (instance or 1) - 1


def placed(name: str, message: str) -> str:
    """The message, after the name of its file."""
    return f"{name}{',' if message.startswith(('line ', 'point ', 'feature ')) else ':'} {message}"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"
