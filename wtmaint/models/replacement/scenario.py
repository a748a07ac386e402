"""The keys of a replacement scenario."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.income import EarningScenario, Job
from wtmaint.engine.scenario import Objective
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.fields import Amount, Count, Label, Whole, require_distinct_names
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Lifetime

MONTHS_PLANNED = 12 * limits.YEARS
LONGEST_CYCLE_YEARS = 25
AUTO_CYCLE_YEARS = range(1, 9)
ADVISED_YEARS = 20
"""How far `advise` looks ahead in the long run."""
LEARNED_KINDS = 8
NEGLIGIBLE_SURVIVAL = 1e-9
"""A joint rule lumps together all ages that a unit reaches with a lower chance than this."""
NEGLIGIBLE_IN_THE_LP = {1: 1e-9, 2: 1e-3}
"""The same for the LP, by the number of units."""

_MOST_UNITS = 1_000_000
_JOINT_STATES = 6_000_000
_JOINT_STATES_OVER_A_LIFE = 200_000_000
_AGES_WITHOUT_WEAR = 240
_QUICK_UPDATES = 4e8


def _auto(value: Any) -> Any:
    if isinstance(value, str) and value != "auto":
        raise ValueError("`auto` or a whole number")
    return None if value == "auto" else value


class Component(Section):
    """A kind of part."""

    name: Label
    """What the part is called."""
    count: Annotated[Count, Field(le=_MOST_UNITS)] = 1
    """How many a turbine has."""
    life: Lifetime
    """Its time to failure, which is rounded up to whole months."""
    preventive: Job
    """Renewing one before it fails."""
    corrective: Job
    """Replacing one that has failed, without the set-up."""

    @property
    def wears(self) -> bool:
        """Whether an old one is likelier to fail than a new one. If not, renewing cannot pay."""
        return self.life.shape > 1


class ReplacementTraining(Training):
    expected_costs: Annotated[bool, Aid()] = True
    """Aid: charge next month's failures by their true hazards, and not this month's drawn ones."""


class ReplacementScenario(EarningScenario):
    """A farm's units, a month at a time."""

    model: Literal["replacement"]
    """Which model the scenario is for."""
    setup_cost: Amount = 0.0
    """A trip: one for each failure, and one for a month's preventive jobs if nothing failed."""
    turbines: Annotated[Count, Field(le=limits.TURBINES)] = 1
    """Multiplies every count; all share one trip."""
    cycle_years: Annotated[
        Annotated[Whole, Field(ge=1, le=LONGEST_CYCLE_YEARS)] | None,
        BeforeValidator(_auto, json_schema_input_type=int | Literal["auto"]),
    ] = None
    """A block plan repeats after this long; `auto`, the default, tries 1 to 8."""
    years: Annotated[float, Field(ge=0.08, le=limits.YEARS)] | None = None
    """The life of a farm that starts new in a January; without it, the long run."""
    max_jobs_per_month: Count | None = None
    """A cap on a month's preventive jobs."""
    components: Annotated[tuple[Component, ...], Field(min_length=1, max_length=limits.COMPONENTS)]
    """The kinds of part; a list, or the path of a table."""
    training: ReplacementTraining = ReplacementTraining()
    """Learning settings."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        require_distinct_names([part.name for part in self.components], "components")
        if self.units > _MOST_UNITS:
            raise ConflictError(
                ["turbines"], f"makes {self.units:,} units; the limit is {_MOST_UNITS:,}"
            )
        return self

    def needs_income(self) -> bool:
        return any(
            p.preventive.downtime_days or p.corrective.downtime_days for p in self.components
        )

    @property
    def objective(self) -> Objective:
        return Objective("cost", f"{self.currency}/year")

    @property
    def units(self) -> int:
        return self.turbines * sum(part.count for part in self.components)

    @property
    def cap(self) -> int:
        """The most preventive jobs that a month can have."""
        return min(self.max_jobs_per_month or self.units, self.units)

    @property
    def is_capped(self) -> bool:
        return self.cap < self.units

    @property
    def horizon(self) -> int:
        """In months; 0 for the long run."""
        return round(12 * (self.years or 0))

    def cycles(self, cycle_years: int | None = None) -> list[int]:
        """The lengths of plan to try, in months. Over a finite life there is one: all of it."""
        if self.horizon:
            return [self.horizon]
        if given := cycle_years or self.cycle_years:
            return [12 * given]
        return [12 * years for years in AUTO_CYCLE_YEARS]

    def wears(self) -> bool:
        return any(part.wears for part in self.components)

    def joint_ages(self, negligible: float = NEGLIGIBLE_SURVIVAL) -> list[int]:
        """For each unit of a joint rule, how many ages it tells apart, from 0."""
        ages = []
        for part in self.components:
            oldest = part.life.months_until(negligible)
            if self.horizon or not part.wears:
                oldest = min(oldest, self.horizon or _AGES_WITHOUT_WEAR)
            # Three units are already too many for a joint rule, so no more are listed.
            ages += [oldest + 2] * min(3, part.count * self.turbines)
        return ages

    def joint_states(self, negligible: float = NEGLIGIBLE_SURVIVAL) -> int:
        return (self.horizon or 12) * math.prod(self.joint_ages(negligible))

    def too_large_for_a_joint_rule(self) -> str | None:
        if not self.wears():
            return None
        if self.units > 2:
            return f"a joint rule is solved for two units at most, and there are {self.units:,}"
        limit = _JOINT_STATES_OVER_A_LIFE if self.horizon else _JOINT_STATES
        states = self.joint_states()
        if states > limit:
            return f"the joint rule has {states:,} states, more than {limit:,}"
        return None

    def joint_rule_is_slow(self) -> bool:
        """Whether value iteration would take more than a few seconds."""
        if self.horizon or not self.wears() or self.too_large_for_a_joint_rule():
            return False
        # The passes that it needs grow with the life. A single unit's short rows are slower.
        passes = max(part.life.scale("months") for part in self.components)
        slowness = 8 if self.units == 1 else 1
        return self.joint_states() * passes * slowness > _QUICK_UPDATES

    def shapes(self) -> dict[str, int]:
        counts = {
            f"units of component {k}": p.count * self.turbines
            for k, p in enumerate(self.components)
        }
        return {"components": len(self.components), **counts}

    def state_form(self) -> StateForm:
        counts = {part.name: part.count for part in self.components}
        months = self.horizon or 12 * ADVISED_YEARS
        return StateForm(
            turbines=self.turbines,
            components=counts,
            columns=("last_renewed", "failed"),
            needed=("last_renewed",),
            microseconds=0.012 * months * sum(counts.values()),
        )

    def memory_bytes(self) -> float:
        groups = len(self.components) + self.units / self.cap
        return 4e8 + 5e5 * len(self.components) + 64 * groups * max(*self.cycles(), 96)

    def describe(self) -> str:
        parts = self.components[0].name if self.units == 1 else counted(self.units, "unit")
        return f"{parts} over {self.years:g} years" if self.years else f"{parts} in the long run"

    def legend(self) -> list[str]:
        legend = ["Counts are for a year, over all turbines."]
        if self.is_capped:
            legend.append(f"Of a month's jobs, only the {self.cap:,} on the oldest units are done.")
        return legend

    def warnings(self) -> list[str]:
        brief = [part.name for part in self.components if part.life.scale("months") < 3]
        if not brief:
            return super().warnings()
        return [
            *super().warnings(),
            f"the life of {joined(brief, most=8)} has a scale below three months. Lives are "
            "rounded up to whole months, so a unit fails at most once a month, and the failures "
            "are undercounted. The `farm` model takes such frequent failures.",
        ]

    def unsolvable(self) -> str | None:
        return None

    def solved_by_default(self) -> list[str]:
        if self.units > 2 or self.too_large_for_a_joint_rule():
            return ["block", "modified-block", "never"]
        return ["age", "modified-block", "block", "never"]

    def unlearnable(self, algo: Algorithm) -> str | None:
        if len(self.components) > LEARNED_KINDS:
            return (
                f"a learner chooses among {LEARNED_KINDS} kinds of component at most; use `block`"
            )
        return None

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        # The benefit of a renewal shows over about one life, so the learner must look that far.
        life = max(min(part.life.scale("months"), 240) for part in self.components)
        discount = 1 - 1 / (3 * max(life, 12))
        if algo == "dqn":
            return {
                "steps": 1_000_000,
                "rollout_steps": 4,
                "batch_size": 512,
                "layers": (64, 64),
                "learning_rate": 1e-3,
                "discount": discount,
                "return_steps": 3,
            }
        return {"steps": 1_500_000, "discount": discount, "gae_lambda": 0.9, "entropy": 0.003}
