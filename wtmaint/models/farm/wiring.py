"""Which features each decision heeds, and the links of the perceptron that follow from that.

A vessel's order heeds that vessel's features, and a component's columns heed those of the vessel
that renews it. Few links are laid, because each weight must be found from noisy costs.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.actions import Column, Decision, action_columns
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.network.features import (
    CHARTERED,
    PART,
    OfDay,
    OfVessel,
    Yardsticks,
    first_of_vessel,
)
from wtmaint.models.farm.network.perceptron import Perceptron
from wtmaint.models.farm.policies import charter_jobs_a_year, late_backlog
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.numerics.arrays import Array, Floats, Ints

_SEASON = (OfDay.COSINE, OfDay.SINE)
_LIFE = (OfDay.FARM_AGE, OfDay.ENDING)
_WORKLOAD = (OfDay.LATE_SERVICE, OfDay.TURBINES_DOWN, OfDay.WAVES)


class _Heeds(NamedTuple):
    day: tuple[OfDay, ...] = ()
    vessel: tuple[OfVessel, ...] = ()
    hidden_units: int = 0
    reach: float = 1.0
    """Its output's weights are multiplied by this, so that equal moves matter about equally."""


_HEEDS: dict[Decision, _Heeds] = {
    "service": _Heeds((*_SEASON, *_WORKLOAD, OfDay.ENDING), reach=0.4),
    "order": _Heeds(
        (*_SEASON, OfDay.DOUBLE_COSINE, OfDay.DOUBLE_SINE, *_LIFE, OfDay.TURBINES_DOWN),
        tuple(feature for feature in OfVessel if feature != OfVessel.ON_ORDER),
        hidden_units=2,
    ),
    "renew": _Heeds(_LIFE),
    "hold": _Heeds((*_SEASON, *_WORKLOAD), reach=0.6),
    "group": _Heeds(),
    "age": _Heeds((*_SEASON, *_LIFE, OfDay.WIND), (OfVessel.CHARTER_LEFT,)),
    "margin": _Heeds((*_SEASON, *_LIFE), (OfVessel.REPAIRS, OfVessel.EARLY_DEFECTS), reach=2.0),
    "damage": _Heeds((*_SEASON, *_LIFE)),
    "every": _Heeds((*_SEASON, *_LIFE)),
}


def _yardsticks(scenario: FarmKeys, params: Parameters) -> Yardsticks:
    chartered = params.chartered
    vessels = np.zeros(len(chartered), CHARTERED)
    vessels["vessel"] = chartered
    vessels["lead_days"] = params.vessels["lead_days"][chartered]
    vessels["charter_days"] = params.vessels["charter_days"][chartered]
    # An economic batch grows with the root of the rate of jobs.
    vessels["usual_jobs"] = 1 + np.sqrt(charter_jobs_a_year(params))
    watched = [number for number, part in enumerate(scenario.components) if part.is_watched]
    first_of_components = first_of_vessel(len(chartered))

    def parts(members: Array, scale: float) -> Array:
        records = np.zeros(len(members), PART)
        records["feature"] = first_of_components + np.searchsorted(watched, members["task"])
        records["share"] = scale / params.turbines
        records["chartered"] = _renewing_charters(params)[members["task"]]
        return records

    return Yardsticks(
        features=first_of_components + len(watched),
        turbines=params.turbines,
        wind_ms=float(params.weather["wind_ms"].mean()) or 1.0,
        wave_m=float(params.weather["wave_m"].mean()) or 1.0,
        late=late_backlog(params),
        vessels=vessels,
        watched=parts(params.watched, scale=30),  # Few parts have a known defect at once.
        blades=parts(params.blades, scale=4),
    )


class Wiring:
    """The links of a scenario's perceptron. Their number does not depend on the turbines'."""

    def __init__(self, scenario: FarmKeys, params: Parameters) -> None:
        self._scenario = scenario
        self._params = params
        self.yardsticks = _yardsticks(scenario, params)
        hidden: list[list[int]] = []
        outputs = []
        reaches = []
        for column in action_columns(scenario):
            heeded = self._heeded(column)
            first_unit = self.yardsticks.features + len(hidden)
            heeds = _HEEDS[column.decision]
            hidden += [heeded] * heeds.hidden_units
            outputs.append([*heeded, *range(first_unit, first_unit + heeds.hidden_units)])
            reaches.append(heeds.reach)
        self._hidden_units = len(hidden)
        self._sources = np.concatenate([*hidden, *outputs])
        self._first_links = np.cumsum([0, *map(len, [*hidden, *outputs])])
        self._reaches = np.repeat([1.0] * len(hidden) + reaches, np.diff(self._first_links))

    def neutral_weights(self, random: np.random.Generator) -> Floats:
        weights = np.zeros(len(self._sources))
        hidden_links = self._first_links[self._hidden_units]
        weights[:hidden_links] = random.normal(0, 0.4, hidden_links)
        return weights

    def perceptron(self, weights: Floats) -> Perceptron:
        weights = np.atleast_2d(weights)
        if weights.shape[1:] != self._sources.shape or not np.isfinite(weights).all():
            raise ValueError("the weights are not those of this farm's vessels and components")
        signals = self.yardsticks.features + self._hidden_units
        weights = np.ascontiguousarray(weights * self._reaches, float)
        return Perceptron(self.yardsticks, signals, self._first_links, self._sources, weights)

    def _heeded(self, column: Column) -> list[int]:
        heeds = _HEEDS[column.decision]
        features: list[int] = [OfDay.ONE, *heeds.day]
        if heeds.vessel and (vessel := self._vessel_of(column)) != NONE:
            features += [
                first_of_vessel(vessel) + feature
                for feature in heeds.vessel
                if self._scenario.has_condition or feature < OfVessel.PLANNED_JOBS
            ]
        return features

    def _vessel_of(self, column: Column) -> int:
        """Among the chartered ones: that which the column orders, or which renews its component."""
        if column.decision == "order":
            return self._scenario.chartered.index(column.subject)
        task = [part.name for part in self._scenario.components].index(column.subject)
        return int(_renewing_charters(self._params)[task])


def _renewing_charters(params: Parameters) -> Ints:
    """[task of a repair]: the number, among the chartered vessels, of that of its renewal."""
    numbers = np.full(len(params.vessels), NONE)
    numbers[params.chartered] = np.arange(len(params.chartered))
    renewals = params.tasks["renewal"]
    return np.where(renewals == NONE, NONE, numbers[params.tasks["vessel"][renewals]])
