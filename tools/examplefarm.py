"""Make the records of `examples/farm`, which are one simulated history of its `known.yaml`.

The tutorial prints what follows from them, so update its figures afterwards. The two forecasts
are not made here.
"""

from pathlib import Path

import numpy as np
import pandas as pd

import wtmaint
from tests.lifetimes.workorders import NEW, exported
from wtmaint.engine.montecarlo import play
from wtmaint.models import MODELS
from wtmaint.models.farm.rerun import totals_after
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.numerics.keys import Stream
from wtmaint.sites.years import hourly_years

FOLDER = Path(__file__).parents[1] / "examples/farm"
KNOWN = FOLDER / "known.yaml"
EXPORTED_ON = pd.Timestamp("2027-05-02")
_SEED = 2012
"""It is not the scenario's own, or a backtest would meet this history among its episodes."""
_HISTORY = {"years": 16, "weather_years": "replay", "seed": _SEED}
"""The five years of weather are replayed from 2012 on, and so 2022 to 2026 meet their own."""
_SCATTER = 0.2
"""Of the logarithms of the hours and the parts that are booked."""
_OVERNIGHT = {"T07": "pitch major", "T12": "converter minor", "T28": "generator minor"}
"""The faults that come between the export and Monday's plan."""

_CALENDAR = pd.date_range(NEW, "2027-12-31")
_DAYS = _CALENDAR[_CALENDAR.strftime("%m-%d") != "02-29"]
"""The date of each day of the history, whose years have no leap day."""


def weather() -> pd.DataFrame:
    wind, wave = hourly_years(wtmaint.load("farm/reference").site)
    times = pd.date_range("2022-01-01", "2026-12-31 21:00", freq="3h")
    hours = 3 * np.arange(len(times))
    columns = {"wind_ms": wind.ravel()[hours].round(1), "wave_m": wave.ravel()[hours].round(2)}
    return pd.DataFrame({"time": times.strftime("%Y-%m-%d %H:%M"), **columns})


def actual_months(farm: FarmScenario) -> pd.DataFrame:
    edges = pd.date_range("2025-01-01", "2027-01-01", freq="MS")
    simulator = MODELS["farm"].problem(farm)
    readings = totals_after(_DAYS.get_indexer(edges).tolist())
    played = play(simulator, simulator.rule("on-failure", {}), 1, Stream.SCORING, readings=readings)
    downtime, energy, cost = np.diff(played.readings[:, :, 0], axis=0).T
    months = edges[:-1]
    hours = 24 * months.days_in_month.to_numpy() * farm.turbines
    return pd.DataFrame(
        {
            "month": months.strftime("%Y-%m"),
            "availability": (100 - 100 * downtime / hours).round(1),
            "energy_mwh": energy.round().astype(int),
            "cost": cost.round().astype(int),
        }
    )


def jobs(farm: FarmScenario) -> pd.DataFrame:
    """Those that were raised by the day of the export. Each round of service is raised in April."""
    run = wtmaint.simulate(KNOWN, "on-failure", set=_HISTORY, episodes=2, trace=1, figures=False)
    events = run.tables["events"]
    events["day"] = (_DAYS[events["day"]] - NEW).days
    rows = exported(events[events["day"] <= (EXPORTED_ON - NEW).days])
    is_service = rows["Order type"] == "service"
    rounds = rows[is_service].assign(year=rows["Raised"].dt.year).set_index(["Turbine", "year"])
    due = pd.MultiIndex.from_product([_names(farm), range(NEW.year, EXPORTED_ON.year + 1)])
    rounds = rounds.reindex(due).reset_index(names=["Turbine", "year"])
    rounds["Raised"] = pd.to_datetime(rounds.pop("year").astype(str) + "-04-01")
    rounds[["Order type", "Component"]] = "service"
    rows = pd.concat([rows[~is_service], rounds]).sort_values(["Raised", "Turbine"])
    return rows.assign(Order=np.arange(len(rows)) + 50_001)


def work_orders(rows: pd.DataFrame) -> pd.DataFrame:
    """As a maintenance system exports them."""
    is_service = rows["Order type"] == "service"
    names = rows["Component"].mask(is_service).str.split(expand=True)
    random = np.random.default_rng(_SEED)
    hours, parts = random.lognormal(-(_SCATTER**2) / 2, _SCATTER, (2, len(rows)))
    return pd.DataFrame(
        {
            "Order": rows["Order"],
            "Order type": np.where(is_service, "PM02", "PM01"),
            "WTG": rows["Turbine"],
            "Assembly": names[0],
            "Severity": names[1],
            "Raised": rows["Raised"].dt.date,
            "Finished": rows["Finished"].dt.date,
            "Work (h)": (hours * rows["Work (h)"]).round(1),
            "Team size": rows["Technicians"],
            "Vessel": rows["Vessel"],
            "Material cost": (parts * rows["Material cost"]).round().astype("Int64"),
        }
    )


def register(rows: pd.DataFrame, farm: FarmScenario) -> pd.DataFrame:
    """A row for each gearbox and generator that a turbine has had."""
    parts = []
    for turbine in _names(farm):
        for part in ("gearbox", "generator"):
            is_own = (rows["Turbine"] == turbine) & (rows["Component"] == f"{part} replacement")
            changes = rows.loc[is_own, "Finished"].dropna().tolist()
            for installed, removed in zip([NEW, *changes], [*changes, None], strict=True):
                parts.append((turbine, NEW, part, installed, removed, removed and "failure"))
    headers = ["WTG", "Commissioned", "Component", "Installed", "Removed", "Reason"]
    return pd.DataFrame(parts, columns=headers)


def open_orders(rows: pd.DataFrame, farm: FarmScenario) -> pd.DataFrame:
    """With what a planner adds: the hours left of begun jobs, the due dates, and new faults."""
    faults = pd.DataFrame(_OVERNIGHT.items(), columns=["Turbine", "Component"])
    faults["Order"] = rows["Order"].max() + 1 + faults.index
    faults["Raised"] = EXPORTED_ON + pd.Timedelta(days=1)
    rows = pd.concat([rows[rows["Finished"].isna()], faults], ignore_index=True)
    hours = {job.name: job.hours for job in (*farm.components, *farm.services)}
    return pd.DataFrame(
        {
            "id": rows["Order"],
            "turbine": rows["Turbine"],
            "job": rows["Component"],
            "raised": rows["Raised"].dt.date,
            "hours_left": (rows["Component"].map(hours) - rows["Work (h)"]).round(1),
            "due": np.where(rows["Order type"] == "service", f"{EXPORTED_ON.year}-09-30", ""),
        }
    )


def _names(farm: FarmScenario) -> list[str]:
    return [f"T{number + 1:02}" for number in range(farm.turbines)]


def main() -> None:
    undated = {"method": "gzip", "mtime": 0}
    weather().to_csv(FOLDER / "weather.csv.gz", index=False, compression=undated)
    farm = wtmaint.load(KNOWN, _HISTORY)
    assert isinstance(farm, FarmScenario)
    rows = jobs(farm)
    tables = {
        "actual": actual_months(farm),
        "work-orders": work_orders(rows),
        "register": register(rows, farm),
        "orders": open_orders(rows, farm),
    }
    for name, table in tables.items():
        table.to_csv(FOLDER / f"{name}.csv", index=False, date_format="%Y-%m-%d")


if __name__ == "__main__":
    main()
