"""A program to grade, under l1: a path with one corner for each pair, or the fault named."""

import itertools
import json
import sys
import time

fault = sys.argv[1] if len(sys.argv) > 1 else None
case = json.load(sys.stdin)
assert case["ball"] == [["1", "0"], ["0", "1"], ["-1", "0"], ["0", "-1"]]
assert case["direction"] is None
segments = []
for p, q in itertools.combinations(case["terminals"], 2):
    segments += [[p, [q[0], p[1]]], [[q[0], p[1]], q]]
if fault == "crash":
    sys.exit(3)
if fault == "timeout":
    time.sleep(60)
answer = {"segments": [] if fault == "invalid" else segments, "other": "ignored"}
print("no JSON" if fault == "unreadable" else json.dumps(answer))
