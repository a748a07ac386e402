"""A farm from its prognoses today."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr, ndtri

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, days_from, hurried
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.engine.tracing import Step, each_step
from wtmaint.inputs.phrases import counted
from wtmaint.models.crews.dynamics import DEPOT, LONGEST_LIFE_DAYS, CrewsBatch, Entry
from wtmaint.models.crews.parameters import mean_life, mean_power
from wtmaint.models.crews.problem import CrewsSimulator
from wtmaint.models.crews.scenario import CrewsScenario
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.numerics.streams import uniforms

_TUNING_SPEEDUP = 8
_LIVES_TUNED_ON = 3
"""A rule is tuned on a horizon of this many mean lives, but of at least a year."""
_DAYS_PLANNED = 365
_BEYOND_THE_PLAN = 1e9
"""The days of life that the plan gives to a turbine once it has been served."""


class CrewsOutlook(FleetOutlook, CrewsSimulator):
    revenues = ("income",)

    def __init__(self, scenario: CrewsScenario, state: FleetState) -> None:
        super().__init__(scenario)
        self.state = state
        self.first_day = state.day_of_year if scenario.site else 0
        self.failed = state.has_failed[:, 0]
        self.ages = state.days_since("last_renewed")[:, 0]
        self.prognosis = state.values["remaining_life_days"][:, 0]
        self.has_prognosis = ~np.isnan(self.prognosis)
        self.forecast = np.array([state.values[name][:, 0] for name in scenario.power_columns])
        is_undated = np.isnan(state.values["last_renewed"][:, 0])
        state.warn_of(
            is_undated & ~self.has_prognosis & ~self.failed,
            "without `remaining_life_days` or `last_renewed`, a turbine is taken as new",
        )
        state.warn_of(
            self.failed & (self.prognosis > 0),
            "the turbine has failed, so its `remaining_life_days` is not used",
        )

    def from_new(self) -> CrewsSimulator:
        return CrewsSimulator(self.scenario)

    def for_tuning(self) -> Simulator:
        life = min(mean_life(self.farm), self.steps)
        days = min(self.steps, max(365, math.ceil(_LIVES_TUNED_ON * life)))
        simulator = CrewsSimulator(self.scenario.model_copy(update={"days": days}))
        return hurried(simulator, _TUNING_SPEEDUP, fewest=16)

    def batch(self, episode_keys: Keys) -> CrewsBatch:
        batch = super().batch(episode_keys)
        lives = self._remaining_lives(uniforms(episode_keys, self.farm.turbines), self.farm.error)
        # A new turbine keeps the life that it has in `evaluate`.
        is_new = ~self.has_prognosis & (self.ages == 0)
        self._start_today(batch, np.where(is_new, batch.hidden.remaining_life, lives))
        return batch

    def advised(self) -> list[str]:
        return ["filtered"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        caveats = [
            "The plan takes today's prognoses as true, with jobs of average length, average power "
            "beyond the forecast and access on every day; it gives each turbine's next job, within "
            "a year."
        ]
        if self.scenario.power and self.scenario.power.amplitude:
            caveats.append("The sine of `power` starts today, whatever the date.")
        return caveats

    def parts_used(self, batch: Batch) -> Floats:
        return np.asarray(batch.ledger[Entry.PREVENTIVE_JOBS] + batch.ledger[Entry.CORRECTIVE_JOBS])

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        batch = self._batch_without_chance()
        unplanned = set(range(self.farm.turbines))
        for step in each_step(batch, policy, min(self.steps, _DAYS_PLANNED)):
            sent = step.actions[0].tolist()
            yield [
                self._job(batch, step.number, turbine, crew)
                for crew, turbine in enumerate(sent)
                if turbine in unplanned
            ]
            unplanned -= set(sent)
            self._take_with_average_jobs(batch, step)

    def _batch_without_chance(self) -> CrewsBatch:
        """One episode with true prognoses, median lives, average power, and access every day."""
        power = mean_power(self.farm).mean(axis=0, keepdims=True)
        farm = self.farm._replace(
            error=0.0, noise=0.0, forecast_error=0.0, power=power, access=np.ones(power.shape, bool)
        )
        batch = CrewsBatch(farm, np.zeros(1, np.uint64))
        medians = np.full((1, farm.turbines), 0.5)
        self._start_today(batch, self._remaining_lives(medians, error=0.0))
        return batch

    def _take_with_average_jobs(self, batch: CrewsBatch, step: Step) -> None:
        """Take the step, with jobs of average length that leave a turbine sound for good."""
        farm, observed = self.farm, batch.observed
        crews = np.flatnonzero(step.actions[0] != DEPOT)
        served = step.actions[0, crews]
        days = np.where(observed.failed[0, served], farm.corrective_days, farm.preventive_days)
        step.take()
        days_left = (days - 1).clip(0)
        observed.work_left[0, served] = days_left
        observed.crew_work_left[0, crews] = days_left
        observed.failed[0, served] = False
        for lives in (batch.hidden.remaining_life, observed.estimate, observed.prognosis):
            lives[0, served] = _BEYOND_THE_PLAN

    def _job(self, batch: CrewsBatch, step: int, turbine: int, crew: int) -> PlannedJob:
        farm, observed = self.farm, batch.observed
        power = float(observed.power[0, 0, turbine])
        income = power * farm.full_income[observed.day[0] % len(farm.full_income)]
        if observed.failed[0, turbine]:
            action = "repair"
            reason = "has failed" if self.failed[turbine] else "will have failed, by its prognosis"
            cost = farm.corrective_cost + farm.corrective_days * income
            urgency = math.inf
            cost_of_waiting = income
        else:
            life = float(observed.estimate[0, turbine])
            source = "by its prognosis" if self.has_prognosis[turbine] else "by its age"
            action = "serve"
            reason = f"{counted(round(life), 'day')} of life left, {source}"
            cost = farm.preventive_cost + farm.preventive_days * income
            urgency = -life
            cost_of_waiting = self._cost_of_a_days_wait(life, observed.estimate_error[0, turbine])
        return PlannedJob(
            step=step,
            turbine=self.state.turbines[turbine],
            component=self.state.components[0],
            action=action,
            expected_cost=cost,
            reason=f"{reason}; power {power:.0%}; crew {crew + 1}",
            urgency=urgency,
            cost_of_waiting=cost_of_waiting,
        )

    def _cost_of_a_days_wait(self, life: float, error: float) -> float:
        """The risk that a running turbine fails today, less the day of life that is gained."""
        farm = self.farm
        error += 1e-9
        fails = 1 - ndtr((life - 1) / error) / max(ndtr(life / error), 1e-300)
        day_of_life = farm.preventive_cost / mean_life(farm)
        return float(fails * (farm.corrective_cost - farm.preventive_cost) - day_of_life)

    def _remaining_lives(self, draws: Floats, error: float) -> Floats:
        """[episode, turbine]: a positive life around the prognosis, or else one by the age."""
        scale, shape = self.farm.scale, self.farm.shape
        with np.errstate(all="ignore"):
            hazard_at_failure = (self.ages / scale) ** shape - np.log(draws)
            by_age = scale * hazard_at_failure ** (1 / shape) - self.ages
            chance_positive = ndtr(self.prognosis / (error + 1e-9))
            by_prognosis = self.prognosis - error * ndtri(draws * chance_positive)
        return np.where(
            self.has_prognosis,
            np.nan_to_num(by_prognosis, posinf=0),
            np.nan_to_num(by_age, posinf=LONGEST_LIFE_DAYS),
        )

    def _start_today(self, batch: CrewsBatch, lives: Floats) -> None:
        lives = lives.clip(0.01, LONGEST_LIFE_DAYS) * ~self.failed
        batch.start_on(self.first_day, lives, self.ages)
        batch.set_first_morning(self.prognosis, self.forecast)


build = CrewsOutlook
