"""The exact cost of a policy, and its critical ages.

A `Plan` is costed by renewal theory, for any number of units. Any other policy is first written
down as a joint rule, which is possible for one or two units.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from wtmaint.engine.montecarlo import once_a_policy
from wtmaint.engine.network import Network
from wtmaint.engine.simulator import Policy
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.models.replacement.solver import joint
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.renewals.evaluation import Rates, cost_of, rates_of
from wtmaint.renewals.fleet import Fleet

_MOST_STATES_TABULATED = 2_000_000


class PlanDetails(NamedTuple):
    """A policy as critical ages, for its tables and its description."""

    fleet: Fleet
    """With the policy's own groups."""
    ages: Ints
    """[group, month of the cycle or of the finite life]"""
    rates: Rates | None
    """None if two units decide together."""


class Evaluator:
    """Its methods return None for a policy that has no exact cost."""

    def __init__(self, scenario: ReplacementScenario, fleet: Fleet, months_simulated: int) -> None:
        """A callable counts as yearly if it does the same in each year of `months_simulated`."""
        self.scenario = scenario
        self.fleet = fleet
        self.months_simulated = months_simulated

    def cost(self, policy: Policy) -> float | None:
        if isinstance(policy, Plan) and self.keeps_to_the_cap(policy):
            return cost_of(self._grouped_as(policy), policy.ages)
        if isinstance(policy, JointRule):
            return self._cost_of_joint_rule(policy)
        return self._cost_as_table(policy)

    def keeps_to_the_cap(self, plan: Plan) -> bool:
        return self._grouped_as(plan).keeps_to_the_cap(plan.ages)

    def details(self, policy: Policy) -> PlanDetails | None:
        if isinstance(policy, Plan):
            fleet = self._grouped_as(policy)
            ages = policy.ages[:, np.arange(fleet.horizon or policy.months) % policy.months]
            return PlanDetails(fleet, ages, rates_of(fleet, ages))
        table = self.as_table(policy)
        if table is None:
            return None
        units = self.scenario.units
        unit_kinds = self.fleet.kind.repeat(self.fleet.size)
        fleet = self.fleet._replace(kind=unit_kinds, size=np.ones(units, np.int64))
        rates = joint.rates_of_one_unit(fleet, table) if units == 1 else None
        return PlanDetails(fleet, joint.critical_ages(table, units), rates)

    def as_table(self, policy: Policy) -> Array | None:
        """The table of a joint rule, if the states are few enough and the policy repeats yearly."""
        scenario = self.scenario
        if scenario.units > 2:
            return None
        has_many_states = scenario.joint_states() > _MOST_STATES_TABULATED
        if has_many_states and not isinstance(policy, JointRule):
            return None
        pair = self._pair
        fits = isinstance(policy, JointRule) and policy.table.shape == pair.table_shape
        if isinstance(policy, JointRule) and fits and pair.both_at_once:
            return policy.table
        if has_many_states and scenario.too_large_for_a_joint_rule():
            return None
        table = joint.tabulate(pair, scenario.units, policy)
        return table if self._repeats(policy, table) else None

    @cached_property
    def _pair(self) -> joint.Pair:
        return joint.build_pair(self.scenario, self.fleet)

    def _repeats(self, policy: Policy, first_year: Array) -> bool:
        """Whether the table of the first year also holds in the later ones."""
        is_yearly = isinstance(policy, Plan | JointRule) and policy.months == 12
        if self.fleet.horizon or is_yearly or isinstance(policy, Network):
            return True
        later_years = (
            joint.tabulate(self._pair, self.scenario.units, policy, first_month)
            for first_month in range(12, self.months_simulated, 12)
        )
        return all((table == first_year).all() for table in later_years)

    def _grouped_as(self, plan: Plan) -> Fleet:
        return self.fleet._replace(kind=plan.kind, size=plan.size)

    @once_a_policy
    def _cost_of_joint_rule(self, policy: Policy) -> float | None:
        """A joint rule cannot change, unlike a callable, so its cost is kept."""
        return self._cost_as_table(policy)

    def _cost_as_table(self, policy: Policy) -> float | None:
        table = self.as_table(policy)
        return None if table is None else joint.table_cost(self.fleet, self._pair, table)
