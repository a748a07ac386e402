"""Turn a study's outcome into the files of a run folder: figures, tables, policies, the report."""

import contextlib
import logging
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.models import MODELS
from wtmaint.output.atomic import write_bytes
from wtmaint.output.csvfiles import write_table
from wtmaint.output.report import write_report
from wtmaint.output.strategies import has_scenarios
from wtmaint.runs.folder import Run, read_manifest
from wtmaint.runs.logs import explain
from wtmaint.runs.study import FinishedRun, Outcome, Study

log = logging.getLogger(__name__)

_ROWS_IN_A_REPORT = 60


def draw_figures(
    study: type[Study], model: str | None, tables: Mapping[str, pd.DataFrame], suffix: str = "png"
) -> dict[str, bytes]:
    """Every figure of a study that the tables allow, by its path in the run folder."""
    from wtmaint.output import figures, strategycharts  # Matplotlib

    is_of_several = has_scenarios(tables["summary"])
    render = strategycharts.render_strategies if is_of_several else figures.render
    files = render(study.charts(model), tables, suffix)
    return {f"figures/{name}": content for name, content in files.items()}


def write_results(run: Run, study: type[Study], outcome: Outcome) -> None:
    """The summary is written after the other tables, and the status last of all."""
    _write_files(run.folder, outcome)
    for folder, policy in outcome.policies.items():
        policy.write(run.folder / folder)
    for name in sorted(outcome.tables, key=lambda name: name == "summary"):
        write_table(run.folder / f"{name}.csv", outcome.tables[name])
    for line in [*outcome.notes, outcome.finding]:
        run.log(line)
    remarks = list(dict.fromkeys([*run.manifest.get("remarks", []), *run.warnings]))
    run.manifest |= {"finding": outcome.finding, "notes": outcome.notes, "remarks": remarks}
    run.manifest["key_notes"] = outcome.key_notes
    _write_workbook(run.folder, run.manifest, study, outcome)
    _write_report(run.folder, run.manifest, study, outcome)
    if outcome.failed:
        run.abandon("failed", outcome.finding)
    else:
        run.finish()


def amend_results(run: FinishedRun, outcome: Outcome) -> None:
    """Add redrawn figures to a finished run, and to its report."""
    _write_files(run.folder, outcome)
    _write_report(run.folder, read_manifest(run.folder), run.study, outcome)


def _write_files(folder: Path, outcome: Outcome) -> None:
    for name, content in outcome.files.items():
        write_bytes(folder / name, content)


def _write_workbook(
    folder: Path, manifest: dict[str, Any], study: type[Study], outcome: Outcome
) -> None:
    model = manifest["model"]
    if not (study.has_workbook or (model and MODELS[model].has_workbook)):
        return
    from wtmaint.output.workbook import write_workbook  # openpyxl

    words = [outcome.finding, *outcome.notes, *manifest["remarks"], f"The run is {folder.name}."]
    with _sparing_the_results("results.xlsx"):
        write_workbook(folder / "results.xlsx", outcome.tables, words)


def _write_report(
    folder: Path, manifest: dict[str, Any], study: type[Study], outcome: Outcome
) -> None:
    with _sparing_the_results("the report"):
        views = {"Results": study.view(outcome.tables["summary"])}
        views |= study.further_views(outcome.tables, _ROWS_IN_A_REPORT)
        key_views = study.key_views(outcome.tables) | outcome.views
        details = {title: view for title, view in views.items() if title not in key_views}
        write_report(folder, manifest, key_views, details)


@contextlib.contextmanager
def _sparing_the_results(what: str) -> Iterator[None]:
    """A fault in a file that only presents the results must not cost them."""
    try:
        yield
    except OSError:
        raise
    except Exception as error:
        log.error("%s could not be written: %s", what, explain(error), exc_info=error)
