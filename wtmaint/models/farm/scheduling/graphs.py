"""All the courses that a turbine can take through the coming days, as the paths of a graph.

A node is a time at which the turbine is free, with the work that is then left. An arc is a visit
or a wait, and costs what the turbine loses until it is free again. The nodes of one time are a
layer, and the last layer's nodes pay for what is left over.

A team that is dropped takes the turbine's jobs in their order, and skips those that it cannot do.
After each phase that it finishes, it either goes on or is done for the day. It skips a fault that
stops the turbine only for another repair, unless that fault waits for parts or a special vessel.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.paths import cheapest_path
from wtmaint.models.farm.scheduling.visits import Spell, Stay, Visits
from wtmaint.models.farm.scheduling.workloads import DAY, HOUR, Progress, Step, Workload
from wtmaint.numerics.arrays import Floats, Ints


class TooManyArcsError(Exception):
    pass


class Work(NamedTuple):
    """A stretch of work on one phase, for each of some courses."""

    job: int
    step: Step
    access: int
    courses: Ints
    start: Ints
    after: Progress
    team: Ints
    """The largest that any of the visit's work so far has needed."""


@dataclass(frozen=True, eq=False)
class Graph:
    """The arcs are in the order of their tails, and among those the earliest work is first."""

    workload: Workload
    times: Ints
    """[layer]"""
    first_node: Ints
    """[layer], with one entry more."""
    left: Ints
    """[node, job]"""
    first_arc: Ints
    """[node]. The last layer's nodes have no arcs."""
    tail: Ints
    head: Ints
    cost: Floats
    booking: Ints
    """[arc]: a position in `bookings`."""
    bookings: Ints
    """The numbers of those that it has. The first is `NO_BOOKING`."""
    left_over: Floats
    """[node of the last layer]"""
    stays: dict[int, Stay]
    """By their bookings."""

    def best_path(self, prices: Floats, start: int = 0) -> tuple[Ints, float]:
        """The cheapest path, and its cost with a price for each of the graph's own bookings."""
        path, to_go = self._search(prices, start)
        return path, float(to_go[start])

    def costs_to_go(self, prices: Floats | None = None) -> Floats:
        """[node]: the least cost from there to the end."""
        return self._search(np.zeros(len(self.bookings)) if prices is None else prices, 0)[1]

    def excess(self, prices: Floats) -> Floats:
        """[arc]: what the cheapest path through it costs more than the cheapest of all."""
        costs = self.cost + prices[self.booking]
        so_far = np.full(len(self.left), np.inf)
        so_far[0] = 0.0
        for first, end in pairwise(self.first_arc[self.first_node[:-1]].tolist()):
            arcs = slice(first, end)
            np.minimum.at(so_far, self.head[arcs], so_far[self.tail[arcs]] + costs[arcs])
        to_go = self.costs_to_go(prices)
        return np.asarray(so_far[self.tail] + costs + to_go[self.head] - to_go[0])

    def _search(self, prices: Floats, start: int) -> tuple[Ints, Floats]:
        arcs = self.first_arc, self.head, self.cost, self.booking
        return cheapest_path(*arcs, prices, self.left_over, start)

    def path_cost(self, path: Ints) -> float:
        return float(
            self.cost[path].sum() + self.left_over[self.head[path[-1]] - self.first_node[-2]]
        )

    def booked(self, path: Ints) -> Ints:
        """The numbers of a path's bookings."""
        numbers = self.bookings[self.booking[path]]
        return np.asarray(numbers[numbers != NO_BOOKING])

    def arcs_from(self, node: int) -> slice:
        return slice(self.first_arc[node], self.first_arc[node + 1])

    def is_last(self, node: int) -> bool:
        return bool(node >= self.first_node[-2])

    def time_of(self, nodes: Ints) -> Ints:
        return np.asarray(self.times[np.searchsorted(self.first_node, nodes, "right") - 1])

    def with_costs(self, cost: Floats, left_over: Floats | None = None) -> "Graph":
        """An arc that costs infinitely much is closed."""
        return replace(
            self, cost=cost, left_over=self.left_over if left_over is None else left_over
        )


