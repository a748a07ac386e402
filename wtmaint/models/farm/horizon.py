"""What is charged at the horizon for the work that is left.

Undone service always costs its parts and the income of its hours. If the farm `continues`, the open
repairs and begun renewals are charged too, at the estimate of `open_jobs`. So are the known defects
and the worn blades, whether or not the policy heeds them. They can wait for a vessel that comes
anyway, so each is charged as service is.
"""

import numpy as np

from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.open_jobs import OpenJobs
from wtmaint.models.farm.records import NONE, SERVICE, Parameters
from wtmaint.models.farm.state import Entry, Farm
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints


class EndCharges:
    def __init__(self, scenario: FarmKeys, params: Parameters, start_date: int) -> None:
        """`start_date` is numbered as by `seasons.day_number`."""
        self.scenario = scenario
        self.params = params
        self.continues = scenario.continues
        self._end = params.calendar[-1]
        self._open_jobs = OpenJobs(scenario, params, start_date + params.days)

        tasks = params.tasks
        parts_per_hour = self._end["escalation"] * tasks["parts"] / tasks["hours"]
        hourly = parts_per_hour + tasks["income_per_hour"] * tasks["stops_for_work"]
        self._whole_job = hourly * tasks["hours"]
        self.hour_of_service = hourly * (tasks["kind"] == SERVICE)
        """[task]: the charge for an hour that is left undone."""

    def book(self, farms: Farm, rows: Ints) -> None:
        """Put the charges into the ledger of episodes that are over."""
        tasks = farms.tasks[rows]
        costs = farms.today["costs"]
        undone = (tasks["hours_due"] - tasks["hours_done"]).round(6).clip(0)
        backlog = (undone * self.hour_of_service).sum(axis=1)
        costs[rows, Entry.SERVICE_BACKLOG] = self._end["discount_factor"] * backlog
        if self.continues:
            costs[rows, Entry.LEFT_BROKEN] = self.left_broken(farms, rows)

    def left_broken(self, farms: Farm, rows: Ints) -> Floats:
        """What mending these episodes' faults, defects and blades would add to the objective."""
        cost = self._open_jobs.cost(farms, rows) + self._defects_and_wear(farms, rows)
        return np.asarray(self._end["discount_factor"] * cost)

    def _defects_and_wear(self, farms: Farm, rows: Ints) -> Floats:
        params = self.params
        renewals = params.tasks["renewal"][params.watched["task"]]
        is_known = farms.findings["defect_found"][rows] & _is_in_use(farms, rows, params.watched)
        blades = farms.blades[rows]
        is_worn = blades["damage"] >= params.conditions["from_damage"][blades["severity"]]
        is_worn &= _is_in_use(farms, rows, params.blades)
        of_defects = (is_known * self._whole_job[renewals]).sum(axis=1)
        return np.asarray(of_defects + (is_worn * self._whole_job[blades["severity"]]).sum(axis=1))

    def uncharged(self, farms: Farm) -> Floats:
        """[episode]: what `continues` would add to the objective of those that are over."""
        charges = np.zeros(len(farms.today))
        rows = np.flatnonzero(farms.today["days_left"] == 0)
        if len(rows) and not self.continues:
            charges[rows] = self.left_broken(farms, rows)
        return charges


def _is_in_use(farms: Farm, rows: Ints, parts: Array) -> Bools:
    """[row, part]: False where a repair or a begun renewal is open, which is charged as such."""
    units = farms.units[np.ix_(rows, parts["unit"])]
    is_begun = (units["job"] != NONE) & farms.jobs["is_begun"][rows[:, None], units["job"]]
    return np.asarray((units["faults"] == 0) & ~is_begun)
