"""The checker on a root and on chosen pairs, against all pairs on as many terminals.

python -m benchmarks.checking [SINKS [PAIRS]]
"""

import sys
import time
from dataclasses import replace

import numpy as np

import exactmmn as mmn
from benchmarks.shapes import SIDE
from exactmmn.geometry.points import Points, Segments, to_points


def seconds(result: mmn.Result) -> float:
    """The fastest of three checks of the network alone, with no claim."""
    times = []
    for _ in range(3):
        start = time.process_time()
        bare = replace(result, lower_bound=None, optimal=False, certificate={})
        assert mmn.check(bare)
        times.append(time.process_time() - start)
    return min(times)


def chained(corners: list[np.ndarray]) -> Segments:
    """A path for each row of the arrays, through that row of each in turn."""
    stops = list(map(to_points, corners))
    return Segments(Points.concatenate(stops[:-1]), Points.concatenate(stops[1:]))


def zigzags(p: np.ndarray, q: np.ndarray, steps: int, rng: np.random.Generator) -> Segments:
    """For each pair on its own, a shortest path under l1 with this many steps along each axis."""
    shares = np.sort(rng.random((steps - 1, *p.shape)), axis=0)
    stops = [p, *(p + ((q - p) * share).astype(np.int64) for share in shares), q]
    corners = [p]
    for here, there in zip(stops, stops[1:], strict=False):
        corners += [np.column_stack([there[:, 0], here[:, 1]]), there]
    return chained(corners)


def main(sinks: int = 1_000_000, pairs: int = 10_000) -> None:
    rng = np.random.default_rng(0)

    def row(name: str, result: mmn.Result, baseline: float) -> None:
        spent = seconds(result)
        print(f"| {name} | {len(result.segments):,} | {spent:.2f} s | {spent / baseline:.1f} |")

    print("| network | segments | `check` | against all pairs |\n|---|---|---|---|")
    if sinks:
        points = rng.integers(SIDE, size=(sinks + 1, 2))
        whole = mmn.solve(points, check=False)
        row(f"all pairs of {sinks + 1:,} terminals", whole, baseline := seconds(whole))
        comb = zigzags(np.tile(points[0], (sinks, 1)), points[1:], 1, rng)
        row(
            "a root, one bend to each sink",
            mmn.Result("l1", points, comb, root=points[0]),
            baseline,
        )
        row("a root, the tree of `best`", mmn.solve(points, root=points[0], check=False), baseline)
        row("a root, in the network for all pairs", replace(whole, root=points[0]), baseline)
    if pairs:
        p, far = rng.integers(SIDE, size=(2, pairs, 2))
        whole = mmn.solve(np.concatenate([p, far]), check=False)
        row(f"all pairs of {2 * pairs:,} terminals", whole, baseline := seconds(whole))
        for kind, q in ("long", far), ("short", p + (far - SIDE // 2) // 25):
            points, ends = np.concatenate([p, q]), Segments(to_points(p), to_points(q))
            for steps, bends in (1, "one bend"), (3, "five bends"):
                own = mmn.Result("l1", points, zigzags(p, q, steps, rng), pairs=ends)
                row(f"{kind} pairs, {bends} for each", own, baseline)
            row(f"{kind} pairs, by `best`", mmn.solve(points, pairs=ends, check=False), baseline)
            every = replace(mmn.solve(points, check=False), pairs=ends)
            row(f"{kind} pairs, in the network for all pairs", every, baseline)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
