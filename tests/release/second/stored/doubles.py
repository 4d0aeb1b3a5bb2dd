"""A program in doubles to grade, under l1, in the protocol named: one corner for each pair."""

import itertools
import json
import sys

if sys.argv[1] == "text":
    head, *rows = (line.split() for line in sys.stdin)
    assert head == ["4", str(len(rows) - 4), "-1"]
    ball, points = ([list(map(float, row)) for row in part] for part in (rows[:4], rows[4:]))
else:
    case = json.load(sys.stdin)
    ball, points = case["ball"], case["terminals"]
    assert case["direction"] is None
assert ball == [[1, 0], [0, 1], [-1, 0], [0, -1]]
segments = []
for p, q in itertools.combinations(points, 2):
    corner = [q[0], p[1] + 1e-11]
    segments += [[p, corner], [corner, q]]
if sys.argv[1] == "text":
    print("\n".join(" ".join(map(repr, p + q)) for p, q in segments))
else:
    print(json.dumps({"segments": segments}))
