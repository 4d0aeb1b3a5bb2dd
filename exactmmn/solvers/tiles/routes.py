"""What the search is asked: paths that every network holds, and segments that it holds."""

from typing import NamedTuple

from exactmmn.geometry.network import Network


class Route(NamedTuple):
    """A monotone path of a frame from terminal `start`, through the box that ends at `corner`."""

    frame: int  # below 2m
    start: int
    target: int  # a terminal at the corner or beyond it
    corner: int
    walls: tuple[int, ...]  # it may end anywhere on these families' lines through the corner
    families: tuple[int, ...]  # along which it pays from the outset
    is_shortened: bool = False  # whether it only adds to the bound, and `Demand.rest` serves it
    goes_on: bool = False  # whether another path must carry it on from a wall to its target


class Box(NamedTuple):
    """The rectangle of a frame from one point to another, above and right of it."""

    frame: int
    start: int
    corner: int


class Demand(NamedTuple):
    """A path for each route, the forced segments and the rest together make a valid network."""

    routes: list[Route]
    forced: list[tuple[int, int, int]]  # a family and two terminals on one of its lines
    rest: Network | None = None
    fences: tuple[tuple[int, Box], ...] = ()  # boxes in which no route pays along this family
