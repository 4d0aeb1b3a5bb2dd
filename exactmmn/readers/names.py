"""Which names of columns mean x and y. Files and Python tables share these rules."""

from collections.abc import Sequence
from typing import TypeAlias

from exactmmn.errors import InputError, quote
from exactmmn.readers.numerals import pattern

# The user's choice of x and y: two names, or two positions from 0.
Choice: TypeAlias = tuple[str, str] | tuple[int, int]

ASK_COLUMNS = "name the two coordinates with --columns, which leaves out the rest of a row"
_NAMING = r"(?i)(?<![a-z])(?:name|label|id|ref|designator)(?![a-z])"
_AXES = (
    {"x", "xs", "xcoord", "xpos", "lon", "lng", "long", "longitude", "east", "easting"},
    {"y", "ys", "ycoord", "ypos", "lat", "latitude", "north", "northing"},
)


def find_axes(names: Sequence[str], choice: Choice | None = None) -> tuple[list[int], list[int]]:
    """The positions of the names that could mean x, and of those that could mean y."""
    if choice and isinstance(choice[0], str):
        x, y = ([i for i, n in enumerate(names) if same_name(n, str(name))] for name in choice)
        return x, y
    words = [
        {word.lower() for word in pattern(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])").findall(name)}
        for name in names
    ]
    x, y = (
        [i for i, name in enumerate(names) if same_name(name, letter)]
        or [i for i, found in enumerate(words) if letter in found and not found & others]
        or [i for i, found in enumerate(words) if found & own and not found & others]
        for letter, own, others in zip("xy", _AXES, _AXES[::-1], strict=True)
    )
    return x, y


def named_axes(
    names: Sequence[str], choice: Choice | None = None, advice: str = ASK_COLUMNS
) -> tuple[int, int] | None:
    """The positions of x and y; None unless both are named. Two names for one are refused."""
    xs, ys = find_axes(names, choice)
    if not xs or not ys:
        return None
    if len(xs) > 1 or len(ys) > 1:
        twins = " and ".join(quote(names[i]) for i in max(xs, ys, key=len)[:2])
        raise InputError(f"{twins} could be the same axis; {advice}")
    return xs[0], ys[0]


def is_turned(first: str, second: str) -> bool:
    """Whether two names that are not both axes still suggest y before x, as `py, px` do."""
    first, second = first.lower(), second.lower()
    is_pair = "y" in first and first.replace("y", "x") == second
    return is_pair or first == "y" or second == "x"


def puts_y_first(line: str) -> bool:
    xs, ys = find_axes(line.split()[:1000])
    return bool(xs and ys and ys[0] < xs[0])


def names_row_number(name: str) -> bool:
    return bool(pattern(r"(?i)(?:.*[\s_])?(?:id|no|nr|index|#)\.?").fullmatch(name))


def name_column(header: Sequence[str], texts: Sequence[int], axes: Sequence[int]) -> int | None:
    """The column of the points' names: one that is called so, or else the first that holds text."""
    own = [i for i, name in enumerate(header) if name.strip("' ").lower() in ("name", "label")]
    likely = [i for i in texts if i < len(header) and pattern(_NAMING).search(header[i])]
    return next((column for column in (*own, *likely, *texts) if column not in axes), None)


def same_name(name: str, other: str) -> bool:
    return name.strip("' ").casefold() == other.casefold()
