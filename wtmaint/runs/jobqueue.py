"""Run a batch's jobs, each into a run folder of its own, in the order that they need."""

import contextlib
import functools
import logging
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Literal

from wtmaint.inputs.errors import InputError
from wtmaint.runs.folder import Run, read_manifest
from wtmaint.runs.jobfile import JobEntry
from wtmaint.runs.logs import explain
from wtmaint.runs.pools import open_pool
from wtmaint.runs.provenance import CheckedRequest
from wtmaint.runs.results import amend_results, write_results
from wtmaint.runs.runner import perform
from wtmaint.runs.study import Context
from wtmaint.runs.tasks import Pool, TaskResult
from wtmaint.runs.workspace import keep, recall

log = logging.getLogger(__name__)

JobStatus = Literal["waiting", "running", "done", "failed", "skipped"]
CheckJob = Callable[[JobEntry, Mapping[str, Path]], CheckedRequest]
"""Checks a job, given the folders of the jobs before it."""


class JobQueue:
    """One attempt at a batch. The workspace remembers each job's folder for the next attempt."""

    def __init__(
        self, jobs: Mapping[str, JobEntry], check: CheckJob, runs_dir: Path, context: Context
    ) -> None:
        assert context.workspace
        self.status: dict[str, JobStatus] = dict.fromkeys(jobs, "waiting")
        self.folders: dict[str, Path] = {}
        self.errors: dict[str, str] = {}
        self._jobs = jobs
        self._check = check
        self._runs_dir = runs_dir
        self._context = context
        self._record = context.workspace / "jobs.json"
        self._started: dict[str, CheckedRequest] = {}
        self._open_runs: dict[str, Run] = {}
        self._recall_folders()

    def with_status(self, status: JobStatus) -> list[str]:
        return [name for name in self.status if self.status[name] == status]

    def run(self) -> None:
        bar = self._context.progress("jobs", len(self._jobs))
        try:
            with open_pool(self._context) as pool, bar as advance:
                advance(len(self.with_status("done")))
                self._start_ready_jobs(pool)
                while pool.busy:
                    self._finish(*pool.next_finished())
                    advance(1)
                    self._start_ready_jobs(pool)
        finally:
            for run in self._open_runs.values():
                run.abandon("interrupted")

    def _recall_folders(self) -> None:
        """Look for them beside the batch's own, so that a copy never writes to the original."""
        for name, recorded in (recall(self._record) or {}).items():
            folder = self._runs_dir / PurePath(recorded).name
            with contextlib.suppress(InputError):  # A job whose folder is gone starts afresh.
                if read_manifest(folder)["status"] == "done":
                    self.status[name] = "done"
                self.folders[name] = folder

    def _remember(self, name: str, folder: Path) -> None:
        self.folders[name] = folder
        keep(self._record, {name: folder.name for name, folder in self.folders.items()})

    def _start_ready_jobs(self, pool: Pool) -> None:
        for name in self.with_status("waiting"):
            needed = {self.status[need] for need in self._jobs[name].needs()}
            if needed & {"failed", "skipped"}:
                self.status[name] = "skipped"
            elif needed <= {"done"} and pool.has_room:
                try:
                    self._start(name, pool)
                except Exception as error:
                    self._fail(name, error)

    def _start(self, name: str, pool: Pool) -> None:
        self._started[name] = checked = self._check(self._jobs[name], self.folders)
        self.status[name] = "running"
        log.info("job %s starts", name)
        context = replace(self._context, figures=self._context.figures and checked.request.figures)
        task = functools.partial(perform, checked.study)
        if checked.study.amends:
            pool.submit(name, task, context.for_task(None, None))
            return
        earlier = self.folders.get(name)
        run = Run.reopen(earlier) if earlier else checked.create_run(self._runs_dir)
        self._open_runs[name] = run
        self._remember(name, run.folder)
        checked.begin(run)
        pool.submit(name, task, context.for_task(run.folder, run.workspace))

    def _finish(self, name: str, result: TaskResult) -> None:
        study = self._started.pop(name).study
        try:
            if study.amends:
                amend_results(study.amends, result.unwrap())
                self._remember(name, study.amends.folder)
            else:
                run = self._open_runs[name]
                for warning in result.warnings:
                    run.warn(warning)
                write_results(run, type(study), result.unwrap())
                del self._open_runs[name]
        except Exception as error:
            self._fail(name, error)
        else:
            self.status[name] = "done"
            log.info("job %s is done", name)

    def _fail(self, name: str, error: Exception) -> None:
        self.status[name] = "failed"
        self.errors[name] = explain(error)
        log.error("job %s failed: %s", name, self.errors[name], exc_info=error)
        if run := self._open_runs.pop(name, None):
            run.abandon("failed", self.errors[name])
