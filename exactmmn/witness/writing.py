"""The witness of a whole result."""

from itertools import chain

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Problem, number
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import to_points
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.witness.paths import frame_paths
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted
from exactmmn.witness.potentials import Routes, by_cover, by_potentials, by_tiles
from exactmmn.witness.prices import by_prices
from exactmmn.witness.quadratic import Point, not_covered

FORMAT = "exactmmn-witness/2"
_PARTS = ("cover", "prices", "tiles", "potentials")


def require_covered(result: Record) -> None:
    """The refusals that need no arithmetic."""
    if result.direction is not None:
        raise not_covered("a result for one direction")
    if result.length is None:
        raise not_covered("a result that states no length")
    if "flows" in result.certificate:
        raise not_covered("the part flows of a certificate; solve again with --method optimal")


def require_listed(ball: Ball, listed: object) -> None:
    """A witness numbers the frames as the library does, and `mmn-verify` as the file does."""
    if not isinstance(listed, list) or tuple(to_points(listed, "ball vertex")) != ball.vertices:
        raise not_covered(
            "a ball that is not listed vertex by vertex as `solve` lists it; "
            "write the file again with exactmmn.load(path).save(path)"
        )


def witness(result: Record) -> str:
    """The result must have passed the checker. Raises InputError if it is not covered."""
    require_covered(result)
    count = len(result.terminals)
    network = Plane(result.ball, chain(result.terminals, chain.from_iterable(result.segments)))
    lines = [FORMAT, "generators", str(network.directions)]
    for k in range(network.directions):
        status(f"finding the paths of direction {k}")
        lines += (
            counted(list(map(counted, paths)), "\n") for paths in frame_paths(network, count, k)
        )
    status("translating the certificate")
    try:
        return "\n".join([*lines, _bound(result, network), ""])
    except RecursionError:
        raise not_covered("a certificate with a tree this deep") from None


def _bound(result: Record, network: Plane) -> str:
    """The argument for the greatest bound that the result states."""
    parts = result.certificate
    stated = {name: number(parts[name]["bound"], "bound") for name in _PARTS if name in parts}
    claims = [*stated.values(), result.lower_bound, result.length if result.optimal else None]
    if not (claims := [claim for claim in claims if claim is not None]):
        return "potentials 0 done"
    for claim in claims:
        network.number(claim)
    name = next((name for name in stated if stated[name] == max(claims)), "cover")
    if name == "prices":
        return by_prices(network, len(result.terminals), parts[name])

    place: dict[Point, int] = {}  # in the file, of each distinct terminal
    for index, point in enumerate(network.points[: len(result.terminals)], 1):
        place.setdefault(point, index)
    further = [] if name == "cover" else parts[name]["points"]
    routes = Routes(
        network.with_points(list(place), to_points(further, "point", limits.RESULT_DIGITS)),
        list(place.values()),
    )
    if name == "cover":
        return by_cover(routes)
    if name == "tiles":
        return by_tiles(routes, parts[name])
    return by_potentials(
        routes, parts[name], Problem(result.ball, result.terminals.distinct(), None)
    )
