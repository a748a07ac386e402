"""The keys of an inspection scenario."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.income import EarningScenario
from wtmaint.engine.scenario import Objective
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.fields import Amount, Count, Label, Share, require_distinct_names
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Lifetime

WEEKS_PER_YEAR = 52
HOURS_PER_WEEK = 168
TABLE_BYTES = 200e6
"""Memory for each table that many components would otherwise make too large."""
_BYTES_PER_CELL = 24
"""A cell of the table of wear holds three chances."""
_OVERLAPS_BELOW_PERCENT = 80
_RARE_RUN_OF_MISSES = 1e-4
"""The observation leaves out that a defect may be missed so often that the chance is below this."""


class Work(Section):
    """A job on the turbine."""

    cost: Amount
    """What the job costs."""
    hours: Amount = 0.0
    """How long the turbine stands still for it, which may be many weeks."""


class Inspection(Work):
    """A look at every component."""

    detection: Share = 1.0
    """The chance that it finds a part's wear or hidden failure, anew each time."""


class Component(Section):
    """A part that goes from normal through degraded and critical to failed."""

    name: Label
    """What the part is called."""
    degraded: Lifetime | None = None
    """Time spent normal before it is degraded; without it, that state is skipped."""
    critical: Lifetime | None = None
    """Time spent in the state before, until it is critical; without it, that state is skipped."""
    failed: Lifetime
    """Time spent in the state before, until it fails."""
    repair: Work | None = None
    """The work on a degraded part; without it, a degraded part is replaced."""
    replace: Work
    """The work on a critical or failed part."""

    @property
    def has_a_brief_stage(self) -> bool:
        stages = (self.degraded, self.critical, self.failed)
        return any(stage and stage.scale("weeks") < 2 for stage in stages)


class Probabilities(Section):
    """How the state probabilities are found."""

    monte_carlo: Annotated[Count, Field(le=limits.EPISODES)] | None = None
    """Estimate them from this many simulated components, and not by the exact recursion."""


class InspectionTraining(Training):
    expected_costs: Annotated[bool, Aid()] = True
    """Aid: reward a week's expected profit, by the model's probabilities, and not the drawn one."""
    subtract_income: Annotated[bool, Aid()] = True
    """Aid: take the week's full income, which no action changes, off the reward."""
    shaping: Annotated[bool, Aid()] = True
    """Aid: charge wear as it happens, by the work due or, under `belief: age`, a solved value."""
    estimates: Annotated[bool, Aid()] = True
    """Aid: show the network the work due and the cost of waiting, by the model's probabilities."""
    rare_inspections: Annotated[bool, Aid()] = True
    """Aid: start by inspecting at random, at a rate worked out from the model's probabilities."""


