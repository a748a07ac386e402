"""What every study is: checked when it is made, and self-contained when it runs.

A study reads all of its files in `__init__`, without importing Numba or torch. So a refusal is
quick and leaves no folder behind, and a study can be pickled to a machine that has no files.
"""

from __future__ import annotations

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from wtmaint.engine.scenario import Scenario
from wtmaint.models import MODELS

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.output.figures import Chart
    from wtmaint.runs.policyfiles import SavedPolicy

Advance = Callable[[int], None]
Progress = Callable[[str, int | None], contextlib.AbstractContextManager[Advance]]
"""Opens a bar, given a description and a total if one is known."""


@contextlib.contextmanager
def no_progress(description: str, total: int | None) -> Iterator[Advance]:
    yield lambda done: None


@dataclass(frozen=True)
class Context:
    """The means with which a study runs. None of them changes a result."""

    threads: int = 1
    workers: int = 1
    scheduler: str | None = None
    figures: bool = True
    folder: Path | None = None
    """The run folder, where this process can reach one."""
    workspace: Path | None = None
    """Where to keep what a resumed run need not redo."""
    progress: Progress = no_progress

    def elsewhere(self, folder: Path | None, workspace: Path | None) -> Context:
        """The context of a cell or a job, which runs wherever this study's pool puts it."""
        if self.scheduler:
            return Context(figures=self.figures)
        threads, progress = (self.threads, self.progress) if self.workers == 1 else (1, no_progress)
        return Context(threads, 1, None, self.figures, folder, workspace, progress)


@dataclass
class Outcome:
    """Everything that a study found. Writing it down is not the study's business."""

    tables: dict[str, pd.DataFrame]
    """By the stems of their CSV files; `summary` is one."""
    finding: str
    notes: list[str] = field(default_factory=list)
    """Lines that stand between the table and the finding."""
    policies: dict[str, SavedPolicy] = field(default_factory=dict)
    """By their folders within the run's; the run's own is `.`."""
    files: dict[str, bytes] = field(default_factory=dict)
    failed: bool = False
    """Some part failed, as the finding says; the tables hold the rest."""


class Study(ABC):
    name: ClassVar[str]
    """Its command."""
    subject: str
    """What it is about, for the run folder's name."""
    model: str | None = None
    scenario: Scenario | None = None
    pinned: Sequence[str] = ()
    """Flags that a repeat needs, for what was left to the day of the run."""
    amends: Path | None = None
    """A finished run to which this study adds files, in place of a folder of its own."""

    @abstractmethod
    def run(self, context: Context) -> Outcome: ...

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        """The figures that its tables may allow."""
        from wtmaint.output import charts, gridcharts

        return {**charts.CHARTS, **gridcharts.CHARTS, **MODELS[model].charts()} if model else {}

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        """The summary as text, cut down to what suits a terminal."""
        from wtmaint.output.views import policies

        return policies(summary)

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        """Other tables to show, as text of about so many rows, by their titles."""
        return {}
