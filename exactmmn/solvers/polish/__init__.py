"""Shortening a network by routing a window of it afresh, with all the rest free to use.

The network is held as `units`, each a strip or a staircase, and a *window* is a few neighbouring
ones. `occupancy` says which stretches of each line the other units already pay for. `reroute` asks
HiGHS for paths that add little to those, and `search` keeps them if they are exactly shorter.
"""
