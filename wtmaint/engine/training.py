"""The `training` section of a scenario."""

import itertools
from dataclasses import dataclass
from types import NoneType
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field

from wtmaint.inputs.fields import Amount, Count, Positive, Share, Spelling, Whole
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import Section

Algorithm = Literal["ppo", "dqn", "search"]
ALGORITHMS: tuple[Algorithm, ...] = ("ppo", "dqn", "search")
SEARCH_KEYS = frozenset(
    {"steps", "imitate", "pairs", "perturbation", "learning_rate", "learning_rate_decay"}
    | {"validations", "validation_episodes", "keep_best"}
)
"""The keys that `search` reads. The others are for PPO and DQN alone."""
_KEYS_OF_ONE_LEARNER = {
    "ppo": {"corrects", "critic_rollouts", "epochs", "gae_lambda", "clip_range", "entropy"},
    "dqn": {"replay_size", "gradient_steps", "return_steps", "target_update_steps", "loss"}
    | {"exploration_start", "exploration_end", "exploration_share"}
    | {"priority_exponent", "priority_correction"},
    "search": {"pairs", "perturbation"},
}


@dataclass(frozen=True)
class Aid:
    """Marks a key as an aid to learning, as in `shaping: Annotated[bool, Aid()] = True`."""

    learners: tuple[Algorithm, ...] = ("ppo", "dqn")


