"""A month of a batch of turbines: an attempt, its reading, the lost energy, and more damage."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.models.erosion import belief as filtering
from wtmaint.models.erosion.belief import Belief
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, normal, uniform

PARTS = ("work_cost", "downtime_cost", "energy_loss")
INDICATORS = (
    "repair_attempt_share",
    "repairs",
    "inspection_share",
    "costly_repairs",
    "months_stopped",
)
WORK_COST, DOWNTIME_COST, ENERGY_LOSS = range(3)
REPAIR_ATTEMPTS, REPAIRS, INSPECTION_ATTEMPTS, COSTLY_REPAIRS, MONTHS_STOPPED = range(3, 8)
ACTIONS = ("operate", "inspect", "repair")
OPERATE, INSPECT, REPAIR = range(3)
FREE = -1
COSTLY = 5
"""The severity from which a blade is replaced."""

_WEATHER, _REPAIRED, _STAGES, _READINGS = 0, 1, 2, 5
_COATING = 2**30  # No month's number.


class Sight(NamedTuple):
    """What a policy sees at the start of a month."""

    month: Ints
    """From 1 for January."""
    months_left: Ints
    months_since_repair: Ints
    forced: Ints
    """The action that will be taken whatever the policy says, or `FREE`."""
    estimate: Floats
    """Of the damage, by the paper's rule."""
    rate: Floats
    """Of the damage a year, by the same."""
    belief_damage: Floats
    belief_damage_sd: Floats
    belief_rate: Floats
    belief_rate_sd: Floats


class Hidden(NamedTuple):
    future: Keys
    coating: Floats
    """In standard deviations."""
    factor: Floats
    """Its rate over an average coating's."""
    damage: Floats
    age: Ints
    """Months of operation."""
    stages: Ints
    """How many of its three stages the last month's attempt passed."""
    was_repaired: Bools
    growth_read: Floats
    """The sum of all readings above their baselines, and below that of their times."""
    months_read: Floats


class ErosionBatch(ArrayBatch):
    def __init__(self, turbine: Turbine, episode_keys: Keys) -> None:
        def columns(*kinds: type) -> list[Array]:
            return [np.zeros(len(episode_keys), kind) for kind in kinds]

        self.turbine, self.belief = turbine, filtering.blank(turbine, len(episode_keys))
        self.sight = Sight._make(columns(*[np.int64] * 4, *[float] * 6))
        self.hidden = Hidden._make(
            columns(np.uint64, *[float] * 3, np.int64, np.int64, bool, float, float)
        )
        arrays = self.sight._asdict() | self.hidden._asdict() | self.belief._asdict()
        super().__init__(arrays, Sight._fields, len(PARTS) + len(INDICATORS))
        self._rows = np.arange(len(episode_keys))
        self.restart(self._rows, episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.sight.months_left)
        parts = self.turbine, self.sight, self.hidden, self.belief
        _advance(*parts, self.ledger, self.taken(actions), self._rows)

    def look(self) -> None:
        _look(self.turbine, self.sight, self.hidden, self.belief, self._rows)

    def taken(self, actions: Array) -> Ints:
        """A policy's answer, or what is forced in its place."""
        what = "0 to operate, 1 to inspect or 2 to repair"
        named = whole_actions(actions, self._rows.shape, OPERATE, REPAIR, what)
        return np.where(self.sight.forced == FREE, named, self.sight.forced)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        for array in (*self.sight, *self.hidden):
            array[slots] = 0
        self.hidden.future[slots], self.ledger[:, slots] = episode_keys, 0.0
        self.sight.month[slots] = self.turbine.first_month + 1
        self.sight.months_left[slots] = self.turbine.months
        self.sight.rate[slots] = self.turbine.mean_rate
        _begin(self.turbine, self.hidden, self.belief, slots)
        _look(self.turbine, self.sight, self.hidden, self.belief, slots)


@kernel
def _advance(
    turbine: Turbine,
    sight: Sight,
    hidden: Hidden,
    belief: Belief,
    ledger: Floats,
    actions: Ints,
    rows: Ints,
) -> None:
    _attempt(turbine, sight, hidden, belief, ledger, actions)
    _wear(turbine, sight, hidden, belief, ledger)
    _look(turbine, sight, hidden, belief, rows)


