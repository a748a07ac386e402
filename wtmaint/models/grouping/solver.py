"""Exact costs: of a calendar in any farm, and the optimum and any policy's in up to 3 turbines.

A state is three ages, the oldest first. A smaller farm is filled up with turbines that stay at
age 0 and never fail.
"""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.grouping.dynamics import as_jobs
from wtmaint.models.grouping.parameters import Chances, Farm
from wtmaint.numerics.arrays import Array, Floats, Ints, read_only
from wtmaint.numerics.kernel import inlined, kernel

_UNLIKELY = 1e-11
"""A state with less chance is left out, and the others' chances are scaled up to make up."""


@dataclass(frozen=True)
class Table:
    """The number of jobs in every state. On another horizon it is read from its end."""

    jobs: Array
    """[step, state], with the states in the order of `_best_month`'s loops."""
    ages: int
    first_month: int = 0

    def __call__(self, observation: Observation) -> Array:
        step = len(self.jobs) - observation["months_left"]
        step = step - (step + self.first_month + 2 - observation["month"]) % 12
        step = np.where(step < 0, np.minimum(step % 12, len(self.jobs) - 1), step)
        ages = np.minimum(observation["age"].astype(np.int64), self.ages) - 1
        return np.asarray(self.jobs[step, state_numbers(ages)])


def state_numbers(ages: Ints) -> Ints:
    """How many states come before each row of ages: a sum of binomial coefficients."""
    numbers, ways = np.zeros(len(ages), np.int64), np.ones_like(ages)
    for rank in range(1, ages.shape[1] + 1):
        ways = ways * (ages + rank - 1) // rank
        numbers += ways[:, -rank]
    return numbers


@kernel
def calendar_cost(farm: Farm, chances: Chances, jobs: Ints) -> float:
    """For a plan that renews all turbines or none in each month, which leaves them independent."""
    shares, total = chances.first_ages.copy(), 0.0
    for step in range(len(jobs)):
        failing = 0.0
        for age in range(len(shares) - 1, -1, -1):
            share, fails = shares[age], chances.hazards[step, age]
            shares[age] = 0.0
            shares[min(age + 1, len(shares) - 1)] += share * (1 - fails) * (jobs[step] == 0)
            failing += share * fails
        shares[0] = 1.0 if jobs[step] else failing
        total += failing * (farm.corrective[step] + farm.setup)
        total += (farm.preventive[step] + farm.setup / farm.turbines) * (jobs[step] > 0)
    return total / len(jobs)


def optimum(farm: Farm, chances: Chances) -> Table:
    ages = len(chances.first_ages)
    states = int(state_numbers(np.full((1, farm.turbines), ages - 1))[0]) + 1
    jobs = np.zeros((farm.months, states), np.uint8)
    onward, costs = np.zeros((2, *_cube(farm, ages)))
    for step in reversed(range(farm.months)):
        _best_month(farm, step, chances.hazards[step], onward, costs, jobs[step])
        onward, costs = costs, onward
    return Table(jobs, ages, farm.first_month)


def policy_cost(farm: Farm, chances: Chances, policy: Policy) -> float:
    """Carry the chance of each state forward, asking the policy only about the likely ones."""
    shares, total = np.zeros(_cube(farm, len(chances.first_ages))), 0.0
    _start(farm.turbines, chances.first_ages, shares)
    for step in range(farm.months):
        ages, likely = _take_likely(shares)
        seen = {
            "elapsed": np.full(len(ages), step),
            "month": np.full(len(ages), (farm.first_month + step + 1) % 12 + 1),
            "months_left": np.full(len(ages), farm.months - step),
            "age": ages[:, : farm.turbines] + np.int32(1),
        }
        jobs = as_jobs(policy({k: read_only(v) for k, v in seen.items()}), len(ages), farm)
        total += _play_month(farm, step, chances.hazards[step], ages, likely, jobs, shares)
    return total * farm.weight


