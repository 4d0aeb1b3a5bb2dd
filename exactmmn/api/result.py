"""`Result`, and `load`."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from exactmmn import limits
from exactmmn.api.terminals import given_pairs, given_terminal, listing_of
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.figures import brief, excess, nearest_float
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.files.text import Source, read_text
from exactmmn.geometry.ball import Ball, vertices_text
from exactmmn.geometry.network import IllegalSegment, Network
from exactmmn.geometry.points import point_text
from exactmmn.listing import Listing
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.problem import require_one_kind
from exactmmn.progress import showing, status
from exactmmn.readers.python_tables import (
    PointsLike,
    given_outline,
    given_reading,
    given_segments,
)
from exactmmn.record import Record

_OTHER_FORMATS = dict.fromkeys(
    (".csv", ".geojson", ".tsv", ".xlsx", ".parquet", ".wkt"),
    "exactmmn.export(result, path) to write .csv or .geojson",
) | dict.fromkeys((".svg", ".png", ".pdf", ".tex", ".html"), "result.plot(path) to draw it")


@dataclass(frozen=True, init=False, repr=False)
class Result(Record):
    """What `solve` returns and a result file holds. Only `check` makes its claims facts.

    `terminals` and `segments` are read-only sequences of exact points and of pairs of points.
    To wrap another program's network, pass a ball and any such iterables. `direction`, `root`
    and `pairs` are as for `solve`; the last two come back as points.

    >>> Result("l1", [(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))], length=3)
    <Result: 2 terminals, 2 segments, length 3>
    """

    if TYPE_CHECKING:  # the fields have the types that come out; more than that may go in

        def __init__(
            self,
            ball: Ball | str | Iterable[Any],
            terminals: PointsLike,
            segments: Iterable[Any],
            *,
            direction: int | None = None,
            root: Any = None,
            pairs: Iterable[Any] | None = None,
            method: str | None = None,
            length: Number | None = None,
            lower_bound: Number | None = None,
            optimal: bool = False,
            certificate: Mapping[str, Any] = ...,
            notes: Sequence[str] = (),
            extra: Mapping[str, Any] = ...,
            listing: Listing | None = None,
        ) -> None: ...

    def __post_init__(self) -> None:
        """Data frames, records and geometries are read by their names, before the plain checks."""

        def put(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        if not isinstance(self.ball, str | Ball):
            put("ball", given_outline(self.ball))
        reading = given_reading(self.terminals, "terminal", limits.RESULT_DIGITS)
        put("terminals", reading.points)
        if reading.names is not None or reading.source is not None:
            put("listing", listing_of(reading))
        put("segments", given_segments(self.segments))
        require_one_kind(self.direction, self.root, self.pairs)
        if self.root is not None:
            with located("the root"):
                put("root", given_terminal(self.root, self.listed()))
        if self.pairs is not None:
            put("pairs", given_pairs(self.pairs, self.listed()))
        super().__post_init__()

    def __repr__(self) -> str:
        length = "" if self.length is None else f", length {brief(self.length)}"
        counts = f"{len(self.terminals)} terminals, {len(self.segments)} segments"
        return f"<Result: {counts}{length}{', optimal' * self.optimal}>"

    @property
    def gap(self) -> Number | None:
        """(length - lower_bound) / lower_bound, exactly; None unless both are stated.

        `summary()` has it as a float, which takes a format such as `.1%`.
        """
        if self.length is None or self.lower_bound is None:
            return None
        return excess(self.length, self.lower_bound)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The segments and the terminals in floats, as one geometry that Shapely takes."""
        from exactmmn.exports.floats import geometry

        return geometry(self)

    def summary(self) -> dict[str, Any]:
        """The figures as plain values, for JSON or a row of a table. Claims are as stated.

        `length`, `lower_bound` and `gap` are the nearest floats, or None where there is no claim
        or no such float. `length_exact` and `lower_bound_exact` are texts.

        >>> corner = [((0, 0), (4, 0)), ((4, 0), (4, 1))]
        >>> row = Result("l1", [(0, 0), (4, 1)], corner, length=5, lower_bound=4).summary()
        >>> row["kind"], row["length"], f"{row['gap']:.1%}"
        ('all', 5.0, '25.0%')
        """
        problem, claims = self.problem, {"length": self.length, "lower_bound": self.lower_bound}
        return {
            "ball": vertices_text(self.ball),
            "kind": problem.kind,
            "direction": self.direction,
            "terminals": len(problem.terminals),
            "segments": len(self.segments),
            "method": self.method,
            **{name: nearest_float(value) for name, value in claims.items()},
            "gap": nearest_float(self.gap),
            "optimal": self.optimal,
            **{f"{name}_exact": None if v is None else str(v) for name, v in claims.items()},
        }

    def to_table(self, *, parents: bool = False) -> Array:
        """The segments as a structured array of floats, with the fields x1, y1, x2 and y2.

        With `parents`, a tree with a root has a row for each node instead: id, x, y, the id of its
        parent (-1 for the root), and whether it is a terminal. The terminals come first.
        """
        from exactmmn.exports.floats import parent_table, segment_table

        return parent_table(self) if parents else segment_table(self)

    def path(self, p: Any, q: Any) -> list[Point]:
        """The corners of a shortest path in the network from p to q, both included.

        Each of the two is a point of the network, or the name of a terminal.
        """
        from exactmmn.geometry.paths import shortest_path

        start, end = (given_terminal(value, self.listed()) for value in (p, q))
        corners = shortest_path(self._network, start, end)
        if corners is None:
            raise InputError(f"no shortest path joins {point_text(start)} and {point_text(end)}")
        return corners

    def to_json(self) -> str:
        """The text of the result file."""
        from exactmmn.results.writing import chunks

        return "".join(chunks(self))

    def save(self, path: PathLike) -> None:
        """Write the result file, whole or not at all."""
        from exactmmn.results.writing import chunks

        suffix = os.path.splitext(path)[1].lower() if isinstance(path, str | os.PathLike) else ""
        if advice := _OTHER_FORMATS.get(suffix):
            message = f"{quote(path)} will hold JSON, as every result file does; use {advice}"
            warnings.warn(message, InputWarning, stacklevel=2)
        with atomic_write(path) as stream:
            stream.writelines(chunk.encode("ascii") for chunk in chunks(self))

    def plot(self, path: PathLike | None = None, *, ax: Any = None, labels: Any = None) -> Any:
        """Draw the network to a file, onto matplotlib Axes, or else as a new Figure."""
        from exactmmn.pictures.output import plot

        return plot(self, path, ax=ax, labels=labels)

    def _repr_svg_(self) -> str:
        from exactmmn.pictures.output import svg_text

        return svg_text(self)

    @cached_property
    def _network(self) -> Network:
        try:
            return Network.of(self.ball, self.segments)
        except IllegalSegment as error:
            raise InputError(f"segment {error.index} is not legal") from None


@showing()
def load(source: Source) -> Result:
    """The result in a path, an open file, or "-" for standard input. It is not checked.

    >>> Result("l1", [(0, 0), (2, 0)], [((0, 0), (2, 0))]).save("result.json")
    >>> load("result.json")
    <Result: 2 terminals, 1 segments>
    """
    from exactmmn.results.reading import parse_document

    text, name = read_text(source)
    status(f"reading {name}")
    document = parse_document(text, name)
    with located(name):
        return from_document(document)


def from_document(document: object) -> Result:
    from exactmmn.results.reading import record_fields

    return Result(**record_fields(document))
