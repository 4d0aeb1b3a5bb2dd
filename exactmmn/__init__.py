"""Exact, certified minimum Manhattan networks in planes whose unit ball is a polygon.

Start with `solve`, which builds a network, and `check`, which judges one:

>>> import exactmmn as mmn
>>> result = mmn.solve([(0, 0), (19, 7)], ball="octagon")
>>> print(result.length, result.optimal, mmn.check(result))
12 + 7*sqrt(2) True valid

The names in `__all__` and the module `exactmmn.strategies` are the public interface; every other
module may change. Each name is imported on first use, so that a command loads only what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactmmn.version import VERSION

__version__ = VERSION

_HOMES = {
    "Algebraic": "numbers.fields.algebraic",
    "Ball": "geometry.ball",
    "Explanation": "api.explanation",
    "InputError": "errors",
    "InputWarning": "errors",
    "Report": "api.report",
    "Result": "api.result",
    "assert_valid": "oracles.grading.assertion",
    "check": "api.check",
    "explain": "api.explanation",
    "export": "exports.tables",
    "generate": "oracles.families.catalogue",
    "grade": "oracles.grading.run",
    "load": "api.result",
    "oracle": "oracles.corpus.folder",
    "plot": "pictures.output",
    "read_points": "readers.points",
    "solve": "api.solve",
    "to_networkx": "exports.tables",
    "to_sympy": "numbers.expressions.symbolic",
    "worst_case": "oracles.worst.search",
    "write_witness": "api.witness",
}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from exactmmn.api.check import check as check
    from exactmmn.api.explanation import Explanation as Explanation
    from exactmmn.api.explanation import explain as explain
    from exactmmn.api.report import Report as Report
    from exactmmn.api.result import Result as Result
    from exactmmn.api.result import load as load
    from exactmmn.api.solve import solve as solve
    from exactmmn.api.witness import write_witness as write_witness
    from exactmmn.errors import InputError as InputError
    from exactmmn.errors import InputWarning as InputWarning
    from exactmmn.exports.tables import export as export
    from exactmmn.exports.tables import to_networkx as to_networkx
    from exactmmn.geometry.ball import Ball as Ball
    from exactmmn.numbers.expressions.symbolic import to_sympy as to_sympy
    from exactmmn.numbers.fields.algebraic import Algebraic as Algebraic
    from exactmmn.oracles.corpus.folder import oracle as oracle
    from exactmmn.oracles.families.catalogue import generate as generate
    from exactmmn.oracles.grading.assertion import assert_valid as assert_valid
    from exactmmn.oracles.grading.run import grade as grade
    from exactmmn.oracles.worst.search import worst_case as worst_case
    from exactmmn.pictures.output import plot as plot
    from exactmmn.readers.points import read_points as read_points
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactmmn' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"exactmmn.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*_HOMES, "__version__"]
