"""What a network sees of the turbine, and the rewards that it learns from.

All scales come from the scenario, so that the defaults also serve a user's own components.
"""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.inspection.dynamics import Entry, InspectionBatch
from wtmaint.models.inspection.observation import (
    ObservedState,
    believed_chances,
    observed_at,
    state_chances,
)
from wtmaint.models.inspection.parameters import Turbine, overrun_loss, running_share
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK, TABLE_BYTES, InspectionTraining
from wtmaint.models.inspection.wear import CRITICAL, DEGRADED
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

_LONGEST_TYPICAL_WAIT = 520
_RATES_TRIED = 16
_PARTS = len(Entry.parts())


def visit_cost(turbine: Turbine) -> float:
    """A clean inspection's cost with its downtime. It is never zero, so it can serve as a unit."""
    income = float(turbine.income.mean())
    cost = turbine.inspection_cost + income * (turbine.inspection_hours / HOURS_PER_WEEK)
    return max(cost, 1e-3 * income, 1e-4 * float(turbine.work_cost.max())) or 1.0


def typical_wait(turbine: Turbine) -> int:
    """The interval with the least weekly cost of visits and of waiting, for middle-aged parts."""
    waits = np.arange(min(turbine.weeks, _LONGEST_TYPICAL_WAIT))
    age = 0 if turbine.wear.by_age else min(turbine.weeks - len(waits), turbine.weeks // 6)
    waiting = observed_at(turbine, age + waits, age + waits, waits).waiting_cost
    return int(np.argmin((visit_cost(turbine) + waiting.cumsum()) / (waits + 1))) + 1


def natural_scales(turbine: Turbine, estimates: bool) -> dict[str, float]:
    return {
        "weeks": turbine.weeks,
        "wait": typical_wait(turbine),
        "visit": visit_cost(turbine),
        "seasons": float(np.ptp(turbine.income) > 0),
        "estimates": float(estimates),
    }


@dataclass(frozen=True)
class InspectionEncoding:
    """Features of about unit size, centred near zero. The options are to wait and to inspect."""

    scales: dict[str, float]
    choices: tuple[int, ...] = (2,)

    def features(self, observation: Observation) -> Floats:
        wait, visit = self.scales["wait"], self.scales["visit"]
        left, ages = observation["weeks_left"], observation["age"]
        # A feature that is switched off is zero, so that the others keep their places.
        season_cos = season_sin = work_due = waiting_cost = np.zeros(len(left))
        if self.scales["seasons"]:
            angles = np.arange(13) * (2 * np.pi / 12)
            season_cos = np.cos(angles)[observation["month"]]
            season_sin = np.sin(angles)[observation["month"]]
        if self.scales["estimates"]:
            work_due = 2 * np.log1p(observation["work_due"] / visit) - 2
            weekly = np.maximum(observation["waiting_cost"], 0.0)
            waiting_cost = 3 * np.log1p(weekly * (wait / visit)) - 3
        of_turbine = [
            3 * np.log1p(observation["weeks_since_inspection"] / wait) - 2,
            2 * left / self.scales["weeks"] - 1,
            # The last few waits decide whether work still pays, and a linear clock hides them.
            4 * np.exp(-left / (1.5 * wait)),
            2 * np.exp(-left / (6.0 * wait)),
            season_cos,
            season_sin,
            work_due,
            waiting_cost,
        ]
        features = np.empty((len(of_turbine) + ages.shape[1], len(left)))
        features[: len(of_turbine)] = of_turbine
        features[len(of_turbine) :] = (2 * np.log1p(ages.T / wait) - 3) / ages.shape[1]
        return features.T

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(chosen[:, 0] == 1)

    def options(self, observation: Observation, actions: Array) -> Ints:
        return actions.astype(np.int64)[:, None]


class InspectionCoach:
    """Rewards that are easy to learn from, and that rank policies as the true profit does.

    Shaping adds the change in a potential. That is undiscounted, and zero at both ends of an
    episode, so the additions sum to zero. Under `belief: inspection` the potential is minus the
    work due. Under `belief: age` it is the value of the components' ages to someone who inspects
    at random.
    """

    def __init__(self, turbine: Turbine, aids: InspectionTraining) -> None:
        by_age = turbine.wear.by_age
        self.turbine = turbine
        self.aids = aids
        self.reward_scale = visit_cost(turbine) * (10 if by_age else 2)
        self.first_logits = (
            [0.0, -math.log(typical_wait(turbine))] if aids.rare_inspections else None
        )
        self._age_values = _age_values(turbine) if aids.shaping and by_age else None

    def step(self, batch: InspectionBatch, actions: Array) -> Floats:
        observed = batch.observed
        reward: Floats = -self._potential(observed)
        if self.aids.subtract_income:
            reward -= self.turbine.income[observed.week]
        if not self.aids.expected_costs:
            reward -= batch.ledger[:_PARTS].sum(axis=0)
            batch.step(actions)
            reward += batch.ledger[:_PARTS].sum(axis=0)
            return reward + self._potential(observed)

        chance_kept = np.empty(observed.age.shape)
        age_if_kept = observed.age + 1
        reward += _expected_profit(self.turbine, observed, actions, chance_kept)
        batch.step(actions)
        if self._age_values is None:
            return reward + self._potential(observed)
        # This is the expected potential of the next state. A renewed component's is zero.
        expected = chance_kept * self._value_of_ages(observed, age_if_kept)
        return np.asarray(reward + expected.sum(axis=1))

    def _potential(self, observed: ObservedState) -> Floats:
        if self._age_values is not None:
            return np.asarray(self._value_of_ages(observed, observed.age).sum(axis=1))
        is_shaped = self.aids.shaping & (observed.week > 0) & (observed.weeks_left > 0)
        return np.where(is_shaped, -observed.work_due, 0.0)

    def _value_of_ages(self, observed: ObservedState, age: Array) -> Floats:
        """[episode, component]"""
        assert self._age_values is not None
        left = np.minimum(observed.weeks_left, self._age_values.shape[1] - 1)
        return np.asarray(self._age_values[np.arange(age.shape[1]), left[:, None], age], float)


@kernel
def _expected_profit(
    turbine: Turbine, observed: ObservedState, inspect: Bools, chance_kept: Floats
) -> Floats:
    """This week's profit, before its draws. `chance_kept` gets each part's chance of staying in.

    Each component's work overruns the week as if it were the only work. The hours that fall within
    the week are added up, and may overrun it together.
    """
    profit = np.empty(len(inspect))
    visit_hours = turbine.inspection_hours
    hours_free = max(0.0, HOURS_PER_WEEK - visit_hours)
    for row in range(len(inspect)):
        week = observed.week[row]
        hours = visit_hours
        work_cost = overrun = 0.0
        for unit in range(observed.age.shape[1]):
            normal, degraded, critical, failed, _ = believed_chances(turbine, observed, row, unit)
            missed = (1 - turbine.detection) * (1 - normal)
            chance_kept[row, unit] = normal + missed if inspect[row] else 1.0
            replace_hours = turbine.work_hours[unit, CRITICAL]
            replace_cost = turbine.work_cost[unit, CRITICAL]
            if inspect[row]:
                # Only what is found, or announced, leads to work.
                degraded *= turbine.detection
                critical *= turbine.detection
                failed *= 1.0 if turbine.announced else turbine.detection
                repair_hours = turbine.work_hours[unit, DEGRADED]
                severe = critical + failed
                work_cost += degraded * turbine.work_cost[unit, DEGRADED] + severe * replace_cost
                overrun += degraded * _overrun_after_visit(turbine, week, repair_hours)
                overrun += severe * _overrun_after_visit(turbine, week, replace_hours)
                repair_in_week = min(repair_hours, hours_free)
                replace_in_week = min(replace_hours, hours_free)
                hours += degraded * repair_in_week + critical * replace_in_week
                if not turbine.announced:  # An announced failure's week is lost in any case.
                    hours += failed * replace_in_week
            elif turbine.announced:
                work_cost += failed * replace_cost
                if replace_hours > HOURS_PER_WEEK:
                    overrun += failed * overrun_loss(turbine, week, replace_hours)
        income = observed.reliability[row] * turbine.income[week]
        if inspect[row]:
            overrun += overrun_loss(turbine, week, hours)
            cost = turbine.inspection_cost + work_cost
            profit[row] = income * running_share(hours) - cost - overrun
        else:
            profit[row] = income - work_cost - overrun
    return profit


@inlined
def _overrun_after_visit(turbine: Turbine, week: int, work_hours: float) -> float:
    """What some work adds to the overrun of the inspection that leads to it."""
    with_work = overrun_loss(turbine, week, turbine.inspection_hours + work_hours)
    return with_work - overrun_loss(turbine, week, turbine.inspection_hours)


def _age_values(turbine: Turbine) -> Array:
    """[component, weeks left, age]: its value less a new one's, at the best random rate.

    If memory is short, the last number of weeks left stands for all higher ones.
    """
    components = len(turbine.repairable)
    ages = turbine.weeks + 1
    depth = min(ages, max(8, int(TABLE_BYTES / (4 * components * ages))))
    values = np.zeros((components, depth, ages), np.float32)

    def fill_for(rate: float) -> float:
        """Fill `values`, and return the value of a new turbine."""
        visits = rate * (depth - 1) * visit_cost(turbine)
        each = (_inspect_at_random(turbine, unit, rate, values[unit]) for unit in range(components))
        return sum(each) - visits

    best_rate = max(np.geomspace(1 / turbine.weeks, 1, _RATES_TRIED), key=fill_for)
    fill_for(best_rate)
    return values


@kernel
def _inspect_at_random(turbine: Turbine, unit: int, rate: float, values: Array) -> float:
    """Fill one component's `values`, and return a new one's value: minus its work and losses."""
    income = turbine.income.mean()
    ages = values.shape[1]
    value = np.zeros(ages + 1)
    for left in range(1, len(values)):
        when_new = value[0]
        for age in range(ages):
            normal, degraded, critical, failed, _ = state_chances(turbine, unit, age, 0, False)
            work = degraded * turbine.work_charge[unit, DEGRADED]
            work += (critical + failed) * turbine.work_charge[unit, CRITICAL]
            gain_if_seen = (1 - normal) * (when_new - value[age + 1]) - work
            value[age] = value[age + 1] - failed * income + rate * turbine.detection * gain_if_seen
            values[left, age] = value[age] - value[0]
        value[ages] = value[ages - 1]
    return float(value[0])
