"""Figures and tables after Catusse, Chepoi, Nouioua and Vaxès, arXiv:1004.5517.

    python examples/reproduce_paper.py [-o FOLDER] [--seed S] [--quick] [--only PART...]

The paper gives no coordinates, so every instance here is ours. The same seed gives the same files,
but for the running times.
"""

import argparse
import random
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import mean

import matplotlib
from grid_model import best_on_grid
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

import exactmmn as mmn

GUARANTEES = {"paper": 2.5, "cut": 2, "best": 2}
COLOURS = {"paper": "#E69F00", "cut": "#0072B2", "best": "#009E73"}
FAMILIES = ("uniform", "ties", "lines", "staircase", "competing")
DECAGON = "5,1 4,3 1,4 -2,3 -4,1"  # the ball of Figures 1 and 4


class Reproduction:
    def __init__(self, folder: Path, seed: int, quick: bool) -> None:
        self.folder, self.seed, self.quick = folder, seed, quick
        self.lines = ["# The paper reproduced", "", f"Seed {seed}. All instances are our own."]

    def figure(self, rows: int, columns: int) -> tuple[Figure, list[Axes]]:
        figure = Figure(figsize=(5.2 * columns, 4 * rows), layout="constrained")
        return figure, list(figure.subplots(rows, columns, squeeze=False).flat)

    def save(self, figure: Figure, name: str) -> None:
        figure.savefig(self.folder / f"{name}.png", dpi=130)
        with matplotlib.rc_context({"pdf.fonttype": 42}):  # publishers refuse Type 3 fonts
            figure.savefig(self.folder / f"{name}.pdf", metadata={"CreationDate": None})

    def table(self, title: str, head: list[str], rows: Iterable[Iterable[object]]) -> None:
        lines = [f"| {' | '.join(map(str, row))} |" for row in (head, ["---"] * len(head), *rows)]
        self.lines += ["", f"## {title}", "", *lines]
        print(title, *lines, "", sep="\n", flush=True)

    def remark(self, text: str) -> None:
        self.lines += ["", text]
        print(text, end="\n\n")

    def network(self) -> None:
        """Figure 1: a Manhattan network under the ball of Figure 4."""
        points = [(0, 9), (6, 24), (9, 0), (17, 13), (22, 28), (29, 4), (36, 19)]
        result = mmn.solve(points, DECAGON, "paper" if self.quick else "best")
        figure, (ax,) = self.figure(1, 1)
        mmn.plot(result, ax=ax, labels="numbers")
        ax.set_title(f"a Manhattan network of length {float(result.length):.2f}")
        self.save(figure, "figure1-network")

    def completion(self) -> None:
        """Figure 5: strips, staircases, and the completion of the lower sides."""
        found = mmn.explain(mmn.read_points(Path(__file__).with_name("nine.txt")), "hexagon", 0)
        side = found.side("lower")
        figure, axes = self.figure(2, 2)
        for ax, step in zip(axes, ("staircases", "side", "completion"), strict=False):
            mmn.plot(side, ax=ax, step=step)
        mmn.plot(side.tables[0], ax=axes[3])
        self.save(figure, "figure5-completion")
        head = [*found.completions, "optimum"]
        self.table("Figure 5", head, [[*found.completions.values(), found.optimum]])

    def interval(self) -> None:
        """Figure 4: the shortest paths from p to q fill a parallelogram."""
        ball, p, q = mmn.Ball(DECAGON), (0, 0), (8, 13)
        radius = ball.distance(p, q)
        figure, (left, right) = self.figure(1, 2)
        mmn.plot(ball, ax=left)
        sphere = [(float(radius * x), float(radius * y)) for x, y in ball.vertices]
        corners = [(float(x), float(y)) for x, y in ball.interval(p, q)]
        right.add_patch(Polygon(sphere, fill=False, color="0.3"))
        right.add_patch(Polygon(corners, facecolor="#56B4E9", edgecolor=COLOURS["cut"]))
        for x, y in sphere:
            right.plot([0, x], [0, y], color="0.7", linewidth=0.6, zorder=0)
        for name, point, offset in ("p", p, (2, -14)), ("q", q, (4, 5)):
            right.plot(*point, "ko")
            right.annotate(name, point, offset, textcoords="offset points")
        right.set(aspect="equal", title=f"I(p, q) in the ball of radius {radius} around p")
        self.save(figure, "figure4-interval")

    def off_grid(self) -> None:
        """Figure 2: under the hexagon, the optimum may leave the lines through the terminals.

        The paper's figure also says that the optimum is unique. That is not shown here.
        """
        ball = mmn.Ball("hexagon")
        u, v = ball.vertices[0], ball.vertices[2]
        steps = (0, 2), (3, 8), (6, 1), (9, 8)
        points = [(i * u[0] + j * v[0], i * u[1] + j * v[1]) for i, j in steps]
        segments, grid = best_on_grid(ball, points)
        on_grid = mmn.check(mmn.Result(ball, points, segments))
        free = mmn.solve(points, ball, "optimal")
        if not (on_grid.valid and free.length < on_grid.length):
            raise SystemExit("the grid was not beaten")
        figure, axes = self.figure(1, 2)
        titles = f"best on the grid: {on_grid.length}", f"off the grid: {free.length}"
        for ax, network, title in zip(axes, (on_grid, free), titles, strict=True):
            mmn.plot(network, ax=ax)
            (left, right), (bottom, top) = ax.spines["bottom"].get_bounds(), ax.get_ylim()
            frame = Rectangle((left, bottom), right - left, top - bottom, transform=ax.transData)
            for edge in grid:
                x, y = ([float(c) for c in axis] for axis in zip(*edge, strict=True))
                (line,) = ax.plot(x, y, color="0.6", linewidth=0.6, linestyle=":", zorder=0)
                line.set_clip_path(frame)  # the ball stands outside the frame
            ax.set_title(title)
        self.save(figure, "figure2-off-grid")
        head = ["best on the grid (floating-point model)", "off the grid", "proved lower bound"]
        self.table("Figure 2", head, [[on_grid.length, free.length, free.lower_bound]])
        self.remark(
            "This shows that the optimum lies off the grid. It does not show that the optimum is "
            "unique, as the paper says of its own instance."
        )

    def more_directions(self) -> None:
        """Figure 3: one set of terminals, as the ball gains directions."""
        rng = random.Random(self.seed)
        points = [(rng.randrange(40), rng.randrange(30)) for _ in range(3 if self.quick else 7)]
        figure, axes = self.figure(2, 3)
        rows = []
        for ax, count in zip(axes, (4, 6, 8, 10, 12, 16), strict=True):
            result = mmn.solve(points, f"regular:{count}", "best" if self.quick else "optimal")
            mmn.plot(result, ax=ax)
            ax.set_title(f"{count // 2} directions: length {float(result.length):.1f}")
            figures = (f"{float(number):.3f}" for number in (result.length, result.lower_bound))
            rows.append([f"regular:{count}", *figures, result.optimal])
        self.save(figure, "figure3-directions")
        self.table("Figure 3", ["ball", "length", "lower bound", "proved optimal"], rows)

    def ratios(self) -> None:
        """Each ratio is to a proved lower bound, so it is never below the ratio to the optimum."""
        figure, axes = self.figure(1, 3)
        rows = []
        settings = ("l1", 0, 12), ("l1", None, 12), ("1,0 1,1 0,1", None, 6)
        for ax, (ball, direction, n) in zip(axes, settings, strict=True):
            found: dict[str, list[float]] = {method: [] for method in GUARANTEES}
            for i in range(2 if self.quick else 100):
                points = mmn.generate(
                    FAMILIES[i % len(FAMILIES)], n, ball, seed=1000 * self.seed + i
                )
                bound = mmn.solve(points, ball, "optimal", direction).lower_bound
                for method, ratios in found.items():
                    length = mmn.solve(points, ball, method, direction).length
                    ratios.append(float(length / bound) if length else 1.0)
            scope = "all directions" if direction is None else "one direction"
            name = f"{ball}, {scope}"
            for place, (method, ratios) in enumerate(found.items()):
                limit = GUARANTEES[method] / (1 if direction is None else 2)
                across = [place - 0.3 + 0.6 * i / len(ratios) for i in range(len(ratios))]
                ax.plot(across, ratios, ".", color=COLOURS[method])
                ax.hlines(limit, place - 0.4, place + 0.4, "k", "dashed", zorder=0)
                ax.annotate(
                    f"{limit:g}", (place, limit), (0, 3), textcoords="offset points", ha="center"
                )
                rows.append([name, n, method, f"{mean(ratios):.4f}", f"{max(ratios):.4f}", limit])
            ax.set_xticks(range(len(found)), list(found))
            ax.set_title(f"{n} terminals, ball {ball}\n{scope}")
            ax.margins(y=0.1)
        figure.supylabel("length / proved bound", fontsize="medium")
        figure.supxlabel(
            "one dot for each instance; the dashed line is the guarantee", fontsize="medium"
        )
        self.save(figure, "ratios")
        self.table(
            "Measured ratios", ["problem", "n", "method", "mean", "worst", "guarantee"], rows
        )

    def worst_case(self) -> None:
        """How near each method comes to its guarantee."""
        rows, (size, effort) = [], (4, 10) if self.quick else (6, 1500)
        for method, direction in ("paper", 0), ("paper", None), ("cut", None):
            found = mmn.worst_case(method, size, direction=direction, seed=self.seed, effort=effort)
            scope = "all directions" if direction is None else "one direction"
            limit = GUARANTEES[method] / (1 if direction is None else 2)
            points = " ".join(f"({x}, {y})" for x, y in found.terminals)
            rows.append([method, scope, found.ratio, f"{float(found.ratio):.4f}", limit, points])
        head = ["method", "pairs", "ratio", "as a decimal", "guarantee", "terminals"]
        self.table(f"The worst ratios found on up to {size} terminals, under l1", head, rows)

    def running_time(self) -> None:
        sizes = [10, 1000] if self.quick else [100, 300, 1000, 3000, 10_000, 30_000, 100_000]
        seconds: dict[str, list[float]] = {method: [] for method in GUARANTEES}
        for n in sizes:
            points = mmn.generate("uniform", n, seed=self.seed)
            for method, times in seconds.items():
                start = time.perf_counter()
                mmn.solve(points, method=method, check=False)
                times.append(time.perf_counter() - start)
        figure, (ax,) = self.figure(1, 1)
        for (method, times), marker in zip(seconds.items(), "so^", strict=True):
            ax.loglog(sizes, times, marker=marker, color=COLOURS[method], label=method)
        ax.set(xlabel="terminals", ylabel="seconds", title="Uniform points under l1")
        ax.legend()
        self.save(figure, "running-time")
        rows = (
            [n, *(f"{times[i]:.3f}" for times in seconds.values())] for i, n in enumerate(sizes)
        )
        self.table("Seconds against n", ["n", *seconds], rows)


PARTS = {
    "figure1": Reproduction.network,
    "figure2": Reproduction.off_grid,
    "figure3": Reproduction.more_directions,
    "figure4": Reproduction.interval,
    "figure5": Reproduction.completion,
    "ratios": Reproduction.ratios,
    "worst-case": Reproduction.worst_case,
    "running-time": Reproduction.running_time,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("-o", "--output", type=Path, default=Path("out"), metavar="FOLDER")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--quick", action="store_true", help="tiny samples, to try the command")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="just these parts")
    args = parser.parse_args()
    args.output.mkdir(parents=True, exist_ok=True)
    run = Reproduction(args.output, args.seed, args.quick)
    for name in args.only:
        PARTS[name](run)
    (args.output / "tables.md").write_text("\n".join(run.lines) + "\n", encoding="utf-8")
    print(f"The figures and tables.md are in {args.output}")


if __name__ == "__main__":
    main()
