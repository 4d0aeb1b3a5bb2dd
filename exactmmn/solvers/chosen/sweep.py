"""The sweep of Rao, Sadayappan, Hwang and Shor (Algorithmica 7, 1992), for every ball.

It joins first the two branches that can meet farthest from the root. The tree is at most twice as
long as the optimum, and its edges touch only at their ends (`proofs/rings.md`). O(n log n).
"""

from heapq import heappop, heappush

from exactmmn.geometry.cones import Circle, Place, meet
from exactmmn.solvers.chosen.tree import LOOSE, Tree

_Key = tuple[int, int, int]  # a branch on the circle: its cone, its y and its node


def sweep(places: list[Place], cones: int) -> tuple[Tree, list[tuple[int, int]]]:
    """A forest whose loose nodes meet only at the root, and the nodes that were ever neighbours."""
    tree, circle = Tree(places, cones), Circle()
    place, radius, parent = tree.place, tree.radius, tree.parent
    meetings: list[tuple[int, _Key, _Key]] = []
    neighbours = []

    def enter(node: int) -> None:
        cone, _, y = place[node]
        before, after = circle.add(key := (cone, y, node))
        for first, second in (before, key), (key, after):
            if first != second:
                neighbours.append((first[2], second[2]))
                _, u, v = meet(place[first[2]], place[second[2]], cones)
                if u + v:
                    heappush(meetings, (-u - v, first, second))

    def shrink_to(limit: int) -> None:
        while meetings and -meetings[0][0] >= limit:
            _, first, second = heappop(meetings)
            if parent[first[2]] == parent[second[2]] == LOOSE:
                circle.remove(first)
                circle.remove(second)
                enter(tree.join(first[2], second[2]))

    for sink in sorted(range(len(places)), key=radius.__getitem__, reverse=True):
        shrink_to(radius[sink])
        if radius[sink]:
            enter(sink)
    shrink_to(0)
    return tree, neighbours
