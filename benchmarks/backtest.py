"""`backtest`: how often it accepts histories of the same farm, and of farms that fail more."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark
from wtmaint.engine.montecarlo import play
from wtmaint.models import MODELS
from wtmaint.models.farm.rerun import totals_after
from wtmaint.numerics.keys import Stream
from wtmaint.sites.series import DAYS_IN_MONTH
from wtmaint.sites.years import hourly_years

HISTORIES = {1.0: 300, 1.25: 50, 2.0: 50}
"""How many are made, by the factor on every failure rate."""


def farm(scratch: Path) -> dict[str, Any]:
    """Half of the reference farm, with records of generated weather from 2021 to 2023."""
    wind, wave = (each[:3].ravel() for each in hourly_years(wtmaint.load("farm/reference").site))
    times = pd.date_range("2021", periods=len(wind), freq="h", name="time")
    weather = pd.DataFrame({"wind (m/s)": wind, "wave height (m)": wave}, times)
    weather[::3].round(2).to_csv(scratch / "weather.csv")
    site = {"weather": str(scratch / "weather.csv"), "climate": None}
    return {"extends": "farm/reference", "turbines": 40, "technicians": {"count": 12}, "site": site}


def histories(farm: dict[str, Any], count: int, factor: float) -> Iterator[pd.DataFrame]:
    """The year 2023, from the ordinary simulator, after the farm has run for five."""
    parts = enumerate(wtmaint.load(farm).components)
    rates = {f"components.{k}.rate_per_year": factor * part.rate_per_year for k, part in parts}
    scenario = wtmaint.load(farm, rates | {"weather_years": "replay"})
    simulator = MODELS["farm"].problem(scenario)
    readings = totals_after((5 * 365 + np.append(0, DAYS_IN_MONTH.cumsum())).tolist())
    policy = simulator.rule("on-failure", {})
    played = play(simulator, policy, count, Stream.VALIDATION, readings=readings)
    hours = 24 * DAYS_IN_MONTH * scenario.turbines
    for downtime, energy, opex in np.diff(played.readings, axis=0).T:
        yield pd.DataFrame(
            {
                "month": pd.period_range("2023-01", periods=12, freq="M"),
                "availability": (100 - 100 * downtime / hours).round(1),
                "energy_mwh": energy.round(),
                "cost": opex.round(),
            }
        )


@benchmark
def level_and_power(scratch: Path) -> Iterator[Figure]:
    """Each history meets 100 episodes under a seed of its own."""
    logging.disable(logging.WARNING)
    scenario, actual = farm(scratch), scratch / "actual.csv"
    for factor, count in HISTORIES.items():
        summaries = {}
        for seed, history in enumerate(histories(scenario, count, factor)):
            history.to_csv(actual, index=False)
            results = wtmaint.backtest(scenario, actual, seed=seed, episodes=100, threads=1)
            summaries[seed] = results.tables["summary"]
        rows = pd.concat(summaries)
        shares = 100 * rows.groupby("metric")[["consistent", "coverage"]].mean()
        what = f"{count} histories, rates times {factor:g}"
        for metric, (accepted, coverage) in shares.iterrows():
            # At a true 95%, fewer than 91.5% of 300 pass in about one sample of 200.
            least = 91.5 if factor == 1 else None
            most = 5 if factor == 2 and metric == "availability" else None
            yield Figure(f"{what}: {metric} accepted", accepted, "%", most, least)
            if factor == 1:
                yield Figure(f"{what}: {metric} in the band", coverage, "%")
        in_all = rows["consistent"].groupby(level=0).all()
        yield Figure(f"{what}: all three accepted", 100 * in_all.mean(), "%")
    logging.disable(logging.NOTSET)
