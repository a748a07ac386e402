"""What a learner is rewarded with."""

import math

import numpy as np

from wtmaint.models.crews.dynamics import DEPOT, INCOME, PARTS, CrewsBatch, Sight
from wtmaint.models.crews.parameters import Farm, mean_life
from wtmaint.models.crews.solver import mean_power
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import kernel


class CrewsCoach:
    """Rewards minus a day's losses. The full income, which no action changes, is left out."""

    first_logits = None

    def __init__(self, farm: Farm, shaping: bool) -> None:
        self.farm, self.shaping = farm, shaping
        self.day_of_life = farm.preventive_cost / max(mean_life(farm), 1.0)
        self.day_of_income = float((mean_power(farm) * farm.full_income).mean())
        job = farm.preventive_cost + self.day_of_income
        self.reward_scale = (job if shaping else job + farm.corrective_cost) or 1.0

    def step(self, batch: CrewsBatch, actions: Array) -> Floats:
        jobs, losses = batch.jobs(actions), batch.ledger[INCOME + 1 : len(PARTS)]
        if self.shaping:
            rewards = -_regrets(self.farm, batch.sight, jobs, self.day_of_life, self.day_of_income)
            batch.step(jobs)
            return rewards
        before = losses.sum(axis=0)
        batch.step(jobs)
        return np.asarray(losses.sum(axis=0) - before)


@kernel
def _regrets(farm: Farm, sight: Sight, jobs: Ints, wear: float, income: float) -> Floats:
    """What a day is expected to cost beyond a farm that renews each turbine just in time.

    There a day of life is worth `wear`, and a failed turbine is repaired or left to the end.
    """
    regrets, served = np.zeros(len(jobs)), np.full(farm.turbines, -1)
    for row in range(len(jobs)):
        left, price = sight.days_left[row], farm.full_income[sight.day[row] % len(farm.full_income)]
        in_time, repair = farm.preventive_cost + wear * left, farm.corrective_cost + wear * left
        broken = min(repair, income * left)
        for turbine in jobs[row]:
            if turbine == DEPOT:
                continue
            served[turbine], life = row, sight.estimate[row, turbine]
            output = price * sight.power[row, 0, turbine]
            if sight.failed[row, turbine]:
                regrets[row] += repair - broken + farm.corrective_days * output
            else:
                regrets[row] += in_time if life >= left else wear * max(life, 0.0)
                regrets[row] += farm.preventive_days * output
        for turbine in range(farm.turbines):
            life, doubt = sight.estimate[row, turbine], sight.estimate_error[row, turbine] + 1e-9
            if life > 1 + 5 * doubt or served[turbine] == row or sight.work_left[row, turbine] > 0:
                continue
            output = price * sight.power[row, 0, turbine]
            if sight.failed[row, turbine]:
                regrets[row] += output - (income if broken < repair else wear)
            else:
                alive = math.erfc(-life / doubt / math.sqrt(2))
                lasts = math.erfc((1 - life) / doubt / math.sqrt(2)) / max(alive, 1e-300)
                regrets[row] += (1 - lasts) * (broken - in_time + output / 2)
    return regrets
