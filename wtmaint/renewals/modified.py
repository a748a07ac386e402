"""Modified block plans: a search over the months, in which each trial gets its best ages."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.blocks import no_blocks
from wtmaint.renewals.blocksearch import evenly, own_intervals
from wtmaint.renewals.evaluation import fill, rates_of, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet

_GUESS = 0.6
"""A new block's critical age, as a share of the gap before it."""
_UNSET = 0


@dataclass(frozen=True)
class Trial:
    cost: float
    ages: Ints
    failing: Floats
    renewed: Floats


class ModifiedSearch:
    """For one length of cycle. `work` limits it, counted in about a nanosecond's arithmetic."""

    def __init__(self, fleet: Fleet, months: int, shared: bool, work: float) -> None:
        self.fleet, self.months, self.shared, self.work_left = fleet, months, shared, work
        self.groups = len(fleet.kind)
        self._seen: set[bytes] = set()

    def best(self, given: list[Ints]) -> Trial:
        """No dearer than any of the `given` plans, nor than no work."""
        starts = [self.tuned(ages) for ages in given] + self._evenly_spaced()
        best = self.tuned(no_blocks(self.groups, self.months))
        for start in sorted(starts, key=lambda trial: trial.cost):
            best = min(best, self._descend(start), key=lambda trial: trial.cost * (1 + 1e-11))
        return best

    def tuned(self, ages: Ints, near: Trial | None = None, passes: int = 8) -> Trial:
        """With the best critical ages: at all blocks, or at those that differ from `near`."""
        failing, renewed = (
            (near.failing.copy(), near.renewed.copy())
            if near
            else rates_of(self.fleet, ages * 0 + NEVER)
        )
        before = near.ages if near else ages * 0 + NEVER
        ages = ages.copy()
        cost, evaluations = _tune(self.fleet, ages, before, failing, renewed, passes)
        gap = min(self.months / max(1, int(np.sum(ages[0] != NEVER))), 200)
        self.work_left -= 3e4 + evaluations * self.months * (
            gap * (10 + min(self.months, 100) / 4) + 20 * self.groups
        )
        return Trial(cost, ages, failing, renewed)

    def _evenly_spaced(self) -> list[Trial]:
        """For each likely number of blocks, the two best positions."""
        if self.fleet.is_capped:
            return []
        free, paid = (own_intervals(self.fleet, setup)[0] for setup in (0.0, self.fleet.setup))
        lives = self.fleet.mean_life[self.fleet.kind]
        shortest = np.where(free > 0, free, lives / 2).min()
        longest = np.where(paid > 0, paid, 2 * lives).max()
        fewest = max(1, math.floor(0.8 * self.months / longest))
        most = max(fewest, min(self.months, math.ceil(1.2 * self.months / shortest)))
        guesses = []
        for count in np.unique(np.geomspace(fewest, most, 12).round().astype(int)):
            trials = []
            for months in evenly(count, self.months, bool(self.fleet.horizon)):
                ages = no_blocks(self.groups, self.months)
                ages[:, months] = _UNSET
                trials.append(self.tuned(ages, passes=0))
            guesses += sorted(trials, key=lambda trial: trial.cost)[:2]
        guesses.sort(key=lambda trial: trial.cost)
        return [
            self.tuned(guess.ages) for k, guess in enumerate(guesses) if k < 2 or self.work_left > 0
        ]

    def _descend(self, now: Trial) -> Trial:
        improved = True
        while improved and self.work_left > 0:
            improved = False
            for ages in self._moves(now):
                key = np.packbits(ages != NEVER).tobytes()
                if key in self._seen or not self.fleet.keeps_to_the_cap(ages):
                    continue
                self._seen.add(key)
                if (trial := self.tuned(ages, now, passes=2)).cost < now.cost * (1 - 1e-11):
                    now, improved = trial, True
                if improved or self.work_left <= 0:
                    break
        return self.tuned(now.ages)

    def _moves(self, now: Trial) -> Iterator[Ints]:
        """Shift a run of blocks or drop one, for all groups or for one; let a group join a trip."""
        trips = np.flatnonzero((now.ages != NEVER).any(axis=0))
        teams = [slice(None)]
        if self.groups > 1 and not self.shared:
            teams += [slice(group, group + 1) for group in range(self.groups)]
        for length in (1, 0, 2, 3):
            for team in teams:
                blocks = np.flatnonzero((now.ages[team] != NEVER).any(axis=0))
                for first in range(
                    len(blocks) if 0 < length < len(blocks) else min(1, len(blocks))
                ):
                    run = np.roll(blocks, -first)[: length or None]
                    for by in (1, -1):
                        ages = now.ages.copy()
                        ages[team, run] = NEVER
                        target = (run + by) % self.months
                        ages[team, target] = np.minimum(ages[team, target], now.ages[team, run])
                        yield ages
                for month in trips if length == 1 else ():
                    ages = now.ages.copy()
                    ages[team, month] = NEVER if month in blocks else _UNSET
                    yield ages
                if length == 0 and team != slice(None):
                    for row in (np.full(self.months, NEVER), *now.ages[:4]):
                        ages = now.ages.copy()
                        ages[team] = np.where(row == NEVER, NEVER, _UNSET)
                        yield ages


@kernel
def _tune(
    fleet: Fleet, ages: Ints, before: Ints, failing: Floats, renewed: Floats, passes: int
) -> tuple[float, int]:
    """Move each critical age, within its gap, for as long as that helps.

    The rates come in as those of `before`. Only blocks that differ from it are tuned.
    """
    gaps, changed, evaluations = np.zeros_like(ages), np.zeros(ages.shape, np.bool_), 0
    for group in range(len(ages)):
        if _mark_changes(fleet.horizon, ages[group], before[group], gaps[group], changed[group]):
            fill(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])
            evaluations += 1
    cost, spare = yearly_cost(fleet, failing, renewed), np.empty((2, ages.shape[1]))
    for _ in range(passes):
        cost_before = cost
        for group, month in np.argwhere(changed):
            step, may_turn = 1, True
            while True:
                kept = ages[group, month]
                trial = min(max(kept + step, 1), gaps[group, month])
                if trial != kept:
                    spare[0], spare[1], ages[group, month] = failing[group], renewed[group], trial
                    fill(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])
                    evaluations += 1
                    trial_cost = yearly_cost(fleet, failing, renewed)
                    if trial_cost < cost * (1 - 1e-13):
                        cost, step, may_turn = trial_cost, 2 * step, False
                        continue
                    failing[group], renewed[group], ages[group, month] = spare[0], spare[1], kept
                if abs(step) > 1:
                    step, may_turn = 1, True
                elif may_turn:
                    step, may_turn = -1, False
                else:
                    break
        if cost == cost_before:
            break
    return cost, evaluations


@kernel
def _mark_changes(horizon: int, ages: Ints, before: Ints, gaps: Ints, changed: Bools) -> bool:
    """Find each block's gap, keep its age within that, and say whether the row is a new one."""
    months, differs = len(ages), False
    since = since_before = 0
    for step in range(0 if horizon else -months, months):
        month = step % months
        since, since_before = since + 1, since_before + 1
        if step >= 0 and ages[month] != NEVER:
            gaps[month] = since
            changed[month] = ages[month] != before[month] or since != since_before
            guess = max(1, round(_GUESS * since))
            ages[month] = guess if ages[month] == _UNSET else min(ages[month], since)
        differs |= step >= 0 and ages[month] != before[month]
        since *= ages[month] == NEVER
        since_before *= before[month] == NEVER
    return differs
