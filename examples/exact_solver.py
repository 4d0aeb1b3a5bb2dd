"""A method of exactmmn behind the protocol of `exactmmn grade`.

Usage: exactmmn grade cases --max-ratio 2 -- python exact_solver.py cut
"""

import json
import sys

import exactmmn as mmn


def main():
    method = sys.argv[1] if len(sys.argv) > 1 else "best"
    case = json.load(sys.stdin)
    points, wanted = case["terminals"], {"direction": case["direction"]}
    if "root" in case:
        wanted = {"root": points[case["root"]]}
    elif "pairs" in case:
        wanted = {"pairs": [(points[i], points[j]) for i, j in case["pairs"]]}
    result = mmn.solve(points, case["ball"], method, **wanted, check=False)
    segments = [[[str(x), str(y)] for x, y in segment] for segment in result.segments]
    json.dump({"segments": segments}, sys.stdout)


if __name__ == "__main__":
    main()
