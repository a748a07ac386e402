"""A week of a batch of turbines: first the wear, then the action, then the accounts."""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, switches
from wtmaint.models.inspection.parameters import Sight, Turbine, look, running_share, sight_of
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK
from wtmaint.models.inspection.wear import DEGRADED, FAILED, NORMAL, tabulated
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

PARTS = ("income", "lost_production", "inspection_cost", "repair_cost", "replacement_cost")
INDICATORS = ("inspections", "repairs", "replacements", "failures", "availability")
INCOME, LOST_PRODUCTION, INSPECTION_COST, REPAIR_COST, REPLACEMENT_COST = range(5)
INSPECTIONS, REPAIRS, REPLACEMENTS, FAILURES, AVAILABILITY = range(5, 10)
_MOST_REDRAWS = 200


class Hidden(NamedTuple):
    """What no policy sees."""

    future: Keys
    lives: Ints
    """[episode, component]: renewals so far, which number the next life's draws."""
    reaches: Ints
    """[column, episode, component]: the draw of this life that makes it worn, severe, failed."""
    found: Ints
    """[episode, component]: the state in which it was last renewed."""


class InspectionBatch(ArrayBatch):
    """Owns the arrays that the kernels advance."""

    def __init__(self, turbine: Turbine, episode_keys: Keys) -> None:
        rows = np.zeros(len(episode_keys), np.int64)
        self.turbine = turbine
        self.sight = sight_of(turbine, rows, rows, rows)
        age = self.sight.age
        self.hidden = Hidden(episode_keys.copy(), age.copy(), np.stack([age] * 3), age.copy())
        arrays, self.weeks = self.sight._asdict() | self.hidden._asdict(), turbine.weeks
        super().__init__(arrays, Sight._fields, len(PARTS) + len(INDICATORS))
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.sight.weeks_left)
        inspect = as_inspections(actions, len(self.sight.week))
        advance(self.turbine, self.sight, self.hidden, self.ledger, inspect, self.weeks)
        look(self.turbine, self.sight)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        for array in (self.sight.week, self.sight.weeks_since_inspection, self.sight.age):
            array[slots] = 0
        self.hidden.future[slots] = episode_keys
        self.hidden.lives[slots] = 0
        self.ledger[:, slots] = 0.0
        _draw_first_lives(self.turbine, self.hidden, slots)
        look(self.turbine, self.sight)

    def go_to(self, week: int, ages: Ints, weeks_since_inspection: Ints) -> None:
        """Start later, with parts that were normal when they were last seen."""
        self.sight.week[:], self.sight.age[:], self.weeks = week, ages, self.turbine.weeks - week
        self.sight.weeks_since_inspection[:] = weeks_since_inspection
        _draw_used_lives(self.turbine, self.sight, self.hidden)
        look(self.turbine, self.sight)


def as_inspections(actions: Array, rows: int) -> Bools:
    return switches(actions, (rows,), "0 to wait or 1 to inspect")


@kernel
def advance(
    turbine: Turbine, sight: Sight, hidden: Hidden, ledger: Floats, inspect: Bools, weeks: int
) -> None:
    # Most rows only grow older. Their loop is kept apart from the rare work, to stay tight.
    eventful, ages = np.empty(len(inspect), np.bool_), sight.age.reshape(-1)
    for slot in range(len(ages)):
        ages[slot] += 1
    for row in range(len(inspect)):
        sight.weeks_since_inspection[row] += 1
        eventful[row] = inspect[row] | (sight.weeks_left[row] == 1)
    if turbine.announced:
        for row in range(len(inspect)):
            for unit in range(sight.age.shape[1]):
                eventful[row] |= sight.age[row, unit] >= hidden.reaches[2, row, unit]

    # Hidden failures are charged by their probability, announced ones when they happen.
    running = np.ones(len(inspect)) if turbine.announced else sight.reliability.copy()
    busy, count = np.empty(len(inspect), np.int64), np.uint64(0)
    for row in range(len(inspect)):
        busy[count], count = row, count + np.uint64(eventful[row])
    for row in busy[:count]:
        running[row] *= _attend(turbine, sight, hidden, ledger, row, inspect[row])

    income = np.empty(len(inspect))
    for row in range(len(inspect)):  # Looked up first, so that the next loop is vectorised.
        income[row] = turbine.income[np.uint64(sight.week[row])]
    for row in range(len(inspect)):
        ledger[INCOME, row] += income[row]
        ledger[LOST_PRODUCTION, row] -= (1 - running[row]) * income[row]
        ledger[AVAILABILITY, row] += running[row] * (100 / weeks)
        sight.week[row] += 1


