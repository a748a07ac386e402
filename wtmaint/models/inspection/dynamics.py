"""The inspection model: one turbine whose wear is hidden, a week at a time.

State
    Each component is normal, degraded, critical or failed, and no policy sees which. A policy
    sees the week, each component's age and the weeks since the last inspection. The chance of
    each state follows from the ages and the inspections, as `observation` works out.

Actions
    Wait (0), or inspect the whole turbine (1).

A week
    1. Each component moves on one state with probability min(1, z(s)). Here s is the number of
       whole weeks that it has spent in its state, and z is that stage's Weibull hazard,
       z(s) = (shape / scale) (s / scale)^(shape - 1).
    2. If failures are announced, what has just failed is replaced.
    3. An inspection sees each component's true state with the chance `detection`, and otherwise
       takes it for normal. It repairs what it finds degraded, and replaces what it finds critical
       or failed. Both make the component new.
    4. The week's profit is booked.

Profit
    A week with income I, and with h hours of inspection and work, earns

        I R max(0, 1 - h / 168) - the cost of the inspection - the cost of the work - L.

    With hidden failures, R is the probability that no component has failed. With announced
    ones, R is 0 in the week of a failure and 1 otherwise. The objective is the sum over the weeks.

    Where inspections miss, R counts from the last one that really saw each component. That has
    the same mean as the reliability that a policy sees, and makes a missed inspection just a week
    of waiting at a price. So no policy beats the optimum under perfect inspections.

    L is the overrun's loss: the income of the h - 168 hours that follow the week, up to the
    horizon. It is booked at once. Components go on wearing meanwhile, and any further standstill
    is charged in full as well.

Under `belief: age` a component has no lasting state: an inspection draws one afresh from the
chances for its age.
"""

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, switches
from wtmaint.engine.ledger import LedgerEntry, indicator, part
from wtmaint.models.inspection.lives import (
    HiddenState,
    draw_first_lives,
    draw_life,
    draw_used_lives,
    is_seen,
)
from wtmaint.models.inspection.observation import (
    ObservedState,
    note_inspection,
    observe,
    observed_at,
    state_chances,
)
from wtmaint.models.inspection.parameters import Turbine, overrun_loss, overrun_weeks, running_share
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK
from wtmaint.models.inspection.wear import BROKEN, DEGRADED, FAILED, LEVELS, NORMAL, tabulated
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel, outlined
from wtmaint.numerics.streams import branch, uniform


class Entry(LedgerEntry):
    """Totals over the episode. The parts add up to the profit, so losses and costs are negative."""

    INCOME = part()
    LOST_PRODUCTION = part()
    INSPECTION_COST = part()
    REPAIR_COST = part()
    REPLACEMENT_COST = part()
    INSPECTIONS = indicator()
    REPAIRS = indicator()
    REPLACEMENTS = indicator()
    FAILURES = indicator()
    AVAILABILITY = indicator()


class InspectionBatch(ArrayBatch):
    """Episodes of one turbine. It owns the arrays that the kernels advance."""

    def __init__(self, turbine: Turbine, episode_keys: Keys) -> None:
        zeros = np.zeros(len(episode_keys), np.int64)
        self.turbine = turbine
        self.episode_weeks = turbine.weeks
        self.observed = observed_at(turbine, zeros, zeros, zeros)
        shape = self.observed.age.shape
        self.hidden = HiddenState(
            episode_key=episode_keys.copy(),
            lives=np.zeros(shape, np.int64),
            reaches=np.zeros((LEVELS, *shape), np.int64),
            found=np.zeros(shape, np.int64),
            normal_at=np.zeros(shape, np.int64),
        )
        arrays = self.observed._asdict() | self.hidden._asdict()
        if not turbine.inspections_remembered:  # Nothing reads them, so checkpoints omit them.
            del arrays["earlier_inspections"], arrays["normal_at"]
        super().__init__(arrays, self.observed.for_policy(), len(Entry))
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def accepted(self, actions: Array) -> Bools:
        return as_inspections(actions, len(self.observed.week))

    def step(self, actions: Array) -> None:
        require_under_way(self.observed.weeks_left)
        inspect = self.accepted(actions)
        step_week(
            self.turbine, self.observed, self.hidden, self.ledger, inspect, self.episode_weeks
        )
        observe(self.turbine, self.observed)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        self.observed.week[slots] = 0
        self.observed.weeks_since_inspection[slots] = 0
        self.observed.age[slots] = 0
        self.observed.earlier_inspections[slots] = 0
        self.hidden.normal_at[slots] = 0
        self.hidden.episode_key[slots] = episode_keys
        self.hidden.lives[slots] = 0
        self.ledger[:, slots] = 0.0
        draw_first_lives(self.turbine, self.hidden, slots)
        observe(self.turbine, self.observed)

    def start_at(self, week: int, ages: Ints, weeks_since_inspection: Ints) -> None:
        """Start in a later week, with used parts whose one inspection, if any, found nothing."""
        self.episode_weeks = self.turbine.weeks - week
        self.observed.week[:] = week
        self.observed.age[:] = ages
        self.observed.weeks_since_inspection[:] = weeks_since_inspection
        draw_used_lives(self.turbine, self.observed, self.hidden)
        observe(self.turbine, self.observed)


def as_inspections(actions: Array, rows: int) -> Bools:
    """Check a policy's answer."""
    return switches(actions, (rows,), "0 to wait or 1 to inspect")


