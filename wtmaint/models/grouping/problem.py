"""The grouping model, as the engine sees it."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import first_scored_keys, once_a_policy
from wtmaint.engine.network import Network
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.training import Training
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.grouping import dynamics, policies, solver, tables
from wtmaint.models.grouping.learning import GroupingCoach, GroupingEncoding, typical_job
from wtmaint.models.grouping.parameters import (
    Chances,
    Farm,
    alone,
    build_farm,
    chances_of,
    yearly_prices,
)
from wtmaint.models.grouping.policies import Calendar, CriticalAges
from wtmaint.models.grouping.scenario import GroupingScenario, GroupingTraining
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.renewals.unit import critical_ages, renewal_savings

_TURBINES_IN_A_CHUNK = 120_000
_TURBINES_TUNED_ON = 64_000
_TURBINES_WATCHED = 3200
_SELDOM = 0.02
"""A month with a smaller share of the trips is left out of a plan in words."""


class GroupingProblem(Problem):
    scenario: GroupingScenario
    step_unit = "months"
    parts = dynamics.PARTS
    indicators = dynamics.INDICATORS

    def __init__(self, scenario: GroupingScenario, farm: Farm | None = None) -> None:
        self.scenario, self.farm = scenario, farm or build_farm(scenario)
        self.chances = chances_of(scenario, self.farm, scenario.ages())
        self.steps = scenario.months
        self.chunk = max(1, _TURBINES_IN_A_CHUNK // max(scenario.turbines, 8))
        self.tuning_episodes = min(max(_TURBINES_TUNED_ON // scenario.turbines, 32), 8000)

    def for_learning(self, training: Training) -> Problem:
        assert isinstance(training, GroupingTraining)
        if not training.random_starts:
            return self
        return GroupingProblem(self.scenario.model_copy(update={"start": "random"}))

    def batch(self, episode_keys: Keys) -> dynamics.GroupingBatch:
        return dynamics.GroupingBatch(self.farm, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "never":
                return Calendar(np.zeros(self.steps, np.int64))
            case "calendar":
                return policies.calendar(self.farm, **self.completed(name, settings))
            case "age":
                return self._age
            case "modified-block":
                return self._from_january(policies.modified_block(self.scenario))
            case "priced":
                return policies.priced(self.farm, self.chances, **settings)
            case _:
                return solver.optimum(self.farm, self._solved_chances)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches = {}
        if name == "calendar":
            longest = min(self.steps + 1, max(24, 4 * self.farm.scale))
            searches["interval"] = Search(1, math.ceil(longest))
        elif name == "priced":
            searches["share"] = Search(0.5 / self.farm.cap, 1, whole=False)
            searches["trigger"] = Search(0.1, 8, whole=False, guess=1)
        return {key: search for key, search in searches.items() if key not in given}

    def completed(self, name: str, settings: Settings) -> Settings:
        if name != "calendar" or "first" in settings:
            return settings
        # Under a cap the lots take some months, so the middle one is given the best month.
        interval, farm = settings["interval"], self.farm._replace(cap=self.farm.turbines)
        lead = (farm.turbines - 1) // self.farm.cap // 2

        def cost_from(first: int) -> float:
            jobs = policies.calendar(farm, interval, first + lead).jobs
            return solver.calendar_cost(farm, self.chances, jobs)

        firsts = range(2 + farm.first_month, min(interval + 13, self.steps + 3) + farm.first_month)
        if not (self.farm.starts_at_random or self.farm.first_ages.any()):
            firsts = firsts[-24:]
        return {**settings, "first": min(firsts, key=cost_from)}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> GroupingEncoding:
        assert isinstance(training, GroupingTraining)
        scales = scales or {
            "job": typical_job(self.farm),
            "life": min(self.farm.scale, 1200),
            "gains": training.gains,
            "age_floor": training.age_floor,
        }
        return GroupingEncoding(scales, self.farm, renewal_savings(self._bound_costs), self._age)

    def coach(self, training: Training) -> GroupingCoach:
        assert isinstance(training, GroupingTraining)
        worth = renewal_savings(self._bound_costs)
        return GroupingCoach(self.farm, self.chances.hazards, worth, training.shaping)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        return {
            "events": tables.events(self.farm, tables.work_done(self.farm, policy, episode_keys))
        }

    def exact(self, policy: Policy) -> float | None:
        if (cost := self.quick_exact(policy)) is not None or self.scenario.unsolvable():
            return cost
        return solver.policy_cost(self.farm, self._solved_chances, policy)

    def quick_exact(self, policy: Policy) -> float | None:
        if isinstance(policy, Calendar) and np.isin(policy.jobs, (0, self.farm.turbines)).all():
            return solver.calendar_cost(self.farm, self.chances, policy.jobs)
        if self.farm.turbines == 1:
            return solver.policy_cost(self.farm, self._solved_chances, policy)
        return None

    def bound(self) -> float:
        return float(self.chances.first_ages @ self._bound_costs[0]) / self.steps

    def describe(self, policy: Policy) -> str:
        if isinstance(policy, Calendar) and policy.jobs.any():
            year, month = divmod(policy.first - 1, 12)
            lots = f", {self.farm.cap:,} a month" * (self.farm.cap < self.farm.turbines)
            return (
                f"renew all every {counted(policy.interval, 'month')}, from {MONTHS[month]} of "
                f"year {year + 1}{lots}"
            )
        plan = self._habits(policy)["plan"]
        plan = plan[plan["trips_a_year"] > _SELDOM * plan["trips_a_year"].sum()]
        if plan.empty:
            return "replace on failure"
        trips, jobs = plan["trips_a_year"].sum(), plan["trips_a_year"] @ plan["jobs_a_trip"]
        when = "any month" if len(plan) > 6 else joined(plan["month_name"].tolist())
        if isinstance(policy, CriticalAges) and len(policy.ages) == 12 and len(plan) <= 6:
            ages = zip(plan["month_name"], policy.ages[plan["month"] - 1], strict=True)
            when = joined([f"{month} (from age {age})" for month, age in ages])
        return f"{trips:.2g} trips a year with {jobs / trips:.1f} jobs each, in {when}"

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        found = dict(self._habits(policy))
        if isinstance(policy, Network):
            found["action_values"] = tables.action_values(self.farm, policy)
        return found

    def export(self, policy: Policy) -> dict[str, Array] | None:
        if isinstance(policy, solver.Table):
            return {"jobs": policy.jobs, "ages": np.array(policy.ages)}
        return {"critical_ages": policy.ages} if isinstance(policy, CriticalAges) else None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        if "critical_ages" in arrays:
            ages = arrays["critical_ages"].astype(np.int64)
            if ages.ndim != 1 or len(ages) not in (12, 36):
                raise ValueError("`critical_ages` is not a cycle of whole years")
            return self._from_january(ages)
        table, turbines = solver.Table(arrays["jobs"], int(arrays["ages"])), self.farm.turbines
        if table.jobs.shape[1:] != (math.comb(table.ages + turbines - 1, turbines),):
            raise ValueError("`jobs` is not a table for this farm")
        return table

    @once_a_policy
    def _habits(self, policy: Policy) -> dict[str, pd.DataFrame]:
        keys = first_scored_keys(self, min(100, -(-_TURBINES_WATCHED // self.farm.turbines)))
        return tables.habits(self.farm, tables.work_done(self.farm, policy, keys), len(keys))

    def _from_january(self, ages: Ints) -> CriticalAges:
        return CriticalAges(np.roll(ages, -self.farm.first_month))

    @cached_property
    def _age(self) -> CriticalAges:
        hazard = lumped_hazard(self.scenario.life, self.scenario.ages())
        preventive, corrective = (p + self.farm.setup for p in yearly_prices(self.scenario))
        return self._from_january(critical_ages(hazard, preventive, corrective))

    @cached_property
    def _bound_costs(self) -> Floats:
        """No job bears less of a set-up than it does on a full trip."""
        return alone(self.farm, self.chances, 1 / self.farm.cap, sees_failures=True)

    @cached_property
    def _solved_chances(self) -> Chances:
        ages = self.scenario.solved_ages(int(self.farm.first_ages.max()))
        return chances_of(self.scenario, self.farm, ages)


build = GroupingProblem
