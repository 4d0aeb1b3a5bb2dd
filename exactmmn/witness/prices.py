"""The part `prices`, as the distances from each pair's first corner at the prices of each leaf."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from exactmmn.checker.bounds.certificate import number
from exactmmn.witness.plans import by_cases, counted, together
from exactmmn.witness.quadratic import ONE, ZERO, Quadratic
from exactmmn.witness.routes import Routes


@dataclass(frozen=True)
class _Grid:
    """A pair whose columns rise. If those of the certificate fall, it is `turned`."""

    route: int
    columns: int
    rows: int
    turned: bool

    @property
    def edges(self) -> int:
        return self.rows * (2 * self.columns - 1) - self.columns

    def question(self, split: Mapping[str, Any]) -> tuple[int, int]:
        """A step and a row. Turning the pair makes the rows above that row the first case."""
        step, row = split["step"], split["row"]
        return (self.columns - 2 - step, self.rows - 2 - row) if self.turned else (step, row)


def by_prices(named: Routes, part: Mapping[str, Any]) -> str:
    plane = named.plane
    amounts = [plane.number(number(amount, "an amount")) for amount in part["amounts"]]
    placed = plane.frame(0)
    xs, ys = (sorted({point[axis] for point in placed}) for axis in (0, 1))
    xs, ys = ([*lines, lines[-1] + ONE, lines[0] - ONE] for lines in (xs, ys))  # lines n and -1
    terminal = {point: place for place, point in enumerate(placed)}
    routes: list[str] = []

    def grid(columns: Sequence[int], rows: Sequence[int]) -> _Grid:
        if turned := columns[0] > columns[-1]:
            columns, rows = columns[::-1], rows[::-1]
        start, stop = (terminal[xs[columns[end]], ys[rows[end]]] for end in (0, -1))
        step = -1 if (falls := rows[0] > rows[-1]) else 1
        across = [xs[i] for i in (columns[0] - 1, *columns, columns[-1] + 1)]
        upward = [-ys[j] if falls else ys[j] for j in (rows[0] - step, *rows, rows[-1] + step)]
        routes.append(f"{named.name(start, stop)} {falls:d} {counted(across)} {counted(upward)}")
        return _Grid(len(routes), len(columns), len(rows), turned)

    plans = [
        _group(list(map(grid, group["columns"], group["rows"])), group["tree"], amounts)
        for group in part["groups"]
    ]
    return "\n".join(["prices", counted(routes, "\n"), together(plans)])


def _group(grids: list[_Grid], tree: Sequence[Any], amounts: list[Quadratic]) -> str:
    def cases(split: Mapping[str, Any], first: str, second: str) -> str:
        grid = grids[split["pair"]]
        step, row = grid.question(split)
        yes, no = (second, first) if grid.turned else (first, second)
        return f"cases {grid.route} {step} {row}\n{yes}\n{no}"

    def leaf(prices: Sequence[int], above: tuple) -> str:
        barred: dict[int, set[tuple[int, int]]] = {}
        for split, is_first in above:
            grid = grids[split["pair"]]
            step, row = grid.question(split)
            rows = range(row + 1, grid.rows) if is_first != grid.turned else range(row + 1)
            barred.setdefault(grid.route, set()).update((step, j) for j in rows)
        plans, stop = [], 0
        for grid in grids:
            own, stop = [amounts[i] for i in prices[stop : stop + grid.edges]], stop + grid.edges
            table = _distances(
                grid, own[::-1] if grid.turned else own, barred.get(grid.route, set())
            )
            plans.append(f"pay {grid.route} {counted(list(map(counted, table)))}")
        return together(plans)

    return by_cases(iter(tree), cases, leaf)


def _distances(
    grid: _Grid, prices: list[Quadratic], barred: set[tuple[int, int]]
) -> list[list[Quadratic]]:
    """By column and row. Where no path arrives, any value will do that no other exceeds."""
    steps, stride = grid.columns - 1, 2 * grid.columns - 1
    found = {(0, 0): ZERO}
    for i in range(grid.columns):
        for j in range(grid.rows):
            ways = []
            if (i - 1, j) in found and (i - 1, j) not in barred:
                ways.append(found[i - 1, j] + prices[j * stride + i - 1])
            if (i, j - 1) in found:
                ways.append(found[i, j - 1] + prices[(j - 1) * stride + steps + i])
            if ways:
                found[i, j] = min(ways)
    beyond = max(found.values()) if barred else ZERO
    return [[found.get((i, j), beyond) for j in range(grid.rows)] for i in range(grid.columns)]
