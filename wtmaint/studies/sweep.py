"""`sweep`: `evaluate` in every cell of a grid of scenario keys."""

import contextlib
import itertools
import logging
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.tuning import Criterion
from wtmaint.inputs.errors import MAX_FAULTS_SHOWN, Fault, InputError, refuse
from wtmaint.models import MODELS
from wtmaint.output import views
from wtmaint.output.policynames import is_long
from wtmaint.output.wording import spelt_keys
from wtmaint.runs.pools import open_pool
from wtmaint.runs.request import RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome
from wtmaint.runs.work import run_all
from wtmaint.scenarios.choices import (
    Choice,
    Policies,
    fitting_rules,
    read_choices,
    require_fit,
)
from wtmaint.scenarios.grids import cell_value, read_grid, with_keys
from wtmaint.scenarios.learners import LearnerChoice
from wtmaint.scenarios.loading import Change, Changes, Draft, Source, read_changes, remark_on
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.cells import CellComparison
from wtmaint.studies.scoring.study import PolicyStudy, read_criterion
from wtmaint.studies.scoring.summary import compare, plans_in_words

log = logging.getLogger(__name__)

Rows = list[dict[str, Any]]
_EPISODES = "each episode"
_MOST_PAIRED_EPISODES = 1_000_000
"""Up to so many in all cells, each episode's result is kept, so that cells can be paired."""


@dataclass(frozen=True)
class Cell:
    """The task of one cell, with all that a worker needs for it."""

    scenario: Scenario
    choices: list[Choice]
    tune_for: Criterion
    keeps_episodes: bool

    def __call__(self, context: Context) -> Rows:
        simulator = MODELS[self.scenario.model].problem(self.scenario)
        candidates = [prepare(simulator, choice, context, self.tune_for) for choice in self.choices]
        summary, played = compare(simulator, candidates, context)
        if self.keeps_episodes:
            summary[_EPISODES] = [played[each.label].objective.tolist() for each in candidates]
        summary["asked"] = [choice.label for choice in self.choices]
        return [{str(k): v for k, v in row.items()} for row in summary.to_dict("records")]


class Sweep(PolicyStudy):
    name = "sweep"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source | None = None,
        vary: Changes | None = None,
        policies: Policies | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        source = required(scenario, "SCENARIO")
        grid = read_grid(vary or ())
        draft = Draft.read(source, lookup).changed(read_changes(set, seed=seed, episodes=episodes))
        draft = draft.certain("`sweep`")
        points = [list(zip(grid, row, strict=True)) for row in itertools.product(*grid.values())]
        scenarios = _scenarios_at(points, draft)
        self.points = [{key: cell_value(node) for key, node in point} for point in points]
        self.subject = draft.subject
        self.model = scenarios[0].model
        self.scenario = scenarios[0]
        with contextlib.suppress(InputError):  # The file may lack a key that is varied.
            self.scenario = draft.checked()

        named = read_choices(policies, scenarios[0], lookup)
        counts = {each.episodes for each in scenarios}
        is_paired = len(counts) == 1 and max(counts) * len(scenarios) <= _MOST_PAIRED_EPISODES
        self.cells = [
            Cell(each, named or fitting_rules(each), read_criterion(tune_for), is_paired)
            for each in scenarios
        ]
        for cell in self.cells:
            require_fit(cell.choices, cell.scenario)

    def run(self, context: Context) -> Outcome:
        rows = []
        for point, cell_rows in zip(self.points, self._run_cells(context), strict=True):
            rows += [with_keys(point, row) for row in cell_rows]
        summary = pd.DataFrame(rows)
        episodes = np.array(summary.pop(_EPISODES).tolist()) if _EPISODES in summary else None
        is_trained = [
            isinstance(choice, LearnerChoice) for cell in self.cells for choice in cell.choices
        ]
        comparison = CellComparison(summary, episodes, is_trained)
        summary = summary.assign(near_best=comparison.rows_near_best())

        best_row = comparison.rows_of[comparison.best][0]
        scenario_of_row = [cell.scenario for cell in self.cells for _ in cell.choices]
        scenario = scenario_of_row[best_row]
        best = summary.iloc[best_row].to_dict()
        named = best | {"policy": comparison.policy_name(best)}
        # The finding cannot show a long spelling, so the policy's words stand in for it.
        of_best = plans_in_words(pd.DataFrame([named])) if is_long(best["policy"]) else []
        notes = [f"In the best cell, {note}" for note in of_best + scenario.cautions(named)]
        notes += scenario.ranking_cautions(comparison.named())
        return Outcome({"summary": summary}, comparison.finding(), notes, key_notes=notes)

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return views.pivot(summary)

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> None:
        """The finding may be about several rows, one for each seed."""

    def _run_cells(self, context: Context) -> list[Rows]:
        """Each cell's rows. A finished cell is put on disk at once, and never run again."""
        numbers = {f"cell-{number}": number for number in range(len(self.cells))}
        tasks = dict(zip(numbers, self.cells, strict=True))
        done = {}
        with open_pool(context) as pool, context.progress("cells", len(tasks)) as advance:
            for name, rows in run_all(tasks, pool, context):
                done[name] = rows
                number = numbers[name]
                log.info("cell %d is done: %s", number, spelt_keys(self.points[number]))
                advance(1)
        return [done[name] for name in tasks]


def _scenarios_at(points: list[list[Change]], draft: Draft) -> list[Scenario]:
    """The scenario at each point of the grid, or an error with the faults of all of them."""
    scenarios: list[Scenario] = []
    faults: list[Fault] = []
    for point in points:
        try:
            scenarios.append(draft.changed(point).checked())
        except InputError as error:
            faults = list(dict.fromkeys([*faults, *error.faults]))
            if len(faults) > MAX_FAULTS_SHOWN:
                break
    refuse(faults)
    if len({scenario.model for scenario in scenarios}) > 1:
        raise InputError("a sweep cannot vary `model`", hint="Use `batch`.")
    remark_on(scenarios)
    return scenarios
