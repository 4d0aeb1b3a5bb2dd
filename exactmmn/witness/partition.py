"""Triangles that do not overlap, told apart by a tree of straight cuts."""

from collections.abc import Sequence
from typing import NamedTuple

from exactmmn.witness.plane import Plane
from exactmmn.witness.quadratic import ZERO, Point, Quadratic

Triangle = tuple[int, int, int]
Affine = tuple[Quadratic, Quadratic, Quadratic]  # a x + b y + c

_CANDIDATES = 12


class Cut(NamedTuple):
    """`above` is where the function is positive. A leaf is a triangle."""

    line: Affine
    above: "Cut | Leaf"
    rest: "Cut | Leaf"


class Leaf(NamedTuple):
    triangle: Triangle


class _Piece(NamedTuple):
    triangle: Triangle
    corners: list[Point]  # of what the cuts so far have left of the triangle
    spans: list[tuple[int, int]]  # the lowest and the highest line of the triangle in each family


def partition(plane: Plane, k: int, triangles: Sequence[Triangle]) -> Cut | Leaf:
    """The cuts are in frame k. Legal ones come first, since ranks find them."""
    placed, m = plane.frame(k), plane.directions
    families = sorted({j % m for j in (k, k + 1, *range(min(m, 8)))})
    levels = [plane.ranks(j, 1) for j in families]

    def split(pieces: list[_Piece]) -> Cut | Leaf:
        if len(pieces) == 1:
            return Leaf(pieces[0].triangle)
        if found := _legal_cut(pieces):
            family, above, rest = found
            lowest = min(above[0].triangle, key=levels[family].__getitem__)
            (u, v), (x, y) = plane.place(k, plane.vertices[families[family]]), placed[lowest]
            line = -v, u, v * x - u * y
        else:
            line, above, rest = _cut_along_a_side(pieces)
        return Cut(line, split(above), split(rest))

    def spans(triangle: Triangle) -> list[tuple[int, int]]:
        heights = ([level[corner] for corner in triangle] for level in levels)
        return [(min(three), max(three)) for three in heights]

    return split([_Piece(t, [placed[corner] for corner in t], spans(t)) for t in triangles])


def _legal_cut(pieces: list[_Piece]) -> tuple[int, list[_Piece], list[_Piece]] | None:
    """The most even cut along a family that crosses no triangle; `above` starts with its lowest."""
    best, found = 0, None
    for family in range(len(pieces[0].spans)):
        ordered, reached = sorted(pieces, key=lambda piece: piece.spans[family]), -1
        for count, piece in enumerate(ordered):
            low, high = piece.spans[family]
            if low >= reached and (smaller := min(count, len(pieces) - count)) > best:
                best, found = smaller, (family, ordered, count)
            reached = max(reached, high)
    return found and (found[0], found[1][found[2] :], found[1][: found[2]])


def _cut_along_a_side(pieces: list[_Piece]) -> tuple[Affine, list[_Piece], list[_Piece]]:
    """Of some sides that part the pieces, the one that leaves least to do."""
    sides = [(p.corners[i - 1], p.corners[i]) for p in pieces for i in range(len(p.corners))]
    shared = set(sides).intersection((q, p) for p, q in sides)
    inner = [side for side in sides if side in shared and side[0] < side[1]]
    corners = {corner for piece in pieces for corner in piece.corners}
    options = []
    for (x, y), (u, v) in inner[:: len(inner) // _CANDIDATES + 1] or sides:
        a, b, c = line = y - v, u - x, x * v - y * u
        value = {corner: a * corner[0] + b * corner[1] + c for corner in corners}
        signs = [{value[corner].sign() for corner in piece.corners} for piece in pieces]
        above, rest = (sum(sign in some for some in signs) for sign in (1, -1))
        if max(above, rest) < len(pieces):
            options.append(((above + rest) * 4 + max(above, rest), line, value))
            if above + rest == len(pieces) <= 3:
                break
    _, line, value = min(options, key=lambda option: option[0])
    above_all, rest_all = ([_part(piece, value, sign) for piece in pieces] for sign in (1, -1))
    return line, list(filter(None, above_all)), list(filter(None, rest_all))


def _part(piece: _Piece, value: dict[Point, Quadratic], sign: int) -> _Piece | None:
    """What the piece has where the values have this sign."""
    signs = [value[corner].sign() * sign for corner in piece.corners]
    if max(signs) <= 0 or min(signs) >= 0:
        return piece if max(signs) > 0 else None
    corners = []
    for i, q in enumerate(piece.corners):
        if signs[i - 1] * signs[i] < 0:
            p = piece.corners[i - 1]
            share = value[p] / (value[p] - value[q])
            corners.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
        if signs[i] >= 0:
            corners.append(q)
    return piece._replace(corners=corners)


def through(corners: Sequence[Point], values: Sequence[Quadratic]) -> Affine:
    """The affine function with these values at the corners of a triangle."""
    ((x, y), p, q), (base, *others) = corners, values
    if others[0] == others[1] == base:
        return ZERO, ZERO, base
    px, py, qx, qy, f, g = (
        p[0] - x,
        p[1] - y,
        q[0] - x,
        q[1] - y,
        others[0] - base,
        others[1] - base,
    )
    area = px * qy - py * qx
    a, b = (f * qy - g * py) / area, (g * px - f * qx) / area
    return a, b, base - a * x - b * y
