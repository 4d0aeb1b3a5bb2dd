"""A tree from a root, given by which sinks travel together (`proofs/rings.md`).

The terminals are the leaves of a binary tree. Every other node is a *fork*, at the meet of its two
children, which is as far out as it can lie. So the tree is as long as the radii of the leaves less
those of the forks. Edges may have no length, as where a path passes through a sink.
"""

from collections.abc import Iterator

from exactmmn.geometry.cones import ROOT, Place, meet
from exactmmn.solvers.chosen.drawing import Corner

LOOSE = -1  # the parent of a node that hangs on nothing


class Tree:
    def __init__(self, leaves: list[Place], cones: int) -> None:
        """At first every leaf is loose."""
        self.cones, self.leaves = cones, len(leaves)
        self.place = list(leaves)
        self.radius = [x + y for _, x, y in leaves]
        self.parent = [LOOSE] * len(leaves)
        self.children = [(LOOSE, LOOSE)] * len(leaves)
        self.length = sum(self.radius)  # with each loose node joined to the root on its own
        self.moves = 0  # of forks, as a measure of work

    def join(self, first: int, second: int) -> int:
        """A new fork over two loose nodes."""
        fork = self.parent[first] = self.parent[second] = len(self.place)
        _, x, y = place = meet(self.place[first], self.place[second], self.cones)
        self.place.append(place)
        self.radius.append(x + y)
        self.parent.append(LOOSE)
        self.children.append((first, second))
        self.length -= x + y
        return fork

    def detach(self, node: int) -> tuple[int, int]:
        """Cut a node loose. Returns its fork, which is now spare, and its former sibling."""
        parent, fork = self.parent, self.parent[node]
        first, second = self.children[fork]
        sibling, below = first + second - node, parent[fork]
        parent[node] = parent[fork] = LOOSE
        self.length += self.radius[fork]
        self.place[fork], self.radius[fork] = ROOT, 0
        self._replace(below, fork, sibling)
        self._settle(below)
        return fork, sibling

    def attach(self, node: int, fork: int, sibling: int) -> None:
        """Put a spare fork on the edge below `sibling`, and hang a loose node on it."""
        below = self.parent[sibling]
        self._replace(below, sibling, fork)
        self.children[fork] = node, sibling
        self.parent[node] = self.parent[sibling] = fork
        self.place[fork] = -1, 0, 0  # unlike any meet, so that the forks below are looked at
        self._settle(fork)

    def _replace(self, fork: int, old: int, new: int) -> None:
        first, second = self.children[fork]
        self.children[fork] = first + second - old, new
        self.parent[new] = fork

    def _settle(self, fork: int) -> None:
        """Move this fork, and those below it, to the meets of their children."""
        place, radius = self.place, self.radius
        while fork != LOOSE:
            first, second = self.children[fork]
            _, x, y = found = meet(place[first], place[second], self.cones)
            if found == place[fork]:
                return
            self.length += radius[fork] - x - y
            self.moves += 1
            place[fork], radius[fork] = found, x + y
            fork = self.parent[fork]

    def edges(self) -> Iterator[tuple[int, Corner, Corner]]:
        """Each edge that has a length: its cone, and its outer and inner end there."""
        for (k, x, y), parent in zip(self.place, self.parent, strict=True):
            j, u, v = ROOT if parent == LOOSE else self.place[parent]
            if u + v < x + y:
                yield k, (x, y), (u, v) if j == k else (0, u)
