"""Where the search for `campaign` starts, and how far it looks.

Textbook results give the first values. A charter that costs K, for jobs that arise at the rate r
and each lose h a year while they wait, is best ordered for sqrt(2 K r / h) jobs, as in the economic
order quantity. A part is best renewed at the age that minimises the cost of a cycle over its mean
length, as in age replacement. A blade's repair is weighed against the output that it loses.
"""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.engine.simulator import Search
from wtmaint.models.farm.campaign.dials import Dial, dials_of
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.policies import workable_in_season
from wtmaint.models.farm.records import REPAIR, Parameters
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.years import HOURS

Guesses = Iterator[tuple[Dial, Search | float]]
"""A number in place of a `Search` is the value of a dial that is not worth tuning."""

_MOST_TUNED_PARTS = 8
_BATCHING_WAIT_DAYS = 120
"""What a failure is taken to wait for its charter to be ordered."""
_ANY_WIND = 99.0


def guesses(scenario: FarmKeys, params: Parameters) -> dict[str, Search | float]:
    """By the dials' spellings."""
    found = dict(_of_the_farm(scenario, params))
    for name, number in zip(scenario.chartered, params.chartered, strict=True):
        found.update(_of_a_vessel(params, name, number))
    dearest_first = np.argsort(-_yearly_costs(params)[: len(scenario.components)], kind="stable")
    tuned = 0
    for number in dearest_first:
        own = dict(_of_a_component(scenario, params, number))
        tuned += bool(own)
        for dial, search in own.items():
            found[dial] = search if tuned <= _MOST_TUNED_PARTS else first_value(search)
    for inspection in scenario.inspections:
        months = inspection.every_months
        found[Dial("every_months", inspection.name)] = _around(months, 6, least=1, most=2400)
    return {spelling: found[dial] for spelling, dial in dials_of(scenario).items()}


def first_value(guess: Search | float) -> float:
    return guess.start if isinstance(guess, Search) else guess


def _around(guess: float, ratio: float, least: float = 1, most: float = math.inf) -> Search:
    """Whole numbers within a ratio of the guess."""
    low, middle, high = (round(min(max(guess * k, least), most)) for k in (1 / ratio, 1, ratio))
    return Search(low, max(high, low + 1), guess=middle, step=_step(middle, ratio))


def _fraction_around(guess: float, ratio: float) -> Search:
    low, middle, high = (float(f"{guess * k:.2g}") for k in (1 / ratio, 1, ratio))
    return Search(low, high, whole=False, guess=middle, step=_step(middle, ratio))


def _step(guess: float, ratio: float) -> float:
    """Four first steps reach the end of the range."""
    return float(guess * (ratio**0.25 - 1))


def _of_the_farm(scenario: FarmKeys, params: Parameters) -> Guesses:
    usual_wind = max(float(np.median(params.weather["wind_ms"])), 1.0)
    owned = params.vessels["charter_days"][params.tasks["vessel"]] == 0
    plans = any(owned[params.tasks["renewal"][params.tasks["renewal"] > 0]])
    plans |= bool(len(params.blades) or len(params.inspected))
    service = _fraction_around(0.8 * usual_wind, 2.5)
    yield Dial("wind_ms"), service if scenario.services else _ANY_WIND
    yield Dial("planned_wind_ms"), service if plans else _ANY_WIND
    yield Dial("group"), Search(30, 100, guess=80, step=15) if params.renews else 100
    yield Dial("last_renewal_days"), _around(params.days / 6, 4) if params.renews else 0
    upkeep = _around(min(180, params.days / 20), 6)
    yield Dial("last_upkeep_days"), upkeep if params.has_condition else 0


def _of_a_vessel(params: Parameters, name: str, number: int) -> Guesses:
    vessel = params.vessels[number]
    rates = _yearly_failures(params) * (params.tasks["chartered"] >> number & 1)
    jobs_per_year = max(float(rates.sum()), 1e-9)
    losses = HOURS * params.tasks["income_per_hour"] * params.tasks["derate"]
    loss_per_year = max(float(rates @ losses) / jobs_per_year, 1.0)
    jobs = math.sqrt(2 * _charter_cost(params, number) * jobs_per_year / loss_per_year)
    jobs = min(max(jobs, 0.5), params.turbines)

    shares = workable_in_season(params)[number]
    turns = np.exp(2j * np.pi * np.arange(365) / 365)
    calmest_day = np.angle(shares @ turns) * 365 / (2 * np.pi)
    best_day = round(calmest_day - vessel["lead_days"] - vessel["charter_days"] / 2) % 365
    hours = float(rates @ params.tasks["hours"]) / jobs_per_year
    days_per_job = min(max(hours / (24 * max(shares.mean(), 0.01)), 0.5), 365)
    renewals = params.tasks["renewal"][params.watched["task"]]
    plans = any(params.tasks["chartered"][renewals] >> number & 1)

    # A vessel that is worth ordering for any one job leaves little to tune.
    is_batched = jobs > 1
    season = 2.5 if is_batched else 1
    further = {
        "best_day": Search(best_day - 120, best_day + 120, guess=best_day, step=25),
        "season": Search(1, 30, whole=False, guess=season, step=season / 2),
        "patience_days": _around(365, 10),
        "days_per_job": _fraction_around(days_per_job, 6),
    }
    yield Dial("jobs", name), _fraction_around(jobs, 5)
    yield Dial("last_days", name), _around(min(180, params.days / 10), 10)
    yield Dial("planned", name), _fraction_around(0.7, 4) if plans else 1.0
    for dial, search in further.items():
        yield Dial(dial, name), search if is_batched else first_value(search)


