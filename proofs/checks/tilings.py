"""Random layouts for `tiles` that no solver would write, and the best values that they allow."""

from collections import defaultdict
from fractions import Fraction
from itertools import permutations, product

import highspy
import numpy as np
from gmpy2 import mpq

from exactmmn.checker.bounds import tiles as checker
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles import loads
from exactmmn.geometry.ball import from_frame, in_frame, vertex
from exactmmn.geometry.points import to_points
from exactmmn.geometry.polygon import cross, difference
from exactmmn.problem import Problem
from proofs.checks.tiles_reference import around, clipped, middle, slope


def box(ball, k, p, c):
    (left, bottom), (right, top) = in_frame(ball, k, p), in_frame(ball, k, c)
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return [from_frame(ball, k, z) for z in corners]


def cells(polygon, lines):
    found = [polygon]
    for (x, y), level in lines:
        halves = (clipped(cell, (s * x, s * y), s * level) for cell in found for s in (1, -1))
        found = [half for half in halves if len(half) > 2]
    return found


def fan(cell, from_middle=False):
    """The corners of a convex cell's triangles, in one list."""
    apex = middle(cell) if from_middle else min(cell)
    return [z for side in sorted(around(cell)) if apex not in side for z in (apex, *side)]


def random_routes(rng, ball, terminals):
    """Any frame, any pair, some twice, and some with a box cut short."""
    pairs = [
        (k, p, q)
        for k, (p, q) in product(range(2 * ball.directions), permutations(terminals, 2))
        if min(in_frame(ball, k, difference(q, p))) > 0
    ]

    def room(pair):  # large boxes overlap
        width, height = in_frame(ball, pair[0], difference(pair[2], pair[1]))
        return float(width * height) ** 2

    for k, p, q in rng.choices(pairs, list(map(room, pairs)), k=rng.randint(2, 4)) if pairs else []:
        shares = [rng.choice([1, 1, 1, 1, 1, mpq(1, 2)]) for _ in "xy"]
        ends = zip(in_frame(ball, k, p), in_frame(ball, k, q), shares, strict=True)
        yield k, p, q, from_frame(ball, k, [a + (b - a) * share for a, b, share in ends])


def random_layout(rng, ball, terminals):
    """Points, tiles and groups, with values 0. A route shares its tiles, or overlaps the others."""
    routes, names = list(random_routes(rng, ball, terminals)), {}
    lines = {
        (b, cross(b, z)): None
        for k, p, _, c in routes
        for b, z in product((vertex(ball, i % ball.directions) for i in (k, k + 1)), (p, c))
    }

    def name(z):
        return names.setdefault(z, len(names))

    for z in terminals:
        name(z)
    tiles, listed = {}, []
    for k, p, q, c in routes:
        is_shared = rng.random() < 0.5
        own = cells(box(ball, k, p, c), [at for at in lines if is_shared or rng.random() < 0.3])
        meshes = [fan(cell, not is_shared and rng.random() < 0.5) for cell in own]
        if not is_shared and len(meshes) > 1:  # one tile of two cells, perhaps far apart
            meshes.append(meshes.pop(rng.randrange(len(meshes))) + meshes.pop())
        tag = None if is_shared else len(listed)
        numbers = [tiles.setdefault((tag, *map(name, mesh)), len(tiles)) for mesh in meshes]
        listed.append([k, name(p), name(q), name(c), numbers])
    tiles = [list(tile[1:]) for tile in tiles]

    def tree(members, depth):
        corners = [sorted({z for t in route[4] for z in tiles[t]}) for route in members]
        if not depth:
            return [[[0] * len(some) for some in corners]]
        route = rng.randrange(len(members))
        k, p, _, c, _ = members[route]
        at = {z: in_frame(ball, k, point) for point, z in names.items()}
        inner = [z for z in at if all(at[p][i] < at[z][i] < at[c][i] for i in (0, 1))]
        split = {"route": route, "point": rng.choice(inner or corners[route])}
        return [split, *tree(members, rng.randrange(depth)), *tree(members, depth - 1)]

    cut = rng.randrange(len(listed) + 1)
    parts = filter(None, (listed[:cut], listed[cut:]))
    groups = [{"routes": part, "tree": tree(part, rng.randrange(3))} for part in parts]
    return [list(z) for z in names][len(terminals) :], tiles, groups


def problem(ball, terminals, wanted=None):
    return Problem.of(ball, to_points(terminals), pairs=wanted)


def geometry(ball, terminals, layout, wanted=None):
    data = checker.read(own := problem(ball, terminals, wanted), *layout)
    plane = checker.Plane.of(own, data)
    return data, plane, checker.Boxes.of(plane, data)


