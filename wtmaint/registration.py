"""Make every model a Gymnasium environment, without making `import wtmaint` import Gymnasium."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Mapping
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wtmaint.learning.gymenv import MaintenanceEnv
    from wtmaint.scenarios.loading import Source


def register_with_gymnasium() -> None:
    """Now if Gymnasium is imported, or else as soon as it is."""
    if "gymnasium" in sys.modules:
        _register()
    else:
        sys.meta_path.insert(0, _AfterGymnasium())


def make_environment(
    model: str,
    scenario: Source | None = None,
    set: Mapping[str, Any] | None = None,
    render_mode: None = None,
) -> MaintenanceEnv:
    from wtmaint.inputs.errors import InputError
    from wtmaint.learning.gymenv import MaintenanceEnv
    from wtmaint.models import MODELS
    from wtmaint.runs.request import RunLookup
    from wtmaint.scenarios.loading import load, read_changes

    loaded, _ = load(scenario or MODELS[model].example, read_changes(set or {}), RunLookup())
    if loaded.model != model:
        raise InputError(f"the scenario is for the {loaded.model} model, and not for {model}")
    return MaintenanceEnv(MODELS[model].problem(loaded))


def _register() -> None:
    import gymnasium

    from wtmaint.models import MODELS

    for model in MODELS:
        if (name := f"wtmaint/{model.title()}-v0") not in gymnasium.registry:
            gymnasium.register(name, f"{__name__}:make_environment", kwargs={"model": model})


class _AfterGymnasium:
    """An import hook that adds one step to the import of Gymnasium."""

    searching = False

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name != "gymnasium" or self.searching:
            return None
        self.searching = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self.searching = False
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_register(module: ModuleType) -> None:
                execute(module)
                _register()

            spec.loader.exec_module = execute_and_register  # type: ignore[method-assign]
        return spec
