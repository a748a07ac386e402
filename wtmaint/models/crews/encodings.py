"""The two ways in which a network can see the farm."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.crews.dynamics import DEPOT
from wtmaint.models.crews.parameters import Farm, mean_life
from wtmaint.models.crews.policies import assign, most_urgent
from wtmaint.models.crews.scenario import RANKED
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_CAUTION = 1.25
"""Turbines are ranked by their estimates, less this many standard errors."""
_OF_THE_FARM, _OF_A_TURBINE = 10, 5


def natural_scales(farm: Farm, ranked: bool, has_seasons: bool) -> dict[str, float]:
    """`days` is about how far ahead a failure matters."""
    days = min(max(5.0, farm.error, 2 * farm.corrective_days), 5.0 + mean_life(farm) / 4)
    return {"ranked": ranked, "days": days, "life": mean_life(farm), "seasons": has_seasons}


@dataclass(frozen=True)
class RankedEncoding:
    """An option is a set of the turbines shown; with more crews, also the first so many."""

    scales: dict[str, float]
    farm: Farm

    @cached_property
    def sets(self) -> Bools:
        """[option, rank]; the first is empty."""
        count = max(RANKED, min(self.farm.crews, self.farm.turbines))
        subsets = np.zeros((2**RANKED, count), bool)
        subsets[:, :RANKED] = np.array(list(itertools.product((0, 1), repeat=RANKED)))[:, ::-1]
        return np.vstack([subsets, np.tri(count, dtype=bool)[RANKED:]])

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.sets),)

    def ranked(self, observation: Observation) -> Ints:
        """No more failed turbines are shown than could be served, lest they hide all the rest."""
        scores = observation["estimate"] - _CAUTION * observation["estimate_error"]
        failed, work_left = observation["failed"], observation["work_left"]
        quota = np.maximum(_free_crews(observation), 1)
        return most_urgent(scores, failed, work_left, np.inf, self.sets.shape[1], quota)

    def features(self, observation: Observation) -> Floats:
        ranked, days = self.ranked(observation), self.scales["days"]
        seen = (observation[name] for name in ("failed", "estimate", "estimate_error", "power"))
        features = _features(ranked, days, self.farm.crews, observation["days_left"], *seen)
        features[:, 0] = np.log1p(_free_crews(observation))
        if self.scales["seasons"]:
            angle = observation["day"] * (2 * np.pi / 365)
            features[:, 1], features[:, 2] = np.cos(angle), np.sin(angle)
        return np.hstack([features, 1.0 - observation["access"]])

    def mask(self, observation: Observation) -> Bools:
        jobs = _free_crews(observation) * observation["access"][:, 0]
        shown = self.farm.turbines - (observation["work_left"] > 0).sum(axis=1)
        reach = (self.sets * np.arange(1, self.sets.shape[1] + 1)).max(axis=1)
        return np.asarray((self.sets.sum(axis=1) <= jobs[:, None]) & (reach <= shown[:, None]))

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
    """Every turbine's figures in a row. A crew's option is a turbine from 1, or 0 for the depot."""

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
    """The first three columns are left to the caller."""
    width = _OF_A_TURBINE + power.shape[1]
    features = np.zeros((len(ranked), _OF_THE_FARM + RANKED * width))
    for row in range(len(ranked)):
        features[row, 3] = 2 * np.exp(-days_left[row] / (2 * days))
        features[row, 4] = 2 * np.exp(-days_left[row] / (10 * days))
        # The queue to come: those that have failed, and those due within 1, 2, 4 and 8 `days`.
        for turbine in range(failed.shape[1]):
            if failed[row, turbine]:
                features[row, 5] += 1
            elif estimate[row, turbine] < 8 * days:
                for band in range(4):
                    features[row, 6 + band] += estimate[row, turbine] < days * (1 << band)
        for column in range(5, _OF_THE_FARM):
            features[row, column] = np.log1p(features[row, column] / crews)
        for rank in range(RANKED):
            turbine, at = ranked[row, rank], _OF_THE_FARM + rank * width
            if turbine == DEPOT:
                features[row, at + 1] = 6.0
                continue
            life, doubt = estimate[row, turbine], error[row, turbine]
            features[row, at] = 2 * failed[row, turbine]
            features[row, at + 1] = 2.5 * np.log1p(min(max(life, 0.0) / days, 30.0)) - 2
            features[row, at + 2] = 3 * doubt / days
            features[row, at + 3] = 3 * np.exp(-2 * max(life - _CAUTION * doubt, 0.0) / days)
            features[row, at + 4] = life - _CAUTION * doubt > days_left[row]
            for ahead in range(power.shape[1]):
                features[row, at + _OF_A_TURBINE + ahead] = 2 * power[row, ahead, turbine] - 1
    return features
