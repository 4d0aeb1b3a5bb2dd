"""Checking a result: its segments, then its pairs, then each figure that it states."""

from functools import partial
from importlib import import_module

from gmpy2 import mpq

from exactmmn.checker.bounds import cover
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.pairs import plain, wanted
from exactmmn.checker.verdict import Verdict
from exactmmn.errors import quote
from exactmmn.geometry.network import IllegalSegment, Network
from exactmmn.geometry.points import point_text
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import CHOSEN, KIND_TEXTS, Problem
from exactmmn.progress import status
from exactmmn.record import Record, terminal_text

# The parts of a certificate. Each is a module of `bounds` with a `verify`, a `THEOREM`, and the
# `KINDS` of problem for which that theorem holds.
PARTS = ("cover", "flows", "prices", "potentials", "tiles", "rings", "tables")
_FRAMES = "shortest paths are monotone in a frame (proofs/frames.md)"
_PAIRS = "2n pairs generate all pairs (proofs/ranks.md, proofs/generating-pairs.md)"
_LISTED = "sweeps decide a root's pairs, and any listed ones (proofs/chosen-pairs.md)"


def verify(result: Record, *, plain: bool = False) -> Verdict:
    """Nothing in the record is trusted. With `plain`, pairs are checked from the definition."""
    problem = result.problem
    ball, terminals, k = problem.ball, problem.terminals, problem.direction
    invalid = partial(Verdict, valid=False, result=result)
    try:
        status("checking segments")
        families = None if k is None else (k, (k + 1) % ball.directions)
        network = Network.of(ball, result.segments, families)
    except IllegalSegment as error:
        p, q = result.segments[error.index]
        allowed = "no vertex of the ball" if k is None else f"neither b_{k} nor b_{k + 1}"
        reason = f"segment {error.index}, from {point_text(p)} to {point_text(q)}, is not legal"
        return invalid(reason=f"{reason}: it is parallel to {allowed}", segment=(p, q))

    invalid = partial(invalid, length=network.length)
    for frame in range(ball.directions) if k is None else [k]:
        status(f"checking the pairs of direction {frame}")
        pair = (
            _plain_pair(result, frame) if plain else wanted.unserved_pair(problem, network, frame)
        )
        if pair:
            p, q = terminals[pair[0]], terminals[pair[1]]
            reason = (
                f"no shortest path joins {terminal_text(result, p)} and {terminal_text(result, q)}"
            )
            return invalid(reason=f"{reason} (direction {frame})", pair=(p, q))

    theorems = [_FRAMES] if plain else [_FRAMES, _LISTED if problem.kind in CHOSEN else _PAIRS]
    try:
        if result.length is not None and result.length != network.length:
            raise Refuted(f"length is stated as {result.length}, but is {network.length}")
        bound = _proved_bound(result, problem, network.length, theorems)
    except Refuted as error:
        return invalid(reason=str(error))
    return Verdict(
        valid=True,
        length=network.length,
        lower_bound=bound,
        optimal=bool(bound == network.length),
        theorems=tuple(theorems),
        result=result,
    )


def _plain_pair(result: Record, k: int) -> tuple[int, int] | None:
    problem = result.problem
    listed = problem.chosen.tolist() if problem.kind in CHOSEN else None
    return plain.unserved_pair(
        problem.ball, list(problem.terminals), list(result.segments), k, listed
    )


def _proved_bound(
    result: Record, problem: Problem, length: Number, theorems: list[str]
) -> Number | None:
    """Verify every part of the certificate, then the stated bound and the claim of optimality."""
    bounds = []
    for name, data in sorted(result.certificate.items(), key=lambda part: str(part[0])):
        if name not in PARTS:
            raise Refuted(f"the certificate has a part {quote(name)} that cannot be verified")
        status(f"checking the certificate: {name}")
        part = import_module(f"exactmmn.checker.bounds.{name}")
        try:
            if problem.kind not in part.KINDS:
                holds = " or ".join(KIND_TEXTS[kind] for kind in part.KINDS)
                raise Refuted(f"it is a bound for {holds}, not for {KIND_TEXTS[problem.kind]}")
            bounds.append(part.verify(data, problem))
        except Refuted as error:
            raise Refuted(f"certificate, {name}: {error}") from None
        theorems.append(part.THEOREM)

    stated = result.lower_bound
    if result.optimal and stated is not None and stated != length:
        raise Refuted(f"optimal is true, but lower_bound is {stated} and the length is {length}")
    needed = length if result.optimal else stated
    if needed is not None and not any(bound >= needed for bound in bounds):
        if problem.kind in cover.KINDS:
            bounds.append(cover.cover_bound(problem))  # the one bound that needs no evidence
            theorems.append(cover.THEOREM)
        else:
            bounds.append(mpq(0))
        if bounds[-1] < needed:
            claim = "optimal is true" if result.optimal else f"lower_bound is stated as {stated}"
            raise Refuted(f"{claim}, but the evidence proves a bound of only {max(bounds)}")
    if any(bound > length for bound in bounds):
        raise Refuted(f"a bound of {max(bounds)} exceeds the valid network; please report this")
    return max(bounds, default=None)
