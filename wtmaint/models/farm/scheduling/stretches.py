"""A plan's arcs as stretches of work, each with its times and its chance."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.graphs import Graph, team_work
from wtmaint.models.farm.scheduling.visits import Visits
from wtmaint.models.farm.scheduling.workloads import HOUR, Progress, Step
from wtmaint.numerics.arrays import Bools


class Stretch(NamedTuple):
    """Work without a break on one phase."""

    booking: int
    job: int
    step: Step
    access: int
    start: int
    end: int


def stretches_of(visits: Visits, graph: Graph, arc: int) -> list[Stretch]:
    """The work of an arc that is a visit."""
    booking = int(graph.bookings[graph.booking[arc]])
    before, after = graph.left[graph.tail[arc]], graph.left[graph.head[arc]]
    if booking in graph.stays:
        job = int((before != after).argmax())
        step = next(s for s in graph.workload.jobs[job].steps if s.is_in_hand(before[job]))
        options = visits.options(step)
        access = int(options["access"][options["vessel"] == visits.bookings[booking].vessel][0])
        return [Stretch(booking, job, step, access, *run) for run in graph.stays[booking].runs]

    spell, place = visits.drops[booking]
    now = Progress(before[None], np.array([spell.opens]), np.zeros(1))
    stretches = []
    for work in team_work(graph.workload, visits, spell, now, np.array([place])):
        times = int(work.start[0]), int(work.after.clock[0])
        stretches.append(Stretch(booking, work.job, work.step, work.access, *times))
        if (work.after.left == after).all():
            break
    return stretches


def members_allowing(visits: Visits, stretch: Stretch) -> Bools:
    """[member]: whether its weather lets the team go out, do this work and come back."""
    fair = visits.coming.fair_members

    def holds(access: int, start: int, end: int) -> Bools:
        return np.asarray(fair[access, :, start // HOUR : -(-end // HOUR)].all(axis=1))

    if stretch.booking not in visits.drops:
        return holds(stretch.access, stretch.start, stretch.end)
    spell, place = visits.drops[stretch.booking]
    if not visits.coming.catalogue.farm.part_shifts:
        return holds(stretch.access, spell.opens, spell.closes)
    back = stretch.end + spell.closes - int(spell.pick_ups[place])
    return holds(spell.vessel, spell.opens, back) & holds(
        stretch.access, stretch.start, stretch.end
    )
