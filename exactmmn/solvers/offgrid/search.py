"""Branch and bound on meshes, refined wherever the relaxation leaves the legal lines.

A chord that carries flow is cut into the mesh as a legal side. That takes a false saving from the
bound, and offers the networks a line off the grid, until the two meet. Where flows on legal sides
alone are fractional, the search branches (`proofs/potentials.md`).
"""

import heapq
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

import numpy as np

from exactmmn.checker.bounds.certificate import Problem, Refuted
from exactmmn.checker.bounds.mesh import Frames, Route
from exactmmn.checker.bounds.potentials import branches, read
from exactmmn.errors import InputError
from exactmmn.numbers.arrays.ranks import inverse, last_before
from exactmmn.solvers.highs import OutOfTime, require_time
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.offgrid.branching import branch_point
from exactmmn.solvers.offgrid.cells import Cells, Plane
from exactmmn.solvers.offgrid.effort import Effort
from exactmmn.solvers.offgrid.model import Model
from exactmmn.solvers.offgrid.relaxation import Relaxation
from exactmmn.solvers.offgrid.rounding import rounded
from exactmmn.solvers.offgrid.tree import Case, Evidence, certify


def search(instance: Instance, start: Solution, deadline: float | None) -> Iterator[Solution]:
    """Ever better solutions, until one is optimal or the effort or the time is spent."""
    if not start.optimal and (effort := Effort.allowed(instance, start.network.length)):
        with suppress(OutOfTime, InputError):  # the latter if new points pass a limit on numbers
            require_time(deadline)
            yield from _Search(instance, start, effort, deadline).run()


class _Search:
    def __init__(
        self, instance: Instance, start: Solution, effort: Effort, deadline: float | None
    ) -> None:
        terminals = instance.terminals.pairs()
        self.names = sorted(range(len(terminals)), key=terminals.__getitem__)
        self.plane = Plane(instance.ball, [terminals[name] for name in self.names])
        self.problem = Problem(instance.ball, instance.terminals, None)
        self.close = 8 * self.plane.precision.tolerance  # which only ever ends a search
        self.best, self.effort, self.deadline = start, effort, deadline

    @property
    def target(self) -> int:
        """A case whose relaxation reaches this holds no shorter network."""
        return self.plane.precision.fixed(self.best.network.length) - self.close

    def run(self) -> Iterator[Solution]:
        root = Case(_routes(self.plane.frames()), Cells.hull(self.plane))
        for route in root.routes:
            require_time(self.deadline)
            if not self.effort.affords(len(self.plane.points)):
                return
            root.cells.cross(route, route.start)
            root.cells.cross(route, route.end)

        order = count()
        queue = [(0, next(order), root)]
        while queue and not self.best.optimal:
            estimate, _, case = heapq.heappop(queue)
            if estimate >= self.target:
                break
            model = Model.of(self.plane, case.cells.mesh(), case.routes)
            if not self.effort.affords(len(self.plane.points), len(model.track)):
                break
            if self.effort.spend(len(self.plane.points), len(model.track)):
                yield from self._certified(root)
            before = self.best
            for following in self._explore(case, model):
                proved = max(estimate, case.estimate)
                heapq.heappush(queue, (proved, next(order), following))
            if self.best is not before:
                yield self.best
        yield from self._certified(root)

    def _explore(self, case: Case, model: Model) -> Sequence[Case]:
        """Bound the case and look for a network in it. Returns what is left to explore."""
        relaxation = Relaxation(model, self.effort, self.deadline)
        if not (relaxed := relaxation.solve()):
            return []
        if relaxed.value > case.estimate:
            case.evidence = Evidence(model, relaxed.potentials, relaxed.value)
        if relaxed.value >= self.target:
            return []

        legal, chords = relaxed, relaxed.chords
        if chords:
            relaxation.shun_chords()
            chords = (relaxation.solve() or relaxed).chords or chords
            relaxation.close_chords()
            if not (answer := relaxation.solve()):
                return []
            legal = answer
        if legal.value < self.target:
            network = rounded(self.plane, relaxation, legal)
            if network and network.length < self.best.network.length:
                self.best = replace(self.best, network=network)
        if relaxed.value >= self.target:
            return []

        mesh, false_saving = model.mesh, legal.value - relaxed.value
        for track in chords if false_saving > self.close // 2 else []:
            case.cells.follow(
                mesh.family[track], mesh.apex[track], mesh.low[track], mesh.high[track]
            )
        if false_saving > max(self.target - legal.value, self.close // 2):
            return [case]
        case.split = branch_point(self.plane, model, legal)
        if case.split:
            case.cells.cross(case.routes[case.split[0]], case.split[1])
            case.children = [Case(r, case.cells.copy()) for r in branches(case.routes, *case.split)]
        return case.children

    def _certified(self, root: Case) -> Iterator[Solution]:
        known = self.plane.precision.fixed(self.best.bound.value) + self.close
        bound = None if self.best.optimal else certify(root, known, self.names, self.deadline)
        if bound and bound.value > self.best.bound.value:
            try:
                read(bound.certificate["potentials"], self.problem)
            except Refuted:  # the checker would find it too costly
                return
            self.best = replace(self.best, bound=bound)
            yield self.best


def _routes(frames: Frames) -> tuple[Route, ...]:
    """In each direction, 2n pairs whose paths serve all pairs (`proofs/generating-pairs.md`)."""
    routes = []
    for k, (x, y) in enumerate(zip(frames.x, frames.y, strict=True)):
        by_x, by_y = np.lexsort((y, x)), np.lexsort((x, y))
        before = last_before(by_y, inverse(by_x)).tolist()
        after = last_before(by_x[::-1], inverse(by_y[::-1])).tolist()
        pairs = {(p, q) for q, p in enumerate(before)} | set(enumerate(after))
        # A pair on a line along b_(k+1) is left to direction k + 1.
        routes += [Route(k, p, q) for p, q in sorted(pairs) if min(p, q) >= 0 and x[p] < x[q]]
    return tuple(routes)
