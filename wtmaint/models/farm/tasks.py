"""The scenario's work as records: tasks, their phases, and the vessels that can do each phase."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from wtmaint.models.farm import records
from wtmaint.models.farm.components import Component, Failure, SharedAsset
from wtmaint.models.farm.condition import Inspection, Severity
from wtmaint.models.farm.fleet import all_vessels, vessel_names
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.plant import Asset
from wtmaint.models.farm.records import CHECK, INSPECTION, NONE, RENEWAL, REPAIR, SERVICE, TIERS
from wtmaint.models.farm.windows import Access
from wtmaint.models.farm.work import Phase, Service, Work
from wtmaint.numerics.arrays import Array
from wtmaint.sites.years import HOURS

_TOWS = {None: records.NO_TOW, "in": records.TOW_IN, "out": records.TOW_OUT}
_SHORTEST_TOW = 0.01


class Task(NamedTuple):
    """A kind of job, as the scenario gives it."""

    kind: int
    name: str
    work: Work
    source: Failure | Service | Inspection
    """The component, shared asset, service or inspection that it belongs to."""

    @property
    def action(self) -> str:
        return ("repair", "renewal", "service", "inspection", "check")[self.kind]


def list_tasks(scenario: FarmKeys) -> list[Task]:
    """A task's number keys its draws, so a new kind goes at the end. The components come first."""
    failures = (*scenario.components, *scenario.shared_assets)
    visits = [(part, scenario.false_alarm_visit(part)) for part in scenario.components]
    return [
        *(Task(REPAIR, part.name, part, part) for part in failures),
        *(Task(SERVICE, service.name, service, service) for service in scenario.services),
        *(Task(RENEWAL, p.name, p.renewal, p) for p in scenario.components if p.renewal),
        *(Task(INSPECTION, look.name, look, look) for look in scenario.inspections),
        *(Task(CHECK, part.name, visit, part) for part, visit in visits if visit),
        *(Task(RENEWAL, p.name, job, p) for p in scenario.components for job in p.blade_repairs),
    ]


def has_task(asset: Asset, task: Task, scenario: FarmKeys) -> bool:
    """Whether that kind of job can arise on the asset."""
    if isinstance(task.source, SharedAsset):
        return asset.kind == "shared" and asset.name == task.name
    if isinstance(task.source, Inspection):
        seen = (part for part in scenario.components if part.name in task.source.components)
        return any(asset.is_among(part.assets) for part in seen)
    return asset.is_among(getattr(task.source, "assets", None))


def severities(tasks: list[Task]) -> list[int | None]:
    """For each repair of a worn blade, the number of its severity from 1. None for other tasks."""
    numbers: dict[str, Iterator[int]] = defaultdict(lambda: itertools.count(1))
    return [next(numbers[t.name]) if isinstance(t.work, Severity) else None for t in tasks]


def bits(numbers: Iterable[int]) -> int:
    """A set of small numbers as a bit mask."""
    return sum(1 << number for number in set(numbers))


class _Option(NamedTuple):
    """The fields of `records.OPTION`."""

    vessel: int
    access: int
    unbroken: bool
    tow_hours: float
    ordered: int


