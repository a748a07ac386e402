"""Find a good plan: a quick start, prices, local search, and last the integer program.

Each part stops on a count of work, so the same case always gives the same plan.
"""

from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.exact import solve_exactly
from wtmaint.models.farm.scheduling.plans import Course, Plan
from wtmaint.models.farm.scheduling.prices import Prices, find_prices
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Floats, Ints

STAGES = 3
_ROUNDS_OF_PRICES = 40
_MOVES_PER_TURBINE = 12
_WORK_OF_MOVES = 250_000_000
"""In arcs that are looked at."""
_ARCS_LIKE_A_LAYER = 1500
"""So many take as long as the fixed work for each layer of a graph."""
_MOST_MOVED = 6
_CLOSE_ENOUGH = 1e-3


class Solution(NamedTuple):
    plan: Plan
    bound: float


def oldest_first(problem: Problem) -> Plan:
    """The orders by when they were raised, each in its first feasible slots."""
    plan = Plan(problem)
    queue = sorted(
        (order.raised or datetime.max, order.place.line or 0, turbine, job)
        for turbine, own in enumerate(problem.turbines)
        for job, order in enumerate(own.orders)
    )
    waiting = [set(range(len(turbine.jobs))) for turbine in problem.turbines]
    for *_, turbine, job in queue:
        waiting[turbine].remove(job)
        if turbine in plan.courses:
            plan.take_out(turbine)
        fuel = plan.further_fuel(turbine)
        while full := plan.fit(turbine, _earliest(problem, turbine, fuel, list(waiting[turbine]))):
            fuel[full] = np.inf
    return plan


def _earliest(problem: Problem, turbine: int, fuel: Floats, untouched: list[int]) -> Ints:
    """The path that always takes the first visit with room, and leaves some jobs alone."""
    graph = problem.graphs[turbine]
    path = []
    node = 0
    while not graph.is_last(node):
        arcs = graph.arcs_from(node)
        is_fair = (graph.left[graph.head[arcs]] == graph.left[node])[:, untouched].all(axis=1)
        path.append(arcs.start + int((is_fair & np.isfinite(fuel[graph.booking[arcs]])).argmax()))
        node = graph.head[path[-1]]
    return np.array(path)


def optimise(start: Plan, advance: Callable[[int], None] = lambda stages: None) -> Solution:
    """A plan that is no worse than the start, and a cost that no plan can beat."""
    problem = start.problem
    prices = find_prices(problem, start.paths, _ROUNDS_OF_PRICES)
    advance(1)
    plan = Plan(problem, start.courses)
    _follow_prices(plan, prices)
    _improve(plan, prices)
    advance(1)
    courses, bound = solve_exactly(plan, prices)
    if courses and (found := Plan(problem, courses)).cost < plan.cost:
        plan = found
    for _ in range(2):  # Close the gaps, and bring forward what costs the same.
        for turbine in sorted(plan.courses, key=lambda turbine: _first_start(plan, turbine)):
            _replan(plan, [turbine], None)
    advance(1)
    return Solution(plan, min(bound, plan.cost))


def _first_start(plan: Plan, turbine: int) -> int:
    choices = plan.courses[turbine].choices
    return int(plan.problem.routes.starts[choices[0]]) if choices else 0


def _follow_prices(plan: Plan, prices: Prices) -> None:
    """Try the linear program's paths, the weightiest first, and then fill in the rest."""
    graphs = plan.problem.graphs
    cost = plan.cost
    before = {turbine: plan.take_out(turbine) for turbine in range(len(graphs))}
    offers = [
        (weight - copy, graph, path)
        for graph, paths in prices.mixture.items()
        for weight, path in paths
        for copy in range(int(np.ceil(weight)))
    ]
    for _, graph, path in sorted(offers, key=lambda offer: -offer[0]):
        for turbine in (
            k for k, own in enumerate(graphs) if own is graph and k not in plan.courses
        ):
            if plan.fit(turbine, path) == NO_BOOKING:
                break
    rest = [turbine for turbine in before if turbine not in plan.courses]
    is_whole = all(plan.add_best(turbine, prices.of_bookings) for turbine in rest)
    for turbine in before if is_whole else ():
        _replan(plan, [turbine], None)
    if not is_whole or plan.cost > cost:
        _restore(plan, before)


def _improve(plan: Plan, prices: Prices) -> None:
    """Again and again, plan a few turbines anew that compete for the same days."""
    graphs = plan.problem.graphs
    random = np.random.default_rng(0)
    sizes = np.array([len(g.cost) + _ARCS_LIKE_A_LAYER * len(g.times) for g in graphs])
    wishes = [graph.best_path(prices.of_bookings[graph.bookings]) for graph in graphs]
    work = 0
    for _ in range(_MOVES_PER_TURBINE * len(graphs)):
        if work > _WORK_OF_MOVES or plan.cost - prices.bound <= _CLOSE_ENOUGH * abs(plan.cost):
            return
        moved = _rivals(plan, prices, wishes, random)
        _replan(plan, moved, prices.of_bookings * random.uniform(0.5, 1.1))
        work += 2 * sizes[moved].sum()


def _rivals(
    plan: Plan, prices: Prices, wishes: list[tuple[Ints, float]], random: np.random.Generator
) -> list[int]:
    """A turbine that fares worse than the prices promise, and some that hold what it wants."""
    graphs = plan.problem.graphs
    pooled = plan.problem.pooled
    booked = [graph.booked(path) for graph, path in zip(graphs, plan.paths, strict=True)]
    paid = [
        g.path_cost(path) + prices.of_bookings[own].sum()
        for g, path, own in zip(graphs, plan.paths, booked, strict=True)
    ]
    regrets = np.maximum(np.subtract(paid, [cost for _, cost in wishes]), 0)
    weights = regrets + regrets.mean() / 2 + 1e-9
    first = int(random.choice(len(graphs), p=weights / weights.sum()))

    wanted = np.append(graphs[first].booked(wishes[first][0]), booked[first])
    is_wanted = np.bincount(wanted, minlength=pooled.uses.shape[0]) @ pooled.uses > 0
    shared = pooled.uses @ is_wanted.astype(float)
    weights = np.array([shared[own].max(initial=0) ** 2 + 0.2 for own in booked])
    weights[first] = 0.0
    count = min(int(random.integers(1, _MOST_MOVED)), len(graphs) - 1)
    if not count:
        return [first]
    return [
        first,
        *random.choice(len(graphs), count, replace=False, p=weights / weights.sum()).tolist(),
    ]


def _replan(plan: Plan, turbines: list[int], prices: Floats | None) -> None:
    """Take the turbines out, and add them again in this order. Undo that if the plan is dearer.

    Prices keep the first from taking what the later ones need more. Once all are in, each may
    have what is still free for nothing.
    """
    cost = plan.cost
    before = {turbine: plan.take_out(turbine) for turbine in turbines}
    is_whole = all(plan.add_best(turbine, prices) for turbine in turbines)
    for turbine in turbines if is_whole and prices is not None else ():
        _replan(plan, [turbine], None)
    if not is_whole or plan.cost > cost + 1e-6:
        _restore(plan, before)


def _restore(plan: Plan, courses: dict[int, Course]) -> None:
    for turbine in courses.keys() & plan.courses.keys():
        plan.take_out(turbine)
    for turbine, course in courses.items():
        plan.put(turbine, course)
