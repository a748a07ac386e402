"""What every model gives the engine: a simulator of batches of episodes.

A scenario becomes a `Simulator`, which makes `Batch`es of episodes. A `Policy` maps a batch's
observation to its actions. The evaluator, the Gymnasium environment and the learners all
drive the same `Batch`, so what is trained on is what is scored.

Solving and learning are optional, and stand in `abilities`. Advising stands in `outlook`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
import pandas as pd

from wtmaint.engine.rules import Settings
from wtmaint.engine.scenario import Scenario
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys

Observation = Mapping[str, Array]
"""Named arrays in natural units, with a row for each episode. Never the hidden state."""

Policy = Callable[[Observation], Array]
"""A function from an observation to one action, or one row of actions, for each episode.

A policy that keeps state is described in `memory`.
"""

Tuner = Callable[["Simulator", str, Settings], Settings]
"""Takes a simulator, a rule's name and the settings that are given, and finds the rest."""


def words_of(policy: Policy) -> str:
    """How a rule describes itself in its attribute `words`. Other policies say nothing."""
    words = getattr(policy, "words", "")
    return words if isinstance(words, str) else ""


def draw_numbers(own: Sequence[Hashable], compared: Iterable[Sequence[Hashable]]) -> list[int]:
    """Number the parts of one scenario, by where each first appears in the compared scenarios."""
    everywhere = dict.fromkeys(part for parts in compared for part in parts)
    numbers = {part: number for number, part in enumerate(everywhere)}
    return [numbers[part] for part in own]


class Batch(Protocol):
    """Episodes that advance together, each at its own point in time."""

    @property
    def observation(self) -> Observation:
        """Read-only views, which the next step overwrites."""

    @property
    def ledger(self) -> Floats:
        """[entry, episode]: the simulator's `parts`, then its `indicators`, so far."""

    @property
    def state(self) -> dict[str, Array]:
        """Every array that changes, by the name that it has in a checkpoint."""

    def step(self, actions: Array) -> None:
        """Advance each episode by one step. Invalid actions raise `InputError`."""

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        """Begin new episodes in some of the rows."""


class Tally(Protocol):
    """Gathers a model's own tables from the episodes that are scored."""

    def add(self, batch: Batch) -> None:
        """Take in a batch that is over. Batches come one at a time, in their episodes' order."""

    def tables(self) -> dict[str, pd.DataFrame]:
        """By the stems of their CSV files."""


@dataclass(frozen=True)
class Search:
    """The range in which a parameter is tuned. A range above zero is searched by ratios."""

    low: float
    high: float
    whole: bool = True
    guess: float | None = None
    """Where the search starts; by default at the lowest value."""
    step: float | None = None
    """How far the best value may well lie from a good guess, in the parameter's own unit.

    A joint search takes first steps of this size. Without it, the whole range is scanned first.
    """

    @property
    def start(self) -> float:
        return self.shortened(self.low) if self.guess is None else self.guess

    def shortened(self, value: float) -> float:
        """A value that is short to write: a whole number, or three significant digits."""
        return round(value) if self.whole else float(f"{value:.3g}")

    def grid(self, points: int) -> list[float]:
        """At most so many values, from one end of the range to the other."""
        if self.whole and self.high - self.low < points:
            return list(range(int(self.low), int(self.high) + 1))
        spacing = np.geomspace if self.low > 0 else np.linspace
        return sorted(set(map(self.shortened, spacing(self.low, self.high, points).tolist())))


class Simulator(ABC):
    """A scenario turned into arrays, with the rules that can be played in it."""

    scenario: Scenario
    steps: int
    """Steps in an episode."""
    ends: bool = True
    """Whether policies see the last step coming. If not, it is only where counting stops."""
    step_unit: str
    """What a step is called, in the plural."""
    interval_unit: str | None = None
    """The unit of the `calendar` rule's interval, if it is not the step."""
    chunk: int
    """Episodes in a batch: enough that the work of a step dwarfs Python's overhead."""
    tuning_episodes: int = 2000
    """Episodes behind the final choice of a rule's parameters."""
    tuning_generations: int = 25
    """Generations of the joint search, among which its episodes are shared."""
    tunes_coarsely: bool = False
    """Whether tuning tries half as many candidates, because a planner is waiting."""
    parts: tuple[str, ...]
    """The ledger's entries that add up to the objective."""
    indicators: tuple[str, ...]
    """The ledger's further entries, whose means stand in the summary."""

    @abstractmethod
    def batch(self, episode_keys: Keys) -> Batch:
        """New episodes, one for each key."""

    @abstractmethod
    def rule(self, name: str, settings: Settings) -> Policy:
        """A named rule, once the parameters in `searches` have values."""

    @abstractmethod
    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        """The rule's parameters that remain to be tuned."""

    @abstractmethod
    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        """Tables of what happened in a few episodes. `events` is one of them."""

    def share_draws(self, scenarios: Sequence[Scenario]) -> None:
        """Give parts of one name the same draws in all these scenarios, which are compared.

        That holds wherever the parts stand in their lists. The first scenario keeps its own draws.
        """
        return

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        """All of a rule's settings. Override this to tune elsewhere, or to work some out."""
        return tuner(self, name, given)

    def tuning_budget(self, name: str, parameters: int) -> int:
        """Episodes in all for the joint search of a rule with so many open parameters.

        An override should return a multiple of `tuning_episodes`, which `hurried` cuts.
        """
        return (4 if self.tunes_coarsely else 7) * parameters * self.tuning_episodes

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        """Take at least one step and at most `most`, and return how many.

        A model with many short steps can override this, and play its own rules in a kernel.
        """
        batch.step(policy(batch.observation))
        return 1

    @property
    def given_scenario(self) -> Scenario:
        """What it was made from. Its own `scenario` differs if it had to lengthen the horizon."""
        return self.scenario

    def for_scoring(self, policy: Policy) -> Self:
        """The simulator with episodes that suit a policy, such as whole cycles of its plan."""
        return self

    def objective_so_far(self, batch: Batch) -> Floats:
        """[episode]: the sum of the ledger's parts."""
        return np.asarray(batch.ledger[: len(self.parts)].sum(axis=0))

    def tally(self) -> Tally | None:
        """An empty tally, if the model has tables that need every scored episode."""
        return None

    def summary_columns(self, means: Floats) -> dict[str, float]:
        """The means of the `indicators` by name. A model may add what follows from those."""
        return dict(zip(self.indicators, means.tolist(), strict=True))

    def describe(self, policy: Policy) -> str:
        """The policy in a planner's words."""
        return words_of(policy)

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        """Tables of what the policy would do, for planners and for the figures."""
        return {}
