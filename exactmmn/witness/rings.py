"""The part `rings`: in each band, the path to a sink climbs its distance from the root."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from exactmmn.geometry.cones import Cones
from exactmmn.witness.routes import Routes


def by_rings(routes: Routes, part: Mapping[str, Any]) -> str:
    problem, plane, bands = routes.problem, routes.plane, part["bands"]
    assert problem.root is not None
    cones = Cones.of(problem.ball, problem.terminals, problem.root, 2)
    origins = [x + y for x, y in cones.origins]
    origins += [-level for level in origins]
    frames = [cones.places[band[0]][0] for band in bands]
    levels = [  # x + y in the band's frame, at its inner radius and at its outer one
        origins[k] + cones.parting(*ends)
        for k, band in zip(frames, bands, strict=True)
        for ends in (band[1:3], band[3:])
    ]
    numbers = iter(plane.numbers(cones.scale.column(np.array(levels, object))) if bands else [])
    return routes.text(
        [
            f"pay {routes.add(k, problem.root, band[0])} "
            f"c 1 1 {-outer} f 0 0 {outer} c 1 1 {-inner} f 1 1 0 f 0 0 {inner}"
            for k, band, inner, outer in zip(frames, bands, numbers, numbers, strict=True)
        ]
    )
