"""The erosion model: rain wears the leading edges of one turbine's blades, and work needs access.

State. The damage D, from 0 to 1, and the factor f by which this turbine's coating erodes faster
than an average one. Both are hidden. The factor is lognormal with mean 1, and is drawn once.

Observation. The calendar, the paper's running estimates of the damage and of its rate, and a
posterior of both (see `wear.belief`). All follow from the readings that finished work gives.

Action. To operate, to try an inspection, or to try a repair. In a forced month it is to inspect,
and at D = 1, when the turbine has stopped, it is to repair.

A step is a calendar month:

1. An attempt has the severity 0 if it is an inspection, and otherwise that of D. It is booked,
   then the vessel sails, and then the work is done, each with a chance that depends on the month
   and the severity. Each stage that is reached is paid, and finished work costs downtime too.
2. Finished work gives a reading: D plus a Gaussian error, drawn again until it lies in [0, 1].
   The estimate becomes the mean of itself and the reading. The estimated rate becomes the growth
   that all readings show, over all their time. A repair then resets D and the estimate.
3. A month of weather is drawn from a bank, with its income I and an average coating's growth g.
   The turbine loses loss(D) I, or all of I if it has stopped. Then D becomes min(D + f g, 1), and
   the estimate grows by the estimated rate.

Cost. The objective is the sum of the work, the downtime and the lost energy over the horizon.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.engine.ledger import LedgerEntry, indicator, part
from wtmaint.models.erosion.belief import Beliefs, belief_of, blank
from wtmaint.models.erosion.parameters import STAGES, Turbine
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, normal, uniform
from wtmaint.wear import belief as posterior

ACTIONS = ("operate", "inspect", "repair")
OPERATE, INSPECT, REPAIR = range(len(ACTIONS))
FREE = -1
"""In `forced`: the policy may choose."""
COSTLY = 5
"""The severity from which a blade is replaced."""

# Each month has a branch of random numbers. These are the numbers of its draws.
_WEATHER_DRAW = 0
_REPAIRED_DRAW = 1
_FIRST_STAGE_DRAW = 2
_FIRST_READING_DRAW = _FIRST_STAGE_DRAW + STAGES
_COATING_BRANCH = 2**30  # Larger than any month's number.


class Entry(LedgerEntry):
    """Totals over the horizon. The two shares are in percent of the months."""

    WORK_COST = part()
    DOWNTIME_COST = part()
    ENERGY_LOSS = part()
    REPAIR_ATTEMPT_SHARE = indicator()
    REPAIRS = indicator()
    INSPECTION_SHARE = indicator()
    COSTLY_REPAIRS = indicator()
    MONTHS_STOPPED = indicator()


class ObservedState(NamedTuple):
    """What a policy sees at the start of a month."""

    month: Ints
    """From 1 for January."""
    months_left: Ints
    months_since_repair: Ints
    forced: Ints
    """The action that will be taken whatever the policy says, or `FREE`."""
    estimate: Floats
    """The damage, as the paper's rule estimates it."""
    rate: Floats
    """The damage per year, as the paper's rule estimates it."""
    belief_damage: Floats
    belief_damage_sd: Floats
    belief_rate: Floats
    belief_rate_sd: Floats


class HiddenState(NamedTuple):
    episode_key: Keys
    coating: Floats
    """The logarithm of the coating's rate, in standard deviations from its mean."""
    factor: Floats
    """The coating's rate over an average coating's."""
    damage: Floats
    age: Ints
    """Months of operation."""
    stages: Ints
    """How many stages the last month's attempt passed."""
    was_repaired: Bools
    growth_read: Floats
    """The sum, over all readings, of the growth since the repair before."""
    months_read: Floats
    """The sum of the months that this growth took."""


