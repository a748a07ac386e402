"""Many episodes of one farm, as the engine steps them."""

import math
from typing import Any

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.inputs.errors import InputError
from wtmaint.models.farm import dynamics, state
from wtmaint.models.farm.horizon import EndCharges
from wtmaint.models.farm.indicators import indicators
from wtmaint.models.farm.processes.starting import Start, begin
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import MOST_PILED_UP, Entry
from wtmaint.numerics.arrays import Array, Ints, Keys

SEEN_OF_THE_DAY = (
    "day",
    "days_left",
    "day_of_year",
    "wind_ms",
    "wave_m",
    "service_backlog",
    "turbines_down",
)
SEEN_OF_THE_FLEET = (
    "jobs_waiting",
    "longest_wait_days",
    "charter_starts_in",
    "charter_days_left",
    "can_work",
)
SEEN_WITH_CHARTER_TERMS = ("output", "stays_on")
"""Only where a charter has thresholds or a vessel finishes its job, so that a farm without these
keeps the observation that release 0.1 gave it."""


class FarmBatch(ArrayBatch):
    def __init__(
        self,
        params: Parameters,
        charges: EndCharges,
        vessel_names: list[str],
        episode_keys: Keys,
        start: Start,
        logged_events: int = 0,
    ) -> None:
        """`logged_events` is the room in each episode's log. Without any, nothing is traced."""
        self.params = params
        self.charges = charges
        self.vessel_names = vessel_names
        self.start = start
        self.farms = state.blank(params, len(episode_keys), logged_events)
        entries = len(Entry) + len(self.indicators())
        seen = {"fleet": self.farms.fleet, "today": self.farms.today}
        further = SEEN_WITH_CHARTER_TERMS if params.terms["has_charter_terms"][0] else ()
        super().__init__(seen, (*SEEN_OF_THE_DAY, *SEEN_OF_THE_FLEET, *further), entries)
        self._expose_arrays()
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        attributes["state"] = {
            "fleet": attributes["farms"].fleet,
            "today": attributes["farms"].today,
        }
        super().__setstate__(attributes)
        self._expose_arrays()

    def _expose_arrays(self) -> None:
        """A checkpoint gets all the arrays. A policy sees neither the home base nor the port."""
        self.state = {**self.farms._asdict(), "ledger": self.ledger}
        for name, array in self.observation.items():
            if array.ndim == 2:
                self.observation[name] = array[:, : len(self.vessel_names)]

    def step(self, actions: Array) -> None:
        require_under_way(self.observation["days_left"])
        dynamics.advance(self.params, self.farms, self.checked(actions))
        self.update_ledger()

    def checked(self, actions: Array) -> Ints:
        """A policy's answer, with the column for renewals, which it may leave out."""
        actions = np.asarray(actions)
        rows = len(self.farms.today)
        switches = 1 + len(self.params.chartered)
        if actions.size == rows * switches and actions.shape[:1] == (rows,):
            actions = np.column_stack([actions, np.zeros(rows, np.int64)])
        what = "a 0 or 1 for service and for each chartered vessel, and perhaps an age for renewals"
        actions = whole_actions(actions, (rows, switches + 1), 0, 1000, what)
        if actions[:, :-1].max() > 1:
            raise InputError("the policy gave a switch other than 0 or 1", hint=f"Return {what}.")
        return actions

    def update_ledger(self) -> None:
        """Bring in the costs so far, and close the episodes that are over."""
        today = self.farms.today
        if today["has_overflowed"].any():
            raise InputError(
                f"more than {MOST_PILED_UP:,} jobs wait at once, or too many fall on one day",
                hint="Add vessels or technicians, or remove `recurs` from frequent faults.",
            )
        is_over = today["days_left"] == 0
        if is_over.any():
            self.charges.book(self.farms, np.flatnonzero(is_over))
            self.ledger[len(Entry) :] = np.array(list(self.indicators().values())) * is_over
        self.ledger[: len(Entry)] = today["costs"].T

    def indicators(self) -> dict[str, Array]:
        return indicators(self.charges, self.farms, self.vessel_names)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        farms = self.farms
        vessels = self.params.vessels
        for name, array in farms._asdict().items():
            if name not in ("jobs", "agenda", "events"):  # Their rows are written before use.
                array.view(np.uint8).reshape(len(array), -1)[slots] = 0
        self.ledger[:, slots] = 0.0
        farms.today["episode_key"][slots] = episode_keys
        farms.today["output"][slots] = 1.0
        for field in ("level", "fault_level", "supply", "rate_factor"):
            farms.assets[field][slots] = 1.0
        for field in ("place", "visited_on", "towed_by"):
            farms.assets[field][slots] = NONE
        farms.units["job"][slots] = NONE
        farms.units["turn"][slots] = np.arange(len(self.params.units))  # No two may be equal.
        farms.queue[slots] = np.arange(farms.queue.shape[1])
        farms.fleet["charter_starts_in"][slots] = NONE
        farms.fleet["present"][slots] = vessels["is_unlimited"]
        farms.fleet["hours_left"][slots] = math.inf
        farms.craft["vessel"][slots] = np.arange(len(vessels)).repeat(vessels["craft_count"])
        for field in ("job", "asset", "used_on"):
            farms.craft[field][slots] = NONE
        begin(self.params, farms, slots, self.start)
