"""What the page of a result, a report or an explanation holds, and where it opens."""

from contextlib import suppress
from typing import Any

import numpy as np

from exactmmn.checker.verdict import Verdict
from exactmmn.decomposition.staircases import StaircaseTooLarge
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Parts
from exactmmn.explanation.sides import Side
from exactmmn.geometry.ball import vertex
from exactmmn.geometry.network import Network, are_legal
from exactmmn.geometry.points import Points, Segments, point_text
from exactmmn.listing import Listing
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Segment
from exactmmn.pictures.labels import Labels, label_texts
from exactmmn.pictures.page.algorithm import Algorithm
from exactmmn.pictures.page.claims import claims_of
from exactmmn.pictures.page.frames import Grid, Placement
from exactmmn.pictures.viewport import Window
from exactmmn.problem import CHOSEN, KIND_TEXTS, Problem
from exactmmn.progress import status
from exactmmn.record import Record

# Sizes count terminals times directions.
_LARGEST = 500_000
_LARGEST_WITH_STEPS = 100_000  # of a result; an explanation always has its steps


def content_of(subject: object, labels: Labels | None, step: str | None) -> dict[str, Any]:
    if step == "pairs":
        raise InputError("a page has no step pairs; any one pair can be chosen on it")
    report = subject if isinstance(subject, Verdict) else None
    side = subject if isinstance(subject, Side) else None
    source = report.result if report is not None else side.explanation if side else subject
    if not isinstance(source, Record | Parts):
        kind = quote(type(subject).__name__)
        raise InputError(
            f"a page shows a Result, a Report, an Explanation or its side, not a {kind}"
        )
    problem = (
        source.problem if isinstance(source, Record) else Problem(source.ball, source.terminals)
    )
    ball, terminals = problem.ball, problem.terminals
    if len(terminals) * ball.directions > _LARGEST:
        raise InputError(
            f"{len(terminals)} terminals times {ball.directions} directions are past the limit of "
            f"{_LARGEST} for a page; a .png has no such limit"
        )
    texts = label_texts(labels, source)

    algorithm = _algorithm(source, problem, step)
    networks = {} if algorithm is None else {"union": algorithm.union}
    illegal = Segments.of([])
    if isinstance(source, Record):
        legal = are_legal(ball, source.segments)
        networks["network"] = Network.of(ball, source.segments.take(legal))
        illegal = source.segments.take(~legal)
    pair, segment = (None, None) if report is None else (report.pair, report.segment)
    stray = _ends([*illegal, *([segment] if segment else [])])

    placement = Placement.of(ball, terminals, pair or segment)
    frames = []
    for k in range(ball.directions):
        status(f"writing the page: direction {k}")
        grid = Grid.of(ball, k, terminals, networks, stray if k == 0 else _ends([]))
        frames.append(grid.data(placement) | ({} if algorithm is None else algorithm.data(k, grid)))
        frames[k]["vertices"] = [point_text(vertex(ball, j)) for j in (k, k + 1)]

    points, vertices = list(terminals), Points.of(ball.vertices)
    drawn = Window.around(vertices).place(vertices)
    first_step = "network" if isinstance(source, Record) else "completion" if side else "strips"
    own = networks.get("network")
    return {
        **claims_of(source, report, problem, None if own is None or len(illegal) else own.length),
        **_numbering(source, terminals),
        "ball": (drawn / np.abs(drawn).max()).tolist(),
        "labels": [texts.get(point, "") for point in points] if texts else None,
        "frames": frames,
        "unionLength": None if algorithm is None else readable(algorithm.union.length),
        "direction": source.direction,
        "root": problem.root,
        "pairs": None if problem.pairs is None else problem.pairs.ravel().tolist(),
        "step": step or first_step,
        "side": side.name if side else "shortest",
        "pair": pair and [points.index(point) for point in pair],
        "segmentAtFault": segment is not None,  # it is then the last of the stray ones
    }


def _algorithm(source: Record | Parts, problem: Problem, step: str | None) -> Algorithm | None:
    """The steps, if they are asked for or come cheap. They solve all pairs, and nothing else."""
    ball, terminals = problem.ball, problem.terminals
    if problem.kind in CHOSEN:
        if step is not None:
            kind = KIND_TEXTS[problem.kind]
            raise InputError(f"the paper's steps serve all pairs, so there are none for {kind}")
        return None
    if isinstance(source, Parts) or step is not None:
        return Algorithm.of(ball, terminals)
    if len(terminals) * ball.directions <= _LARGEST_WITH_STEPS:
        with suppress(StaircaseTooLarge):
            return Algorithm.of(ball, terminals)
    return None


def _numbering(source: Record | Parts, terminals: Points) -> dict[str, Any]:
    """A terminal has the number and the name of the first point read there, and answers to all."""
    listing = source.listed()
    places, names = terminals.find(listing.terminals)[listing.places], listing.names
    merged = Listing(terminals, places, names)
    later = np.setdiff1d(np.arange(len(places)), merged.numbers - 1).tolist()
    return {
        "numbers": merged.numbers.tolist(),
        "repeats": {i + 1: int(places[i]) for i in later},
        "names": merged.first_names,
        "otherNames": [(names[i], int(places[i])) for i in later] if names else [],
    }


def _ends(segments: list[Segment]) -> Points:
    return Points.of([point for segment in segments for point in segment])
