"""Check and cost a plan from its table alone. Nothing here uses the planner's code.

Times are minutes from today's midnight.
"""

import math
from datetime import date
from itertools import combinations, pairwise

import numpy as np
import pandas as pd

from tests.models.farm.scheduling.weeks import LATE_COST, TODAY, WINDY

DAY = 1440
MEAN_INCOME = 100 / 60
SHIFT = (7 * 60, 19 * 60)


def minute_of(day, clock="00:00"):
    hours, minutes = map(int, clock.split(":"))
    return DAY * (date.fromisoformat(day) - TODAY).days + 60 * hours + minutes


def job_of(farm, order):
    services = {job["name"]: job for job in farm["service"]}
    repairs = {job["name"]: {"derate": 1} | job for job in farm["components"]}
    return repairs.get(order["job"]) or {"derate": 0} | services[order["job"]]


def minutes_of(farm, order):
    job = job_of(farm, order)
    hours = order.get("hours_left") or sum(phase["hours"] for phase in job.get("phases", [job]))
    return round(60 * hours)


def fuel_of(farm, vessel):
    """Of one return trip."""
    return 2 * farm["distance_km"] / vessel["speed_kmh"] * vessel.get("cost_per_hour", 0)


def turbine_cost(week, orders, work):
    """For jobs of one phase on the boat. `work` has each order's stretches, as start and end."""
    end = DAY * week.days
    output = np.ones(end)
    cost = 0.0
    level = 1.0
    impaired_days = 7.0
    for order, stretches in zip(orders, work, strict=True):
        derate = job_of(week.farm, order)["derate"]
        left = minutes_of(week.farm, order) - sum(until - since for since, until in stretches)
        finished = end + DAY * (7 + left / 480) if left else stretches[-1][1]
        output[: min(int(finished), end)] *= 1 - derate
        for since, until in stretches:
            output[since:until] = 0
        if "due" in order:
            due = max(minute_of(order["due"]) + DAY, 0)
            cost += LATE_COST * max(finished - due, 0) / DAY
        if left:
            level *= 1 - derate
            impaired_days += left / 480 if derate else 0
            cost += LATE_COST + (1 - derate) * left * MEAN_INCOME
            cost += fuel_of(week.farm, week.farm["vessels"]["boat"]) * left / 480
    income = np.where(week.wind == WINDY, MEAN_INCOME, 0).repeat(60)
    return cost + income @ (1 - output) + (1 - level) * impaired_days * DAY * MEAN_INCOME


def with_minutes(schedule):
    return schedule.assign(
        since=list(map(minute_of, schedule["date"], schedule["start"])),
        until=list(map(minute_of, schedule["date"], schedule["end"])),
        kind=schedule["vessel"].str.replace(r" \d+$", "", regex=True),
        id=schedule["id"].astype(str),
    )


def broken_limits(week, schedule):
    """The names of the rules that the plan breaks. Every order needs an `id`."""
    if schedule.empty:
        return set()
    rows = with_minutes(schedule)
    visits = rows.groupby("visit").agg(
        {"turbine": "first", "vessel": "first", "kind": "first", "technicians": "max"}
        | {"since": "min", "until": "max"}
    )
    checks = (*_of_orders(week, rows), *_of_turbines(week, visits), *_of_vessels(week, visits))
    return {name for name, holds in checks if not holds}


