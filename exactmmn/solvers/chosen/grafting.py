"""Shortening a tree: cut off a few branches that lie close together, and graft each where it is
cheapest. The change is kept unless the tree got longer. Lengths are exact."""

from random import Random

from exactmmn.solvers.chosen.tree import LOOSE, Tree
from exactmmn.solvers.deadline import require_time

_LONGEST_WALK = 40  # along the tree, in the search for one graft
_MOST_NEIGHBOURS = 48  # of one sink
_MOST_BRANCHES = 5
_MOVES_PER_TRY = 64  # of forks, on average; one cut can move all those along a straight trunk


class Grafter:
    def __init__(self, tree: Tree, neighbours: list[tuple[int, int]], root: int) -> None:
        """From what `sweep` returns."""
        self._tree, self._root, self._random = tree, root, Random(0).random
        sources = [(leaf, leaf) for leaf in range(tree.leaves)]
        for first, second in tree.children[tree.leaves :]:
            sources.append((sources[second][0], sources[first][1]))
        near: list[dict[int, None]] = [{} for _ in range(tree.leaves)]
        for first, second in neighbours:
            for p in sources[first]:
                for q in sources[second]:
                    near[p][q] = near[q][p] = None
        self._near = [list(sinks)[:_MOST_NEIGHBOURS] for sinks in near]

        # One tree, on a last fork that never moves: only branches that are cut off are loose.
        top = root
        for node in [node for node, parent in enumerate(tree.parent) if parent == LOOSE]:
            if node != root:
                top = tree.join(top, node)
        tree.join(top, top)

    def descend(self, deadline: float | None) -> None:
        """Move each branch on its own, from the outside in."""
        tree = self._tree
        stop = tree.moves + _MOVES_PER_TRY * tree.leaves
        for node in sorted(range(len(tree.place)), key=tree.radius.__getitem__, reverse=True):
            if tree.moves > stop:
                return
            require_time(deadline)
            self._regraft([node])

    def shake(self, tries: int, enough: int, deadline: float | None) -> None:
        """Move a few branches at a time, until the tree is no longer than `enough`."""
        tree, random = self._tree, self._random
        stop = tree.moves + _MOVES_PER_TRY * tries
        for turn in range(tries):
            if tree.length <= enough or tree.moves > stop:
                return
            require_time(deadline)
            sink, nodes = turn % tree.leaves, []
            for _ in range(2 + int(random() * (_MOST_BRANCHES - 1))):
                node = sink
                while random() < 0.5 and tree.radius[node]:
                    node = tree.parent[node]
                nodes.append(node)
                if near := self._near[sink]:
                    sink = near[int(random() * len(near))]
            self._regraft(nodes)

    def _regraft(self, nodes: list[int]) -> None:
        tree, parent = self._tree, self._tree.parent
        length, cuts = tree.length, []
        for node in nodes:
            if tree.radius[node] and parent[node] != LOOSE and parent[parent[node]] != LOOSE:
                cuts.append((node, *tree.detach(node)))
        grafts = sorted(cuts, key=lambda _: self._random())
        for node, fork, sibling in grafts:
            tree.attach(node, fork, self._cheapest(node, sibling))
        if tree.length > length:
            for node, _, _ in reversed(grafts):
                tree.detach(node)
            for cut in reversed(cuts):
                tree.attach(*cut)

    def _cheapest(self, node: int, former: int) -> int:
        """The best sibling for a loose node, on the ways from the sinks near it to the root.

        A graft gains the radius of its fork, and loses what the forks below must give way. Those
        on a shortest path to the node stay, so a walk ends at the first of them.
        """
        tree = self._tree
        place, radius, parent = tree.place, tree.radius, tree.parent
        cone, x, y = place[node]
        earlier, later = (cone - 1) % tree.cones, (cone + 1) % tree.cones
        best, sibling, seen = 0, self._root, dict[int, int]()
        for at in self._starts(node, former):
            gain, chosen = 0, at
            for _ in range(_LONGEST_WALK):
                if (below := parent[at]) == LOOSE:
                    break
                k, u, v = place[at]
                if k == cone:
                    shared = (u if u < x else x) + (v if v < y else y)
                else:
                    shared = min(u, y) if k == later else min(v, x) if k == earlier else 0
                gain -= (loss := radius[at] - shared)
                if shared >= gain:
                    gain, chosen = shared, at
                if gain <= best or seen.get(at, 0) >= gain:
                    break
                if not loss and shared < x + y:  # at its own place, it may be the node's own child
                    best, sibling = gain, chosen
                    break
                seen[at], at = gain, below
        return sibling

    def _starts(self, node: int, former: int) -> list[int]:
        """The former sibling, and the neighbours of the sinks that give the node its x and y."""
        tree, starts = self._tree, [former]
        if node < tree.leaves:
            return starts + self._near[node]
        for axis in 1, 2:
            at = node
            for _ in range(_LONGEST_WALK):
                first, second = tree.children[at]
                at = first if tree.place[first][axis] <= tree.place[second][axis] else second
                if at < tree.leaves:
                    starts += self._near[at]
                    break
        return starts