def _cube(farm: Farm, ages: int) -> tuple[int, ...]:
    return tuple(ages if place < farm.turbines else 1 for place in range(3))


@kernel
def _best_month(
    farm: Farm, step: int, hazard: Floats, onward: Floats, costs: Floats, jobs: Array
) -> None:
    """Fill in the costs to come before a month, from those after it."""
    first, second, third = onward.shape
    failure, job = farm.corrective[step] + farm.setup, farm.preventive[step]
    all_new, state = onward[0, 0, 0], 0
    for a in range(first):
        x, p = min(a + 1, first - 1), hazard[a]
        for b in range(min(a + 1, second)):
            y, q = min(b + 1, second - 1), hazard[b] * (second > 1)
            for c in range(min(b + 1, third)):
                z, r = min(c + 1, third - 1), hazard[c] * (third > 1)
                # By who fails: nobody, one of the three, or all but one.
                none = (1 - p) * (1 - q) * (1 - r)
                only_a, only_b = p * (1 - q) * (1 - r), (1 - p) * q * (1 - r)
                only_c = (1 - p) * (1 - q) * r
                keep = none * onward[x, y, z] + only_a * onward[y, z, 0] + p * q * r * all_new
                keep += only_b * onward[x, z, 0] + only_c * onward[x, y, 0]
                keep += (1 - p) * q * r * onward[x, 0, 0] + p * (1 - q) * r * onward[y, 0, 0]
                keep += p * q * (1 - r) * onward[z, 0, 0]
                last = onward[z, 0, 0] - all_new
                one = none * (onward[y, z, 0] - all_new) + (only_a + only_b) * last
                one += only_c * (onward[y, 0, 0] - all_new)

                best, chosen = keep, 0
                for count, left in ((1, one), (2, none * last), (3, 0.0)):
                    cost = farm.setup + count * job + all_new + left
                    if count <= farm.cap and cost < best - 1e-11 * keep:
                        best, chosen = cost, count
                costs[a, b, c], jobs[state] = (p + q + r) * failure + best, chosen
                state += 1


@kernel
def _start(turbines: int, first_ages: Floats, shares: Floats) -> None:
    for a, b, c in np.ndindex(shares.shape):
        chance = first_ages[a] * (first_ages[b] if turbines > 1 else 1.0)
        oldest, youngest = max(a, b, c), min(a, b, c)
        middle = a + b + c - oldest - youngest
        shares[oldest, middle, youngest] += chance * (first_ages[c] if turbines > 2 else 1.0)


@kernel
def _take_likely(shares: Floats) -> tuple[Array, Floats]:
    """The likely states and their chances. `shares` is left empty."""
    most = shares.size // 6 + shares.shape[0] * (shares.shape[1] + 1)
    ages, likely, count = np.empty((most, 3), np.int32), np.empty(most), 0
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
    cost, scale = 0.0, 1 / likely.sum()
    for state in range(len(jobs)):
        for failing in range(1 << farm.turbines):
            chance, failures, waiting, kept = scale * likely[state], 0, jobs[state], (0, 0, 0)
            for place in range(farm.turbines):
                age = ages[state, place]
                if failing >> place & 1:
                    chance, failures = chance * hazard[age], failures + 1
                    continue
                chance, waiting = chance * (1 - hazard[age]), waiting - 1
                if waiting < 0:
                    kept = _joined(kept, min(age + 1, len(hazard) - 1))
            shares[kept] += chance
            cost += chance * failures * (farm.corrective[step] + farm.setup)
        trip = farm.setup * (jobs[state] > 0)
        cost += scale * likely[state] * (trip + jobs[state] * farm.preventive[step])
    return cost


@inlined
def _joined(ages: tuple[int, int, int], younger: int) -> tuple[int, int, int]:
    """With one more turbine, in the first place that is still at age 0."""
    a, b, _ = ages
    return (younger, 0, 0) if a == 0 else (a, younger, 0) if b == 0 else (a, b, younger)
