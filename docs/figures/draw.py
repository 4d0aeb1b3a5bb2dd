"""Draw the pictures of docs/concepts.md: `python docs/figures/draw.py [svg|png] [FOLDER]`."""

import sys
from pathlib import Path

import matplotlib
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import exactmmn as mmn

# From Okabe and Ito's palette, as in the library's own pictures.
BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#777777"
STYLE = {"svg.fonttype": "none", "svg.hashsalt": "concepts", "font.size": 11}


def panels(*titles, height=3.0):
    figure = Figure(figsize=(9, height), layout="constrained")
    axes = figure.subplots(1, len(titles))
    for ax, title in zip(axes, titles, strict=True):
        ax.set_title(title, fontsize=11)
        ax.set_aspect("equal", adjustable="datalim")
        ax.axis("off")
    return figure, axes


def columns(points):
    return [float(x) for x, _ in points], [float(y) for _, y in points]


def line(ax, points, colour="black", width=2.0, style="-"):
    ax.plot(*columns(points), color=colour, linewidth=width, linestyle=style)


def fill(ax, points, colour):
    """A pale but opaque shade, so that two never blend into a third."""
    ax.fill(*columns(points), color=[0.78 + 0.22 * part for part in to_rgb(colour)], linewidth=0)


def box(ax, p, q, colour):
    fill(ax, [p, (q[0], p[1]), q, (p[0], q[1])], colour)


def dots(ax, points, colour="black"):
    ax.plot(*columns(points), "o", color=colour, markersize=7, zorder=3)


def label(ax, point, text, right=0, up=0, colour="black"):
    side = "center" if right == 0 else "left" if right > 0 else "right"
    place = {"xytext": (right, up), "textcoords": "offset points", "ha": side, "va": "center"}
    ax.annotate(text, tuple(map(float, point)), color=colour, **place)


def unit_ball(ax, ball):
    ax.update_datalim([(-1.35, -1.35), (1.35, 1.35)])  # room for the labels
    line(ax, [*ball.vertices, ball.vertices[0]], width=1.2)
    for k, (x, y) in enumerate(ball.vertices):
        line(ax, [(0, 0), (x, y)], GREY, 0.8)
        label(ax, (1.22 * float(x), 1.2 * float(y)), f"b_{k}")


def balls():
    figure, axes = panels("l1", "hexagon", "octagon", height=2.7)
    for ax in axes:
        ball = mmn.Ball(ax.get_title())
        fill(ax, ball.vertices, BLUE)
        unit_ball(ax, ball)
    return figure


def paths():
    figure, axes = panels("l1", "hexagon", height=2.5)
    p, q = (0, 0), (6, 3)
    for ax in axes:
        corners = mmn.Ball(ax.get_title()).interval(p, q)
        u, v = corners[1], corners[3]
        steps = [(0, 0), (0, 0.6), (0.35, 0.6), (0.35, 1), (1, 1)]
        fill(ax, corners, BLUE)
        line(ax, [p, u, q], BLUE)
        line(ax, [(s * u[0] + t * v[0], s * u[1] + t * v[1]) for s, t in steps], GREEN)
        line(ax, [p, q], RED, 1.2, "--")
        dots(ax, [p, q])
        label(ax, p, "p", -8)
        label(ax, q, "q", 8)
        label(ax, (2.2, 0.75), "not legal", 1, 0, RED)
    return figure


def networks():
    p, q, r, s = terminals = [(0, 1), (1, 4), (5, 3), (4, 0)]
    tree = [(q, (1, 1)), (p, (4, 1)), ((4, 1), s), ((4, 1), (5, 1)), ((5, 1), r)]
    ring = [*tree, (q, (5, 4)), ((5, 4), r)]
    assert set(mmn.check(mmn.Result("l1", terminals, tree)).pair) == {q, r}
    long, short = mmn.check(mmn.Result("l1", terminals, ring)), mmn.solve(terminals)
    assert long and short.optimal
    figure, axes = panels(
        "invalid: q to r is a detour",
        f"valid: length {long.length}",
        f"optimal: length {short.length}",
        height=2.6,
    )
    for ax, segments in zip(axes, [tree, ring, short.segments], strict=True):
        for segment in segments:
            line(ax, segment, BLUE)
        dots(ax, terminals)
    dots(axes[0], [q, r], RED)
    label(axes[0], q, "q", -8)
    label(axes[0], r, "r", 8)
    return figure


def wanted():
    pins = {"a": (0, 1), "b": (1, 4), "c": (5, 3), "d": (4, 0)}
    kinds = {
        "all pairs": {},
        "the root a": {"root": "a"},
        "a to c, and b to d": {"pairs": [("a", "c"), ("b", "d")]},
    }
    results = {title: mmn.solve(pins, method="optimal", **kind) for title, kind in kinds.items()}
    figure, axes = panels(
        *(f"{title}: length {r.length}" for title, r in results.items()), height=2.6
    )
    for ax, result in zip(axes, results.values(), strict=True):
        for segment in result.segments:
            line(ax, segment, BLUE)
        dots(ax, result.terminals)
        for name, point in pins.items():
            label(ax, point, name, -8 if point[0] < 2 else 8)
    return figure


