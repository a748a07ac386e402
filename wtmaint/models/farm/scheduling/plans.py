"""A feasible plan, to which turbines are added and from which they are taken one at a time."""

from datetime import datetime

import numpy as np

from wtmaint.models.farm.scheduling.graphs import Graph
from wtmaint.models.farm.scheduling.occupancy import Course, Occupancy
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.numerics.arrays import Floats, Ints


class Plan:
    def __init__(self, problem: Problem, courses: dict[int, Course] | None = None) -> None:
        self.problem = problem
        self.occupancy = Occupancy(problem)
        self.courses: dict[int, Course] = {}
        """By turbine."""
        self.costs = np.zeros(len(problem.graphs))
        """[turbine]"""
        for turbine, course in (courses or {}).items():
            self.put(turbine, course)

    @property
    def cost(self) -> float:
        return float(self.costs.sum()) + self.occupancy.fuel

    @property
    def paths(self) -> list[Ints]:
        return [self.courses[turbine].path for turbine in range(len(self.problem.graphs))]

    def put(self, turbine: int, course: Course) -> None:
        """The course must fit."""
        for choice in course.choices:
            self.occupancy.book(turbine, choice)
        self._keep(turbine, course)

    def take_out(self, turbine: int) -> Course:
        course = self.courses.pop(turbine)
        for choice in course.choices:
            self.occupancy.book(turbine, choice, -1)
        self.costs[turbine] = 0.0
        return course

    def add_best(self, turbine: int, prices: Floats | None = None) -> bool:
        """Give a turbine its cheapest course that fits, at any prices of the bookings."""
        if course := self.occupancy.book_best(turbine, prices):
            self._keep(turbine, course)
        return course is not None

    def add_earliest(self, turbine: int, untouched: list[int]) -> None:
        """Give a turbine every first visit with room, but leave some of its jobs alone."""
        fuel = self.occupancy.further_fuel(turbine)
        course = None
        while not course:
            path = _earliest(self.problem.graphs[turbine], fuel, untouched)
            course = self.occupancy.book_path(turbine, path, fuel)
        self._keep(turbine, course)

    def _keep(self, turbine: int, course: Course) -> None:
        self.courses[turbine] = course
        self.costs[turbine] = self.problem.graphs[turbine].path_cost(course.path)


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
        plan.add_earliest(turbine, list(waiting[turbine]))
    return plan


def _earliest(graph: Graph, fuel: Floats, untouched: list[int]) -> Ints:
    path = []
    node = 0
    while not graph.is_last(node):
        arcs = graph.arcs_from(node)
        is_in_turn = (graph.left[graph.head[arcs]] == graph.left[node])[:, untouched].all(axis=1)
        is_open = is_in_turn & np.isfinite(fuel[graph.booking[arcs]])
        path.append(arcs.start + int(is_open.argmax()))
        node = graph.head[path[-1]]
    return np.array(path)
