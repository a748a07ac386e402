"""`plot`: draw a run's figures again from its CSV files, or overlay several runs."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.files import shown
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models import MODELS
from wtmaint.output.csvfiles import FolderTables, read_table
from wtmaint.output.report import repeating_command
from wtmaint.runs.folder import read_manifest, title_of
from wtmaint.runs.overlay import overlay
from wtmaint.runs.request import RunLookup
from wtmaint.runs.results import draw_figures
from wtmaint.runs.study import Context, FinishedRun, Outcome, Study
from wtmaint.studies.advise import Advise
from wtmaint.studies.backtest import Backtest
from wtmaint.studies.batch import BatchStudy
from wtmaint.studies.evaluate import Evaluate
from wtmaint.studies.fit import FitStudy
from wtmaint.studies.optimize import Optimize
from wtmaint.studies.schedule import ScheduleStudy
from wtmaint.studies.scoring.study import PolicyStudy
from wtmaint.studies.sensitivity import Sensitivity
from wtmaint.studies.simulate import Simulate
from wtmaint.studies.site import SiteStudy
from wtmaint.studies.solve import Solve
from wtmaint.studies.sweep import Sweep
from wtmaint.studies.sweep_interval import SweepInterval
from wtmaint.studies.train import Train

FORMATS = ("png", "svg", "pdf")
_WITH_FIGURES = (
    Advise,
    Backtest,
    Evaluate,
    FitStudy,
    Sensitivity,
    ScheduleStudy,
    Optimize,
    Simulate,
    SiteStudy,
    Solve,
    Sweep,
    SweepInterval,
    Train,
)


class _Overlay(PolicyStudy):
    """A folder in which `plot` overlaid several runs. It is drawn as those runs are."""

    name = "plot"

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return pd.DataFrame()


class Plot(Study):
    name = "plot"

    def __init__(self, lookup: RunLookup, runs: Sequence[str | Path], format: str = "png") -> None:
        if format not in FORMATS:
            hint = f"Choose from: {listing(FORMATS)}."
            raise InputError(f"unknown format {quoted(format)}", hint=hint)
        folders = list({run.resolve(): run for run in map(lookup.finished_run, runs)}.values())
        if not folders:
            raise InputError("no run is named", hint="Give a run folder, or `latest`.")
        studies = [_study_of(folder) for folder in folders]
        self.drawn_as = studies[0]
        self.format = format
        self.model = read_manifest(folders[0])["model"]
        self.subject = title_of(folders[0])
        self.place = Place(", ".join(map(shown, folders)))
        self.notes = []
        if len(folders) == 1:
            self.amends = FinishedRun(folders[0].absolute(), self.drawn_as)
            self.tables = dict(FolderTables(folders[0]))
        else:
            self.tables = overlay(folders, self.place)
            self.notes = [
                f"Run {number} is {folder.name}: {repeating_command(read_manifest(folder))}"
                for number, folder in enumerate(folders, start=1)
            ]

    def run(self, context: Context) -> Outcome:
        try:
            files = draw_figures(self.drawn_as, self.model, self.tables, self.format)
        except (LookupError, ValueError, TypeError, AttributeError) as error:
            problem = f"the run's CSV files are damaged ({type(error).__name__}: {error})"
            raise InputError(problem, self.place, "Run its command again.") from error
        names = f": {joined(list(files))}" if files else ""
        finding = f"Drew {counted(len(files), 'figure')}{names}."
        if self.notes:
            finding = f"The figures set {len(self.notes)} runs side by side. {finding}"
        return Outcome(self.tables, finding, self.notes, files=files, key_notes=self.notes)

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return pd.DataFrame()


def _study_of(folder: Path) -> type[Study]:
    """The study whose figures suit a run."""
    manifest = read_manifest(folder)
    place = Place(shown(folder))
    read_table(folder / "summary.csv")  # A damaged one is refused by its name.
    if manifest["study"] == BatchStudy.name:
        hint = "Plot its jobs' runs, which its summary.csv lists."
        raise InputError("a batch has no figures of its own", place, hint)
    studies: dict[str, type[Study]] = {study.name: study for study in (*_WITH_FIGURES, _Overlay)}
    if manifest["model"] not in (None, *MODELS) or manifest["study"] not in studies:
        hint = "If its model comes from a plug-in, install that."
        raise InputError("run.json names an unknown model or command", place, hint)
    return studies[manifest["study"]]
