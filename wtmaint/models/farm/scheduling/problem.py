"""The planning problem under one weather: every turbine's graph, and the limits that they share."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from wtmaint.inputs.errors import InputError
from wtmaint.models.farm.scheduling.bookings import Resources, Trip
from wtmaint.models.farm.scheduling.coming import Coming
from wtmaint.models.farm.scheduling.graphs import Graph, GraphBuilder, TooManyArcsError
from wtmaint.models.farm.scheduling.visits import Visits
from wtmaint.models.farm.scheduling.workloads import Ticks, Turbine, Workload
from wtmaint.numerics.arrays import Bools, Ints

_RESOLUTIONS = {
    Ticks(1, 1): 600_000,
    Ticks(5, 15): 1_000_000,
    Ticks(15, 30): 1_500_000,
    Ticks(15, 60): 3_000_000,
    Ticks(60, 120): 10_000_000,
}
"""The finest ticks are taken with which the graphs have no more than so many arcs."""


class Routes:
    """Which drops of one craft are too close in time for the way between their turbines."""

    def __init__(self, visits: Visits, resources: Resources) -> None:
        bookings = [visits.bookings[number] for number in resources.booking_of]
        vessels = {each.vessel for each in bookings if each.route}
        self._gaps = {k: visits.least_gaps(k) for k in vessels if visits.vessels["hours_per_km"][k]}
        self._bookings = bookings
        self.starts = np.array([booking.start for booking in bookings])
        on_route: dict[tuple[Trip | None, int], list[int]] = defaultdict(list)
        for choice, booking in enumerate(bookings):
            if booking.vessel in self._gaps:
                on_route[booking.route, resources.craft_of[choice]].append(choice)
        self.beside = {choice: np.array(own) for own in on_route.values() for choice in own}
        """By choice: all those on the same trip of the same craft. Without a layout it is empty."""

    def clashes(self, turbine: int, choice: int) -> Bools:
        """[other turbine, choice in `beside`]: whether the two cannot both be had."""
        apart = np.abs(self.starts[self.beside[choice]] - self.starts[choice])
        return np.asarray(apart < self._gaps[self._bookings[choice].vessel][turbine][:, None])


@dataclass(frozen=True)
class Problem:
    turbines: list[Turbine]
    graphs: list[Graph]
    """[turbine]. Turbines with the same work share one."""
    visits: Visits
    resources: Resources
    pooled: Resources
    routes: Routes

    @classmethod
    def of(cls, coming: Coming) -> "Problem":
        for ticks, most_arcs in _RESOLUTIONS.items():
            try:
                return cls.at(coming, ticks, most_arcs)
            except TooManyArcsError:
                continue
        hint = "Plan fewer days with --days, or leave out the orders that can wait."
        raise InputError("these orders can be done in too many ways to weigh them all", hint=hint)

    @classmethod
    def at(
        cls, coming: Coming, ticks: Ticks, most_arcs: int = max(_RESOLUTIONS.values())
    ) -> "Problem":
        case = coming.case
        turbines = coming.catalogue.turbines(case.orders, coming.dates[0], coming.rates.late_cost)
        visits = Visits(coming, turbines, ticks)
        built: dict[object, Graph] = {}
        graphs: list[Graph] = []
        for turbine in turbines:
            behind = coming.turbines_of(turbine.asset)
            if (key := (turbine.jobs, behind)) not in built:
                workload = Workload(turbine.jobs, *coming.income(behind), coming.rates)
                # A case that is clearly too large is given up early.
                share = min(0.3 + len(graphs) / len(turbines), 1) if len(turbines) > 10 else 1
                room = int(share * most_arcs) - sum(len(graph.cost) for graph in built.values())
                built[key] = GraphBuilder(workload, visits).graph(room)
            graphs.append(built[key])
        resources = Resources(visits.bookings)
        pooled = Resources(visits.bookings, pooled=True)
        return cls(turbines, graphs, visits, resources, pooled, Routes(visits, resources))

    @property
    def arcs(self) -> int:
        return sum(len(graph.cost) for graph in set(self.graphs))

    def with_graphs(self, graphs: list[Graph]) -> "Problem":
        return replace(self, graphs=graphs)

    def bookings_of(self, turbine: int, arcs: Ints) -> Ints:
        graph = self.graphs[turbine]
        return np.asarray(graph.bookings[graph.booking[arcs]])
