"""A farm from its state today, for `advise`. Plans are solved with this month as their first."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Self

import numpy as np

from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, months_from
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.tuning import merit
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.replacement.dynamics import Entry, ReplacementBatch
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.problem import ReplacementSimulator
from wtmaint.models.replacement.scenario import (
    ADVISED_YEARS,
    LONGEST_CYCLE_YEARS,
    MONTHS_PLANNED,
    ReplacementScenario,
)
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.keys import Stream
from wtmaint.output.reasons import renewal_reason
from wtmaint.renewals.unit import long_run_gains

_UNITS_BEHIND_A_START = EpisodeBudget(20_000, fewest=8, most=2000)
"""The episodes on which the possible starts of a cycle are compared."""
_MOST_KINDS_PRICED = 30
"""The cost of waiting is worked out for the first year's jobs, in a farm of no more kinds."""


class ReplacementOutlook(FleetOutlook, ReplacementSimulator):
    """An episode has no warm-up, and lasts for the scenario's years or else `ADVISED_YEARS`."""

    def __init__(self, scenario: ReplacementScenario, state: FleetState) -> None:
        super().__init__(scenario, first_month=state.today.month - 1)
        self.state = state
        self.ends = True
        self.warm_up = 0
        self.steps = scenario.horizon or 12 * ADVISED_YEARS
        # The model's units are in order of kind, and the state's in order of turbine.
        kinds = np.array([self.names.index(name) for name in state.components])
        order = np.argsort(np.tile(kinds, len(state.turbines)), kind="stable")
        self.unit_turbines = order // len(kinds)
        self.ages_last_month = np.maximum(state.months_since("last_renewed").ravel()[order] - 1, 0)
        self.has_failed = state.has_failed.ravel()[order]

    def from_new(self) -> ReplacementSimulator:
        return ReplacementSimulator(self.scenario)

    def for_tuning(self) -> ReplacementSimulator:
        return ReplacementSimulator(self.scenario, self.units.first_month)

    def for_scoring(self, policy: Policy) -> Self:
        return self

    def batch(self, episode_keys: Keys) -> ReplacementBatch:
        batch = ReplacementBatch(self.units, episode_keys, 0, self.steps, self.ages_last_month)
        batch.fail(self.has_failed)
        return batch

    def rule(self, name: str, settings: Settings) -> Policy:
        """A cycle of the long run may start in any of its years. The best from today is taken."""
        plan = super().rule(name, settings)
        is_fixed = self.scenario.horizon or "first" in settings
        if is_fixed or not isinstance(plan, Plan) or plan.months <= 12:
            return plan
        starts = range(0, plan.months, 12)[:LONGEST_CYCLE_YEARS]
        plans = [replace(plan, ages=np.roll(plan.ages, -start, axis=1)) for start in starts]
        episodes = _UNITS_BEHIND_A_START.episodes(self.scenario.units)
        return max(plans, key=lambda plan: merit(self, plan, episodes, Stream.TUNING))

    def restore(self, arrays: Mapping[str, Array]) -> Plan | JointRule:
        """A saved policy starts in a January, which is taken to be this year's."""
        saved = super().restore(arrays)
        months_gone = self.units.first_month
        if isinstance(saved, JointRule):
            return replace(saved, table=np.roll(saved.table, -months_gone, axis=0))
        return replace(saved, ages=np.roll(saved.ages, -months_gone, axis=1))

    def advised(self) -> list[str]:
        if not self.scenario.too_large_for_a_joint_rule():
            return ["age"]
        return ["modified-block"] if self.scenario.is_capped else ["modified-block", "own-age"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps)

    def describe(self, policy: Policy) -> str:
        if self.scenario.horizon or not isinstance(policy, Plan) or policy.months <= 12:
            return ""
        return (
            f"its cycle of {policy.months} months starts where that costs least from today; "
            "another start may be nearly as good, so the dates can jump between two runs"
        )

    def caveats(self) -> list[str]:
        caveats = []
        if not self.scenario.horizon:
            caveats.append(
                f"The policy is for the long run, and is followed for {ADVISED_YEARS} years here."
            )
        if len(self.names) > _MOST_KINDS_PRICED:
            caveats.append(
                f"`cost_of_waiting` is left empty for over {_MOST_KINDS_PRICED} kinds of component."
            )
        return caveats

    def ledger_amounts(self, batch: Batch) -> Floats:
        return batch.ledger * (self.steps / 12)

    def parts_used(self, batch: Batch) -> Floats:
        totals = self.ledger_amounts(batch)
        return np.asarray(totals[Entry.FAILURES] + totals[Entry.PREVENTIVE_JOBS])

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        units = self.units
        place_kinds = [self.names.index(name) for name in self.state.components]
        prices = units.corrective[place_kinds, units.first_month] + units.setup
        yield sorted(self.replace_failed(prices), key=lambda job: self.names.index(job.component))
        batch = self.batch(np.zeros(1, np.uint64))
        (ages,) = batch.farms.age  # This is a view, which follows the steps.
        ages[:] = np.where(self.has_failed, 0, self.ages_last_month + 1)
        for step in range(self.steps):
            renewed = batch.accepted(policy(batch.observation))
            yield list(self._renewals(policy, step, ages, renewed[0]))
            batch.step_without_failures(renewed)

    def _renewals(
        self, policy: Policy, step: int, ages: Ints, renewed: Bools
    ) -> Iterator[PlannedJob]:
        """A month's preventive jobs. They share the cost of the trip, unless a failure pays it."""
        units = self.units
        month = (units.first_month + step) % 12
        jobs = int(renewed.sum())
        failures = int((ages == 0).sum())
        share_of_trip = units.setup / max(jobs, 1)
        trip_paid = 0.0 if failures else share_of_trip
        critical_ages = policy.critical_ages(step) if isinstance(policy, Plan) else None
        gains = {}
        if step < 12 and len(self.names) <= _MOST_KINDS_PRICED:
            kinds = set(units.kind[renewed].tolist())
            gains = {kind: self._gains_from_renewing(kind, share_of_trip)[month] for kind in kinds}
        for unit in np.flatnonzero(renewed).tolist():
            kind = int(units.kind[unit])
            age = int(ages[unit])
            critical = None if critical_ages is None else int(critical_ages[unit])
            why = "the plan's month for it" if critical else "renewing it pays now"
            gain = gains[kind][min(age, len(gains[kind])) - 1] if gains else math.nan
            yield PlannedJob(
                step=step,
                turbine=self.state.turbines[self.unit_turbines[unit]],
                component=self.names[kind],
                action="renew",
                expected_cost=units.preventive[kind, month] + trip_paid,
                reason=renewal_reason(age, month, critical, jobs + failures - 1, why),
                urgency=age / self.fleet.mean_life[kind],
                cost_of_waiting=gain + share_of_trip - trip_paid,
            )

    def _gains_from_renewing(self, kind: int, share_of_trip: float) -> Floats:
        """The `long_run_gains` of one unit by itself, if each of its jobs pays that share."""
        units = self.units
        life = self.scenario.components[kind].life
        hazard = lumped_hazard(life, min(life.months_until(1e-6), MONTHS_PLANNED) + 2)
        preventive = units.preventive[kind] + share_of_trip
        return long_run_gains(hazard, preventive, units.corrective[kind] + units.setup)


build = ReplacementOutlook
