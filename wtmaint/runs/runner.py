"""Carry out a request from start to end, for the command line and the Python functions alike."""

import contextlib
import logging
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import loky
from threadpoolctl import threadpool_limits

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import locate
from wtmaint.output.csvfiles import read_table
from wtmaint.runs.code import UnnamedCodeError
from wtmaint.runs.folder import Run, default_runs_dir
from wtmaint.runs.logs import explain, listening
from wtmaint.runs.provenance import CheckedRequest, check_request
from wtmaint.runs.request import JobParser, Request, RunLookup
from wtmaint.runs.results import amend_results, draw_figures, write_results
from wtmaint.runs.resuming import take_over
from wtmaint.runs.study import Context, Outcome, Progress, Study, no_progress

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Completed:
    outcome: Outcome
    folder: Path | None


def execute(
    request: Request, parse_job: JobParser, write: bool = True, progress: Progress = no_progress
) -> Completed:
    """Check the request, run its study, and write the results to a run folder."""
    jobs = request.arguments.get("jobs")
    lookup = RunLookup(
        request.runs_dir or default_runs_dir(),
        parse_job=parse_job,
        named_code=request.named_code(),
        named_jobs=Path(os.path.realpath(locate(str(jobs), Path()))) if jobs else None,
    )
    context = _context(request, progress)
    if request.resume is not None:
        run, resumed = take_over(request, lookup)
        if resumed is None:
            return Completed(_as_written(run), run.folder)
        return _run_into(run, resumed, context)

    try:
        checked = check_request(request, lookup)
    except UnnamedCodeError as error:
        problem = "a policy file is imported only if a command line or a job names it"
        hint = "In Python, import it yourself, and pass the callable."
        raise InputError(problem, Place(str(error.code)), hint) from None
    if amended := checked.study.amends:
        outcome = perform(checked.study, context)
        amend_results(amended, outcome)
        return Completed(outcome, amended.folder)
    if not write:
        return Completed(perform(checked.study, replace(context, figures=False)), None)
    return _run_into(checked.create_run(lookup.runs_dir), checked, context)


def perform(study: Study, context: Context) -> Outcome:
    """Run a study and draw its figures. This writes nothing, so it can run on any machine."""
    with threadpool_limits(1):  # The episodes' threads use the cores, and BLAS's would compete.
        outcome = study.run(context)
    if context.figures:
        with context.progress("drawing", None):
            try:
                outcome.files |= draw_figures(type(study), study.model, outcome.tables)
            except Exception as error:  # A fault in a figure must not cost the results.
                log.error("the figures could not be drawn: %s", explain(error), exc_info=error)
    return outcome


def _run_into(run: Run, checked: CheckedRequest, context: Context) -> Completed:
    context = replace(
        context, figures=checked.request.figures, folder=run.folder, workspace=run.workspace
    )
    with _recording_failure(run), listening(run.record):
        checked.begin(run)
        outcome = perform(checked.study, context)
        write_results(run, type(checked.study), outcome)
    return Completed(outcome, run.folder)


def _context(request: Request, progress: Progress) -> Context:
    limits.require_range("--threads", request.threads, 1, limits.THREADS)
    limits.require_range("--workers", request.workers, 1, limits.THREADS)
    if request.workers and request.scheduler:
        raise InputError("give --workers or --scheduler, and not both")
    return Context(
        threads=request.threads or loky.cpu_count(),
        workers=request.workers or 1,
        scheduler=request.scheduler,
        figures=request.figures,
        progress=progress,
    )


@contextlib.contextmanager
def _recording_failure(run: Run) -> Iterator[None]:
    """Record in the run whatever stops the block. Bad input removes a folder that holds no work."""
    try:
        yield
    except InputError as error:
        if run.workspace.exists() or run.resumed:
            run.abandon("failed", str(error))
        else:
            run.discard()
        raise
    except Exception as error:
        run.abandon("failed", explain(error))
        raise
    except BaseException:
        run.abandon("interrupted")
        raise


def _as_written(run: Run) -> Outcome:
    """The outcome of a run that was done before, from its folder."""
    tables = {"summary": read_table(run.folder / "summary.csv")}
    return Outcome(tables, run.manifest.get("finding", ""), run.manifest.get("notes", []))
