"""Pictures of the paper's algorithm: each step of a direction, and the table of a staircase."""

from collections.abc import Sequence

import numpy as np

from exactmmn.errors import InputError
from exactmmn.explanation.parts import Parts, Strip
from exactmmn.explanation.sides import Side, side_of
from exactmmn.explanation.table import Table
from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number, Point, Segment
from exactmmn.pictures.insets import ball_inset
from exactmmn.pictures.networks import Sketch, network_layers, pen_for, placed_lines, window_around
from exactmmn.pictures.scene import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALE_ORANGE,
    PALE_PURPLE,
    PALE_SKY,
    RED,
    Drawing,
    Label,
    Layer,
    closed,
)
from exactmmn.pictures.viewport import Window, extremes
from exactmmn.problem import Problem
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.paper import paper_runs

_MOST_FOR_PAIRS = 200  # terminals; their pairs grow with the square
_MOST_NUMBERED = 40  # terminals of a table


def step_sketch(subject: Parts | Side, step: str | None) -> Sketch:
    """With no step, a side shows its completion, and an explanation its optimal network."""
    found = subject.explanation if isinstance(subject, Side) else subject
    if step == "pairs":
        return _pairs(found)
    if step == "union":
        return _union(found)
    window, layers = _regions(found, with_staircases=step != "strips")
    pen, title = pen_for(found.terminals), f"the {step}"

    def lines(segments: Segments, colour: str, width: float, name: str) -> Layer:
        return Layer("lines", placed_lines(window, segments), colour, width * pen, name=name)

    def switches(strips: Sequence[Strip]) -> Layer:
        wide = [strip.switch for strip in strips if strip.extent and not strip.degenerate]
        return lines(Segments.of(wide), RED, 1.5, "switch")

    if step == "staircases" and not found.staircases:
        title = "there is no staircase"
    elif step == "strips" and not found.strips:
        title = "there is no strip"
    elif step is None and subject is found:
        optimal = lines(Segments.of(found.segments), BLACK, 0.7, "optimal network")
        layers += [optimal, switches(found.strips)]
        title = f"an optimal network, {length_text(found.optimum)}"
    elif step not in ("strips", "staircases"):
        side = subject if isinstance(subject, Side) else side_of(found)
        held = lines(side.network, BLUE, 2.8, "side network")
        if step == "side":
            layers.append(held)
            title = f"the {side.name} side network, {length_text(side.extent)}"
        else:
            layers += [lines(side.segments, BLACK, 0.7, "added"), held, switches(side.strips)]
            title = f"the {side.name} completion, {length_text(side.length)}"
    return _sketch(found, window, layers, f"Direction {found.direction}: {title}")


def table_sketch(table: Table) -> Sketch:
    terminals, walls = Points.of(table.terminals), Segments.of(table.walls)
    chain = (table.corner, *table.terminals[:: -1 if table.mirrored else 1])
    window, pen = window_around(terminals, walls), pen_for(terminals)
    outline = window.place(_outlines(table.ball, table.direction, [chain]))
    layers = [
        Layer("areas", [outline], PALE_PURPLE),
        Layer("lines", placed_lines(window, walls), BLUE, 1.8 * pen, name="wall"),
    ]
    for case, colour in ("a", GREEN), ("b", RED), ("c", BLACK):
        runs = [run for split in table.splits if split.case == case for run in split.segments]
        shapes = placed_lines(window, Segments.of(runs))
        layers.append(Layer("lines", shapes, colour, pen, name=f"case ({case})"))
    layers.append(network_layers(window, terminals, walls)[1])

    # Each number stands on the side away from the staircase.
    ends, labels = placed_lines(window, walls), []
    if len(terminals) <= _MOST_NUMBERED:
        first, last = _wall_directions(table)
        places = enumerate(window.place(terminals), 1)
        labels = [Label(at, str(t), tuple(first + last), False) for t, at in places]
        labels += [
            Label(ends[0].mean(axis=0), "0", tuple(-last), False),
            Label(ends[1].mean(axis=0), str(len(terminals) + 1), tuple(-first), False),
        ]
    title = f"The table of a staircase, {length_text(table.length)}"
    return Sketch(window, Drawing(layers, labels), [ball_inset(table.ball, table.direction)], title)


def _wall_directions(table: Table) -> Array:
    """Unit vectors along the two walls, away from their corner."""
    vertices, count = Points.of(table.ball.vertices), len(table.ball.vertices)
    k = table.direction + (0 if table.upper else table.ball.directions)
    along = Window.around(vertices).place(vertices)[[(k + 1) % count, k]]
    return (along / np.hypot(*along.T)[:, None])[:: -1 if table.mirrored else 1]


def listed_pairs(found: Parts) -> list[Segment]:
    """F_k, if it is small enough to be read."""
    if len(found.terminals) > _MOST_FOR_PAIRS:
        raise InputError(
            f"the step pairs is shown for at most {_MOST_FOR_PAIRS} terminals, and there are "
            f"{len(found.terminals)}; on an .html page, any one pair can be chosen"
        )
    return list(found.ball.pairs(found.terminals, found.direction))