class ErosionBatch(ArrayBatch):
    def __init__(self, turbine: Turbine, episode_keys: Keys) -> None:
        episodes = len(episode_keys)
        self.turbine = turbine
        self.observed = ObservedState(
            month=np.zeros(episodes, np.int64),
            months_left=np.zeros(episodes, np.int64),
            months_since_repair=np.zeros(episodes, np.int64),
            forced=np.zeros(episodes, np.int64),
            estimate=np.zeros(episodes),
            rate=np.zeros(episodes),
            belief_damage=np.zeros(episodes),
            belief_damage_sd=np.zeros(episodes),
            belief_rate=np.zeros(episodes),
            belief_rate_sd=np.zeros(episodes),
        )
        self.hidden = HiddenState(
            episode_key=np.zeros(episodes, np.uint64),
            coating=np.zeros(episodes),
            factor=np.zeros(episodes),
            damage=np.zeros(episodes),
            age=np.zeros(episodes, np.int64),
            stages=np.zeros(episodes, np.int64),
            was_repaired=np.zeros(episodes, bool),
            growth_read=np.zeros(episodes),
            months_read=np.zeros(episodes),
        )
        self.beliefs = blank(turbine, episodes)
        arrays = self.observed._asdict() | self.hidden._asdict() | self.beliefs._asdict()
        super().__init__(arrays, ObservedState._fields, len(Entry))
        self._all_rows = np.arange(episodes)
        self.restart(self._all_rows, episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.observed.months_left)
        actions = self.accepted(actions)
        _step_month(self.turbine, self.observed, self.hidden, self.beliefs, self.ledger, actions)

    def accepted(self, actions: Array) -> Ints:
        what = "0 to operate, 1 to inspect or 2 to repair"
        named = whole_actions(actions, self._all_rows.shape, OPERATE, REPAIR, what)
        return np.where(self.observed.forced == FREE, named, self.observed.forced)

    def observe(self) -> None:
        """Bring the forced action and the posterior's figures up to date."""
        _observe(self.turbine, self.observed, self.hidden, self.beliefs, self._all_rows)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        for array in (*self.observed, *self.hidden):
            array[slots] = 0
        self.ledger[:, slots] = 0.0
        self.hidden.episode_key[slots] = episode_keys
        self.observed.month[slots] = self.turbine.first_month + 1
        self.observed.months_left[slots] = self.turbine.months
        self.observed.rate[slots] = self.turbine.mean_rate
        _draw_coatings(self.turbine, self.hidden, self.beliefs, slots)
        _observe(self.turbine, self.observed, self.hidden, self.beliefs, slots)


@kernel
def _step_month(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    beliefs: Beliefs,
    ledger: Floats,
    actions: Ints,
) -> None:
    for row in range(len(actions)):
        hidden.stages[row] = 0
        if actions[row] != OPERATE:
            _attempt(turbine, observed, hidden, beliefs, ledger, row, actions[row] == REPAIR)
    for row in range(len(actions)):
        _wear(turbine, observed, hidden, beliefs, ledger, row)
    _observe(turbine, observed, hidden, beliefs, np.arange(len(actions)))


@inlined
def _attempt(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    beliefs: Beliefs,
    ledger: Floats,
    row: int,
    is_repair: bool,
) -> None:
    month = observed.month[row] - 1
    damage = hidden.damage[row]
    key = branch(hidden.episode_key[row], turbine.months - observed.months_left[row])
    share = Entry.REPAIR_ATTEMPT_SHARE if is_repair else Entry.INSPECTION_SHARE
    ledger[share, row] += 100 / turbine.months
    severity = int(is_repair)
    for edge in range(len(turbine.edges)):
        severity += is_repair and damage >= turbine.edges[edge]
    for stage in range(STAGES):
        if uniform(key, _FIRST_STAGE_DRAW + stage) >= turbine.chances[month, severity, stage]:
            return
        ledger[Entry.WORK_COST, row] += turbine.prices[severity, stage]
        hidden.stages[row] += 1
    ledger[Entry.DOWNTIME_COST, row] += turbine.downtime[month, severity]

    reading = posterior.draw_reading(key, _FIRST_READING_DRAW, damage, turbine.drawn_error)
    take_reading(turbine, observed, hidden, beliefs, row, reading)
    if is_repair:
        hidden.damage[row] = posterior.draw_repaired_damage(
            key, _REPAIRED_DRAW, turbine.drawn_repaired, turbine.drawn_repaired_sd
        )
        hidden.was_repaired[row] = True
        observed.estimate[row] = turbine.repaired
        observed.months_since_repair[row] = 0
        posterior.reset(belief_of(beliefs, row), turbine.repaired, turbine.repaired_sd)
        ledger[Entry.REPAIRS, row] += 1
        ledger[Entry.COSTLY_REPAIRS, row] += severity >= COSTLY


