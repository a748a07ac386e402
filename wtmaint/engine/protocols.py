"""What a model gives the engine.

A scenario becomes a `Problem`, which makes `Batch`es of episodes. A `Policy` maps a batch's
observation to its actions. The evaluator, the Gymnasium environment and the learners all
drive the same `Batch`, so what is trained on is what is scored.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, Self

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.engine.rules import Settings
    from wtmaint.engine.scenario import Scenario
    from wtmaint.engine.training import Training
    from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys

Observation = Mapping[str, "Array"]
"""Named arrays in natural units, with a row for each episode. Never the hidden state."""

Policy = Callable[[Observation], "Array"]
"""One action, or one row of actions, for each episode. A policy keeps no state."""


class Batch(Protocol):
    """Episodes that advance together, each at its own point in time."""

    @property
    def observation(self) -> Observation:
        """Read-only views, which the next step overwrites."""

    @property
    def ledger(self) -> Floats:
        """[entry, episode]: the problem's `parts`, then its `indicators`, so far."""

    @property
    def state(self) -> dict[str, Array]:
        """Every array that changes. Copying values into them restores a checkpoint."""

    def step(self, actions: Array) -> None:
        """Advance each episode by one step. Invalid actions raise `InputError`."""

    def restart(self, slots: Ints, futures: Keys) -> None:
        """Begin new episodes in some of the rows."""


class Encoding(Protocol):
    """How a network sees a problem and acts in it."""

    @property
    def scales(self) -> dict[str, float]:
        """What the features are divided by. A saved network keeps those it learned with."""

    @property
    def choices(self) -> tuple[int, ...]:
        """The number of options in each of a step's decisions, as one for each crew."""

    def features(self, observation: Observation) -> Floats: ...

    def mask(self, observation: Observation) -> Bools | None:
        """Which options are open, the decisions side by side; None if all are."""

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        """The model's own actions, for a column of chosen options a decision."""

    def options(self, observation: Observation, actions: Array) -> Ints:
        """The way back, for imitation: the options nearest to a rule's actions, or else -1."""


class Coach(Protocol):
    """The model's aids to learning. They change what is learned from, never what is scored."""

    @property
    def reward_scale(self) -> float: ...

    @property
    def first_logits(self) -> Sequence[float] | None:
        """An untrained policy's leaning towards each option."""

    def step(self, batch: Any, actions: Array) -> Floats:
        """Advance the batch, and return each episode's reward; more is better."""


@dataclass(frozen=True)
class Search:
    """The range in which a parameter is tuned. Ranges from above zero are searched by ratios."""

    low: float
    high: float
    whole: bool = True
    guess: float | None = None
    """Its value while the parameters before it are searched; by default the lowest."""


class Problem(ABC):
    """A scenario turned into arrays. The optional methods default to knowing nothing."""

    scenario: Scenario
    steps: int
    """Steps in an episode."""
    ends: bool = True
    """Whether the last step is an end that policies see coming, or only where counting stops."""
    step_unit: str
    """What a step is called, in the plural."""
    interval_unit: str | None = None
    """That of the `calendar` rule's interval, if it is not the step."""
    chunk: int
    """Episodes in a batch: enough that a step's work dwarfs Python's."""
    tuning_episodes: int = 2000
    """Futures behind the final choice of a rule's parameters."""
    is_hurried: bool = False
    """Whether someone is waiting, so that tuning tries half as many candidates."""
    parts: tuple[str, ...]
    """Ledger entries that add up to the objective."""
    indicators: tuple[str, ...]
    """Further ledger entries, whose means stand in the summary."""

    @abstractmethod
    def batch(self, futures: Keys) -> Batch: ...

    @abstractmethod
    def rule(self, name: str, settings: Settings) -> Policy:
        """A named rule, once the parameters in `searches` have values."""

    @abstractmethod
    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        """The parameters that remain to be tuned."""

    @abstractmethod
    def encoding(self, training: Training, scales: dict[str, float] | None = None) -> Encoding: ...

    @abstractmethod
    def coach(self, training: Training) -> Coach: ...

    @abstractmethod
    def trace(self, policy: Policy, futures: Keys) -> dict[str, pd.DataFrame]:
        """Tables of what happened in a few episodes; `events` is one."""

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        """Take at least one step and at most `most`, and say how many.

        A model with many short steps can play its own rules in a kernel.
        """
        batch.step(policy(batch.observation))
        return 1

    def completed(self, name: str, settings: Settings) -> Settings:
        """Tuned settings, and those that the rule would work out from them."""
        return settings

    def for_scoring(self, policy: Policy) -> Self:
        """The problem with episodes that suit a policy, as whole cycles of its plan do."""
        return self

    def for_tuning(self) -> Problem:
        """The problem on which a rule's parameters are found."""
        return self

    def hurried(self, share: int, fewest: int = 0) -> Self:
        """Have it tuned on fewer candidates, and on `share` times fewer futures."""
        self.is_hurried, self.tuning_episodes = True, max(fewest, self.tuning_episodes // share)
        return self

    def for_learning(self, training: Training) -> Problem:
        """The problem that is learned from: with every step counted, and so without a warm-up."""
        return self

    def exact(self, policy: Policy) -> float | None:
        """The policy's expected objective, without sampling error."""
        return None

    def quick_exact(self, policy: Policy) -> float | None:
        """The exact value where it takes a moment, for the many trials of a search."""
        return self.exact(policy)

    def bound(self) -> float | None:
        """The expected objective that no policy can beat."""
        return None

    def quick_bound(self) -> float | None:
        """The bound where it takes a moment, for a study that is not about it."""
        return self.bound()

    def describe(self, policy: Policy) -> str:
        """The policy in a planner's words."""
        return ""

    def facts(self, policy: Policy) -> dict[str, Any]:
        """Further columns for the summary of `solve`."""
        return {}

    def remarks(self, policies: list[Policy], rows: list[dict[Any, Any]]) -> list[str]:
        """Sentences on the rows of that summary."""
        return []

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        """Tables of what the policy would do, for planners and for the figures."""
        return {}

    def export(self, policy: Policy) -> dict[str, Array] | None:
        """The arrays of a solved policy, which its spelling alone would not bring back."""
        return None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        """The policy that `export` gave. Raises ValueError or KeyError for other arrays."""
        raise ValueError("this model saves no solved tables")
