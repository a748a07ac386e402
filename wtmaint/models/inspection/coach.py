"""Rewards that are easy to learn from, and that rank policies as the true profit does."""

import math

import numpy as np

from wtmaint.models.inspection.dynamics import PARTS, InspectionBatch
from wtmaint.models.inspection.encoding import typical_wait, visit_cost
from wtmaint.models.inspection.parameters import Sight, Turbine, outlook, running_share
from wtmaint.models.inspection.scenario import TABLE_BYTES, InspectionTraining
from wtmaint.numerics.arrays import Array, Bools, Floats
from wtmaint.numerics.kernel import kernel


class InspectionCoach:
    """Applies the aids that are switched on.

    The potential is undiscounted and zero at both ends, so an episode's shaping sums to zero.
    Where inspections teach, it is minus the work due. Where they do not, it is what the
    components' ages are worth to someone who inspects at random.
    """

    def __init__(self, turbine: Turbine, aids: InspectionTraining) -> None:
        self.turbine, self.aids = turbine, aids
        by_age = turbine.wear.by_age
        self.reward_scale = visit_cost(turbine) * (10 if by_age else 2)
        self.first_logits = (
            [0.0, -math.log(typical_wait(turbine))] if aids.rare_inspections else None
        )
        self.age_worth = _age_worth(turbine) if aids.shaping and by_age else None

    def step(self, batch: InspectionBatch, actions: Array) -> Floats:
        sight, aids = batch.sight, self.aids
        reward: Floats = -self._potential(sight)
        if aids.subtract_income:
            reward -= self.turbine.income[sight.week]
        if not aids.expected_costs:
            reward -= batch.ledger[: len(PARTS)].sum(axis=0)
            batch.step(actions)
            return np.asarray(
                reward + batch.ledger[: len(PARTS)].sum(axis=0) + self._potential(sight)
            )

        kept, older = np.empty(sight.age.shape), sight.age + 1
        reward += _expected_profit(self.turbine, sight, actions, kept)
        batch.step(actions)
        if self.age_worth is None:
            return reward + self._potential(sight)
        return np.asarray(reward + (kept * self._worth(sight, older)).sum(axis=1))

    def _potential(self, sight: Sight) -> Floats:
        if self.age_worth is not None:
            return np.asarray(self._worth(sight, sight.age).sum(axis=1))
        return np.where(
            self.aids.shaping & (sight.week > 0) & (sight.weeks_left > 0), -sight.work_due, 0.0
        )

    def _worth(self, sight: Sight, age: Array) -> Floats:
        assert self.age_worth is not None
        left = np.minimum(sight.weeks_left, self.age_worth.shape[1] - 1)
        return np.asarray(self.age_worth[np.arange(age.shape[1]), left[:, None], age], float)


@kernel
def _expected_profit(turbine: Turbine, sight: Sight, inspect: Bools, kept: Floats) -> Floats:
    """This week's, before it is drawn; `kept` gets the chance that an inspection keeps a part."""
    profit = np.empty(len(inspect))
    for row in range(len(inspect)):
        hours, failure_cost = turbine.inspection_hours, 0.0
        for unit in range(sight.age.shape[1]):
            normal, degraded, critical, failed, _ = outlook(
                turbine, unit, sight.age[row, unit], sight.weeks_since_inspection[row], True
            )
            kept[row, unit] = normal if inspect[row] else 1.0
            hours += degraded * turbine.work_hours[unit, 1] + critical * turbine.work_hours[unit, 2]
            if turbine.announced:
                failure_cost += failed * turbine.work_cost[unit, 3]
            else:
                hours += failed * turbine.work_hours[unit, 3]
        income = sight.reliability[row] * turbine.income[sight.week[row]]
        if inspect[row]:
            work = turbine.inspection_cost + sight.work_due[row]
            profit[row] = income * running_share(hours) - work
        else:
            profit[row] = income - failure_cost
    return profit


def _age_worth(turbine: Turbine) -> Array:
    """[component, weeks left, age]: the value beyond a new one's, at the best random rate."""
    components, ages = len(turbine.repairable), turbine.weeks + 1
    depth = min(ages, max(8, int(TABLE_BYTES / (4 * components * ages))))
    worth = np.zeros((components, depth, ages), np.float32)

    def value(rate: float) -> float:
        visits = rate * (depth - 1) * visit_cost(turbine)
        return (
            sum(_inspect_at_random(turbine, k, rate, worth[k]) for k in range(components)) - visits
        )

    value(max(np.geomspace(1 / turbine.weeks, 1, 16), key=value))
    return worth


@kernel
def _inspect_at_random(turbine: Turbine, unit: int, rate: float, worth: Array) -> float:
    """Fill one component's `worth`, and return a new one's value: minus its work and losses."""
    income, ages = turbine.income.mean(), worth.shape[1]
    value = np.zeros(ages + 1)
    for left in range(1, len(worth)):
        when_new = value[0]
        for age in range(ages):
            normal, degraded, critical, failed, _ = outlook(turbine, unit, age, 0, False)
            work = degraded * turbine.work_cost[unit, 1]
            work += (critical + failed) * turbine.work_cost[unit, 2]
            renewal = (1 - normal) * (when_new - value[age + 1]) - work
            value[age] = value[age + 1] - failed * income + rate * renewal
            worth[left, age] = value[age] - value[0]
        value[ages] = value[ages - 1]
    return float(value[0])
