"""Which columns of a table hold the segments, and the network that they make."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import combine
from exactmmn.readers.networks.drawing import Drawing, confirmed, from_parents, placed_points
from exactmmn.readers.numerals import Place, pattern
from exactmmn.readers.python_tables import is_null

ASK_NAMES = "name the four coordinates x1, y1, x2 and y2"
_TWINS = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("east", "north"))
_EXACT = "_exact"
# What is left of a name without its axis and its unit: `from` of `from_x`, `d` of `dx (mm)`.
_STEP = r"δ\d*|.*(?:delta|offset|diff|step|size|extent|shift).*|off|disp|rel|vec|len(?:gth)?"
_START = r"\d*|p|pos|from|start|begin"
_END = rf"{_START}|to|end|stop|next|prev|parent|src|source|dst|dest|target|sink"
_UNSURE = (
    "is read as two ends, which the names x1 y1 x2 y2 confirm; "
    "for one end and the step to the other, write x y dx dy"
)
_MARKS = {"1": True, "true": True, "0": False, "false": False, "": False}


class Columns(NamedTuple):
    """Positions from 0."""

    ends: Sequence[int]  # x1, y1, x2, y2; or x and y, where a row is a node of a tree
    exact: Sequence[int] = ()  # the same numbers unrounded, as our own CSV has them
    is_offset: bool = False  # the second pair is the step from the first
    parent: int | None = None
    node: int | None = None  # what `parent` refers to; without it, the rows count from 0
    terminal: int | None = None
    spare: Sequence[int] = ()  # the columns that have none of these meanings
    doubt: str = ""  # about the header


IN_ORDER = Columns(range(4))


def named_columns(given: Sequence[str]) -> Columns | None:
    """An end is two names that differ only in their axis, such as `from_x` and `from_y`."""
    names = [name.strip("' ").casefold().replace(" ", "_") for name in given]
    pairs = {
        (name, twin): pattern(r"[(\[].*|[\W_]").sub("", name[:at] + name[at + len(x) :])
        for name in sorted(names)
        for x, y in _TWINS
        for at in range(len(name))
        if name.startswith(x, at) and (twin := name[:at] + y + name[at + len(x) :]) in names
    }
    ends = [pair for pair in pairs if not pair[0].endswith(_EXACT)] or list(pairs)
    roles = [pairs[pair] for pair in ends]
    has_start = any(map(pattern(_START).fullmatch, roles))  # after `sx`, `dx` is the destination
    offsets = [
        pair
        for pair, role in zip(ends, roles, strict=True)
        if pattern(_STEP).fullmatch(role)
        or (has_start and pair[0][0] == "d" and pattern(r"d\d*").fullmatch(role))
    ]
    wanted = [name for pair in sorted(ends, key=lambda pair: pair in offsets) for name in pair]

    def find(*choices: str) -> int | None:
        return next((names.index(name) for name in choices if name in names), None)

    parent = find("parent", "parent_id") if len(ends) == 1 else None
    if len(ends) < 2 and parent is None:
        return None
    is_repeated = len({*wanted}) < len(wanted) or any(names.count(name) > 1 for name in wanted)
    if len(ends) > 2 or is_repeated or len(offsets) > 1:
        cause = "no end" if offsets[1:] and len(ends) == 2 else "more than two ends"
        raise InputError(f"{quote(', '.join(given))} names {cause}; {ASK_NAMES}")
    exact = [names.index(name + _EXACT) for name in wanted if name + _EXACT in names]
    at = [names.index(name) for name in wanted]
    node, terminal = find("id", "index", "node", "node_id", ""), find("terminal")
    spare = sorted({*range(len(names))} - {*at, *exact, parent, node, terminal})
    doubt = _UNSURE if len(ends) == 2 and not offsets and _may_hold_step(roles) else ""
    exact = exact if len(exact) == len(at) else []
    return Columns(at, exact, bool(offsets), parent, node, terminal, spare, doubt)


def _may_hold_step(roles: list[str]) -> bool:
    """As `vx` may beside a bare `x`, and `dx` beside anything but a source."""
    if "" in roles:
        return not all(map(pattern(_END).fullmatch, roles))
    return "d" in roles and {"s", "src", "source"}.isdisjoint(roles)


def from_columns(
    found: Columns,
    cells: Callable[[int], Sequence[Any]],
    points: Callable[[Sequence[Any], Sequence[Any]], Points],
    place: Place,
) -> Drawing:
    """`cells` gives a column of the table, and `points` reads two as coordinates."""
    ends = []
    for at in range(0, len(found.ends), 2):
        ends.append(points(*map(cells, found.ends[at : at + 2])))
        if found.exact:
            x, y = (_unbracketed(cells(column)) for column in found.exact[at : at + 2])
            ends[-1] = confirmed(
                placed_points(list(zip(x, y, strict=True)), place), ends[-1], place
            )
    if found.parent is None:
        p, q = ends
        if found.is_offset:
            q = Points(*(combine((mpq(1), u), (mpq(1), v)) for u, v in ((p.x, q.x), (p.y, q.y))))
        return Drawing(Segments(p, q))
    ids, parents, marks = (
        [_word(cell) for cell in (default if column is None else cells(column))]
        for column, default in (
            (found.node, range(len(ends[0]))),
            (found.parent, ()),
            (found.terminal, ()),
        )
    )
    if found.node is None:
        ids = _ids(ids, parents, ([*map(_word, cells(column))] for column in found.spare), place)
    for row in (row for row, mark in enumerate(marks) if mark.lower() not in _MARKS):
        raise InputError(f"{place(row)}: terminal must be 1 or 0, not {quote(marks[row])}")
    pins = [row for row, mark in enumerate(marks) if _MARKS[mark.lower()]]
    return from_parents(ends[0], ids, parents, pins, place)


def _ids(
    counted: list[str], parents: list[str], spare: Iterable[list[str]], place: Place
) -> list[str]:
    """What the parents refer to where no column is called id, if only one column or count fits."""
    wanted = {*parents} - {"-1", ""}
    fits = [ids for ids in (counted, *spare) if len({*ids}) == len(counted) and wanted <= {*ids}]
    if len({tuple(own if own in wanted else "" for own in ids) for ids in fits}) > 1:
        cause = "the parents could count the rows from 0, or refer to a column"
        raise InputError(f"{place(0)}: {cause}; give the nodes a column named id")
    return fits[0] if fits else counted


def _word(cell: Any) -> str:
    """A gap in a column of a frame turns its integers into floats."""
    return "" if is_null(cell) else str(cell).removesuffix(".0")


def _unbracketed(cells: Sequence[Any]) -> list[Any]:
    """Our CSV puts brackets around each exact value that is no integer."""
    return [c[1:-1] if isinstance(c, str) and c[:1] == "(" and c[-1] == ")" else c for c in cells]
