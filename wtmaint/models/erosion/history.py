"""What a state file's dates and readings say about each turbine's damage and coating."""

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.models.erosion import belief, dynamics
from wtmaint.models.erosion.dynamics import ErosionBatch
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.wear.belief import reset
from wtmaint.wear.hindsight import condition, is_inexplicable


def replay(turbine: Turbine, state: FleetState) -> ErosionBatch:
    """A batch with a row for each turbine, whose estimates have followed it since its last work.

    Its hidden damage says only whether the turbine has stopped.
    """
    days_renewed = state.values["last_renewed"][:, 0]
    days_repaired = state.values["last_repaired"][:, 0]
    days_inspected = state.values["last_inspected"][:, 0]
    readings = state.values["damage"][:, 0]
    is_read = ~np.isnan(readings)
    is_stale = days_inspected >= np.fmin(days_renewed, days_repaired)
    state.warn_of(is_read & is_stale, "the damage was seen before the last work, and is not used")
    state.warn_of(
        is_read & np.isnan(days_inspected), "the damage has no date, and is taken as today's"
    )

    batch = ErosionBatch(turbine, np.zeros(len(state.turbines), np.uint64))
    hidden = batch.hidden
    hidden.age[:] = state.months_since("last_renewed")[:, 0]
    hidden.was_repaired[:] = days_repaired < days_renewed
    hidden.damage[:] = state.has_failed[:, 0]
    months_repaired = state.months_since("last_repaired")[:, 0]
    months_inspected = state.months_since("last_inspected")[:, 0]
    defies_model = np.zeros(len(state.turbines), bool)
    for row, months in enumerate(np.where(hidden.was_repaired, months_repaired, hidden.age)):
        if hidden.was_repaired[row]:
            batch.observed.estimate[row] = turbine.repaired
            reset(belief.belief_of(batch.beliefs, row), turbine.repaired, turbine.repaired_sd)
        for months_ago in range(months, -1, -1):
            if months_ago == months_inspected[row] and is_read[row] and not is_stale[row]:
                defies_model[row] = _take_reading(batch, row, readings[row])
            if months_ago:
                month = (turbine.first_month - months_ago) % 12
                dynamics.expect_wear(turbine, batch.observed, batch.beliefs, row, month)
        if months:
            condition(belief.belief_of(batch.beliefs, row), hidden.damage[row] >= 1)
    state.warn_of(defies_model, "no coating explains the damage; is `last_repaired` right?")
    return batch


def _take_reading(batch: ErosionBatch, row: int, reading: float) -> bool:
    """Take in a reading, and say whether it defies the model. If it does, the reading wins."""
    turbine = batch.turbine
    own = belief.belief_of(batch.beliefs, row)
    condition(own, is_worn_through=False)
    defies_model = is_inexplicable(own, reading, turbine.error)
    dynamics.take_reading(turbine, batch.observed, batch.hidden, batch.beliefs, row, reading)
    if defies_model:
        reset(own, reading, turbine.error)
    return defies_model
