"""The optimum for balls with four vertices, with its proof (`proofs/prices.md`).

A valid network must hold one path for each of a few `demands`. The `model` routes each as a unit
flow on a `coarse_grid`, and buys the pieces of line that they use. `primal_dual` keeps those flows
and their dual prices, and solves a `subproblem` around each fault until the two have the same
value. `search` then turns the flows into a network and the prices into a `certificate`.
"""
