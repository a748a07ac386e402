"""`schedule`: a large case against its bound, and a year of real weeks against oldest-first."""

import os
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark
from wtmaint.sites.years import hourly_years

FLEETS = {
    "five crew boats": (
        "farm/reference",
        {"vessels.ctv.count": 5, "technicians.count": 40},
        {"manual reset": 0.25, "minor repair": 0.25, "medium repair": 0.1, "service": 0.4},
    ),
    "SOV, launch, helicopter, 2 boats": (
        "farm/far-offshore",
        {"vessels.ctv.count": 2, "technicians.count": 20},
        {"remote reset": 0.05, "minor repair": 0.4, "major repair": 0.15, "annual": 0.4},
    ),
}
"""Each has five vessels: its scenario, the changes to that, and each job's share of the orders."""
_SERVICES = ("service", "annual")


def made_up_orders(
    path: Path, shares: dict[str, float], count: int, turbines: int, today: pd.Timestamp, seed: int
) -> Path:
    """Raised within two weeks. Services are partly done or due soon, and some parts are awaited."""
    random = np.random.default_rng(seed)
    rows = []
    for job, share in shares.items():
        for turbine in random.choice(turbines, round(share * count), replace=False):
            row = {
                "turbine": f"T{turbine + 1}",
                "job": job,
                "raised": _day(today, -random.integers(14)),
            }
            if job in _SERVICES:
                row["due"] = _day(today, random.integers(3, 60))
                row["hours_left"] = str(random.integers(8, 51))
            elif random.random() < 0.2:
                row["parts_arrive"] = _day(today, random.integers(1, 6))
            rows.append(row)
    pd.DataFrame(rows).sample(frac=1, random_state=seed).to_csv(path, index=False)
    return path


def _day(today: pd.Timestamp, days: int) -> str:
    return f"{today + pd.Timedelta(days=int(days)):%Y-%m-%d}"


def large_case(scratch: Path, fleet: str, seed: int) -> dict[str, object]:
    """The arguments of `schedule`, for ten days of the scenario's own weather."""
    scenario, changes, shares = FLEETS[fleet]
    farm = wtmaint.load(scenario, changes)
    today = pd.Timestamp("2030-03-04") + pd.Timedelta(days=45 * seed)
    hours = 24 * (today.dayofyear - 1) + np.arange(240)
    wind, wave = (values[seed, hours] for values in hourly_years(farm.site))
    times = pd.date_range(today, periods=240, freq="h")
    forecast = pd.DataFrame(
        {"time": times, "wind_ms": wind / farm.site.survey.hub_factor, "wave_m": wave}
    )
    forecast.to_csv(scratch / "forecast.csv", index=False)
    orders = made_up_orders(scratch / "orders.csv", shares, 100, farm.turbines, today, seed)
    return {
        "scenario": scenario,
        "orders": orders,
        "forecast": scratch / "forecast.csv",
        "today": today,
        "set": changes,
    }


def _a_hundred_orders(scratch: Path, fleet: str) -> Iterator[Figure]:
    """Five cases from March to September, with the figure and the report."""
    times, gaps = [], []
    for seed in range(5):
        arguments = large_case(scratch, fleet, seed)
        start = time.process_time()
        plan = wtmaint.schedule(**arguments, runs_dir=scratch).tables["summary"].iloc[-1]
        times.append(time.process_time() - start)
        gaps.append(100 * (plan["mean"] / plan["bound"] - 1))
    yield Figure(f"{fleet}: 100 orders, longest CPU time", max(times), "s", 30)
    yield Figure(f"{fleet}: above the bound, on average", np.mean(gaps), "%")
    yield Figure(f"{fleet}: above the bound, at worst", max(gaps), "%", 2)


@benchmark
def a_hundred_orders_for_crew_boats(scratch: Path) -> Iterator[Figure]:
    return _a_hundred_orders(scratch, "five crew boats")


@benchmark
def a_hundred_orders_for_a_mixed_fleet(scratch: Path) -> Iterator[Figure]:
    return _a_hundred_orders(scratch, "SOV, launch, helicopter, 2 boats")


@benchmark
def a_year_of_real_weeks(scratch: Path) -> Iterator[Figure]:
    """`farm/reference` with 30 orders a week. The forecast is the North Sea's weather of 2014."""
    record = Path(os.environ.get("WTMAINT_REAL_DATA", ""), "weather/coastdat_north_sea_2014.csv")
    if not record.is_file():
        print("a year of real weeks is skipped: WTMAINT_REAL_DATA names the folder of its weather")
        return
    scenario, _, shares = FLEETS["five crew boats"]
    header, *lines = record.read_text().splitlines()
    weeks = []
    for week in range(52):
        today = pd.Timestamp("2014-01-01") + pd.Timedelta(weeks=week)
        forecast = scratch / "forecast.csv"
        forecast.write_text("\n".join([header, *lines[168 * week : 168 * (week + 1)]]))
        orders = made_up_orders(scratch / "orders.csv", shares, 30, 80, today, week)
        changes = {"forecast.hub_height_m": 90}
        summary = wtmaint.schedule(
            scenario, orders, forecast, today, set=changes, figures=False
        ).tables["summary"]
        saved = -summary["lost_revenue"].diff().iloc[-1]
        weeks.append((*summary["mean"], summary["bound"].iloc[-1], summary["visits"].max(), saved))
    oldest_first, planned, bound, visits, revenue = np.array(weeks).T
    gains = oldest_first - planned
    yield Figure("52 real weeks: mean gain on oldest-first", gains.mean(), "GBP")
    yield Figure("52 real weeks: of that, revenue within the week", revenue.mean(), "GBP")
    yield Figure(
        "52 real weeks: that gain, of oldest-first's cost",
        100 * gains.sum() / oldest_first.sum(),
        "%",
    )
    yield Figure("52 real weeks: weeks without any weather window", (visits == 0).sum(), "")
    yield Figure(
        "52 real weeks: weeks no worse than oldest-first", (gains >= 0).sum(), "", at_least=52
    )
    yield Figure(
        "52 real weeks: cost above the bound, at worst", 100 * (planned / bound - 1).max(), "%", 2
    )
