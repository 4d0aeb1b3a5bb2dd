"""docs/certificate-tiles.md word for word, one number at a time. It has no ranks and no sweep."""

from collections import Counter, defaultdict
from itertools import combinations, permutations

from gmpy2 import mpq

from exactmmn.geometry.ball import from_frame, in_frame, vertex
from exactmmn.geometry.polygon import cross, difference


def area(a, b, c):
    return cross(difference(b, a), difference(c, a))


def around(polygon):
    return list(zip(polygon, [*polygon[1:], *polygon[:1]], strict=True))


def middle(points):
    return tuple(sum(axis, mpq(0)) / len(points) for axis in zip(*points, strict=True))


def clipped(polygon, b, level):
    """The part of a convex polygon or a segment where cross(b, z) is at least the level."""
    kept = []
    for u, v in around(polygon):
        s, t = cross(b, u) - level, cross(b, v) - level
        if s >= 0:
            kept.append(u)
        if s * t < 0:
            kept.append(tuple((s * y - t * x) / (s - t) for x, y in zip(u, v, strict=True)))
    return kept


def meets_interior(ball, first, second):
    """Whether the hull of the second points meets the interior of that of the first."""
    common = [from_frame(ball, 0, z) for z in [(-999, -999), (999, -999), (999, 999), (-999, 999)]]
    for b in ball.vertices:
        common = clipped(common, b, max(min(cross(b, z) for z in on) for on in (first, second)))
    return bool(common) and all(
        cross(b, middle(common)) > min(cross(b, z) for z in first) for b in ball.vertices
    )


def slope(corners, values, b):
    """The rise of a linear function over the vector b."""
    (p, q, r), z = corners, (corners[0][0] + b[0], corners[0][1] + b[1])
    weights = area(z, q, r), area(p, z, r), area(p, q, z)
    return sum(w * v for w, v in zip(weights, values, strict=True)) / area(p, q, r) - values[0]


def leaves(nodes, bars=()):
    """Each leaf of an iterator in preorder, with the route, point and sign of each quadrant."""
    node = next(nodes)
    if isinstance(node, dict):
        for sign in 1, -1:
            yield from leaves(nodes, (*bars, (node["route"], node["point"], sign)))
    else:
        yield node, bars


def is_barred(ball, k, piece, centre, sign):
    *corners, inner = (in_frame(ball, k, difference(z, centre)) for z in [*piece, middle(piece)])
    is_near = all(sign * x <= 0 <= sign * y for x, y in corners)
    return is_near and sign * inner[0] < 0 < sign * inner[1]


def fills(ball, k, p, c, triangles):
    sides = Counter(side for triangle in triangles for side in around(triangle))
    rim = [(u, v) for u, v in sides if (v, u) not in sides]
    (left, bottom), (right, top) = in_frame(ball, k, p), in_frame(ball, k, c)

    def is_on_border(side):
        x, y = in_frame(ball, k, middle(side))
        ends = [in_frame(ball, k, z) for z in side]
        is_within = all(left <= s <= right and bottom <= t <= top for s, t in ends)
        return is_within and (x in (left, right) or y in (bottom, top))

    is_once = set(sides.values()) == {1} and [u for u, _ in rim].count(p) == 1
    return left < right and bottom < top and is_once and all(map(is_on_border, rim))


def stretches(ball, terminals, j, wanted=None):
    lines, found = defaultdict(list), []
    for pair in combinations(range(len(terminals)), 2) if wanted is None else wanted:
        p, q = sorted(terminals[i] for i in pair)
        if not cross(vertex(ball, j), difference(q, p)):
            lines[cross(vertex(ball, j), p)].append((p, q))
    for first, *others in map(sorted, lines.values()):
        found.append(first)
        for p, q in others:
            start, end = found[-1]
            found[-1:] = [(start, max(end, q))] if p <= end else [(start, end), (p, q)]
    return found


def goals(ball, k, q, c, corners, is_listed):
    if c == q:
        return [q]
    sides = [i for i in (0, 1) if not is_listed or in_frame(ball, k, difference(q, c))[i] > 0]
    return [z for z in corners if any(in_frame(ball, k, difference(c, z))[i] == 0 for i in sides)]


def proved(ball, terminals, points, tiles, groups, wanted=None):
    """The bound, or the text "condition i" for one that fails. `wanted` lists pairs of indices."""
    points, m = [tuple(map(mpq, z)) for z in [*terminals, *points]], ball.directions
    meshes = [[[points[i] for i in t[at : at + 3]] for at in range(0, len(t), 3)] for t in tiles]
    if len(set(points)) < len(points) or any(area(*t) <= 0 for mesh in meshes for t in mesh):
        return "condition 1"
    bound, total, loaded = 0, Counter(), defaultdict(set)
    for group in groups:
        sums, greatest = [], Counter()
        for leaf, bars in leaves(iter(group["tree"])):
            sums.append(0)
            loads = Counter()
            for i, ((k, *named, own), row) in enumerate(zip(group["routes"], leaf, strict=True)):
                p, q, c = (points[z] for z in named)
                if wanted is not None and set(named[:2]) not in map(set, wanted):
                    return "condition 2"
                is_short = min(in_frame(ball, k, difference(q, c))) >= 0
                if not (is_short and fills(ball, k, p, c, sum((meshes[t] for t in own), []))):
                    return "condition 2"
                corners = [points[z] for z in sorted({z for t in own for z in tiles[t]})]
                value = dict(zip(corners, map(mpq, row), strict=True))
                far = goals(ball, k, q, c, corners, wanted is not None)
                sums[-1] += min(value[z] for z in far) - value[p]
                quadrants = [(points[z], sign) for route, z, sign in bars if route == i]
                for axis in k, k + 1:
                    its = {}
                    for t in own:
                        for piece, load in _loads(ball, k, axis, meshes[t], value, quadrants):
                            its[axis % m, piece, t if len(piece) == 3 else None] = load
                            loaded[axis % m].add(t)
                    loads.update(its)
            greatest |= loads
        total += greatest
        bound += min(sums)
    if any(load > 1 for load in total.values()):
        return "condition 4"
    for j in range(m):
        forced = stretches(ball, points[: len(terminals)], j, wanted)
        sides = [piece for family, piece, _ in total if family == j and len(piece) == 2]
        for (a, b), (c, d) in combinations(sides + forced, 2):
            if area(a, b, c) == 0 and max(a, c) < min(b, d):
                return "condition 5"
        hulls = [sum(meshes[t], []) for t in loaded[j]]
        pairs = [*permutations(hulls, 2), *((hull, ends) for hull in hulls for ends in forced)]
        if any(meets_interior(ball, *pair) for pair in pairs):
            return "condition 6"
        bound += sum(ball.distance(*ends) for ends in forced)
    return bound


def _loads(ball, k, axis, triangles, value, quadrants):
    b = vertex(ball, axis)
    for triangle in triangles:
        if (load := slope(triangle, [value[z] for z in triangle], b)) > 0:
            sides = [sorted(side) for side in around(triangle) if not cross(b, difference(*side))]
            for piece in triangle, *sides:
                if not any(is_barred(ball, k, piece, *quadrant) for quadrant in quadrants):
                    yield tuple(piece), load
