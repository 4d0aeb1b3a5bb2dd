"""What a graded program reads and writes: JSON or plain text, in exact numbers or in doubles."""

import io
import json
from dataclasses import dataclass
from typing import Any

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.exports.floats import positions
from exactmmn.files.json_text import parse_json
from exactmmn.files.text import read_text
from exactmmn.geometry.points import Points, Segments, to_point, to_segments
from exactmmn.problem import Problem

PROTOCOLS = ("json", "text")
_OUTPUT = "the output"


@dataclass(frozen=True)
class Protocol:
    name: str
    floats: bool

    def __post_init__(self) -> None:
        if self.name not in PROTOCOLS:
            raise InputError(f"unknown protocol {quote(self.name)}; use {' or '.join(PROTOCOLS)}")

    @property
    def suffix(self) -> str:
        return ".json" if self.name == "json" else ".txt"

    def ask(self, problem: Problem) -> str:
        """What the program reads. The text names no root, so a root must be the first terminal."""
        ball, terminals = (
            positions(points) if self.floats else [(str(x), str(y)) for x, y in points]
            for points in (Points.of(problem.ball.vertices), problem.terminals)
        )
        k, wanted = problem.direction, wanted_keys(problem)
        if self.name == "json":
            keys = {"ball": ball, "terminals": terminals, "direction": k, **wanted}
            return json.dumps(keys) + "\n"
        rows = [(len(ball), len(terminals), -1 if k is None else k), *ball, *terminals]
        if wanted:
            rows += [(len(wanted["pairs"]),), *wanted["pairs"]]
        return "".join(" ".join(str(c).replace(" ", "") for c in row) + "\n" for row in rows)

    def segments(self, output: bytes) -> Segments:
        """What the program wrote."""
        stream = io.BytesIO(output)
        stream.name = _OUTPUT
        text, _ = read_text(stream)
        return _from_json(text) if self.name == "json" else _from_text(text)


def wanted_keys(problem: Problem) -> dict[str, Any]:
    """A root and the pairs as indices, if the problem has any. A root's pairs start from it."""
    if problem.root is not None:
        return {"root": problem.root, "pairs": problem.chosen[:, ::-1].tolist()}
    return {} if problem.pairs is None else {"pairs": problem.pairs.tolist()}


def _from_json(text: str) -> Segments:
    if not text.strip():
        raise InputError("the output is empty")
    try:
        document = parse_json(text, _OUTPUT)
    except InputError as error:
        is_rows = text.lstrip()[0] in "+-.0123456789"
        raise InputError(
            f"{error}{'; for rows of numbers, use --protocol text' * is_rows}"
        ) from None
    if not isinstance(document, dict) or not isinstance(document.get("segments"), list):
        raise InputError('the output is not a JSON object with a list "segments"')
    with located(_OUTPUT):
        return to_segments(document["segments"])


def _from_text(text: str) -> Segments:
    """Strict, unlike the reader of tables: a stray line is a fault of the program."""
    segments = []
    for number, line in enumerate(text.split("\n"), 1):
        with located(f"{_OUTPUT}, line {number}"):
            if len(words := line.split()) == 4:
                p, q = (to_point(pair, limits.RESULT_DIGITS) for pair in (words[:2], words[2:]))
                segments.append((p, q))
            elif words:
                raise InputError(f"expected x1 y1 x2 y2, not {quote(line.strip())}")
    with located(_OUTPUT):
        return Segments.of(segments)