@inlined
def _wear(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    beliefs: Beliefs,
    ledger: Floats,
    row: int,
) -> None:
    key = branch(hidden.episode_key[row], turbine.months - observed.months_left[row])
    month = observed.month[row] - 1
    year = int(uniform(key, _WEATHER_DRAW) * turbine.growth.shape[1])
    damage = hidden.damage[row]
    income = turbine.income[month, year]
    if damage >= 1:
        ledger[Entry.DOWNTIME_COST, row] += income
        ledger[Entry.MONTHS_STOPPED, row] += 1
    else:
        ledger[Entry.ENERGY_LOSS, row] += lost_share(turbine.loss, month, damage) * income
        hidden.damage[row] = min(damage + hidden.factor[row] * turbine.growth[month, year], 1.0)
    expect_wear(turbine, observed, beliefs, row, month)
    observed.month[row] = month + 2 if month < 11 else 1
    observed.months_left[row] -= 1
    hidden.age[row] += 1


@inlined
def take_reading(
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    beliefs: Beliefs,
    row: int,
    reading: float,
) -> None:
    """Update the paper's estimates and the posterior with a reading of the damage."""
    baseline = turbine.repaired * hidden.was_repaired[row]
    observed.estimate[row] = (observed.estimate[row] + reading) / 2
    hidden.growth_read[row] += max(reading - baseline, 0.0)
    hidden.months_read[row] += observed.months_since_repair[row]
    if hidden.months_read[row] > 0:
        observed.rate[row] = 12 * hidden.growth_read[row] / hidden.months_read[row]
    posterior.read(belief_of(beliefs, row), reading, turbine.error)


@inlined
def expect_wear(
    turbine: Turbine, observed: ObservedState, beliefs: Beliefs, row: int, month: int
) -> None:
    """Let the paper's estimate and the posterior grow by a month."""
    observed.estimate[row] = min(observed.estimate[row] + observed.rate[row] / 12, 1.0)
    posterior.grow(
        belief_of(beliefs, row), turbine.growth_mean[month], turbine.growth_variance[month]
    )
    observed.months_since_repair[row] += 1


@kernel
def _observe(
    turbine: Turbine, observed: ObservedState, hidden: HiddenState, beliefs: Beliefs, rows: Ints
) -> None:
    for row in rows:
        _observe_row(turbine, observed, hidden, beliefs, row)


@inlined
def _observe_row(
    turbine: Turbine, observed: ObservedState, hidden: HiddenState, beliefs: Beliefs, row: int
) -> None:
    damage, damage_sd, factor, factor_sd = posterior.today(belief_of(beliefs, row))
    age = hidden.age[row]
    observed.forced[row] = INSPECT if age < turbine.months and turbine.forced[age] else FREE
    if hidden.damage[row] >= 1:  # Anyone can see that the turbine has stopped.
        observed.forced[row] = REPAIR
        damage = 1.0
        damage_sd = 0.0
    observed.belief_damage[row] = damage
    observed.belief_damage_sd[row] = damage_sd
    observed.belief_rate[row] = factor * turbine.mean_rate
    observed.belief_rate_sd[row] = factor_sd * turbine.mean_rate


@kernel
def _draw_coatings(turbine: Turbine, hidden: HiddenState, beliefs: Beliefs, rows: Ints) -> None:
    for row in rows:
        _draw_coating(turbine, hidden, beliefs, row)


@inlined
def _draw_coating(turbine: Turbine, hidden: HiddenState, beliefs: Beliefs, row: int) -> None:
    coating = normal(branch(hidden.episode_key[row], _COATING_BRANCH), 0)
    hidden.coating[row] = coating
    hidden.factor[row] = posterior.coating_factors(turbine.drawn_spread, coating)
    posterior.forget(belief_of(beliefs, row))


@inlined
def lost_share(loss: Floats, month: int, damage: float) -> float:
    """The share of the month's income that a damage below 1 takes, interpolated in `loss`."""
    position = damage * (loss.shape[1] - 1)
    below = int(position)
    rise = loss[month, below + 1] - loss[month, below]
    return float(loss[month, below] + (position - below) * rise)
