"""The cover bound: each link of a heaviest matching climbs along its family (`proofs/cover.md`)."""

from exactmmn.numbers.arrays.scale import encode
from exactmmn.witness.routes import ALONG_X, ALONG_Y, Routes


def by_cover(routes: Routes) -> str:
    if (k := routes.problem.direction) is not None:
        return routes.text(_family(routes, k, True, False) + _family(routes, k + 1, False, True))
    families = range(routes.plane.directions)
    return routes.text([plan for k in families for plan in _family(routes, k, True, True)])


def _family(routes: Routes, k: int, forward: bool, backward: bool) -> list[str]:
    """What direction k (forward) and direction k - 1 (backward) need of k-segments."""
    columns = [routes.plane.placed(k).x, routes.plane.placed(k - 1).y]
    here, earlier = (array.tolist() for array in encode(columns, 4 * len(columns[0]))[1])
    first, last = routes.outer_terminals(k)
    links, reach, was = [], 0, 0
    for line in range(len(first) - 1):
        rising = forward and here[first[line + 1]] - here[last[line]]
        falling = backward and earlier[first[line]] - earlier[last[line + 1]]
        kind = 1 if rising > 0 else -1 if falling > 0 else 0
        shares_an_end = kind * was < 0
        reach = max(0, max(rising, falling) - (reach if shares_an_end else 0))
        links.append((line, kind, reach > 0, shares_an_end))
        was = kind
    plans, is_free = routes.stretches(k), True
    for line, kind, reaches, shares_an_end in reversed(links):  # as in Theorem 3
        if (is_taken := is_free and reaches) and kind > 0:
            plans.append(f"pay {routes.add(k, last[line], first[line + 1])} {ALONG_X}")
        elif is_taken:
            plans.append(f"pay {routes.add(k - 1, last[line + 1], first[line])} {ALONG_Y}")
        is_free = not (is_taken and shares_an_end)
    return plans