def _is_fair(week, limits, since, until):
    hours = slice(int(since // 60), math.ceil(until / 60))
    return (week.wind[hours] <= limits.get("wind_ms", 99)).all() and (
        week.wave[hours] <= limits.get("wave_m", 99)
    ).all()


def _of_orders(week, rows):
    yield "an order for all work", set(rows["id"]) <= {order["id"] for order in week.orders}
    for order in week.orders:
        job = job_of(week.farm, order)
        phases = job.get("phases", [job])
        left = minutes_of(week.farm, order)
        # A phase is in hand while the job has more left than all the later phases take.
        later = [60 * sum(each["hours"] for each in phases[k + 1 :]) for k in range(len(phases))]
        for row in rows[rows["id"] == order["id"]].sort_values("since").itertuples():
            number = next((k for k, rest in enumerate(later) if left > rest), -1)
            phase = phases[number]
            left -= row.until - row.since
            yield "the order's turbine", (row.turbine, row.job) == (order["turbine"], order["job"])
            yield "hours", row.since < row.until and left >= later[number]
            yield "finishes", row.finishes == (left == 0)
            yield "parts", row.since >= minute_of(order.get("parts_arrive", str(TODAY)))
            yield "months", TODAY.month in job.get("months", [TODAY.month])
            yield "vessel", row.kind.replace("remote", "none") in np.ravel(phase["vessel"])
            yield "team", row.kind == "remote" or row.technicians >= phase["technicians"]
            yield "the phase's weather", _is_fair(week, phase, row.since, row.until)
            if phase.get("unbroken"):
                goes_on = (rows["id"] == row.id) & (rows["since"] == row.until)
                yield "unbroken", left == later[number] or goes_on.any()


def _of_turbines(week, visits):
    from_port = [
        name for name, vessel in week.farm["vessels"].items() if _leaves_port_daily(vessel)
    ]
    for _, own in visits.sort_values("since").groupby("turbine"):
        for first, second in pairwise(own.itertuples()):
            yield "one team at a time", first.until <= second.since
        days = own.loc[own["kind"].isin(from_port), "since"] // DAY
        yield "one team from the port a day", days.is_unique


def _leaves_port_daily(vessel):
    return vessel["kind"] in ("ctv", "helicopter")


def _of_vessels(week, visits):
    vessels = week.farm["vessels"]
    visits = visits[visits["kind"] != "remote"].sort_values("since")
    at_sea = visits["kind"].map(lambda name: vessels[name]["kind"] in ("sov", "daughter"))
    at_sea = at_sea.astype(bool)
    shifts = vessels.get("sov", {}).get("shifts", 1)
    visits = visits.assign(
        shift=np.where(at_sea, visits["since"] // (DAY // shifts), visits["since"] // DAY)
    )
    for _, own in visits[~at_sea].groupby("shift"):
        yield "technicians", own["technicians"].sum() <= week.farm["technicians"]["count"]
    for _, own in visits[at_sea].groupby("shift"):
        yield "the SOV's people", own["technicians"].sum() <= vessels["sov"]["technicians"] / shifts

    for name, own in visits.groupby("kind"):
        vessel = vessels[name]
        yield "craft", own["vessel"].nunique() <= vessel.get("count", 1)
        if "charter" in vessel:
            yield "charter", (own["since"] // DAY).isin(week.booked.get(name, ())).all()
        for visit in own.itertuples():
            yield "weather", _is_fair(week, vessel, visit.since, visit.until)
        if vessel["kind"] == "crane":
            for _, lifts in own.groupby("vessel"):
                for first, second in pairwise(lifts.itertuples()):
                    yield "one lift at a time", first.until <= second.since
            continue
        for (_, shift), trip in own.groupby(["vessel", "shift"]):
            hours = DAY * shift + np.array(SHIFT)
            if shifts > 1 and not _leaves_port_daily(vessel):
                hours = DAY // shifts * np.array([shift, shift + 1])
            yield from _of_a_trip(week, vessel, trip, *hours)


def _of_a_trip(week, vessel, trip, opens, closes):
    farm = week.farm
    transfer = 60 * vessel["transfer_hours"]
    transit = 60 * farm["distance_km"] / vessel["speed_kmh"] if _leaves_port_daily(vessel) else 0
    leaves = trip["since"].min() - transit - transfer
    back = trip["until"].max() + transit + transfer
    yield "shift", opens <= leaves and back <= closes
    if not farm.get("part_shifts"):
        leaves, back = opens, closes
    yield "weather", _is_fair(week, vessel, max(leaves, opens), min(back, closes))

    seats = vessel.get("seats", math.inf)
    yield "seats", trip["technicians"].max() <= seats
    yield "seats", trip["technicians"].sum() <= seats * vessel.get("flights", 1)
    yield "teams", len(trip) <= vessel.get("teams", math.inf)
    places = {}
    if "layout" in farm:
        places = {
            row.name: complex(row.x_km, row.y_km)
            for row in pd.read_csv(farm["layout"]).itertuples()
        }
    for first, second in combinations(trip.itertuples(), 2):
        km = abs(places.get(first.turbine, 0) - places.get(second.turbine, 0))
        way = 60 * km / vessel["speed_kmh"]
        yield "the way between drops", second.since - first.since >= transfer + way - 0.5
        # The teams are fetched in the reverse order.
        fetched = max(first.until, second.until + transfer + way) + transfer + transit
        yield "the way between pick-ups", fetched <= closes + 0.5