def team_work(
    workload: Workload, visits: Visits, spell: Spell, before: Progress, places: Ints
) -> Iterator[Work]:
    """What teams do that are dropped at these places of a spell, one for each course."""
    coming = visits.coming
    now = Progress(before.left.copy(), before.clock.copy(), before.cost.copy())
    team = np.zeros_like(places)
    is_passed_by = np.zeros(len(places), bool)
    for number, job in enumerate(workload.jobs):
        if job.ready > spell.opens or not coming.allows(job.months)[spell.day]:
            continue
        for step in job.steps:
            options = visits.options(step)
            for option in options[
                (options["vessel"] == spell.vessel) & (step.team <= spell.largest_team)
            ]:
                window = coming.spells[option["access"], spell.day]
                opens = DAY * spell.day + HOUR * int(window["opens"][spell.shift])
                closes = DAY * spell.day + HOUR * int(window["closes"][spell.shift])
                start = np.maximum(np.maximum(now.clock, spell.starts[places]), opens)
                room = np.minimum(spell.pick_ups[places], closes) - start
                wanted = now.left[:, number] - step.until
                # What a visit leaves of a phase is a whole number of ticks.
                room -= (room < wanted) * ((room - wanted) % visits.ticks.of(job))
                fits = room >= (wanted if option["unbroken"] else 1)
                fits &= ~is_passed_by | (job.derate > 0)
                courses = np.flatnonzero(step.is_in_hand(now.left[:, number]) & fits)
                if not len(courses):
                    continue
                start = start[courses]
                end = start + np.minimum(wanted, room)[courses]
                after = workload.work(now.only(courses), number, start, end)
                now.left[courses], now.clock[courses], now.cost[courses] = after
                team[courses] = np.maximum(team[courses], step.team)
                yield Work(
                    number, step, int(option["access"]), courses, start, after, team[courses]
                )
            if job.derate == 1 and visits.is_everyday_work(step, spell.day):
                is_passed_by |= step.is_in_hand(now.left[:, number])


class _Arcs(NamedTuple):
    """Some arcs that lead to one layer."""

    tails: Ints
    after: Progress
    bookings: Ints


