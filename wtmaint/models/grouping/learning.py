"""What a network sees of the farm, and what it is rewarded with."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.grouping.dynamics import Entry, GroupingBatch
from wtmaint.models.grouping.parameters import Farm
from wtmaint.models.grouping.scenario import MOST_OPTIONS, GroupingTraining
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel


class _Feature(IntEnum):
    """The columns of the network's input."""

    JANUARY = 0  # The first of twelve, of which the next month's is 1.
    END_IS_NEAR = 12
    SUM_OF_POSITIVE = 13
    SHARE_POSITIVE = 14
    FIRST_TURBINE = 15  # The first of one for each option but the idle one.


def trip_options(farm: Farm) -> int:
    """How many sizes of trip a network that is trained on this farm chooses among."""
    return min(farm.turbines, MOST_OPTIONS)


def typical_job(farm: Farm) -> float:
    """The cost of a job with its share of a full trip. It is never zero, so it can be a unit."""
    job = float(farm.preventive.mean()) + farm.setup / farm.cap
    return max(job, 0.01 * float(farm.corrective.mean())) or 1.0


def natural_scales(farm: Farm, training: GroupingTraining) -> dict[str, float]:
    return {
        "job": typical_job(farm),
        "life": min(farm.scale, 1200),
        "gains": training.gains,
        "age_floor": training.age_floor,
        "options": trip_options(farm),
    }


@dataclass(frozen=True)
class GroupingEncoding:
    """The month, the time left, and a feature of the youngest turbine that each option renews."""

    scales: dict[str, float]
    farm: Farm
    savings: Floats
    """[step, age before it]: the later costs that a renewal saves, according to the bound."""
    floor: Policy
    """With the aid `age_floor`, options with fewer jobs than this policy's are closed."""

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.counts),)

    @cached_property
    def counts(self) -> Ints:
        """[option]: its number of jobs. Each is a share of the farm, so any size will do."""
        # A network of release 0.1 has no `options`, and plays only on a farm of its own size.
        options = self.scales.get("options", trip_options(self.farm))
        if not 1 <= options <= MOST_OPTIONS:
            raise ValueError(f"`options` must lie between 1 and {MOST_OPTIONS}")
        counts = np.linspace(0, self.farm.turbines, int(options) + 1).round().astype(np.int64)
        counts[1:] = np.maximum(counts[1:], 1)
        return counts

    @cached_property
    def by_age(self) -> Floats:
        """[step, age before it]: a turbine's feature, which is its gain from renewal or its age."""
        if self.scales["gains"]:
            return np.asarray((self.savings - self.farm.preventive[:, None]) / self.scales["job"])
        ages = np.arange(1, self.savings.shape[1] + 1)
        return np.tile(2 * ages / self.scales["life"] - 1, (len(self.savings), 1))

    def features(self, observation: Observation) -> Floats:
        seen = (observation[name] for name in ("elapsed", "month", "months_left", "age"))
        return _features(self.by_age, self.counts, self.scales["life"], *seen)

    def mask(self, observation: Observation) -> Bools | None:
        if not self.scales["age_floor"] and self.farm.cap == self.farm.turbines:
            return None
        highest = self.counts[np.searchsorted(self.counts, self.farm.cap)]
        least = np.minimum(self.floor(observation), highest) * self.scales["age_floor"]
        return np.asarray((self.counts >= least[:, None]) & (self.counts <= highest))

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(self.counts[chosen[:, 0]])

    def options(self, observation: Observation, actions: Array) -> Ints:
        return np.searchsorted(self.counts, np.minimum(actions, self.farm.cap))[:, None]


class GroupingCoach:
    """The reward is minus the month's cost.

    With `shaping` it is minus the choice's regret: what it is expected to cost beyond the bound.
    That uses the bound's solved tables, but not the hidden lives.
    """

    def __init__(self, farm: Farm, hazards: Floats, savings: Floats, shaping: bool) -> None:
        self.farm = farm
        self.hazards = hazards
        self.savings = savings
        self.shaping = shaping
        self.reward_scale = typical_job(farm) * (farm.turbines**0.5 if shaping else farm.turbines)
        # An untrained policy stays at home in about nine months out of ten.
        options = trip_options(farm) + 1
        self.first_logits = [float(np.log(10 * options))] + [0.0] * (options - 1)

    def step(self, batch: GroupingBatch, actions: Array) -> Floats:
        jobs = batch.accepted(actions)
        if self.shaping:
            steps, ages = batch.observed.elapsed, batch.observed.age
            regrets = _regrets(self.farm, self.hazards, self.savings, steps, ages, jobs)
            batch.step(jobs)
            return -regrets
        costs = batch.ledger[: len(Entry.parts())]
        before = costs.sum(axis=0)
        batch.step(jobs)
        return np.asarray((before - costs.sum(axis=0)) / self.farm.per_turbine_month)


@kernel
def _features(
    by_age: Floats, counts: Ints, life: float, steps: Ints, month: Ints, left: Ints, ages: Array
) -> Floats:
    features = np.zeros((len(ages), _Feature.FIRST_TURBINE + len(counts) - 1))
    for row in range(len(ages)):
        features[row, _Feature.JANUARY + month[row] - 1] = 1.0
        features[row, _Feature.END_IS_NEAR] = 2 * np.exp(-left[row] / life)
        step = min(steps[row], len(by_age) - 1)  # The last observation lies past the horizon.
        for option in range(1, len(counts)):
            value = by_age[step, min(ages[row, counts[option] - 1], by_age.shape[1]) - 1]
            features[row, _Feature.FIRST_TURBINE + option - 1] = value
            features[row, _Feature.SUM_OF_POSITIVE] += max(value, 0.0) * 8 / len(counts)
            features[row, _Feature.SHARE_POSITIVE] += (value > 0) * 4 / len(counts)
    return features


@kernel
def _regrets(
    farm: Farm, hazards: Floats, savings: Floats, steps: Ints, ages: Array, jobs: Ints
) -> Floats:
    """The month's expected cost, plus the expected change in the bound's costs to come."""
    regrets = np.empty(len(jobs))
    failed = np.empty(farm.turbines + 2)
    for row in range(len(jobs)):
        step = steps[row]
        named = jobs[row]
        price = farm.preventive[step]
        regrets[row] = farm.setup * (named > 0) + named * price
        # A trip reaches further down the order when older turbines fail. `failed[f]` is the
        # chance of `f` failures among the older ones, and more than `most` are negligible.
        failed[0] = 1.0
        most = 0
        for place in range(farm.turbines):
            age = min(ages[row, place], hazards.shape[1]) - 1
            hazard = hazards[step, age]
            saving = savings[step, age]
            regrets[row] += (1 - hazard) * max(0.0, saving - price - farm.setup / farm.cap)
            if named == 0 or place - most >= named:
                continue
            reached = 1.0 if place < named else failed[place - named + 1 : most + 1].sum()
            regrets[row] -= (1 - hazard) * reached * saving
            failed[most + 1] = 0.0
            for count in range(most + 1, 0, -1):
                failed[count] += hazard * (failed[count - 1] - failed[count])
            failed[0] *= 1 - hazard
            most += failed[most + 1] > 1e-15 or failed[most + 1] >= failed[most]
    return regrets
