"""A day of a batch of farms: the crews start work, the turbines run, and new prognoses come."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.models.crews.parameters import Farm
from wtmaint.models.crews.scenario import LONGEST_FORECAST
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, fill_normals, uniform
from wtmaint.sites.years import drawn_year

PARTS = ("income", "lost_production", "preventive_cost", "corrective_cost", "crew_cost")
INDICATORS = ("failures", "preventive_jobs", "corrective_jobs", "availability", "crew_use")
INCOME, LOST_PRODUCTION, PREVENTIVE_COST, CORRECTIVE_COST, CREW_COST = range(5)
FAILURES, PREVENTIVE_JOBS, CORRECTIVE_JOBS, AVAILABILITY, CREW_USE = range(5, 10)
DEPOT = -1

_POWER, _PROGNOSIS, _FORECAST = range(3)
_DRAWS_A_DAY = _FORECAST + LONGEST_FORECAST + 1


class Sight(NamedTuple):
    """What a policy sees in the morning. Times are in days."""

    day: Ints
    days_left: Ints
    access: Bools
    """[episode, days ahead]: whether crews can sail."""
    crew_work_left: Floats
    """[episode, crew]"""
    power: Array
    """[episode, days ahead, turbine]: the forecast, as a share of full power."""
    failed: Bools
    """[episode, turbine], as are the rest."""
    work_left: Floats
    days_since_service: Array
    prognosis: Floats
    """Today's, of the remaining life."""
    estimate: Floats
    """Of the remaining life, from all of this life's prognoses."""
    estimate_error: Floats


class Hidden(NamedTuple):
    future: Keys
    noise: Keys
    """[episode, turbine]: the key of its daily draws."""
    lives: Ints
    prognoses: Array
    """How many this life has had."""
    remaining_life: Floats
    error: Floats
    """Of the prognosis."""
    true_power: Array
    """[episode, days ahead, turbine]"""


class CrewsBatch(ArrayBatch):
    def __init__(self, farm: Farm, episode_keys: Keys) -> None:
        rows, ahead = len(episode_keys), farm.forecast_days + 1

        def grid(kind: type = float, *more: int) -> Array:
            return np.zeros((rows, *more, farm.turbines), kind)

        self.farm = farm
        self.sight = Sight(
            day=np.zeros(rows, np.int64),
            days_left=np.zeros(rows, np.int64),
            access=np.zeros((rows, ahead), bool),
            crew_work_left=np.zeros((rows, farm.crews)),
            power=grid(np.float32, ahead),
            failed=grid(bool),
            work_left=grid(),
            days_since_service=grid(np.int32),
            prognosis=grid(),
            estimate=grid(),
            estimate_error=grid(),
        )
        self.hidden = Hidden(
            episode_keys.copy(),
            grid(np.uint64),
            grid(np.int64),
            grid(np.uint32),
            grid(),
            grid(),
            grid(np.float32, ahead),
        )
        arrays = self.sight._asdict() | self.hidden._asdict()
        super().__init__(arrays, Sight._fields, len(PARTS) + len(INDICATORS))
        self._rows = np.arange(rows)
        self.restart(self._rows, episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.sight.days_left)
        _work(self.farm, self.sight, self.hidden, self.ledger, self.jobs(actions))
        self._morning(self._rows)

    def jobs(self, actions: Array) -> Ints:
        """[episode, crew]: the turbine at which it starts today, or `DEPOT`."""
        sight, what = self.sight, "each crew's turbine, from 0, or -1 for the depot"
        sent = whole_actions(actions, sight.crew_work_left.shape, DEPOT, self.farm.turbines, what)
        return _accepted(sent, sight.access, sight.crew_work_left, sight.work_left)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        sight = self.sight
        self.hidden.future[slots], self.ledger[:, slots] = episode_keys, 0.0
        sight.days_left[slots] = self.farm.days
        for array in (sight.day, sight.crew_work_left, sight.work_left, sight.days_since_service):
            array[slots] = 0
        _begin(self.farm, self.hidden, slots)
        self._morning(slots)

    def go_to(self, day: int, lives: Floats, days_since_service: Floats) -> None:
        """Start on another day of the year, with these remaining lives."""
        self.sight.day[:], self.sight.days_since_service[:] = day, days_since_service
        self.hidden.remaining_life[:], self.hidden.prognoses[:] = lives, 0
        self._morning(self._rows)

    def told(self, prognosis: Floats, forecast: Floats) -> None:
        """Overwrite the first morning's prognoses and forecasts with those that are not NaN."""
        sight, hidden, known = self.sight, self.hidden, ~np.isnan(prognosis) & ~self.sight.failed
        for array in (sight.prognosis, sight.estimate):
            np.copyto(array, prognosis, where=known)
        np.copyto(hidden.error, prognosis - hidden.remaining_life, where=known)
        for array in (sight.power, hidden.true_power):
            np.copyto(array, forecast, where=~np.isnan(forecast))

    def _morning(self, rows: Ints) -> None:
        _wake(self.farm, self.sight, self.hidden, rows)


