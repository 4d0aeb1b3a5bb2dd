"""A short heuristic for a shortest-path tree under l1, as a function and as a program.

    mmn.grade(corpus, greedy_tree)
    exactmmn grade cases -- python greedy_tree.py

It takes the sinks from the nearest to the farthest. Each is joined, with one bend, to the nearest
node so far that lies in the box between it and the root, so its path is a shortest one.
"""

import json
import sys
from fractions import Fraction
from types import SimpleNamespace


def distance(p, q):
    return abs(p[0] - q[0]) + abs(p[1] - q[1])


def greedy_tree(case):
    root, nodes, segments = case.root, [case.root], []
    for sink in sorted(case.terminals, key=lambda p: distance(root, p))[1:]:
        far = distance(root, sink)
        in_box = [p for p in nodes if distance(root, p) + distance(p, sink) == far]
        start = min(in_box, key=lambda p: distance(p, sink))
        bend = sink[0], start[1]
        nodes += [bend, sink]
        segments += [(start, bend), (bend, sink)]
    return segments


if __name__ == "__main__":
    asked = json.load(sys.stdin)
    terminals = [(Fraction(x), Fraction(y)) for x, y in asked["terminals"]]
    tree = greedy_tree(SimpleNamespace(terminals=terminals, root=terminals[asked["root"]]))
    json.dump({"segments": tree}, sys.stdout, default=str)
