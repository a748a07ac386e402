"""Local search: take out some turbines that compete for the same shifts, and plan them anew.

A small move adds a few turbines again one by one. A large move gives many to the integer program,
each with its most promising arcs. A move is undone if the plan then costs more.
"""

from collections.abc import Mapping

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.occupancy import Course
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.prices import Prices
from wtmaint.models.farm.scheduling.program import Program
from wtmaint.models.farm.scheduling.workloads import HOUR
from wtmaint.numerics.arrays import Floats, Ints

ROUNDING = 1e-5
"""Costs that differ by less are equal."""
_CLOSE_ENOUGH = 5e-3
"""The search ends when the plan is within this share of the bound."""
_ROUNDS = 24
_ROUNDS_WITHOUT_GAIN = 8

_SMALL_MOVES = 60
"""In a round, unless their searches look at more than `_ARCS_OF_SMALL_MOVES`."""
_ARCS_OF_SMALL_MOVES = 20_000_000
_IN_A_SMALL_MOVE = (2, 4)
_IN_A_LARGE_MOVE = (10, 25)
_ARCS_OF_A_LARGE_MOVE = 600

_SAME_SHIFT = 6 * HOUR
_WEIGHT_OF_A_STRANGER = 0.05
"""Of a turbine that has no visit in the wanted shift, beside one that has."""


class LocalSearch:
    """It changes the plan that it is given."""

    def __init__(self, plan: Plan, prices: Prices) -> None:
        self.plan = plan
        self.graphs = graphs = plan.problem.graphs
        self.prices, self.bound = prices
        self.random = np.random.default_rng(0)
        wishes = [graph.best_path(self.prices[graph.bookings]) for graph in graphs]
        self.promised = np.array([cost for _, cost in wishes])
        """[turbine]: its least cost at the prices. `wished` are the bookings for that."""
        self.wished = [graph.booked(path) for graph, (path, _) in zip(graphs, wishes, strict=True)]
        self.starts = np.array([booking.start for booking in plan.problem.visits.bookings])

    def improve(self) -> None:
        idle_rounds = 0
        for _ in range(_ROUNDS):
            cost = self.plan.cost
            if (
                cost - self.bound <= _CLOSE_ENOUGH * abs(cost)
                or idle_rounds == _ROUNDS_WITHOUT_GAIN
            ):
                return
            self._small_moves()
            self._large_move()
            idle_rounds = 0 if self.plan.cost < cost - ROUNDING else idle_rounds + 1

    def tidy(self) -> None:
        """Bring forward what costs the same, and close the gaps between a boat's drops."""
        starts = self.plan.problem.routes.starts
        for _ in range(2):
            firsts = {k: starts[list(own.choices)].tolist() for k, own in self.plan.courses.items()}
            for turbine in sorted(firsts, key=firsts.__getitem__):
                self._replan([turbine])

    def offer(self, courses: Mapping[int, Course]) -> None:
        """Take these courses, which must fit beside the others, unless they cost more."""
        cost = self.plan.cost
        before = {turbine: self.plan.courses[turbine] for turbine in courses}
        self._set(courses)
        if self.plan.cost > cost + ROUNDING:
            self._set(before)

    def _small_moves(self) -> None:
        arcs = 0
        for _ in range(_SMALL_MOVES):
            turbines = self._rivals(int(self.random.integers(*_IN_A_SMALL_MOVE, endpoint=True)))
            self._replan(turbines, self.prices * self.random.uniform(0.5, 1.1))
            arcs += sum(len(self.graphs[turbine].cost) for turbine in turbines)
            if arcs > _ARCS_OF_SMALL_MOVES:
                return

    def _large_move(self) -> None:
        count = min(int(self.random.integers(*_IN_A_LARGE_MOVE, endpoint=True)), len(self.graphs))
        turbines: dict[int, None] = {}
        while len(turbines) < count:
            turbines |= dict.fromkeys(self._rivals(_IN_A_SMALL_MOVE[1]))
        before = {turbine: self.plan.take_out(turbine) for turbine in turbines}
        most = _ARCS_OF_A_LARGE_MOVE // len(before)
        arcs = {k: np.union1d(self._best_arcs(k, most), own.path) for k, own in before.items()}
        courses, _ = Program(self.plan.occupancy, arcs).solve(most_nodes=1, gap=1e-3)
        self._set(before)
        self.offer(courses or {})

    def _best_arcs(self, turbine: int, most: int) -> Ints:
        """The arcs with room that have the least excess, with no more than so many visits."""
        graph = self.graphs[turbine]
        has_room = np.isfinite(self.plan.occupancy.further_fuel(turbine))
        # A little noise breaks the ties between alike drops, and in a new way each time.
        noise = self.random.uniform(0.98, 1.02, len(has_room))
        charges = np.where(has_room, noise * (self.prices[graph.bookings] + 1), np.inf)
        charges[NO_BOOKING] = 0.0
        excess = graph.excess(charges)
        of_visits = excess[(graph.booking != NO_BOOKING) & np.isfinite(excess)]
        limit = np.partition(of_visits, most)[most] if len(of_visits) > most else np.inf
        return np.union1d(np.flatnonzero(excess < limit - ROUNDING), graph.best_path(charges)[0])

    def _rivals(self, count: int) -> list[int]:
        """A turbine that fares worse than the prices promise, and some that hold what it wants."""
        courses = self.plan.courses
        owners = np.repeat(list(courses), [len(course.choices) for course in courses.values()])
        choices = [choice for course in courses.values() for choice in course.choices]
        booked = self.plan.problem.resources.booking_of[choices]
        paid = self.plan.costs + np.bincount(owners, self.prices[booked], len(courses))
        regrets = np.maximum(paid - self.promised, 0)
        (first,) = self._drawn(regrets + regrets.mean() + ROUNDING, 1)

        wanted = self.starts[np.append(self.wished[first], booked[owners == first])]
        weights = np.full(len(courses), _WEIGHT_OF_A_STRANGER)
        if len(wanted):
            is_near = np.abs(self.starts[booked] - self.random.choice(wanted)) < _SAME_SHIFT
            weights[owners[is_near]] = 1.0
        weights[first] = 0.0
        return [first, *self._drawn(weights, min(count, len(courses)) - 1)]

    def _drawn(self, weights: Floats, count: int) -> list[int]:
        """So many different positions, each drawn in proportion to its weight."""
        keys = weights / self.random.exponential(size=len(weights))
        drawn: list[int] = np.argsort(-keys)[:count].tolist()
        return drawn

    def _replan(self, turbines: list[int], prices: Floats | None = None) -> None:
        """Take the turbines out, and add them again in this order.

        Prices keep the first ones from taking what the later ones need more. Once all are in, each
        may have what is still free for nothing.
        """
        plan = self.plan
        cost = plan.cost
        before = {turbine: plan.take_out(turbine) for turbine in turbines}
        *firsts, last = turbines
        is_whole = all(plan.add_best(turbine, prices) for turbine in firsts) and plan.add_best(last)
        for turbine in firsts if is_whole else ():
            self._replan([turbine])
        if not is_whole or plan.cost > cost + ROUNDING:
            self._set(before)

    def _set(self, courses: Mapping[int, Course]) -> None:
        for turbine in courses.keys() & self.plan.courses.keys():
            self.plan.take_out(turbine)
        for turbine, course in courses.items():
            self.plan.put(turbine, course)
