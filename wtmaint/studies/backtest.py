"""`backtest`: the model beside the months that really happened, in their own weather."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wtmaint.engine.consistency import FEWEST_EPISODES, LEVEL, consistency
from wtmaint.engine.draws import play_drawn
from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.replaying import Actuals
from wtmaint.inputs import limits
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse
from wtmaint.models import MODELS
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream
from wtmaint.output import backtests
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.actualfile import read_actuals
from wtmaint.scenarios.booked import Booked, read_bookings
from wtmaint.scenarios.choices import PolicyName, read_choices
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.scenarios.statefile import read_state
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.study import ScenarioStudy

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

_BYTES_OF_A_MONTH = 200
"""For one episode, with the copies that ranking it takes."""
_FINEST_DECIMALS = 4
"""Beyond these, the kernel's sums differ by their rounding errors."""


class Backtest(ScenarioStudy):
    name = "backtest"
    draws_inputs = True
    replays_weather = True

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        actual: str | Path,
        state: str | Path | None = None,
        policy: PolicyName | None = None,
        booked: Booked | None = None,
        date_order: DateOrder | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        model = MODELS[self.scenario.model]
        if not model.replays:
            problem = f"the model {quoted(self.scenario.model)} does not replay recorded weather"
            hint = "Give a `farm` scenario; `wtmaint init farm` writes one."
            raise InputError(problem, hint=hint)
        if self.scenario.episodes < FEWEST_EPISODES:
            problem = f"with fewer than {FEWEST_EPISODES} episodes, every history would pass"
            raise InputError(problem, hint="Give --episodes 200, or more.")
        if booked and not state:
            problem = "without a state, the farm orders its own charters before the first month"
            raise InputError(problem, Place("--booked"), "Give --state too, or leave this out.")
        for file in filter(None, (actual, state)):
            lookup.require_present(file)
        actuals = read_actuals(Path(actual), self.scenario.currency, date_order)
        needed_bytes = _BYTES_OF_A_MONTH * self.scenario.episodes * len(actuals.months)
        limits.require_memory(needed_bytes, "this backtest", "Lower --episodes.")
        fleet = self._read_state(Path(state), booked, actuals, date_order) if state else None
        self.replay = model.replay(self.scenario, actuals, fleet)
        (self.choice,) = read_choices([policy or "on-failure"], self.scenario, lookup)

    def _read_state(
        self, path: Path, booked: Booked | None, actuals: Actuals, order: DateOrder | None
    ) -> FleetState:
        day = actuals.first_day
        form = self.scenario.state_form()
        try:
            state = read_state(path, form, day, order)
        except InputError as error:
            problem = f"a backtest needs the farm's state on {day}, when its first month begins"
            eve = day - timedelta(days=1)
            hint = f"`wtmaint fit --until {eve}` writes that from the work orders."
            raise InputError.of([Fault(problem, Place("--state"), hint), *error.faults]) from None
        state = replace(state, bookings=read_bookings(booked or (), form, day, order))
        refuse(self.scenario.state_faults(state))
        return state

    def run(self, context: Context) -> Outcome:
        replay, episodes = self.replay, self.scenario.episodes
        with context.progress("preparing the model", None):
            simulator = replay.simulator(self.scenario)
        candidate = prepare(simulator, self.choice, context)
        with context.progress("replaying the months", episodes) as advance:
            (played,) = play_drawn(
                simulator,
                replay.simulator,
                [candidate.policy],
                episodes,
                Stream.SCORING,
                1 if candidate.is_users_own else context.threads,
                advance,
                replay.readings(),
            )
        simulated = replay.by_month(played.readings)
        units = {"availability": "%", "energy_mwh": "MWh", "cost": self.scenario.currency}
        months, rows = [], []
        for metric in replay.actuals.values:
            by_month, row = compare_months(replay.actuals, metric, simulated[metric])
            months.append(by_month)
            rows.append(row | {"unit": units[metric], "policy": candidate.label})
        tables = {
            "summary": pd.DataFrame(rows).assign(episodes=episodes),
            "backtest": pd.concat(months).sort_values("month", kind="stable", ignore_index=True),
        }
        notes = [*replay.notes, *backtests.notes(tables["summary"], bool(self.scenario.uncertain))]
        misfits = backtests.misfits(tables["summary"])
        return Outcome(tables, backtests.verdict(tables["summary"]), notes, key_notes=misfits)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output.backtestcharts import CHARTS  # Matplotlib

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return backtests.summary_view(summary)

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        return backtests.months_outside(tables["backtest"], rows) if "backtest" in tables else {}


def compare_months(
    actuals: Actuals, metric: str, simulated: Floats
) -> tuple[pd.DataFrame, dict[str, object]]:
    """One metric's rows of `backtest.csv`, and its row of `summary.csv`."""
    actual = actuals.values[metric]
    low, high = np.quantile(simulated, [0.1, 0.9], axis=0)
    months = pd.DataFrame({"month": actuals.months.astype(str), "metric": metric, "actual": actual})
    months = months.assign(mean=simulated.mean(axis=0), p10=low, p90=high)

    is_given = ~np.isnan(actual)
    weights = is_given * (actuals.days if metric == "availability" else 1.0)
    weights = (weights / weights.sum())[is_given]
    # The model is rounded as the file is, or a month that it is sure of could never be matched.
    decimals = _decimals(actual[is_given], metric)
    given, rounded = (values.round(decimals)[..., is_given] for values in (actual, simulated))
    is_within = (low.round(decimals)[is_given] <= given) & (given <= high.round(decimals)[is_given])
    months["within"] = pd.Series(is_within, np.flatnonzero(is_given), dtype="boolean")
    test = consistency(given, rounded, weights)
    means = months.loc[is_given, ["actual", "mean"]].mul(weights, axis=0).sum()
    return months, {
        "metric": metric,
        "bias": means["mean"] - means["actual"],
        "coverage": is_within.mean(),
        "consistent": test.p_value > LEVEL,
        "actual": means["actual"],
        "mean": means["mean"],
        **test._asdict(),
        "months": len(given),
    }


def _decimals(values: Floats, metric: str) -> int:
    """The fewest with which the values are written: whole percents, or three digits, at least."""
    largest = np.abs(values).max()
    fewest = 0 if metric == "availability" or not largest else 2 - math.floor(math.log10(largest))
    for decimals in range(fewest, _FINEST_DECIMALS):
        if np.allclose(values.round(decimals), values, rtol=1e-12, atol=0):
            return decimals
    return _FINEST_DECIMALS
