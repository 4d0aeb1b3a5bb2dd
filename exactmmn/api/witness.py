"""`write_witness`."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactmmn.api.check import exact_report
from exactmmn.api.report import Report
from exactmmn.api.result import Result, from_document
from exactmmn.errors import InputError, located, quote
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.files.text import read_text
from exactmmn.progress import showing
from exactmmn.results.reading import parse_document
from exactmmn.witness.writing import require_listed, witness

if TYPE_CHECKING:
    from exactmmn.files.text import Source


@showing()
def write_witness(result: "Result | Source | Mapping[str, Any]", path: PathLike) -> None:
    """Write the hints with which `mmn-verify`, a checker proved in Coq, confirms a result file.

    `result` is a Result, a result file or the mapping that one holds. The witness of a Result fits
    the file that `result.save` writes. InputError says if the result is invalid, or holds what
    `mmn-verify` does not cover: its numbers must all be a + b*sqrt(d), with one d.

    >>> import pathlib, tempfile
    >>> import exactmmn as mmn
    >>> result = mmn.solve([(0, 0), (4, 2)], method="optimal")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     mmn.write_witness(result, path := pathlib.Path(folder, "result.witness"))
    ...     path.read_text().split()[0]
    'exactmmn-witness/2'
    """
    if not (report := write_if_valid(result, path)):
        raise InputError(f"an invalid result has no witness: {report.reason}")


def write_if_valid(source: Any, path: PathLike) -> Report:
    """The checker's report. Nothing is written unless it is valid."""
    if isinstance(source, Result | Mapping):
        report, text = _witness_of(source)
    elif isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        if _is_same_file(source, path):
            raise InputError(f"cannot write {path}: it is the result file")
        content, name = read_text(source)
        document = parse_document(content, name)
        with located(name):
            report, text = _witness_of(document)
    else:
        raise InputError(f"expected a result or a result file, not {quote(source)}")
    if report:
        with atomic_write(path) as stream:
            stream.write(text.encode())
    return report


def _is_same_file(source: Any, path: PathLike) -> bool:
    try:
        return os.path.samefile(source, path)
    except (OSError, TypeError, ValueError):
        return False


def _witness_of(given: Any) -> tuple[Report, str]:
    result = given if isinstance(given, Result) else from_document(given)
    if result is not given:
        require_listed(result.ball, given["ball"])
    report = exact_report(result)
    return report, witness(result) if report else ""
