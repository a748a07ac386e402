"""A batch's file: named command lines, and the published figures to hold them against."""

import re
import shlex
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wtmaint.inputs.errors import suggest
from wtmaint.inputs.fields import Amount, Label
from wtmaint.inputs.schema import ConflictError, Section

_NAME = r"\w[\w.-]{0,99}"
PLACEHOLDER = re.compile(rf"\{{({_NAME})\}}")
_SHELL = {"|", "||", "&", "&&", ";", ">", ">>", "<", "2>", "2>&1"}


class JobEntry(Section):
    name: Label
    """Letters, digits, `-`, `_` and `.`; `{name}` in a later job is this one's run folder."""
    run: str
    """A wtmaint command line, which no shell ever sees."""
    only_full: bool = False
    """Run it only under `--full`."""

    @model_validator(mode="after")
    def _is_a_command(self) -> Self:
        if not re.fullmatch(_NAME, self.name):
            raise ConflictError(["name"], "may hold only letters, digits, `-`, `_` and `.`")
        try:
            words = self.words()
        except ValueError as error:
            raise ConflictError(["run"], f"cannot be read: {str(error).lower()}") from None
        if not words:
            raise ConflictError(["run"], "is empty", "Write a command, such as `solve FILE`.")
        if marks := _SHELL.intersection(words):
            hint = "A job is one wtmaint command; make another job of the rest."
            raise ConflictError(["run"], f"holds `{min(marks)}`, but no shell runs it", hint)
        return self

    def words(self) -> list[str]:
        words = shlex.split(self.run)
        return words[1:] if words[:1] == ["wtmaint"] else words

    def needs(self) -> list[str]:
        return list(dict.fromkeys(PLACEHOLDER.findall(self.run)))


class PublishedFigure(Section):
    """A published number, and the cell of a job's summary that answers to it."""

    what: Label
    """Where it stands in the paper, and what it is."""
    at: Annotated[tuple[Label, ...], Field(min_length=2, max_length=2)] | None = None
    """Its row and column in a grid of all the figures that share its `what`."""
    value: float | None = None
    """As published; without it, only ours is shown."""
    stderr: Amount = 0.0
    """Its standard error, where the paper gives the means to find one."""
    tolerance: Amount = 0.0
    """The difference that its rounding or its method explains."""
    job: Label
    """The job that gives our value."""
    table: Label = "summary"
    """Which of that job's CSV files."""
    policy: str | None = None
    """Picks the row; it may be given without its parameters."""
    row: dict[str, str | float | bool] = {}  # noqa: RUF012 (pydantic copies defaults)
    """Other cells that pick the row."""
    column: str | None = None
    """By default the objective: exact if possible, or else the mean."""
    relative_to: str | None = None
    """A policy. The figure is then a percentage of its `mean`, `median`, `var95` or `cvar95`."""
    expect: Literal["same", "no-worse"] = "same"
    """`no-worse` is for a figure that a better search or learner may beat."""
    note: str = ""
    """Why ours differs, if it does."""


class JobFile(Section):
    jobs: Annotated[tuple[JobEntry, ...], Field(min_length=1)]
    """The commands, each with a `name` and what to `run`."""
    published: tuple[PublishedFigure, ...] = ()
    """A paper's figures, to be shown beside ours; a list, or the path of a table."""
    note: str = ""
    """Printed under the results."""

    @model_validator(mode="after")
    def _names_earlier_jobs(self) -> Self:
        names = [job.name for job in self.jobs]
        earlier = dict[str, JobEntry]()
        for position, job in enumerate(self.jobs):
            if job.name in earlier:
                hint = "Give each job a name of its own."
                raise ConflictError(["jobs", position, "name"], f"repeats `{job.name}`", hint)
            for need in job.needs():
                keys: list[str | int] = ["jobs", position, "run"]
                if need not in earlier:
                    hint = (
                        "Move that job above this one." if need in names else suggest(need, earlier)
                    )
                    raise ConflictError(keys, f"names {{{need}}}, which is no earlier job", hint)
                if earlier[need].only_full and not job.only_full:
                    raise ConflictError(keys, f"needs {{{need}}}, which runs only under --full")
            earlier[job.name] = job
        for position, figure in enumerate(self.published):
            if figure.job not in earlier:
                hint = suggest(figure.job, names)
                raise ConflictError(["published", position, "job"], "names no job", hint)
        return self
