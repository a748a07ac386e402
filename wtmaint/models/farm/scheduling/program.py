"""The integer program for some arcs of some turbines, beside what the others have booked.

Its variables are the arcs, the craft on which the bookings go, and the trips. Where the way between
turbines matters, each turbine has its own variables for the craft. Elsewhere all share them.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.occupancy import Course, Occupancy
from wtmaint.numerics.arrays import Array, Ints

_ANY_TURBINE = -1


class Program:
    def __init__(self, occupancy: Occupancy, arcs: dict[int, Ints]) -> None:
        """`arcs` are by turbine, and in order. These turbines must have nothing booked."""
        self.occupancy = occupancy
        self.problem = problem = occupancy.problem
        self.arcs = arcs
        self.slots: dict[tuple[int, int], int] = {}
        """The number of each pair of a turbine and a booking, which must be given a craft."""
        self.slot_of = np.array(
            [
                self.slots.setdefault(self._slot(turbine, booking), len(self.slots))
                for turbine, own in arcs.items()
                for booking in problem.bookings_of(turbine, own).tolist()
            ]
        )
        """[arc]"""
        owners, bookings = np.array(list(self.slots)).T
        self.choices = problem.resources.choices(bookings)
        self.slot_of_choice = np.arange(len(bookings)).repeat(
            np.diff(problem.resources.first_choice)[bookings]
        )
        self.owners = owners[self.slot_of_choice]

    def solve(self, most_nodes: int, gap: float) -> tuple[dict[int, Course] | None, float]:
        """The best courses that it finds, and the least that any could cost with all the trips."""
        resources = self.problem.resources
        costs = []
        least = 0.0
        for turbine, arcs in self.arcs.items():
            # An arc costs what it adds to the turbine's least cost, as small numbers suit HiGHS.
            graph = self.problem.graphs[turbine]
            to_go = graph.costs_to_go()
            costs.append(graph.cost[arcs] + to_go[graph.head[arcs]] - to_go[graph.tail[arcs]])
            least += to_go[0]
        is_free = self.occupancy.is_sailing | (resources.trip_costs == 0)
        arcs_and_choices = len(self.slot_of) + len(self.choices)
        most_of_choices = np.where(
            self.occupancy.clashes(self.owners, self.choices), 0, len(self.slot_of)
        )
        solved = milp(
            np.concatenate([*costs, np.zeros(len(self.choices)), resources.trip_costs * ~is_free]),
            integrality=np.ones(arcs_and_choices + len(is_free)),
            bounds=Bounds(
                np.append(np.zeros(arcs_and_choices), is_free),
                np.concatenate(
                    [np.ones(len(self.slot_of)), most_of_choices, np.ones(len(is_free))]
                ),
            ),
            constraints=self._constraints(),
            options={"node_limit": most_nodes, "mip_rel_gap": gap},
        )
        if solved.x is None:
            return None, -np.inf
        bound = least + self.occupancy.fuel + solved.mip_dual_bound
        return self._courses(np.round(solved.x).astype(int)), float(bound)

    def _slot(self, turbine: int, booking: int) -> tuple[int, int]:
        is_routed = self.problem.resources.first_choice[booking] in self.problem.routes.beside
        return turbine if is_routed else _ANY_TURBINE, booking

    def _courses(self, values: Ints) -> dict[int, Course]:
        *of_arcs, counts, _ = np.split(
            values, np.cumsum([*map(len, self.arcs.values()), len(self.choices)])
        )
        offered = defaultdict(list)
        for slot, choice in zip(
            self.slot_of_choice.repeat(counts), self.choices.repeat(counts), strict=True
        ):
            offered[int(slot)].append(int(choice))
        courses = {}
        for (turbine, arcs), is_taken in zip(self.arcs.items(), of_arcs, strict=True):
            path = arcs[is_taken > 0]
            booked = self.problem.graphs[turbine].booked(path).tolist()
            slots = [self.slots[self._slot(turbine, booking)] for booking in booked]
            courses[turbine] = Course(path, tuple(offered[slot].pop(0) for slot in slots))
        return courses

    def _constraints(self) -> LinearConstraint:
        resources = self.problem.resources
        flows, sources = [], []
        for turbine, arcs in self.arcs.items():
            graph = self.problem.graphs[turbine]
            nodes = np.union1d(graph.tail[arcs], graph.head[arcs])
            nodes = nodes[nodes < graph.first_node[-2]]
            flows.append(_incidence(nodes, graph.tail[arcs]) - _incidence(nodes, graph.head[arcs]))
            sources.append(nodes == 0)
        slots = np.flatnonzero([booking != NO_BOOKING for _, booking in self.slots])
        clashes = self._clashes()
        rows = [
            [sparse.block_diag(flows), None, None],
            [_incidence(slots, self.slot_of), -_incidence(slots, self.slot_of_choice), None],
            [None, resources.uses[self.choices].T, -resources.offers],
            [None, clashes, None],
        ]
        equal = np.concatenate([*sources, np.zeros(len(slots))])
        at_most = np.append(self.occupancy.room - resources.capacity, np.ones(clashes.shape[0]))
        lower = np.append(equal, np.full(len(at_most), -np.inf))
        return LinearConstraint(sparse.block_array(rows), lower, np.append(equal, at_most))

    def _clashes(self) -> sparse.csr_array:
        """A row for each drop and each later time: that drop, or one of those too far from it."""
        routes = self.problem.routes
        starts = routes.starts[self.choices]
        rows: dict[tuple[int, int], list[int]] = {}
        for variable in np.flatnonzero(self.owners != _ANY_TURBINE).tolist():
            choice = int(self.choices[variable])
            beside = routes.beside[choice]
            later = np.flatnonzero(np.isin(self.choices, beside) & (starts > starts[variable]))
            places = np.searchsorted(beside, self.choices[later])
            clashing = routes.clashes(int(self.owners[variable]), choice)[
                self.owners[later], places
            ]
            for other in later[clashing].tolist():
                rows.setdefault((variable, starts[other]), [variable]).append(other)
        ends = np.cumsum([0, *map(len, rows.values())])
        columns = [column for row in rows.values() for column in row]
        return sparse.csr_array(
            (np.ones(len(columns)), columns, ends), (len(rows), len(self.choices))
        )


def _incidence(labels: Array, of_columns: Ints) -> sparse.csr_array:
    """[label, column]: 1 where the column has that label. The labels are in order."""
    columns = np.flatnonzero(np.isin(of_columns, labels))
    rows = np.searchsorted(labels, of_columns[columns])
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), (len(labels), len(of_columns)))
