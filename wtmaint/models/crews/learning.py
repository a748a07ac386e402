"""The two ways in which a network can see the farm, and what it is rewarded with."""

import itertools
import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.crews.dynamics import DEPOT, CrewsBatch, Entry
from wtmaint.models.crews.parameters import Farm, mean_life, mean_power
from wtmaint.models.crews.policies import assign, most_urgent
from wtmaint.models.crews.scenario import RANKED
from wtmaint.models.crews.state import ObservedState
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_CAUTION = 1.25
"""Turbines are ranked by their estimates, less this many standard errors."""
_DUE_BANDS = 4


class _FarmFeature(IntEnum):
    """The columns of the ranked observation."""

    FREE_CREWS = 0
    SEASON_COSINE = 1
    SEASON_SINE = 2
    END_IS_VERY_NEAR = 3
    END_IS_NEAR = 4
    FAILED = 5
    DUE = 6  # Four columns: the turbines that are due within 1, 2, 4 and 8 times the scale `days`.
    FIRST_TURBINE = DUE + _DUE_BANDS


class _TurbineFeature(IntEnum):
    """The columns of each ranked turbine, counted from its first."""

    FAILED = 0
    LIFE = 1
    ERROR = 2
    URGENCY = 3
    OUTLASTS_HORIZON = 4
    POWER = 5  # The first of one for each day of the forecast.


def natural_scales(farm: Farm, ranked: bool, has_seasons: bool) -> dict[str, float]:
    """The scale `days` is roughly how far ahead a failure matters."""
    days = min(max(5.0, farm.error, 2 * farm.corrective_days), 5.0 + mean_life(farm) / 4)
    return {"ranked": ranked, "days": days, "life": mean_life(farm), "seasons": has_seasons}


@dataclass(frozen=True)
class RankedEncoding:
    """The network sees the few most urgent turbines, and an option is a set of them to serve.

    With more crews than turbines shown, further options serve the first so many in the ranking.
    """

    scales: dict[str, float]
    farm: Farm

    @cached_property
    def sets(self) -> Bools:
        """[option, rank]: whether the option serves that turbine. The first option serves none."""
        count = max(RANKED, min(self.farm.crews, self.farm.turbines))
        subsets = np.zeros((2**RANKED, count), bool)
        subsets[:, :RANKED] = np.array(list(itertools.product((0, 1), repeat=RANKED)))[:, ::-1]
        return np.vstack([subsets, np.tri(count, dtype=bool)[RANKED:]])

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.sets),)

    def ranked(self, observation: Observation) -> Ints:
        """Show no more failed turbines than can be served, so that they do not hide the rest."""
        scores = observation["estimate"] - _CAUTION * observation["estimate_error"]
        failed, work_left = observation["failed"], observation["work_left"]
        quota = np.maximum(_free_crews(observation), 1)
        return most_urgent(scores, failed, work_left, np.inf, self.sets.shape[1], quota)

    def features(self, observation: Observation) -> Floats:
        ranked = self.ranked(observation)
        days = self.scales["days"]
        seen = (observation[name] for name in ("failed", "estimate", "estimate_error", "power"))
        features = _features(ranked, days, self.farm.crews, observation["days_left"], *seen)
        features[:, _FarmFeature.FREE_CREWS] = np.log1p(_free_crews(observation))
        if self.scales["seasons"]:
            angle = observation["day"] * (2 * np.pi / 365)
            features[:, _FarmFeature.SEASON_COSINE] = np.cos(angle)
            features[:, _FarmFeature.SEASON_SINE] = np.sin(angle)
        return np.hstack([features, 1.0 - observation["access"]])

    def mask(self, observation: Observation) -> Bools:
        jobs = _free_crews(observation) * observation["access"][:, 0]
        shown = self.farm.turbines - (observation["work_left"] > 0).sum(axis=1)
        last_rank = (self.sets * np.arange(1, self.sets.shape[1] + 1)).max(axis=1)
        return np.asarray((self.sets.sum(axis=1) <= jobs[:, None]) & (last_rank <= shown[:, None]))

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        turbines = np.where(self.sets[chosen[:, 0]], self.ranked(observation), DEPOT)
        return assign(turbines, observation["crew_work_left"])

    def options(self, observation: Observation, actions: Array) -> Ints:
        ranked = self.ranked(observation)
        served = (ranked[:, :, None] == actions[:, None, :]).any(axis=2) & (ranked != DEPOT)
        served &= observation["access"][:, :1]
        return np.asarray((served[:, None, :] != self.sets).sum(axis=2).argmin(axis=1)[:, None])


@dataclass(frozen=True)
class PaperEncoding:
    """The network sees every turbine. A crew's option is a turbine from 1, or 0 for the depot."""

    scales: dict[str, float]
    farm: Farm

    @property
    def choices(self) -> tuple[int, ...]:
        return (self.farm.turbines + 1,) * self.farm.crews

    def features(self, observation: Observation) -> Floats:
        # Only the last days of a life matter, and a linear scale would hide them.
        soon = np.exp(-observation["prognosis"].clip(0) / (2 * self.scales["days"]))
        stands = observation["failed"] | (observation["work_left"] > 0)
        power = observation["power"].reshape(len(soon), -1) - 0.5
        day = observation["day"] / self.farm.days
        return np.column_stack(
            [4 * soon, 4 * stands, power / 4, np.log1p(observation["work_left"]), day]
        )

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return chosen - 1

    def options(self, observation: Observation, actions: Array) -> Ints:
        return np.asarray(actions + 1)


