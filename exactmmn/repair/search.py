"""Trying proposals until the checker accepts one, and holding a file's claims against it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from gmpy2 import mpq

from exactmmn.checker.verdict import Verdict
from exactmmn.checker.verify import verify
from exactmmn.geometry.network import IllegalSegment, Network
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.repair.snapping import Proposal, Snapper
from exactmmn.repair.tolerance import has_lines_within, instance_size

# Shares of the greatest move. Two moves of half of it stay within it; the finer radii keep apart
# what is near but was not rounded together.
_FINE = mpq(1, 2**12)


class Effort(NamedTuple):
    """The radii to try, in order."""

    alone: tuple[Number, ...]
    with_copies: tuple[Number, ...] = ()


NO_COPIES = Effort((mpq(1), mpq(1, 2), mpq(1, 2**6), _FINE, mpq(1, 2**18)))
FULL = Effort(NO_COPIES.alone, (_FINE, mpq(1, 2), mpq(1)))
ONE_TRY = Effort((_FINE,))


@dataclass(frozen=True)
class Repair:
    """The checker's verdict on a network near the given one. Only a valid one has the figures."""

    verdict: Verdict
    moved: Number = None  # the greatest change of a coordinate
    slack: Number = None  # by how much moves within the tolerance can change the length
    uncopied_length: Number = None  # below the length if segments were laid on several lines


def repair(record: Record, tolerance: Number, plain: bool = False, effort: Effort = FULL) -> Repair:
    """Look for a valid network in which no coordinate moves by more than the tolerance allows."""
    problem, ball = record.problem, record.ball
    farthest = tolerance * instance_size(problem.terminals)
    status("repairing")
    try:
        snapper = Snapper(problem, record.segments, farthest)
    except IllegalSegment as error:
        p, q = record.segments[error.index]
        ends = " to ".join(f"({decimal_text(x, 6)}, {decimal_text(y, 6)})" for x, y in (p, q))
        named = repr(ball) if len(repr(ball)) < 60 else "the ball"
        reason = f"segment {error.index}, from {ends}, is not nearly legal under {named}"
        return Repair(Verdict(valid=False, reason=reason, segment=(p, q), result=record))

    def judged(proposal: Proposal) -> Verdict:
        segments = Network.of(ball, proposal.segments).segments()
        return verify(Record.of(problem, segments), plain=plain)

    first = None
    for proposal, is_copied in _proposals(problem, snapper, farthest, effort):
        if proposal.moved > farthest:
            continue
        verdict = judged(proposal)
        first = verdict if first is None else first
        if not verdict:
            continue
        length: Number = verdict.length
        if not is_copied and proposal.moved > 4 * _FINE * farthest:
            # In a large network, some end lies near a crossing by chance, and needs no such move.
            finer = snapper.propose(_FINE * farthest)
            if finer.moved < proposal.moved and (other := judged(finer)) and other.length <= length:
                proposal, verdict, length = finer, other, other.length
        single = first if is_copied else verdict
        uncopied: Number = single.length
        widest = max(ball.norm((1, 1)), ball.norm((1, -1)))
        slack = 2 * max(1, len(single.result.segments)) * farthest * widest
        found = Repair(verdict, proposal.moved, slack, min(length, uncopied))
        return _with_claims(found, record, plain)
    if first is None:
        reason = "its segments would have to move too far"
        return Repair(Verdict(valid=False, reason=reason, result=record))
    return Repair(Verdict(valid=False, reason=first.reason, pair=first.pair, result=record))


def _proposals(
    problem: Problem, snapper: Snapper, farthest: Number, effort: Effort
) -> Iterator[tuple[Proposal, bool]]:
    moved = None
    for radius in (farthest * share for share in effort.alone):
        if moved is None or 4 * moved > radius:  # or else it would make the same moves again
            proposal = snapper.propose(radius)
            moved = proposal.moved
            yield proposal, False
    for radius in (farthest * share for share in effort.with_copies):
        if has_lines_within(2 * radius, problem):
            yield snapper.propose(radius, copies=True), True


def _with_claims(found: Repair, given: Record, plain: bool) -> Repair:
    """A stated figure may be off by the slack, and gives way to the exact one. Evidence may not."""

    def refuted(reason: str) -> Repair:
        return Repair(Verdict(valid=False, reason=reason, length=length, result=given))

    length, least = found.verdict.length, found.uncopied_length - found.slack
    if given.length is not None and not least <= given.length <= length + found.slack:
        return refuted(f"length is stated as {given.length}, but is {length}")
    claims = [] if given.lower_bound is None else [given.lower_bound - found.slack]
    claims += [least] * given.optimal
    if not claims and not given.certificate:
        return found
    record = replace(found.verdict.result, certificate=given.certificate)
    if verdict := verify(replace(record, lower_bound=max(claims, default=None)), plain=plain):
        return replace(found, verdict=verdict)
    if not (verdict := verify(record, plain=plain)):
        return refuted(verdict.reason)
    is_bound = not given.optimal or max(claims) > least
    claim = f"lower_bound is stated as {given.lower_bound}" if is_bound else "optimal is true"
    return refuted(f"{claim}, but the evidence does not prove that")
