"""Modified block plans: blocks in fixed months, which skip the units below a critical age.

A block's critical age is at most the gap since the block before. A local search moves the blocks,
and each plan that it tries gets its best critical ages by a search on the exact cost.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.blocks import best_intervals
from wtmaint.renewals.evaluation import fill_rates, rates_of, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet, no_work
from wtmaint.renewals.opportunities import evenly_spaced

UNSET = 0
"""Stands for the critical age of a block that has yet to be given one."""
_FIRST_GUESS = 0.6
"""Such a block's critical age starts at this share of the gap before it."""
_SPACINGS_TRIED = 12
_GROUPS_COPIED = 4


@dataclass(frozen=True)
class Trial:
    """A plan, with its yearly cost and its rates."""

    cost: float
    ages: Ints
    failing: Floats
    renewed: Floats


class ModifiedSearch:
    """The search for one length of cycle.

    Args:
        shared: Whether all groups must have their blocks in the same months.
        work: When to stop, in units of about a nanosecond's arithmetic.
    """

    def __init__(self, fleet: Fleet, months: int, shared: bool, work: float) -> None:
        self.fleet = fleet
        self.months = months
        self.shared = shared
        self.work_left = work
        self.groups = len(fleet.kind)
        self._tried: set[bytes] = set()

    def best(self, given: list[Ints]) -> Trial:
        """The best plan found. It costs no more than any `given` one, or than no work at all."""
        starts = [self.tuned(ages) for ages in given] + self._evenly_spaced()
        best = self.tuned(no_work(self.groups, self.months))
        for start in sorted(starts, key=lambda trial: trial.cost):
            best = min(best, self._descend(start), key=lambda trial: trial.cost * (1 + 1e-11))
        return best

    def tuned(self, ages: Ints, near: Trial | None = None, passes: int = 8) -> Trial:
        """The plan with better critical ages: at all blocks, or at those that `near` lacks."""
        if near:
            before, failing, renewed = near.ages, near.failing.copy(), near.renewed.copy()
        else:
            before = no_work(*ages.shape)
            failing, renewed = rates_of(self.fleet, before)
        ages = ages.copy()
        cost, evaluations = _tune(self.fleet, ages, before, failing, renewed, passes)
        self.work_left -= 3e4 + evaluations * self.months * self._work_per_month(ages)
        return Trial(cost, ages, failing, renewed)

    def _work_per_month(self, ages: Ints) -> float:
        """An estimate for one evaluation: the lives, the chain of their starts, and the costs."""
        blocks = max(1, int(np.sum(ages[0] != NEVER)))
        gap = min(self.months / blocks, 200)
        return gap * (10 + min(self.months, 100) / 4) + 20 * self.groups

    def _evenly_spaced(self) -> list[Trial]:
        """For each likely number of blocks, the two best positions."""
        if self.fleet.is_capped:
            return []
        guesses = []
        for count in self._likely_counts():
            trials = []
            for months in evenly_spaced(count, self.months, bool(self.fleet.horizon)):
                ages = no_work(self.groups, self.months)
                ages[:, months] = UNSET
                trials.append(self.tuned(ages, passes=0))
            guesses += sorted(trials, key=lambda trial: trial.cost)[:2]
        guesses.sort(key=lambda trial: trial.cost)
        return [
            self.tuned(guess.ages) for k, guess in enumerate(guesses) if k < 2 or self.work_left > 0
        ]

    def _likely_counts(self) -> Ints:
        """Numbers of blocks, from what the groups would want with trips that are free or paid."""
        lives = self.fleet.mean_life[self.fleet.kind]
        if_free = best_intervals(self.fleet, 0.0)
        if_paid = best_intervals(self.fleet, self.fleet.setup)
        shortest = np.where(if_free > 0, if_free, lives / 2).min()
        longest = np.where(if_paid > 0, if_paid, 2 * lives).max()
        fewest = max(1, math.floor(0.8 * self.months / longest))
        most = max(fewest, min(self.months, math.ceil(1.2 * self.months / shortest)))
        return np.unique(np.geomspace(fewest, most, _SPACINGS_TRIED).round().astype(int))

    def _descend(self, now: Trial) -> Trial:
        while self.work_left > 0 and (better := self._first_improvement(now)):
            now = better
        return self.tuned(now.ages)

    def _first_improvement(self, now: Trial) -> Trial | None:
        for ages in self._moves(now.ages):
            months_used = np.packbits(ages != NEVER).tobytes()
            if months_used in self._tried or not self.fleet.keeps_to_the_cap(ages):
                continue
            self._tried.add(months_used)
            trial = self.tuned(ages, now, passes=2)
            if trial.cost < now.cost * (1 - 1e-11):
                return trial
            if self.work_left <= 0:
                break
        return None

    def _moves(self, ages: Ints) -> Iterator[Ints]:
        """The neighbours of a plan, likeliest first. Each changes all groups, or a single one."""
        everyone = slice(None)
        singles = [slice(group, group + 1) for group in range(self.groups)]
        if self.groups == 1 or self.shared:
            singles = []
        for groups in [everyone, *singles]:
            yield from _shifts(ages, groups, 1)
            yield from _toggles(ages, groups)
        yield from _shifts(ages, everyone, self.months)
        for groups in singles:
            yield from _shifts(ages, groups, self.months)
            yield from _copies(ages, groups)
        for length in (2, 3):
            for groups in [everyone, *singles]:
                yield from _shifts(ages, groups, length)


