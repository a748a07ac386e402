"""The farm model: an offshore farm with its weather, vessels and technicians.

State. An asset is a turbine or a shared asset, and a unit is one part of an asset. Each unit is
sound, failed or being renewed, and has a hidden Weibull life that passes only while its asset
runs. Beside these stand the queue of jobs, each turbine's backlog of service, the charters that
are ordered or running, and the year of hourly weather. `state` lists them all.

Action. A row: whether service goes out today, whether to order each chartered vessel, and the age
from which idle vessels renew parts, in percent of a life's scale, or 0.

A step is a day, within which time is continuous:

1. Orders are placed, charters begin, and the day's vessels and technicians are paid.
2. Vessels that work around the clock take jobs, and the farm runs until the shift starts.
3. The other vessels on site take jobs, and then the crew boats, the oldest job first. Teams that
   are left over do service, if the action says so (`dispatch`).
4. The farm runs until midnight. Units fail, work stops its turbine, and repairs end (`running`).
5. On 1 January a year of weather is drawn, and each turbine's service falls due.

Cost. Day d of a horizon of T days adds

    365 / T x (1 + discount_rate)^(-d / 365) x (vessels + fees + parts + salaries + lost revenue)

and the service that is left undone is charged in the same way at the end. So the objective is the
cost per year, or with a discount rate the present value of all costs divided by the years.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.inputs.errors import InputError
from wtmaint.models.farm import state
from wtmaint.models.farm.dispatch import dispatch, second_jobs, serve
from wtmaint.models.farm.parameters import AROUND_THE_CLOCK, BOAT, ON_SITE, Layout
from wtmaint.models.farm.running import break_down, energy_by, run, start_life, take_stock
from wtmaint.models.farm.state import CAUSES, FAILED, NO_JOB, Farms
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.sites.years import drawn_year

DIRECT = ("vessel_cost", "charter_fees", "parts_cost", "salaries")
PARTS = (*DIRECT, "lost_revenue", "service_backlog")
SEEN_OF_THE_DAY = (
    *("day", "days_left", "day_of_year", "wind_ms", "wave_m", "service_backlog", "turbines_down"),
)
SEEN_OF_THE_FLEET = (
    *("jobs_waiting", "longest_wait_days", "charter_starts_in", "charter_days_left", "can_work"),
)


class Start(NamedTuple):
    ages: Floats
    """[unit], in hours of running."""
    failed: Bools
    service_due: Bools
    """[turbine], beside what a 1 January brings."""


def indicators(layout: Layout, farms: Farms, names: list[str]) -> dict[str, Floats]:
    """Each episode's, once it is over. Counts are for a year, and downtime for a turbine-year."""
    today, fleet, years = farms.today, farms.fleet, layout.days / 365
    found = {
        "time_availability": 100 * today["running_hours"] / (24 * layout.days * layout.turbines),
        "energy_availability": 100
        - 100 * today["lost_energy"] / today["possible_energy"].clip(1e-300),
        "direct_cost": sum(today[name] for name in DIRECT),
        **{name: today[name] for name in ("lost_revenue", *DIRECT)},
        "service_done": 100
        - 100 * (today["service_due"] - today["service_done"]) / today["service_due"].clip(1e-300),
        **{name: today[name] / years for name in ("failures", "renewals")},
    }
    for k, cause in enumerate(CAUSES):
        found[f"downtime_{cause}"] = today["downtime"][:, k] / (years * layout.turbines)
    for k, name in enumerate(names):
        found[f"use_{name}"] = 100 * fleet["days_used"][:, k] / fleet["days_present"][:, k].clip(1)
        if layout.vessels["charter_days"][k]:
            found[f"charters_{name}"] = fleet["charters"][:, k] / years
    return found


