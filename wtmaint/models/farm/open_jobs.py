"""An estimate of what it would cost to finish the jobs that are open at the horizon.

No more is taken to fail. Each phase goes to the first of its vessels that is at hand, or else to
its first choice, and takes as long as it does in the mean weather. A job starts when its parts have
come, and its vessels have come and done the jobs before it. The cost is the sum of:

- the parts, the tows under way, and the port's fees by the day;
- the rest of a running charter, and the whole charters that the jobs together need beyond it;
- the income that each asset loses until its jobs are done.

Salaries and the farm's own vessels are paid whether or not anything is broken, so they add nothing.
"""

import math

import numpy as np
import pandas as pd

from wtmaint.models.farm.fleet import hire_calendar
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.parameters import hourly_incomes
from wtmaint.models.farm.records import NO_TOW, NONE, RENEWAL, REPAIR, Parameters
from wtmaint.models.farm.state import Farm
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.sites.access import run_lengths

_LEAST_WORKABLE = 0.01
"""The share of all hours in which work is taken to be possible, however bad the weather."""
_LONGEST_OFF_SEASON = 365
_AN_INSTANT = 0.01


class OpenJobs:
    def __init__(self, scenario: FarmKeys, params: Parameters, end_date: int) -> None:
        """`end_date` is the day after the horizon, numbered as by `seasons.day_number`."""
        self._params = params
        self._incomes = hourly_incomes(params)
        self._days_away = _days_until_at_hand(scenario, params.vessels, end_date)
        options = [self._likely_option(phase) for phase in params.phases]
        pairs = list(zip(params.phases, options, strict=True))
        vessel = np.array([option["vessel"] for option in options], np.int64)
        is_tow = params.phases["tow"] != NO_TOW
        voyage = is_tow * params.vessels["voyage"][vessel]
        # Each array below has an entry for each phase.
        self._workable = np.array([_workable_share(params, option) for option in options])
        self._delay = voyage + [_wait_for_window(params, *pair) for pair in pairs]
        self._at_once = np.array([_jobs_at_once(params, *pair) for pair in pairs])
        under_way = is_tow * params.phases["hours"] + voyage
        self._sailing_cost = under_way * params.vessels["cost_per_hour"][vessel]
        terms = params.terms[0]
        self._fee_per_hour = (vessel == terms["port"]) * terms["port_fee_per_day"] / 24
        # A tug waits, and is paid, while its turbine is in port.
        for task in params.tasks[params.tasks["first_in_port"] != NONE]:
            tow_in = task["first_in_port"] - 1
            vessel[tow_in : task["last_in_port"] + 1] = vessel[tow_in]
        self._vessel = vessel

    def cost(self, farms: Farm, rows: Ints) -> Floats:
        """[row]: in the money of the day after the horizon."""
        params = self._params
        episode, jobs = _owed_jobs(farms, rows)
        tasks = params.tasks[jobs["task"]]
        fleet = farms.fleet[rows]
        job, phase, hours = _phases_left(params, jobs)
        elapsed = hours / self._workable[phase] + self._delay[phase]
        busy = np.zeros((len(jobs), len(params.vessels)))  # Hours of all the craft of a type.
        np.add.at(busy, (job, self._vessel[phase]), elapsed / self._at_once[phase])

        for_parts = jobs["ready"] - 24 * params.days
        days_left = self._days_on_charter(jobs, busy, episode, fleet)
        for_vessels = self._wait_for_vessels(busy, episode, days_left, fleet["charter_starts_in"])
        done_after = np.maximum(for_parts, for_vessels) + np.bincount(job, elapsed, len(jobs))
        share_lost = np.where(jobs["is_begun"] & tasks["throughout"], 1.0, tasks["derate"])
        at_work = np.where(tasks["throughout"][job], elapsed, hours * tasks["stops_for_work"][job])
        lost = share_lost * done_after + (1 - share_lost) * np.bincount(job, at_work, len(jobs))

        by_the_hour = self._sailing_cost[phase] + elapsed * self._fee_per_hour[phase]
        bills = self._hire(busy, for_parts, episode, days_left)
        bills += np.bincount(episode, tasks["parts"], len(rows))
        bills += np.bincount(episode[job], by_the_hour, len(rows))

        # Several faults of one asset cannot cost more than if it stood until the last is repaired.
        places = (episode, jobs["asset"])
        lost_by_asset, most = np.zeros((2, len(rows), len(params.assets)))
        np.add.at(lost_by_asset, places, lost)
        np.maximum.at(most, places, done_after)
        income = (np.minimum(lost_by_asset, most) * self._incomes).sum(axis=1)
        return np.asarray(params.calendar["escalation"][-1] * bills + income)

    def _likely_option(self, phase: np.void) -> np.void:
        options = self._params.options[phase["first_option"] : phase["end_option"]]
        is_owned = self._params.vessels["charter_days"][options["vessel"]] == 0
        is_at_hand = is_owned & (self._days_away[options["vessel"]] == 0)
        option: np.void = options[is_at_hand.argmax()]
        return option

    def _days_on_charter(self, jobs: Array, busy: Floats, episode: Ints, fleet: Array) -> Floats:
        """[episode, vessel]: what is left of its charter, or of a job that it stays on for."""
        vessels = self._params.vessels
        first_craft = vessels["first_craft"]
        held = jobs["held"][:, None]
        is_in_hand = (first_craft <= held) & (held < first_craft + vessels["craft_count"])
        stays_on = is_in_hand & vessels["finishes_job"] & (vessels["charter_days"] > 0)
        days = fleet["charter_days_left"].astype(float)
        np.maximum.at(days, episode, _rounded_up(stays_on * busy / 24))
        return days

    def _wait_for_vessels(
        self, busy: Floats, episode: Ints, days_left: Floats, starts_in: Ints
    ) -> Floats:
        """[job]: the hours for which it waits behind other jobs, and for charters to begin."""
        vessels = self._params.vessels
        queued = pd.DataFrame(busy).groupby(episode).cumsum().to_numpy() - busy
        # A vessel that finishes its job need only begin it within a charter.
        reach = queued + np.where(vessels["finishes_job"], _AN_INSTANT, busy)
        beyond = reach / 24 - days_left[episode]
        charters = _rounded_up(beyond / vessels["charter_days"].clip(1))
        first_gap = (np.where(starts_in >= 0, starts_in, self._days_away) - days_left).clip(0)
        # A vessel has one order at a time, so a long lead time leaves gaps between its charters.
        later_gap = (vessels["lead_days"] - vessels["charter_days"]).clip(0)
        days_away = (charters > 0) * (first_gap[episode] + (charters - 1) * later_gap)
        return np.asarray(((queued + 24 * days_away) * (busy > 0)).max(axis=1))

    def _hire(self, busy: Floats, for_parts: Floats, episode: Ints, days_left: Floats) -> Floats:
        """[episode]: the charters' cost. A running one serves the jobs whose parts come in time."""
        vessels = self._params.vessels
        needed, in_time, longest = np.zeros((3, *days_left.shape))
        np.add.at(needed, episode, busy / 24)
        np.add.at(in_time, episode, busy / 24 * (for_parts[:, None] < 24 * days_left[episode]))
        np.maximum.at(longest, episode, busy / 24)
        beyond = _rounded_up(needed - np.minimum(in_time, days_left))
        until_last_job = (beyond - longest * vessels["finishes_job"]).clip(1) * (beyond > 0)
        charters = _rounded_up(until_last_job / vessels["charter_days"].clip(1))
        # The rest of a running charter lies after the horizon, so it has not been paid yet.
        days = np.maximum(charters * vessels["charter_days"], beyond) + days_left * (in_time > 0)
        each = charters * vessels["fee"] + days * self._params.hire["day_rate"].mean(axis=0)
        return np.asarray((each * vessels["craft_count"])[:, self._params.chartered].sum(axis=1))


