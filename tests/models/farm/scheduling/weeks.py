"""Small cases for `schedule`. A turbine earns 100 an hour in wind, and nothing in a lull."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
import pandas as pd

import wtmaint
from tests.models.farm.by_hand import BOAT, CRANE, farm

TODAY = date(2027, 5, 3)
WINDY, LULL, GALE = 10, 2, 22
CALM, ROUGH = 1, 4
LATE_COST = 500
RESET = {"name": "reset", "hours": 4, "technicians": 2, "vessel": "boat"}
REPAIR = {"name": "repair", "hours": 13, "technicians": 3, "vessel": "boat"}
SERVICE = {"name": "service", "hours": 6, "technicians": 2, "vessel": "boat"}
LIFT = {"name": "lift", "hours": 10, "technicians": 4, "vessel": "crane"}


def day(number):
    return (TODAY + timedelta(days=int(number))).isoformat()


def small_farm(components=(RESET, REPAIR, LIFT), **keys):
    """The boat's first team works from 8:30 to 17:30, and its second from 9:00 to 17:00."""
    usual = {"turbines": 6, "service": [SERVICE], "vessels": {"boat": BOAT, "crane": CRANE}}
    return farm(components, **usual | keys)


@dataclass
class Week:
    """`wind` and `wave` are by the hour."""

    farm: dict
    orders: list[dict]
    wind: np.ndarray
    wave: np.ndarray
    booked: dict[str, range] = field(default_factory=dict)
    """The days of each charter."""

    @property
    def days(self):
        return len(self.wind) // 24

    def forecast(self):
        times = pd.date_range(TODAY, periods=len(self.wind), freq="h")
        return pd.DataFrame({"time": times, "wind_ms": self.wind, "wave_m": self.wave})

    def ensemble(self, waves):
        return pd.concat(
            self.forecast().assign(member=k, wave_m=own) for k, own in enumerate(waves)
        )

    def plan(self, forecast=None, **options):
        pd.DataFrame(self.orders).to_csv("orders.csv", index=False)
        (self.forecast() if forecast is None else forecast).to_csv("forecast.csv", index=False)
        booked = [f"{name}={day(days[0])}+{len(days)}" for name, days in self.booked.items()]
        options = {"booked": booked, "late_cost": LATE_COST, "figures": False} | options
        return wtmaint.schedule(self.farm, "orders.csv", "forecast.csv", TODAY, **options)


def fair_week(*orders, days=3, rough=(), lulls=(), **keys):
    """An order is a turbine, a job and perhaps further columns. `rough` and `lulls` are hours."""
    hours = np.arange(24 * days)
    rows = [{"turbine": turbine, "job": job, **dict(*more)} for turbine, job, *more in orders]
    wind = np.where(np.isin(hours, lulls), LULL, WINDY)
    return Week(small_farm(**keys), rows, wind, np.where(np.isin(hours, rough), ROUGH, CALM))