class CrewsCoach:
    """The reward is minus the day's losses. The full income is left out: no action changes it.

    With `shaping` it is minus the day's regret, which is worked out from what the policy sees.
    """

    first_logits = None

    def __init__(self, farm: Farm, shaping: bool) -> None:
        self.farm = farm
        self.shaping = shaping
        self.day_of_life = farm.preventive_cost / max(mean_life(farm), 1.0)
        self.day_of_income = float((mean_power(farm) * farm.full_income).mean())
        job = farm.preventive_cost + self.day_of_income
        self.reward_scale = (job if shaping else job + farm.corrective_cost) or 1.0

    def step(self, batch: CrewsBatch, actions: Array) -> Floats:
        jobs = batch.accepted(actions)
        if self.shaping:
            regrets = _regrets(
                self.farm, batch.observed, jobs, self.day_of_life, self.day_of_income
            )
            batch.step(jobs)
            return -regrets
        losses = batch.ledger[Entry.INCOME + 1 : len(Entry.parts())]
        before = losses.sum(axis=0)
        batch.step(jobs)
        return np.asarray(losses.sum(axis=0) - before)


def _free_crews(observation: Observation) -> Ints:
    return np.asarray((observation["crew_work_left"] == 0).sum(axis=1))


@kernel
def _features(
    ranked: Ints,
    days: float,
    crews: int,
    days_left: Ints,
    failed: Bools,
    estimate: Floats,
    error: Floats,
    power: Array,
) -> Floats:
    """The free crews and the season are left to the caller."""
    width = _TurbineFeature.POWER + power.shape[1]
    features = np.zeros((len(ranked), _FarmFeature.FIRST_TURBINE + RANKED * width))
    for row in range(len(ranked)):
        features[row, _FarmFeature.END_IS_VERY_NEAR] = 2 * np.exp(-days_left[row] / (2 * days))
        features[row, _FarmFeature.END_IS_NEAR] = 2 * np.exp(-days_left[row] / (10 * days))
        for turbine in range(failed.shape[1]):
            if failed[row, turbine]:
                features[row, _FarmFeature.FAILED] += 1
            elif estimate[row, turbine] < 8 * days:
                for band in range(_DUE_BANDS):
                    is_due = estimate[row, turbine] < days * (1 << band)
                    features[row, _FarmFeature.DUE + band] += is_due
        for column in range(_FarmFeature.FAILED.value, _FarmFeature.FIRST_TURBINE.value):
            features[row, column] = np.log1p(features[row, column] / crews)
        for rank in range(RANKED):
            turbine = ranked[row, rank]
            at = _FarmFeature.FIRST_TURBINE + rank * width
            if turbine == DEPOT:
                features[row, at + _TurbineFeature.LIFE] = 6.0  # An empty rank looks long-lived.
                continue
            life = estimate[row, turbine]
            cautious_life = life - _CAUTION * error[row, turbine]
            scaled_life = min(max(life, 0.0) / days, 30.0)
            urgency = np.exp(-2 * max(cautious_life, 0.0) / days)
            features[row, at + _TurbineFeature.FAILED] = 2 * failed[row, turbine]
            features[row, at + _TurbineFeature.LIFE] = 2.5 * np.log1p(scaled_life) - 2
            features[row, at + _TurbineFeature.ERROR] = 3 * error[row, turbine] / days
            features[row, at + _TurbineFeature.URGENCY] = 3 * urgency
            features[row, at + _TurbineFeature.OUTLASTS_HORIZON] = cautious_life > days_left[row]
            for ahead in range(power.shape[1]):
                forecast = np.float64(power[row, ahead, turbine])
                features[row, at + _TurbineFeature.POWER + ahead] = 2 * forecast - 1
    return features


@kernel
def _regrets(
    farm: Farm, observed: ObservedState, jobs: Ints, day_of_life: float, day_of_income: float
) -> Floats:
    """What a day is expected to cost beyond a farm that renews each turbine just in time.

    In that farm a day of a turbine's life costs `day_of_life`, and a failed turbine is either
    repaired or left standing to the end, whichever is cheaper.
    """
    regrets = np.zeros(len(jobs))
    last_served_in_row = np.full(farm.turbines, -1)
    for row in range(len(jobs)):
        days_left = observed.days_left[row]
        full_income = farm.full_income[observed.day[row] % len(farm.full_income)]
        # A turbine's costs to come, in three cases.
        if_served = farm.preventive_cost + day_of_life * days_left
        if_repaired = farm.corrective_cost + day_of_life * days_left
        if_failed = min(if_repaired, day_of_income * days_left)

        for turbine in jobs[row]:
            if turbine == DEPOT:
                continue
            last_served_in_row[turbine] = row
            life = observed.estimate[row, turbine]
            income = full_income * observed.power[row, 0, turbine]
            if observed.failed[row, turbine]:
                regrets[row] += if_repaired - if_failed + farm.corrective_days * income
            else:
                regrets[row] += if_served if life >= days_left else day_of_life * max(life, 0.0)
                regrets[row] += farm.preventive_days * income

        for turbine in range(farm.turbines):
            life = observed.estimate[row, turbine]
            error = observed.estimate_error[row, turbine] + 1e-9
            if life > 1 + 5 * error:
                continue
            if last_served_in_row[turbine] == row or observed.work_left[row, turbine] > 0:
                continue
            income = full_income * observed.power[row, 0, turbine]
            if observed.failed[row, turbine]:
                regrets[row] += income - (day_of_income if if_failed < if_repaired else day_of_life)
            else:
                is_alive = math.erfc(-life / error / math.sqrt(2))
                lasts_the_day = math.erfc((1 - life) / error / math.sqrt(2)) / max(is_alive, 1e-300)
                regrets[row] += (1 - lasts_the_day) * (if_failed - if_served + income / 2)
    return regrets
