"""An agent that was trained outside, as a policy that the engine can score."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from gymnasium import spaces

from wtmaint.engine.abilities import Learnable
from wtmaint.engine.memory import has_memory, started
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Observation, Policy, Simulator
from wtmaint.inputs.errors import InputError, Place
from wtmaint.learning.view import Kind, Shown, View
from wtmaint.numerics.arrays import Array

Act = Callable[..., Any]
"""Takes what an environment shows, and perhaps `action_masks`, and returns the options chosen."""
_AS_IN_TRAINING = (
    "Give the scenario, `set` and `observation` of the environment that it learned in."
)


@dataclass(frozen=True)
class Agent:
    """An agent, with the view of the environment that it learned in."""

    agent: Any
    name: str
    scenario: Scenario
    """The one that the agent learned in."""
    view: View

    @property
    def __name__(self) -> str:
        return self.name

    def in_simulator(self, simulator: Simulator) -> Self:
        """The same agent in another scenario, with the scales that it learned with."""
        place = Place(self.name)
        learned, here = self.scenario, simulator.scenario
        if here.model != learned.model or not isinstance(simulator, Learnable):
            problem = (
                f"the agent is for the {learned.model} model, and the scenario for {here.model}"
            )
            raise InputError(problem, place)
        training = learned.training.in_effect()
        view = View(simulator, training, self.view.kind, self.view.encoding.scales)
        shapes = here.shapes()
        differences = [
            f"{key} is {size} there and {shapes.get(key)} here"
            for key, size in learned.learned_shapes(training).items()
            if shapes.get(key) != size
        ]
        if differences := differences or _differences(self.view, view):
            raise InputError(_misfit(differences), place)
        return replace(self, view=view)

    def _decide(self, act: Act, takes_masks: bool, observation: Observation) -> Array:
        masks = {"action_masks": self.view.masks(observation)} if takes_masks else {}
        return self.view.actions(observation, act(self.view.shown(observation), **masks))


@dataclass(frozen=True)
class AgentPolicy(Agent):
    """A policy on the named arrays, for an agent without memory."""

    takes_masks: bool

    def __call__(self, observation: Observation) -> Array:
        act = _Predictor(self.agent) if hasattr(self.agent, "predict") else self.agent
        return self._decide(act, self.takes_masks, observation)


class AgentWithMemory(Agent):
    """The same for an agent with `start`, or whose `predict` returns a state."""

    def start(self, episodes: int) -> Policy:
        if has_memory(self.agent):
            act: Act = started(self.agent.start, episodes)
            takes_masks = _takes(act, "action_masks")
        else:
            act = _Predictor(self.agent)
            takes_masks = _takes(self.agent.predict, "action_masks")
        return lambda observation: self._decide(act, takes_masks, observation)


def policy_of(
    agent: Any, simulator: Learnable, kind: Kind | None, name: str | None
) -> AgentPolicy | AgentWithMemory:
    """Check the agent against the simulator's environment, and find whether it has memory."""
    name = name or getattr(agent, "__name__", type(agent).__name__)
    predicts = hasattr(agent, "predict")
    if isinstance(agent, type) or not (predicts or callable(agent) or has_memory(agent)):
        hint = "Give a function, or an object with the method `predict` or `start`."
        raise InputError(f"{agent!r:.60} is no agent", hint=hint)
    is_raw = isinstance(getattr(agent, "observation_space", None), spaces.Dict)
    scenario = simulator.scenario
    training = scenario.training.in_effect()
    view = View(simulator, training, kind or ("raw" if is_raw else "features"))
    if differences := _differences(agent, view):
        raise InputError(_misfit(differences), Place(name), _AS_IN_TRAINING)
    if has_memory(agent) or (predicts and _is_recurrent(agent, simulator, view)):
        return AgentWithMemory(agent, name, scenario, view)
    takes_masks = _takes(agent.predict if predicts else agent, "action_masks")
    return AgentPolicy(agent, name, scenario, view, takes_masks)


class _Predictor:
    """SB3's `predict` for one batch: the likeliest options, with any state carried along."""

    def __init__(self, agent: Any) -> None:
        self.agent = agent
        self.state: Any = None

    def __call__(self, shown: Shown, **masks: Array) -> Any:
        space = getattr(self.agent, "observation_space", None)
        if isinstance(space, spaces.Dict):  # `sb3_env` shows each array as a row.
            shown = {name: x.reshape(len(x), *space[name].shape or ()) for name, x in shown.items()}
        if scaler := getattr(self.agent, "get_vec_normalize_env", lambda: None)():
            shown = scaler.normalize_obs(shown)
        state = {} if self.state is None else {"state": self.state}
        chosen, self.state = self.agent.predict(shown, deterministic=True, **state, **masks)
        return chosen


def _is_recurrent(agent: Any, simulator: Learnable, view: View) -> bool:
    first = simulator.batch(np.zeros(1, np.uint64)).observation
    masks = {"action_masks": view.masks(first)} if _takes(agent.predict, "action_masks") else {}
    predictor = _Predictor(agent)
    predictor(view.shown(first), **masks)
    return predictor.state is not None


def _takes(function: Act, parameter: str) -> bool:
    try:
        return parameter in inspect.signature(function).parameters
    except ValueError:  # Some compiled functions have no signature.
        return False


def _differences(agent: Any, view: View) -> list[str]:
    """How the spaces that an agent states, if it states any, differ from a view's."""
    actions = getattr(agent, "action_space", view.action_space)
    there = _sizes(getattr(agent, "observation_space", view.observation_space))
    here = _sizes(view.observation_space)
    differences = [
        f"the size of {name} is {there.get(name, 0)} there and {here.get(name, 0)} here"
        for name in there | here
        if there.get(name) != here.get(name)
    ]
    if actions != view.action_space:
        differences.append(f"the actions are {actions} there and {view.action_space} here")
    return differences


def _misfit(differences: list[str]) -> str:
    return f"the agent does not fit this scenario: {'; '.join(differences[:3])}"


def _sizes(space: spaces.Space[Any]) -> dict[str, int]:
    if isinstance(space, spaces.Dict):
        return {f"`{name}`": spaces.flatdim(part) for name, part in space.items()}
    return {"the features": spaces.flatdim(space)}
