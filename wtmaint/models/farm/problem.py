"""The farm model, as the engine sees it."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
import pandas as pd

from wtmaint.engine.abilities import Correctable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.rules import Settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Batch, Policy, Search
from wtmaint.engine.tracing import Sampled
from wtmaint.engine.training import Training
from wtmaint.models.farm import dynamics, events, policies, state, tables
from wtmaint.models.farm.actions import HIGHEST, action_columns
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.campaign.dials import dials_of
from wtmaint.models.farm.campaign.guesses import first_value, guesses
from wtmaint.models.farm.campaign.instructions import instructions
from wtmaint.models.farm.campaign.rule import campaign_settings
from wtmaint.models.farm.deciding import FarmRule
from wtmaint.models.farm.draws import share_draws
from wtmaint.models.farm.horizon import EndCharges
from wtmaint.models.farm.indicators import indicators, unit_costs
from wtmaint.models.farm.learning import FarmCoach, FarmEncoding
from wtmaint.models.farm.network.features import OfDay, OfVessel
from wtmaint.models.farm.overrides import Overrides
from wtmaint.models.farm.parameters import build_parameters
from wtmaint.models.farm.processes.starting import as_built
from wtmaint.models.farm.scenario import FarmScenario, FarmTraining
from wtmaint.models.farm.tally import FarmTally
from wtmaint.models.farm.wiring import Wiring
from wtmaint.numerics.arrays import Floats, Keys

_CHUNK = EpisodeBudget(30_000, most=500)  # In rows of the table of jobs.
# These two are in turbine-days.
_TUNING = EpisodeBudget(40_000_000, fewest=16, most=400, rounds_up=True)
_SAMPLE = EpisodeBudget(10_000_000, rounds_up=True)
_DAYS_AT_ONCE = 365
"""The most days in one call of a kernel, because Ctrl-C is noticed only between two calls."""


class FarmSimulator(Sampled, Correctable):
    scenario: FarmScenario
    step_unit = "days"
    interval_unit = "months"
    parts = state.Entry.parts()

    def __init__(self, scenario: FarmScenario, start_date: int | None = None) -> None:
        """`start_date` is numbered as by `seasons.day_number`; by default the first 1 January."""
        self.scenario = scenario
        self.start_date = scenario.first_day_number if start_date is None else start_date
        self.params = build_parameters(scenario, self.start_date)
        self.charges = EndCharges(scenario, self.params, self.start_date)
        self.start = as_built(self.params)
        self.steps = scenario.days
        self.vessel_names = list(scenario.vessels)
        blank = state.blank(self.params, 1)
        self.indicators = tuple(indicators(self.charges, blank, self.vessel_names))
        turbine_days = scenario.turbines * scenario.days
        self.chunk = _CHUNK.episodes(blank.jobs.size)
        self.tuning_episodes = _TUNING.episodes(turbine_days)
        self.sampled_episodes = min(_SAMPLE.episodes(turbine_days), scenario.episodes)
        self._on_failure = policies.on_failure(self.params)

    def batch(self, episode_keys: Keys, logged_events: int = 0) -> FarmBatch:
        names = self.vessel_names
        return FarmBatch(self.params, self.charges, names, episode_keys, self.start, logged_events)

    def share_draws(self, scenarios: Sequence[Scenario]) -> None:
        farms = [scenario for scenario in scenarios if isinstance(scenario, FarmScenario)]
        share_draws(self.params, self.scenario, farms)

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        if not isinstance(policy, FarmRule):
            return super().advance(batch, policy, most)
        assert isinstance(batch, FarmBatch)
        days = min(most, _DAYS_AT_ONCE)
        dynamics.play(self.params, batch.farms, policy.settings, days)
        batch.update_ledger()
        return days

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "on-failure":
                return FarmRule(self._on_failure, "order a vessel as soon as a job waits for it")
            case "thresholds":
                return policies.thresholds(self._on_failure, self.scenario)
            case "on-alarm":
                return policies.on_alarm(self._on_failure, self.scenario)
            case "campaign":
                return self._campaign(settings)
            case "never":
                return policies.never(self._on_failure)
            case "calendar":
                return policies.calendar(self._on_failure, self.params, **settings)
            case "batch":
                return policies.batch(self._on_failure, **settings)
            case _:
                return policies.seasonal(self._on_failure, self.params, **settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches = {}
        if name == "campaign":
            searches = {key: s for key, s in self._guesses.items() if isinstance(s, Search)}
        elif name == "calendar":
            searches["interval"] = Search(1, 36)
        elif name in ("batch", "seasonal"):
            searches["jobs"] = Search(1, math.ceil(2 * self._charter_jobs_a_year()) + 1)
            searches["max_wait_days"] = Search(15, 730, guess=365)
        if name == "seasonal":
            searches["months"] = Search(1, 12, guess=6)
            searches["wind_ms"] = Search(4, 30, guess=30)
            if self.scenario.renews:
                searches["renew"] = Search(40, 200, guess=200)
        return {key: search for key, search in searches.items() if key not in given}

    def tuning_budget(self, name: str, parameters: int) -> int:
        if name != "campaign":
            return super().tuning_budget(name, parameters)
        most = 40 if self.params.has_condition else 55  # Condition makes an episode slower.
        return min(5 * parameters, most) * self.tuning_episodes

    def tally(self) -> FarmTally:
        return FarmTally(self.scenario, self.params)

    def summary_columns(self, means: Floats) -> dict[str, float]:
        columns = super().summary_columns(means)
        return columns | unit_costs(self.scenario, columns)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        batch = self.batch(episode_keys, events.room_in_log(self.params, len(episode_keys)))
        return events.trace(self.scenario, batch, partial(self._play_days, batch, policy))

    def policy_statistics(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        batch = self.batch(episode_keys)
        return {"availability": tables.availability(batch, partial(self._play_days, batch, policy))}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> FarmEncoding | Overrides:
        """A saved network has `scales` only if it learned with `FarmEncoding`."""
        is_factored = self.scenario.decides_by_column(training) if scales is None else not scales
        if is_factored:
            return self.overrides(self.rule("on-alarm", {}))
        scales = scales or {"jobs": max(self._charter_jobs_a_year() / 2, 1)}
        return FarmEncoding(scales, self.params)

    def feature_names(self, encoding: FarmEncoding | Overrides) -> list[str]:
        vessels = self.scenario.chartered
        if isinstance(encoding, FarmEncoding):
            kinds = ("can_order", "jobs_waiting", "longest_wait", "log_longest_wait", "calm_rank")
            return [
                *("season_cosine", "season_sine", "end_is_near", "wind", "late_service"),
                *("service_backlog", "turbines_down"),
                *(f"{vessel}.{kind}" for kind in kinds for vessel in vessels),
            ]
        switches = [column for column in encoding.columns if HIGHEST[column.decision] == 1]
        return [
            *(feature.name.lower() for feature in OfDay),
            *(f"{vessel}.{feature.name.lower()}" for vessel in vessels for feature in OfVessel),
            *(f"{part.name}.condition" for part in self.scenario.components if part.is_watched),
            *(".".join(filter(None, ["rule", *column])) for column in switches),
        ]

    def coach(self, training: Training) -> FarmCoach:
        assert isinstance(training, FarmTraining)
        return FarmCoach(self.charges, self.encoding(training).first_logits, training.commitments)

    def overrides(self, teacher: Policy) -> Overrides:
        assert isinstance(teacher, FarmRule)
        return Overrides(action_columns(self.scenario), self._wiring.yardsticks, teacher)

    def neutral_weights(self, random: np.random.Generator) -> Floats:
        return self._wiring.neutral_weights(random)

    def corrected(self, teacher: Policy, weights: Floats) -> FarmRule:
        assert isinstance(teacher, FarmRule)
        return FarmRule(teacher.settings._replace(network=self._wiring.perceptron(weights)), "")

    @cached_property
    def _wiring(self) -> Wiring:
        return Wiring(self.scenario, self.params)

    @cached_property
    def _guesses(self) -> dict[str, Search | float]:
        return guesses(self.scenario, self.params)

    def _campaign(self, given: Settings) -> FarmRule:
        """A dial that is neither given nor tuned has its first value."""
        values = {
            dial: given.get(spelling, first_value(self._guesses[spelling]))
            for spelling, dial in dials_of(self.scenario).items()
        }
        settings = campaign_settings(self._on_failure, self.scenario, self.params, values)
        return FarmRule(settings, instructions(self.scenario, values))

    def _play_days(self, batch: FarmBatch, policy: Policy, days: int) -> None:
        while days:
            days -= self.advance(batch, policy, days)

    def _charter_jobs_a_year(self) -> float:
        """Roughly how many jobs a year the busiest chartered vessel gets."""
        rates = policies.charter_jobs_a_year(self.params)
        return min(float(rates.max(initial=0)), self.scenario.turbines)


build = FarmSimulator
