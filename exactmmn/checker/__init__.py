"""The trusted part. It imports numbers and geometry, never a solver or the decomposition.

`verify` takes a `Record` and gives a `Verdict`. It tests that the segments are legal, has `pairs`
find a shortest path for every two terminals, measures the length, and has `bounds` work out what
each part of the certificate proves.
"""
