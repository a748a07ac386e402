"""The ways in for an agent of one's own: environments to train it, and a policy to score it.

`gymnasium.make("wtmaint/Inspection-v0", ...)` calls `make_environment`, and `gymnasium.make_vec`
calls `make_vector_environment`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gymnasium.vector import AutoresetMode

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError
from wtmaint.learning.agents import AgentPolicy, AgentWithMemory, policy_of
from wtmaint.learning.gymenv import MaintenanceEnv
from wtmaint.learning.gymvector import MaintenanceVectorEnv
from wtmaint.learning.view import Kind
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.loading import Changes, Source, load, read_changes

if TYPE_CHECKING:
    from wtmaint.learning.sb3env import MaintenanceVecEnv


def make_environment(
    model: str,
    scenario: Source | None = None,
    set: Changes | None = None,
    render_mode: None = None,
    observation: Kind = "features",
) -> MaintenanceEnv:
    """A model's environment.

    Args:
        model: The model's name, which the environment's id supplies.
        scenario: As for `wtmaint.load`; by default the model's example.
        set: Values to change, by their dotted keys.
        render_mode: Nothing is rendered.
        observation: `features`, a row of numbers of about unit size; or `raw`, the named arrays.

    Example:
        >>> import gymnasium, wtmaint
        >>> env = gymnasium.make("wtmaint/Inspection-v0", set={"years": 2})
        >>> features, info = env.reset(options={"episode": 17})
    """
    return MaintenanceEnv(_simulator(scenario or MODELS[model].example, set, model), observation)


def make_vector_environment(
    model: str,
    num_envs: int,
    scenario: Source | None = None,
    set: Changes | None = None,
    render_mode: None = None,
    observation: Kind = "features",
    autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
) -> MaintenanceVectorEnv:
    """Many of a model's environments, as one batch.

    Args:
        model, scenario, set, render_mode, observation: As for `make_environment`.
        num_envs: How many episodes are played side by side.
        autoreset_mode: Any of Gymnasium's three.

    Example:
        >>> import gymnasium, wtmaint
        >>> envs = gymnasium.make_vec("wtmaint/Erosion-v0", num_envs=256)
        >>> features, info = envs.reset(seed=0)
        >>> envs.unwrapped.action_masks().shape
        (256, 3)
    """
    limits.require_range("num_envs", num_envs, 1, limits.ENVIRONMENTS)
    simulator = _simulator(scenario or MODELS[model].example, set, model)
    return MaintenanceVectorEnv(simulator, num_envs, observation, AutoresetMode(autoreset_mode))


def sb3_env(
    scenario: Source,
    environments: int = 256,
    *,
    set: Changes | None = None,
    observation: Kind = "features",
) -> MaintenanceVecEnv:
    """Make a scenario a Stable-Baselines3 `VecEnv`, with the masks that `MaskablePPO` asks for.

    Rewards are the true profit, or minus the cost. Scale them, as `VecNormalize` does.

    Args:
        scenario, set: As for `load`.
        environments: How many episodes are played side by side.
        observation: `features`, a row of numbers of about unit size; or `raw`, the named arrays.

    Example:
        >>> env = wtmaint.sb3_env("replacement/single", 64)
        >>> env.reset().shape, env.feature_names[-1]
        ((64, 15), 'part.mean_age')
    """
    limits.require_range("environments", environments, 1, limits.ENVIRONMENTS)
    simulator = _simulator(scenario, set)
    from wtmaint.learning.sb3env import MaintenanceVecEnv  # torch

    return MaintenanceVecEnv(simulator, environments, observation)


def as_policy(
    agent: Any,
    scenario: Source,
    *,
    set: Changes | None = None,
    observation: Kind | None = None,
    name: str | None = None,
) -> AgentPolicy | AgentWithMemory:
    """Turn an agent that learned in an environment into a policy for `evaluate` and the rest.

    Args:
        agent: Anything with Stable-Baselines3's `predict`; a callable from a batch of the
            environment's observations to its actions; or an object whose `start(episodes)`
            returns such a callable. It is given `action_masks` if it has that parameter.
        scenario, set: Those of the environment that it learned in.
        observation: That environment's `observation`; by default `features`, unless the agent's
            `observation_space` is a dict.
        name: Its name in the tables; by default that of its function or its class.

    Example:
        >>> def when_old(features):
        ...     return features[:, -1] > 0.3
        >>> policy = wtmaint.as_policy(when_old, "replacement/single")
        >>> results = wtmaint.evaluate("replacement/single", ["never", policy], episodes=100)
        >>> results["policy"].tolist(), (results["gain"] > 0).tolist()
        (['never', 'when_old'], [False, True])
    """
    return policy_of(agent, _simulator(scenario, set), observation, name)


def _simulator(scenario: Source, changes: Changes | None, model: str | None = None) -> Learnable:
    """`model` is the one that an environment's id names."""
    loaded, _ = load(scenario, read_changes(changes), RunLookup(), certain_for="an environment")
    if model and loaded.model != model:
        raise InputError(f"the scenario is for the {loaded.model} model, and not for {model}")
    simulator = MODELS[loaded.model].problem(loaded)
    if not isinstance(simulator, Learnable):
        raise InputError(f"the {loaded.model} model has no encoding, so it has no environment")
    return simulator
