"""`sweep`: `evaluate` in every cell of a grid of scenario keys."""

from __future__ import annotations

import contextlib
import itertools
import json
import logging
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import MAX_FAULTS_SHOWN, Fault, InputError, refuse
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.yamlfile import to_yaml
from wtmaint.models import MODELS
from wtmaint.output.atomic import write_json
from wtmaint.output.wording import amount, short_name
from wtmaint.runs.pools import open_pool
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.choices import Choice, Named, fitting_rules, read_choices, require_fit
from wtmaint.scenarios.grids import read_grid
from wtmaint.scenarios.loading import Changes, Draft, Source, read_changes, remark_on
from wtmaint.studies.evaluate import criterion, named_apart

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.engine.tuning import Criterion

log = logging.getLogger(__name__)

Rows = list[dict[str, Any]]
_EPISODES = "each episode"
_PAIRED_EPISODES = 1_000_000
"""Up to so many in all cells, each one's result is kept until the cells have been compared."""


@dataclass(frozen=True)
class Cell:
    """All that a worker needs for one cell."""

    scenario: Scenario
    choices: list[Choice]
    tune_for: Criterion
    keeps_episodes: bool

    def __call__(self, context: Context) -> Rows:
        from wtmaint.studies.entrants import enter
        from wtmaint.studies.scoring import compare

        problem = MODELS[self.scenario.model].problem(self.scenario)
        entrants = [enter(problem, choice, context, self.tune_for) for choice in self.choices]
        summary, played = compare(problem, entrants, context)
        if self.keeps_episodes:
            summary[_EPISODES] = [played[entrant.label].objective.tolist() for entrant in entrants]
        summary["asked"] = [choice.label for choice in self.choices]
        return [{str(k): v for k, v in row.items()} for row in summary.to_dict("records")]


class Sweep(Study):
    name = "sweep"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        vary: Changes = (),
        policies: Named | Sequence[Named] = (),
        tune_for: str | None = None,
        set: Changes = (),
        **keys: Any,
    ) -> None:
        grid = read_grid(vary)
        draft = Draft.read(scenario, lookup).changed(read_changes(set, **keys))
        points = [
            list(zip(grid, nodes, strict=True)) for nodes in itertools.product(*grid.values())
        ]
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
        if len({cell.model for cell in scenarios}) > 1:
            raise InputError("a sweep cannot vary `model`", hint="Use `batch`.")
        remark_on(scenarios)

        self.scenario = scenarios[0]
        with contextlib.suppress(InputError):  # The file may lack a key that is varied.
            self.scenario = draft.checked()
        self.subject, self.model = draft.subject, scenarios[0].model
        self.points = [{key: _cell_value(node) for key, node in point} for point in points]
        named = named_apart(read_choices(policies, scenarios[0], lookup))
        counts = {s.episodes for s in scenarios}
        paired = len(counts) == 1 and max(counts) * len(scenarios) <= _PAIRED_EPISODES
        self.cells = [
            Cell(s, named or fitting_rules(s), criterion(tune_for), paired) for s in scenarios
        ]
        for cell in self.cells:
            require_fit(cell.choices, cell.scenario)

    def run(self, context: Context) -> Outcome:
        import pandas as pd

        from wtmaint.output.comparison import best_row

        results = self._results(context)
        rows = []
        for point, cell_rows in zip(self.points, results, strict=True):
            for row in cell_rows:
                # An indicator may share its name with a key, as `failures` does.
                clashes = row.keys() & point.keys() - {"episodes"}
                rows.append(point | {f"mean_{k}" if k in clashes else k: v for k, v in row.items()})
        summary = _beside_the_best(pd.DataFrame(rows))
        cells = [cell for cell, own in zip(self.cells, results, strict=True) for _ in own]
        best = best_row(summary)
        cautions = cells[best].scenario.cautions(summary.iloc[best].to_dict())
        notes = [f"In the best cell, {caution}" for caution in cautions]
        return Outcome({"summary": summary}, _finding(summary), notes)

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        from wtmaint.output.views import pivot

        return pivot(summary)

    def _results(self, context: Context) -> list[Rows]:
        """Each cell's rows. A finished cell is put on disk at once, and never run again."""

        def kept(name: str) -> Path | None:
            return context.workspace / name if context.workspace else None

        numbers = range(len(self.cells))
        done = {k: rows for k in numbers if (rows := _read_rows(kept(f"cell-{k}.json")))}
        if done:
            log.info("%d of %d cells were finished before", len(done), len(self.cells))
        waiting = [k for k in reversed(numbers) if k not in done]
        with open_pool(context) as pool, context.progress("cells", len(self.cells)) as advance:
            advance(len(done))
            while waiting or pool.busy:
                while waiting and pool.has_room:
                    number = waiting.pop()
                    means = context.elsewhere(None, kept(f"cell-{number}"))
                    pool.submit(number, self.cells[number], means)
                number, future = pool.next_finished()
                done[number] = future.result()
                if context.workspace:
                    write_json(context.workspace / f"cell-{number}.json", done[number])
                    shutil.rmtree(context.workspace / f"cell-{number}", ignore_errors=True)
                log.info("cell %d is done: %s", number, _spelt(self.points[number]))
                advance(1)
        return [done[number] for number in numbers]


