"""The names that release 0.1 gave model authors. New models import from `wtmaint.authoring`."""

from collections.abc import Sequence
from typing import Any, Self

import pandas as pd

from wtmaint.engine.abilities import Coach, Encoding, Learnable, Solvable
from wtmaint.engine.outlook import hurried
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Observation, Policy, Search, Simulator, Tuner

__all__ = ["Batch", "Coach", "Encoding", "Observation", "Policy", "Problem", "Search"]


class Problem(Solvable, Learnable):
    """A simulator with both abilities, which also calls the further methods of release 0.1."""

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        simulator = self.for_tuning() if self.searches(name, given) else self
        return self.completed(name, tuner(simulator, name, given))

    def bound_is_slow(self) -> bool:
        return type(self).quick_bound is not Problem.quick_bound and self.quick_bound() is None

    def explain(
        self, policies: Sequence[Policy], summary: pd.DataFrame
    ) -> tuple[pd.DataFrame, list[str]]:
        summary = summary.join(pd.DataFrame([self.facts(policy) for policy in policies]))
        return summary, self.remarks(list(policies), summary.to_dict("records"))

    def completed(self, name: str, settings: Settings) -> Settings:
        """Tuned settings, and those that the rule would work out from them."""
        return settings

    def for_tuning(self) -> Simulator:
        """The simulator on which a rule's parameters are found."""
        return self

    def hurried(self, share: int, fewest: int = 0) -> Self:
        """Have it tuned on fewer candidates, and on `share` times fewer episodes."""
        hurried(self, share, fewest)
        return self

    def quick_bound(self) -> float | None:
        """The bound, if it takes only a moment."""
        return self.bound()

    def facts(self, policy: Policy) -> dict[str, Any]:
        """Further columns for the summary of `solve`."""
        return {}

    def remarks(self, policies: list[Policy], rows: list[dict[Any, Any]]) -> list[str]:
        """Sentences about the rows of that summary."""
        return []
