"""The price of each seat, technician and hour of a vessel, and the lower bound that follows.

For any prices p >= 0, no plan costs less than

    L(p) = sum over turbines of the cheapest path, with each booking charged U p
           + sum over trips of (their number) * min(0, fuel - C' p).

Column generation finds the prices with the highest L: a linear program mixes the paths that are
known, and its dual prices call for new ones. The bound holds whenever it is stopped.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Floats, Ints

_SMOOTHING = 0.6
"""The weight of the best prices so far, in those at which new paths are sought."""
_CLOSE_ENOUGH = 2e-4


class Prices(NamedTuple):
    of_bookings: Floats
    bound: float
    mixture: dict[Graph, list[tuple[float, Ints]]]
    """The paths that the linear program mixes, each with its weight."""


def find_prices(problem: Problem, known: list[Ints], rounds: int) -> Prices:
    """`known` has each turbine's path in a feasible plan."""
    master = _Master(problem)
    for graph, path in zip(problem.graphs, known, strict=True):
        master.add(graph, path)
    best = np.zeros(len(problem.pooled.capacity))
    bound = unhindered = master.seek_paths(best)
    mixture: dict[Graph, list[tuple[float, Ints]]] = {}
    for _ in range(rounds if len(best) else 0):
        value, duals, mixture = master.solve()
        if value - bound <= _CLOSE_ENOUGH * min(abs(value), 10 * (value - unhindered)):
            break
        paths = len(master.paths)
        for trial in (_SMOOTHING * best + (1 - _SMOOTHING) * duals, duals):
            if (found := master.seek_paths(trial)) > bound:
                bound = found
                best = trial
        if len(master.paths) == paths:
            break
    return Prices(problem.pooled.uses @ best, bound, mixture)


class _Master:
    """The linear program over the known paths. Turbines that share a graph are one row."""

    def __init__(self, problem: Problem) -> None:
        self.resources = problem.pooled
        self.counts = Counter(problem.graphs)
        self.rows = {graph: row for row, graph in enumerate(self.counts)}
        self.paths: dict[tuple[Graph, bytes], Ints] = {}
        self.costs: list[float] = []
        self.booked: list[Ints] = []

    def add(self, graph: Graph, path: Ints) -> None:
        if (key := (graph, path.tobytes())) not in self.paths:
            self.paths[key] = path
            self.costs.append(graph.path_cost(path))
            self.booked.append(graph.booked(path))

    def seek_paths(self, prices: Floats) -> float:
        """Add each graph's cheapest path at these prices, and return L."""
        resources = self.resources
        of_bookings = resources.uses @ prices
        surplus = np.minimum(resources.trip_costs - prices @ resources.offers, 0)
        bound = float(resources.most_trips @ surplus)
        for graph, count in self.counts.items():
            path, cost = graph.best_path(of_bookings[graph.bookings])
            self.add(graph, path)
            bound += count * cost
        return bound

    def solve(self) -> tuple[float, Floats, dict[Graph, list[tuple[float, Ints]]]]:
        """The least cost, the resources' prices, and the paths that are used."""
        resources = self.resources
        paths = len(self.paths)
        trips = len(resources.trip_costs)
        starts = np.cumsum([0, *map(len, self.booked)])
        booked = sparse.csr_array(
            (np.ones(starts[-1]), np.concatenate(self.booked), starts),
            (paths, resources.uses.shape[0]),
        )
        rows = [self.rows[graph] for graph, _ in self.paths]
        solved = linprog(
            np.append(self.costs, resources.trip_costs),
            A_ub=sparse.hstack([(booked @ resources.uses).T, -resources.offers]),
            b_ub=np.zeros(len(resources.capacity)),
            A_eq=sparse.csr_array(
                (np.ones(paths), (rows, range(paths))), (len(self.rows), paths + trips)
            ),
            b_eq=list(self.counts.values()),
            bounds=[(0, None)] * paths + [(0, most) for most in resources.most_trips],
            options={"presolve": False},
        )
        if not solved.success:
            raise RuntimeError(f"the prices of the plan were not found: {solved.message}")
        mixture: dict[Graph, list[tuple[float, Ints]]] = {graph: [] for graph in self.counts}
        for ((graph, _), path), weight in zip(self.paths.items(), solved.x[:paths], strict=True):
            if weight > 1e-6:
                mixture[graph].append((float(weight), path))
        return float(solved.fun), np.maximum(-solved.ineqlin.marginals, 0), mixture