def _read_rows(path: Path | None) -> Rows | None:
    try:
        return [dict(row) for row in json.loads(path.read_bytes())] if path else None
    except (OSError, ValueError, TypeError):
        return None


def _cell_value(node: Node) -> Any:
    if isinstance(node.value, list | dict):
        return to_yaml(node.plain(), one_line=True)
    return "null" if node.value is None else node.value


def _spelt(point: dict[str, Any]) -> str:
    return ", ".join(f"{key}={value}" for key, value in point.items())


def _beside_the_best(summary: pd.DataFrame) -> pd.DataFrame:
    """With `near_best`: whether a row lies within two standard errors of the best one."""
    import numpy as np

    from wtmaint.engine.statistics import standard_error
    from wtmaint.output.comparison import best_row, estimates

    best, values = best_row(summary), estimates(summary)
    if summary["exact"].notna().all():
        errors = np.full(len(summary), 5e-11 * abs(values.iloc[best]))
    elif _EPISODES in summary:
        episodes = np.array(summary[_EPISODES].tolist())
        errors = np.array([standard_error(row) for row in episodes - episodes[best]])
    else:  # Cells share their futures, so taking their errors as independent errs on the safe side.
        errors = np.hypot(summary["stderr"], summary["stderr"].iloc[best])
    near = ~((values - values.iloc[best]).abs() > 2 * errors)
    return summary.drop(columns=_EPISODES, errors="ignore").assign(near_best=near)


def _finding(summary: pd.DataFrame) -> str:
    from wtmaint.output.comparison import best_row, estimates, superlative, varied_keys

    keys, values = varied_keys(summary), estimates(summary)
    best = summary.iloc[best_row(summary)]
    cells = [cell for _, cell in summary.groupby(keys, sort=False)]
    finding = (
        f"{short_name(best['policy'])} at {_spelt(dict(best[keys]))} {superlative(summary)}, "
        f"{amount(values[best.name])} {best['unit']}"  # type: ignore[call-overload]
    )
    rivals = summary[summary["asked"] == best["asked"]].drop(best.name)
    if summary["exact"].isna().any():
        close = rivals[rivals["near_best"]]
        names = [f"({_spelt(row)})" for row in close[keys].to_dict("records")]
        if names:
            finding += f", but cannot be told from {joined(names, most=8)}"
        elif len(rivals):
            finding += ", and beats its other cells by more than two standard errors"
    if summary["asked"].nunique() > 1:
        wins = [short_name(cell["asked"].iloc[best_row(cell)]) for cell in cells]
        shares = [f"{name} in {wins.count(name):,}" for name in dict.fromkeys(wins)]
        finding += f"; the best policy is {joined(shares)} of the {len(cells):,} cells"
    return f"{finding}."
