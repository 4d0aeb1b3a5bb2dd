"""Optima and lower bounds for balls with six or more vertices (`proofs/tiles.md`).

A few *routes*, paths that every network must hold, each send one unit of flow through a triangle
mesh of their own box. The dual of this linear program is the certificate. The first meshes are
coarse, and let a flow do what no real path can. They are refined just where a flow does so, and
the routes nearby are solved again, until the flows are a network as long as the bound.

`plane` holds the points, `tiling` cuts the boxes into tiles, and `mesh` the tiles into triangles.
`program` solves some routes, from a start that `guess` carries over. `relaxation` holds the flows
and prices, `windows` chooses what to solve next, and `refinement` mends the meshes. For flows that
stay fractional, `splits` offers points and `branching` grows a tree. All that runs on long integers
and floats, and only proposes. `network` and `certificate` make the proposals exact, and the checker
judges them.
"""