class WorkTables:
    """The records of a scenario's tasks, phases and options, and the accesses that they need."""

    def __init__(self, scenario: FarmKeys, vessels: Array) -> None:
        self._scenario = scenario
        self._vessels = vessels
        self._vessel_keys = all_vessels(scenario)
        self._names = vessel_names(scenario)
        self._options: list[_Option] = []
        self.accesses = [Access(k, vessel.own_limits) for k, vessel in enumerate(self._vessel_keys)]

        tasks = list_tasks(scenario)
        steps = [task.work.steps for task in tasks]
        self.tasks = np.zeros(len(tasks), records.TASK)
        self.phases = np.zeros(sum(map(len, steps)), records.PHASE)
        first = 0
        for row, task, phases in zip(self.tasks, tasks, steps, strict=True):
            self._describe_job(row, task, phases, first)
            first += len(phases)
        _describe_origins(self.tasks, tasks)
        needs = [self._needs(row) for row in self.tasks]
        self.tasks["alike"] = [needs.index(own) for own in needs]

        port = len(vessels) - 1
        self.port_option = len(self._options)
        self._options.append(_Option(port, port, False, 0.0, port))
        self.options = np.array(self._options, records.OPTION)

    def _needs(self, task: np.void) -> list[object]:
        """All that decides whether a vessel can take a job, if its phases are uniform."""
        return [
            (
                task["kind"],
                phase["team"],
                self._options[phase["first_option"] : phase["end_option"]],
            )
            for phase in self.phases[task["first_phase"] : task["last_phase"] + 1]
        ]

    def _describe_job(self, row: np.void, task: Task, steps: tuple[Phase, ...], first: int) -> None:
        phases = self.phases[first : first + len(steps)]
        for phase, step in zip(phases, steps, strict=True):
            self._describe_phase(phase, step)
        phases["hours_after"] = phases["hours"][::-1].cumsum()[::-1] - phases["hours"]
        phases["hours_after"][-1] = 0.0
        row["first_phase"] = first
        row["last_phase"] = first + len(steps) - 1
        row["first_in_port"] = row["last_in_port"] = NONE
        tows = np.flatnonzero(phases["tow"])
        if len(tows):
            row["first_in_port"] = first + tows[0] + 1
            row["last_in_port"] = first + tows[-1] - 1
            self._reserve_berth(phases[: tows[0] + 1])
        phases["is_uniform"] &= ~phases["needs_berth"] & (task.kind != RENEWAL)

        options = self._options[phases["first_option"][0] :]
        choices = [self._options[phase["first_option"]].vessel for phase in phases]
        chartered = np.flatnonzero(self._vessels["charter_days"]).tolist()
        phases["only_vessel"] = NONE
        if phases["end_option"][-1] - phases["first_option"][-1] == 1:
            phases["only_vessel"][-1] = options[-1].ordered
        row["vessel"] = next((k for k in choices if k in chartered), choices[0])
        if position := choices.index(row["vessel"]):
            row["hours_on_charter"] = phases["elapsed"][: position + 1].sum()
        row["chartered"] = bits(chartered) & bits(option.ordered for option in options)
        repair_tier = self._vessels["repair_tier"][row["vessel"]]
        tier = {REPAIR: repair_tier, SERVICE: 0}.get(task.kind, repair_tier - 1)
        row["kind"] = task.kind
        row["precedence"] = task.work.priority * TIERS + tier
        row["hours"] = phases["hours"].sum()
        row["parts"] = task.work.parts
        stops = task.work.stops or ("throughout" if task.kind == RENEWAL else "work")
        row["throughout"] = stops == "throughout" or len(tows) > 0
        row["stops_for_work"] = stops != "never" or row["throughout"]
        needs_window = any(option.unbroken for option in options)
        row["runs_on"] = len(steps) == 1 and not (row["throughout"] or needs_window)

    def _describe_phase(self, row: np.void, step: Phase) -> None:
        numbers = [self._names.index(name) for name in step.vessels]
        numbers = [number for number in numbers if self._vessel_keys[number].count] or numbers
        options = [self._option(number, step) for number in dict.fromkeys(numbers)]
        row["first_option"] = len(self._options)
        self._options += options
        row["end_option"] = len(self._options)
        row["vessels"] = bits(numbers)
        # A tug stays with its turbine. Another vessel does so only if the phase has no choice.
        has_seats = self._vessels["seats"] >= (step.technicians or 0)
        stays = (self._vessels["tows"] & has_seats) | (len(options) == 1)
        row["keeps"] = bits(k for k in numbers if stays[k])
        row["tow"] = _TOWS[step.tow]
        row["hours"] = step.hours or options[0].tow_hours
        row["team"] = step.technicians or 0
        first_choice = self._vessels[numbers[0]]
        on_duty = (first_choice["shift_end"] - first_choice["shift_start"]).sum()
        row["elapsed"] = row["hours"] * 24 / on_duty
        needs_window = any(option.unbroken for option in options)
        row["is_uniform"] = float(row["team"]).is_integer() and not needs_window

    def _option(self, number: int, step: Phase) -> _Option:
        vessel = self._vessel_keys[number]
        if number >= len(self._scenario.vessels):  # Remote work and the port have no weather.
            return _Option(number, number, bool(step.unbroken), _SHORTEST_TOW, number)
        access = Access(number, self._scenario.limits_of(step, vessel))
        if access not in self.accesses:
            self.accesses.append(access)
        unbroken = self._scenario.is_unbroken(step, vessel)
        tow_hours = max(self._scenario.tow_hours(vessel), _SHORTEST_TOW)
        is_with_charter = vessel.mother in self._scenario.chartered
        ordered = int(self._vessels["mother"][number]) if is_with_charter else number
        return _Option(number, self.accesses.index(access), unbroken, tow_hours, ordered)

    def _reserve_berth(self, until_tow: Array) -> None:
        """A tug begins on a turbine only with a berth, so it is never kept waiting for one."""
        tugs = bits(np.flatnonzero(self._vessels["tows"]).tolist())
        for phase in until_tow[::-1]:
            if not phase["vessels"] & tugs:
                break
            phase["needs_berth"] = True