def _block_months(ages: Ints) -> Ints:
    return np.flatnonzero((ages != NEVER).any(axis=0))


def _shifts(ages: Ints, groups: slice, length: int) -> Iterator[Ints]:
    """Move each run of up to `length` of these groups' blocks a month later or earlier."""
    blocks = _block_months(ages[groups])
    runs = len(blocks) if length < len(blocks) else min(1, len(blocks))
    for first in range(runs):
        run = np.roll(blocks, -first)[:length]
        for by in (1, -1):
            target = (run + by) % ages.shape[1]
            moved = ages.copy()
            moved[groups, run] = NEVER
            moved[groups, target] = np.minimum(moved[groups, target], ages[groups, run])
            yield moved


def _toggles(ages: Ints, groups: slice) -> Iterator[Ints]:
    """Let these groups leave, or join, each of the plan's trips."""
    own = _block_months(ages[groups])
    for month in _block_months(ages):
        toggled = ages.copy()
        toggled[groups, month] = NEVER if month in own else UNSET
        yield toggled


def _copies(ages: Ints, groups: slice) -> Iterator[Ints]:
    """Give these groups no blocks at all, or the months of one of the first groups."""
    for row in (np.full(ages.shape[1], NEVER), *ages[:_GROUPS_COPIED]):
        copied = ages.copy()
        copied[groups] = np.where(row == NEVER, NEVER, UNSET)
        yield copied


@kernel
def _tune(
    fleet: Fleet, ages: Ints, before: Ints, failing: Floats, renewed: Floats, passes: int
) -> tuple[float, int]:
    """Improve the critical ages of the blocks that differ from `before`, in place.

    The rates come in as those of `before`, and leave as those of `ages`. Returns the cost, and
    the number of evaluations.
    """
    gaps = np.zeros_like(ages)
    changed = np.zeros(ages.shape, np.bool_)
    evaluations = 0
    for group in range(len(ages)):
        if _mark_changes(fleet.horizon, ages[group], before[group], gaps[group], changed[group]):
            fill_rates(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])
            evaluations += 1
    cost = yearly_cost(fleet, failing, renewed)
    kept_failing, kept_renewed = np.empty(ages.shape[1]), np.empty(ages.shape[1])
    for _ in range(passes):
        cost_before = cost
        for group, month in np.argwhere(changed):
            # The step doubles while it helps. After a miss, try one month up and then one down.
            step = 1
            may_turn = True
            while True:
                kept = ages[group, month]
                ages[group, month] = min(max(kept + step, 1), gaps[group, month])
                if ages[group, month] != kept:
                    kept_failing[:] = failing[group]
                    kept_renewed[:] = renewed[group]
                    kind = fleet.kind[group]
                    fill_rates(fleet, kind, ages[group], failing[group], renewed[group])
                    evaluations += 1
                    trial_cost = yearly_cost(fleet, failing, renewed)
                    if trial_cost < cost * (1 - 1e-13):
                        cost = trial_cost
                        step *= 2
                        may_turn = False
                        continue
                    ages[group, month] = kept
                    failing[group] = kept_failing
                    renewed[group] = kept_renewed
                if abs(step) > 1:
                    step = 1
                    may_turn = True
                elif may_turn:
                    step = -1
                    may_turn = False
                else:
                    break
        if cost == cost_before:
            break
    return cost, evaluations


@kernel
def _mark_changes(horizon: int, ages: Ints, before: Ints, gaps: Ints, changed: Bools) -> bool:
    """Prepare one group's row for tuning, and return whether it differs from `before`.

    This finds the gap before each block, keeps the block's critical age within that gap, and
    marks the blocks whose age or gap has changed.
    """
    months = len(ages)
    differs = False
    gap = gap_before = 0
    # In the long run a first lap, of negative steps, finds the gap that wraps round the cycle.
    for step in range(0 if horizon else -months, months):
        month = step % months
        gap += 1
        gap_before += 1
        if step >= 0 and ages[month] != NEVER:
            gaps[month] = gap
            changed[month] = ages[month] != before[month] or gap != gap_before
            guess = max(1, round(_FIRST_GUESS * gap))
            ages[month] = guess if ages[month] == UNSET else min(ages[month], gap)
        differs |= step >= 0 and ages[month] != before[month]
        if ages[month] != NEVER:
            gap = 0
        if before[month] != NEVER:
            gap_before = 0
    return differs