def allowed(rng, data, plane, j, tiles, sides):
    """As many of the tiles and sides as the checker itself lets bear a load together."""
    first, stretches, kept = np.cumsum(data.tile_size) - data.tile_size, plane.stretches(j), []
    for item in rng.sample([*tiles, *sides], len(tiles) + len(sides)):
        trial = [other for other in [*kept, item] if type(other) is type(item)]
        some, ends = (trial, []) if item in tiles else ([], trial)
        found = checker.Loads({j: first[some]}, {j: np.array(ends, np.int64).reshape(-1, 2).T}, [])
        try:
            checker.require_apart(plane, data, found, j, stretches)
        except Refuted:
            continue
        kept.append(item)
    return set(kept)


def fill_with_best_values(rng, ball, terminals, layout, wanted=None):
    """A linear program. The goals, the open pieces and the overlaps are the checker's own."""
    data, plane, boxes = geometry(ball, terminals, layout, wanted)
    highs, points, m = highspy.Highs(), list(data.points), ball.directions
    highs.silent()
    value = highs.addVariables(len(boxes.node_copy), lb=-99, ub=99)
    tile_of = np.repeat(np.arange(len(data.tile_size)), data.tile_size).tolist()
    is_open, slopes = loads._open_pieces(plane, data, boxes), defaultdict(list)
    for use, (copy, t) in enumerate(zip(boxes.copy.tolist(), boxes.triangle.tolist(), strict=True)):
        k, corners = int(data.routes[copy, 0]), data.corners[t].tolist()
        for axis in k, k + 1:
            b, at = vertex(ball, axis), [points[z] for z in corners]
            weights = [float(slope(at, unit, b)) for unit in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]
            rise = sum(w * value[z] for w, z in zip(weights, boxes.nodes[use], strict=True))
            pieces = [t] if is_open[use, 3] else []
            for i, side in enumerate(around(corners)):
                if is_open[use, i] and not cross(b, difference(*(points[z] for z in side))):
                    pieces.append(tuple(sorted(side, key=lambda z: plane.place(axis % m, z))))
            slopes[axis % m] += [(piece, tile_of[t], copy, rise) for piece in pieces]

    for j, entries in slopes.items():
        sides = {piece for piece, *_ in entries if isinstance(piece, tuple)}
        free = allowed(rng, data, plane, j, sorted({entry[1] for entry in entries}), sorted(sides))
        shares = defaultdict(lambda: defaultdict(highs.addVariable))
        for piece, tile, copy, rise in entries:
            is_free = tile in free and (piece in free or piece not in sides)
            highs.addConstr(rise <= (shares[piece][copy] if is_free else 0))
        for share in shares.values():
            in_leaf, in_group = defaultdict(int), defaultdict(highs.addVariable)
            for copy, load in share.items():
                in_leaf[data.leaf[copy]] += load
            for leaf, load in in_leaf.items():
                highs.addConstr(load <= in_group[data.group[leaf]])
            highs.addConstr(sum(in_group.values()) <= 1)

    climb, least = (highs.addVariables(n, lb=-99) for n in (len(data.leaf), len(layout[2])))
    for goal, copy in zip(boxes.goals, boxes.node_copy[boxes.goals], strict=True):
        highs.addConstr(climb[copy] <= value[goal] - value[boxes.start[copy]])
    for leaf, group in enumerate(data.group):
        highs.addConstr(least[group] <= climb[data.leaf == leaf].sum())
    highspy.Highs.resetGlobalScheduler(False)
    highs.maximize(least.sum())
    found = (str(Fraction(x).limit_denominator(10**5)) for x in highs.vals(value))
    for row in rows(layout[2]):
        row[:] = [next(found) for _ in row]


def rows(groups):
    """The lists of values."""
    nodes = (node for group in groups for node in group["tree"])
    return [row for node in nodes if isinstance(node, list) for row in node]


def best_certificate(rng, ball):
    """Terminals on a small lattice, and the points, tiles and groups of a certificate."""
    while True:
        if rng.random() < 0.3:  # with many stretches
            terminals = rng.sample(list(product(range(4), repeat=2)), 4)
        else:
            terminals = list(zip(rng.sample(range(8), 5), rng.sample(range(8), 5), strict=True))
        terminals = [(mpq(x), mpq(y)) for x, y in terminals]
        if (layout := random_layout(rng, ball, terminals))[2]:
            fill_with_best_values(rng, ball, terminals, layout)
            return terminals, layout
