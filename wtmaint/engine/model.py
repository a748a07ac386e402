"""A model's entry in the registry."""

from __future__ import annotations

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import resources
from typing import TYPE_CHECKING

from wtmaint.engine.rules import Rule
from wtmaint.engine.scenario import Scenario

if TYPE_CHECKING:
    from wtmaint.engine.fleetstate import FleetState
    from wtmaint.engine.outlook import Outlook
    from wtmaint.engine.replaying import Actuals, Replay
    from wtmaint.engine.scheduling import Scheduler
    from wtmaint.engine.simulator import Simulator
    from wtmaint.output.figures import Chart


@dataclass(frozen=True)
class Model:
    """Declares a model: its keys and its rules. Its kernels and figures are imported later."""

    package: str
    """Holds `problem.build`, `outlook.build`, `figures.CHARTS` and `template.yaml`."""
    question: str
    example: str
    """The bundled scenario that its Gymnasium environment plays by default."""
    schema: type[Scenario]
    rules: tuple[Rule, ...]
    """In the order of a default comparison, whose gains are measured from the first."""
    schedules: bool = False
    """Whether its package also holds `scheduling.build`, which plans the coming days."""
    replays: bool = False
    """Whether its package also holds `replay.build`, which plays months of the past."""
    ordinary: str | None = None
    """The rule that is ordinary practice, against which savings are told. By default the first."""
    has_workbook: bool = False
    """Whether all its runs get a `results.xlsx`."""

    def problem(self, scenario: Scenario) -> Simulator:
        problem: Simulator = pkgutil.resolve_name(f"{self.package}.problem:build")(scenario)
        return problem

    def outlook(self, scenario: Scenario, state: FleetState) -> Outlook:
        outlook: Outlook = pkgutil.resolve_name(f"{self.package}.outlook:build")(scenario, state)
        return outlook

    def scheduler(self, scenario: Scenario) -> Scheduler:
        scheduler: Scheduler = pkgutil.resolve_name(f"{self.package}.scheduling:build")(scenario)
        return scheduler

    def replay(self, scenario: Scenario, actuals: Actuals, state: FleetState | None) -> Replay:
        build = pkgutil.resolve_name(f"{self.package}.replay:build")
        replay: Replay = build(scenario, actuals, state)
        return replay

    def charts(self) -> Mapping[str, Chart]:
        charts: Mapping[str, Chart] = pkgutil.resolve_name(f"{self.package}.figures:CHARTS")
        return charts

    def template(self) -> str:
        return resources.files(self.package).joinpath("template.yaml").read_text("utf-8")
