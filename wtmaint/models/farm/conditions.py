"""The scenario's warnings, monitoring, erosion and inspections as records."""

import numpy as np

from wtmaint.models.farm import records
from wtmaint.models.farm.actions import Column, action_columns
from wtmaint.models.farm.components import Component
from wtmaint.models.farm.condition import Erosion, Inspection, Severity
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import INSPECTION, REPAIR
from wtmaint.models.farm.tasks import Task, list_tasks
from wtmaint.numerics.arrays import Array, Bools, Floats
from wtmaint.wear.impingement import daily_damage


class ConditionTables:
    """Its attributes are those of `Parameters` that have the same names."""

    def __init__(self, scenario: FarmKeys, units: Array) -> None:
        tasks = list_tasks(scenario)
        self._scenario = scenario
        self._columns = action_columns(scenario)
        self._eroding = [part for part in scenario.components if part.erosion]
        self._stated = {part.name: part for part in scenario.stated.components}
        self._coatings = list(self._eroding)
        """The parts whose daily damage is needed: any that is a draw is there as stated too."""
        self._coatings += [s for p in self._eroding if (s := self._stated[p.name]) != p]
        self.conditions = np.zeros(len(tasks), records.CONDITION)
        for number, task in enumerate(tasks):
            self._describe(number, task)

        is_repair = np.array([task.kind == REPAIR for task in tasks], bool)
        is_inspection = np.array([task.kind == INSPECTION for task in tasks], bool)
        self.watched = _members(units, is_repair & (self.conditions["warning_hours"] > 0))
        self.blades = _members(units, is_repair & (self.conditions["damage_column"] > 0))
        self.inspected = _members(units, is_inspection)
        self.covers = np.zeros((len(scenario.inspections), len(scenario.components)), bool)
        for row, inspection in zip(self.covers, scenario.inspections, strict=True):
            row[:] = [part.name in inspection.components for part in scenario.components]

    def erosion(self, is_ideal: bool) -> Floats:
        """In ideal weather each date does its mean damage."""
        by_coating = [self._daily_damage(p, p.erosion) for p in self._coatings if p.erosion]
        damage = np.array(by_coating) if by_coating else np.zeros((0, 1, 365))
        return damage.mean(axis=1, keepdims=True) if is_ideal else damage

    def _daily_damage(self, part: Component, erosion: Erosion) -> Floats:
        """The first turbine that has the blade gives the winds in which the rotor is parked."""
        curves = self._scenario.power_curves()
        fitted = (a.type for a in self._scenario.all_assets() if a.is_among(part.assets))
        curve = curves.get(next(fitted, None), curves[None])
        return daily_damage(self._scenario.site, erosion.rotor, erosion.coating, curve)

    def _describe(self, number: int, task: Task) -> None:
        row, source = self.conditions[number], task.source
        if isinstance(source, Inspection):
            row["detection"] = source.detection
            row["interval_column"] = self._columns.index(Column("every", source.name))
            row["inspection"] = self._scenario.inspections.index(source)
        elif isinstance(task.work, Severity) and isinstance(source, Component):
            row["from_damage"] = task.work.damage
            row["loss"] = task.work.loss
            blade = self.conditions[self._scenario.components.index(source)]
            blade["lightest"] = blade["lightest"] or number
            blade["worst"] = number
        elif isinstance(source, Component) and source.is_watched:
            row["margin_column"] = self._columns.index(Column("margin", source.name))
            self._describe_part(row, source)
            self._describe_assumptions(row, self._stated[source.name])

    def _describe_part(self, row: np.void, part: Component) -> None:
        if part.warning:
            row["warning_shape"] = part.warning.shape
            row["warning_hours"] = 24 * part.warning.scale("days")
        if part.monitoring:
            row["detection"] = part.monitoring.detection
            row["error_days"] = part.monitoring.error_days
            row["correlation"] = part.monitoring.correlation
        if part.erosion:
            row["damage_column"] = self._columns.index(Column("damage", part.name))
            row["coating"] = self._eroding.index(part)
            row["spread"] = part.erosion.coating.spread
            row["reading_error"] = part.erosion.inspection_error
            row["repaired"] = part.erosion.repaired_damage.mean
            row["repaired_sd"] = part.erosion.repaired_damage.sd

    def _describe_assumptions(self, row: np.void, stated: Component) -> None:
        if stated.monitoring:
            row["assumed_error_days"] = stated.monitoring.error_days
            row["assumed_correlation"] = stated.monitoring.correlation
        if stated.erosion:
            row["assumed_coating"] = self._coatings.index(stated)
            row["assumed_spread"] = stated.erosion.coating.spread
            row["assumed_reading_error"] = stated.erosion.inspection_error
            row["assumed_repaired"] = stated.erosion.repaired_damage.mean
            row["assumed_repaired_sd"] = stated.erosion.repaired_damage.sd


def _members(units: Array, is_chosen: Bools) -> Array:
    """The units whose tasks are chosen."""
    numbers = np.flatnonzero(is_chosen[units["task"]])
    members = np.zeros(len(numbers), records.MEMBER)
    members["unit"] = numbers
    members["asset"] = units["asset"][numbers]
    members["task"] = units["task"][numbers]
    return members
