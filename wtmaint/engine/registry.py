"""The models by their names: the built-in ones, and then those of plug-ins."""

from __future__ import annotations

import importlib
import logging
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from wtmaint.engine import plugins
from wtmaint.engine.plugins import Plugin
from wtmaint.inputs.errors import InputError

if TYPE_CHECKING:
    from wtmaint.engine.model import Model

log = logging.getLogger(__name__)

_NAME = re.compile(r"[a-z][a-z0-9_-]*")
"""A model's name goes into paths and into its Gymnasium id."""


class Registry(Mapping[str, "Model"]):
    """Each model is imported when it is first asked for. A broken plug-in raises `InputError`."""

    def __init__(self, package: str, *names: str) -> None:
        """`names` are folders of `package`, each with a `MODEL`."""
        self._modules = {name: f"{package}.{name}" for name in names}
        self._plugins: dict[str, list[Plugin]] = {}
        for plugin in plugins.installed():
            self._plugins.setdefault(plugin.name, []).append(plugin)

    def __getitem__(self, name: str) -> Model:
        if plugin := self.plugin(name):
            return plugin.model
        model: Model = importlib.import_module(self._modules[name]).MODEL
        for namesake in self._plugins.pop(name, ()):
            log.warning("%s is ignored, because a built-in model has that name.", namesake)
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(self._modules | dict.fromkeys(filter(_NAME.fullmatch, self._plugins)))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return any(name == known for known in self)

    def built_in(self) -> dict[str, Model]:
        return {name: self[name] for name in self._modules}

    def working(self) -> dict[str, Model]:
        """Every model that can be used, with a warning for each plug-in that cannot."""
        return self.built_in() | {plugin.name: plugin.model for plugin in self._working_plugins()}

    def plugin(self, name: str) -> Plugin | None:
        """The plug-in that supplies a model, if one does."""
        if name in self._modules or name not in self._plugins:
            return None
        plugin, *rivals = self._plugins[name]
        if rivals:
            problem = f"{plugin} has the same name as {rivals[0]}"
            raise InputError(problem, hint="Uninstall one of them.")
        if not _NAME.fullmatch(name):
            hint = "Begin with a small letter, and use only small letters, digits, - and _."
            raise InputError(f"{plugin} has a name that no model can have", hint=hint)
        return plugin

    def plugin_scenarios(self) -> dict[str, Path]:
        """The scenarios of every plug-in that works, by their names."""
        files = (plugin.scenarios().items() for plugin in self._working_plugins())
        return {name: path for own in files for name, path in own}

    def suspect(self, error: BaseException) -> Plugin | None:
        """The plug-in in whose code an error arose, if there is one."""
        every = (plugin for named in self._plugins.values() for plugin in named)
        return next((plugin for plugin in every if plugin.took_part_in(error)), None)

    def _working_plugins(self) -> Iterator[Plugin]:
        for name in list(self._plugins):
            try:
                if (plugin := self.plugin(name)) and plugin.model:
                    yield plugin
            except InputError as error:
                log.warning("%s", error, exc_info=error)
