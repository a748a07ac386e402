"""What a row of a state file says of a part's open job: which it is, and how far it has got."""

from typing import NamedTuple

from wtmaint.engine.fleetstate import StateRow
from wtmaint.models.farm.components import Component, Failure
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.work import Work


class Progress(NamedTuple):
    job: Work
    position: int
    """Of its next phase, from 0."""
    hours_done: float
    """Of that phase."""

    @property
    def is_begun(self) -> bool:
        return self.position > 0 or self.hours_done > 0

    @property
    def is_in_port(self) -> bool:
        return sum(step.tow is not None for step in self.job.steps[: self.position]) == 1


def failures(farm: FarmKeys) -> dict[str, Failure]:
    """The components and the shared assets by name, in the order of their tasks."""
    return {part.name: part for part in (*farm.components, *farm.shared_assets)}


def hours_of(job: Work) -> float:
    """Its hours of work, to which tows do not count."""
    return sum(step.hours or 0.0 for step in job.steps)


def open_job(part: Failure, row: StateRow) -> Work | None:
    """The repair of a part that has failed, or the renewal of one with a known defect."""
    if row.cells["failed"] == 1:
        return part
    return part.renewal if isinstance(part, Component) and row.cells["defect"] == 1 else None


def progress(part: Failure, row: StateRow) -> Progress | None:
    """None if the part has no open job."""
    job = open_job(part, row)
    return progress_of(job, row.cells["hours_left"]) if job else None


def progress_of(job: Work, hours_left: float) -> Progress:
    """The hours left are those at the job's end. A tow just before them is still to come."""
    done = round(hours_of(job) - hours_left, 6)
    position = 0
    while done > 0 and done >= (hours := job.steps[position].hours or 0.0):
        done = round(done - hours, 6)
        position += 1
    return Progress(job, position, done if done > 0 else 0.0)
