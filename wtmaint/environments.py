"""What `gymnasium.make("wtmaint/Inspection-v0", ...)` calls."""

from collections.abc import Mapping
from typing import Any

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning.gymenv import MaintenanceEnv
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.loading import Source, load, read_changes


def make_environment(
    model: str,
    scenario: Source | None = None,
    set: Mapping[str, Any] | None = None,
    render_mode: None = None,
) -> MaintenanceEnv:
    """A model's environment.

    Args:
        model: The model's name, which the environment's id supplies.
        scenario: As for `wtmaint.load`; by default the model's example.
        set: Values to change, by their dotted keys.
        render_mode: Nothing is rendered.

    Example:
        >>> import gymnasium, wtmaint
        >>> env = gymnasium.make("wtmaint/Inspection-v0", set={"years": 2})
        >>> features, info = env.reset(options={"episode": 17})
    """
    source = scenario or MODELS[model].example
    loaded, _ = load(source, read_changes(set), RunLookup(), certain_for="an environment")
    if loaded.model != model:
        raise InputError(f"the scenario is for the {loaded.model} model, and not for {model}")
    simulator = MODELS[model].problem(loaded)
    if not isinstance(simulator, Learnable):
        raise InputError(f"the {model} model has no encoding, so it has no environment")
    return MaintenanceEnv(simulator)
