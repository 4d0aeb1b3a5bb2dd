"""Bands around a root that no two paths can share, a bound for every ball (`proofs/rings.md`).

The conditions are numbered as in `docs/certificate-rings.md`.
"""

from gmpy2 import mpz

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Refuted, confirm, entries, indices, members
from exactmmn.geometry.cones import Circle, Cones
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem

KINDS = ("root",)
THEOREM = "disjoint bands around the root bound every network (proofs/rings.md)"

_FREE_BANDS, _BANDS_PER_TERMINAL = 400, 16  # the solver writes no more

_LEAVES, _ENTERS = range(2)  # at one radius, in this order: the ranges are open


def verify(data: object, problem: Problem) -> Number:
    stated, listed = members(data, "bound", "bands")
    bands = [entries(band, "a band") for band in entries(listed, "bands")]
    if any(len(band) != 5 for band in bands):
        raise Refuted("a band is a sink, two terminals for its inner radius, and two for its outer")
    indices([terminal for band in bands for terminal in band], "a band", len(problem.terminals))
    assert problem.root is not None
    cones = Cones.of(problem.ball, problem.terminals, problem.root, 2 * len(bands) + 2)
    _require_room(cones, len(bands))

    sinks = [band[0] for band in bands]
    inner = [cones.parting(a, b) for _, a, b, _, _ in bands]
    outer = [cones.parting(c, d) for _, _, _, c, d in bands]
    for band, sink in enumerate(sinks):
        if not inner[band] < outer[band] <= cones.parting(sink, sink):
            raise Refuted(f"band {band} needs inner radius < outer radius <= its sink's radius")
    _require_apart(cones, sinks, inner, outer)
    return confirm(stated, cones.scale.number(sum(outer) - sum(inner)))


def _require_room(cones: Cones, bands: int) -> None:
    """A band is a few characters in the file, but its radii are as long as the terminals'."""
    further = bands - _FREE_BANDS - _BANDS_PER_TERMINAL * len(cones.places)
    if further > 0:
        digits = mpz(max(x + y for _, x, y in cones.places)).num_digits()
        if further * digits > limits.TOTAL_DIGITS:
            raise Refuted(f"its radii are past the limit of {limits.TOTAL_DIGITS} digits in all")


def _require_apart(cones: Cones, sinks: list[int], inner: list[int], outer: list[int]) -> None:
    """Condition 2, for the bands that are ever neighbours on a shrinking circle."""

    def compare(first: tuple[int, int, int], second: tuple[int, int, int]) -> None:
        i, j = first[2], second[2]
        if i != j and cones.parting(sinks[i], sinks[j]) > max(inner[i], inner[j]):
            raise Refuted(f"bands {min(i, j)} and {max(i, j)} overlap")

    circle, radii = Circle(), inner + outer
    for index in sorted(range(len(radii)), key=radii.__getitem__, reverse=True):
        event, band = divmod(index, len(sinks))
        cone, _, y = cones.places[sinks[band]]
        key = cone, y, band
        if event == _ENTERS:
            before, after = circle.add(key)
            compare(before, key)
            compare(key, after)
        else:
            compare(*circle.remove(key))
