"""From the linear program's mixture of paths to one plan, shift by shift.

Of the earliest visits that the mixture has, the weightiest are booked. The program is then solved
again for what is left, so that the later days make up for the rounding of the earlier ones.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.occupancy import Course, Occupancy
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.prices import Group, Mixture, Relaxation
from wtmaint.numerics.arrays import Ints

_ROUNDS = 5
"""Of new paths after each step, unless the cost falls by less than the share `_SETTLED`."""
_SETTLED = 3e-4
_SURE = 0.9
"""Visits of this weight are booked together."""
_LIKELY = 0.3
"""A shift whose visits weigh less in all is passed up. A hasty step books those of this weight."""
_CAREFUL_STEPS = 120
"""After so many, the steps are hasty."""
_MOST_STEPS = 200
"""After so many, the remaining turbines take the best that is left."""


class Dive:
    def __init__(self, relaxation: Relaxation) -> None:
        """It changes the relaxation, which gives no bound afterwards."""
        self.relaxation = relaxation
        self.problem = problem = relaxation.problem
        self.occupancy = Occupancy(problem)
        self.courses = [Course(np.zeros(0, np.int64), ()) for _ in problem.graphs]
        """[turbine]: its course so far."""
        self.is_passed_up = np.zeros(len(problem.visits.bookings), bool)
        if problem.routes.beside:  # Then it matters where each turbine stands.
            relaxation.groups = [
                replace(group, turbines=[turbine], paths=dict(group.paths))
                for group in relaxation.groups
                for turbine in group.turbines
            ]

    def plan(self) -> Plan | None:
        """None if it runs into a dead end, as it can if some visits are compulsory."""
        relaxation = self.relaxation
        mixture = relaxation.solve()
        for step in range(_MOST_STEPS):
            if not mixture or not self._book_earliest(mixture, is_careful=step < _CAREFUL_STEPS):
                break
            self._close_what_is_full()
            if not relaxation.groups:
                break
            mixture = self._solved_again(mixture)

        for group in relaxation.groups:
            for turbine in group.turbines:
                if not self._finish(turbine, group):
                    return None
        return Plan(self.problem, dict(enumerate(self.courses)))

    def _solved_again(self, before: Mixture) -> Mixture | None:
        self.relaxation.seek_paths(before.prices)
        mixture = self.relaxation.solve()
        for _ in range(_ROUNDS):
            if mixture is None:
                break
            self.relaxation.seek_paths(mixture.prices)
            cost = mixture.cost
            mixture = self.relaxation.solve()
            if mixture and mixture.cost > cost - _SETTLED * abs(cost):
                break
        return mixture

    def _book_earliest(self, mixture: Mixture, is_careful: bool) -> bool:
        """False if the mixture has no visits."""
        weights: dict[tuple[int, Group, int], float] = defaultdict(float)
        ways: dict[tuple[Group, int], Ints] = {}
        for weight, group, path in mixture.paths:
            graph = group.graph
            if len(path.booked):
                way = path.arcs[: (graph.booking[path.arcs] != NO_BOOKING).argmax() + 1]
                weights[int(graph.time_of(graph.tail[way[-1]])), group, way[-1]] += weight
                ways[group, way[-1]] = way
        if not weights:
            return False
        earliest = min(time for time, _, _ in weights)
        offers = [
            (weight - copy, group, arc)
            for (time, group, arc), weight in weights.items()
            for copy in range(int(np.ceil(weight - 1e-6)))
            if time == earliest
        ]
        offers.sort(key=lambda offer: -offer[0])
        is_wanted = sum(weight for weight, _, _ in offers) >= _LIKELY
        for rank, (weight, group, arc) in enumerate(offers):
            if not is_wanted:
                self.is_passed_up[group.graph.bookings[group.graph.booking[arc]]] = True
            elif group.turbines and (not rank or weight >= (_SURE if is_careful else _LIKELY)):
                self._book(group, ways[group, arc])
        return True

    def _book(self, group: Group, way: Ints) -> None:
        """Take one of the group's turbines along some waits and a visit, if that still fits."""
        graph = group.graph
        turbine = group.turbines[0]
        if (choice := self.occupancy.first_with_room(turbine, graph.booking[way[-1]])) is None:
            return
        self.occupancy.book(turbine, choice)
        path, choices = self.courses[turbine]
        self.courses[turbine] = Course(np.append(path, way), (*choices, choice))
        self.relaxation.used += self.problem.pooled.uses[[graph.booked(way)[0]]].toarray()[0]

        group.turbines = group.turbines[1:]
        if not group.turbines:
            self.relaxation.groups.remove(group)
        onward = Group(graph, [turbine], int(graph.head[way[-1]]))
        if graph.is_last(onward.node):
            return
        onward.add_idle_path()
        if not graph.left[onward.node].any():
            self._finish(turbine, onward)
            return
        for known in group.paths.values():
            if len(places := np.flatnonzero(graph.tail[known.arcs] == onward.node)):
                onward.add(known.arcs[places[0] :], known.last_used)
        self.relaxation.groups.append(onward)

    def _close_what_is_full(self) -> None:
        self.relaxation.sailed = self.occupancy.trips_sailed()
        for group in self.relaxation.groups:
            graph = group.graph
            is_closed = np.isinf(self.occupancy.further_fuel(group.turbines[0]))
            is_closed |= self.is_passed_up[graph.bookings]
            group.closed = np.where(is_closed, np.inf, 0.0)
            closed = set(graph.bookings[is_closed].tolist())
            known = group.paths.items()
            group.paths = {
                key: path for key, path in known if closed.isdisjoint(path.booked.tolist())
            }

    def _finish(self, turbine: int, group: Group) -> bool:
        if not (rest := self.occupancy.book_best(turbine, node=group.node)):
            return False
        path, choices = self.courses[turbine]
        self.courses[turbine] = Course(np.append(path, rest.path), choices + rest.choices)
        return True
