"""The parameters of `campaign`. Those of a vessel, a component or an inspection bear its name."""

import re
from dataclasses import replace
from typing import NamedTuple

from wtmaint.engine.rules import Parameter
from wtmaint.models.farm.actions import LONGEST_DAYS
from wtmaint.models.farm.keys import FarmKeys

OF_THE_FARM = (
    Parameter("wind_ms", "service only below this, unless it is late", float),
    Parameter("planned_wind_ms", "the own vessels' planned work only below this", float),
    Parameter("group", "on a turbine that stands, renew from this % of the age; or 0", most=100),
    Parameter("last_renewal_days", "renew nothing for its age in the farm's last days"),
    Parameter("last_upkeep_days", "no inspections, alarms or blade repairs in its last days"),
)
OF_A_VESSEL = (
    Parameter("jobs", "order it for so many jobs, at the best time of year", float, least=0.01),
    Parameter("best_day", "the best day of the year for an order", least=-365, most=730),
    Parameter("season", "half a year later it takes so many times the jobs", float, least=1),
    Parameter("patience_days", "jobs count double after the oldest has waited so long", least=1),
    Parameter("last_days", "it takes twice the jobs with so many days left after its arrival"),
    Parameter("days_per_job", "what a job needs of a running charter", float, least=0.01),
    Parameter("planned", "what a planned job counts for, beside a repair", float),
)
OF_A_COMPONENT = (
    Parameter("age", "idle vessels renew it from this % of its scale; or 0", most=1000),
    Parameter("margin_days", "a defect is due with so long to live; or 0", most=LONGEST_DAYS),
    Parameter("damage", "repair the blade at this believed damage, in %; or 0", most=100),
)
OF_AN_INSPECTION = (Parameter("every_months", "its interval; or 0", most=2400),)

_BY_NAME = {p.name: p for p in (*OF_THE_FARM, *OF_A_VESSEL, *OF_A_COMPONENT, *OF_AN_INSPECTION)}


class Dial(NamedTuple):
    name: str
    subject: str = ""
    """The vessel, component or inspection that it is for."""


def dials_of(scenario: FarmKeys) -> dict[str, Dial]:
    """By their spellings, such as `jack-up.jobs` or `main_bearing.age`."""
    dials = [Dial(p.name, vessel) for vessel in scenario.chartered for p in OF_A_VESSEL]
    for part in scenario.components:
        has = {"age": part.wears_out, "margin_days": part.warning, "damage": part.erosion}
        dials += [Dial(name, part.name) for name in has if has[name]]
    dials += [Dial("every_months", inspection.name) for inspection in scenario.inspections]
    dials += [Dial(parameter.name) for parameter in OF_THE_FARM]

    spelt: dict[str, Dial] = {}
    for dial in dials:
        prefix = re.sub(r"[^\w-]+", "_", dial.subject)
        while f"{prefix}.{dial.name}" in spelt:  # The names differ only in their punctuation.
            prefix += "_"
        spelt[f"{prefix}.{dial.name}" if prefix else dial.name] = dial
    return spelt


def named_parameters(scenario: FarmKeys) -> tuple[Parameter, ...]:
    """Those beside `OF_THE_FARM`."""
    return tuple(
        replace(_BY_NAME[dial.name], name=spelling)
        for spelling, dial in dials_of(scenario).items()
        if dial.subject
    )
