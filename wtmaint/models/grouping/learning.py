"""What a network sees of the farm, and what it is rewarded with."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.grouping.dynamics import PARTS, GroupingBatch, as_jobs
from wtmaint.models.grouping.parameters import Farm
from wtmaint.models.grouping.scenario import MOST_OPTIONS
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_CALENDAR_FEATURES = 15


def job_counts(farm: Farm) -> Ints:
    """[option]: its number of jobs."""
    return np.linspace(0, farm.turbines, min(farm.turbines, MOST_OPTIONS) + 1).round().astype(int)


def typical_job(farm: Farm) -> float:
    """A job with its share of a full trip; never zero, so that it can serve as a unit."""
    job = float(farm.preventive.mean()) + farm.setup / farm.cap
    return max(job, 0.01 * float(farm.corrective.mean())) or 1.0


@dataclass(frozen=True)
class GroupingEncoding:
    """The month, the time left, and a feature for the last turbine that each option would take."""

    scales: dict[str, float]
    farm: Farm
    worth: Floats
    """[step, age before it]: of a renewal, under the bound."""
    floor: Policy

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.counts),)

    @cached_property
    def counts(self) -> Ints:
        return job_counts(self.farm)

    @cached_property
    def by_age(self) -> Floats:
        """[step, age before it]: a turbine's feature."""
        if self.scales["gains"]:
            return np.asarray((self.worth - self.farm.preventive[:, None]) / self.scales["job"])
        ages = np.arange(1, self.worth.shape[1] + 1)
        return np.tile(2 * ages / self.scales["life"] - 1, (len(self.worth), 1))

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
    """With `shaping`, the reward is minus what a choice is expected to cost beyond the bound."""

    def __init__(self, farm: Farm, hazards: Floats, worth: Floats, shaping: bool) -> None:
        self.farm, self.hazards, self.worth, self.shaping = farm, hazards, worth, shaping
        self.reward_scale = typical_job(farm) * (farm.turbines**0.5 if shaping else farm.turbines)
        options = len(job_counts(farm))
        self.first_logits = [float(np.log(10 * options))] + [0.0] * (options - 1)

    def step(self, batch: GroupingBatch, actions: Array) -> Floats:
        farm, (steps, _, _, ages, *_) = self.farm, batch.farms
        jobs, before = as_jobs(actions, len(steps), farm), batch.ledger[: len(PARTS)].sum(axis=0)
        regrets = (
            _regrets(farm, self.hazards, self.worth, steps, ages, jobs) if self.shaping else None
        )
        batch.step(jobs)
        if regrets is not None:
            return -regrets
        return np.asarray((before - batch.ledger[: len(PARTS)].sum(axis=0)) / farm.weight)


@kernel
def _features(
    by_age: Floats, counts: Ints, life: float, steps: Ints, month: Ints, left: Ints, ages: Array
) -> Floats:
    features = np.zeros((len(ages), _CALENDAR_FEATURES + len(counts) - 1))
    for row in range(len(ages)):
        features[row, month[row] - 1] = 1.0
        features[row, 12] = 2 * np.exp(-left[row] / life)
        step = min(steps[row], len(by_age) - 1)  # A last observation lies past the horizon.
        for option in range(1, len(counts)):
            value = by_age[step, min(ages[row, counts[option] - 1], by_age.shape[1]) - 1]
            features[row, _CALENDAR_FEATURES + option - 1] = value
            features[row, 13] += max(value, 0.0) * 8 / len(counts)
            features[row, 14] += (value > 0) * 4 / len(counts)
    return features


@kernel
def _regrets(
    farm: Farm, hazards: Floats, worth: Floats, steps: Ints, ages: Array, jobs: Ints
) -> Floats:
    """The month's expected cost, plus the expected change in the bound's costs to come."""
    regrets, failed = np.empty(len(jobs)), np.empty(farm.turbines + 2)
    for row in range(len(jobs)):
        step, named = steps[row], jobs[row]
        price = farm.preventive[step]
        regrets[row] = farm.setup * (named > 0) + named * price
        # `failed[f]` is the chance of `f` failures among the older turbines, up to `most`.
        failed[0], most = 1.0, 0
        for place in range(farm.turbines):
            age = min(ages[row, place], hazards.shape[1]) - 1
            fails, saving = hazards[step, age], worth[step, age]
            regrets[row] += (1 - fails) * max(0.0, saving - price - farm.setup / farm.cap)
            if named == 0 or place - most >= named:
                continue
            reached = 1.0 if place < named else failed[place - named + 1 : most + 1].sum()
            regrets[row] -= (1 - fails) * reached * saving
            failed[most + 1] = 0.0
            for count in range(most + 1, 0, -1):
                failed[count] += fails * (failed[count - 1] - failed[count])
            failed[0] *= 1 - fails
            most += failed[most + 1] > 1e-15 or failed[most + 1] >= failed[most]
    return regrets