@kernel
def step_week(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    ledger: Floats,
    inspect: Bools,
    episode_weeks: int,
) -> None:
    """Play a week of every episode.

    In most weeks a turbine only grows older. So each stage has a short loop of its own, which
    the compiler can vectorise, and only the rows in which something happens go to `_do_work`.
    """
    rows = len(inspect)
    ages = observed.age.reshape(-1)
    for slot in range(len(ages)):
        ages[slot] += 1
    has_event = np.empty(rows, np.bool_)
    for row in range(rows):
        observed.weeks_since_inspection[row] += 1
        has_event[row] = inspect[row] | (observed.weeks_left[row] == 1)
    if turbine.announced:
        for row in range(rows):
            for unit in range(observed.age.shape[1]):
                has_event[row] |= observed.age[row, unit] >= hidden.reaches[BROKEN, row, unit]

    # This is `np.flatnonzero` without a branch, which the processor could not predict.
    event_rows = np.empty(rows, np.int64)
    count = np.uint64(0)
    for row in range(rows):
        event_rows[count] = row
        count += np.uint64(has_event[row])

    # Hidden failures are charged by their probability, and announced ones when they happen.
    running = np.ones(rows) if turbine.announced else observed.reliability.copy()
    if turbine.inspections_remembered and not turbine.announced:
        _fill_reliability_since_seen(turbine, observed, hidden, running)
    for row in event_rows[:count]:
        hours = _do_work(turbine, observed, hidden, ledger, row, inspect[row])
        running[row] *= running_share(hours)
        if hours > HOURS_PER_WEEK:
            week = observed.week[row]
            weeks_lost = overrun_weeks(turbine, week, hours)
            ledger[Entry.LOST_PRODUCTION, row] -= overrun_loss(turbine, week, hours)
            ledger[Entry.AVAILABILITY, row] -= weeks_lost * (100 / episode_weeks)

    income = np.empty(rows)
    for row in range(rows):
        income[row] = turbine.income[np.uint64(observed.week[row])]
    for row in range(rows):
        ledger[Entry.INCOME, row] += income[row]
        ledger[Entry.LOST_PRODUCTION, row] -= (1 - running[row]) * income[row]
        ledger[Entry.AVAILABILITY, row] += running[row] * (100 / episode_weeks)
        observed.week[row] += 1


@outlined
def _fill_reliability_since_seen(
    turbine: Turbine, observed: ObservedState, hidden: HiddenState, reliability: Floats
) -> None:
    """The R of a week whose draw has just been added to the ages."""
    for row in range(len(reliability)):
        reliability[row] = 1.0
        for unit in range(observed.age.shape[1]):
            age = observed.age[row, unit] - 1
            unseen = age - hidden.normal_at[row, unit]
            reliability[row] *= 1 - state_chances(turbine, unit, age, unseen, True).failed


@inlined
def _do_work(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    ledger: Floats,
    row: int,
    inspect: bool,
) -> float:
    """Do a week's inspection and work, and return the hours for which the turbine stands still.

    A failure is counted when it is found, or else in the episode's last week.
    """
    week = observed.week[row]
    stopped_hours = 0.0
    if inspect:
        note_inspection(observed, row, week + 1)
        stopped_hours = turbine.inspection_hours
        ledger[Entry.INSPECTION_COST, row] -= turbine.inspection_cost
        ledger[Entry.INSPECTIONS, row] += 1
    oldest = 0
    has_broken_down = False
    for unit in range(observed.age.shape[1]):
        state = _true_state(turbine, hidden, row, unit, observed.age[row, unit], week)
        breaks_down = turbine.announced and state == FAILED
        has_broken_down |= breaks_down
        is_known = breaks_down or (inspect and is_seen(turbine, hidden, row, unit, week))
        if state == FAILED and (is_known or observed.weeks_left[row] == 1):
            ledger[Entry.FAILURES, row] += 1
        if is_known and state != NORMAL:
            _renew(turbine, hidden, ledger, row, unit, state)
            stopped_hours += turbine.work_hours[unit, state]
            observed.age[row, unit] = 0
        if turbine.inspections_remembered and is_known:
            hidden.normal_at[row, unit] = observed.age[row, unit]
        oldest = max(oldest, observed.age[row, unit])
    observed.weeks_since_inspection[row] = min(observed.weeks_since_inspection[row], oldest)
    return max(stopped_hours, HOURS_PER_WEEK) if has_broken_down else stopped_hours


@inlined
def _true_state(
    turbine: Turbine, hidden: HiddenState, row: int, unit: int, draws: int, week: int
) -> int:
    """A component's state after `draws` draws: the number of levels of wear that it has reached."""
    if turbine.wear.by_age:
        draw = uniform(branch(hidden.episode_key[row], turbine.draw_number[unit]), week)
        worn, severe, broken = tabulated(turbine.wear, unit, 0, draws)
        return int(draw < worn) + int(draw < severe) + int(draw < broken)
    state = NORMAL
    for level in range(LEVELS):
        state += draws >= hidden.reaches[level, row, unit]
    return state


@inlined
def _renew(
    turbine: Turbine, hidden: HiddenState, ledger: Floats, row: int, unit: int, state: int
) -> None:
    if state == DEGRADED and turbine.repairable[unit]:
        ledger[Entry.REPAIR_COST, row] -= turbine.work_cost[unit, state]
        ledger[Entry.REPAIRS, row] += 1
    else:
        ledger[Entry.REPLACEMENT_COST, row] -= turbine.work_cost[unit, state]
        ledger[Entry.REPLACEMENTS, row] += 1
    hidden.found[row, unit] = state
    hidden.lives[row, unit] += 1
    draw_life(turbine, hidden, row, unit, 0.0)
