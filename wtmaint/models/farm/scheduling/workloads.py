"""The orders of each turbine, and what its waiting and its work cost.

Time is in whole minutes from today's midnight. A turbine's state is the minutes of work that are
left of each of its jobs. In that state it gives the share

    level = product over its unfinished jobs of (1 - the share that the job's fault takes)

of its output, and nothing while a team works on it. It loses (1 - level) times its income.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wtmaint.engine.scheduling import Order
from wtmaint.numerics.arrays import Bools, Floats, Ints

HOUR = 60
DAY = 24 * HOUR
WORKING_DAY = 8 * HOUR
"""The work that is taken to be done in a day, of an order that is left over."""


class Step(NamedTuple):
    """A phase of a job. It is in hand while the job has more than `until` minutes left."""

    phase: int
    """Its row in the table of phases."""
    name: str
    since: int
    until: int
    team: int

    def is_in_hand(self, left: Ints) -> Bools:
        return np.asarray((self.until < left) & (left <= self.since))


class Job(NamedTuple):
    """An order as the planner sees it. Orders that differ only in their names are equal."""

    task: int
    steps: tuple[Step, ...]
    """Those that remain."""
    left: int
    is_begun: bool
    derate: float
    stops_for_work: bool
    throughout: bool
    months: int
    """A bit for each month in which it may be done."""
    ready: int
    due: float
    waiting_cost: float
    """Per day until it is finished, for its priority."""
    fuel: float
    """Per working day, if it is left over."""


class Rates(NamedTuple):
    """The stated costs of lateness, and of what is left over."""

    late_cost: float
    left_over_days: float


class Ticks(NamedTuple):
    """The minutes to which the work that a visit leaves undone is rounded up."""

    repairs: int
    other_work: int

    def of(self, job: Job) -> int:
        return self.repairs if job.derate else self.other_work


class Progress(NamedTuple):
    """Several courses of one turbine, side by side."""

    left: Ints
    """[course, job]"""
    clock: Ints
    cost: Floats

    def only(self, rows: Ints) -> "Progress":
        return Progress(self.left[rows], self.clock[rows], self.cost[rows])


@dataclass(frozen=True, eq=False)
class Workload:
    """A turbine's jobs, in the order in which a team takes them."""

    jobs: tuple[Job, ...]
    income: Floats
    """[minute]: what it would have earned by then, with all that stands behind it."""
    mean_income: float
    """Per minute, in this season."""
    rates: Rates

    @property
    def end(self) -> int:
        return len(self.income) - 1

    @cached_property
    def _begun_below(self) -> Ints:
        return np.array([job.left + job.is_begun for job in self.jobs])

    @cached_property
    def _derates(self) -> Floats:
        return np.array([job.derate for job in self.jobs])

    @cached_property
    def _throughout(self) -> Bools:
        return np.array([job.throughout for job in self.jobs])

    def start(self) -> Progress:
        left = np.array([[job.left for job in self.jobs]])
        return Progress(left, np.zeros(1, np.int64), np.zeros(1))

    def taken(self, left: Ints) -> Floats:
        """[course, job]: the share of the output that each job takes while it waits."""
        is_halted = self._throughout & (left < self._begun_below)
        return np.asarray((left > 0) * np.where(is_halted, 1.0, self._derates))

    def level(self, left: Ints) -> Floats:
        return np.asarray((1 - self.taken(left)).prod(axis=1))

    def wait(self, progress: Progress, until: Ints | int) -> Progress:
        lost = (1 - self.level(progress.left)) * (self.income[until] - self.income[progress.clock])
        return Progress(progress.left, np.zeros_like(progress.clock) + until, progress.cost + lost)

    def work(self, progress: Progress, number: int, start: Ints | int, end: Ints | int) -> Progress:
        """Wait until the start, and then work on one job until the end."""
        job = self.jobs[number]
        left, clock, cost = self.wait(progress, start)
        level = 0.0 if job.stops_for_work else self.level(left)
        cost = cost + (1 - level) * (self.income[end] - self.income[start])
        clock = np.zeros_like(clock) + end
        left = left.copy()
        left[:, number] -= end - start
        return Progress(left, clock, cost + (left[:, number] == 0) * self.lateness(job, clock))

    def lateness(self, job: Job, finished: Ints | Floats) -> Floats:
        """The cost of finishing at that minute. Days that were late before today do not count."""
        late = np.maximum(finished - max(job.due, 0), 0)
        return np.asarray((self.rates.late_cost * late + job.waiting_cost * finished) / DAY)

    def left_over(self, left: Ints) -> Floats:
        """[course]: the charge for what is unfinished at the end.

        Such an order waits `left_over_days` more, and is then done at eight hours a day, in mean
        wind. Beside what that costs, it pays for one day of lateness.
        """
        wait = self.rates.left_over_days * DAY
        working_days = left / WORKING_DAY
        taken = self.taken(left)
        impaired = wait + DAY * (working_days * (taken > 0)).sum(axis=1)
        cost = (1 - self.level(left)) * impaired * self.mean_income
        for number, job in enumerate(self.jobs):
            stands = job.stops_for_work * (1 - taken[:, number]) * left[:, number]
            late = self.lateness(job, self.end + wait + DAY * working_days[:, number])
            cost += stands * self.mean_income + job.fuel * working_days[:, number]
            cost += (left[:, number] > 0) * (late + self.rates.late_cost)
        return np.asarray(cost)


class Turbine(NamedTuple):
    """A turbine, a cable or a substation that has orders."""

    asset: int
    orders: tuple[Order, ...]
    """One for each job."""
    jobs: tuple[Job, ...]


def minutes(hours: float) -> int:
    """Rounded up. A third of a minute is let go, so that 6.67 hours are 400 minutes."""
    return math.ceil(HOUR * hours - 1 / 3)
