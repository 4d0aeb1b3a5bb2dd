"""The steps of the paper's algorithm as objects to inspect and draw, in the user's coordinates.

The solvers work on arrays of integers in the frame of a direction. Nothing is computed in another
way here: `parts` (section 3), `sides` (Algorithm 1) and `table` (its line 8) only translate.
"""