@kernel
def _accepted(sent: Ints, access: Bools, crew_work_left: Floats, work_left: Floats) -> Ints:
    jobs, taken_in = np.full(sent.shape, DEPOT), np.full(work_left.shape[1], -1)
    for row in range(len(sent)):
        for crew in range(sent.shape[1]):
            turbine = sent[row, crew]
            if not (access[row, 0] and 0 <= turbine < len(taken_in)):
                continue
            if (
                crew_work_left[row, crew] + work_left[row, turbine] == 0
                and taken_in[turbine] != row
            ):
                jobs[row, crew], taken_in[turbine] = turbine, row
    return jobs


@kernel
def _work(farm: Farm, sight: Sight, hidden: Hidden, ledger: Floats, jobs: Ints) -> None:
    remaining, work_left = hidden.remaining_life, sight.work_left
    for row in range(len(jobs)):
        busy = 0.0
        for crew in range(farm.crews):
            turbine = jobs[row, crew]
            if turbine != DEPOT:
                failed = sight.failed[row, turbine]
                cost = farm.corrective_cost if failed else farm.preventive_cost
                ledger[CORRECTIVE_COST if failed else PREVENTIVE_COST, row] -= cost
                ledger[CORRECTIVE_JOBS if failed else PREVENTIVE_JOBS, row] += 1
                days = _renew(farm, hidden, row, turbine)
                days *= farm.corrective_days if failed else farm.preventive_days
                work_left[row, turbine] = sight.crew_work_left[row, crew] = days
                sight.days_since_service[row, turbine] = 0
            today = min(sight.crew_work_left[row, crew], 1.0)
            sight.crew_work_left[row, crew] -= today
            busy += today

        possible, made, running, failures = 0.0, 0.0, 0.0, 0
        for turbine in range(farm.turbines):
            worked, life = min(work_left[row, turbine], 1.0), remaining[row, turbine]
            ran = min(1 - worked, life)
            work_left[row, turbine] -= worked
            remaining[row, turbine] = life - ran
            failures += (life > 0) & (ran == life)
            sight.estimate[row, turbine] -= 1 - worked
            sight.prognosis[row, turbine] -= 1 - worked
            sight.days_since_service[row, turbine] += 1
            possible += hidden.true_power[row, 0, turbine]
            made += ran * hidden.true_power[row, 0, turbine]
            running += ran
        income = farm.full_income[sight.day[row] % len(farm.full_income)]
        ledger[INCOME, row] += income * possible
        ledger[LOST_PRODUCTION, row] -= income * (possible - made)
        ledger[CREW_COST, row] -= farm.crews * farm.crew_cost
        ledger[FAILURES, row] += failures
        ledger[AVAILABILITY, row] += 100 * running / (farm.turbines * farm.days)
        ledger[CREW_USE, row] += 100 * busy / (farm.crews * farm.days)
        sight.day[row] += 1
        sight.days_left[row] -= 1