def directions():
    figure, (cones, plane, frame) = panels(
        "the 3 directions of the hexagon", "a pair of direction 0", "the same in its frame"
    )
    ball = mmn.Ball("hexagon")
    b = ball.vertices
    for k in range(6):
        u, v = b[k], b[(k + 1) % 6]
        fill(cones, [(0, 0), u, v], (BLUE, ORANGE, GREEN)[k % 3])
        label(cones, ((u[0] + v[0]) / 3, (u[1] + v[1]) / 3), str(k % 3))
    unit_ball(cones, ball)
    for ax, (u, v) in (plane, b[:2]), (frame, [(1, 0), (0, 1)]):
        steps = [(0, 0), (1, 0), (1, 2), (3, 2), (3, 3), (4, 3), (4, 0), (0, 3)]
        *path, lower, upper = [(x * u[0] + y * v[0], x * u[1] + y * v[1]) for x, y in steps]
        fill(ax, [path[0], lower, path[-1], upper], BLUE)
        line(ax, path, BLUE)
        dots(ax, [path[0], path[-1]])
        label(ax, (2.4, 0), "along b_0", 0, -10, GREY)
        label(ax, upper, "along b_1", 0, 10, GREY)
    return figure


def strips():
    figure, (first, second, third) = panels(
        "a vertical strip", "its path, with the switch", "a horizontal strip", height=3.1
    )
    terminals = [(0, 4), (2, 0), (4, 6), (7, 2), (8, 5)]
    found = {(s.start, s.end, s.vertical) for s in mmn.explain(terminals).strips}
    assert {((2, 0), (4, 6), True), ((0, 4), (8, 5), False)} <= found
    for ax in first, second, third:
        dots(ax, terminals)
    for x, y in terminals:
        line(first, [(x, -0.5), (x, 6.5)], GREY, 0.6, ":")
        line(third, [(-0.5, y), (8.5, y)], GREY, 0.6, ":")
    for ax in first, second:
        box(ax, (2, 0), (4, 6), BLUE)
    line(second, [(2, 0), (2, 3.4), (4, 3.4), (4, 6)], BLUE)
    line(second, [(2, 3.4), (4, 3.4)], RED, 3)
    label(second, (4, 3.4), "switch", 5, 0, RED)
    label(second, (2, 1.5), "left side", -4, 0, BLUE)
    label(second, (4, 4.8), "right side", 4, 0, BLUE)
    box(third, (0, 4), (8, 5), ORANGE)
    line(third, [(0, 4), (5.5, 4), (5.5, 5), (8, 5)], ORANGE)
    line(third, [(5.5, 4), (5.5, 5)], RED, 3)
    return figure


def staircases():
    terminals = [(0, 2), (2, 0), (4, 13), (13, 4), (7, 11), (9, 9), (11, 6)]
    found = mmn.explain(terminals)
    (staircase,) = found.staircases
    figure, (parts, network) = panels(
        "a staircase of 3 terminals", "an optimal network of this direction", height=4
    )
    for ax in parts, network:
        box(ax, (2, 0), (4, 13), BLUE)
        box(ax, (0, 2), (13, 4), ORANGE)
        box(ax, (2, 2), (4, 4), GREY)
        steps = [(4, 11), (7, 11), (7, 9), (9, 9), (9, 6), (11, 6), (11, 4)]
        fill(ax, [staircase.origin, *steps], GREEN)
        dots(ax, terminals)
        dots(ax, staircase.terminals, GREEN)
    line(parts, [(4, 11), (4, 4), (11, 4)], GREEN)
    line(parts, [(2, 11), (2, 2), (11, 2)], GREY, 1.5, "--")
    line(parts, [(3, 3), (5, 0.4)], GREY, 0.6)
    label(parts, (5, 0.2), "crossing", 2)
    label(parts, staircase.origin, "origin", 4, 9)
    label(parts, (4, 7.5), "near wall", 4, 0, GREEN)
    label(parts, (2, 7.5), "far wall", -4, 0, GREY)
    for segment in found.segments:
        line(network, segment)
    return figure


def bounds():
    terminals = [(0, 1), (1, 4), (5, 3), (4, 0)]
    result = mmn.solve(terminals)
    figure, (simple, scale) = panels(
        "a simple bound: width + height", "what a bound proves", height=2.5
    )
    for segment in result.segments:
        line(simple, segment, BLUE)
    dots(simple, terminals)
    line(simple, [(0, -0.6), (5, -0.6)], GREEN, 3)
    line(simple, [(-0.6, 0), (-0.6, 4)], GREEN, 3)
    label(simple, (2.5, -0.6), "5", 0, -10, GREEN)
    label(simple, (-0.6, 2), "4", -6, 0, GREEN)
    line(scale, [(0, 0), (10, 0)], GREY, 1)
    box(scale, (2, -0.3), (8, 0.3), ORANGE)
    dots(scale, [(2, 0)], GREEN)
    dots(scale, [(8, 0)], BLUE)
    label(scale, (2, 0), "lower bound", 0, -20, GREEN)
    label(scale, (8, 0), "length", 0, -20, BLUE)
    label(scale, (5, 0), "the optimum is in here", 0, 20)
    return figure


def main(suffix="svg", folder=Path(__file__).parent):
    with matplotlib.rc_context(STYLE):
        for draw in balls, paths, networks, wanted, directions, strips, staircases, bounds:
            draw().savefig(Path(folder, f"{draw.__name__}.{suffix}"), metadata={"Date": None})


if __name__ == "__main__":
    main(*sys.argv[1:])
