"""Carry out a request from start to end, for the command line and the Python API alike."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError
from wtmaint.runs.folder import Run
from wtmaint.runs.jobs import Job, accounting_for, amend, deliver, logging_to, perform
from wtmaint.runs.request import Request, RunLookup
from wtmaint.runs.resuming import take_over
from wtmaint.runs.study import Context, Outcome, Progress, no_progress


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    folder: Path | None


def execute(
    request: Request,
    lookup: RunLookup,
    write: bool = True,
    progress: Progress = no_progress,
) -> Report:
    context = _context(request, progress)
    if request.resume is not None:
        run, job = take_over(request, lookup)
        if job is None:
            return Report(_as_written(run), run.folder)
        context = replace(context, figures=job.request.figures)
    else:
        job = Job.prepare(request, lookup)
        if job.study.amends:
            outcome = _perform(job, context)
            amend(outcome, job.study.amends)
            return Report(outcome, job.study.amends)
        if not write:
            return Report(_perform(job, replace(context, figures=False)), None)
        run = job.open(lookup.runs_dir)

    with accounting_for(run), logging_to(run.log):
        job.begin(run)
        outcome = _perform(job, replace(context, folder=run.folder, workspace=run.workspace))
        deliver(outcome, run)
    return Report(outcome, run.folder)


def _context(request: Request, progress: Progress) -> Context:
    limits.require_range("--threads", request.threads, 1, limits.THREADS)
    limits.require_range("--workers", request.workers, 1, limits.THREADS)
    if request.workers and request.scheduler:
        raise InputError("give --workers or --scheduler, and not both")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads, workers = request.threads or cores or 1, request.workers or 1
    return Context(threads, workers, request.scheduler, request.figures, progress=progress)


def _perform(job: Job, context: Context) -> Outcome:
    import numpy  # noqa: F401 (its BLAS must be loaded before it can be limited)
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):  # The episodes' threads take the cores; BLAS's would fight them.
        return perform(job.study, context)


def _as_written(run: Run) -> Outcome:
    from wtmaint.output.csvfiles import read_table

    summary = read_table(run.folder / "summary.csv")
    return Outcome(
        {"summary": summary}, run.manifest.get("finding", ""), run.manifest.get("notes", [])
    )