class Training(Section):
    """Learning settings. A model may change the defaults, and adds switches for its own aids."""

    algo: Algorithm = "ppo"
    """The learner that `train` uses."""
    aids: bool = True
    """False switches off every key that is marked as an aid, even one that is given."""
    steps: Count = 2_000_000
    """Decisions to learn from, in all; rounded up to whole rollouts or generations."""
    environments: Annotated[Count, Field(le=100_000)] = 256
    """Episodes that are played side by side."""
    rollout_steps: Count = 32
    """Steps of every environment between two updates."""
    batch_size: Annotated[Whole, Field(ge=2, le=10**9)] = 2048
    """Decisions in one gradient step."""
    layers: Annotated[tuple[Count, ...], Field(max_length=16)] = (32, 32)
    """Widths of the hidden layers."""
    learning_rate: Annotated[Positive, Field(le=1)] = 3e-3
    """The step size at the start: Adam's, or that of `search` in perturbations."""
    learning_rate_decay: Share = 1.0
    """The share of the learning rate that is gone by the end, linearly."""
    learning_rate_per_episode: Annotated[Annotated[Positive, Field(le=1)] | None, Aid()] = None
    """Aid: in place of that, multiply the learning rate by this after each episode."""
    discount: Share = 0.99
    """The learner's discount for one step. Scores are never discounted."""
    reward_scale: Positive | None = None
    """Rewards are divided by this; by default it is derived from the scenario's costs."""
    stagger: Annotated[bool, Aid()] = True
    """Aid: spread the environments over the horizon, so that each rollout sees all of it."""
    keep_best: Annotated[bool, Aid(ALGORITHMS)] = True
    """Aid: keep the network that validated best, and not the last."""
    imitate: Annotated[Spelling | None, Aid(ALGORITHMS)] = None
    """Aid: start from a clone of this rule, spelt as for `--policy`; `none` for no rule."""
    corrects: bool = False
    """PPO, in `farm`: the network keeps or overrides that rule's choices, and copies none."""
    imitation_steps: Annotated[Count, Field(le=10**8)] = 256_000
    """Decisions of that rule that are recorded."""
    imitation_epochs: Annotated[Count, Field(le=10_000)] = 12
    """Passes over them."""
    imitation_slips: Share = 0.01
    """The share of random choices that are played, so that the rule shows how to recover."""
    imitation_balance: Share = 0.0
    """At 1, the rule's rare choices are drawn for the fit as often as its common ones."""
    critic_rollouts: Annotated[Whole, Field(ge=0)] = 8
    """PPO: rollouts after cloning in which only the critic learns."""
    validations: Annotated[Count, Field(le=10_000)] = 20
    """How many times the network is scored during training."""
    validation_episodes: Annotated[Count, Field(le=1_000_000)] = 500
    """Episodes in one validation, where no exact value exists."""
    epochs: Count = 4
    """PPO: passes over each rollout."""
    gae_lambda: Share = 0.95
    """PPO: λ of the advantage estimate."""
    clip_range: Positive = 0.2
    """PPO: the limit on a change of the policy."""
    entropy: Amount = 0.0
    """PPO: the weight of the entropy bonus."""
    replay_size: Count = 200_000
    """DQN: decisions kept in the replay memory."""
    gradient_steps: Count = 4
    """DQN: gradient steps after each rollout."""
    return_steps: Annotated[Count, Field(le=1000)] = 1
    """DQN: rewards that are summed before bootstrapping."""
    target_update_steps: Count = 10_000
    """DQN: decisions between two updates of the target network."""
    exploration_start: Share = 0.1
    """DQN: the chance of a random action at the start."""
    exploration_end: Share = 0.01
    """DQN: that chance at the end."""
    exploration_share: Annotated[Positive, Field(le=1)] = 0.5
    """DQN: the share of the training over which that chance falls, linearly."""
    exploration_decay: Annotated[Positive | None, Aid(learners=("dqn",))] = None
    """Aid: in place of that, DQN's exploration falls exponentially, at this rate an episode."""
    loss: Literal["huber", "squared"] = "huber"
    """DQN: what is minimised. Only the squared error heeds rare, large costs in full."""
    double: Annotated[bool, Aid(learners=("dqn",))] = False
    """Aid: double DQN, in which one network picks the next action and the other values it."""
    prioritised: Annotated[bool, Aid(learners=("dqn",))] = False
    """Aid: DQN replays a decision the more often, the worse it is fitted."""
    priority_exponent: Share = 0.6
    """DQN: alpha; a priority is the error to this power."""
    priority_correction: Share = 0.4
    """DQN: beta; at 1, the weights undo the bias of the priorities in full."""
    skip_idle: Annotated[bool, Aid(learners=("dqn",))] = False
    """Aid: DQN never replays a decision to do nothing."""
    pairs: Annotated[Count, Field(le=100_000)] = 32
    """`search`: the futures of one generation. Each is played with a move and its opposite."""
    perturbation: Annotated[Positive, Field(le=10)] = 0.1
    """`search`: the standard deviation of a weight's move."""

    @property
    def teacher(self) -> str | None:
        """The rule that is cloned. A null cannot switch off a model's default, so `none` does."""
        return None if self.imitate == "none" else self.imitate

    @property
    def total_steps(self) -> int:
        """`steps`, rounded up to whole rollouts."""
        rollout = self.environments * self.rollout_steps
        return -(-self.steps // rollout) * rollout

    def memory_bytes(self, inputs: int) -> float:
        """A generous estimate, for a network with about that many inputs."""
        widths = [inputs + 16, *self.layers]
        weights = sum(a * b for a, b in itertools.pairwise(widths))
        stored = self.replay_size if self.algo == "dqn" else self.environments * self.rollout_steps
        stored = max(stored, self.imitation_steps if self.teacher else 0)
        batch = self.batch_size if self.algo == "dqn" else min(self.batch_size, stored)
        return 64.0 * weights + 24.0 * stored * widths[0] + 24.0 * batch * sum(widths)

    def under(self, defaults: dict[str, Any]) -> Self:
        """These settings, with `defaults` for those that the user left out."""
        given = self.model_fields_set
        return self.model_copy(update={k: v for k, v in defaults.items() if k not in given})

    @classmethod
    def aid_keys(cls) -> dict[str, Aid]:
        fields = cls.model_fields.items()
        return {k: mark for k, field in fields for mark in field.metadata if isinstance(mark, Aid)}

    @classmethod
    def is_read_by(cls, algo: Algorithm, key: str) -> bool:
        """Whether a key can have any effect on that learner."""
        if aid := cls.aid_keys().get(key):
            return algo in aid.learners
        if algo == "search":
            return key in {"aids", *SEARCH_KEYS}
        return all(key not in keys for other, keys in _KEYS_OF_ONE_LEARNER.items() if other != algo)

    def aids_in_use(self) -> list[str]:
        """The aids that are switched on, and that this learner has."""
        return [key for key in self._aids_that_are_on() if self.is_read_by(self.algo, key)]

    def without_aids(self) -> Self:
        """These settings, with every aid at none where it may be, and else at false or zero."""
        fields = type(self).model_fields
        off = {
            key: None if NoneType in get_args(fields[key].annotation) else type(value)()
            for key, value in self._aids_that_are_on().items()
        }
        return self.model_copy(update=off | {"corrects": False})

    def in_effect(self) -> Self:
        """These settings, with the aids off if `aids` says so."""
        return self if self.aids else self.without_aids()

    def warnings(self) -> list[str]:
        given = [f"`{key}`" for key in self._aids_that_are_on() if key in self.model_fields_set]
        if self.aids or not given:
            return []
        return [f"`training.aids` is false, which overrides what is given for {joined(given)}."]

    def _aids_that_are_on(self) -> dict[str, Any]:
        values = {key: getattr(self, key) for key in self.aid_keys()} | {"imitate": self.teacher}
        return {key: value for key, value in values.items() if value}
