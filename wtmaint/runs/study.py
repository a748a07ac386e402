"""What every study is: checked when it is made, and self-contained when it runs.

A study reads all of its files in `__init__`, without importing Numba or torch. So a refusal is
quick and leaves no folder behind, and a study can be pickled to a machine that has no files.
"""

from __future__ import annotations

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.output import views
from wtmaint.runs.policyfiles import SavedPolicy

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

Advance = Callable[[int], None]
Progress = Callable[[str, int | None], contextlib.AbstractContextManager[Advance]]
"""Opens a progress bar, given a description and a total if one is known."""


@contextlib.contextmanager
def no_progress(description: str, total: int | None) -> Iterator[Advance]:
    yield lambda done: None


@dataclass(frozen=True)
class Context:
    """What a study has to run with. None of it changes a result."""

    threads: int = 1
    workers: int = 1
    scheduler: str | None = None
    figures: bool = True
    folder: Path | None = None
    """The run folder, if this process can reach one."""
    workspace: Path | None = None
    """Where to keep the work that a resumed run need not redo."""
    progress: Progress = no_progress

    def for_task(self, folder: Path | None, workspace: Path | None) -> Context:
        """The context of a cell or a job, which runs wherever this study's pool puts it."""
        if self.scheduler:
            return Context(figures=self.figures)
        context = Context(figures=self.figures, folder=folder, workspace=workspace)
        if self.workers > 1:
            return context
        return replace(context, threads=self.threads, progress=self.progress)

    def for_part(self, name: str) -> Context:
        """The context of one scenario of several, which has its own checkpoints and named bars."""
        return replace(
            self,
            workspace=self.workspace and self.workspace / f"scenario-{name}",
            progress=lambda description, total: self.progress(f"{name}: {description}", total),
        )


Task = Callable[[Context], Any]
"""Work that can be pickled, and that gives the same result wherever and however often it runs."""


@dataclass
class Outcome:
    """Everything that a study found. The runner writes it down."""

    tables: dict[str, pd.DataFrame]
    """By the stems of their CSV files; `summary` is one."""
    finding: str
    notes: list[str] = field(default_factory=list)
    """Sentences that stand between the tables and the finding."""
    policies: dict[str, SavedPolicy] = field(default_factory=dict)
    """By their folders within the run's; the run's own is `.`."""
    files: dict[str, bytes] = field(default_factory=dict)
    views: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Tables of text to show in full, by their titles."""
    failed: bool = False
    """Some part failed, as the finding says; the tables hold the rest."""
    key_notes: list[str] = field(default_factory=list)
    """Those of the `notes` that say what to do or to beware of. The report has them early."""


class Study(ABC):
    name: ClassVar[str]
    """Its command."""
    has_workbook: ClassVar[bool] = False
    """Whether its runs get a `results.xlsx`, whatever their model."""
    subject: str
    """What it is about, for the run folder's name."""
    model: str | None = None
    scenario: Scenario | None = None
    pinned: Sequence[str] = ()
    """Flags that a repeat needs, such as the `--today` that this run took from the clock."""
    amends: FinishedRun | None = None
    """A run to which this study adds files, in place of a folder of its own."""

    @abstractmethod
    def run(self, context: Context) -> Outcome: ...

    def scenario_files(self) -> dict[str, Scenario]:
        """The scenarios that its run folder keeps, by their paths in it."""
        return {"scenario.yaml": self.scenario} if self.scenario else {}

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        """The figures that may be drawn from its tables. Only this imports Matplotlib."""
        return {}

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        """The summary as text, cut down to what suits a terminal."""
        return views.policies(summary)

    @classmethod
    def key_views(cls, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        """The few tables that a report sets before its figures, by their titles."""
        return {"Results": cls.view(tables["summary"])}

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        """Other tables to show by their titles, as text of about so many rows."""
        return {}


@dataclass(frozen=True)
class FinishedRun:
    folder: Path
    study: type[Study]
