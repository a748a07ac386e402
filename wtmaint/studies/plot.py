"""`plot`: draw a run's figures again from its CSV files, or overlay several runs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from wtmaint.engine.training import ALGORITHMS
from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.files import shown
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models import MODELS
from wtmaint.runs.folder import read_manifest
from wtmaint.runs.request import STUDIES, RunLookup, study_class
from wtmaint.runs.study import Context, Outcome, Study

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("png", "svg", "pdf")


def draw(
    study: str, model: str | None, tables: Mapping[str, pd.DataFrame], suffix: str
) -> dict[str, bytes]:
    """Every figure that the tables allow, by its path in the run folder."""
    from wtmaint.output.figures import render

    files = render(study_class(study).charts(model), tables, suffix)
    return {f"figures/{name}": content for name, content in files.items()}


class Plot(Study):
    name = "plot"

    def __init__(self, lookup: RunLookup, runs: Sequence[str | Path], format: str = "png") -> None:
        from wtmaint.output.csvfiles import FolderTables, read_table

        if format not in FORMATS:
            raise InputError(
                f"unknown format {quoted(format)}", hint=f"Choose from: {listing(FORMATS)}."
            )
        folders = list({f.resolve(): f for f in map(lookup.finished_run, runs)}.values())
        if not folders:
            raise InputError("no run is named", hint="Give a run folder, or `latest`.")
        manifests = [read_manifest(folder) for folder in folders]
        for folder, manifest in zip(folders, manifests, strict=True):
            read_table(folder / "summary.csv")
            if manifest["study"] == "batch":
                hint = "Plot its jobs' runs, which its summary.csv lists."
                raise InputError("a batch has no figures of its own", Place(shown(folder)), hint)
            if manifest["model"] not in (None, *MODELS) or manifest["study"] not in STUDIES:
                raise InputError("run.json names an unknown model or command", Place(shown(folder)))
        self.format, self.model, self.subject = format, manifests[0]["model"], folders[0].name[19:]
        self.study = manifests[0]["study"]
        self.place = Place(", ".join(map(shown, folders)))
        if len(folders) == 1:
            self.amends, self.tables = folders[0].absolute(), dict(FolderTables(folders[0]))
        else:
            self.tables = _overlay({folder: FolderTables(folder) for folder in folders}, self.place)

    def run(self, context: Context) -> Outcome:
        try:
            files = draw(self.study, self.model, self.tables, self.format)
        except (LookupError, ValueError, TypeError, AttributeError) as error:
            problem = f"the run's CSV files are damaged ({type(error).__name__}: {error})"
            raise InputError(problem, self.place, "Run its command again.") from error
        names = f": {joined(list(files))}" if files else ""
        return Outcome(self.tables, f"Drew {counted(len(files), 'figure')}{names}.", files=files)

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return summary.iloc[:0, :0]


def _overlay(
    runs: Mapping[Path, Mapping[str, pd.DataFrame]], place: Place
) -> dict[str, pd.DataFrame]:
    """The tables that the runs have, end to end, with each policy named after its run too."""
    from wtmaint.output.comparison import kind_of
    from wtmaint.output.csvfiles import end_to_end

    kinds = {(read_manifest(folder)["model"], *kind_of(t["summary"])) for folder, t in runs.items()}
    if any(model is None for model, *_ in kinds):
        raise InputError(
            "only runs that compare policies can be overlaid", place, "Plot each alone."
        )
    if len(kinds) > 1:
        found = joined(sorted(f"{rows} {unit} ({model})" for model, rows, unit in kinds))
        raise InputError(
            f"these runs cannot share a figure: they hold {found}", place, "Plot each alone."
        )
    labels = [folder.name[19:] for folder in runs]
    labels = [f"run {k}, {label}" for k, label in enumerate(labels, start=1)]
    stacked: dict[str, list[pd.DataFrame]] = {}
    shared = _same_in_all([tables["summary"] for tables in runs.values()])
    for label, tables in zip(labels, runs.values(), strict=True):
        for name, table in tables.items():
            if label != labels[0] and "policy" in table:
                table = table[~table["policy"].isin(shared)]
            named = {
                c: table[c].where(table[c].isin(shared), table[c].astype(str) + f" ({label})")
                for c in ("policy", "asked")
                if c in table
            }
            stacked.setdefault(name, []).append(table.assign(**named, run=label))
    overlay = {name: end_to_end(tables) for name, tables in stacked.items()}
    # Gains are paired within one run, and mean nothing across two.
    overlay["summary"].loc[:, overlay["summary"].columns.isin(["gain", "gain_stderr"])] = float(
        "nan"
    )
    return overlay


def _same_in_all(summaries: list[pd.DataFrame]) -> set[str]:
    """The rules that came to the same in every training, and so are shown once."""
    from wtmaint.output.charts import is_comparison

    if not all(summary["policy"].iloc[-1].startswith(ALGORITHMS) for summary in summaries):
        return set()
    rows = [set(zip(summary["policy"], summary["mean"], strict=True)) for summary in summaries]
    common = {policy for policy, _ in set.intersection(*rows) if not policy.startswith(ALGORITHMS)}
    return common if all(map(is_comparison, summaries)) else set()