class FarmBatch(ArrayBatch):
    def __init__(
        self, layout: Layout, names: list[str], episode_keys: Keys, start: Start | None = None
    ) -> None:
        units = len(layout.unit_kind)
        self.start = start or Start(
            np.zeros(units), np.zeros(units, bool), np.zeros(layout.turbines, bool)
        )
        self.layout, self.names, self.farms = layout, names, state.blank(layout, len(episode_keys))
        self.switches = 1 + int(np.count_nonzero(layout.vessels["charter_days"]))
        seen = {name: self.farms.today[name] for name in ("future", *SEEN_OF_THE_DAY)}
        seen |= {name: self.farms.fleet[name] for name in SEEN_OF_THE_FLEET}
        entries = len(PARTS) + len(indicators(layout, self.farms, names))
        super().__init__(seen, (*SEEN_OF_THE_DAY, *SEEN_OF_THE_FLEET), entries)
        self.state = {**self.farms._asdict(), "ledger": self.ledger}
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.observation["days_left"])
        advance(self.layout, self.farms, self.ledger, self.checked(actions))
        self.close_finished()

    def checked(self, actions: Array) -> Ints:
        """A policy's answer, with the column for renewals, which it may leave out."""
        actions, rows = np.asarray(actions), len(self.farms.today)
        if actions.size == rows * self.switches and actions.shape[:1] == (rows,):
            actions = np.column_stack([actions, np.zeros(rows, np.int64)])
        what = "a 0 or 1 for service and for each chartered vessel, and perhaps an age for renewals"
        actions = whole_actions(actions, (rows, self.switches + 1), 0, 1000, what)
        if actions[:, :-1].max() > 1:
            raise InputError("the policy gave a switch other than 0 or 1", hint=f"Return {what}.")
        return actions

    def close_finished(self) -> None:
        if not (left := self.observation["days_left"]).all():
            found = np.array(list(indicators(self.layout, self.farms, self.names).values()))
            self.ledger[len(PARTS) :] = found * (left == 0)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        for array in self.farms:
            array[slots] = 0
        today, assets, terms = self.farms.today, self.farms.assets, self.layout.terms[0]
        today["future"][slots], today["days_left"][slots] = episode_keys, terms["days"]
        today["worth"][slots], self.ledger[:, slots] = 365 / terms["days"], 0.0
        assets["job"][slots], assets["supply_until"][slots] = NO_JOB, 24.0
        self.farms.fleet["charter_starts_in"][slots] = -1
        self.farms.service_order[slots] = np.arange(terms["turbines"])
        backlog = self.start.service_due * terms["service_hours"]
        assets["backlog"][slots, : len(backlog)], today["service_due"][slots] = (
            backlog,
            backlog.sum(),
        )
        today["day_of_year"][slots] = terms["first_day"]
        _begin(self.layout, self.farms, slots, self.start)


@kernel
def advance(layout: Layout, farms: Farms, ledger: Floats, actions: Ints) -> None:
    for row in range(len(actions)):
        live_a_day(layout, farms, ledger, row, actions[row])


@inlined
def live_a_day(layout: Layout, farms: Farms, ledger: Floats, row: int, action: Ints) -> None:
    terms, today, renew = layout.terms[0], farms.today[row], action[-1]
    _muster(layout, farms, row, action)
    dispatch(layout, farms, row, AROUND_THE_CLOCK, 0, renew)
    run(layout, farms, row, 0.0, float(terms.shift_start))
    for kind in (ON_SITE, BOAT):
        dispatch(layout, farms, row, kind, terms.shift_start, renew)
    if terms.second_jobs:
        second_jobs(layout, farms, row)
    if action[0] and today.service_backlog > 0:
        serve(layout, farms, row)
    run(layout, farms, row, float(terms.shift_start), 24.0)

    output = energy_by(layout, farms, row, 24.0) - energy_by(layout, farms, row, 0.0)
    today.possible_energy += terms.turbines * output
    for number in range(len(layout.vessels)):
        fleet = farms.fleet[row, number]
        fleet.charter_days_left -= fleet.charter_days_left > 0
        fleet.charter_starts_in -= fleet.charter_starts_in > 0
    today.day, today.days_left, today.worth = (
        today.day + 1,
        today.days_left - 1,
        today.worth * terms.discount,
    )
    today.day_of_year = (today.day_of_year + 1) % 365
    ledger[0, row], ledger[1, row], ledger[2, row] = (
        today.vessel_cost,
        today.charter_fees,
        today.parts_cost,
    )
    ledger[3, row], ledger[4, row] = today.salaries, today.lost_revenue
    if today.days_left == 0:
        undone = max(today.service_due - today.service_done, 0.0)
        ledger[5, row] = today.worth * undone * (terms.service_parts + terms.mean_income)
    _wake(layout, farms, row)


