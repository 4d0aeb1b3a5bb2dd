"""The methods. Each takes an `Instance` and gives a `Solution`: a network with a lower bound.

`paper` is the published algorithm, and `cut` solves each direction exactly by a minimum cut. `best`
starts from the `cover` network and improves it with a bounded effort. `optimal` goes on from there,
with `grid` for balls with four vertices and `tiles` for more. Nothing here is trusted.
"""
