"""`campaign` as instructions that a planner could follow, one to a line."""

from collections.abc import Iterator

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.campaign.dials import Dial
from wtmaint.models.farm.campaign.rule import Values, seasonal_threshold
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.sites.series import MONTH_STARTS

_STORM_MS = 40


def instructions(scenario: FarmKeys, values: Values) -> str:
    lines = [
        *(line for name in scenario.chartered for line in _of_a_vessel(scenario, values, name)),
        *_of_the_parts(scenario, values),
        *_of_the_timing(scenario, values),
    ]
    return "\n".join(lines) or "Repair what fails."


def _of_a_vessel(scenario: FarmKeys, values: Values, name: str) -> Iterator[str]:
    def value(dial: str) -> float:
        return values[Dial(dial, name)]

    threshold = f"{value('jobs'):g}"
    if value("season") > 1:
        by_month = zip(MONTHS, seasonal_threshold(values, name, MONTH_STARTS + 15), strict=True)
        listed = ", ".join(f"{month[:3]} {jobs:.1f}" for month, jobs in by_month)
        threshold = f"the month's threshold: {listed}"
    count = "Count a point for each job that waits for it"
    if value("planned") != 1 and scenario.has_condition:
        count += f", and {value('planned'):g} for one that is planned"
    rise = float(f"{100 * 30 / value('patience_days'):.2g}")
    yield (
        f"Order {name} when its points reach {threshold}. {count}. Add {rise:g}% for every 30 days "
        "that the oldest has waited."
    )
    line = (
        f"While {name} is on charter, first take off a point for every {value('days_per_job'):g} "
        "days that it has left, and book it again by the same threshold."
    )
    if days := value("last_days"):
        line += (
            f" Multiply the threshold by 1 + {days:g} / D, where D is the days from its arrival to "
            "the farm's end."
        )
    yield line


def _of_the_parts(scenario: FarmKeys, values: Values) -> Iterator[str]:
    ages = [
        f"{part.name} from {percent / 100 * part.life.scale('years'):.1f} years"
        for part in scenario.components
        if part.life and (percent := values.get(Dial("age", part.name)))
    ]
    if ages:
        until = _until(values[Dial("last_renewal_days")])
        yield f"Let idle vessels renew {joined(ages)} of running, the most worn first{until}."

    until = _until(values[Dial("last_upkeep_days")])
    for inspection in scenario.inspections:
        if months := int(values[Dial("every_months", inspection.name)]):
            yield f"Make the {inspection.name} every {counted(months, 'month')}{until}."
        else:
            yield f"Leave out the {inspection.name}."
    for part in scenario.components:
        margin = values.get(Dial("margin_days", part.name))
        if margin == 0:
            yield f"Ignore the defects of {part.name}."
        elif margin and part.monitoring:
            yield (
                f"When {part.name} has a defect, order its part{until}. Plan its renewal once the "
                f"prognosis is within {counted(int(margin), 'day')}, or at once if there is none. "
                "A chartered vessel that is there anyway does it sooner."
            )
        elif margin:
            yield f"When {part.name} has a defect, plan its renewal at once{until}."
        if percent := values.get(Dial("damage", part.name)):
            yield f"Repair {part.name} when its estimated damage reaches {percent:g}%{until}."


def _of_the_timing(scenario: FarmKeys, values: Values) -> Iterator[str]:
    if scenario.services and (wind := values[Dial("wind_ms")]) < _STORM_MS:
        yield f"Send service out only below {wind:g} m/s, unless it is late."
    if (wind := values[Dial("planned_wind_ms")]) < _STORM_MS:
        yield f"Let the farm's own vessels begin planned work only below {wind:g} m/s."
    if percent := values[Dial("group")]:
        line = "On a turbine that stands anyway, do the service and the planned work in any wind"
        if scenario.renews and percent < 100:
            line += f", and renew its parts from {percent:g}% of their usual age"
        yield f"{line}."


def _until(last_days: float) -> str:
    return f", but not in the farm's last {counted(int(last_days), 'day')}" if last_days else ""
