"""From a scenario to the tables of `records`."""

import numpy as np

from wtmaint.models.farm import records, windows
from wtmaint.models.farm.actions import HIGHEST, Column, action_columns
from wtmaint.models.farm.conditions import ConditionTables
from wtmaint.models.farm.fleet import hire_calendar, vessel_records
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.plant import Asset
from wtmaint.models.farm.records import NONE, RENEWAL, Parameters
from wtmaint.models.farm.seasons import day_number
from wtmaint.models.farm.tasks import WorkTables, bits, has_task, list_tasks
from wtmaint.models.farm.timetable import build_calendar
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.sites.years import HOURS, Years, hourly_prices, hourly_years


def build_parameters(scenario: FarmKeys, start: int, is_ideal: bool = False) -> Parameters:
    """Build every table that the kernel reads.

    Args:
        scenario: The farm.
        start: The date of the first day, numbered as by `seasons.day_number`.
        is_ideal: Whether to have one year of ideal weather, in which nothing fails. Each date has
            its calmest shift and its mean power, and a vessel can work at every time of day at
            which it ever can.
    """
    dates = start + np.arange(scenario.days + 1)
    vessels = vessel_records(scenario)
    work = WorkTables(scenario, vessels)
    assets = scenario.assets()
    units = _units(scenario, assets)
    condition = ConditionTables(scenario, units)
    units["watched"][condition.watched["unit"]] = np.arange(len(condition.watched))
    links: list[int] = []
    asset_records = _assets(scenario, assets, units, links, start)
    _link_renewable_units(scenario, vessels, work.tasks, units, links)

    weather = hourly_years(scenario.site)
    fair = windows.fair_hours(work.accesses, weather)
    yields = _yields(scenario, weather, is_ideal)
    if is_ideal:
        fair = np.tile(fair.reshape(len(fair), 1, -1, 24).any(axis=2), 365)
    calendar, dues = build_calendar(scenario, dates)
    params = Parameters(
        terms=_terms(scenario, vessels, work, units),
        calendar=calendar,
        hire=hire_calendar(scenario, dates),
        dues=dues,
        vessels=vessels,
        tasks=work.tasks,
        phases=work.phases,
        options=work.options,
        assets=asset_records,
        units=units,
        links=np.array(links, np.int64),
        conditions=condition.conditions,
        watched=condition.watched,
        blades=condition.blades,
        inspected=condition.inspected,
        covers=condition.covers,
        erosion=condition.erosion(is_ideal),
        highest=np.array([HIGHEST[column.decision] for column in action_columns(scenario)]),
        holding=work.tasks["parts"].repeat(work.tasks["spares"]) * scenario.holding_rate / 365,
        yields=yields,
        weather=_days(scenario, weather, yields, asset_records, is_ideal),
        windows=windows.spells(work.accesses, vessels, fair, scenario.part_shifts),
        calm=windows.calm(work.accesses, vessels, fair),
    )
    params.terms["nothing_fails"] = is_ideal
    units_of_task = np.bincount(units["task"], minlength=len(work.tasks)).clip(1)
    incomes = np.bincount(units["task"], hourly_incomes(params)[units["asset"]], len(work.tasks))
    work.tasks["income_per_hour"] = incomes / units_of_task
    return params


def hourly_incomes(params: Parameters) -> Floats:
    """[asset]: the mean income that is lost in an hour in which it stands."""
    by_curve = params.yields["revenue"][:, :, HOURS].mean(axis=1) / HOURS
    own = by_curve[params.assets["curve"]]
    own[params.turbines :] = 0.0
    behind = (params.links[asset["first_behind"] : asset["end_behind"]] for asset in params.assets)
    return np.asarray(own + [own[numbers].sum() for numbers in behind])


def workable(params: Parameters) -> Floats:
    """[vessel, day of the year]: the mean share of the day in which the weather lets it work."""
    own = slice(len(params.vessels))
    calm = (params.calm[own] > 0).reshape(len(params.vessels), -1, 365, 24).mean(axis=(1, 3))
    spells = params.windows["closes"][own] - params.windows["opens"][own]
    in_spells = spells.sum(axis=-1).mean(axis=1) / 24
    return np.asarray(np.where(params.vessels["drops_teams"][:, None], in_spells, calm))


def _units(scenario: FarmKeys, assets: list[Asset]) -> Array:
    tasks = list_tasks(scenario)
    rows = [
        (asset_number, task_number, asset_number, task_number, NONE)
        for asset_number, asset in enumerate(assets)
        for task_number, task in enumerate(tasks)
        if task.kind != RENEWAL and has_task(asset, task, scenario)
    ]
    return np.array(rows, records.UNIT)


def _assets(
    scenario: FarmKeys, assets: list[Asset], units: Array, links: list[int], start: int
) -> Array:
    """Adds to `links` each asset's feeders, and the assets behind it."""
    numbers = {asset.name: k for k, asset in enumerate(assets) if asset.kind != "turbine"}
    feeders = [sorted(numbers[name] for name in a.feeders if name in numbers) for a in assets]
    behind: list[list[int]] = [[] for _ in assets]
    for number, own in enumerate(feeders):
        for feeder in own:
            behind[feeder].append(number)

    curves = scenario.power_curves()
    types = list(curves)
    rows = np.zeros(len(assets), records.ASSET)
    rows["first_unit"] = np.searchsorted(units["asset"], np.arange(len(assets)))
    rows["end_unit"] = np.append(rows["first_unit"][1:], len(units))
    for number, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        row["first_feeder"], row["end_feeder"] = _link(links, feeders[number])
        row["first_behind"], row["end_behind"] = _link(links, behind[number])
        row["curve"] = types.index(asset.type) if asset.type in curves else 0
        row["x_km"], row["y_km"] = asset.x_km, asset.y_km
        if asset.commissioned:
            row["age_hours"] = 24 * max(start - day_number(asset.commissioned), 0)
    turbines = rows[: scenario.turbines]
    rated = np.array([curve.kilowatts.max() for curve in curves.values()])[turbines["curve"]]
    turbines["share"] = rated / (rated.sum() or 1)
    return rows


