"""Things to draw, and a look into a scene."""

import numpy as np

import exactmmn as mmn

POINTS = [(0, 3), (3, 0), (5, 22), (23, 5), (9, 19), (13, 15), (18, 10)]
HOSTILE = "$\\input{x}%<b>&\u5b57"


def network(points=POINTS, ball="l1"):
    return mmn.solve(points, ball, "paper")


def false_claim():
    return mmn.check(mmn.Result("l1", [(0, 0)], [], certificate={HOSTILE: 1}))


def shapes(scene, name):
    (layer,) = [layer for layer in scene.layers if layer.name == name]
    return [np.asarray(shape).tolist() for shape in layer.shapes]
