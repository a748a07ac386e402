"""A plan as tables: its costs, its visits, its trips, and what it leaves over."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.reasons import Reasons
from wtmaint.models.farm.scheduling.stretches import Stretch, members_allowing, stretches_of
from wtmaint.models.farm.scheduling.workloads import DAY, HOUR
from wtmaint.numerics.arrays import Ints

_SCHEDULE = (
    *("date", "vessel", "turbine", "job", "start", "end", "technicians", "finishes", "chance"),
    *("reason", "id", "phase", "hours", "visit", "pick_up"),
)
_TRIPS = ("date", "vessel", "leaves", "back", "teams", "technicians")
_LEFT_OVER = ("id", "turbine", "job", "hours_left", "reason")
_COSTS = ("lost_revenue", "vessel_cost", "lateness", "left_over")
_REMOTE = "remote"


class Entry(NamedTuple):
    """A stretch of work within one day, in its place in the plan."""

    turbine: int
    craft: int
    stretch: Stretch
    left: Ints
    """[job]: the turbine's work before it."""
    follows: bool
    """Whether its team has just done another phase or job there."""


def tables(baseline: Plan, plan: Plan, bound: float) -> dict[str, pd.DataFrame]:
    farm = plan.problem.visits.coming.catalogue.farm
    rows = [_summary_row("oldest-first", baseline), _summary_row("schedule", plan)]
    summary = pd.DataFrame(rows)
    summary.insert(1, "objective", "cost")
    summary.insert(2, "unit", farm.currency)
    summary.insert(4, "bound", min(bound, plan.cost))
    summary.insert(5, "gain", baseline.cost - summary["mean"])

    reasons = Reasons(plan)
    entries = sorted(_entries(plan), key=lambda entry: _place_in_the_plan(plan, entry))
    visits = [
        (entry.turbine, entry.stretch.booking, entry.stretch.start // DAY) for entry in entries
    ]
    numbers = {visit: number for number, visit in enumerate(dict.fromkeys(visits), 1)}
    work = [
        _schedule_row(plan, entry, reasons) | {"visit": numbers[visit]}
        for entry, visit in zip(entries, visits, strict=True)
    ]
    return {
        "summary": summary,
        "schedule": pd.DataFrame(work, columns=_SCHEDULE),
        "trips": pd.DataFrame(_trips(plan, entries), columns=_TRIPS),
        "left_over": pd.DataFrame(_left_over(plan, reasons), columns=_LEFT_OVER),
        "limits": _limits(plan),
    }


def _entries(plan: Plan) -> Iterator[Entry]:
    """In each turbine's order of time."""
    problem = plan.problem
    for turbine, graph in enumerate(problem.graphs):
        path, choices = plan.courses[turbine]
        left = graph.left[0].copy()
        for arc, choice in zip(path[graph.booking[path] != NO_BOOKING], choices, strict=True):
            craft = int(problem.resources.craft_of[choice])
            stretches = stretches_of(problem.visits, graph, arc)
            for stretch in stretches:
                follows = stretch.step != stretches[0].step or stretch.job != stretches[0].job
                for day in range(stretch.start // DAY, -(-stretch.end // DAY)):
                    start, end = max(stretch.start, DAY * day), min(stretch.end, DAY * (day + 1))
                    yield Entry(
                        turbine, craft, stretch._replace(start=start, end=end), left.copy(), follows
                    )
                    left[stretch.job] -= end - start


def _place_in_the_plan(plan: Plan, entry: Entry) -> tuple[int, ...]:
    """By day and craft, with the rows of one visit together."""
    booking = plan.problem.visits.bookings[entry.stretch.booking]
    return entry.stretch.start // DAY, booking.vessel, entry.craft, booking.start, entry.turbine


def _final_work(plan: Plan, turbine: int) -> Ints:
    """[job]: what is left at the end."""
    graph = plan.problem.graphs[turbine]
    return np.asarray(graph.left[graph.head[plan.courses[turbine].path[-1]]])


def _summary_row(name: str, plan: Plan) -> dict[str, Any]:
    problem = plan.problem
    costs = dict.fromkeys(_COSTS, 0.0) | {"vessel_cost": plan.occupancy.fuel}
    finished = visits = 0
    for turbine, graph in enumerate(problem.graphs):
        left = _final_work(plan, turbine)
        booked = [problem.visits.bookings[k] for k in graph.booked(plan.courses[turbine].path)]
        costs["vessel_cost"] += sum(problem.visits.cost_of_moving(each.vessel) for each in booked)
        costs["left_over"] += float(graph.workload.left_over(left[None])[0])
        finished += int((left == 0).sum())
        visits += len(booked)
    for entry in _entries(plan):
        if _finishes(entry):
            workload = problem.graphs[entry.turbine].workload
            job = workload.jobs[entry.stretch.job]
            costs["lateness"] += float(workload.lateness(job, np.array(entry.stretch.end)))
    costs["lost_revenue"] = round(plan.cost - sum(costs.values()), 6) + 0.0
    return {"policy": name, "mean": plan.cost, **costs, "finished": finished, "visits": visits}


def _finishes(entry: Entry) -> bool:
    return bool(entry.left[entry.stretch.job] == entry.stretch.end - entry.stretch.start)


def _schedule_row(plan: Plan, entry: Entry, reasons: Reasons) -> dict[str, Any]:
    visits = plan.problem.visits
    stretch = entry.stretch
    order = plan.problem.turbines[entry.turbine].orders[stretch.job]
    day = stretch.start // DAY
    pick_up = ""
    if stretch.booking in visits.drops:
        spell, place = visits.drops[stretch.booking]
        pick_up = _clock(int(spell.pick_ups[place]), day)
    return {
        "date": visits.coming.dates[day].isoformat(),
        "vessel": _craft_name(plan, entry),
        "turbine": order.turbine,
        "job": order.job,
        "start": _clock(stretch.start, day),
        "end": _clock(stretch.end, day),
        "technicians": visits.bookings[stretch.booking].team,
        "finishes": _finishes(entry),
        "chance": float(members_allowing(visits, stretch).mean()),
        "reason": reasons.for_work(entry.turbine, stretch, entry.left, entry.follows),
        "id": order.id,
        "phase": stretch.step.name,
        "hours": round((stretch.end - stretch.start) / HOUR, 4),
        "pick_up": pick_up,
    }


def _trips(plan: Plan, entries: list[Entry]) -> Iterator[tuple[Any, ...]]:
    """A row for each craft and shift in which it drops teams."""
    visits = plan.problem.visits
    drops = [
        entry for entry in entries if entry.stretch.booking in visits.drops and not entry.follows
    ]

    def trip(entry: Entry) -> tuple[int, int, int]:
        spell = visits.drops[entry.stretch.booking][0]
        return spell.vessel, spell.opens, entry.craft

    for _, group in groupby(drops, trip):
        aboard = list(group)
        spell = visits.drops[aboard[0].stretch.booking][0]
        yield (
            visits.coming.dates[spell.day].isoformat(),
            _craft_name(plan, aboard[0]),
            _clock(spell.opens, spell.day),
            _clock(spell.closes, spell.day),
            len(aboard),
            sum(visits.bookings[entry.stretch.booking].team for entry in aboard),
        )


def _left_over(plan: Plan, reasons: Reasons) -> Iterator[tuple[Any, ...]]:
    for number, turbine in enumerate(plan.problem.turbines):
        left = _final_work(plan, number)
        for job in np.flatnonzero(left).tolist():
            order = turbine.orders[job]
            hours = round(left[job] / HOUR, 4)
            yield order.id, order.turbine, order.job, hours, reasons.for_leaving(number, job, left)


def _limits(plan: Plan) -> pd.DataFrame:
    """The weather limits of the vessels that are there."""
    coming = plan.problem.visits.coming
    rows = [
        (name, vessel.own_limits.wind_ms, vessel.own_limits.wave_m)
        for number, (name, vessel) in enumerate(coming.catalogue.farm.vessels.items())
        if coming.is_there[:, number].any()
    ]
    table = pd.DataFrame(rows, columns=["vessel", "wind_ms", "wave_m"])
    return table.astype({"wind_ms": float, "wave_m": float})


def _craft_name(plan: Plan, entry: Entry) -> str:
    """As in `ctv 2`, where there are several."""
    visits = plan.problem.visits
    booking = visits.bookings[entry.stretch.booking]
    name = [*visits.coming.catalogue.farm.vessels, _REMOTE][booking.vessel]
    return f"{name} {entry.craft + 1}" if booking.craft > 1 else name


def _clock(minute: int, day: int) -> str:
    """The day's last midnight is 24:00."""
    hours, minutes = divmod(minute - DAY * day, HOUR)
    return f"{hours:02}:{minutes:02}"
