"""An encoding with one decision for each column of the action: keep a rule's value, or set it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.farm.actions import HIGHEST, LONGEST_DAYS, Column, Decision
from wtmaint.models.farm.deciding import FarmRule, as_records
from wtmaint.models.farm.network.features import Yardsticks, write_features
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.numerics.references import by_reference

_AGES = (0, 40, 50, 65, 80, 100, 125)
LEVELS: dict[Decision, tuple[int, ...]] = {
    "service": (0, 1),
    "order": (0, 1),
    "renew": _AGES,
    "hold": (0, 1),
    "group": (0, 60, 80, 100),
    "age": _AGES,
    "margin": (0, 60, 120, 240, 480, LONGEST_DAYS),
    "damage": (0, 20, 35, 50, 65, 80),
    "every": (0, 182, 365, 730, 1095),
}
"""The values of a column's options after the first, which is the rule's value."""
_KEEP_LOGIT = 7.0
"""At first an override is tried about once in a thousand days, for each level."""


@dataclass(frozen=True)
class Overrides:
    columns: list[Column]
    yardsticks: Yardsticks
    rule: FarmRule

    @property
    def scales(self) -> dict[str, float]:
        """None are saved, because the yardsticks follow the farm in which the network plays."""
        return {}

    @cached_property
    def choices(self) -> tuple[int, ...]:
        return tuple(1 + len(LEVELS[column.decision]) for column in self.columns)

    @property
    def first_logits(self) -> list[float]:
        return [0.0 if k else _KEEP_LOGIT for options in self.choices for k in range(options)]

    def features(self, observation: Observation) -> Floats:
        """Those of `features`, and then the rule's switches."""
        features = np.empty((len(observation["day"]), self.yardsticks.features))
        _write_all(self.yardsticks, *as_records(observation), features)
        is_switch = [HIGHEST[column.decision] == 1 for column in self.columns]
        return np.hstack([features, self.rule.full_actions(observation)[:, is_switch]])

    def mask(self, observation: Observation) -> Bools:
        """An order can be forced only for a vessel that is free, and for which work is known."""
        is_free = (observation["charter_starts_in"] < 0) & (observation["charter_days_left"] == 0)
        is_needed = observation["jobs_waiting"] + observation.get("early_defects", 0) > 0
        is_order = [column.decision == "order" for column in self.columns]
        last_options = np.cumsum(self.choices) - 1
        mask = np.ones((len(is_free), sum(self.choices)), bool)
        mask[:, last_options[is_order]] = (is_free & is_needed)[
            :, self.yardsticks.vessels["vessel"]
        ]
        return mask

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        overrides = self._levels[np.arange(len(self.columns)), chosen]
        return np.where(chosen == 0, self.rule.full_actions(observation), overrides)

    def options(self, observation: Observation, actions: Array) -> Ints:
        rules = self.rule.full_actions(observation)
        wanted = np.zeros_like(rules)
        wanted[:, : actions.shape[1]] = actions
        nearest = 1 + np.abs(wanted[:, :, None] - self._levels[:, 1:]).argmin(axis=2)
        return np.where(wanted == rules, 0, nearest)

    @cached_property
    def _levels(self) -> Ints:
        """[column, option]. The first and any beyond the last are 0."""
        levels = np.zeros((len(self.columns), max(self.choices)), np.int64)
        for row, column, options in zip(levels, self.columns, self.choices, strict=True):
            row[1:options] = LEVELS[column.decision]
        return levels


@kernel
def _write_all(
    usual: Yardsticks, today: Array, fleets: Array, findings: Array, readings: Array, rows: Floats
) -> None:
    for row in range(len(rows)):
        seen = today[row], fleets[row], findings[row], readings[row]
        write_features(by_reference(usual), *seen, rows[row])
