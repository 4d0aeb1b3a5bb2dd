"""What release 1.0.0 offers. These tests and `stored/`, which that release wrote, never change.

They use public names only, and nothing from the other tests. They leave free what may change: the
wording of messages, the choice among equally good networks, and the strength of a lower bound.
"""
