"""The grouping model, as the engine sees it."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.network import Network
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search, Tuner
from wtmaint.engine.tracing import Sampled
from wtmaint.engine.training import Training
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.grouping import policies, solver, tables
from wtmaint.models.grouping.dynamics import Entry, GroupingBatch
from wtmaint.models.grouping.learning import GroupingCoach, GroupingEncoding, natural_scales
from wtmaint.models.grouping.parameters import Chances, Farm, build_farm, chances_of
from wtmaint.models.grouping.policies import Calendar, CriticalAges
from wtmaint.models.grouping.scenario import GroupingScenario, GroupingTraining
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.renewals.unit import renewal_savings

# These budgets are in turbines.
_CHUNK = EpisodeBudget(120_000, most=15_000)
_TUNING = EpisodeBudget(64_000, fewest=32, most=8000)
_SAMPLE = EpisodeBudget(3200, most=100, rounds_up=True)

_SELDOM = 0.02
"""A month with a smaller share of the trips is left out of a policy's description."""
_MONTHS_NAMED = 6
"""A description names this many months at most."""


class GroupingSimulator(Sampled, Solvable, Learnable):
    scenario: GroupingScenario
    step_unit = "months"
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: GroupingScenario, farm: Farm | None = None) -> None:
        self.scenario = scenario
        self.farm = farm or build_farm(scenario)
        self.chances = chances_of(scenario, self.farm, scenario.ages())
        self.steps = scenario.months
        self.chunk = _CHUNK.episodes(scenario.turbines)
        self.tuning_episodes = _TUNING.episodes(scenario.turbines)
        self.sampled_episodes = _SAMPLE.episodes(scenario.turbines)

    def batch(self, episode_keys: Keys) -> GroupingBatch:
        return GroupingBatch(self.farm, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "never":
                return Calendar(np.zeros(self.steps, np.int64))
            case "calendar":
                return policies.calendar(self.farm, **self._with_first_month(settings))
            case "age":
                return self._age_rule
            case "modified-block":
                return policies.modified_block(self.scenario, self.farm)
            case "priced":
                return policies.priced(self.farm, self.chances, **settings)
            case _:
                return solver.optimum(self.farm, self._solver_chances)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches = {}
        if name == "calendar":
            longest = min(self.steps + 1, max(24, 4 * self.farm.scale))
            searches["interval"] = Search(1, math.ceil(longest))
        elif name == "priced":
            searches["share"] = Search(0.5 / self.farm.cap, 1, whole=False)
            searches["trigger"] = Search(0.1, 8, whole=False, guess=1)
        return {key: search for key, search in searches.items() if key not in given}

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        settings = super().tune(name, given, tuner)
        return self._with_first_month(settings) if name == "calendar" else settings

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        renewals = tables.renewals(self.batch(episode_keys), policy)
        return {"events": tables.events(self.farm, renewals)}

    def policy_statistics(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        renewals = tables.renewals(self.batch(episode_keys), policy)
        return tables.policy_statistics(self.farm, renewals, len(episode_keys))

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        found = super().plan_tables(policy)
        if isinstance(policy, Network):
            found["action_values"] = tables.action_values(self.farm, policy)
        return found

    def describe(self, policy: Policy) -> str:
        if isinstance(policy, Calendar) and policy.jobs.any():
            return self._describe_calendar(policy)
        plan = super().plan_tables(policy)["plan"]
        plan = plan[plan["trips_a_year"] > _SELDOM * plan["trips_a_year"].sum()]
        if plan.empty:
            return "replace on failure"
        trips = plan["trips_a_year"].sum()
        jobs = plan["trips_a_year"] @ plan["jobs_a_trip"]
        months = plan["month_name"].tolist()
        if isinstance(policy, CriticalAges) and len(policy.ages) == 12:
            ages = policy.ages[plan["month"] - 1]
            months = [f"{month} (from age {age})" for month, age in zip(months, ages, strict=True)]
        when = "any month" if len(months) > _MONTHS_NAMED else joined(months)
        return f"{trips:.2g} trips a year with {jobs / trips:.1f} jobs each, in {when}"

    def exact(self, policy: Policy) -> float | None:
        cost = self.quick_exact(policy)
        if cost is not None or self.scenario.unsolvable():
            return cost
        return solver.policy_cost(self.farm, self._solver_chances, policy)

    def quick_exact(self, policy: Policy) -> float | None:
        if isinstance(policy, Calendar) and np.isin(policy.jobs, (0, self.farm.turbines)).all():
            return solver.calendar_cost(self.farm, self.chances, policy.jobs)
        if self.farm.turbines == 1:
            return solver.policy_cost(self.farm, self._solver_chances, policy)
        return None

    def bound(self) -> float:
        return float(self.chances.first_ages @ self._bound_costs[0]) / self.steps

    def export(self, policy: Policy) -> dict[str, Array] | None:
        if isinstance(policy, solver.Table):
            return {"jobs": policy.jobs, "ages": np.array(policy.ages)}
        return {"critical_ages": policy.ages} if isinstance(policy, CriticalAges) else None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        if "critical_ages" in arrays:
            ages = arrays["critical_ages"].astype(np.int64)
            if ages.ndim != 1 or len(ages) not in (12, policies.BLOCK_CYCLE_MONTHS):
                raise ValueError("`critical_ages` is not a cycle of whole years")
            return policies.from_january(ages, self.farm)
        table = solver.Table(arrays["jobs"], int(arrays["ages"]))
        if table.jobs.shape[1:] != (solver.state_count(table.ages, self.farm.turbines),):
            raise ValueError("`jobs` is not a table for this farm")
        return table

    def for_learning(self, training: Training) -> Learnable:
        assert isinstance(training, GroupingTraining)
        if not training.random_starts:
            return self
        return GroupingSimulator(self.scenario.model_copy(update={"start": "random"}))

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> GroupingEncoding:
        assert isinstance(training, GroupingTraining)
        scales = scales or natural_scales(self.farm, training)
        return GroupingEncoding(scales, self.farm, self.bound_savings, self._age_rule)

    def feature_names(self, encoding: GroupingEncoding) -> list[str]:
        months = [f"month_{month}" for month in range(1, 13)]
        what = "gain" if encoding.scales["gains"] else "age"
        turbines = [f"rank_{count}.{what}" for count in encoding.counts[1:]]
        return [*months, "end_is_near", "sum_of_positive", "share_positive", *turbines]

    def coach(self, training: Training) -> GroupingCoach:
        assert isinstance(training, GroupingTraining)
        return GroupingCoach(self.farm, self.chances.hazards, self.bound_savings, training.shaping)

    @cached_property
    def bound_savings(self) -> Floats:
        """[step, age before it]: the later costs that a renewal saves, according to the bound."""
        return renewal_savings(self._bound_costs)

    @cached_property
    def _bound_costs(self) -> Floats:
        return solver.bound_costs(self.farm, self.chances)

    @cached_property
    def _age_rule(self) -> CriticalAges:
        return policies.age(self.scenario, self.farm)

    @cached_property
    def _solver_chances(self) -> Chances:
        ages = self.scenario.solved_ages(int(self.farm.first_ages.max()))
        return chances_of(self.scenario, self.farm, ages)

    def _with_first_month(self, settings: Settings) -> Settings:
        """A calendar's settings, with the best first month unless one is given."""
        if "first" in settings:
            return settings
        first = policies.best_first_month(self.farm, self.chances, settings["interval"])
        return {**settings, "first": first}

    def _describe_calendar(self, calendar: Calendar) -> str:
        year, month = divmod(calendar.first - 1, 12)
        interval = counted(calendar.interval, "month")
        words = f"renew all every {interval}, from {MONTHS[month]} of year {year + 1}"
        if self.farm.cap < self.farm.turbines:
            words += f", {self.farm.cap:,} a month"
        return words


build = GroupingSimulator