def _rounded_up(values: Floats) -> Floats:
    """A rounding error does not make another whole day or charter."""
    return np.ceil(values.round(9))


def _owed_jobs(farms: Farm, rows: Ints) -> tuple[Ints, Array]:
    """The open repairs and begun renewals, in order: the place in `rows` of each, and the job."""
    queued = farms.today["queued"][rows]
    episode, place = np.nonzero(np.arange(queued.max(initial=0)) < queued[:, None])
    jobs = farms.jobs[rows[episode], farms.queue[rows[episode], place]]
    is_owed = (jobs["kind"] == REPAIR) | ((jobs["kind"] == RENEWAL) & jobs["is_begun"])
    return episode[is_owed], jobs[is_owed]


def _phases_left(params: Parameters, jobs: Array) -> tuple[Ints, Ints, Floats]:
    """For each phase that is still to do: its job, its number, and its hours of work."""
    counts = params.tasks["last_phase"][jobs["task"]] - jobs["phase"] + 1
    job = np.arange(len(jobs)).repeat(counts)
    later = np.arange(len(job)) - (counts.cumsum() - counts)[job]
    phase = jobs["phase"][job] + later
    return job, phase, np.where(later, params.phases["hours"][phase], jobs["hours_left"][job])


def _days_until_at_hand(scenario: FarmKeys, vessels: Array, end_date: int) -> Ints:
    """[vessel]: its lead time, if it is ordered at the horizon, and the wait for its season."""
    lead_days = vessels["lead_days"]
    hire = hire_calendar(scenario, end_date + np.arange(lead_days.max() + _LONGEST_OFF_SEASON))
    postponed = hire["postponed"][lead_days, np.arange(len(vessels))]
    off_season = run_lengths(hire["season_days"].T == 0)[:, 0]
    for_season = np.where(vessels["charter_days"] > 0, postponed, off_season)
    return np.asarray(lead_days + for_season.clip(max=_LONGEST_OFF_SEASON))


