"""The first day under an ensemble: the visits that save most, on average over the members.

Only the first day is committed, as the rest is planned again tomorrow. So in each member, let
I(node) be a turbine's least cost if it has no further visit today, and later pays that member's
prices for the seats and people that it takes. A visit today then changes the cost by

    its own cost + I(its head) - I(its tail),

or by nothing in a member whose weather calls it off. The first day is the plan with the least mean
of these changes, and the later days are planned after it on the central forecast.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.coming import Coming
from wtmaint.models.farm.scheduling.graphs import Graph, TooManyArcsError
from wtmaint.models.farm.scheduling.plans import Plan, oldest_first
from wtmaint.models.farm.scheduling.prices import Relaxation
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.models.farm.scheduling.search import optimise
from wtmaint.models.farm.scheduling.stretches import members_allowing, stretches_of
from wtmaint.models.farm.scheduling.workloads import DAY
from wtmaint.numerics.arrays import Ints

_ROUNDS_OF_PRICES = 8
_WORK_OF_MEMBERS = 12_000_000
"""In arcs that are built."""
_ARCS_LIKE_A_LAYER = 500
_FEWEST_MEMBERS = 5


def members_weighed(problem: Problem) -> list[int]:
    """All of them, or in a large case as many as there is work for, from calm to rough."""
    coming = problem.visits.coming
    layers = sum(len(graph.times) for graph in set(problem.graphs))
    affordable = _WORK_OF_MEMBERS // (problem.arcs + _ARCS_LIKE_A_LAYER * layers)
    members = coming.case.forecast.members
    count = min(max(affordable, _FEWEST_MEMBERS), members)
    by_roughness = np.argsort(-coming.fair_members.sum(axis=(0, 2)), kind="stable")
    return sorted(by_roughness[((np.arange(count) + 0.5) * members / count).astype(int)].tolist())


def hedged(problem: Problem, members: list[int], advance: Callable[[int], None]) -> Plan:
    changes = _mean_changes(problem, members, advance)
    first_day = Plan(problem.with_graphs([changes[graph] for graph in problem.graphs]))
    for turbine in range(len(problem.graphs)):
        first_day.add_best(turbine)
    first_day = optimise(first_day).plan

    held: dict[tuple[Graph, bytes], Graph] = {}
    graphs = []
    for graph, path in zip(problem.graphs, first_day.paths, strict=True):
        today = np.intersect1d(path, _arcs_of_today(graph))
        if (key := (graph, today.tobytes())) not in held:
            cost = graph.cost.copy()
            cost[np.setdiff1d(_arcs_of_today(graph), today)] = np.inf
            held[key] = graph.with_costs(cost)
        graphs.append(held[key])
    whole = optimise(Plan(problem.with_graphs(graphs), first_day.courses)).plan
    return Plan(problem, whole.courses)


def _mean_changes(
    problem: Problem, members: list[int], advance: Callable[[int], None]
) -> dict[Graph, Graph]:
    """Graphs in which today's visits cost their mean change, and others are closed."""
    coming = problem.visits.coming
    turbines = {graph: turbine for turbine, graph in enumerate(problem.graphs)}
    visits = {graph: dict(_visits_of_today(problem, graph)) for graph in turbines}
    allowing = {
        (graph, arc): members_allowing(problem.visits, stretches_of(problem.visits, graph, arc)[0])
        for graph in turbines
        for arc in visits[graph]
    }
    totals: dict[Graph, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for member in members:
        try:
            own = Problem.at(Coming(coming.catalogue, coming.case, member), problem.visits.ticks)
        except TooManyArcsError:  # It has far more fair days than the central forecast.
            own = problem
        prices = Relaxation(oldest_first(own)).prices(_ROUNDS_OF_PRICES).of_bookings
        for graph, turbine in turbines.items():
            other = own.graphs[turbine]
            of_today = dict(_visits_of_today(own, other))
            costs = other.cost.copy()
            costs[list(of_today)] = np.inf
            idle = other.with_costs(costs).costs_to_go(prices[other.bookings])
            changes = {
                name: other.cost[arc] + idle[other.head[arc]] - idle[other.tail[arc]]
                for arc, name in of_today.items()
            }
            for arc, name in visits[graph].items():
                totals[graph][arc] += allowing[graph, arc][member] * changes.get(name, 0.0)
        advance(1)

    changed = {}
    for graph in turbines:
        cost = np.where(graph.booking == NO_BOOKING, 0.0, np.inf)
        cost[list(totals[graph])] = np.array(list(totals[graph].values())) / len(members)
        changed[graph] = graph.with_costs(cost, np.zeros_like(graph.left_over))
    return changed


def _arcs_of_today(graph: Graph) -> Ints:
    return np.arange(graph.first_arc[graph.first_node[np.searchsorted(graph.times, DAY)]])


def _visits_of_today(problem: Problem, graph: Graph) -> Iterator[tuple[int, tuple[object, ...]]]:
    """Each arc, with a name that it has in every member's graph."""
    arcs = _arcs_of_today(graph)
    arcs = arcs[graph.booking[arcs] != NO_BOOKING]
    for arc, time in zip(arcs.tolist(), graph.time_of(graph.tail[arcs]).tolist(), strict=True):
        number = int(graph.bookings[graph.booking[arc]])
        booking = problem.visits.bookings[number]
        before, after = graph.left[graph.tail[arc]], graph.left[graph.head[arc]]
        # How far a stay gets depends on the later days' weather.
        done = before != after if number in graph.stays else before - after
        yield arc, (time, booking.vessel, booking.start, before.tobytes(), done.tobytes())
