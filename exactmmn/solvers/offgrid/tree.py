"""The tree of cases, and the certificate made of it (`docs/certificate-potentials.md`)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from exactmmn.checker.bounds.mesh import Route
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.instance import Bound
from exactmmn.solvers.offgrid.cells import Cells
from exactmmn.solvers.offgrid.exact import exact_potentials
from exactmmn.solvers.offgrid.model import Model


@dataclass(eq=False)
class Evidence:
    """Rough potentials on a mesh. They are made exact only if a certificate needs them."""

    model: Model
    rough: Array
    estimate: int
    potentials: list[dict[int, Number]] | None = None


@dataclass(eq=False)
class Case:
    """The networks whose paths keep to these routes."""

    routes: tuple[Route, ...]
    cells: Cells
    evidence: Evidence | None = None
    split: tuple[int, int] | None = None  # a route and a point
    children: list["Case"] = field(default_factory=list)

    @property
    def estimate(self) -> int:
        return self.evidence.estimate if self.evidence else 0


def certify(root: Case, known: int, names: Sequence[int], deadline: float | None) -> Bound | None:
    """The best bound that the tree proves, if it seems to pass the known one.

    Terminal t of the plane is terminal names[t] of the input.
    """
    cases, plane = _pruned(root, known), root.cells.plane
    if not cases:
        return None
    meshes = [c.evidence.model.mesh for c, is_leaf in cases if is_leaf and c.evidence]
    splits = [c.split[1] for c, is_leaf in cases if c.split and not is_leaf]
    used = np.unique(np.concatenate([*(mesh.triangles.ravel() for mesh in meshes), splits]))
    others = [point for point in used.astype(int).tolist() if point >= len(names)]
    name = dict(enumerate(names)) | {point: len(names) + i for i, point in enumerate(others)}

    tree: list[dict[str, object]] = []
    bounds = []
    for case, is_leaf in cases:
        if is_leaf and (found := case.evidence):
            if found.potentials is None:
                found.potentials = exact_potentials(found.model, found.rough, deadline)
            pairs = zip(case.routes, found.potentials, strict=True)
            bounds.append(sum(p[route.end] - p[route.start] for route, p in pairs))
            corners = [name[point] for point in found.model.mesh.triangles.ravel().tolist()]
            rows = [[str(p[v]) for v in sorted(p, key=name.__getitem__)] for p in found.potentials]
            tree.append({"bound": str(bounds[-1]), "triangles": corners, "potentials": rows})
        elif case.split:
            tree.append({"pair": case.split[0], "point": name[case.split[1]]})
    part = {
        "bound": str(min(bounds)),
        "points": [list(map(str, plane.points[point])) for point in others],
        "pairs": [[route.direction, name[route.start], name[route.end]] for route in root.routes],
        "tree": tree,
    }
    return Bound(min(bounds), {"potentials": part})


def _pruned(root: Case, known: int) -> list[tuple[Case, bool]]:
    """In preorder, the fewest cases that give the best estimate, and whether each is a leaf."""
    cases = [root]
    for case in cases:
        cases.extend(case.children)
    best = {case: case.estimate for case in cases}
    for case in reversed(cases):
        if case.children:
            best[case] = max(case.estimate, min(best[child] for child in case.children))
    kept, waiting = [], [root] if best[root] > known else []
    while waiting:
        case = waiting.pop()
        kept.append((case, case.estimate >= best[root]))
        if case.estimate < best[root]:
            waiting += reversed(case.children)
    return kept
