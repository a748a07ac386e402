"""Exact costs and the lower bound.

A calendar has an exact cost in any farm, and so has the bound, because both leave the turbines
independent. For up to 3 turbines, backward induction gives the optimum, and carrying the states'
probabilities forward gives any policy's cost. A state is then three ages, the oldest first. A
smaller farm is filled up with turbines that stay at age 0 and never fail.
"""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.grouping.dynamics import ObservedState, accepted_jobs
from wtmaint.models.grouping.parameters import Chances, Farm
from wtmaint.numerics.arrays import Array, Floats, Ints, read_only
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.renewals.unit import costs_to_come

_UNLIKELY = 1e-11
"""A state with a smaller chance is left out, and the other states' chances are scaled up."""


def single_costs(farm: Farm, chances: Chances, share: float, sees_failures: bool) -> Floats:
    """[step, age]: the least cost to come of one turbine whose jobs bear `share` of a set-up."""
    preventive = farm.preventive + share * farm.setup
    corrective = farm.corrective + farm.setup
    return costs_to_come(chances.hazards, preventive, corrective, sees_failures)


def bound_costs(farm: Farm, chances: Chances) -> Floats:
    """[step, age]: a lower bound on one turbine's costs to come, under any policy of the farm.

    The turbine sees each month's failure before it decides, and always shares a full trip.
    """
    return single_costs(farm, chances, 1 / farm.cap, sees_failures=True)


@dataclass(frozen=True)
class Table:
    """The optimal number of jobs in every state."""

    jobs: Array
    """[step, state], with the states numbered as by `state_numbers`."""
    ages: int
    """How many ages it tells apart."""
    first_month: int = 0

    def __call__(self, observation: Observation) -> Array:
        # On another horizon, take the step with as many months left, in the same calendar month.
        step = len(self.jobs) - observation["months_left"]
        step = step - (step + self.first_month + 2 - observation["month"]) % 12
        step = np.where(step < 0, np.minimum(step % 12, len(self.jobs) - 1), step)
        ages = np.minimum(observation["age"].astype(np.int64), self.ages) - 1
        return np.asarray(self.jobs[step, state_numbers(ages)])


def state_count(ages: int, turbines: int) -> int:
    return math.comb(ages + turbines - 1, turbines)


def state_numbers(ages: Ints) -> Ints:
    """The position of each row of ages in the loops of `_solve_month`.

    It is a sum of binomial coefficients, one for each turbine.
    """
    numbers = np.zeros(len(ages), np.int64)
    binomials = np.ones_like(ages)
    for rank in range(1, ages.shape[1] + 1):
        binomials = binomials * (ages + rank - 1) // rank
        numbers += binomials[:, -rank]
    return numbers


@kernel
def calendar_cost(farm: Farm, chances: Chances, jobs: Ints) -> float:
    """The objective of a plan that renews either all turbines or none in each month."""
    by_age = chances.first_ages.copy()
    total = 0.0
    for step in range(len(jobs)):
        failing = 0.0
        for age in range(len(by_age) - 1, -1, -1):
            share = by_age[age]
            hazard = chances.hazards[step, age]
            by_age[age] = 0.0
            by_age[min(age + 1, len(by_age) - 1)] += share * (1 - hazard) * (jobs[step] == 0)
            failing += share * hazard
        by_age[0] = 1.0 if jobs[step] else failing
        total += failing * (farm.corrective[step] + farm.setup)
        total += (farm.preventive[step] + farm.setup / farm.turbines) * (jobs[step] > 0)
    return total / len(jobs)


def optimum(farm: Farm, chances: Chances) -> Table:
    """The best policy, by backward induction."""
    ages = len(chances.first_ages)
    jobs = np.zeros((farm.months, state_count(ages, farm.turbines)), np.uint8)
    onward, costs = np.zeros((2, *_state_shape(farm, ages)))
    for step in reversed(range(farm.months)):
        _solve_month(farm, step, chances.hazards[step], onward, costs, jobs[step])
        onward, costs = costs, onward
    return Table(jobs, ages, farm.first_month)


def policy_cost(farm: Farm, chances: Chances, policy: Policy) -> float:
    """Carry the chance of each state forward, asking the policy only about the likely ones."""
    shares = np.zeros(_state_shape(farm, len(chances.first_ages)))
    _start(farm.turbines, chances.first_ages, shares)
    total = 0.0
    for step in range(farm.months):
        ages, likely = _take_likely(shares)
        observed = ObservedState(
            elapsed=np.full(len(ages), step),
            month=np.full(len(ages), (farm.first_month + step + 1) % 12 + 1),
            months_left=np.full(len(ages), farm.months - step),
            age=ages[:, : farm.turbines] + np.int32(1),
        )
        actions = policy({name: read_only(array) for name, array in observed._asdict().items()})
        jobs = accepted_jobs(actions, len(ages), farm)
        total += _play_month(farm, step, chances.hazards[step], ages, likely, jobs, shares)
    return total * farm.per_turbine_month


