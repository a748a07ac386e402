"""What a state file's findings, inspections and readings say of the parts' hidden condition.

A part of age a has the remaining life R, with the density f(a + R) of its life. Its defect was
found t days ago. If its sensors found it, that was its onset, so its warning is R + t and the
density is multiplied by the warning's, w(R + t). Otherwise the warning is at least that long, and
the factor is the chance of this. A prognosis multiplies it by the Gaussian density of its error.

A blade's belief follows it from its last work, through its last reading, in the mean weather.
"""

import logging
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from wtmaint.engine.fleetstate import FleetState, StateRow
from wtmaint.inputs.phrases import joined
from wtmaint.models.farm.processes.resuming import QUANTILES, WATCHED_START
from wtmaint.models.farm.processes.starting import Start
from wtmaint.models.farm.records import Parameters
from wtmaint.numerics.arrays import Floats
from wtmaint.wear import belief as beliefs
from wtmaint.wear.hindsight import condition, is_inexplicable

log = logging.getLogger(__name__)

_SHORTEST_DAYS = 0.01
_LONGEST_DAYS = 100_000
_POINTS = 4000
_LEAST_DOUBT = 0.05
"""The past's erosion is in doubt by this share at least, even if all years of weather are alike."""


def known_condition(
    params: Parameters, state: FleetState, rows: Mapping[int, StateRow], start: Start
) -> Start:
    """The start, with what is known of the condition. `rows` are by their units."""
    days_since = _days_since_inspections(params, rows)
    looks = params.inspected
    numbers = params.conditions["inspection"][looks["task"]]
    start.units["age"][looks["unit"]] = 24 * days_since[looks["asset"], numbers]

    detections = np.zeros(len(params.covers))
    detections[numbers] = params.conditions["detection"][looks["task"]]
    watched = np.zeros(len(params.watched), WATCHED_START)
    watched["prognosis"] = watched["since_inspection"] = np.nan
    for known, part in zip(watched, params.watched, strict=True):
        days = np.where(params.covers[:, part["task"]], days_since[part["asset"]], np.nan)
        if not np.isnan(days).all():
            known["since_inspection"] = 24 * np.nanmin(days)
            known["detection"] = detections[np.nanargmin(days)]
        row = rows.get(part["unit"])
        if row and row.cells["defect"] == 1 and row.cells["failed"] != 1:
            known["is_found"] = True
            known["prognosis"] = row.cells["remaining_life_days"]
            known["remaining"] = 24 * _remaining_days(params, part["task"], row.cells)
    return _with_blades(params, state, rows, start._replace(watched=watched))


def _days_since_inspections(params: Parameters, rows: Mapping[int, StateRow]) -> Floats:
    """[asset, inspection], or NaN. The row of a part that none looks at stands for them all."""
    own, general = np.full((2, len(params.assets), len(params.covers)), np.nan)
    for index, row in rows.items():
        asset, task = params.units[["asset", "task"]][index]
        days = row.cells.get("last_inspected", math.nan)
        if task < params.covers.shape[1] and (looks := params.covers[:, task]).any():
            own[asset, looks] = np.fmin(own[asset, looks], days)
        else:
            general[asset] = np.fmin(general[asset], days)
    return np.asarray(np.where(np.isnan(own), general, own))


def _remaining_days(params: Parameters, task: int, cells: Mapping[str, float]) -> Floats:
    """The quantiles of the remaining life of a part with a known defect."""
    life, law = params.tasks[task], params.conditions[task]
    prognosis, error = cells["remaining_life_days"], law["error_days"]
    if math.isnan(prognosis):
        days = np.geomspace(_SHORTEST_DAYS, _LONGEST_DAYS, _POINTS)
        log_weights = np.log(days)  # The steps of this grid grow with the days.
    else:
        shortest = max(prognosis - 8 * error, _SHORTEST_DAYS)
        days = np.linspace(shortest, max(prognosis, _SHORTEST_DAYS) + 8 * error, _POINTS)
        log_weights = -(((days - prognosis) / (error or 1)) ** 2) / 2

    ages = 24 * (days + np.nan_to_num(cells["last_renewed"])) / life["scale_hours"]
    log_weights += _log_density(ages, life["weibull_shape"])
    warnings = 24 * (days + np.nan_to_num(cells["found_on"])) / law["warning_hours"]
    if law["detection"] > 0 and not math.isnan(cells["found_on"]):
        log_weights += _log_density(warnings, law["warning_shape"])
    else:
        log_weights += _log_survival(warnings, law["warning_shape"])
    chances = np.exp(log_weights - log_weights.max()).cumsum()
    levels = (np.arange(QUANTILES) + 0.5) / QUANTILES
    return np.asarray(days[np.searchsorted(chances, levels * chances[-1])])


