"""The farm model, as the engine sees it."""

import math

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import first_scored_keys
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy, Search
from wtmaint.engine.training import Training
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm import dynamics, policies, state, tables
from wtmaint.models.farm.dynamics import FarmBatch
from wtmaint.models.farm.learning import FarmCoach, FarmEncoding
from wtmaint.models.farm.parameters import build_layout
from wtmaint.models.farm.policies import Ordering
from wtmaint.models.farm.scenario import FarmScenario, FarmTraining
from wtmaint.numerics.arrays import Keys

_UNITS_IN_A_CHUNK = 60_000
_TURBINE_DAYS_TUNED_ON = 40_000_000
_TURBINE_DAYS_WATCHED = 10_000_000


class FarmProblem(Problem):
    scenario: FarmScenario
    step_unit = "days"
    interval_unit = "months"
    parts = dynamics.PARTS

    def __init__(self, scenario: FarmScenario, first_day: int = 0) -> None:
        self.scenario, self.layout, self.steps = (
            scenario,
            build_layout(scenario, first_day),
            scenario.days,
        )
        self.names = list(scenario.vessels)
        blank = state.blank(self.layout, 1)
        self.indicators = tuple(dynamics.indicators(self.layout, blank, self.names))
        self.chunk = max(
            1, min(_UNITS_IN_A_CHUNK // (len(self.layout.unit_kind) + scenario.turbines), 500)
        )
        self.tuning_episodes = max(16, min(self._episodes_in(_TURBINE_DAYS_TUNED_ON), 400))
        self._on_failure = policies.on_failure(self.layout)

    def batch(self, episode_keys: Keys) -> FarmBatch:
        return FarmBatch(self.layout, self.names, episode_keys)

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        if not isinstance(policy, Ordering):
            return super().advance(batch, policy, most)
        assert isinstance(batch, FarmBatch)
        days = min(most, 365)
        policies.follow(self.layout, batch.farms, batch.ledger, policy.settings, days)
        batch.close_finished()
        return days

    def rule(self, name: str, settings: Settings) -> Policy:
        rule = self._on_failure
        if name == "on-failure":
            return Ordering(rule, "order a vessel as soon as a job waits for it")
        if name == "never":
            idle = rule._replace(jobs=math.inf, wind_ms=-1.0, late=np.full(365, np.inf))
            return Ordering(idle, "order no vessel, and do no service")
        if name == "calendar":
            dates = policies.calendar_dates(self.layout, settings["interval"])
            words = f"charter each vessel every {counted(settings['interval'], 'month')}"
            if self.layout.vessels["lead_days"].max() >= 28 * settings["interval"]:
                words += ", but not while it is on order"
            return Ordering(rule._replace(jobs=math.inf, dates=dates), words)
        jobs, wait = settings["jobs"], settings["max_wait_days"]
        rule = rule._replace(jobs=float(jobs), max_wait_days=float(wait))
        words = (
            f"order a vessel for {counted(jobs, 'job')}, or after a wait of {counted(wait, 'day')}"
        )
        if name == "batch":
            return Ordering(rule, words)
        months, wind, renew = settings["months"], settings["wind_ms"], settings.get("renew", 0)
        season = f"{months} calmest months" if months > 1 else "calmest month"
        words += f", for its {season} alone" * (months < 12)
        words += f"; service below {wind:g} m/s, unless it is late" * bool(self.scenario.service)
        words += f"; let idle vessels renew parts from {renew}% of their scale" * (renew > 0)
        in_season = policies.calm_ranks(self.layout) < months
        return Ordering(
            rule._replace(in_season=in_season, wind_ms=float(wind), renew=int(renew)), words
        )

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches, yearly = {}, self._charter_jobs_a_year()
        if name == "calendar":
            searches["interval"] = Search(1, 36)
        elif name in ("batch", "seasonal"):
            searches["jobs"] = Search(1, math.ceil(2 * yearly) + 1)
            searches["max_wait_days"] = Search(15, 730, guess=365)
        if name == "seasonal":
            searches["months"] = Search(1, 12, guess=6)
            searches["wind_ms"] = Search(4, 30, guess=30)
            if self.scenario.renews:
                searches["renew"] = Search(40, 200, guess=200)
        return {key: search for key, search in searches.items() if key not in given}

    def encoding(self, training: Training, scales: dict[str, float] | None = None) -> FarmEncoding:
        return FarmEncoding(
            scales or {"jobs": max(self._charter_jobs_a_year() / 2, 1)}, self.layout
        )

    def coach(self, training: Training) -> FarmCoach:
        assert isinstance(training, FarmTraining)
        return FarmCoach(self.layout, self.encoding(training).rows, training.commitments)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        batch = self.batch(episode_keys)
        return tables.watch(self.scenario, batch, lambda: self.advance(batch, policy, 1))

    def describe(self, policy: Policy) -> str:
        return policy.words if isinstance(policy, Ordering) else ""

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        episodes = min(self._episodes_in(_TURBINE_DAYS_WATCHED), self.scenario.episodes)
        batch = self.batch(first_scored_keys(self, episodes))

        def advance(days: int) -> None:
            while days:
                days -= self.advance(batch, policy, days)

        return {"availability": tables.availability(batch, advance)}

    def _episodes_in(self, turbine_days: int) -> int:
        return -(-turbine_days // (self.scenario.turbines * self.steps))

    def _charter_jobs_a_year(self) -> float:
        """About how many the busiest chartered vessel gets."""
        units, vessels = self.layout.kinds[self.layout.unit_kind], self.layout.vessels
        rates = np.bincount(units["vessel"], 8760 / units["scale_hours"], len(vessels))
        return min(float(rates[vessels["charter_days"] > 0].max(initial=0)), self.scenario.turbines)


build = FarmProblem
