"""The two ways to learn a network, behind the same methods, and how what they save is read back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from wtmaint.engine.abilities import Correctable, Learnable
from wtmaint.engine.simulator import Policy
from wtmaint.engine.training import Training
from wtmaint.learning import search
from wtmaint.learning.curve import Learned
from wtmaint.numerics.arrays import Floats
from wtmaint.runs.policyfiles import PolicyFacts, SavedPolicy

if TYPE_CHECKING:
    from wtmaint.engine.network import Network


@dataclass(frozen=True)
class FromRewards:
    """PPO or DQN."""

    simulator: Learnable
    training: Training
    seed: int
    teacher: Policy | None

    @property
    def total_steps(self) -> int:
        return self.training.total_steps

    def clone(self) -> Network:
        from wtmaint.learning import trainer  # torch

        assert self.teacher, "a clone without a teacher was refused"
        return trainer.clone(self.simulator, self.training, self.seed, self.teacher)

    def learn(
        self,
        threads: int,
        checkpoint: Path | None,
        on_steps: Callable[[int], None],
        on_validation: Callable[[int, float], None],
    ) -> Learned[Network]:
        from wtmaint.learning import trainer  # torch

        lesson = self.simulator, self.training, self.seed
        return trainer.learn(*lesson, threads, checkpoint, on_steps, on_validation, self.teacher)

    def export(self, network: Network, facts: PolicyFacts) -> tuple[Policy, SavedPolicy]:
        scales = {key: float(scale) for key, scale in network.encoding.scales.items()}
        facts = facts.model_copy(update={"activation": network.activation, "scales": scales})
        return network, SavedPolicy(facts, network.arrays())


@dataclass(frozen=True)
class BySearch:
    simulator: Correctable
    training: Training
    seed: int
    teacher: Policy

    @property
    def total_steps(self) -> int:
        return search.total_steps(self.simulator, self.training)

    def clone(self) -> Floats:
        return search.first_weights(self.simulator, self.seed)

    def learn(
        self,
        threads: int,
        checkpoint: Path | None,
        on_steps: Callable[[int], None],
        on_validation: Callable[[int, float], None],
    ) -> Learned[Floats]:
        lesson = self.simulator, self.training, self.seed
        return search.learn(*lesson, threads, checkpoint, on_steps, on_validation, self.teacher)

    def export(self, weights: Floats, facts: PolicyFacts) -> tuple[Policy, SavedPolicy]:
        saved = SavedPolicy(facts.model_copy(update={"kind": "correction"}), {"weights": weights})
        return self.simulator.corrected(self.teacher, weights), saved


def learner_for(
    simulator: Learnable, training: Training, seed: int, teacher: Policy | None
) -> FromRewards | BySearch:
    if training.algo != "search":
        return FromRewards(simulator, training, seed, teacher)
    assert isinstance(simulator, Correctable), "the scenario has `has_corrections`"
    assert teacher, "a search without a teacher was refused"
    return BySearch(simulator, training, seed, teacher)


def restore_network(simulator: Learnable, saved: SavedPolicy, teacher: Policy | None) -> Policy:
    """`teacher` is the rule that it corrects. Raises ValueError or KeyError if it is damaged."""
    from wtmaint.engine.network import Network  # Numba

    facts = saved.facts
    if teacher is None:
        encoding = simulator.encoding(simulator.scenario.training, facts.scales)
    elif not isinstance(simulator, Correctable):
        raise ValueError("no network corrects a rule in this model")
    elif facts.kind == "correction":
        return simulator.corrected(teacher, saved.arrays["weights"].ravel())
    else:
        encoding = simulator.overrides(teacher)
    return Network.from_arrays(encoding, saved.arrays, facts.activation)
