"""How an episode starts: as the scenario has the farm, or from its state today."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.processes import eroding, failures, monitoring, production, services
from wtmaint.models.farm.processes.observing import observe, set_date
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.state import Farm, farm_at
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel, pasted
from wtmaint.numerics.references import by_reference


class Start(NamedTuple):
    """How each unit begins."""

    ages: Floats
    """In hours of running. NaN stands for what its asset's age makes likely."""
    failed: Bools
    service_due: Bools
    """Whether a round is due at the start, beside any that falls due on the first day."""


def as_built(params: Parameters) -> Start:
    units = len(params.units)
    return Start(np.full(units, np.nan), np.zeros(units, bool), np.zeros(units, bool))


@kernel
def begin(params: Parameters, farms: Farm, rows: Ints, start: Start) -> None:
    """Draw the first lives of farms whose state has been cleared, and raise their first jobs."""
    for row in rows:
        _begin_episode(by_reference(params), by_reference(farm_at(farms, row)), start)


@pasted
def _begin_episode(params: Parameters, farm: Farm, start: Start) -> None:
    set_date(params, farm, 0)
    for index in range(len(params.units)):
        age = start.ages[index]
        if math.isnan(age):
            age = failures.likely_age(params, farm, index)
        failures.start_life(params, farm, index, age)
        if start.failed[index]:
            failures.break_down(params, farm, index, 0.0)
        if start.service_due[index]:
            services.fall_due(params, farm, index, 0.0)
    for number in range(len(params.assets)):
        failures.count_faults(params, farm, number)
    for number in range(len(params.assets)):
        production.refresh_status(params, farm, number, 0.0)
    for number in range(len(params.blades)):
        eroding.fit_blade(params, farm, number)
    monitoring.follow_defects(params, farm)
    services.follow_calendar(params, farm)
    observe(params, farm)
