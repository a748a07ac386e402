"""Turbines from what is known of their blades today."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, hurried, months_from
from wtmaint.engine.sidebyside import SideBySide
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.engine.tracing import Step, each_step
from wtmaint.inputs.phrases import counted
from wtmaint.models.erosion import history, solver
from wtmaint.models.erosion.dynamics import ACTIONS, FREE, REPAIR, Entry, ErosionBatch
from wtmaint.models.erosion.parameters import Turbine, build_turbine
from wtmaint.models.erosion.policies import coating_of
from wtmaint.models.erosion.problem import ErosionSimulator
from wtmaint.models.erosion.scenario import ErosionScenario
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.numerics.streams import uniforms
from wtmaint.wear.belief import GRID, Belief, coating_factors
from wtmaint.wear.hindsight import damage_by_coating

_TUNING_SPEEDUP = 6
_NOT_FROM_HISTORY = ("episode_key", "coating", "factor", "factors", "ledger")
"""The arrays that a new batch keeps as they are."""


class ErosionOutlook(FleetOutlook, ErosionSimulator):
    def __init__(self, scenario: ErosionScenario, state: FleetState) -> None:
        super().__init__(scenario)
        self.state = state
        self.turbine = self.turbine._replace(first_month=state.today.month - 1)
        self.chunk = max(1, self.chunk // len(state.turbines))
        self.known = history.replay(self.turbine, state)
        self._truly_known = self.known
        """What the state would say to someone who knew this draw of the uncertain inputs."""
        if scenario.stated is not scenario:
            informed = build_turbine(scenario, believed=scenario)
            informed = informed._replace(first_month=self.turbine.first_month)
            self._truly_known = history.replay(informed, state)

    def from_new(self) -> ErosionSimulator:
        return ErosionSimulator(self.scenario, self.turbine._replace(first_month=0))

    def for_tuning(self) -> Simulator:
        return hurried(self.from_new(), _TUNING_SPEEDUP)

    def batch(self, episode_keys: Keys) -> Any:
        shares = [Entry.REPAIR_ATTEMPT_SHARE, Entry.INSPECTION_SHARE]
        return SideBySide(self._drawn_batch, episode_keys, len(self.state.turbines), shares)

    def advised(self) -> list[str]:
        return ["belief"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        return [
            "The plan holds if each attempt succeeds and the blades erode as is believed. Where "
            "the weather stops one, try again in the next month."
        ]

    def parts_used(self, batch: Batch) -> Floats:
        return np.asarray(batch.ledger[Entry.REPAIRS])

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        batch = self._batch_without_chance()
        for step in each_step(batch, policy, self.steps):
            yield [self._job(batch, step, row) for row in np.flatnonzero(step.actions).tolist()]

    @cached_property
    def solution(self) -> solver.Solution:
        """One solution serves all turbines, so it expects the oldest one's forced inspections."""
        forced = self.turbine.forced
        age = int(self.known.hidden.age.max())
        still_ahead = np.append(forced[age:], np.zeros_like(forced[:age]))
        return solver.solve(self.turbine._replace(forced=still_ahead))

    def _job(self, batch: ErosionBatch, step: Step, row: int) -> PlannedJob:
        turbine, observed = self.turbine, batch.observed
        month = int(observed.month[row]) - 1
        damage = batch.hidden.damage[row]
        rate = observed.belief_rate[row]
        is_repair = step.actions[row] == REPAIR
        severity = int(turbine.severity(damage, is_repair))
        if observed.forced[row] == FREE:
            reason = (
                f"damage {damage:.2f} ± {2 * observed.belief_damage_sd[row]:.2f} after "
                f"{counted(int(observed.months_since_repair[row]), 'month')}, "
                f"growing by {rate:.2f} a year"
            )
        else:
            reason = "has stopped" if is_repair else "a compulsory inspection"
        cost_of_waiting = math.nan
        if damage >= 1:
            cost_of_waiting = float(turbine.income[month].mean())
        elif is_repair:
            coating = coating_of(rate, turbine.mean_rate, turbine.spread)
            cost_of_waiting = solver.saving(self.solution.savings, step.number, coating, damage)
        return PlannedJob(
            step=step.number,
            turbine=self.state.turbines[row],
            component=self.state.components[0],
            action=ACTIONS[step.actions[row]],
            expected_cost=turbine.prices[severity].sum() + turbine.downtime[month, severity],
            reason=f"{reason}; {turbine.chances[month, severity].prod():.0%} of attempts succeed",
            urgency=math.inf if damage >= 1 else damage,
            cost_of_waiting=cost_of_waiting,
        )

    def _known_batch(self, turbine: Turbine, episode_keys: Keys) -> ErosionBatch:
        """A batch in which each episode's rows hold what is known of the turbines."""
        batch = ErosionBatch(turbine, episode_keys)
        episodes = len(episode_keys) // len(self.state.turbines)
        for name, array in self.known.state.items():
            if name not in _NOT_FROM_HISTORY:
                batch.state[name][:] = np.concatenate([array] * episodes)
        batch.observe()
        return batch

    def _batch_without_chance(self) -> ErosionBatch:
        """One episode in which every attempt succeeds, and the blades erode as is believed."""
        turbine = self.turbine._replace(
            chances=np.ones_like(self.turbine.chances),
            repaired_sd=0.0,
            drawn_repaired_sd=0.0,
            drawn_error=0.0,
            growth=np.tile(self.turbine.growth_mean[:, None], self.turbine.growth.shape[1]),
        )
        batch = self._known_batch(turbine, np.zeros(len(self.state.turbines), np.uint64))
        observed, hidden = batch.observed, batch.hidden
        has_stopped = observed.forced == REPAIR
        hidden.damage[:] = np.where(has_stopped, 1.0, observed.belief_damage.clip(0, 0.99))
        hidden.factor[:] = observed.belief_rate / (turbine.mean_rate or 1)
        return batch

    def _drawn_batch(self, episode_keys: Keys) -> ErosionBatch:
        """A batch whose true coatings and damage are drawn from the posterior."""
        batch = self._known_batch(self.turbine, episode_keys)
        hidden = batch.hidden
        grid_draw, coating_draw, damage_draw = uniforms(episode_keys, 3).T
        turbines = np.arange(len(episode_keys)) % len(self.state.turbines)
        beliefs = Belief(*self._truly_known.beliefs)
        means, deviations = (each[turbines] for each in damage_by_coating(beliefs))
        # A new turbine keeps the coating that it has in `evaluate`.
        is_new = (hidden.age == 0) & (means[:, 0] == 0)

        cumulative = beliefs.weights[turbines].cumsum(axis=1)
        points = (cumulative < grid_draw[:, None] * cumulative[:, -1:]).sum(axis=1)
        coatings = GRID[points] + (coating_draw - 0.5) * (GRID[1] - GRID[0])
        hidden.coating[~is_new] = coatings[~is_new]
        hidden.factor[~is_new] = coating_factors(self.turbine.drawn_spread, coatings[~is_new])

        # The damage of a turbine that still runs is normal, cut off at 1.
        rows = np.arange(len(episode_keys))
        mean, deviation = means[rows, points], deviations[rows, points]
        still_runs = ndtr((1 - mean) / deviation).clip(1e-300)
        damage = mean + deviation * ndtri(damage_draw * still_runs)
        hidden.damage[:] = np.where(hidden.damage >= 1, 1.0, damage.clip(0, 0.999) * ~is_new)
        return batch


build = ErosionOutlook
