"""The witness of a whole result."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.checker.bounds import cover
from exactmmn.checker.bounds.certificate import number
from exactmmn.errors import InputError
from exactmmn.garbage import rarely_collected
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points, to_points
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import CHOSEN
from exactmmn.progress import status
from exactmmn.record import Record, wanted_keys
from exactmmn.witness.cover import by_cover
from exactmmn.witness.flows import by_flows
from exactmmn.witness.paths import frame_paths, spans
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted
from exactmmn.witness.potentials import by_potentials, by_tiles
from exactmmn.witness.prices import by_prices
from exactmmn.witness.quadratic import not_covered
from exactmmn.witness.rings import by_rings
from exactmmn.witness.routes import Routes
from exactmmn.witness.trails import trails

FORMAT = "exactmmn-witness/2"

# Of parts that prove the same bound, the earlier is the quicker to verify.
_WRITERS = {
    "flows": by_flows,
    "cover": lambda routes, _: by_cover(routes),
    "rings": by_rings,
    "prices": by_prices,
    "tiles": by_tiles,
    "tables": by_tiles,
    "potentials": by_potentials,
}


def require_listed(ball: Ball, listed: object) -> None:
    """A witness numbers the frames as the library does, and `mmn-verify` as the file does."""
    vertices = list(to_points(listed, "ball vertex")) if isinstance(listed, list) else []
    kept = [v for place, v in enumerate(vertices) if not place or v != vertices[place - 1]]
    if tuple(kept) not in (ball.vertices, ball.vertices + ball.vertices[:1]):
        raise not_covered(
            "a ball that is not listed vertex by vertex as `solve` lists it; "
            "write the file again with exactmmn.load(path).save(path)"
        )


def witness(result: Record) -> str:
    """The result must have passed the checker. Raises InputError if it is not covered."""
    if result.length is None:
        raise not_covered("a result that states no length")
    segments = result.segments
    network = Plane(
        result.ball, Points.concatenate([result.terminals, segments.starts, segments.ends])
    )
    with rarely_collected():
        return "\n".join([FORMAT, _paths(result, network), _bound(result, network), ""])


def _paths(result: Record, network: Plane) -> str:
    count, lines = len(result.terminals), []
    if result.problem.kind in CHOSEN:
        status("finding the paths")
        for k in range(network.directions):  # only to refuse overlaps, as `mmn-verify` would
            spans(network.levels(k, 0), network.levels(k, 1), count)
        keys = wanted_keys(result)
        pairs = keys.get("pairs") or [(keys["root"], sink) for sink in range(count)]
        return trails(network, count, np.array(pairs))
    for k in range(network.directions) if result.direction is None else [result.direction]:
        status(f"finding the paths of direction {k}")
        lines.append("\n".join(counted(paths, "\n") for paths in frame_paths(network, count, k)))
    return "generators " + counted(lines, "\n")


def _bound(result: Record, network: Plane) -> str:
    """The argument for the greatest bound that the result states, from any part that reaches it."""
    status("translating the certificate")
    parts = result.certificate
    stated = {name: _stated(name, parts[name]) for name in _WRITERS if name in parts}
    given = [*stated.values(), result.lower_bound, result.length if result.optimal else None]
    claims: list[Number] = [claim for claim in given if claim is not None]
    for claim in claims:
        network.number(claim)
    if (needed := max(claims, default=0)) <= 0:
        return "potentials 0 done"
    refusal = None
    for name in stated:
        if stated[name] >= needed:
            try:
                return _translated(result, network, name, parts[name])
            except InputError as error:
                refusal = refusal or error
    problem = result.problem
    if refusal and (problem.kind not in cover.KINDS or cover.cover_bound(problem) < needed):
        raise refusal
    return by_cover(Routes(result, network))  # the one bound that needs no part


def _stated(name: str, part: Any) -> Number:
    if name != "flows":
        return number(part["bound"], "bound")
    bounds = [number(flow["bound"], "bound") for flow in part]
    return max(*bounds, sum(bounds) / 2)


def _translated(result: Record, network: Plane, name: str, part: Any) -> str:
    points = part.get("points") if isinstance(part, Mapping) else None
    further = to_points(points, "point", limits.RESULT_DIGITS) if points else None
    try:
        return _WRITERS[name](Routes(result, network, further), part)
    except RecursionError:
        raise not_covered("a certificate with a tree this deep") from None
