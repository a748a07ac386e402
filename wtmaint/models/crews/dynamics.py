"""The crews model: a few crews serve many turbines, whose remaining lives are known with noise.

State. For each turbine: its remaining life L in days, which is hidden, and the work left on it.
For each crew: the work that it has left. Lives are Weibull, and pass only while a turbine runs.

Observation. Each morning brings a prognosis L + e for each turbine. The error e is Gaussian with
the standard deviation s, and has the correlation r with yesterday's. After n prognoses of one
life, a Kalman filter's estimate of L has the standard error s / sqrt(1 + (n - 1)(1 - r) / (1 + r)).
The policy also sees a noisy forecast of the power, and on which days crews can sail.

Action. For each crew, a turbine or the depot. It is ignored if the crew is busy, if the turbine
is being worked on or has just been taken, or if the weather allows no access.

A step is a day, within which time is continuous:

1. Each crew that is sent starts a job, which lasts an exponential time. The job is corrective if
   the turbine has failed, and otherwise preventive. A new life starts when it ends.
2. Each turbine runs for the part of the day in which it is neither worked on nor failed.
3. The next morning's prognoses and forecasts arrive (`forecasts`).

Profit. A day brings

    income x sum over the turbines of (power x part of the day run) - jobs started - crews' wages

where a turbine's power is a share of its full power. The objective is the sum over the horizon.
"""

import math

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.engine.ledger import LedgerEntry, indicator, part
from wtmaint.models.crews.forecasts import observe
from wtmaint.models.crews.parameters import Farm
from wtmaint.models.crews.state import HiddenState, ObservedState
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

DEPOT = -1
LONGEST_LIFE_DAYS = 1e12

# Each turbine has one branch of random numbers for its daily noise, and one for its lives.
_NOISE_BRANCH, _LIVES_BRANCH = range(2)


class Entry(LedgerEntry):
    """Totals over the horizon. Losses are negative, and the shares are in percent."""

    INCOME = part()  # What the farm would earn if every turbine always ran.
    LOST_PRODUCTION = part()
    PREVENTIVE_COST = part()
    CORRECTIVE_COST = part()
    CREW_COST = part()
    FAILURES = indicator()
    PREVENTIVE_JOBS = indicator()
    CORRECTIVE_JOBS = indicator()
    AVAILABILITY = indicator()
    CREW_USE = indicator()


class CrewsBatch(ArrayBatch):
    def __init__(self, farm: Farm, episode_keys: Keys) -> None:
        episodes = len(episode_keys)
        by_turbine = (episodes, farm.turbines)
        by_day_and_turbine = (episodes, farm.forecast_days + 1, farm.turbines)
        self.farm = farm
        self.observed = ObservedState(
            day=np.zeros(episodes, np.int64),
            days_left=np.zeros(episodes, np.int64),
            access=np.zeros((episodes, farm.forecast_days + 1), bool),
            crew_work_left=np.zeros((episodes, farm.crews)),
            power=np.zeros(by_day_and_turbine, np.float32),
            failed=np.zeros(by_turbine, bool),
            work_left=np.zeros(by_turbine),
            days_since_service=np.zeros(by_turbine, np.int32),
            prognosis=np.zeros(by_turbine),
            estimate=np.zeros(by_turbine),
            estimate_error=np.zeros(by_turbine),
        )
        self.hidden = HiddenState(
            episode_key=episode_keys.copy(),
            noise=np.zeros(by_turbine, np.uint64),
            lives=np.zeros(by_turbine, np.int64),
            prognoses=np.zeros(by_turbine, np.uint32),
            remaining_life=np.zeros(by_turbine),
            error=np.zeros(by_turbine),
            true_power=np.zeros(by_day_and_turbine, np.float32),
        )
        arrays = self.observed._asdict() | self.hidden._asdict()
        super().__init__(arrays, ObservedState._fields, len(Entry))
        self._all_rows = np.arange(episodes)
        self.restart(self._all_rows, episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.observed.days_left)
        _step_day(self.farm, self.observed, self.hidden, self.ledger, self.accepted(actions))
        observe(self.farm, self.observed, self.hidden, self._all_rows)

    def accepted(self, actions: Array) -> Ints:
        """[episode, crew]: the turbine at which the crew starts work today, or `DEPOT`."""
        observed = self.observed
        what = "each crew's turbine, from 0, or -1 for the depot"
        shape = observed.crew_work_left.shape
        sent = whole_actions(actions, shape, DEPOT, self.farm.turbines, what)
        return _possible_jobs(sent, observed.access, observed.crew_work_left, observed.work_left)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        observed = self.observed
        self.ledger[:, slots] = 0.0
        self.hidden.episode_key[slots] = episode_keys
        observed.day[slots] = 0
        observed.days_left[slots] = self.farm.days
        for array in (observed.crew_work_left, observed.work_left, observed.days_since_service):
            array[slots] = 0
        _draw_first_lives(self.farm, self.hidden, slots)
        observe(self.farm, observed, self.hidden, slots)

    def start_on(self, day: int, remaining_lives: Floats, days_since_service: Floats) -> None:
        """Move a new batch to another day of the year, with turbines that are not new."""
        self.observed.day[:] = day
        self.observed.days_since_service[:] = days_since_service
        self.hidden.remaining_life[:] = remaining_lives
        self.hidden.prognoses[:] = 0
        observe(self.farm, self.observed, self.hidden, self._all_rows)

    def set_first_morning(self, prognosis: Floats, forecast: Floats) -> None:
        """Replace the drawn prognoses and forecasts with given ones, where these are not NaN."""
        observed, hidden = self.observed, self.hidden
        is_given = ~np.isnan(prognosis) & ~observed.failed
        for array in (observed.prognosis, observed.estimate):
            np.copyto(array, prognosis, where=is_given)
        np.copyto(hidden.error, prognosis - hidden.remaining_life, where=is_given)
        for array in (observed.power, hidden.true_power):
            np.copyto(array, forecast, where=~np.isnan(forecast))