def _state_shape(farm: Farm, ages: int) -> tuple[int, ...]:
    return tuple(ages if place < farm.turbines else 1 for place in range(3))


@kernel
def _solve_month(
    farm: Farm, step: int, hazard: Floats, onward: Floats, costs: Floats, jobs: Array
) -> None:
    """Fill in the `costs` to come before a month and its best `jobs`, from those `onward`.

    The turbines have the ages a >= b >= c. They fail with the chances p, q and r, and otherwise
    reach the ages x, y and z.
    """
    first, second, third = onward.shape
    failure = farm.corrective[step] + farm.setup
    job = farm.preventive[step]
    all_new = onward[0, 0, 0]
    state = 0
    for a in range(first):
        x = min(a + 1, first - 1)
        p = hazard[a]
        for b in range(min(a + 1, second)):
            y = min(b + 1, second - 1)
            q = hazard[b] * (second > 1)
            for c in range(min(b + 1, third)):
                z = min(c + 1, third - 1)
                r = hazard[c] * (third > 1)
                none_fails = (1 - p) * (1 - q) * (1 - r)
                only_a = p * (1 - q) * (1 - r)
                only_b = (1 - p) * q * (1 - r)
                only_c = (1 - p) * (1 - q) * r

                # The expected costs to come without any job.
                keep = none_fails * onward[x, y, z] + only_a * onward[y, z, 0] + p * q * r * all_new
                keep += only_b * onward[x, z, 0] + only_c * onward[x, y, 0]
                keep += (1 - p) * q * r * onward[x, 0, 0] + p * (1 - q) * r * onward[y, 0, 0]
                keep += p * q * (1 - r) * onward[z, 0, 0]

                # After one or two jobs, what the turbines that are left cost beyond new ones.
                youngest_left = onward[z, 0, 0] - all_new
                after_one = none_fails * (onward[y, z, 0] - all_new)
                after_one += (only_a + only_b) * youngest_left
                after_one += only_c * (onward[y, 0, 0] - all_new)
                after_two = none_fails * youngest_left

                best = keep
                chosen = 0
                for count, left in ((1, after_one), (2, after_two), (3, 0.0)):
                    cost = farm.setup + count * job + all_new + left
                    if count <= farm.cap and cost < best - 1e-11 * keep:
                        best = cost
                        chosen = count
                costs[a, b, c] = (p + q + r) * failure + best
                jobs[state] = chosen
                state += 1


@kernel
def _start(turbines: int, first_ages: Floats, shares: Floats) -> None:
    """Fill in each state's chance at the start, from independent first ages."""
    for a, b, c in np.ndindex(shares.shape):
        chance = first_ages[a] * (first_ages[b] if turbines > 1 else 1.0)
        oldest, youngest = max(a, b, c), min(a, b, c)
        middle = a + b + c - oldest - youngest
        shares[oldest, middle, youngest] += chance * (first_ages[c] if turbines > 2 else 1.0)


@kernel
def _take_likely(shares: Floats) -> tuple[Array, Floats]:
    """The likely states and their chances. `shares` is left empty."""
    most = shares.size // 6 + shares.shape[0] * (shares.shape[1] + 1)
    ages = np.empty((most, 3), np.int32)
    likely = np.empty(most)
    count = 0
    for a in range(shares.shape[0]):
        for b in range(min(a + 1, shares.shape[1])):
            for c in range(min(b + 1, shares.shape[2])):
                if shares[a, b, c] > _UNLIKELY:
                    ages[count, 0], ages[count, 1], ages[count, 2] = a, b, c
                    likely[count] = shares[a, b, c]
                    count += 1
                shares[a, b, c] = 0.0
    return ages[:count], likely[:count]


@kernel
def _play_month(
    farm: Farm, step: int, hazard: Floats, ages: Array, likely: Floats, jobs: Ints, shares: Floats
) -> float:
    """Spread each state's chance over its successors, and return the month's expected cost."""
    cost = 0.0
    scale = 1 / likely.sum()
    for state in range(len(jobs)):
        # Each bit of `failing` says whether one of the turbines fails.
        for failing in range(1 << farm.turbines):
            chance = scale * likely[state]
            failures = 0
            jobs_left = jobs[state]
            kept = (0, 0, 0)
            for place in range(farm.turbines):
                age = ages[state, place]
                if failing >> place & 1:
                    chance *= hazard[age]
                    failures += 1
                    continue
                chance *= 1 - hazard[age]
                jobs_left -= 1
                if jobs_left < 0:
                    kept = _joined(kept, min(age + 1, len(hazard) - 1))
            shares[kept] += chance
            cost += chance * failures * (farm.corrective[step] + farm.setup)
        trip = farm.setup * (jobs[state] > 0)
        cost += scale * likely[state] * (trip + jobs[state] * farm.preventive[step])
    return cost


@inlined
def _joined(ages: tuple[int, int, int], younger: int) -> tuple[int, int, int]:
    """The ages with one more turbine, in the first place that is still at age 0."""
    a, b, _ = ages
    return (younger, 0, 0) if a == 0 else (a, younger, 0) if b == 0 else (a, b, younger)
