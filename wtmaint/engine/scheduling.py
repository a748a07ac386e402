"""What `schedule` asks of a model: a plan for some work orders, under a weather forecast."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

import pandas as pd

from wtmaint.engine.fleetstate import Booking
from wtmaint.inputs.errors import Fault, Place
from wtmaint.sites.forecast import Forecast

Progress = Callable[[str, int | None], AbstractContextManager[Callable[[int], None]]]


@dataclass(frozen=True)
class OrderForm:
    """What a scenario's work orders may name."""

    jobs: Mapping[str, Sequence[str]]
    """By asset: the jobs that it may need."""
    numbered: tuple[str, ...]
    """The turbines in order, if the scenario only numbers them. Then `WTG07` is the seventh."""


class Order(NamedTuple):
    """A job that waits to be done."""

    id: str
    asset: str
    """The scenario's name for the turbine, the cable or the substation."""
    turbine: str
    """The name that the orders give it."""
    job: str
    raised: datetime | None
    hours_left: float | None
    due: date | None
    """It is late from the end of this day."""
    parts_arrive: datetime | None
    priority: float | None
    place: Place


@dataclass(frozen=True)
class Case:
    """All that a plan is made from, beside the scenario."""

    orders: tuple[Order, ...]
    forecast: Forecast
    bookings: tuple[Booking, ...] = ()
    late_cost: float | None = None
    """For each order and each day past its due date. By default a turbine's mean daily income."""
    left_over_days: float = 7.0
    """For how long after the plan's end an unfinished order is taken to wait."""


class Schedule(NamedTuple):
    tables: dict[str, pd.DataFrame]
    """`summary`, `schedule`, `trips`, `left_over` and the vessels' `limits`."""
    notes: list[str]


class Scheduler(ABC):
    """A model's ability to plan the coming days."""

    @abstractmethod
    def order_form(self) -> OrderForm: ...

    @abstractmethod
    def faults(self, case: Case) -> list[Fault]:
        """Why no plan can be made, if that is so."""

    @abstractmethod
    def plan(self, case: Case, progress: Progress) -> Schedule: ...
