"""`batch`: many commands, each in a run folder of its own, in the order that they need."""

from __future__ import annotations

import contextlib
import json
import logging
import shlex
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.inputs.errors import Fault, InputError, refuse
from wtmaint.inputs.files import locate
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.schema import check
from wtmaint.inputs.yamlfile import read_yaml
from wtmaint.output.atomic import write_json
from wtmaint.runs.folder import Run, read_manifest
from wtmaint.runs.jobfile import PLACEHOLDER, Figure, JobEntry, JobFile
from wtmaint.runs.jobs import Job, amend, deliver, explain
from wtmaint.runs.pools import Pool, open_pool
from wtmaint.runs.request import PromisedRunError, Request, RunLookup
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.loading import find_file

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger(__name__)


class Batch(Study):
    name = "batch"

    def __init__(
        self,
        lookup: RunLookup,
        jobs: str | Path,
        full: bool = False,
        set: Sequence[str] = (),
    ) -> None:
        self.changes = [set] if isinstance(set, str) else list(set)
        path, faults = find_file(jobs), list[Fault]()
        root = read_yaml(path, faults)
        if (table := root.child("published")) and isinstance(table.value, str):
            from wtmaint.inputs.listed import read_list

            root = root.with_child(
                "published", read_list(locate(table.value, table.folder), Figure)
            )
        self.file = check(root, JobFile, faults)
        self.subject, self.directory = path.stem, path.absolute().parent
        self.entries = {job.name: job for job in self.file.jobs if full or not job.only_full}
        lookup.runs_dir = lookup.runs_dir.absolute()
        self.lookup = lookup

        self.ready: dict[str, Job] = {}
        """The jobs that need no other, as they were checked."""
        promised = {f"{{{name}}}": job.words()[0] for name, job in self.entries.items()}
        lookup.promised = promised
        for position, entry in enumerate(self.file.jobs):
            try:
                if entry.name in self.entries:
                    self.ready[entry.name] = self.prepare(entry, {})
            except PromisedRunError:
                pass
            except InputError as error:
                place = root.closest(["jobs", position, "run"]).place
                faults += [fault.within(place, f"job `{entry.name}`: ") for fault in error.faults]
        lookup.promised = {}
        refuse(faults)

    def prepare(self, entry: JobEntry, folders: dict[str, Path]) -> Job:
        """Paths in a job, as in every file, are relative to the file that names them."""
        words = [PLACEHOLDER.sub(lambda m: str(folders.get(m[1], m[0])), w) for w in entry.words()]
        if words[0] not in ("plot", "fit", "site"):  # Before the job's own, which then win.
            words[1:1] = [word for change in self.changes for word in ("--set", change)]
        assert self.lookup.parse_command
        request = self.lookup.parse_command(words)
        _require_plain(request)
        request = replace(request, command=shlex.join(["wtmaint", *words]))
        with contextlib.chdir(self.directory):
            return Job.prepare(request, self.lookup)

    def run(self, context: Context) -> Outcome:
        import pandas as pd

        schedule = _Schedule(self, context)
        schedule.complete()
        summary = pd.DataFrame([schedule.row(name) for name in self.entries])
        done, failed, skipped = map(schedule.with_status, ("done", "failed", "skipped"))
        finding = f"{len(done)} of {counted(len(summary), 'job')} done"
        if failed:
            finding += f": {joined(failed)} failed"
        if skipped:
            finding += f", so {joined(skipped)} did not run"
        outcome = Outcome({"summary": summary}, f"{finding}.", failed=bool(failed))
        if self.file.published:
            from wtmaint.runs.published import hold_against

            hold_against(self.file.published, {n: schedule.folders[n] for n in done}, outcome)
        outcome.notes += filter(None, [self.file.note.strip()])
        return outcome

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        from wtmaint.output.views import jobs

        return jobs(summary)


