"""The points as the user listed them, so that merging repeats shifts no number or name."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Points, point_text
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Point


@dataclass(frozen=True, eq=False)
class Listing:
    """Point i, as read, is `terminals[places[i]]`. Every terminal is at least one of them."""

    terminals: Points
    places: Array
    names: tuple[str, ...] | None = None  # one for each point as read; empty for one with none
    source: int | None = None  # the point, as read, that a file of nets marks

    @staticmethod
    def of(
        points: Points, names: tuple[str, ...] | None = None, source: int | None = None
    ) -> "Listing":
        return Listing(points, np.arange(len(points)), names, source)

    def on(self, terminals: Points) -> "Listing | None":
        """The same points, placed among these terminals; None if those are other points."""
        if terminals is self.terminals:
            return self
        places = terminals.find(self.terminals)[self.places]
        if places.min() < 0 or not np.bincount(places, minlength=len(terminals)).all():
            return None
        return Listing(terminals, places, self.names, self.source)

    @property
    def points(self) -> Points:
        return self.terminals.take(self.places) if self.is_merged else self.terminals

    @cached_property
    def is_merged(self) -> bool:
        """Whether some point's number differs from its place among the terminals."""
        return not np.array_equal(self.places, np.arange(len(self.terminals)))

    @cached_property
    def numbers(self) -> Array:
        """For each terminal, the number from 1 at which it was first read."""
        return np.unique(self.places, return_index=True)[1] + 1

    @cached_property
    def first_names(self) -> tuple[str, ...] | None:
        """For each terminal, the first name that it was given."""
        if self.names is None:
            return None
        found = [""] * len(self.terminals)
        for place, name in zip(self.places.tolist(), self.names, strict=True):
            found[place] = found[place] or name
        return tuple(found)

    def named(self, name: str) -> Point:
        """The terminal with this name. "source" is the one that a file of nets marks."""
        if name == "source" and self.source is not None:
            return self.terminals[self.places[self.source]]
        if not (places := self._bearers.get(name)):
            cause = "" if self.names else "the points have no names, so "
            raise InputError(
                f"{cause}no terminal is named {quote(name)}; give a point, as in (0, 0), or a name"
            )
        points = list(dict.fromkeys(self.terminals[place] for place in places))
        if len(points) > 1:
            both = " and ".join(map(point_text, points[:2]))
            raise InputError(f"{quote(name)} names both {both}; give the point")
        return points[0]

    @cached_property
    def _bearers(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for place, name in zip(self.places.tolist(), self.names or (), strict=False):
            if name:
                found.setdefault(name, []).append(place)
        return found


class Listed:
    """The numbers and names of the terminals of whatever has a listing."""

    terminals: Points
    listing: Listing | None

    @property
    def numbers(self) -> Array:
        """For each terminal, its number from 1 among the points as read, repeats included."""
        return self.listed().numbers

    @property
    def names(self) -> tuple[str, ...] | None:
        """For each terminal, its first name, or "" if it has none. None if none has a name."""
        return None if self.listing is None else self.listing.first_names

    def listed(self) -> Listing:
        return self.listing or Listing.of(self.terminals)
