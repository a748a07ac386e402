"""The integer program, over the arcs that could still be in a better plan.

At the prices of the bound L, an arc's excess is what the cheapest path through it costs more than
the turbine's cheapest path. A plan with that arc costs at least L plus the excess. So the program
needs only the arcs whose excess is below the gap between L and the plan in hand. If those are too
many, it takes the ones up to a lower excess e, and then no plan costs less than

    min(the program's own bound, L + e).

Its variables are the arcs, the craft on which each turbine's booking goes, and the trips.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.plans import Course, Plan
from wtmaint.models.farm.scheduling.prices import Prices
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Floats, Ints

_MOST_VARIABLES = 2500
"""Counted as the arcs of visits, once for each craft."""
_MOST_NODES = 200
_ROUNDING = 1e-5


def solve_exactly(plan: Plan, prices: Prices) -> tuple[dict[int, Course] | None, float]:
    """The program's best courses, if it finds any, and a lower bound."""
    problem = plan.problem
    gap = plan.cost - prices.bound
    if gap <= _ROUNDING:
        return None, prices.bound
    excesses = {graph: _excess(graph, prices.of_bookings) for graph in set(problem.graphs)}
    most = _highest_excess(problem, excesses, gap)
    if most <= 0:
        return None, prices.bound
    arcs = [
        np.union1d(np.flatnonzero(excesses[graph] <= most + _ROUNDING), path)
        for graph, path in zip(problem.graphs, plan.paths, strict=True)
    ]
    courses, bound = _Program(problem, arcs).solve()
    return courses, max(prices.bound, min(bound, prices.bound + most))


def _excess(graph: Graph, prices: Floats) -> Floats:
    costs = graph.priced(prices[graph.bookings])
    to_go = graph.costs_to_go(costs)
    return np.asarray(graph.costs_so_far(costs)[graph.tail] + costs + to_go[graph.head] - to_go[0])


def _highest_excess(problem: Problem, excesses: dict[Graph, Floats], gap: float) -> float:
    """Up to the gap, as far as the program stays small."""
    craft = np.diff(problem.resources.first_choice)
    values = []
    for graph in problem.graphs:
        arcs = np.flatnonzero((excesses[graph] <= gap + _ROUNDING) & (graph.booking != NO_BOOKING))
        own = excesses[graph][arcs].repeat(craft[graph.bookings[graph.booking[arcs]]])
        values.append(np.sort(own)[: _MOST_VARIABLES + 1])
    ordered = np.sort(np.concatenate(values))
    return (
        gap if len(ordered) <= _MOST_VARIABLES else float(ordered[_MOST_VARIABLES] - 2 * _ROUNDING)
    )


class _Program:
    def __init__(self, problem: Problem, arcs: list[Ints]) -> None:
        self.problem = problem
        self.arcs = arcs
        """By turbine."""
        booked = [problem.bookings_of(turbine, own) for turbine, own in enumerate(arcs)]
        self.choices = [problem.resources.choices(np.setdiff1d(own, NO_BOOKING)) for own in booked]
        """By turbine."""
        self.booked = booked

    def solve(self) -> tuple[dict[int, Course] | None, float]:
        resources = self.problem.resources
        costs, least = zip(*map(self._costs, self.problem.graphs, self.arcs), strict=True)
        choices = np.concatenate(self.choices)
        cost = np.concatenate([*costs, np.zeros(len(choices)), resources.trip_costs])
        is_whole = np.append(
            np.ones(len(cost) - len(resources.trip_costs)), resources.trip_costs > 0
        )
        solved = milp(
            cost,
            integrality=is_whole,
            bounds=Bounds(0, 1),
            constraints=self._constraints(),
            options={"node_limit": _MOST_NODES, "mip_rel_gap": 1e-9},
        )
        if solved.x is None:
            return None, -np.inf
        sizes = np.cumsum([*map(len, self.arcs), *map(len, self.choices)])
        is_taken = np.split(solved.x > 0.5, sizes)
        courses = {}
        for turbine, graph in enumerate(self.problem.graphs):
            path = self.arcs[turbine][is_taken[turbine]]
            taken = self.choices[turbine][is_taken[len(self.arcs) + turbine]]
            of_booking = dict(zip(resources.booking_of[taken], taken.tolist(), strict=True))
            courses[turbine] = Course(path, tuple(of_booking[k] for k in graph.booked(path)))
        return courses, float(solved.mip_dual_bound + sum(least))

    @staticmethod
    def _costs(graph: Graph, arcs: Ints) -> tuple[Floats, float]:
        """What each arc adds to the turbine's least cost, and that. Small numbers suit HiGHS."""
        to_go = graph.costs_to_go(graph.cost)
        return graph.cost[arcs] + to_go[graph.head[arcs]] - to_go[graph.tail[arcs]], float(to_go[0])

    def _constraints(self) -> LinearConstraint:
        resources = self.problem.resources
        flows, sources, booked, chosen = [], [], [], []
        for turbine, (graph, arcs) in enumerate(zip(self.problem.graphs, self.arcs, strict=True)):
            nodes = np.union1d(graph.tail[arcs], graph.head[arcs])
            nodes = nodes[nodes < graph.first_node[-2]]
            flows.append(_incidence(nodes, graph.tail[arcs]) - _incidence(nodes, graph.head[arcs]))
            sources.append(nodes == 0)
            bookings = np.setdiff1d(self.booked[turbine], NO_BOOKING)
            booked.append(_incidence(bookings, self.booked[turbine]))
            chosen.append(_incidence(bookings, resources.booking_of[self.choices[turbine]]))
        clashes = self._clashes()
        rows = [
            [sparse.block_diag(flows), None, None],
            [sparse.block_diag(booked), -sparse.block_diag(chosen), None],
            [None, resources.uses[np.concatenate(self.choices)].T, -resources.offers],
            [None, clashes, None],
        ]
        equal = np.concatenate([*sources, np.zeros(sum(each.shape[0] for each in booked))])
        at_most = np.append(np.zeros(len(resources.capacity)), np.ones(clashes.shape[0]))
        lower = np.append(equal, np.full(len(at_most), -np.inf))
        return LinearConstraint(sparse.block_array(rows), lower, np.append(equal, at_most))

    def _clashes(self) -> sparse.csr_array:
        """A row for each drop and each later time: that drop, or one of those too far from it."""
        routes = self.problem.routes
        choices = np.concatenate(self.choices)
        turbines = np.arange(len(self.choices)).repeat(list(map(len, self.choices)))
        rows: dict[tuple[int, int], list[int]] = defaultdict(list)
        for variable, (turbine, choice) in enumerate(
            zip(turbines.tolist(), choices.tolist(), strict=True)
        ):
            if choice not in routes.beside:
                continue
            beside = routes.beside[choice]
            is_later = routes.starts[choices] > routes.starts[choice]
            others = np.flatnonzero(np.isin(choices, beside) & is_later)
            places = np.searchsorted(beside, choices[others])
            for other in others[routes.clashes(turbine, choice)[turbines[others], places]]:
                rows[variable, routes.starts[choices[other]]].append(other)
        matrix = sparse.lil_array((len(rows), len(choices)))
        for row, ((variable, _), others_at_a_time) in enumerate(rows.items()):
            matrix[row, [variable, *others_at_a_time]] = 1
        return matrix.tocsr()


def _incidence(labels: Ints, of_columns: Ints) -> sparse.csr_array:
    """[label, column]: 1 where the column has that label. The labels are in order."""
    columns = np.flatnonzero(np.isin(of_columns, labels))
    rows = np.searchsorted(labels, of_columns[columns])
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), (len(labels), len(of_columns)))