def _link_renewable_units(
    scenario: FarmKeys, vessels: Array, tasks: Array, units: Array, links: list[int]
) -> None:
    """Give each part that wears out its column of the action, and each vessel its parts."""
    columns = action_columns(scenario)
    for number, part in enumerate(scenario.components):
        if part.wears_out:
            tasks["age_column"][number] = columns.index(Column("age", part.name))
    wears_out = tasks["age_column"][units["task"]] > 0
    renewals = tasks["renewal"][units["task"]]
    for number, row in enumerate(vessels):
        own = np.flatnonzero(wears_out & (tasks["vessel"][renewals] == number))
        row["first_renewable"], row["end_renewable"] = _link(links, own.tolist())


def _link(links: list[int], numbers: list[int]) -> tuple[int, int]:
    """Append the numbers to `links`, and return where they start and end there."""
    links += numbers
    return len(links) - len(numbers), len(links)


def _terms(scenario: FarmKeys, vessels: Array, work: WorkTables, units: Array) -> Array:
    table = np.zeros(1, records.TERMS)
    terms = table[0]
    terms["turbines"] = scenario.turbines
    terms["days"] = scenario.days
    terms["replays"] = scenario.weather_years == "replay"
    terms["second_jobs"] = scenario.second_jobs
    terms["has_charter_terms"] = scenario.has_thresholds or vessels["finishes_job"].any()
    columns = action_columns(scenario)
    terms["renew_column"] = columns.index(Column("renew"))
    terms["hold_column"] = columns.index(Column("hold"))
    terms["group_column"] = columns.index(Column("group"))
    terms["home_base"] = len(scenario.vessels)
    terms["port"] = len(scenario.vessels) + 1
    terms["port_option"] = work.port_option
    if scenario.port:
        terms["berths"] = scenario.port.berths
        terms["port_fee_per_day"] = scenario.port.fee_per_day
    on_call = [k for k, vessel in enumerate(scenario.vessels.values()) if vessel.traits.on_call]
    terms["on_call"] = bits([*on_call, int(terms["home_base"]), int(terms["port"])])
    tasks = work.tasks[units["task"]]
    terms["service_hours"] = tasks["hours"][tasks["kind"] == records.SERVICE].sum()
    services = work.tasks[work.tasks["kind"] == records.SERVICE]
    phases = [work.phases[task["first_phase"] : task["last_phase"] + 1] for task in services]
    terms["service_vessels"] = np.bitwise_or.reduce([0, *(v for p in phases for v in p["vessels"])])
    terms["services_chartered"] = services["chartered"].any()
    kinds = len(set(services["alike"]))
    terms["plain_services"] = kinds if all(len(p) == 1 for p in phases) else NONE

    starts = [vessel["shift_start"][: vessel["shifts"]] for vessel in vessels]
    hours = np.unique(np.concatenate(starts))
    terms["dispatches"] = len(hours)
    terms["dispatch_hour"][: len(hours) + 1] = [*hours, 24]
    for place, hour in enumerate(hours):
        terms["dispatch_vessels"][place] = bits(k for k, own in enumerate(starts) if hour in own)
    return table


def _yields(scenario: FarmKeys, weather: Years, is_ideal: bool) -> Array:
    """A spare hour at the end of each year lets its last midnight be interpolated like any time."""
    curves = scenario.power_curves().values()
    energy = np.array([curve(weather.wind) / 1000 * (1 - scenario.losses) for curve in curves])
    hourly = {"energy": energy, "revenue": energy * hourly_prices(scenario.site)}
    yields = np.zeros((len(curves), 1 if is_ideal else len(weather.wind), HOURS + 2), records.YIELD)
    for name, amounts in hourly.items():
        by_year = amounts.mean(axis=1, keepdims=True) if is_ideal else amounts
        yields[name][..., 1:-1] = by_year.cumsum(axis=-1)
    return yields


def _days(
    scenario: FarmKeys, weather: Years, yields: Array, assets: Array, is_ideal: bool
) -> Array:
    shift = slice(scenario.shift.start, scenario.shift.end)
    winds = weather.wind.reshape(-1, 365, 24)[..., shift].mean(axis=2)
    waves = weather.wave.reshape(-1, 365, 24)[..., shift].max(axis=2)
    days = np.zeros((yields.shape[1], 365), records.WEATHER_OF_DAY)
    days["wind_ms"] = winds.min(axis=0) if is_ideal else winds
    days["wave_m"] = waves.min(axis=0) if is_ideal else waves
    turbines = np.bincount(assets["curve"][: scenario.turbines], minlength=len(yields))
    daily = np.diff(yields["energy"][..., : HOURS + 1 : 24])
    days["energy"] = (turbines[:, None, None] * daily).sum(axis=0)
    return days
