"""The methods `best` and `optimal` for a root and for chosen pairs.

Both start with `quick`. For a root, `sweep` builds a `tree`, `grafting` shortens it, and `bands`
bounds it. For pairs, `hubs`, `highways` and `routing` build networks, and `packing` bounds them.
Where that leaves a gap, `search` narrows it with linear programs, and `pruning` makes a tree of
what it finds for a root.
"""