class _Schedule:
    """One attempt at a batch. The workspace remembers each job's folder for the next."""

    def __init__(self, batch: Batch, context: Context) -> None:
        assert context.workspace
        self.batch, self.context, self.record = batch, context, context.workspace / "jobs.json"
        self.folders: dict[str, Path] = {}
        self.status = dict.fromkeys(batch.entries, "waiting")
        self.errors: dict[str, str] = {}
        self.runs: dict[str, Run] = {}
        with contextlib.suppress(OSError, ValueError):
            for name, folder in json.loads(self.record.read_bytes()).items():
                with contextlib.suppress(InputError):  # A deleted folder's job starts afresh.
                    done = read_manifest(Path(folder))["status"] == "done"
                    self.folders[name], self.status[name] = (
                        Path(folder),
                        "done" if done else "waiting",
                    )

    def with_status(self, status: str) -> list[str]:
        return [name for name in self.status if self.status[name] == status]

    def complete(self) -> None:
        try:
            with (
                open_pool(self.context) as pool,
                self.context.progress("jobs", len(self.status)) as advance,
            ):
                advance(len(self.with_status("done")))
                while self._start_some(pool):
                    self._finish(*pool.next_finished())
                    advance(1)
        finally:
            for run in self.runs.values():
                run.abandon("interrupted")

    def row(self, name: str) -> dict[str, Any]:
        folder = self.folders.get(name)
        return {
            "name": name,
            "status": self.status[name],
            "run": str(folder or ""),
            "seconds": read_manifest(folder)["seconds"] if folder else float("nan"),
            "error": self.errors.get(name, ""),
        }

    def _start_some(self, pool: Pool) -> bool:
        for name in self.with_status("waiting"):
            needed = {self.status[need] for need in self.batch.entries[name].needs()}
            if needed & {"failed", "skipped"}:
                self.status[name] = "skipped"
            elif needed <= {"done"} and pool.has_room:
                try:
                    self._start(name, pool)
                except Exception as error:
                    self._fail(name, error)
        return pool.busy > 0

    def _start(self, name: str, pool: Pool) -> None:
        entry = self.batch.entries[name]
        job = self.batch.prepare(entry, self.folders) if entry.needs() else self.batch.ready[name]
        self.batch.ready[name], self.status[name] = job, "running"
        log.info("job %s starts", name)
        context = replace(self.context, figures=self.context.figures and job.request.figures)
        if job.study.amends:
            pool.submit(name, job.task, context.elsewhere(None, None))
            return
        earlier = self.folders.get(name)
        run = Run.reopen(earlier) if earlier else job.open(self.batch.lookup.runs_dir)
        self.runs[name] = run
        self._remember(name, run.folder)
        job.begin(run)
        pool.submit(name, job.task, context.elsewhere(run.folder, run.workspace))

    def _finish(self, name: str, future: Future[Outcome]) -> None:
        try:
            if amended := self.batch.ready[name].study.amends:
                amend(future.result(), amended)
                self._remember(name, amended)
            else:
                deliver(future.result(), self.runs[name])
                del self.runs[name]
        except Exception as error:
            self._fail(name, error)
        else:
            self.status[name] = "done"
            log.info("job %s is done", name)

    def _remember(self, name: str, folder: Path) -> None:
        self.folders[name] = folder
        write_json(self.record, self.folders)

    def _fail(self, name: str, error: Exception) -> None:
        self.status[name], self.errors[name] = "failed", explain(error)
        log.error("job %s failed: %s", name, self.errors[name], exc_info=error)
        if run := self.runs.pop(name, None):
            run.abandon("failed", self.errors[name])


def _require_plain(request: Request) -> None:
    if request.study == "batch":
        raise InputError("a batch cannot run a batch", hint="Put its jobs in this file.")
    if request.resume or request.runs_dir:
        flag = "--resume" if request.resume else "--runs-dir"
        raise InputError(f"a job cannot take {flag}", hint="Give it to the batch.")
    if request.workers or request.scheduler:
        log.warning("a job's --workers and --scheduler are ignored; the batch's own decide")