@kernel
def _possible_jobs(sent: Ints, access: Bools, crew_work_left: Floats, work_left: Floats) -> Ints:
    turbines = work_left.shape[1]
    jobs = np.full(sent.shape, DEPOT)
    last_taken_in_row = np.full(turbines, -1)
    for row in range(len(sent)):
        for crew in range(sent.shape[1]):
            turbine = sent[row, crew]
            if not (access[row, 0] and 0 <= turbine < turbines):
                continue
            both_are_free = crew_work_left[row, crew] + work_left[row, turbine] == 0
            if both_are_free and last_taken_in_row[turbine] != row:
                jobs[row, crew] = turbine
                last_taken_in_row[turbine] = row
    return jobs


@kernel
def _step_day(
    farm: Farm, observed: ObservedState, hidden: HiddenState, ledger: Floats, jobs: Ints
) -> None:
    for row in range(len(jobs)):
        crew_days = 0.0
        for crew in range(farm.crews):
            if jobs[row, crew] != DEPOT:
                _start_job(farm, observed, hidden, ledger, row, crew, jobs[row, crew])
            worked = min(observed.crew_work_left[row, crew], 1.0)
            observed.crew_work_left[row, crew] -= worked
            crew_days += worked
        ledger[Entry.CREW_COST, row] -= farm.crews * farm.crew_cost
        ledger[Entry.CREW_USE, row] += 100 * crew_days / (farm.crews * farm.days)
        _run_turbines(farm, observed, hidden, ledger, row)
        observed.day[row] += 1
        observed.days_left[row] -= 1


@inlined
def _start_job(
    farm: Farm,
    observed: ObservedState,
    hidden: HiddenState,
    ledger: Floats,
    row: int,
    crew: int,
    turbine: int,
) -> None:
    days = _renew(farm, hidden, row, turbine)
    if observed.failed[row, turbine]:
        ledger[Entry.CORRECTIVE_COST, row] -= farm.corrective_cost
        ledger[Entry.CORRECTIVE_JOBS, row] += 1
        days *= farm.corrective_days
    else:
        ledger[Entry.PREVENTIVE_COST, row] -= farm.preventive_cost
        ledger[Entry.PREVENTIVE_JOBS, row] += 1
        days *= farm.preventive_days
    observed.work_left[row, turbine] = days
    observed.crew_work_left[row, crew] = days
    observed.days_since_service[row, turbine] = 0


@inlined
def _run_turbines(
    farm: Farm, observed: ObservedState, hidden: HiddenState, ledger: Floats, row: int
) -> None:
    possible_output = output = days_run = 0.0
    failures = 0
    for turbine in range(farm.turbines):
        worked = min(observed.work_left[row, turbine], 1.0)
        life = hidden.remaining_life[row, turbine]
        ran = min(1 - worked, life)
        observed.work_left[row, turbine] -= worked
        hidden.remaining_life[row, turbine] = life - ran
        failures += (life > 0) & (ran == life)
        observed.estimate[row, turbine] -= 1 - worked
        observed.prognosis[row, turbine] -= 1 - worked
        observed.days_since_service[row, turbine] += 1
        power = np.float64(hidden.true_power[row, 0, turbine])
        possible_output += power
        output += ran * power
        days_run += ran
    income = farm.full_income[observed.day[row] % len(farm.full_income)]
    ledger[Entry.INCOME, row] += income * possible_output
    ledger[Entry.LOST_PRODUCTION, row] -= income * (possible_output - output)
    ledger[Entry.FAILURES, row] += failures
    ledger[Entry.AVAILABILITY, row] += 100 * days_run / (farm.turbines * farm.days)


@kernel
def _draw_first_lives(farm: Farm, hidden: HiddenState, rows: Ints) -> None:
    for row in rows:
        for turbine in range(farm.turbines):
            turbine_key = branch(hidden.episode_key[row], turbine)
            hidden.noise[row, turbine] = branch(turbine_key, _NOISE_BRANCH)
            hidden.lives[row, turbine] = 0
            _renew(farm, hidden, row, turbine)


@inlined
def _renew(farm: Farm, hidden: HiddenState, row: int, turbine: int) -> float:
    """Draw the turbine's next life, and return the job's length as a multiple of the mean."""
    key = branch(branch(hidden.episode_key[row], turbine), _LIVES_BRANCH)
    number = hidden.lives[row, turbine]
    life = farm.scale * (-math.log(uniform(key, 2 * number))) ** (1 / farm.shape)
    hidden.remaining_life[row, turbine] = min(max(life, 1e-9), LONGEST_LIFE_DAYS)
    hidden.lives[row, turbine] += 1
    hidden.prognoses[row, turbine] = 0
    return -math.log(uniform(key, 2 * number + 1))
