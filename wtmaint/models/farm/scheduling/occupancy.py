"""What is booked of every craft and every pool of people, and so what still fits."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Bools, Floats, Ints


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
        """[booking of the graph]"""
        self.end = np.append(self.first[1:], len(self.numbers))
        entries = resources.uses[self.numbers].tocoo()
        self.rows, self.resources, self.amounts = entries.row, entries.col, entries.data
        trips = resources.trip_of[self.resources]
        is_paid = resources.trip_costs[trips] > 0
        self.paid_rows, self.paid_trips = np.unique([self.rows[is_paid], trips[is_paid]], axis=1)


class Occupancy:
    """Its methods name a booking by its position in the turbine's graph."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.resources = problem.resources
        self.room = self.resources.capacity.copy()
        self._on_trip = np.zeros(len(self.resources.trip_costs), np.int64)
        routed = len(self.resources.booking_of) if problem.routes.beside else 0
        self._clashes = np.zeros((len(problem.graphs), routed), np.int16)
        self._choices = {graph: _Choices(problem, graph) for graph in set(problem.graphs)}

    @property
    def fuel(self) -> float:
        return float(self.resources.trip_costs @ self.is_sailing)

    @property
    def is_sailing(self) -> Bools:
        """[trip]: whether it has any booking."""
        return np.asarray(self._on_trip > 0)

    def clashes(self, turbines: Ints, choices: Ints) -> Bools:
        """Which of these pairs are too far from a drop that is booked."""
        return self._clashes[turbines, choices] > 0 if self._clashes.size else choices < 0

    def trips_sailed(self) -> Floats:
        """[pooled trip]: how many of its craft have bookings."""
        return np.bincount(self.resources.kind_of, self.is_sailing).astype(float)

    def book(self, turbine: int, choice: int, sign: int = 1) -> None:
        """The choice must fit. A sign of -1 cancels it."""
        uses = self.resources.uses
        entries = slice(uses.indptr[choice], uses.indptr[choice + 1])
        self.room[uses.indices[entries]] -= sign * uses.data[entries]
        self._on_trip[self.resources.trip_of[uses.indices[entries]]] += sign
        routes = self.problem.routes
        if choice in routes.beside:
            clashes = routes.clashes(turbine, choice).astype(np.int16)
            self._clashes[:, routes.beside[choice]] += sign * clashes

    def further_fuel(self, turbine: int) -> Floats:
        """[booking]: what it would add to the trips. It is infinite without room."""
        own = self._choices[self.problem.graphs[turbine]]
        return np.minimum.reduceat(self._fuel_of_choices(turbine), own.first)

    def first_with_room(self, turbine: int, booking: int) -> int | None:
        """The booking's choice on the first craft with room, and on one that sails if it can."""
        own = self._choices[self.problem.graphs[turbine]]
        fuel = self._fuel_of_choices(turbine)[own.first[booking] : own.end[booking]]
        return (
            None if np.isinf(fuel.min()) else int(own.numbers[own.first[booking] + fuel.argmin()])
        )

    def book_path(self, turbine: int, path: Ints, charges: Floats) -> Course | None:
        """Book all of a path, or nothing. Then the booking without room gets an infinite charge."""
        bookings = self.problem.graphs[turbine].booking[path]
        chosen: list[int] = []
        for booking in bookings[bookings != NO_BOOKING].tolist():
            if (choice := self.first_with_room(turbine, booking)) is None:
                charges[booking] = np.inf  # Two of the path's own visits want the same people.
                for earlier in chosen:
                    self.book(turbine, earlier, -1)
                return None
            self.book(turbine, choice)
            chosen.append(choice)
        return Course(path, tuple(chosen))

    def book_best(self, turbine: int, prices: Floats | None = None, node: int = 0) -> Course | None:
        """Book a turbine's cheapest course that fits. `prices` are for all graphs' bookings."""
        graph = self.problem.graphs[turbine]
        charges = self.further_fuel(turbine)
        if prices is not None:
            charges = np.maximum(charges, prices[graph.bookings])
        while True:
            path, cost = graph.best_path(charges, node)
            if np.isinf(cost):
                return None
            if course := self.book_path(turbine, path, charges):
                return course

    def _fuel_of_choices(self, turbine: int) -> Floats:
        own = self._choices[self.problem.graphs[turbine]]
        new_trips = self.resources.trip_costs[own.paid_trips] * (self._on_trip[own.paid_trips] == 0)
        fuel = np.bincount(own.paid_rows, new_trips, len(own.numbers)).astype(float)
        fuel[own.rows[own.amounts > self.room[own.resources]]] = np.inf
        if self._clashes.size:
            fuel[self._clashes[turbine, own.numbers] > 0] = np.inf
        return fuel