@inlined
def _attend(
    turbine: Turbine, sight: Sight, hidden: Hidden, ledger: Floats, row: int, inspect: bool
) -> float:
    """Do a week's inspection and work, and return the share of the week that they leave.

    Failures are counted when they are found, and in the last week whether found or not.
    """
    stopped_hours, oldest = 0.0, 0
    if inspect:
        stopped_hours = turbine.inspection_hours
        ledger[INSPECTION_COST, row] -= turbine.inspection_cost
        ledger[INSPECTIONS, row] += 1
    for unit in range(sight.age.shape[1]):
        state = _true_state(turbine, hidden, row, unit, sight.age[row, unit], sight.week[row])
        breaks = turbine.announced and state == FAILED
        if state == FAILED:
            ledger[FAILURES, row] += 1
        if breaks or (inspect and state != NORMAL):
            _renew(turbine, hidden, ledger, row, unit, state)
            stopped_hours += HOURS_PER_WEEK if breaks else turbine.work_hours[unit, state]
            sight.age[row, unit] = 0
        oldest = max(oldest, sight.age[row, unit])
    since = 0 if inspect else sight.weeks_since_inspection[row]
    sight.weeks_since_inspection[row] = min(since, oldest)
    return running_share(stopped_hours)


@inlined
def _true_state(
    turbine: Turbine, hidden: Hidden, row: int, unit: int, draws: int, week: int
) -> int:
    if turbine.wear.by_age:
        luck = uniform(branch(hidden.future[row], unit), week)
        worn, severe, failed = tabulated(turbine.wear, unit, 0, draws)
        return int(luck < worn) + int(luck < severe) + int(luck < failed)
    state = NORMAL
    for column in range(3):
        state += draws >= hidden.reaches[column, row, unit]
    return state


@inlined
def _renew(
    turbine: Turbine, hidden: Hidden, ledger: Floats, row: int, unit: int, state: int
) -> None:
    repaired = state == DEGRADED and turbine.repairable[unit]
    ledger[REPAIR_COST if repaired else REPLACEMENT_COST, row] -= turbine.work_cost[unit, state]
    ledger[REPAIRS if repaired else REPLACEMENTS, row] += 1
    hidden.found[row, unit] = state
    hidden.lives[row, unit] += 1
    _draw_life(turbine, hidden, row, unit, 0.0)


@inlined
def _draw_life(turbine: Turbine, hidden: Hidden, row: int, unit: int, spared: float) -> None:
    """Fix a new component's whole course, so that every policy meets the same one.

    One number serves for both of the later stages. That leaves each week's state with its
    right distribution, and no more can be seen: whatever is found worn is renewed.
    `spared` is the chance of the early onsets that an inspection has ruled out.
    """
    wear, key, life = turbine.wear, branch(hidden.future[row], unit), hidden.lives[row, unit]
    onset = _quantile(
        wear.table, unit, 0, turbine.weeks, spared + (1 - spared) * uniform(key, 2 * life)
    )
    pace = uniform(key, 2 * life + 1)
    hidden.reaches[0, row, unit] = onset
    for column in range(1, 3):
        delay = _quantile(wear.after_onset, unit, column, turbine.weeks, pace)
        hidden.reaches[column, row, unit] = onset + delay


@inlined
def _quantile(cumulative: Floats, unit: int, column: int, weeks: int, chance: float) -> int:
    """The first number of draws with at least that chance, or one past the horizon."""
    low, high = 0, weeks + 1
    while low < high:
        middle = (low + high) // 2
        if cumulative[unit, middle, column] < chance:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _draw_first_lives(turbine: Turbine, hidden: Hidden, rows: Ints) -> None:
    for row in rows:
        for unit in range(hidden.lives.shape[1]):
            _draw_life(turbine, hidden, row, unit, 0.0)


@kernel
def _draw_used_lives(turbine: Turbine, sight: Sight, hidden: Hidden) -> None:
    """Where failures are announced, a course that would have ended by now is drawn again."""
    for slot in range(sight.age.size):
        row, unit = divmod(slot, sight.age.shape[1])
        age = sight.age[row, unit]
        seen_at = max(age - sight.weeks_since_inspection[row], 0)
        for _ in range(_MOST_REDRAWS):
            _draw_life(turbine, hidden, row, unit, turbine.wear.table[unit, seen_at, 0])
            if not turbine.announced or hidden.reaches[2, row, unit] > age:
                break
            hidden.lives[row, unit] += 1
