"""Scenarios that are compared meet the same failures, wherever their parts have the same names."""

from collections.abc import Sequence

import numpy as np

from wtmaint.engine.simulator import draw_numbers
from wtmaint.models.farm.components import SharedAsset
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.tasks import list_tasks


def share_draws(params: Parameters, scenario: FarmKeys, others: Sequence[FarmKeys]) -> None:
    """Key each unit's draws by its names, as the first scenario that has them numbers them."""
    assets = np.array(draw_numbers(_asset_names(scenario), map(_asset_names, others)), np.int64)
    tasks = np.array(draw_numbers(_task_names(scenario), map(_task_names, others)), np.int64)
    params.units["asset_key"] = assets[params.units["asset"]]
    params.units["task_key"] = tasks[params.units["task"]]


def _asset_names(scenario: FarmKeys) -> list[tuple[str, str]]:
    """Turbines go by their numbers, so that a layout's names change no draw."""
    return [
        (asset.kind, str(number) if asset.kind == "turbine" else asset.name)
        for number, asset in enumerate(scenario.assets())
    ]


def _task_names(scenario: FarmKeys) -> list[tuple[int, bool, str]]:
    tasks = list_tasks(scenario)
    return [(task.kind, isinstance(task.source, SharedAsset), task.name) for task in tasks]
