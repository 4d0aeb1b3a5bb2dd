"""What the page of a result, a report or an explanation holds, and where it opens."""

from contextlib import suppress
from typing import Any

import numpy as np

from exactmmn.checker.verdict import Verdict
from exactmmn.decomposition.staircases import StaircaseTooLarge
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Parts
from exactmmn.explanation.sides import Side
from exactmmn.geometry.ball import Ball, vertex
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points, Segments, point_text
from exactmmn.numbers.arrays.column import Array, combine
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Segment
from exactmmn.pictures.labels import Labels, label_texts
from exactmmn.pictures.page.algorithm import Algorithm
from exactmmn.pictures.page.frames import Grid, Placement
from exactmmn.pictures.viewport import Window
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
    ball, terminals = source.ball, source.terminals.distinct()
    if (size := len(terminals) * ball.directions) > _LARGEST:
        raise InputError(
            f"{len(terminals)} terminals times {ball.directions} directions are past the limit of "
            f"{_LARGEST} for a page; a .png has no such limit"
        )
    texts = label_texts(labels, source.terminals)

    algorithm = None
    if isinstance(source, Parts) or step is not None:
        algorithm = Algorithm.of(ball, terminals)
    elif size <= _LARGEST_WITH_STEPS:
        with suppress(StaircaseTooLarge):
            algorithm = Algorithm.of(ball, terminals)
    networks = {} if algorithm is None else {"union": algorithm.union}
    illegal = Segments.of([])
    if isinstance(source, Record):
        legal = _are_legal(ball, source.segments)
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
    return {
        "heading": _heading(source, report),
        "failed": report is not None and not report.valid,
        "facts": _facts(
            source, report, len(terminals), None if len(illegal) else networks.get("network")
        ),
        "ball": (drawn / np.abs(drawn).max()).tolist(),
        "terminals": list(map(point_text, points)),
        "labels": [texts.get(point, "") for point in points] if texts else None,
        "frames": frames,
        "unionLength": None if algorithm is None else readable(algorithm.union.length),
        "direction": source.direction,
        "step": step or first_step,
        "side": side.name if side else "shortest",
        "pair": pair and [points.index(point) for point in pair],
        "segmentAtFault": segment is not None,  # it is then the last of the stray ones
    }


def _heading(source: Record | Parts, report: Verdict | None) -> str:
    if report is not None:
        return str(report)
    return "A network" if isinstance(source, Record) else "The 2.5-approximation, step by step"


def _facts(
    source: Record | Parts, report: Verdict | None, count: int, network: Network | None
) -> list[tuple[str, str]]:
    """The length is measured, and a bound is called proved only if the checker proved it."""
    facts = [("terminals", str(count))]
    if not isinstance(source, Record):
        return facts
    if source.method is not None:
        facts.append(("method", source.method))
    if source.direction is not None:
        facts.append(("for", f"direction {source.direction} alone"))
    if network is not None:
        facts.append(("length", readable(network.length)))
    if report is not None and report.lower_bound is not None:
        facts.append(("proved bound", readable(report.lower_bound)))
    elif source.lower_bound is not None:
        facts.append(("stated bound", readable(source.lower_bound)))
    return facts


def _are_legal(ball: Ball, segments: Segments) -> Array:
    p, q = segments.starts, segments.ends
    parallel = [
        combine((x, q.y), (-x, p.y), (-y, q.x), (y, p.x)).is_zero()
        for x, y in ball.vertices[: ball.directions]
    ]
    return np.logical_or.reduce(parallel)


def _ends(segments: list[Segment]) -> Points:
    return Points.of([point for segment in segments for point in segment])