@inlined
def _attempt(
    turbine: Turbine, sight: Sight, hidden: Hidden, belief: Belief, ledger: Floats, actions: Ints
) -> None:
    months = turbine.months
    for row in range(len(actions)):
        hidden.stages[row] = 0
        if actions[row] == OPERATE:
            continue
        repairs, month, damage = actions[row] == REPAIR, sight.month[row] - 1, hidden.damage[row]
        key = branch(hidden.future[row], months - sight.months_left[row])
        ledger[REPAIR_ATTEMPTS if repairs else INSPECTION_ATTEMPTS, row] += 100 / months
        severity = int(repairs)
        for edge in range(len(turbine.edges)):
            severity += repairs and damage >= turbine.edges[edge]
        stage = 0
        while stage < 3 and uniform(key, _STAGES + stage) < turbine.chances[month, severity, stage]:
            ledger[WORK_COST, row] += turbine.prices[severity, stage]
            stage += 1
        hidden.stages[row] = stage
        if stage < 3:
            continue
        ledger[DOWNTIME_COST, row] += turbine.downtime[month, severity]

        reading, draw = -1.0, _READINGS
        while not 0 <= reading <= 1:
            reading, draw = damage + turbine.drawn_error * normal(key, draw), draw + 1
        take_reading(turbine, sight, hidden, belief, row, reading)
        if repairs:
            left = turbine.repaired + turbine.repaired_sd * normal(key, _REPAIRED)
            hidden.damage[row], hidden.was_repaired[row] = min(max(left, 0.0), 1.0), True
            sight.estimate[row], sight.months_since_repair[row] = turbine.repaired, 0
            filtering.reset(belief, row, turbine.repaired, turbine.repaired_sd)
            ledger[REPAIRS, row] += 1
            ledger[COSTLY_REPAIRS, row] += severity >= COSTLY


@inlined
def _wear(turbine: Turbine, sight: Sight, hidden: Hidden, belief: Belief, ledger: Floats) -> None:
    for row in range(len(hidden.future)):
        key = branch(hidden.future[row], turbine.months - sight.months_left[row])
        month, damage = sight.month[row] - 1, hidden.damage[row]
        year = int(uniform(key, _WEATHER) * turbine.growth.shape[1])
        if damage >= 1:
            ledger[DOWNTIME_COST, row] += turbine.income[month, year]
            ledger[MONTHS_STOPPED, row] += 1
        else:
            ledger[ENERGY_LOSS, row] += (
                lost_share(turbine.loss, month, damage) * turbine.income[month, year]
            )
            hidden.damage[row] = min(damage + hidden.factor[row] * turbine.growth[month, year], 1.0)
        expect_wear(turbine, sight, belief, row, month)
        sight.month[row] = month + 2 if month < 11 else 1
        sight.months_left[row] -= 1
        hidden.age[row] += 1


@inlined
def take_reading(
    turbine: Turbine, sight: Sight, hidden: Hidden, belief: Belief, row: int, reading: float
) -> None:
    sight.estimate[row] = (sight.estimate[row] + reading) / 2
    hidden.growth_read[row] += max(reading - turbine.repaired * hidden.was_repaired[row], 0.0)
    hidden.months_read[row] += sight.months_since_repair[row]
    if hidden.months_read[row] > 0:
        sight.rate[row] = 12 * hidden.growth_read[row] / hidden.months_read[row]
    filtering.read(belief, row, reading, turbine.error)


@inlined
def expect_wear(turbine: Turbine, sight: Sight, belief: Belief, row: int, month: int) -> None:
    sight.estimate[row] = min(sight.estimate[row] + sight.rate[row] / 12, 1.0)
    filtering.age(belief.moments, row, turbine.growth_mean[month], turbine.growth_variance[month])
    sight.months_since_repair[row] += 1


@kernel
def _look(turbine: Turbine, sight: Sight, hidden: Hidden, belief: Belief, rows: Ints) -> None:
    for row in rows:
        damage, spread, factor, doubt = filtering.today(belief.moments, row)
        age = hidden.age[row]
        sight.forced[row] = INSPECT if age < turbine.months and turbine.forced[age] else FREE
        if hidden.damage[row] >= 1:  # Anyone can see that the turbine has stopped.
            sight.forced[row], damage, spread = REPAIR, 1.0, 0.0
        sight.belief_damage[row], sight.belief_damage_sd[row] = damage, spread
        sight.belief_rate[row] = factor * turbine.mean_rate
        sight.belief_rate_sd[row] = doubt * turbine.mean_rate


@kernel
def _begin(turbine: Turbine, hidden: Hidden, belief: Belief, rows: Ints) -> None:
    for row in rows:
        hidden.coating[row] = score = normal(branch(hidden.future[row], _COATING), 0)
        hidden.factor[row] = math.exp(turbine.spread * score - turbine.spread**2 / 2)
        filtering.begin(belief, row)


@inlined
def lost_share(loss: Floats, month: int, damage: float) -> float:
    """For a damage below 1."""
    position = damage * (loss.shape[1] - 1)
    below = int(position)
    return float(
        loss[month, below] + (position - below) * (loss[month, below + 1] - loss[month, below])
    )