class InspectionScenario(EarningScenario):
    """One turbine, a week at a time."""

    model: Literal["inspection"]
    """Which model the scenario is for."""
    years: Annotated[float, Field(ge=0.02, le=limits.YEARS)]
    """The horizon, in years of 52 weeks from a January."""
    inspection: Inspection
    """One inspection of the whole turbine."""
    belief: Literal["age", "inspection"] = "inspection"
    """`inspection`: a clean inspection shows a part to be normal. `age`: it teaches nothing."""
    failures: Literal["hidden", "announced"] = "hidden"
    """`hidden`: a failure waits for the next inspection. `announced`: it is replaced that week."""
    probabilities: Probabilities = Probabilities()
    """How the state probabilities are found."""
    components: Annotated[tuple[Component, ...], Field(min_length=1, max_length=limits.COMPONENTS)]
    """The parts, all of which the turbine needs; a list, or the path of a table."""
    training: InspectionTraining = InspectionTraining()
    """Learning settings."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.failures == "announced" and self.belief == "age":
            raise ConflictError(
                ["failures"],
                "is `announced`, which needs `belief: inspection`",
                "Set `belief: inspection`, or `failures: hidden`.",
            )
        require_distinct_names([part.name for part in self.components], "components")
        return self

    @property
    def weeks(self) -> int:
        return round(self.years * WEEKS_PER_YEAR)

    @property
    def objective(self) -> Objective:
        return Objective("profit", self.currency)

    @property
    def table_depth(self) -> int:
        """Weeks since an inspection for which the state probabilities are tabulated.

        A longer wait takes a few more steps to look up. Only the solver needs the whole table.
        """
        if self.belief == "age":
            return 0
        if len(self.components) > 1:
            return max(8, int(TABLE_BYTES / (_BYTES_PER_CELL * len(self.components) * self.weeks)))
        whole_table_fits = _BYTES_PER_CELL * self.weeks**2 / 2 <= TABLE_BYTES
        return self.weeks + 1 if whole_table_fits else 5 * WEEKS_PER_YEAR

    @property
    def may_miss(self) -> bool:
        return self.inspection.detection < 1

    @property
    def inspections_remembered(self) -> int:
        """How many inspections before the last still bear on the chances that a policy sees.

        A draw of uncertain inputs keeps as many as the stated detection needs, too.
        """
        return max(self._inspections_that_matter(), self.stated._inspections_that_matter())

    def _inspections_that_matter(self) -> int:
        if not self.may_miss or self.belief == "age":
            return 0
        if self.inspection.detection * self.weeks < 1:
            return self.weeks
        misses = math.log(_RARE_RUN_OF_MISSES) / math.log1p(-self.inspection.detection)
        return min(math.ceil(misses), self.weeks)

    def shapes(self) -> dict[str, int]:
        return {"components": len(self.components)}

    def state_form(self) -> StateForm:
        look_ups = 1 + min(self.inspections_remembered, 20)
        return StateForm(
            turbines=None,
            components={part.name: 1 for part in self.components},
            columns=("last_renewed", "last_inspected", "failed"),
            needed=("last_renewed",),
            microseconds=self.weeks * (0.02 + 0.015 * len(self.components) * look_ups),
        )

    def memory_bytes(self) -> float:
        may_be_solved = self.belief == "inspection" and not self.unsolvable()
        depth = self.weeks if may_be_solved else self.table_depth
        cells = self.weeks * (min(depth, self.weeks / 2) + 4)
        wear_tables = _BYTES_PER_CELL * len(self.components) * cells
        optimal_waits = 2 * self.weeks**2
        return wear_tables + optimal_waits + TABLE_BYTES

    def describe(self) -> str:
        count = len(self.components)
        parts = self.components[0].name if count == 1 else f"{count} components"
        words = f"{parts} over {self.years:g} years, {self.failures} failures"
        return (
            f"{words}, {100 * self.inspection.detection:g}% detection" if self.may_miss else words
        )

    def legend(self) -> list[str]:
        return [f"Counts are totals over {self.years:g} years; availability is in percent."]

    def unsolvable(self) -> str | None:
        count = len(self.components)
        return f"the solver takes one component, and there are {count}" if count > 1 else None

    def solved_by_default(self) -> list[str]:
        return ["calendar"] if self.may_miss else ["optimal", "calendar"]

    def warnings(self) -> list[str]:
        warnings = super().warnings()
        if not any(part.degraded or part.critical for part in self.components):
            warnings.append(
                "no component has a `degraded` or `critical` stage, so an inspection can find "
                "nothing before it fails. Failure records do not show such a stage: supply the "
                "warning time yourself, as `failed`, and the time until the warning as `degraded`."
            )
        if brief := [part.name for part in self.components if part.has_a_brief_stage]:
            warnings.append(
                f"a stage of {joined(brief, most=8)} has a scale below two weeks. The model moves "
                "in weeks, so each stage lasts at least one, and two if its shape is above 1. That "
                "gives an inspection more time to find the wear than it really has."
            )
        return warnings

    def cautions(self, row: Mapping[Any, Any]) -> list[str]:
        if not (self.has_long_work() and row.get("availability", 100) < _OVERLAPS_BELOW_PERCENT):
            return []
        return [
            "The turbine stands still so much that standstills of over a week will overlap. Each "
            "is charged in full, so the true profit and availability are higher."
        ]

    def has_long_work(self) -> bool:
        """Whether an inspection and a single job can together take more than a week."""
        works = (work for part in self.components for work in (part.repair, part.replace) if work)
        return self.inspection.hours + max(work.hours for work in works) > HOURS_PER_WEEK

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        if algo == "dqn":
            return {
                "rollout_steps": 4,
                "batch_size": 512,
                "layers": (64, 64),
                "learning_rate": 1e-3,
                "discount": 0.98,
                "exploration_start": 0.04,
                "exploration_end": 0.005,
            }
        if self.belief == "age":
            # The profit is jagged in the age at which inspections start, because the last life
            # must fit the horizon. A short λ settles on a lesser peak. A long one wanders over
            # the peaks, so the network is validated often.
            return {
                "steps": 2_500_000,
                "epochs": 3,
                "discount": 0.997,
                "gae_lambda": 0.992,
                "entropy": 0.003,
                "validations": 25,
            }
        return {"discount": 0.998, "gae_lambda": 0.95, "entropy": 0.01}