@kernel
def _wake(farm: Farm, sight: Sight, hidden: Hidden, rows: Ints) -> None:
    luck = np.empty(farm.turbines)
    for row in rows:
        _forecast(farm, sight, hidden, row, luck)
        _prognose(farm, sight, hidden, row, luck)


@inlined
def _forecast(farm: Farm, sight: Sight, hidden: Hidden, row: int, luck: Floats) -> None:
    last = farm.forecast_days
    true, seen = hidden.true_power, sight.power
    day, keys = sight.day[row], hidden.noise[row]
    for ahead in range(last + 1):
        year, date = year_and_date(farm, hidden.future[row], day + ahead)
        sight.access[row, ahead], shared = farm.access[year, date], farm.power[year, date]
        if ahead == last or sight.days_left[row] == farm.days:
            fill_normals(keys, (day + ahead) * _DRAWS_A_DAY + _POWER, luck)
            for turbine in range(len(luck)):
                power = shared + farm.noise * luck[turbine]
                true[row, ahead, turbine] = min(max(power, 0.0), 1.0)
        else:
            for turbine in range(len(luck)):
                true[row, ahead, turbine] = true[row, ahead + 1, turbine]
        fill_normals(keys, day * _DRAWS_A_DAY + _FORECAST + ahead, luck)
        for turbine in range(len(luck)):
            miss = farm.forecast_error * luck[turbine]
            seen[row, ahead, turbine] = true[row, ahead, turbine] + miss


@inlined
def _prognose(farm: Farm, sight: Sight, hidden: Hidden, row: int, luck: Floats) -> None:
    """The filter is fed the prognoses alone, so it knows no more than a policy could."""
    kept = farm.correlation
    fresh = math.sqrt(1 - kept**2) * farm.error
    fill_normals(hidden.noise[row], sight.day[row] * _DRAWS_A_DAY + _PROGNOSIS, luck)
    for turbine in range(len(luck)):
        life, estimate = hidden.remaining_life[row, turbine], sight.estimate[row, turbine]
        hidden.prognoses[row, turbine] = seen = hidden.prognoses[row, turbine] + np.uint32(1)
        if seen == 1:
            error = farm.error * luck[turbine]
            estimate = life + error
        else:
            error = kept * hidden.error[row, turbine] + fresh * luck[turbine]
            expected = estimate + kept * (sight.prognosis[row, turbine] - estimate)
            estimate += farm.filter_gain[seen] * (life + error - expected)
        hidden.error[row, turbine], sight.prognosis[row, turbine] = error, life + error
        sight.failed[row, turbine] = life == 0
        sight.estimate[row, turbine] = estimate if life > 0 else 0.0
        sight.estimate_error[row, turbine] = farm.filter_error[seen] if life > 0 else 0.0


@kernel
def _begin(farm: Farm, hidden: Hidden, rows: Ints) -> None:
    for row in rows:
        for turbine in range(farm.turbines):
            hidden.noise[row, turbine] = branch(branch(hidden.future[row], turbine), 0)
            hidden.lives[row, turbine] = 0
            _renew(farm, hidden, row, turbine)


@inlined
def year_and_date(farm: Farm, future: np.uint64, day: int) -> tuple[int, int]:
    years, days = farm.power.shape
    return drawn_year(future, day // days, years), day % days


@inlined
def _renew(farm: Farm, hidden: Hidden, row: int, turbine: int) -> float:
    """Draw the next life, and return the job's length as a share of the mean."""
    key, number = branch(branch(hidden.future[row], turbine), 1), hidden.lives[row, turbine]
    life = farm.scale * (-math.log(uniform(key, 2 * number))) ** (1 / farm.shape)
    hidden.remaining_life[row, turbine] = min(max(life, 1e-9), 1e12)
    hidden.lives[row, turbine] += 1
    hidden.prognoses[row, turbine] = 0
    return -math.log(uniform(key, 2 * number + 1))