def _describe_origins(rows: Array, tasks: list[Task]) -> None:
    """Fill in what makes each task arise, and what its faults and parts are like."""
    assemblies = [getattr(task.source, "assembly", None) for task in tasks]
    repairs = [task.name for task in tasks if task.kind == REPAIR]
    rows["renewal"] = rows["assembly"] = NONE
    rows["overdue_factor"] = rows["weibull_shape"] = 1.0
    rows["scale_hours"] = math.inf
    for number, (row, (kind, _, _, source)) in enumerate(zip(rows, tasks, strict=True)):
        if (assembly := assemblies[number]) and kind != CHECK:
            row["assembly"] = assemblies.index(assembly)
        months = getattr(source, "months", None) or range(1, 13)
        row["months"] = bits(month - 1 for month in months)
        if isinstance(source, Service):
            row["overdue_factor"] = source.overdue_factor
            row["scale_hours"] = 24 * (source.every_running_days or math.inf)
            row["recurs"] = True
        elif kind == REPAIR and isinstance(source, Failure):
            _describe_failure(row, source)
            row["stock"] = repairs.index(source.stock) if source.stock else number
        elif kind == CHECK and isinstance(source, Component) and source.monitoring:
            row["scale_hours"] = HOURS / source.monitoring.false_alarms_per_year
        elif isinstance(source, Component) and source.renewal:
            rows["renewal"][repairs.index(source.name)] = number
            row["renews_assembly"] = source.renews_assembly and not source.preventive
    rows["first_spare"] = rows["spares"].cumsum() - rows["spares"]


def _describe_failure(row: np.void, part: Failure) -> None:
    if part.life:
        row["weibull_shape"] = part.life.shape
        row["scale_hours"] = part.life.scale("years") * HOURS
        row["assumed_scale_hours"] = part.life.stated.scale("years") * HOURS
    else:
        row["scale_hours"] = 1 / max(part.rate_per_year or 0, 1e-100) * HOURS
    row["lead_hours"] = 24 * part.parts_lead_days
    row["spares"] = part.spares
    row["derate"] = 1.0
    if isinstance(part, Component):
        row["derate"] = part.derate
        row["recurs"] = part.recurs
        row["renews_assembly"] = part.renews_assembly
    row["stops_for_work"] |= row["derate"] == 1
