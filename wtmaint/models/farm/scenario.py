"""A farm scenario, and what it says of itself. Its keys stand in `keys`."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.fleetstate import FleetState, StateForm
from wtmaint.engine.scenario import Objective
from wtmaint.engine.training import SEARCH_KEYS, Aid, Algorithm, Training
from wtmaint.inputs.errors import Fault
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.actions import action_columns
from wtmaint.models.farm.checks.condition import (
    condition_warnings,
    require_rain_for_blades,
    require_sound_condition,
)
from wtmaint.models.farm.checks.consistency import require_consistent
from wtmaint.models.farm.checks.idle import idle_key_warnings
from wtmaint.models.farm.checks.jobs import require_possible_jobs
from wtmaint.models.farm.checks.state import state_faults, state_form
from wtmaint.models.farm.checks.weather import weather_warnings
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.remarks import of_neglect, of_undone_service, of_years
from wtmaint.sites.series import GENERATED_YEARS, YEAR

_LEARNED_CHARTERS = 5
_ONLY_OF_SEARCH = {"pairs", "perturbation"}
_ONCE_MEANT_PPO = {"steps", "learning_rate"}
"""Release 0.1 trained PPO, and its scenarios give these keys values that would cripple a search."""
# These two are in turbine-days.
_SEARCH = EpisodeBudget(1_400_000_000, fewest=640, most=3200)
_VALIDATION = EpisodeBudget(60_000_000, fewest=8, most=400)


class FarmTraining(Training):
    algo: Algorithm = "search"
    """The learner that `train` uses. It is `ppo` if this is left out and PPO's keys are given."""
    commitments: Annotated[bool, Aid()] = True
    """Aid: charge a charter when it is ordered, and leave out the costs that no action changes."""


