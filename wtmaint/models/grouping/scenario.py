"""The keys of a grouping scenario."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.income import EarningScenario, Job
from wtmaint.engine.scenario import Objective
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.fields import Amount, Count
from wtmaint.inputs.phrases import counted
from wtmaint.lifetimes.weibull import Lifetime

MOST_AGES = 12 * limits.YEARS + 2
MOST_OPTIONS = 64
"""In a larger farm a learner chooses among this many evenly spaced numbers of jobs."""

_NEGLIGIBLE = {1: 1e-12, 2: 1e-7, 3: 1e-4}
"""By the number of turbines: the survival past which the exact solver lumps all ages together."""
_SOLVED_STATES = 150_000_000


class GroupingTraining(Training):
    algo: Algorithm = "dqn"
    """The learner that `train` uses."""
    shaping: Annotated[bool, Aid()] = True
    """Aid: reward a month's expected cost plus the expected change in the bound's solved value."""
    gains: Annotated[bool, Aid()] = True
    """Aid: show each turbine's gain from renewal in the bound's solved tables, and not its age."""
    random_starts: Annotated[bool, Aid()] = False
    """Aid: learn from farms that start at random ages, whatever `start` is."""
    age_floor: Annotated[bool, Aid()] = False
    """Aid: close every action below that of `age`, which is a solved rule."""


class GroupingScenario(EarningScenario):
    """Identical turbines that share their trips, a month at a time."""

    model: Literal["grouping"]
    """Which model the scenario is for."""
    turbines: Annotated[Count, Field(le=limits.TURBINES)]
    """How many there are."""
    years: Annotated[float, Field(ge=0.08, le=limits.YEARS)]
    """The horizon, rounded to whole months. It starts in a January; costs start in February."""
    setup_cost: Amount = 0.0
    """A trip: one for each failure, and one for all of a month's preventive jobs."""
    life: Lifetime
    """A turbine's time to failure, which is rounded up to whole months."""
    preventive: Job
    """Renewing one before it fails."""
    corrective: Job
    """Renewing one that has failed, without the set-up."""
    start: Literal["new", "random"] = "new"
    """`random`: each turbine starts at a uniformly drawn point of its first life."""
    max_jobs_per_month: Count | None = None
    """A cap on a month's preventive jobs. A policy that names more gets this many."""
    training: GroupingTraining = GroupingTraining()
    """Learning settings."""

    def needs_income(self) -> bool:
        return bool(self.preventive.downtime_days or self.corrective.downtime_days)

    @property
    def objective(self) -> Objective:
        return Objective("cost", f"{self.currency}/turbine/month")

    @property
    def months(self) -> int:
        return round(12 * self.years)

    @property
    def cap(self) -> int:
        return min(self.max_jobs_per_month or self.turbines, self.turbines)

    def ages(self, negligible: float = 1e-12) -> int:
        """How many ages a table tells apart, from 0."""
        return min(self.life.months_until(negligible) + 2, MOST_AGES)

    def solved_ages(self, oldest: int = 0) -> int:
        """How many ages the exact solver tells apart, if no turbine starts above `oldest`."""
        ages = self.ages(_NEGLIGIBLE[self.turbines])
        return min(ages, oldest + self.months + 2) if self.start == "new" else ages

    def shapes(self) -> dict[str, int]:
        return {"turbines": self.turbines}

    def learned_shapes(self, training: Training) -> dict[str, int]:
        return {}

    def state_form(self) -> StateForm:
        return StateForm(
            turbines=self.turbines,
            components={"turbine": 1},
            columns=("last_renewed", "failed"),
            needed=("last_renewed",),
            microseconds=0.01 * self.months,
            is_whole=True,
        )

    def memory_bytes(self) -> float:
        return 5e8 + 80.0 * self.months * self.ages()

    def network_inputs(self) -> int:
        return 2 * min(self.turbines, MOST_OPTIONS)

    def describe(self) -> str:
        return f"{counted(self.turbines, 'turbine')} over {self.years:g} years"

    def legend(self) -> list[str]:
        return ["Counts are for a year, over all turbines."]

    def unsolvable(self) -> str | None:
        if self.turbines > 3:
            return f"the solver takes 3 turbines at most, and there are {self.turbines:,}"
        states = self.months * math.comb(self.solved_ages() + self.turbines - 1, self.turbines)
        if states > _SOLVED_STATES:
            return f"there are {states:,} states, and the solver takes {_SOLVED_STATES:,}"
        return None

    def solved_by_default(self) -> list[str]:
        return ["optimal", "age", "modified-block", "calendar", "never"]

    def warnings(self) -> list[str]:
        found = super().warnings()
        if self.life.shape <= 1:
            found.append(
                "with a `life.shape` of 1 or less an old turbine fails no sooner than a new one, "
                "so preventive work cannot pay."
            )
        if (self.site or self.income_per_day is not None) and not self.needs_income():
            key = "site" if self.site else "income_per_day"
            found.append(f"`{key}` has no effect, because neither job has `downtime_days`.")
        if (self.max_jobs_per_month or 0) > self.turbines:
            found.append("`max_jobs_per_month` has no effect, because there are fewer turbines.")
        return found

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        shared = {"layers": (64, 64), "discount": 0.9, "validations": 10}
        if algo == "ppo":
            return shared | {"steps": 1_000_000, "gae_lambda": 0.5, "entropy": 0.003}
        return shared | {
            "steps": 800_000,
            "environments": 128,
            "rollout_steps": 1,
            "gradient_steps": 1,
            "batch_size": 256,
            "learning_rate": 2e-3,
            "double": True,
            "exploration_start": 0.3,
            "exploration_end": 0.05,
        }
