"""What every scenario has, and what it can say about itself without importing Numba."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import pandas as pd
from pydantic import Field

from wtmaint.engine.fleetstate import FleetState, StateForm
from wtmaint.engine.laws import Entries
from wtmaint.engine.training import Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, InputError
from wtmaint.inputs.fields import Episodes, Label, Seed, Whole
from wtmaint.inputs.schema import Drawable
from wtmaint.sites.notes import Note


@dataclass(frozen=True)
class Objective:
    """What a model's policies are judged by."""

    name: Literal["profit", "cost"]
    unit: str

    @property
    def sign(self) -> int:
        """Multiplied by this, more is better."""
        return 1 if self.name == "profit" else -1


class Scenario(Drawable):
    """One maintenance problem, checked and frozen. Each model adds its own keys."""

    tables: ClassVar[dict[str, tuple[str, ...]]] = {"components": ()}
    """The keys whose list may be the path of a table, each with the words that are no path."""
    horizon_keys: ClassVar[tuple[str, ...]] = ("years", "months", "days")
    """The keys that say what time the objective covers. Compared scenarios must agree in them."""
    earning_keys: ClassVar[tuple[str, ...]] = ("turbines", "site", "income_per_day")
    """The keys that set what the turbines could earn. A comparison warns if they differ."""
    has_corrections: ClassVar[bool] = False
    """Whether its simulator is `Correctable`."""
    fixed_keys: ClassVar[tuple[str, ...]] = (
        *("seed", "episodes", "draws", "uncertain", "training"),
        *("years", "months", "days", "first_year", "turbines"),
    )
    """The keys that cannot be uncertain, because one policy and one table serve all draws."""

    model: str
    """Which model the scenario is for."""
    currency: Label = "EUR"
    """A label for amounts of money; nothing is converted."""
    seed: Seed = 0
    """Chooses the random futures."""
    episodes: Episodes = 10_000
    """How many futures each policy is scored on."""
    uncertain: Entries | None = None
    """By dotted keys: the inputs that are drawn as well as the futures. `fit` names a fit's law."""
    draws: Annotated[Whole, Field(ge=2, le=limits.DRAWS)] | None = None
    """How often the `uncertain` inputs are drawn; by default 100. The episodes share these."""
    training: Training = Training()
    """Learning settings."""

    @property
    @abstractmethod
    def objective(self) -> Objective: ...

    @abstractmethod
    def shapes(self) -> dict[str, int]:
        """The sizes that a saved policy depends on, by the names that a user knows them by."""

    @abstractmethod
    def memory_bytes(self) -> float:
        """A generous estimate for the model's tables."""

    @abstractmethod
    def describe(self) -> str:
        """The scenario in a few words."""

    def structure(self) -> object:
        """What no draw of uncertain inputs may change, because one policy and table serve all."""
        return self.shapes(), self.objective

    def legend(self) -> list[str]:
        """The units of the indicators, in a sentence, if their names leave any doubt."""
        return []

    def state_form(self) -> StateForm:
        """What `advise` must be told of the fleet."""
        raise InputError(f"the {self.model} model gives no advice", hint="Use `evaluate`.")

    def state_faults(self, state: FleetState) -> list[Fault]:
        """Where a state that fits the `state_form` contradicts itself, or the scenario."""
        return []

    def require_of_site(self) -> None:
        """Raise `ConflictError` if the site's files, now read, lack what the model needs."""

    def unsolvable(self) -> str | None:
        """Why policies have no exact values here, if they have none."""
        return "the model has no exact solver"

    def unlearnable(self, algo: Algorithm) -> str | None:
        """Why no network can be trained here, if none can."""
        return None

    def learned_shapes(self, training: Training) -> dict[str, int]:
        """Those of the `shapes` that a network with these settings depends on."""
        return self.shapes()

    def network_inputs(self) -> int:
        """About how many features a network sees, for the estimate of its memory."""
        return 3 * self.shapes().get("components", 1)

    def solved_by_default(self) -> list[str]:
        """The policies that `solve` shows, the one to save first."""
        return []

    def warnings(self) -> list[str]:
        """What is allowed here, but is probably not what the user meant."""
        return []

    def cautions(self, row: Mapping[Any, Any]) -> list[str]:
        """What a planner should know before following a row of a summary."""
        return []

    def ranking_cautions(self, summary: pd.DataFrame) -> list[str]:
        """Why the best row of a summary may not deserve its place. That row is of this scenario."""
        return []

    def remarks(self, policy: str, tables: Mapping[str, pd.DataFrame]) -> list[str]:
        """What the tables of one policy's `Tally` show, in words."""
        return []

    def assumptions(self) -> list[Note]:
        """How its files were read, where that took any judgement."""
        site = getattr(self, "site", None)
        return [*site.survey.notes, *site.survey.currency_notes(self.currency)] if site else []

    @property
    def learner(self) -> Algorithm:
        """The one that `train` uses."""
        return self.training.algo

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        """Settings that suit this model better than the general defaults."""
        return {}

    def training_for(self, algo: Algorithm) -> Training:
        """The settings with which `algo` learns this scenario."""
        training = self.training.under(self.training_defaults(algo)).in_effect()
        # A search always corrects a rule, and DQN never does.
        corrects = algo == "search" or (algo == "ppo" and training.corrects)
        return training.model_copy(update={"algo": algo, "corrects": corrects})

    def as_written(self) -> dict[str, Any]:
        """Plain values that load as this scenario again."""
        values = self.model_dump(mode="json", exclude_none=True, exclude={"training"})
        # Training defaults depend on the learner, so only the user's own choices are kept.
        training = self.training.model_dump(mode="json", exclude_unset=True)
        return values | ({"training": training} if training else {})
