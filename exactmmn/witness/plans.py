"""The text of a plan, which adds up what routes pay and splits into cases."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any


def counted(items: Sequence[object], separator: str = " ") -> str:
    return separator.join(map(str, [len(items), *items]))


def together(plans: Sequence[str]) -> str:
    """The sum of the plans, as a tree of little depth."""

    def words(start: int, stop: int) -> Iterator[str]:
        if stop - start == 1:
            yield plans[start]
        else:
            yield "both"
            yield from words(start, (start + stop) // 2)
            yield from words((start + stop) // 2, stop)

    return "\n".join(words(0, len(plans))) if plans else "done"


def by_cases(
    nodes: Iterator[Any],
    cases: Callable[[Mapping[str, Any], str, str], str],
    leaf: Callable[[Any, tuple], str],
    above: tuple[tuple[Mapping[str, Any], bool], ...] = (),
) -> str:
    """The plan of a tree in preorder. A leaf gets the splits above it; True is a first side."""
    if not isinstance(node := next(nodes), Mapping) or "bound" in node:
        return leaf(node, above)
    first, second = (by_cases(nodes, cases, leaf, (*above, (node, b))) for b in (True, False))
    return cases(node, first, second)
