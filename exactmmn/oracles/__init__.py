"""Testing another program against answers that are known to be right.

`families` makes hard terminals, `corpus` solves them into a folder of cases with proved optima, and
`grading` runs the program on those. `parallel` spreads either job over processes or machines.
`worst` searches for the terminals on which the program is farthest from the optimum.
"""
