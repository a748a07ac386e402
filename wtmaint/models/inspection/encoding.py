"""What a network sees of the turbine, on scales that come from the scenario."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.inspection.parameters import Turbine, sight_of
from wtmaint.numerics.arrays import Array, Floats, Ints


def visit_cost(turbine: Turbine) -> float:
    """A clean inspection's cost with its downtime; never zero, so that it can serve as a unit."""
    income = float(turbine.income.mean())
    cost = turbine.inspection_cost + income * min(1.0, turbine.inspection_hours / 168)
    return max(cost, 1e-3 * income, 1e-4 * float(turbine.work_cost.max())) or 1.0


def typical_wait(turbine: Turbine) -> int:
    """The wait that makes a visit plus the cost of waiting least a week, for middle-aged parts."""
    waits = np.arange(min(turbine.weeks, 520))
    age = 0 if turbine.wear.by_age else min(turbine.weeks - len(waits), turbine.weeks // 6)
    waiting = sight_of(turbine, age + waits, age + waits, waits).waiting_cost
    return int(np.argmin((visit_cost(turbine) + waiting.cumsum()) / (waits + 1))) + 1


def natural_scales(turbine: Turbine, estimates: bool) -> dict[str, float]:
    return {
        "weeks": turbine.weeks,
        "wait": typical_wait(turbine),
        "visit": visit_cost(turbine),
        "seasons": float(np.ptp(turbine.income) > 0),
        "estimates": float(estimates),
    }


@dataclass(frozen=True)
class InspectionEncoding:
    """Features of about unit size, centred near zero; the options are wait and inspect."""

    scales: dict[str, float]
    choices: tuple[int, ...] = (2,)

    def features(self, observation: Observation) -> Floats:
        wait, visit = self.scales["wait"], self.scales["visit"]
        left, ages = observation["weeks_left"], observation["age"]
        features = np.zeros((8 + ages.shape[1], len(left)))
        features[0] = 3 * np.log1p(observation["weeks_since_inspection"] / wait) - 2
        features[1] = 2 * left / self.scales["weeks"] - 1
        # The last few waits decide whether work still pays, and a linear clock cannot show them.
        features[2] = 4 * np.exp(-left / (1.5 * wait))
        features[3] = 2 * np.exp(-left / (6.0 * wait))
        if self.scales["seasons"]:
            angles = np.arange(13) * (2 * np.pi / 12)
            features[4] = np.cos(angles)[observation["month"]]
            features[5] = np.sin(angles)[observation["month"]]
        if self.scales["estimates"]:
            features[6] = 2 * np.log1p(observation["work_due"] / visit) - 2
            waiting_cost = np.maximum(observation["waiting_cost"], 0.0)
            features[7] = 3 * np.log1p(waiting_cost * (wait / visit)) - 3
        features[8:] = (2 * np.log1p(ages.T / wait) - 3) / ages.shape[1]
        return features.T

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(chosen[:, 0] == 1)

    def options(self, observation: Observation, actions: Array) -> Ints:
        return actions.astype(np.int64)[:, None]
