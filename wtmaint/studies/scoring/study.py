"""The base of every study that scores policies in a scenario."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Simulator
from wtmaint.engine.tuning import Criterion
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.models import MODELS
from wtmaint.output.keyfigures import is_for_operators, key_figures
from wtmaint.output.summaries import best_row
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Study
from wtmaint.scenarios.loading import Change, Source, load

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart


class PolicyStudy(Study):
    """A study whose tables have rows of policies."""

    draws_inputs: ClassVar[bool] = False
    """Whether it heeds a scenario's `uncertain`."""

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output import charts, gridcharts, learningcharts  # Matplotlib

        shared = charts.CHARTS | learningcharts.CHARTS | gridcharts.CHARTS
        return {**shared, **MODELS[model].charts()} if model else {}

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> int | None:
        """The position of the row that the finding is about."""
        return best_row(summary)

    @classmethod
    def key_views(cls, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        summary = tables["summary"]
        row = cls.chosen_row(summary) if is_for_operators(summary) else None
        return ({} if row is None else key_figures(tables, row)) | super().key_views(tables)


class ScenarioStudy(PolicyStudy):
    """A study of policies in one scenario."""

    scenario: Scenario
    replays_weather: ClassVar[bool] = False
    """Whether it plays the weather of given months, and draws no years from the records."""

    def __init__(self, lookup: RunLookup, scenario: Source, changes: Sequence[Change]) -> None:
        certain_for = None if self.draws_inputs else f"`{self.name}`"
        self.scenario, self.subject = load(
            scenario, changes, lookup, certain_for, self.replays_weather
        )
        self.model = self.scenario.model

    def simulator(self, context: Context) -> Simulator:
        with context.progress("preparing the model", None):
            return MODELS[self.scenario.model].problem(self.scenario)


def read_criterion(tune_for: str | None) -> Criterion:
    """What `--tune-for` asks for."""
    if tune_for not in (None, "mean", "cvar95"):
        raise InputError(f"cannot tune for {quoted(str(tune_for))}", hint="Choose mean or cvar95.")
    return "cvar95" if tune_for == "cvar95" else "mean"
