"""What can be tuned in the search on tiles. No value here can make a result false.

Efforts are in the units of `effort.py`, each very roughly a second.
"""

# How long a search goes on.
BEST_EFFORT, BEST_EFFORT_PER_TERMINAL = 20.0, 0.025  # enough for 1% on every file that we measure
LEAST_EFFORT, EFFORT_PER_PAIR, MOST_EFFORT = 10.0, 0.25, 300.0  # `optimal`: small inputs end soon
EFFORT_PER_TERMINAL = 0.25  # more for `optimal`, so that large inputs get within CLOSE_GAP
CLOSE_GAP = 0.001
SPARE_EFFORT = 0.15  # too little for a user to notice, so `best` spends it on an optimum
TINY = 30  # terminals, up to which `best` solves as finely as an optimum needs
FIRST_REPORT = 20.0  # until this much is spent, Ctrl-C loses little, so nothing is made exact
MOST_ARCS = 5_000_000  # they take several GB

# All pairs.
TILES_PER_EFFORT, MOST_TILES = 100, 15_000  # for staircases at first; more stall the first program
SHORT_STAIRCASE = 6  # its boxes overlap so little that shortening saves nothing
WIDE_BOX_YIELD = 0.6  # what a box adds to the bound, over its shorter side; a low guess
MOST_WIDE_BOXES = 0.6  # of all boxes; with more, taking all is no slower
FEW_TERMINALS = 100  # up to here, `best` takes all boxes, and so mostly finds the optimum

# A root, or chosen pairs.
EFFORT_PER_SINK = 10.0  # or pair, in place of EFFORT_PER_PAIR; a few long pairs need a large tree
GROWTH_QUARTERS = 6  # a box whose flow is stranded grows by half: more costs tiles, less rounds

# Windows and refinement.
BATCH_ARCS = 5_000  # independent routes share a program up to this size, to save its set-up
FIRST_REACH = 3  # links around an unsettled route, within the last window; it doubles each time
NEARLY_ALL = 0.6  # a window with this share of the arcs takes the rest too, and saves a round
IDLE_ROUNDS = 2  # without gain, after which a fractional flow is split
CLEAR_GAIN_BITS = 12  # a gain counts from 2**-12 of a fractional route's value
CHORDS_AT_ONCE = 2  # of one route; the chords behind them mostly go with the first
THIN_CUTS = 25  # for each route. Between very near lines, cuts can creep on without end.
THIN_BITS = 10  # a chord is thin if it hands one end less than 2**-10 of its flow
SCANNED_LINES = 64  # on each side of an unsupported switch, so that a long strip stays cheap
# Against 1 for a fault, this breaks ties between optimal flows. Without it, solving again would
# move paths that others rely on, and the faults would die out more slowly.
MOVED = 1e-3

# Branching.
FIRST_TURN = 2.0  # of effort for a tree, while others wait; most need far less
TRIAL_SPLITS = 4  # of which the best is kept; a poor split doubles the tree
NEW_LINE = 0.5  # the worth of a split between a mesh's lines, which brings more cuts after it
WORK_BETWEEN_COMMITS = 3  # over the work of a commit, which solves every leaf
LEAF_GAIN_BITS = 5  # refining goes on while it adds 2**-5 of what the leaf has gained so far
