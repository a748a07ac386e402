"""Many episodes of one farm, as the engine steps them."""

import math
from typing import Any

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.inputs.errors import InputError
from wtmaint.models.farm import dynamics, state
from wtmaint.models.farm.deciding import GIVEN_ACTIONS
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
"""Only with condition, a charter's thresholds or `finish_job`, so that a farm without these
keeps the observation that release 0.1 gave it."""
SEEN_WITH_CONDITION = (
    *("planned_waiting", "early_defects", "next_ready_days"),
    *("defect_found", "remaining_life_days", "remaining_life_sd", "damage"),
)
_KNOWN = ("today", "fleet", "findings", "readings")
"""The arrays of `Farm` from which an observation is taken."""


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
        seen = [*SEEN_OF_THE_DAY, *SEEN_OF_THE_FLEET]
        if params.terms["has_charter_terms"][0] or params.has_condition:
            seen += SEEN_WITH_CHARTER_TERMS
        if params.has_condition:
            seen += SEEN_WITH_CONDITION
        super().__init__({name: getattr(self.farms, name) for name in _KNOWN}, seen, entries)
        self._expose_arrays()
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        attributes["state"] = {name: getattr(attributes["farms"], name) for name in _KNOWN}
        super().__setstate__(attributes)
        self._expose_arrays()

    def _expose_arrays(self) -> None:
        """A checkpoint gets all the arrays. A policy sees neither the home base nor the port."""
        self.state = {**self.farms._asdict(), "ledger": self.ledger}
        for name, array in self.observation.items():
            if name in (state.FLEET.names or ()):
                self.observation[name] = array[:, : len(self.vessel_names)]

    def step(self, actions: Array) -> None:
        require_under_way(self.observation["days_left"])
        self.farms.action[:] = self.checked(actions)
        dynamics.play(self.params, self.farms, GIVEN_ACTIONS, 1)
        self.update_ledger()

    def checked(self, actions: Array) -> Ints:
        """A policy's answer, with a 0 for each of the last columns that it may leave out."""
        actions = np.asarray(actions)
        rows = len(self.farms.today)
        highest = self.params.highest
        switches = 1 + len(self.params.chartered)
        widths = [width for width in (switches, len(highest)) if actions.size == rows * width]
        width = widths[0] if widths else switches + 1
        what = "a 0 or 1 for service and for each chartered vessel, and perhaps an age for renewals"
        what += f"; or all {len(highest)} columns"
        row = np.zeros((rows, len(highest)), np.int64)
        row[:, :width] = whole_actions(
            actions, (rows, width), 0, highest[:width].max(initial=1000), what
        )
        if (is_too_high := (row > highest).any(axis=0)).any():
            column = int(is_too_high.argmax())
            problem = f"a number above {highest[column]:,} in column {column}"
            if highest[column] == 1:
                problem = "a switch other than 0 or 1"
            raise InputError(f"the policy gave {problem}", hint=f"Return {what}.")
        return row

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
