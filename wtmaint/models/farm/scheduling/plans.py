"""A feasible plan, to which turbines are added and from which they are taken one at a time."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Floats, Ints


class Course(NamedTuple):
    """What happens to one turbine."""

    path: Ints
    choices: tuple[int, ...]
    """For each of the path's bookings, that booking on its craft."""


class _Choices:
    """The choices of one graph's bookings, and what they use."""

    def __init__(self, problem: Problem, graph: Graph) -> None:
        resources = problem.resources
        self.numbers = resources.choices(graph.bookings)
        self.first = np.flatnonzero(resources.craft_of[self.numbers] == 0)
        entries = resources.uses[self.numbers].tocoo()
        self.rows, self.resources, self.amounts = entries.row, entries.col, entries.data
        trips = resources.trip_of[self.resources]
        is_paid = resources.trip_costs[trips] > 0
        pairs = np.unique([self.rows[is_paid], trips[is_paid]], axis=1)
        self.paid_rows, self.paid_trips = pairs


class Plan:
    def __init__(self, problem: Problem, courses: dict[int, Course] | None = None) -> None:
        self.problem = problem
        self.resources = problem.resources
        self.courses: dict[int, Course] = {}
        """By turbine."""
        self._costs = np.zeros(len(problem.graphs))
        self._used = np.zeros_like(self.resources.capacity)
        self._on_trip = np.zeros(len(self.resources.trip_costs), np.int64)
        routed = len(self.resources.booking_of) if problem.routes.beside else 0
        self._clashes = np.zeros((len(problem.graphs), routed), np.int16)
        self._choices = {graph: _Choices(problem, graph) for graph in set(problem.graphs)}
        for turbine, course in (courses or {}).items():
            self.put(turbine, course)

    @property
    def fuel(self) -> float:
        return float(self.resources.trip_costs @ (self._on_trip > 0))

    @property
    def cost(self) -> float:
        return float(self._costs.sum()) + self.fuel

    @property
    def paths(self) -> list[Ints]:
        return [self.courses[turbine].path for turbine in range(len(self.problem.graphs))]

    def put(self, turbine: int, course: Course) -> None:
        """The course must fit."""
        for choice in course.choices:
            self._book(turbine, choice, 1)
        self.courses[turbine] = course
        self._costs[turbine] = self.problem.graphs[turbine].path_cost(course.path)

    def take_out(self, turbine: int) -> Course:
        course = self.courses.pop(turbine)
        for choice in course.choices:
            self._book(turbine, choice, -1)
        self._costs[turbine] = 0.0
        return course

    def further_fuel(self, turbine: int) -> Floats:
        """[booking of its graph]: what it would add to the trips. It is infinite without room."""
        own = self._choices[self.problem.graphs[turbine]]
        return np.minimum.reduceat(self._fuel_of_choices(turbine), own.first)

    def fit(self, turbine: int, path: Ints) -> int:
        """Add a path, on the first craft with room. Returns a booking without room, if it has one.

        That is a position among the graph's bookings, and otherwise `NO_BOOKING`.
        """
        graph = self.problem.graphs[turbine]
        own = self._choices[graph]
        ends = np.append(own.first[1:], len(own.numbers))
        chosen: list[int] = []
        full = NO_BOOKING
        for booking in graph.booking[path][graph.booking[path] != NO_BOOKING].tolist():
            fuel = self._fuel_of_choices(turbine)[own.first[booking] : ends[booking]]
            if np.isinf(fuel.min()):
                full = booking
                break
            chosen.append(int(own.numbers[own.first[booking] + fuel.argmin()]))
            self._book(turbine, chosen[-1], 1)
        for choice in chosen:
            self._book(turbine, choice, -1)
        if full == NO_BOOKING:
            self.put(turbine, Course(path, tuple(chosen)))
        return full

    def add_best(self, turbine: int, prices: Floats | None = None) -> bool:
        """Give a turbine its cheapest course that fits, with any further prices of all bookings."""
        graph = self.problem.graphs[turbine]
        charges = self.further_fuel(turbine)
        if prices is not None:
            charges = np.maximum(charges, prices[graph.bookings])
        while True:
            path, cost = graph.best_path(charges)
            if np.isinf(cost):
                return False
            if (full := self.fit(turbine, path)) == NO_BOOKING:
                return True
            charges[full] = np.inf  # Two of its own visits want the same people.

    def _fuel_of_choices(self, turbine: int) -> Floats:
        own = self._choices[self.problem.graphs[turbine]]
        new_trips = self.resources.trip_costs[own.paid_trips] * (self._on_trip[own.paid_trips] == 0)
        fuel = np.bincount(own.paid_rows, new_trips, len(own.numbers)).astype(float)
        room = self.resources.capacity - self._used
        fuel[own.rows[own.amounts > room[own.resources]]] = np.inf
        if self._clashes.size:
            fuel[self._clashes[turbine, own.numbers] > 0] = np.inf
        return fuel

    def _book(self, turbine: int, choice: int, sign: int) -> None:
        uses = self.resources.uses
        entries = slice(uses.indptr[choice], uses.indptr[choice + 1])
        self._used[uses.indices[entries]] += sign * uses.data[entries]
        self._on_trip[self.resources.trip_of[uses.indices[entries]]] += sign
        routes = self.problem.routes
        if choice in routes.beside:
            self._clashes[:, routes.beside[choice]] += sign * routes.clashes(
                turbine, choice
            ).astype(np.int16)
