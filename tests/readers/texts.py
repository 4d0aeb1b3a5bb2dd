"""Small point files, and reading one from memory."""

import io
from fractions import Fraction

from exactmmn.readers.points import read_points

POINTS = [(Fraction(3, 2), -2), (30, Fraction(17, 4))]
TSP = "NAME: t\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\n"
NODES = "NODE_COORD_SECTION\n1 1.5 -2\n2 30 4.25\n"
STP = """33D32945 STP File, STP Format Version 1.0
SECTION Graph\nNodes 3\nEdges 1\nE 1 2 5\nEND
SECTION Terminals\nTerminals 2\nT 3\nT 1\nEND
SECTION Coordinates\nDD 1 30 4.25\nDD 2 0 0\nDD 3 1.5 -2\nEND\nEOF
"""
ESTEIN = " 2\n 1\n .5 .5\n 2\n 1.5 -2\n 30 4.25\n"


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_points(io.BytesIO(data), **options)
