"""The keys of an erosion scenario."""

import itertools
from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.scenario import Objective, Scenario
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.fields import MONTHS, Count, Episodes, Share
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.schema import ConflictError
from wtmaint.models.erosion.sections import SEVERITIES, Attempt, Chance, ErodedPower
from wtmaint.sites.section import Site
from wtmaint.wear.coatings import Coating, RepairedDamage, Rotor, rain_warnings, require_rain

_ROUNDING_KW = 0.5


def _list_or(other: str) -> Discriminator:
    return Discriminator(lambda value: "<list>" if isinstance(value, tuple | list) else other)


class ErosionTraining(Training):
    algo: Algorithm = "dqn"
    """The learner that `train` uses."""
    observation: Literal["belief", "paper"] = "belief"
    """`paper`: the five figures of the paper. `belief` adds the posterior's means and spreads."""
    shaping: Annotated[bool, Aid()] = True
    """Aid: reward from the solver's tables, read at the hidden true coating and damage."""


class ErosionScenario(Scenario):
    """One turbine's blades, a calendar month at a time."""

    tables: ClassVar[dict[str, tuple[str, ...]]] = {
        "access": ("weather",),
        "jobs": (),
        "energy_loss": (),
    }

    model: Literal["erosion"]
    """Which model the scenario is for."""
    episodes: Episodes = 100_000
    """How many futures each policy is scored on."""
    years: Annotated[float, Field(ge=0.08, le=limits.YEARS)]
    """The turbine's life, from a January, rounded to whole months."""
    site: Site
    """Wind and rain, a power curve and a price; or a file of these."""
    rotor: Rotor
    """What sets the speed of the blade's tip."""
    coating: Coating
    """How well the leading edge bears the rain."""
    energy_loss: Annotated[
        Annotated[Share, Tag("<number>")]
        | Annotated[tuple[ErodedPower, ...], Field(min_length=2), Tag("<list>")],
        _list_or("<number>"),
    ] = 0.0
    """The share of the energy that is lost at damage 1; or a table of eroded power curves."""
    inspection_error: Share = 0.0
    """The standard deviation of a reading of the damage."""
    repaired_damage: RepairedDamage = RepairedDamage()
    """What a repair leaves."""
    forced_inspections: tuple[Count, ...] = ()
    """The months of operation, from 1, in which an inspection must be tried."""
    severity_edges: Annotated[
        tuple[Annotated[float, Field(gt=0, le=1)], ...], Field(min_length=5, max_length=5)
    ]
    """The damage at which severity 2, 3, 4, 5 and 6 begin."""
    access: Annotated[
        Annotated[Literal["weather"], Tag("<text>")] | Annotated[tuple[Chance, ...], Tag("<list>")],
        _list_or("<text>"),
    ]
    """A table of the chances by month and severity; or `weather`, which alone uses jobs' limits."""
    jobs: Annotated[tuple[Attempt, ...], Field(min_length=SEVERITIES, max_length=SEVERITIES)]
    """The inspection, and then the repairs of severity 1 to 6; a list, or the path of a table."""
    training: ErosionTraining = ErosionTraining()
    """Learning settings."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for position, (low, high) in enumerate(itertools.pairwise(self.severity_edges), start=1):
            if high <= low:
                problem = f"is {high:g}, but must be more than the {low:g} before it"
                raise ConflictError(["severity_edges", position], problem, "List them in order.")
        for position, job in enumerate(self.jobs):
            if job.severity not in (None, position):
                problem = f"is {job.severity}, but stands in the place of {position}"
                raise ConflictError(["jobs", position, "severity"], problem, "List them in order.")
        for key in ("power_curve", "price_per_mwh"):
            if getattr(self.site, key) is None:
                raise ConflictError(["site"], f"has no `{key}`, so it gives no income")
        if isinstance(self.energy_loss, tuple):
            for damage, points in Counter(point.damage for point in self.energy_loss).items():
                if points < 2:
                    raise ConflictError(
                        ["energy_loss"], f"has one point alone at damage {damage:g}"
                    )
        if self.access != "weather":
            _require_each_once(self.access)
        return self

    def require_of_site(self) -> None:
        require_rain(self.site, self.coating)

    @property
    def objective(self) -> Objective:
        return Objective("cost", self.currency)

    @property
    def months(self) -> int:
        return round(12 * self.years)

    def shapes(self) -> dict[str, int]:
        return {}

    def state_form(self) -> StateForm:
        return StateForm(
            turbines=None,
            components={"blades": 1},
            columns=("last_renewed", "last_repaired", "last_inspected", "damage", "failed"),
            needed=("last_renewed",),
            microseconds=0.12 * self.months,
            is_whole=True,
        )

    def memory_bytes(self) -> float:
        return 8e8 + 2e5 * self.months

    def describe(self) -> str:
        return f"one turbine's blades over {self.years:g} years"

    def legend(self) -> list[str]:
        return [
            f"Counts are totals over {self.years:g} years; shares are in percent of the months."
        ]

    def warnings(self) -> list[str]:
        survey = self.site.survey
        found = rain_warnings(self.site, self.coating)
        if self.access == "weather":
            found += survey.replay_warnings(any(job.wave_m is not None for job in self.jobs))
        if late := [str(month) for month in self.forced_inspections if month > self.months]:
            found.append(
                f"the horizon has {counted(self.months, 'month')}, so it leaves out "
                f"{joined(late, most=5)} of the `forced_inspections`."
            )
        if gains := self._eroded_points_above_the_curve():
            found.append(
                f"`energy_loss` lies above the site's power curve at {counted(gains, 'point')}, "
                "where it is taken to lose nothing."
            )
        return found

    def _eroded_points_above_the_curve(self) -> int:
        curve = self.site.survey.curve
        if curve is None or not isinstance(self.energy_loss, tuple):
            return 0
        winds, powers = np.transpose([(p.wind_ms, p.power_kw) for p in self.energy_loss])
        return int((powers > curve(winds) + _ROUNDING_KW).sum())

    def cautions(self, row: Mapping[Any, Any]) -> list[str]:
        met = round(row["costly_repairs"] * self.episodes)
        if met >= 10 or self.episodes >= 10_000:
            return []
        return [
            f"{row['policy']} met {counted(met, 'costly repair')} in these lives. "
            "Such rare ones carry much of the cost, so raise --episodes before trusting its margin."
        ]

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        shared = {
            "layers": (64, 64),
            "discount": 0.95,
            "learning_rate": 1e-3,
            "learning_rate_decay": 0.97,
            "validations": 5,
            "validation_episodes": min(20_000, 6_000_000 // self.months),
        }
        if algo == "ppo":
            return shared | {"rollout_steps": 64, "gae_lambda": 0.8}
        return shared | {
            "steps": 2_500_000,
            "rollout_steps": 1,
            "gradient_steps": 1,
            "batch_size": 512,
            "replay_size": 1_000_000,
            "target_update_steps": 51_200,
            "exploration_start": 0.2,
            "exploration_end": 0.02,
            "loss": "squared",
            "double": True,
            "prioritised": True,
            "priority_correction": 1.0,
        }


def _require_each_once(chances: tuple[Chance, ...]) -> None:
    seen = set()
    for position, row in enumerate(chances):
        if (row.month, row.severity) in seen:
            problem = f"repeats severity {row.severity} in {MONTHS[row.month - 1]}"
            raise ConflictError(["access", position], problem, "Keep one.")
        seen.add((row.month, row.severity))
    for month, severity in itertools.product(range(1, 13), range(SEVERITIES)):
        if (month, severity) not in seen:
            hint = "Give a row for each month from 1 to 12 and each severity from 0 to 6."
            raise ConflictError(
                ["access"], f"lacks severity {severity} in {MONTHS[month - 1]}", hint
            )
