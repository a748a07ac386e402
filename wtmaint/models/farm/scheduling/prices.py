"""The price of each seat, technician and hour of a vessel, and the lower bound that follows.

For any prices p >= 0, no plan costs less than

    L(p) = sum over turbines of the cheapest path, with each booking charged U p
           + sum over trips of (their number) * min(0, fuel - C' p).

Column generation finds the prices with the highest L: a linear program mixes the paths that are
known, and its dual prices call for new ones. The bound holds whenever it is stopped. The program
pools the craft of a vessel, and does not check the way between turbines.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.numerics.arrays import Floats, Ints

_SMOOTHING = 0.7
"""The weight of the best prices so far, in those at which new paths are sought."""
_CLOSE_ENOUGH = 2e-4
_SOLUTIONS_UNUSED = 15
"""A path leaves the program if so many solutions have not used it."""


class Prices(NamedTuple):
    of_bookings: Floats
    bound: float


@dataclass
class Path:
    arcs: Ints
    cost: float
    booked: Ints
    last_used: float


@dataclass(eq=False)
class Group:
    """Turbines that stand at one node of one graph, with the known paths from there."""

    graph: Graph
    turbines: list[int]
    node: int = 0
    closed: Floats | float = 0.0
    """[booking of the graph]: infinite for those that cannot be had."""
    paths: dict[bytes, Path] = field(default_factory=dict)

    def add(self, arcs: Ints, used: float) -> None:
        if (key := arcs.tobytes()) not in self.paths:
            self.paths[key] = Path(arcs, self.graph.path_cost(arcs), self.graph.booked(arcs), used)
        self.paths[key].last_used = max(self.paths[key].last_used, used)

    def add_idle_path(self) -> None:
        """The one with the fewest visits, which fits whatever else is planned."""
        dear = np.append(0.0, np.full(len(self.graph.bookings) - 1, 1e12))
        self.add(self.graph.best_path(dear, self.node)[0], np.inf)


class Mixture(NamedTuple):
    """A solution of the linear program."""

    cost: float
    prices: Floats
    """[resource]"""
    paths: list[tuple[float, Group, Path]]
    """Each with its weight."""


class Relaxation:
    def __init__(self, start: Plan) -> None:
        self.problem = start.problem
        self.resources = start.problem.pooled
        sharing = defaultdict(list)
        for turbine, graph in enumerate(self.problem.graphs):
            sharing[graph].append(turbine)
        self.groups = [Group(graph, turbines) for graph, turbines in sharing.items()]
        for group in self.groups:
            group.add_idle_path()
            for turbine in group.turbines:
                group.add(start.courses[turbine].path, 0)
        self.used = np.zeros(len(self.resources.capacity))
        """[resource]: what is booked already."""
        self.sailed = np.zeros(len(self.resources.trip_costs))
        """[trip]: how many craft have such bookings."""
        self._solutions = 0

    def prices(self, rounds: int) -> Prices:
        """The best that so many rounds find. Nothing must be booked yet."""
        best = np.zeros(len(self.resources.capacity))
        bound = unhindered = self.seek_paths(best)
        for _ in range(rounds if len(best) else 0):
            if not (mixture := self.solve()):
                break
            scale = min(abs(mixture.cost), 10 * (mixture.cost - unhindered))
            if mixture.cost - bound <= _CLOSE_ENOUGH * scale + 1e-6:
                break
            for smoothing in (_SMOOTHING, 0.0):
                trial = smoothing * best + (1 - smoothing) * mixture.prices
                if (found := self.seek_paths(trial)) > bound:
                    bound = found
                    best = trial
        return Prices(self.resources.uses @ best, bound)

    def seek_paths(self, prices: Floats) -> float:
        """Add each group's cheapest path at these prices of the resources, and return L."""
        resources = self.resources
        of_bookings = resources.uses @ prices
        surplus = np.minimum(resources.trip_costs - prices @ resources.offers, 0)
        bound = float(resources.most_trips @ surplus)
        for group in self.groups:
            charges = of_bookings[group.graph.bookings] + group.closed
            arcs, cost = group.graph.best_path(charges, group.node)
            if np.isfinite(cost):
                group.add(arcs, self._solutions)
            bound += len(group.turbines) * cost
        return bound

    def solve(self) -> Mixture | None:
        """None if the known paths do not fit beside what is booked."""
        resources = self.resources
        columns = [
            (row, path)
            for row, group in enumerate(self.groups)
            for path in group.paths.values()
            if path.last_used >= self._solutions - _SOLUTIONS_UNUSED
        ]
        rows = [row for row, _ in columns]
        paths = [path for _, path in columns]
        if len(set(rows)) < len(self.groups):
            return None
        starts = np.cumsum([0, *(len(path.booked) for path in paths)])
        booked = sparse.csr_array(
            (np.ones(starts[-1]), np.concatenate([path.booked for path in paths]), starts),
            (len(paths), resources.uses.shape[0]),
        )
        shape = (len(self.groups), len(paths) + len(resources.trip_costs))
        solved = linprog(
            np.append([path.cost for path in paths], resources.trip_costs),
            A_ub=sparse.hstack([(booked @ resources.uses).T, -resources.offers]),
            b_ub=-self.used,
            A_eq=sparse.csr_array((np.ones(len(paths)), (rows, range(len(paths)))), shape),
            b_eq=[len(group.turbines) for group in self.groups],
            bounds=[
                *[(0, None)] * len(paths),
                *zip(self.sailed, resources.most_trips, strict=True),
            ],
        )
        if not solved.success:
            return None
        self._solutions += 1
        mixed = []
        for column in np.flatnonzero(solved.x[: len(paths)] > 1e-6):
            paths[column].last_used = max(paths[column].last_used, self._solutions)
            mixed.append((float(solved.x[column]), self.groups[rows[column]], paths[column]))
        return Mixture(solved.fun, np.maximum(-solved.ineqlin.marginals, 0), mixed)