def _workable_share(params: Parameters, option: np.void) -> float:
    """The share of all hours in which a begun phase goes on."""
    vessel = params.vessels[option["vessel"]]
    if vessel["drops_teams"]:
        windows = params.windows[option["access"]]
        spells = windows["closes"] - windows["opens"] - 2 * (vessel["transit"] + vessel["transfer"])
        share = spells.clip(0).sum(axis=-1).mean() / 24
    else:
        share = 1.0 if option["unbroken"] else (params.calm[option["access"]] > 0).mean()
    return max(float(share), _LEAST_WORKABLE)


def _wait_for_window(params: Parameters, phase: np.void, option: np.void) -> float:
    """The mean hours until a vessel on site finds a window for a phase that must not be broken."""
    if not option["unbroken"] or params.vessels["drops_teams"][option["vessel"]]:
        return 0.0
    return float(run_lengths(params.calm[option["access"]] < phase["hours"]).mean())


def _jobs_at_once(params: Parameters, phase: np.void, option: np.void) -> float:
    """How many jobs in this phase the craft of a type, and their people, can serve together."""
    terms = params.terms[0]
    vessel = params.vessels[option["vessel"]]
    if vessel["is_unlimited"]:
        return max(float(terms["berths"]), 1) if option["vessel"] == terms["port"] else math.inf
    teams = float(vessel["craft_count"] * (vessel["teams"] if vessel["drops_teams"] else 1))
    if phase["team"] > 0:
        employer = params.vessels[vessel["employer"]]
        aboard = employer["craft_count"] * employer["people"] / employer["shifts"]
        people = aboard or params.calendar["technicians"].max()
        teams = min(teams, min(people, vessel["craft_count"] * vessel["seats"]) // phase["team"])
    return max(teams, 1.0)
