"""Models that other packages offer, through the entry points `wtmaint.models`.

A plug-in is imported only when its model is asked for, so a broken one harms no other model.
"""

from __future__ import annotations

import importlib.util
import traceback
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata, resources
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from wtmaint.inputs.errors import InputError

if TYPE_CHECKING:
    from wtmaint.engine.model import Model

GROUP = "wtmaint.models"
_NEEDED_MODULES = ("problem", "figures")


@dataclass(frozen=True)
class Plugin:
    """One entry point. It names a `Model`, or a module that has one as `MODEL`."""

    entry: metadata.EntryPoint

    @property
    def name(self) -> str:
        return self.entry.name

    @cached_property
    def distribution(self) -> metadata.Distribution:
        assert self.entry.dist, "it was found in a distribution"
        return self.entry.dist

    def __str__(self) -> str:
        return f"the plug-in `{self.name}` of {self.distribution.name} {self.distribution.version}"

    @cached_property
    def model(self) -> Model:
        """Raises `InputError`, which names the plug-in, if it is broken."""
        try:
            return self._checked(self.entry.load())
        except (Exception, SystemExit) as error:  # Importing another's code can raise anything.
            problem = f"{self} is broken: {type(error).__name__}: {error}"
            hint = f"--debug shows where. To remove it: pip uninstall {self.distribution.name}"
            raise InputError(problem, hint=hint) from error

    def scenarios(self) -> dict[str, Path]:
        """The files in its package's `configs`, by their names, such as `filters/gearbox`."""
        files = sorted(_folder(self.model).glob("configs/*.yaml"))
        return {f"{self.name}/{path.stem}": path for path in files}

    def took_part_in(self, error: BaseException) -> bool:
        """Whether the traceback passes through its files. A worker's traceback is a note."""
        if "model" not in vars(self):  # It was never imported.
            return False
        text = "".join(traceback.format_exception(error))
        return any(str(path) in text for path in _folder(self.model).rglob("*.py"))

    def _checked(self, loaded: object) -> Model:
        from wtmaint.engine.model import Model  # pandas

        model = getattr(loaded, "MODEL", loaded)
        if not isinstance(model, Model):
            raise TypeError(f"`{self.entry.value}` is no `wtmaint.authoring.Model`, and has none")
        if get_args(model.schema.model_fields["model"].annotation) != (self.name,):
            raise TypeError(f'its scenario must declare `model: Literal["{self.name}"]`')
        for module in _NEEDED_MODULES:
            if not importlib.util.find_spec(f"{model.package}.{module}"):
                raise FileNotFoundError(f"the package {model.package} has no {module}.py")
        if not (_folder(model) / "template.yaml").is_file():
            raise FileNotFoundError(f"the package {model.package} has no template.yaml")
        return model


def installed() -> list[Plugin]:
    """Every plug-in on the path, by name. This imports none of them."""
    entries = metadata.entry_points(group=GROUP)
    return [Plugin(entry) for entry in sorted(entries, key=lambda entry: (entry.name, entry.value))]


def _folder(model: Model) -> Path:
    return Path(str(resources.files(model.package)))
