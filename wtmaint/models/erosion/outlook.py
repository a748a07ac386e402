"""Turbines from what is known of their blades today."""

import logging
import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import MOST_JOBS, Outlook, PlannedJob, months_from
from wtmaint.engine.protocols import Problem
from wtmaint.engine.sidebyside import SideBySide
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.training import Training
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.erosion import belief, dynamics, solver
from wtmaint.models.erosion.dynamics import ACTIONS, FREE, REPAIR, ErosionBatch
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.models.erosion.policies import coating_of
from wtmaint.models.erosion.problem import ErosionProblem
from wtmaint.models.erosion.scenario import ErosionScenario
from wtmaint.numerics.arrays import Array, Bools, Floats, Keys
from wtmaint.numerics.streams import uniforms

log = logging.getLogger(__name__)

_TUNING_SHARE = 6
"""A planner is waiting, so a rule is tuned on this many times fewer lives."""
_MOST_SURPRISE = 4.0
"""In standard deviations."""


class ErosionOutlook(Outlook, ErosionProblem):
    def __init__(self, scenario: ErosionScenario, state: FleetState) -> None:
        super().__init__(scenario)
        self.state, self._from_new = state, self.turbine
        self.turbine = self.turbine._replace(first_month=state.today.month - 1)
        self.chunk = max(1, self.chunk // len(state.turbines))
        self.known = self._replayed()

    def for_tuning(self) -> Problem:
        return ErosionProblem(self.scenario, self._from_new).hurried(_TUNING_SHARE)

    def for_learning(self, training: Training) -> Problem:
        return ErosionProblem(self.scenario, self._from_new)

    def batch(self, episode_keys: Keys) -> Any:
        shares = np.array([dynamics.REPAIR_ATTEMPTS, dynamics.INSPECTION_ATTEMPTS])
        return SideBySide(self._drawn, episode_keys, len(self.state.turbines), shares)

    def advised(self) -> list[str]:
        return ["belief"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        return [
            "The plan holds if each attempt succeeds and the blades erode as is believed. Where "
            "the weather stops one, try again in the next month."
        ]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        ledger = batch.ledger
        return dict(zip(dynamics.PARTS, ledger, strict=False)) | {
            "expected_parts": ledger[dynamics.REPAIRS]
        }

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        turbine, names, jobs = self.turbine, self.state.turbines, list[PlannedJob]()
        growth = np.tile(turbine.growth_mean[:, None], turbine.growth.shape[1])
        sure = turbine._replace(
            chances=np.ones_like(turbine.chances), repaired_sd=0.0, drawn_error=0.0, growth=growth
        )
        batch = self._as_known(sure, np.zeros(len(names), np.uint64))
        sight, hidden = batch.sight, batch.hidden
        hidden.damage[:] = np.where(sight.forced == REPAIR, 1.0, sight.belief_damage.clip(0, 0.99))
        hidden.factor[:] = sight.belief_rate / (turbine.mean_rate or 1)
        for step in range(self.steps):
            actions, month = batch.taken(policy(batch.observation)), int(sight.month[0]) - 1
            for k in np.flatnonzero(actions):
                damage, rate, repairs = hidden.damage[k], sight.belief_rate[k], actions[k] == REPAIR
                severity = repairs * (1 + int(np.searchsorted(turbine.edges, damage, "right")))
                reason = (
                    f"damage {damage:.2f} ± {2 * sight.belief_damage_sd[k]:.2f} after "
                    f"{counted(int(sight.months_since_repair[k]), 'month')}, "
                    f"growing by {rate:.2f} a year"
                )
                if sight.forced[k] != FREE:
                    reason = "has stopped" if repairs else "a compulsory inspection"
                reason += f"; {turbine.chances[month, severity].prod():.0%} of attempts succeed"
                coating = coating_of(rate, turbine.mean_rate, turbine.spread)
                waiting = math.nan
                if damage >= 1:
                    waiting = float(turbine.income[month].mean())
                elif repairs:
                    waiting = solver.saving(self._solution.savings, step, coating, damage)
                cost = turbine.prices[severity].sum() + turbine.downtime[month, severity]
                job = names[k], self.state.components[0], ACTIONS[actions[k]], cost, reason
                jobs.append(PlannedJob(step, *job, math.inf if damage >= 1 else damage, waiting))
            batch.step(actions)
            if len(jobs) > MOST_JOBS:
                break
        return jobs

    @cached_property
    def _solution(self) -> solver.Solution:
        """One planner serves all turbines, so it expects the oldest one's forced inspections."""
        forced, age = self.turbine.forced, int(self.known.hidden.age.max())
        ahead = np.append(forced[age:], np.zeros_like(forced[:age]))
        return solver.solve(self.turbine._replace(forced=ahead))

    def _replayed(self) -> ErosionBatch:
        """A row a turbine, whose estimates have followed it from its last repair until today."""
        state, turbine = self.state, self.turbine
        batch = ErosionBatch(turbine, np.zeros(len(state.turbines), np.uint64))
        sight, hidden, filters = batch.sight, batch.hidden, batch.belief
        ages, repairs, reads = (
            state.months_since(f"last_{k}")[:, 0] for k in ("renewed", "repaired", "inspected")
        )
        renewed, repaired, inspected = (
            state.values[f"last_{k}"][:, 0] for k in ("renewed", "repaired", "inspected")
        )
        readings, failed = state.values["damage"][:, 0], state.values["failed"][:, 0] == 1
        is_read, is_stale = ~np.isnan(readings), inspected >= np.fmin(renewed, repaired)
        self._remark(
            is_read & is_stale, "the damage was seen before the last work, and is not used"
        )
        self._remark(
            is_read & np.isnan(inspected), "the damage has no date, and is taken as today's"
        )
        hidden.age[:], hidden.was_repaired[:] = ages, repaired < renewed
        surprises = np.zeros(len(ages), bool)
        for k, months in enumerate(np.where(hidden.was_repaired, repairs, ages)):
            if hidden.was_repaired[k]:
                sight.estimate[k] = turbine.repaired
                belief.reset(filters, k, turbine.repaired, turbine.repaired_sd)
            for ago in range(months, -1, -1):
                if ago == reads[k] and is_read[k] and not is_stale[k]:
                    surprises[k] = self._read(batch, k, readings[k])
                if ago:
                    month = (turbine.first_month - ago) % 12
                    dynamics.expect_wear(turbine, sight, filters, k, month)
            if months:
                belief.condition(filters, k, failed[k])
        self._remark(surprises, "no coating explains the damage; is `last_repaired` right?")
        hidden.damage[:] = failed
        return batch

    def _read(self, batch: ErosionBatch, row: int, reading: float) -> bool:
        """Take in a reading, and say whether it defies the model, in which case it is trusted."""
        turbine, filters = self.turbine, batch.belief
        belief.condition(filters, row, has_stopped=False)
        means, deviations = belief.by_coating(belief.of_one(filters, row))
        misses = np.abs(means - reading) / np.hypot(deviations, turbine.error + 0.01)
        dynamics.take_reading(turbine, batch.sight, batch.hidden, filters, row, reading)
        if defies := bool(misses.min() > _MOST_SURPRISE):
            belief.reset(filters, row, reading, turbine.error)
        return defies

    def _remark(self, concerns: Bools, remark: str) -> None:
        if names := [self.state.turbines[k] for k in np.flatnonzero(concerns)]:
            log.warning("%s: %s", joined(names, most=5), remark)

    def _as_known(self, turbine: Turbine, episode_keys: Keys) -> ErosionBatch:
        batch, episodes = (
            ErosionBatch(turbine, episode_keys),
            len(episode_keys) // len(self.state.turbines),
        )
        for name, array in self.known.state.items():
            if name not in ("future", "coating", "factor", "factors", "ledger"):
                batch.state[name][:] = np.concatenate([array] * episodes)
        batch.look()
        return batch

    def _drawn(self, episode_keys: Keys) -> ErosionBatch:
        """The truth is drawn from the posterior. A new turbine keeps the coating of `evaluate`."""
        batch = self._as_known(self.turbine, episode_keys)
        hidden, luck = batch.hidden, uniforms(episode_keys, 3)
        means, deviations = belief.by_coating(batch.belief)
        runs = ndtr((1 - means) / deviations)
        stopped, is_new = hidden.damage >= 1, (hidden.age == 0) & (means[:, 0] == 0)
        chances = batch.belief.weights.cumsum(axis=1)
        at = np.arange(len(episode_keys)), (chances < luck[:, :1] * chances[:, -1:]).sum(axis=1)
        scores = belief.SCORES[at[1]] + (luck[:, 1] - 0.5) * (belief.SCORES[1] - belief.SCORES[0])
        hidden.coating[:] = np.where(is_new, hidden.coating, scores)
        hidden.factor[~is_new] = belief.coating_factors(self.turbine.spread, scores[~is_new])
        damage = means[at] + deviations[at] * ndtri(luck[:, 2] * runs[at].clip(1e-300))
        hidden.damage[:] = np.where(stopped, 1.0, damage.clip(0, 0.999) * ~is_new)
        return batch


build = ErosionOutlook
