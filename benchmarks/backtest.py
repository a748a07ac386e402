"""`backtest`: how often it accepts histories of the same farm, and of farms that fail more."""

import logging
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark
from wtmaint.engine.montecarlo import play
from wtmaint.models import MODELS
from wtmaint.models.farm.rerun import totals_after
from wtmaint.numerics.keys import Stream
from wtmaint.sites.series import DAYS_IN_MONTH

FARM = Path(__file__).parents[1] / "examples/backtest/farm.yaml"
HISTORIES = {1.0: 300, 1.25: 60, 2.0: 60}
"""How many are made, by the factor on every failure rate."""


def histories(count: int, factor: float, **changes: float) -> Iterator[pd.DataFrame]:
    """The years 2022 and 2023, from the ordinary simulator, after the farm has run for two."""
    parts = enumerate(wtmaint.load(FARM).components)
    rates = {f"components.{k}.rate_per_year": factor * part.rate_per_year for k, part in parts}
    scenario = wtmaint.load(FARM, rates | changes | {"weather_years": "replay", "years": 4})
    simulator = MODELS["farm"].problem(scenario)
    days = np.tile(DAYS_IN_MONTH, 2)
    readings = totals_after((730 + np.append(0, days.cumsum())).tolist())
    policy = simulator.rule("on-failure", {})
    played = play(simulator, policy, count, Stream.VALIDATION, readings=readings)
    for downtime, energy, opex in np.diff(played.readings, axis=0).T:
        yield pd.DataFrame(
            {
                "month": pd.period_range("2022-01", periods=24, freq="M"),
                "availability": (100 - 100 * downtime / (24 * days * scenario.turbines)).round(1),
                "energy_mwh": energy.round().astype(int),
                "cost": opex.round().astype(int),
            }
        )


@benchmark
def level_and_power(scratch: Path) -> Iterator[Figure]:
    """Each history is the 12 months of 2023, and meets 100 episodes under a seed of its own."""
    logging.disable(logging.WARNING)
    for factor, count in HISTORIES.items():
        summaries = []
        for seed, history in enumerate(histories(count, factor)):
            history.tail(12).to_csv(scratch / "actual.csv", index=False)
            results = wtmaint.backtest(
                FARM, scratch / "actual.csv", seed=seed, episodes=100, figures=False, threads=1
            )
            summaries.append(results.tables["summary"])
        shares = 100 * pd.concat(summaries).groupby("metric")[["consistent", "coverage"]].mean()
        what = f"{count} histories, rates times {factor:g}"
        for metric, (accepted, coverage) in shares.iterrows():
            # At a true 95%, fewer than 91.5% of 300 pass in one sample of 200.
            least = 91.5 if factor == 1 else None
            most = 5 if factor == 2 and metric == "availability" else None
            yield Figure(f"{what}: {metric} accepted", accepted, "%", most, least)
            if factor == 1:
                yield Figure(f"{what}: {metric} in the band", coverage, "%")
    logging.disable(logging.NOTSET)