class GraphBuilder:
    def __init__(self, workload: Workload, visits: Visits) -> None:
        self.workload = workload
        self.visits = visits
        self.stays: dict[int, Stay] = {}
        self.spells: dict[int, list[Spell]] = defaultdict(list)
        self.staying: dict[int, list[tuple[int, Step, np.void]]] = defaultdict(list)
        """Both are by the minute at which the vessel sets out."""
        choices = [
            (number, step, option)
            for number, job in enumerate(workload.jobs)
            for step in job.steps
            for option in visits.options(step)
        ]
        for spell in visits.spells:
            if any(option["vessel"] == spell.vessel for _, _, option in choices):
                self.spells[spell.opens].append(spell)
        for number, step, option in choices:
            if not visits.vessels["drops_teams"][option["vessel"]]:
                for start in visits.starts_of_stays(workload.jobs[number], option).tolist():
                    self.staying[start].append((number, step, option))
        self.times = np.unique([0, DAY, *self.spells, *self.staying, workload.end])

    def graph(self, most_arcs: int) -> Graph:
        arriving: dict[int, list[_Arcs]] = defaultdict(list)
        layers = [self.workload.start().left]
        columns: list[tuple[Ints, Ints, Floats, Ints]] = []
        first = 0
        for layer, time in enumerate(self.times[:-1].tolist()):
            left = layers[-1]
            now = Progress(left, np.full(len(left), time), np.zeros(len(left)))
            waits = _Arcs(np.arange(len(left)), now, np.full(len(left), NO_BOOKING))
            for free_from, arcs in (*self._drops(time, now), *self._stays(time, now), (0, waits)):
                later = max(int(np.searchsorted(self.times, free_from)), layer + 1)
                arriving[later].append(arcs._replace(tails=first + arcs.tails))
                most_arcs -= len(arcs.tails)
            if most_arcs < 0:
                raise TooManyArcsError
            first += len(left)

            tails, afters, bookings = zip(*arriving.pop(layer + 1), strict=True)
            after = Progress(*map(np.concatenate, zip(*afters, strict=True)))
            heads, distinct = _distinct(after.left)
            cost = self.workload.wait(after, self.times[layer + 1]).cost
            columns.append((np.concatenate(tails), first + heads, cost, np.concatenate(bookings)))
            layers.append(distinct)
        return self._sorted(layers, *map(np.concatenate, zip(*columns, strict=True)))

    def _sorted(
        self, layers: list[Ints], tail: Ints, head: Ints, cost: Floats, booking: Ints
    ) -> Graph:
        local, numbers = pd.factorize(booking, sort=True)
        bookings = [self.visits.bookings[number] for number in numbers]
        starts = np.array([np.inf, *(each.start for each in bookings[1:])])
        moving = np.array([self.visits.cost_of_moving(each.vessel) for each in bookings])
        left = np.concatenate(layers)
        order = np.lexsort((left.sum(axis=1)[head], starts[local], tail))
        return Graph(
            workload=self.workload,
            times=self.times,
            first_node=np.cumsum([0, *map(len, layers)]),
            left=left,
            first_arc=np.searchsorted(tail[order], np.arange(len(left))),
            tail=tail[order],
            head=head[order],
            cost=(cost + moving[local])[order],
            booking=local[order],
            bookings=numbers,
            left_over=self.workload.left_over(layers[-1]),
            stays=self.stays,
        )

    def _drops(self, time: int, now: Progress) -> Iterator[tuple[int, _Arcs]]:
        """The arcs, each with the minute from which their turbine is free."""
        for spell in self.spells.get(time, ()):
            tails, places = np.divmod(
                np.arange(len(now.left) * len(spell.starts)), len(spell.starts)
            )
            for work in team_work(self.workload, self.visits, spell, now.only(tails), places):
                kinds, pairs = pd.factorize(work.team * len(spell.starts) + places[work.courses])
                divided = (divmod(pair, len(spell.starts)) for pair in pairs.tolist())
                numbers = np.array(
                    [self.visits.drop(spell, place, team) for team, place in divided]
                )
                free_from = np.full(len(kinds), spell.free_from)
                if self._hands_over(work):
                    is_done = work.after.left[:, work.job] == work.step.until
                    free_from[is_done] = HOUR * -(-work.after.clock[is_done] // HOUR)
                for minute in np.unique(free_from).tolist():
                    rows = np.flatnonzero(free_from == minute)
                    arcs = _Arcs(
                        tails[work.courses[rows]], work.after.only(rows), numbers[kinds[rows]]
                    )
                    yield minute, arcs

    def _hands_over(self, work: Work) -> bool:
        """Whether the next phase is for vessels that stay, and so is offered to them at once."""
        steps = self.workload.jobs[work.job].steps
        return any(
            not self.visits.vessels["drops_teams"][self.visits.options(step)["vessel"]].any()
            for step in steps[steps.index(work.step) + 1 :][:1]
        )

    def _stays(self, time: int, now: Progress) -> Iterator[tuple[int, _Arcs]]:
        for number, step, option in self.staying.get(time, ()):
            job = self.workload.jobs[number]
            lefts = now.left[:, number]
            for left in np.unique(lefts[step.is_in_hand(lefts)]).tolist():
                if not (stay := self.visits.stay(job, step, option, time, left - step.until)):
                    continue
                self.stays[stay.booking] = stay
                tails = np.flatnonzero(lefts == left)
                after = now.only(tails)
                for start, end in stay.runs:
                    after = self.workload.work(after, number, start, end)
                free_from = stay.until
                if self.visits.vessels["one_visit_a_day"][option["vessel"]] and not step.until:
                    free_from = DAY * -(-free_from // DAY)
                yield free_from, _Arcs(tails, after, np.full(len(tails), stay.booking))


def _distinct(rows: Ints) -> tuple[Ints, Ints]:
    """Each row's position among the distinct rows, and those."""
    codes = np.zeros(len(rows), np.int64)
    for column in rows.T:
        codes = pd.factorize(codes * (column.max() + 1) + column)[0]
    distinct = np.empty((codes.max() + 1, rows.shape[1]), np.int64)
    distinct[codes] = rows
    return codes, distinct