def _pairs(found: Parts) -> Sketch:
    generating = set(found.generating_pairs)
    others = [pair for pair in listed_pairs(found) if pair not in generating]
    grid, pen = _grid(found), pen_for(found.terminals)
    window = window_around(found.terminals, grid)
    chords = [placed_lines(window, Segments.of(p)) for p in (others, found.generating_pairs)]
    layers = [
        Layer("lines", placed_lines(window, grid), GREY, 0.3 * pen, 0.5, "grid"),
        Layer("dashes", chords[0], ORANGE, 0.7 * pen, name="other pair"),
        Layer("lines", chords[1], BLUE, pen, name="generating pair"),
    ]
    k, count = found.direction, len(others) + len(generating)
    return _sketch(found, window, layers, f"Direction {k}: the {count} pairs of F_{k}")


def _grid(found: Parts) -> Segments:
    """The lines along b_k and b_(k+1) through the terminals, as far as they cross each other."""
    placed = change_frame(found.ball, found.terminals, None, found.direction)
    (left, right), (bottom, top) = extremes(placed.x), extremes(placed.y)
    lines = [((left, y), (right, y)) for _, y in placed] + [
        ((x, bottom), (x, top)) for x, _ in placed
    ]
    grid = Segments.of(list(dict.fromkeys(lines)))
    return Segments(
        *(
            change_frame(found.ball, ends, found.direction, None)
            for ends in (grid.starts, grid.ends)
        )
    )


def _union(found: Parts) -> Sketch:
    instance, k = Instance.of(Problem(found.ball, found.terminals)), found.direction
    runs = paper_runs(instance)
    union, own = instance.network(runs), instance.network({k: runs[k]}).segments()
    segments, pen = union.segments(), pen_for(found.terminals)
    window = window_around(found.terminals, segments)
    layers = [
        Layer(
            "lines", placed_lines(window, own), PALE_ORANGE, 4.5 * pen, name=f"from direction {k}"
        ),
        Layer("lines", placed_lines(window, segments), BLUE, pen, name="union"),
    ]
    title = f"The union of the {len(runs)} shortest completions, {length_text(union.length)}"
    return _sketch(found, window, layers, title)


def _sketch(found: Parts, window: Window, layers: list[Layer], title: str) -> Sketch:
    _, dots = network_layers(window, found.terminals, Segments.of([]))
    return Sketch(
        window, Drawing([*layers, dots]), [ball_inset(found.ball, found.direction)], title
    )


def _regions(found: Parts, with_staircases: bool) -> tuple[Window, list[Layer]]:
    """Every fill is opaque, since two colours that blend would pass for a third kind of region."""
    strips = [strip for strip in found.strips if strip.extent]
    chains: list[Sequence[Point]] = [(strip.start, strip.end) for strip in strips]
    chains += [(s.origin, *s.terminals[:: 1 if s.upper else -1]) for s in found.staircases]
    corners = _outlines(found.ball, found.direction, chains)
    window, pen = (
        Window.around(Points.concatenate([found.terminals, corners])),
        pen_for(found.terminals),
    )
    shapes = np.split(window.place(corners), np.cumsum([2 * len(c) for c in chains], dtype=int))
    staircases = shapes[len(strips) : -1] if with_staircases else []
    areas, lines = [Layer("areas", staircases, PALE_PURPLE, name="staircase")], []
    for vertical, colour, name in (False, PALE_ORANGE, "horizontal"), (True, PALE_SKY, "vertical"):
        own = [
            (s, shape) for s, shape in zip(strips, shapes, strict=False) if s.vertical == vertical
        ]
        wide, flat = (
            [shape for s, shape in own if s.degenerate == is_flat] for is_flat in (False, True)
        )
        name = f"{name} strip"
        areas.append(Layer("areas", wide, colour, name=name))
        lines.append(
            Layer("lines", [s[::2] for s in flat], colour, 4 * pen, name=name * (not wide))
        )
    beneath = Layer("lines", [closed(shape) for shape in areas[1].shapes], ORANGE, 0.45 * pen)
    return window, [*areas, beneath, *lines]


def length_text(length: Number) -> str:
    exact = str(length)
    return f"length {exact}" if len(exact) <= 20 else f"length about {decimal_text(length)}"


def _outlines(ball: Ball, k: int, chains: Sequence[Sequence[Point]]) -> Points:
    """The corners of each closed chain, if it goes from point to point along b_(k+1), then b_k.

    The two ends of a strip give its parallelogram; an origin and its terminals give a staircase.
    """
    placed = change_frame(ball, Points.of([p for chain in chains for p in chain]), None, k)
    sizes = np.array([len(chain) for chain in chains], int)
    index = np.arange(len(placed))
    following = index + 1
    following[sizes.cumsum() - 1] -= sizes
    x, y = np.repeat(index, 2), np.column_stack([index, following]).ravel()
    return change_frame(ball, Points(placed.x.take(x), placed.y.take(y)), k, None)
