"""The models by their names."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wtmaint.engine.model import Model


class Registry(Mapping[str, "Model"]):
    """The `MODEL` of each folder of a package, imported when it is first asked for."""

    def __init__(self, package: str, *names: str) -> None:
        self._modules = {name: f"{package}.{name}" for name in names}

    def __getitem__(self, name: str) -> Model:
        model: Model = importlib.import_module(self._modules[name]).MODEL
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(self._modules)

    def __len__(self) -> int:
        return len(self._modules)