def _of_a_component(scenario: FarmKeys, params: Parameters, number: int) -> Guesses:
    part, task = scenario.components[number], params.tasks[number]
    if part.wears_out:
        yield Dial("age", part.name), _around(_best_age(params, number), 3, most=1000)
    if part.warning:
        vessel = params.vessels[params.tasks["vessel"][task["renewal"]]]
        error = part.monitoring.error_days if part.monitoring else 0
        margin = 30 + error + 2 * vessel["lead_days"]
        yield Dial("margin_days", part.name), _around(margin, 5) if part.monitoring else margin
    if part.erosion:
        yield Dial("damage", part.name), _around(_best_damage(params, number), 2.5, most=99)


def _best_age(params: Parameters, number: int) -> float:
    """In percent of the life's scale."""
    task = params.tasks[number]
    ages = np.linspace(0.01, 3, 300)
    survival = np.exp(-(ages ** task["weibull_shape"]))
    cost = _job_cost(params, task["renewal"]) * survival
    cost += _failure_costs(params)[number] * (1 - survival)
    return float(100 * ages[np.argmin(cost / survival.cumsum())])


def _best_damage(params: Parameters, number: int) -> float:
    """In percent. It is the middle of the severity whose repair makes a year cheapest."""
    law = params.conditions[number]
    severities = np.arange(law["lightest"], law["worst"] + 1)
    begins = params.conditions["from_damage"][severities]
    widths = np.diff(begins, append=1.0)
    damage_per_year = max(float(params.erosion[law["coating"]].sum(axis=1).mean()), 1e-9)
    income = HOURS * params.tasks["income_per_hour"][number]
    losses = income * params.conditions["loss"][severities] * widths / damage_per_year
    costs = [_job_cost(params, task) for task in severities] + losses.cumsum() - losses / 2
    middles = begins + widths / 2
    return float(100 * middles[np.argmin(costs / middles)])


def _charter_cost(params: Parameters, number: int) -> float:
    vessel = params.vessels[number]
    hire = vessel["charter_days"] * params.hire["day_rate"][:, number].mean()
    return float(vessel["craft_count"] * (vessel["fee"] + hire))


def _job_cost(params: Parameters, number: int) -> float:
    task = params.tasks[number]
    return float(task["parts"] + task["hours"] * task["income_per_hour"])


def _failure_costs(params: Parameters) -> Floats:
    """[task]: roughly the parts, the income that is lost, and a quarter of a charter."""
    tasks = params.tasks
    vessels = params.vessels[tasks["vessel"]]
    for_vessel = 24.0 * (vessels["lead_days"] + _BATCHING_WAIT_DAYS * (vessels["charter_days"] > 0))
    stock = tasks[tasks["stock"]]
    wait = np.maximum(for_vessel, stock["lead_hours"] * (stock["spares"] == 0))
    lost = (wait * tasks["derate"] + tasks["hours"]) * tasks["income_per_hour"]
    charters = [_charter_cost(params, number) for number in tasks["vessel"]]
    return np.asarray(tasks["parts"] + lost + np.array(charters) / 4)


def _yearly_failures(params: Parameters) -> Floats:
    """[task]: roughly, on the whole farm."""
    tasks = params.tasks
    units = np.bincount(params.units["task"], minlength=len(tasks))
    return np.asarray((tasks["kind"] == REPAIR) * units * HOURS / tasks["scale_hours"])


def _yearly_costs(params: Parameters) -> Floats:
    """[task]. A blade has no rate of failure, and counts as dear."""
    costs = _yearly_failures(params) * _failure_costs(params)
    return np.where(params.conditions["damage_column"] > 0, math.inf, costs)
