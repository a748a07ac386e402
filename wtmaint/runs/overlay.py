"""Join the tables of several runs, so that one figure can show them all."""

import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from wtmaint.engine.training import ALGORITHMS
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import joined
from wtmaint.output.csvfiles import FolderTables, end_to_end
from wtmaint.output.strategies import has_scenarios
from wtmaint.output.summaries import is_comparison, kind_of
from wtmaint.runs.folder import read_manifest, title_of


def overlay(folders: Sequence[Path], place: Place) -> dict[str, pd.DataFrame]:
    """The runs' tables, end to end, with each policy named after its run too."""
    runs = {folder: FolderTables(folder) for folder in folders}
    _require_one_kind(runs, place)
    shared = _rules_alike_in_all([tables["summary"] for tables in runs.values()])
    stacked: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for number, (folder, tables) in enumerate(runs.items(), start=1):
        label = f"run {number}, {title_of(folder)}"
        for name, table in tables.items():
            if number > 1 and "policy" in table:
                table = table[~table["policy"].isin(shared)]
            labelled = {
                str(column): names.where(names.isin(shared), names.astype(str) + f" ({label})")
                for column, names in table.filter(["policy", "asked", "algorithm"]).items()
            }
            stacked[name].append(table.assign(**labelled, run=label))
    overlaid = {name: end_to_end(tables) for name, tables in stacked.items()}
    summary = overlaid["summary"]
    # Gains are paired within one run, and mean nothing across two.
    summary.loc[:, summary.columns.isin(["gain", "gain_stderr", "chance_best"])] = math.nan
    # A row goes by its name, which says whose run it is.
    own = ["decision", "gain_on_ordinary", "gain_on_ordinary_stderr"]
    overlaid["summary"] = summary.drop(columns=own, errors="ignore")
    return overlaid


def _require_one_kind(runs: dict[Path, FolderTables], place: Place) -> None:
    hint = "Plot each alone."
    if any(has_scenarios(tables["summary"]) for tables in runs.values()):
        raise InputError("a run of several scenarios cannot be overlaid", place, hint)
    if any("trials" in tables for tables in runs.values()):
        raise InputError("a run of `optimize` cannot be overlaid", place, hint)
    kinds = {(read_manifest(run)["model"], *kind_of(runs[run]["summary"])) for run in runs}
    if any("objective" not in tables["summary"] for tables in runs.values()):
        raise InputError("only runs that compare policies can be overlaid", place, hint)
    if len(kinds) > 1:
        found = joined(sorted(f"{rows} {unit} ({model})" for model, rows, unit in kinds))
        raise InputError(f"these runs cannot share a figure: they hold {found}", place, hint)


def _rules_alike_in_all(summaries: list[pd.DataFrame]) -> set[str]:
    """If all the runs are trainings, the rules with the same score in each. They are shown once."""
    are_trainings = all(summary["policy"].iloc[-1].startswith(ALGORITHMS) for summary in summaries)
    if not (are_trainings and all(map(is_comparison, summaries))):
        return set()
    rows = [set(zip(summary["policy"], summary["mean"], strict=True)) for summary in summaries]
    return {policy for policy, _ in set.intersection(*rows) if not policy.startswith(ALGORITHMS)}