class FarmScenario(FarmKeys):
    """A farm and its logistics, a day at a time."""

    horizon_keys = ("years", "discount_rate", "continues")
    earning_keys = ("turbines", "site", "layout", "turbine_types", "losses")
    has_corrections = True

    training: FarmTraining = FarmTraining()
    """Learning settings."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        require_consistent(self)
        require_sound_condition(self)
        require_possible_jobs(self)
        return self

    def require_of_site(self) -> None:
        require_rain_for_blades(self)

    @property
    def objective(self) -> Objective:
        return Objective("cost", self.discounted(f"{self.currency}/year"))

    def discounted(self, unit: str) -> str:
        """The unit of a simulated amount, which says if it is a present value."""
        return f"{unit} in present value" if self.discount_rate else unit

    def shapes(self) -> dict[str, int]:
        return self._shapes_of_one_choice() | self._shapes_of_columns()

    def learned_shapes(self, training: Training) -> dict[str, int]:
        if self.decides_by_column(training):
            return self._shapes_of_columns()
        return self._shapes_of_one_choice()

    def _shapes_of_one_choice(self) -> dict[str, int]:
        return {"chartered vessels": len(self.chartered), "renewal of parts": int(self.renews)}

    def structure(self) -> object:
        return super().structure(), [keys for keys, _ in self.jobs()]

    def _shapes_of_columns(self) -> dict[str, int]:
        columns = action_columns(self)
        return {"the number of decisions": len(columns)} | {
            f"the column for `{decision}` of {subject}": number
            for number, (decision, subject) in enumerate(columns)
            if subject
        }

    def decides_by_column(self, training: Training) -> bool:
        """Otherwise a network makes one choice among all combinations of the switches."""
        return training.algo != "dqn" and (training.corrects or self.has_condition)

    def state_form(self) -> StateForm:
        return state_form(self)

    def state_faults(self, state: FleetState) -> list[Fault]:
        return state_faults(self, state)

    def memory_bytes(self) -> float:
        """It grows with each asset's jobs, with each vessel's weather limits, and with the days."""
        others = len(self.shared_assets) + (2 * len(self.positions) if self.layout else 0)
        units = sum(self.turbines + others * bool(job.assets) for _, job in self.jobs_with_assets())
        units += self.turbines * len(self.inspections)
        # A watched part has its findings, its sensor and a second job. A blade has a belief too.
        units += 2 * self.turbines * sum(part.is_watched for part in self.components)
        limits = {
            (name, phase.wave_m, phase.wind_ms)
            for _, job in self.jobs()
            for phase in job.steps
            for name in phase.vessels
        }
        weather = self.site.survey.weather
        years = np.ptp(weather.local) / YEAR + 1 if weather else GENERATED_YEARS
        per_hour = 5 * (len(limits) + len(self.vessels)) + 50 * (len(self.turbine_types) + 1)
        per_day = 100 * len(self.vessels) + sum(400 / (s.every_days or 28) for s in self.services)
        return float(6e8 + 1000 * (units + others) + 8760 * years * per_hour + self.days * per_day)

    def describe(self) -> str:
        means = counted(sum(vessel.count for vessel in self.vessels.values()), "vessel")
        if people := max(self.technicians.by_month) + self.technicians_aboard:
            means = counted(people, "technician")
        horizon = "1 year" if self.years == 1 else f"{self.years:g} years"
        return f"{counted(self.turbines, 'turbine')} and {means} over {horizon}"

    def legend(self) -> list[str]:
        legend = [
            "Counts and amounts are per year, and downtime is in hours per turbine per year; "
            "availability, service done and use are in percent."
        ]
        if self.escalation:
            legend.append(
                f"Costs change by {100 * self.escalation:+g}% a year, so each is its mean over the "
                "years, and not that of the first."
            )
        if self.discount_rate:
            legend.append(
                f"Each amount is a present value at {100 * self.discount_rate:g}% a year, divided "
                "by the years. It is less than what a year's bills come to. The figures of "
                "single years (P50, P90, yearly.csv) and OPEX per kW and per MWh are undiscounted."
            )
        return legend

    def unlearnable(self, algo: Algorithm) -> str | None:
        is_one_choice = not self.decides_by_column(self.training_for(algo))
        if is_one_choice and len(self.chartered) > _LEARNED_CHARTERS:
            return f"it orders {_LEARNED_CHARTERS} kinds of vessel at most; use `search`"
        return None

    def cautions(self, row: Mapping[Any, Any]) -> list[str]:
        return of_undone_service(self, row)

    def ranking_cautions(self, summary: pd.DataFrame) -> list[str]:
        return of_neglect(summary)

    def remarks(self, policy: str, tables: Mapping[str, pd.DataFrame]) -> list[str]:
        return of_years(self, policy, tables)

    def warnings(self) -> list[str]:
        found = self.site.survey.replay_warnings(self.needs_waves)
        return found + idle_key_warnings(self) + condition_warnings(self) + weather_warnings(self)

    @property
    def learner(self) -> Algorithm:
        """A scenario that sets up PPO without naming it gets PPO."""
        given = self.training.model_fields_set - {"aids"}
        if "algo" in given:
            return self.training.algo
        if not self.training.aids:  # A search needs a rule to correct, which is an aid.
            return "ppo"
        of_search = SEARCH_KEYS if self.has_condition else SEARCH_KEYS - _ONCE_MEANT_PPO
        is_for_ppo = bool(given - of_search) or self.training.imitate == "none"
        return "ppo" if is_for_ppo and not given & _ONLY_OF_SEARCH else "search"

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        turbine_days = self.turbines * self.days
        if algo == "search":
            return {
                "steps": _SEARCH.episodes(turbine_days) * self.days,
                "imitate": "campaign",
                "learning_rate": 0.5,
                "perturbation": 0.15,
                "validations": 2,
                "validation_episodes": _VALIDATION.episodes(turbine_days),
            }
        shared = {
            "steps": 1_000_000,
            "imitate": "campaign" if algo == "ppo" and self.has_condition else "seasonal",
            "corrects": not self._sets_up_copying(),
            "imitation_steps": 500_000,
            "imitation_slips": 0.0005,
            "imitation_balance": 0.3,
            "imitation_epochs": 20,
            "layers": (64, 64),
            "discount": 0.997,
            "learning_rate": 3e-4,
            "validations": 4,
            "validation_episodes": _VALIDATION.episodes(turbine_days),
        }
        if algo == "dqn":
            return shared | {
                "double": True,
                "rollout_steps": 4,
                "batch_size": 512,
                "return_steps": 10,
            }
        return shared | {"environments": 128, "rollout_steps": 256, "critic_rollouts": 6}

    def _sets_up_copying(self) -> bool:
        """Whether the scenario's keys ask for a copy of a rule, or for no rule at all."""
        given = self.training.model_fields_set
        return self.training.imitate == "none" or any(key.startswith("imitation_") for key in given)