def _log_survival(scales: Floats, shape: float) -> Floats:
    """Of a Weibull law, at times that are given in units of its scale. It cannot overflow."""
    return -np.exp(np.minimum(shape * np.log(scales), 700))


def _log_density(scales: Floats, shape: float) -> Floats:
    """The same for its density, but for a constant."""
    return (shape - 1) * np.log(scales) + _log_survival(scales, shape)


def _with_blades(
    params: Parameters, state: FleetState, rows: Mapping[int, StateRow], start: Start
) -> Start:
    known, truths = np.zeros((2, len(params.blades)), beliefs.BELIEF)
    when_read = np.full(len(params.blades), np.nan)
    remarks: dict[str, list[str]] = {}
    for number, part in enumerate(params.blades):
        law = params.conditions[part["task"]]
        assumed = _Erosion(*(law[f"assumed_{name}"] for name in _Erosion._fields))
        true = _Erosion(*(law[name] for name in _Erosion._fields))
        beliefs.set_to_prior(known[number], assumed.spread)
        beliefs.set_to_prior(truths[number], true.spread)
        if row := rows.get(part["unit"]):
            past = _Past(params.erosion[true.coating], state.day_of_year)
            _follow_blade(truths[number], true, past, row.cells)
            past = _Past(params.erosion[assumed.coating], state.day_of_year)
            when_read[number], own = _follow_blade(known[number], assumed, past, row.cells)
            for remark in own:
                remarks.setdefault(remark, []).append(row.asset)
    for remark, turbines in remarks.items():
        log.warning("%s: %s", joined(turbines, most=5), remark)
    lightest = params.conditions[params.conditions["lightest"][params.blades["task"]]]
    is_found = when_read >= lightest["from_damage"]
    return start._replace(beliefs=known, truths=truths, is_found=is_found)


class _Erosion(NamedTuple):
    """Fields of a `CONDITION`, which has each both as it is and as the operator assumes it."""

    coating: int
    spread: float
    reading_error: float
    repaired: float
    repaired_sd: float


class _Past:
    """What the days before today did to an average coating."""

    def __init__(self, damage: Floats, day_of_year: int) -> None:
        """`damage` is by the year of weather and the day."""
        self._means = damage.mean(axis=0)
        self._daily_variance = damage.sum(axis=1).var() / 365
        self._today = day_of_year

    def wear(self, belief: Any, from_days_ago: float, to_days_ago: float) -> None:
        days = self._today - np.arange(int(from_days_ago), int(to_days_ago), -1)
        growth = self._means[days % 365].sum()
        variance = max(self._daily_variance * len(days), (_LEAST_DOUBT * growth) ** 2)
        beliefs.grow(belief, growth, variance)


def _follow_blade(
    belief: Any, law: _Erosion, past: _Past, cells: Mapping[str, float]
) -> tuple[float, list[str]]:
    """Bring a new blade's belief up to today.

    Returns the damage that was believed after its reading, or NaN, and what to tell the user.
    """
    reading, error = cells["damage"], law.reading_error
    when_read = math.nan
    if cells["failed"] == 1:
        beliefs.reset(belief, 1.0, 0.0)
        return when_read, []
    remarks = []
    days_ago = cells["last_renewed"]
    if cells["last_repaired"] < days_ago:
        days_ago = cells["last_repaired"]
        beliefs.reset(belief, law.repaired, law.repaired_sd)
    if reading >= 0 and cells["last_inspected"] >= days_ago:
        remarks.append("the damage was seen before the last work, and is not used")
    elif reading >= 0:
        if math.isnan(cells["last_inspected"]):
            remarks.append("the damage has no date, and is taken as today's")
        past.wear(belief, days_ago, read_days_ago := np.nan_to_num(cells["last_inspected"]))
        days_ago = read_days_ago
        if is_inexplicable(belief, reading, error):
            remarks.append("no coating explains the damage; is `last_repaired` right?")
            beliefs.reset(belief, reading, error)
        else:
            beliefs.read(belief, reading, error)
        when_read = beliefs.today(belief)[0]
    past.wear(belief, days_ago, 0)
    condition(belief, is_worn_through=False)
    if beliefs.today(belief)[0] >= 1:
        remarks.append("the blade should be worn through; give `last_repaired` or its `damage`")
    return when_read, remarks
