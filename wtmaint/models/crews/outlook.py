"""A farm from its prognoses today."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import Outlook, PlannedJob, days_from
from wtmaint.engine.protocols import Problem
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.training import Training
from wtmaint.inputs.phrases import counted
from wtmaint.models.crews import dynamics
from wtmaint.models.crews.dynamics import DEPOT, CrewsBatch
from wtmaint.models.crews.parameters import Farm, mean_life
from wtmaint.models.crews.problem import CrewsProblem
from wtmaint.models.crews.scenario import CrewsScenario
from wtmaint.models.crews.solver import mean_power
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.numerics.streams import uniforms

_TUNING_SHARE = 8
"""A planner is waiting, so a rule is tuned on this many times fewer turbine-days."""
_TUNED_LIVES = 3
_DAYS_PLANNED = 365


class CrewsOutlook(Outlook, CrewsProblem):
    def __init__(self, scenario: CrewsScenario, state: FleetState) -> None:
        super().__init__(scenario)
        self.state, self.first_day = state, state.day_of_year if scenario.site else 0
        self.failed = state.values["failed"][:, 0] == 1
        self.prognosis = state.values["remaining_life_days"][:, 0]
        self.ages = state.days_since("last_renewed")[:, 0]
        self.forecast = np.array([state.values[name][:, 0] for name in scenario.power_columns])

    def for_tuning(self) -> Problem:
        days = min(
            self.steps, max(365, math.ceil(_TUNED_LIVES * min(mean_life(self.farm), self.steps)))
        )
        problem = CrewsProblem(self.scenario.model_copy(update={"days": days}))
        return problem.hurried(_TUNING_SHARE, fewest=16)

    def for_learning(self, training: Training) -> Problem:
        return CrewsProblem(self.scenario)

    def batch(self, episode_keys: Keys) -> CrewsBatch:
        return self._started(self.farm, episode_keys, uniforms(episode_keys, self.farm.turbines))

    def advised(self) -> list[str]:
        return ["filtered"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        return [
            "The plan takes today's prognoses as true, with jobs of average length, average power "
            "beyond the forecast and access on every day; it gives each turbine's next job, within "
            "a year."
        ]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        costs = dict(zip(dynamics.PARTS[1:], -batch.ledger[1:], strict=False))
        jobs = batch.ledger[[dynamics.PREVENTIVE_JOBS, dynamics.CORRECTIVE_JOBS]]
        return costs | {"expected_parts": jobs.sum(axis=0)}

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        farm, power = self.farm, mean_power(self.farm).mean(axis=0, keepdims=True)
        calm = farm._replace(
            error=0.0, noise=0.0, forecast_error=0.0, power=power, access=power >= 0
        )
        batch = self._started(calm, np.zeros(1, np.uint64), np.full((1, farm.turbines), 0.5))
        sight, waiting, jobs = batch.sight, set(range(farm.turbines)), []
        for step in range(min(self.steps, _DAYS_PLANNED)):
            sent = batch.jobs(policy(batch.observation))
            for crew, turbine in enumerate(sent[0].tolist()):
                if turbine != DEPOT and turbine in waiting:
                    waiting.remove(turbine)
                    jobs.append(self._job(batch, step, turbine, crew))
            crews = np.flatnonzero(sent[0] != DEPOT)
            served = sent[0, crews]
            days = np.where(sight.failed[0, served], farm.corrective_days, farm.preventive_days)
            batch.step(sent)
            sight.work_left[0, served] = sight.crew_work_left[0, crews] = (days - 1).clip(0)
            for lives in (batch.hidden.remaining_life, sight.estimate, sight.prognosis):
                lives[0, served] = 1e9
            sight.failed[0, served] = False
        return jobs

    def _job(self, batch: CrewsBatch, step: int, turbine: int, crew: int) -> PlannedJob:
        farm, sight = self.farm, batch.sight
        power, life = float(sight.power[0, 0, turbine]), float(sight.estimate[0, turbine])
        income = power * farm.full_income[sight.day[0] % len(farm.full_income)]
        names, day = (
            (self.state.turbines[turbine], self.state.components[0]),
            f"power {power:.0%}; crew {crew + 1}",
        )
        if sight.failed[0, turbine]:
            reason = "has failed" if self.failed[turbine] else "will have failed, by its prognosis"
            cost = farm.corrective_cost + farm.corrective_days * income
            return PlannedJob(step, *names, "repair", cost, f"{reason}; {day}", math.inf, income)
        doubt = sight.estimate_error[0, turbine] + 1e-9
        fails = 1 - ndtr((life - 1) / doubt) / max(ndtr(life / doubt), 1e-300)
        waiting = fails * (
            farm.corrective_cost - farm.preventive_cost
        ) - farm.preventive_cost / mean_life(farm)
        source = "by its age" if np.isnan(self.prognosis[turbine]) else "by its prognosis"
        cost = farm.preventive_cost + farm.preventive_days * income
        return PlannedJob(
            step,
            *names,
            "serve",
            cost,
            f"{counted(round(life), 'day')} of life left, {source}; {day}",
            -life,
            waiting,
        )

    def _started(self, farm: Farm, episode_keys: Keys, luck: Floats) -> CrewsBatch:
        """A true life is drawn around the prognosis; without one, by the turbine's age."""
        batch, known = CrewsBatch(farm, episode_keys), ~np.isnan(self.prognosis)
        with np.errstate(all="ignore"):
            worn = (self.ages / farm.scale) ** farm.shape - np.log(luck)
            by_age = farm.scale * worn ** (1 / farm.shape) - self.ages
            around = self.prognosis - farm.error * ndtri(
                luck * ndtr(self.prognosis / (farm.error + 1e-9))
            )
        lives = np.where(known, np.nan_to_num(around, posinf=0), np.nan_to_num(by_age, posinf=1e12))
        if farm is self.farm:  # A new turbine keeps the life that `evaluate` gives it.
            lives = np.where(known | (self.ages > 0), lives, batch.hidden.remaining_life)
        batch.go_to(self.first_day, lives.clip(0.01, 1e12) * ~self.failed, self.ages)
        batch.told(self.prognosis, self.forecast)
        return batch


build = CrewsOutlook
