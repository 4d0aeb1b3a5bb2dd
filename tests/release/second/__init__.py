"""What the second release, commit b60930e, added. It too called itself 1.0.0.

The rules are those of the folder above: these tests and `stored/` never change.
"""
