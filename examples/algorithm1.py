"""Algorithm 1 of Catusse, Chepoi, Nouioua and Vaxès (arXiv:1004.5517), as directly as it reads.

    python examples/algorithm1.py

It is for reading, and shares no code with exactmmn, whose tests compare the two. The coordinates
are those of one direction: the pairs to serve are the p <= q, by paths that go right and up.
Comments give the paper's line numbers. proofs/paper.md says where its text needed mending.

Each table takes cubic time. It is filled anew for each path of its strip, so the whole is the
O(n^4) form; section 5 of the paper saves a factor n by keeping the cells that no path changes.
"""

from itertools import pairwise
from typing import Any, NamedTuple

Point = tuple[Any, Any]
Segment = tuple[Point, Point]
Strip = tuple[Point, Point]


class Choice(NamedTuple):
    cost: Any
    case: str = ""
    k: int = -1  # the terminals up to k are left to the part (i, k), and the others to (k + 1, j)


def by_x(p: Point) -> Point:
    return p


def by_y(p: Point) -> Point:
    return p[1], p[0]


def turned(p: Point) -> Point:
    return -p[0], -p[1]


def precedes(p: Point, q: Point) -> bool:
    return p != q and p[0] <= q[0] and p[1] <= q[1]


def strips(terminals: list[Point], order: Any) -> list[Strip]:
    """Vertical strips for `by_x`, and horizontal ones for `by_y`: neighbours that rise."""
    return [(p, q) for p, q in pairwise(sorted(terminals, key=order)) if precedes(p, q)]


def cross(vertical: Strip, horizontal: Strip) -> bool:
    (a, a_next), (b, b_next) = vertical, horizontal
    return by_x(b) <= by_x(a) < by_x(b_next) and by_y(a) <= by_y(b) < by_y(a_next)


def staircase(terminals: list[Point], vertical: Strip, horizontal: Strip) -> list[Point]:
    """The terminals beyond a crossing that reach every earlier terminal through it, falling.

    The horizontal strip's own end is among them exactly at that strip's last crossing (line 7).
    """
    (a, a_next), (b, _) = vertical, horizontal
    return sorted(
        t
        for t in terminals
        if t != a_next
        and precedes(a, t)
        and precedes(b, t)
        and all(by_x(p) <= by_x(a) and by_y(p) <= by_y(b) for p in terminals if precedes(p, t))
    )


def table(steps: list[Point], corner: Point) -> dict[tuple[int, int], Choice]:
    """Line 8. Cell (i, j) leads the steps between i and j left to x[i], or down to y[j]."""
    x, y = zip(corner, *steps, corner, strict=True)
    best: dict[tuple[int, int], Choice] = {}
    for span in range(len(x)):
        for i, j in zip(range(len(x)), range(span, len(x)), strict=False):
            if span < 2:
                best[i, j] = Choice(0)
                continue
            highest_down = Choice(y[i + 1] - y[j] + best[i + 1, j].cost, "a", i)
            lowest_left = Choice(x[j - 1] - x[i] + best[i, j - 1].cost, "b", j - 1)
            neighbours = [
                Choice(
                    best[i, k].cost + x[k] - x[i] + y[k + 1] - y[j] + best[k + 1, j].cost, "c", k
                )
                for k in range(i + 1, j - 1)
            ]
            best[i, j] = min(highest_down, *neighbours, lowest_left, key=lambda one: one.cost)
    return best


def runs(steps: list[Point], corner: Point) -> list[Segment]:
    """The segments that the table chooses."""
    at, best = [corner, *steps, corner], table(steps, corner)
    segments, parts = [], [(0, len(steps) + 1)]
    for i, j in parts:
        _, case, k = best[i, j]
        if case in ("b", "c"):
            segments.append((at[k], (at[i][0], at[k][1])))
        if case in ("a", "c"):
            segments.append((at[k + 1], (at[k + 1][0], at[j][1])))
        if case:
            parts += [(i, k), (k + 1, j)]
    return segments


def length(segments: list[Segment]) -> Any:
    return sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in segments)


def partial_completion(
    terminals: list[Point], vertical: Strip, crossing: list[Strip], switch: Point
) -> list[Segment]:
    """Lines 5 to 10, for the path that switches on the lower side that starts at `switch`."""
    a, a_next = vertical
    segments = [(a, (a[0], switch[1])), ((a_next[0], switch[1]), a_next)]  # line 5
    for b, b_next in crossing:  # line 6
        x = a_next[0] if by_y(switch) <= by_y(b) else a[0]  # the path, above this crossing
        segments += runs(staircase(terminals, vertical, (b, b_next)), (x, b[1]))

        x = a[0] if by_y(switch) >= by_y(b) else a_next[0]  # and below it, after a half turn
        others, base = [turned(t) for t in terminals], (turned(b_next), turned(b))
        steps = [t for t in staircase(others, (turned(a_next), turned(a)), base) if t != base[1]]
        segments += [(turned(p), turned(q)) for p, q in runs(steps, turned((x, b[1])))]
    return segments


def lower_completion(terminals: list[Point]) -> list[Segment]:
    """The shortest network that holds the lower side of each horizontal strip. None overlap."""
    horizontals = strips(terminals, by_y)
    network = [(b, (b_next[0], b[1])) for b, b_next in horizontals]  # line 1
    for vertical in strips(terminals, by_x):  # line 2
        crossing = [horizontal for horizontal in horizontals if cross(vertical, horizontal)]
        # Line 3. A switch on a lower side is free, and one elsewhere gains nothing for its price.
        tried = [partial_completion(terminals, vertical, crossing, b) for b, _ in crossing]
        network += min(tried, key=length)  # lines 12 and 13
    return network


# Each side is the lower one after a turn or a mirroring, and the same move leads back.
MOVES = {"lower": by_x, "upper": turned, "left": by_y, "right": lambda p: by_y(turned(p))}


def completion(terminals: list[Point], side: str) -> list[Segment]:
    move = MOVES[side]
    return [(move(p), move(q)) for p, q in lower_completion([move(t) for t in terminals])]


if __name__ == "__main__":
    for side in MOVES:
        print(side, length(completion([(7, 12), (12, 7), (18, 22), (23, 17)], side)))
