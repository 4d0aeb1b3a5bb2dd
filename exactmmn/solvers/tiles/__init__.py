"""Optima and lower bounds on tiles, for every ball (`proofs/tiles.md`).

A few *routes*, paths that every network must hold, each send one unit of flow through a triangle
mesh of their own box. The dual of this linear program is the certificate. The first meshes are
coarse, and let a flow do what no real path can. They are refined just where a flow does so, and
the routes nearby are solved again, until the bound is as long as a network.

Start reading at `solver`, which takes a `routes.Demand`. `all_pairs` and `local_boxes` make one
for each kind of problem, and `settings` has what can be tuned.

- Meshes: `plane` holds the points, `tiling` cuts the boxes into tiles, `mesh` cuts those into
  triangles, and `tracks` are the steps that a flow can take.
- Programs: `program` solves some routes, from a start that `guess` carries over. `relaxation` holds
  the flows and prices, and `onward` where the flows towards a root end.
- The loop: `windows` chooses what to solve next, and `refinement` mends the meshes. For flows that
  stay fractional, `splits` offers points and `branching` grows a tree.
- All that runs on long integers and floats, and only proposes. `network`, `potentials`,
  `tightening` and `certificate` make the proposals exact, and the checker judges them.
"""