@inlined
def _muster(layout: Layout, farms: Farms, row: int, action: Ints) -> None:
    """Place the orders, let charters begin, pay for the day, and free all seats and people."""
    terms, today = layout.terms[0], farms.today[row]
    for number in range(len(layout.vessels)):
        vessel, fleet = layout.vessels[number], farms.fleet[row, number]
        if vessel.charter_days > 0 and action[vessel.switch] and fleet.charter_starts_in < 0:
            fleet.charter_starts_in = max(vessel.lead_days, fleet.charter_days_left)
        if fleet.charter_starts_in == 0:
            fleet.charter_starts_in, fleet.charter_days_left = -1, vessel.charter_days
            fleet.charters += 1
            today.charter_fees += today.worth * vessel.number * vessel.fee
        if vessel.charter_days == 0 or fleet.charter_days_left > 0:
            fleet.days_present += vessel.number
            today.vessel_cost += today.worth * vessel.number * vessel.day_rate
        for single in range(vessel.first, vessel.first + vessel.number):
            craft = farms.craft[row, single]
            craft.seats, craft.teams, craft.free_from = vessel.seats, 0, 0.0
    today.pool = terms.technicians
    today.salaries += today.worth * terms.salaries
    for asset in farms.assets[row]:
        asset.job = NO_JOB


@inlined
def _wake(layout: Layout, farms: Farms, row: int) -> None:
    """Midnight: a new year's weather and services, and what the policy will see."""
    terms, today, years = layout.terms[0], farms.today[row], len(layout.energy)
    if today.day_of_year == 0 or today.day == 0:
        number = (today.day - today.day_of_year + 364) // 365
        today.year = number % years if terms.replays else drawn_year(today.future, number, years)
    if today.day_of_year == 0 and today.days_left > 0:
        for number in range(terms.turbines):
            farms.assets[row, number].backlog += terms.service_hours
        today.service_due += terms.turbines * terms.service_hours
    undone = today.service_due - today.service_done
    today.service_backlog = (
        undone / (terms.turbines * terms.service_hours) if undone > 1e-6 else 0.0
    )
    today.wind_ms = layout.weather[today.year, today.day_of_year, 0]
    today.wave_m = layout.weather[today.year, today.day_of_year, 1]

    for number in range(len(layout.vessels)):
        vessel, fleet = layout.vessels[number], farms.fleet[row, number]
        fleet.jobs_waiting, fleet.longest_wait_days, fleet.can_work = 0, 0.0, False
        if vessel.kind == BOAT:
            spell = layout.spells[number, today.year, today.day_of_year]
            fleet.can_work = spell[1] - spell[0] > 2 * (vessel.transit + vessel.transfer)
        else:
            for hour in range(24 * today.day_of_year, 24 * today.day_of_year + 24):
                fleet.can_work |= layout.calm[number, today.year, hour] > 0
    today.turbines_down = 0
    for number in range(terms.turbines):
        faults = farms.assets[row, number].faults
        for shared in range(len(layout.feeds)):
            faults += (
                farms.assets[row, terms.turbines + shared].faults * layout.feeds[shared, number]
            )
        today.turbines_down += faults > 0
    for place in range(today.queued):
        index = farms.queue[row, place]
        unit, part = farms.units[row, index], layout.kinds[layout.unit_kind[index]]
        if unit.state != FAILED:
            continue
        # A job counts once a vessel that is ordered now would find its parts there.
        lead = 24 * (today.day + layout.vessels[part.vessel].lead_days)
        if unit.since + part.lead_hours <= lead:
            fleet = farms.fleet[row, part.vessel]
            fleet.jobs_waiting += 1
            fleet.longest_wait_days = max(fleet.longest_wait_days, today.day - unit.since / 24)


@kernel
def _begin(layout: Layout, farms: Farms, rows: Ints, start: Start) -> None:
    for row in rows:
        for index in range(len(layout.unit_kind)):
            start_life(layout, farms, row, index, start.ages[index])
            if start.failed[index]:
                break_down(layout, farms, row, index, 0.0)
        for number in range(len(layout.first_unit) - 1):
            take_stock(layout, farms, row, number)
        _wake(layout, farms, row)
