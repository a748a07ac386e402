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
from wtmaint.engine.replaying import Actuals
from wtmaint.models import MODELS
from wtmaint.models.farm.rerun import totals_after
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream
from wtmaint.sites.series import DAYS_IN_MONTH
from wtmaint.sites.years import hourly_years
from wtmaint.studies.backtest import compare_months

HISTORIES = {1.0: 1000, 1.25: 200, 2.0: 200}
"""How many are made, by the factor on every failure rate."""
SEEDS = 10
"""The histories take turns among so many sets of the model's 200 episodes."""
MONTHS = np.arange("2023-01", "2024-01", dtype="datetime64[M]")


def farm(scratch: Path) -> dict[str, Any]:
    """Half of the reference farm, with records of generated weather from 2021 to 2023."""
    wind, wave = (each[:3].ravel() for each in hourly_years(wtmaint.load("farm/reference").site))
    times = pd.date_range("2021", periods=len(wind), freq="h", name="time")
    weather = pd.DataFrame({"wind (m/s)": wind, "wave height (m)": wave}, times)
    weather[::3].round(2).to_csv(scratch / "weather.csv")
    site = {"weather": str(scratch / "weather.csv"), "climate": None}
    return {"extends": "farm/reference", "turbines": 40, "technicians": {"count": 12}, "site": site}


def histories(farm: dict[str, Any], count: int, factor: float) -> Iterator[Actuals]:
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
        values = {
            "availability": (100 - 100 * downtime / hours).round(1),
            "energy_mwh": energy.round(),
            "cost": opex.round(),
        }
        yield Actuals(MONTHS, values, [])


def replayed(farm: dict[str, Any], actuals: Actuals, seed: int) -> dict[str, Floats]:
    """The months that `backtest` plays, which are the same for every history."""
    scenario = wtmaint.load(farm, seed=seed)
    replay = MODELS["farm"].replay(scenario, actuals, None)
    simulator = replay.simulator(scenario)
    policy = simulator.rule("on-failure", {})
    played = play(simulator, policy, scenario.episodes, Stream.SCORING, readings=replay.readings())
    return replay.by_month(played.readings)


@benchmark
def level_and_power(scratch: Path) -> Iterator[Figure]:
    logging.disable(logging.WARNING)
    scenario = farm(scratch)
    made = {factor: [*histories(scenario, count, factor)] for factor, count in HISTORIES.items()}
    models = [replayed(scenario, made[1][0], seed) for seed in range(SEEDS)]
    logging.disable(logging.NOTSET)
    for factor, own in made.items():
        rows = pd.DataFrame(
            compare_months(history, metric, months)[1] | {"history": number}
            for number, history in enumerate(own)
            for metric, months in models[number % SEEDS].items()
        )
        shares = 100 * rows.groupby("metric")[["consistent", "coverage"]].mean()
        what = f"{len(own)} histories, rates times {factor:g}"
        for metric, (accepted, coverage) in shares.iterrows():
            # The histories and the episodes together give a standard error of about 0.85 points.
            least = 92.5 if factor == 1 else None
            most = 5 if factor == 2 and metric == "availability" else None
            yield Figure(f"{what}: {metric} accepted", accepted, "%", most, least)
            if factor == 1:
                yield Figure(f"{what}: {metric} in the band", coverage, "%")
        in_all = rows.groupby("history")["consistent"].all()
        yield Figure(f"{what}: all three accepted", 100 * in_all.mean(), "%")
