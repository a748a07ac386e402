"""`batch`: many commands, each in a run folder of its own, in the order that they need."""

import logging
import math
import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.inputs.errors import Fault, InputError, refuse
from wtmaint.inputs.files import locate
from wtmaint.inputs.listed import read_list
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.schema import check
from wtmaint.inputs.yamlfile import read_yaml
from wtmaint.output import views
from wtmaint.runs.code import Code, UnnamedCodeError, working_in
from wtmaint.runs.folder import read_manifest
from wtmaint.runs.jobfile import PLACEHOLDER, JobEntry, JobFile, PublishedFigure
from wtmaint.runs.jobqueue import JobQueue
from wtmaint.runs.provenance import CheckedRequest, check_request
from wtmaint.runs.published import hold_against
from wtmaint.runs.request import PromisedRunError, Request, RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.loading import find_file

log = logging.getLogger(__name__)

_COMMANDS_WITHOUT_A_SCENARIO = ("plot", "fit", "site")


class BatchStudy(Study):
    name = "batch"

    def __init__(
        self,
        lookup: RunLookup,
        jobs: str | Path | None = None,
        full: bool = False,
        set: Sequence[str] | None = None,
    ) -> None:
        path = find_file(required(jobs, "JOBS.yaml"))
        faults: list[Fault] = []
        root = read_yaml(path, faults)
        if (table := root.child("published")) and isinstance(table.value, str):
            figures = read_list(locate(table.value, table.folder), PublishedFigure)
            root = root.with_child("published", figures)
        self.file = check(root, JobFile, faults)
        self.jobs = {job.name: job for job in self.file.jobs if full or not job.only_full}
        if not self.jobs:
            raise InputError("every job is marked `only_full`", root.place, "Add --full.")
        self.subject = path.stem
        self.path = Path(os.path.realpath(path))
        self.directory = path.absolute().parent
        self.changes = [set] if isinstance(set, str) else list(set or ())
        self.lookup = lookup
        lookup.runs_dir = lookup.runs_dir.absolute()  # Jobs are checked in the file's folder.

        # Every job is checked now, as far as it can be without the folders of those before it.
        self.checked: dict[str, CheckedRequest] = {}
        lookup.promised = {f"{{{name}}}": job.words()[0] for name, job in self.jobs.items()}
        for position, job in enumerate(self.file.jobs):
            try:
                if job.name in self.jobs:
                    self.checked[job.name] = self._check(job, {})
            except PromisedRunError:
                pass
            except InputError as error:
                place = root.closest(["jobs", position, "run"]).place
                faults += [fault.within(place, f"job `{job.name}`: ") for fault in error.faults]
        lookup.promised = {}
        refuse(faults)

    def run(self, context: Context) -> Outcome:
        def checked(job: JobEntry, folders: Mapping[str, Path]) -> CheckedRequest:
            return self._check(job, folders) if job.needs() else self.checked[job.name]

        queue = JobQueue(self.jobs, checked, self.lookup.runs_dir, context)
        queue.run()
        summary = pd.DataFrame([_row(queue, name) for name in self.jobs])
        done = queue.with_status("done")
        finding = f"{len(done)} of {counted(len(summary), 'job')} done"
        if failed := queue.with_status("failed"):
            finding += f": {joined(failed)} failed"
        if skipped := queue.with_status("skipped"):
            finding += f", so {joined(skipped)} did not run"
        outcome = Outcome({"summary": summary}, f"{finding}.", failed=bool(failed))
        if self.file.published:
            hold_against(self.file.published, {name: queue.folders[name] for name in done}, outcome)
        if note := self.file.note.strip():
            outcome.notes.append(note)
        return outcome

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return views.jobs(summary)

    def _check(self, job: JobEntry, folders: Mapping[str, Path]) -> CheckedRequest:
        """Paths in a job are relative to the jobs file, as they are in every file."""
        words = [PLACEHOLDER.sub(lambda m: str(folders.get(m[1], m[0])), w) for w in job.words()]
        if words[0] not in _COMMANDS_WITHOUT_A_SCENARIO:
            # The batch's changes come first, so that the job's own override them.
            words[1:1] = [word for change in self.changes for word in ("--set", change)]
        if {"latest", "--policy=latest"}.intersection(words):
            self.lookup.finished_run("latest")  # Settle it now, before any job has finished.
        assert self.lookup.parse_job
        request = self.lookup.parse_job(words)
        _require_plain(request)
        request = replace(request, command=shlex.join(["wtmaint", *words]))
        with working_in(self.directory):
            self.lookup.named_code = self._named_code(job, request)
            return check_request(request, self.lookup)

    def _named_code(self, job: JobEntry, request: Request) -> frozenset[Code]:
        """The job's policy files. They count only if the user has just named the jobs file."""
        named = set()
        for spelling in request.policies():
            if not (code := Code.parse(spelling)):
                continue
            is_as_written = any(word.endswith(spelling) for word in job.words())
            if PLACEHOLDER.search(spelling) or not is_as_written:
                problem = "a policy file is never taken from a run folder"
                raise InputError(problem, hint="Write the file's own path.")
            if self.path != self.lookup.named_jobs:
                raise UnnamedCodeError(code, shlex.quote(str(self.path)))
            named.add(code)
        return frozenset(named)


def _row(queue: JobQueue, name: str) -> dict[str, Any]:
    folder = queue.folders.get(name)
    return {
        "name": name,
        "status": queue.status[name],
        "run": str(folder or ""),
        "seconds": read_manifest(folder)["seconds"] if folder else math.nan,
        "error": queue.errors.get(name, ""),
    }


def _require_plain(request: Request) -> None:
    if request.study is BatchStudy:
        raise InputError("a batch cannot run a batch", hint="Put its jobs in this file.")
    if request.resume or request.runs_dir:
        flag = "--resume" if request.resume else "--runs-dir"
        raise InputError(f"a job cannot take {flag}", hint="Give it to the batch.")
    if request.workers or request.scheduler:
        log.warning("a job's --workers and --scheduler are ignored; the batch's own decide")
