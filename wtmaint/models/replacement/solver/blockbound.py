"""A Lagrangian lower bound on the cost of all block plans.

Share each month's trip out among the groups. Let each group plan alone, and pay its share as if
the others failed as often as they ever can. The groups' costs then add up to a lower bound, for
any shares. Good shares are found by charging more, round by round, to whoever uses a month.
"""

import math

import numpy as np

from wtmaint.renewals.blocks import cheapest_blocks, least_chance_of_no_failure
from wtmaint.renewals.fleet import BLOCK, Fleet

_ROUNDS = 80
_WORK = 1e9
"""Arcs that all rounds together may look at."""


def lower_bound(fleet: Fleet, months: int) -> float:
    """A bound on the yearly cost. Under a cap, it leaves out the cap and the jobs' trips."""
    if fleet.is_capped:
        fleet = fleet.without_cap()._replace(setup=0.0)
    groups = len(fleet.kind)
    none_fails = least_chance_of_no_failure(fleet, months)
    others_do_not_fail = np.array([np.delete(none_fails, group).prod() for group in range(groups)])
    trip = fleet.setup * others_do_not_fail
    rounds = min(_ROUNDS, 1 + int(_WORK / (groups * 12 * months**2)))
    if groups == 1 or trip.max() <= 1e-6 * fleet.setup:
        rounds = 1  # The shares make no difference.

    period = months if fleet.horizon else 12
    shares = np.full((groups, period), 1 / groups)
    free = np.zeros(months)
    anywhere = np.ones(months, bool)
    best = 0.0
    for done in range(rounds):
        charges = np.tile(shares, months // period) * trip[:, None]
        plans = [
            cheapest_blocks(fleet, group, charges[group], free, anywhere, yearly=True)
            for group in range(groups)
        ]
        best = max(best, sum(plan.cost for plan in plans))
        uses = np.array([(plan.ages == BLOCK).reshape(-1, period).mean(axis=0) for plan in plans])
        shares *= np.exp(uses / max(uses.max(), 1e-9) / math.sqrt(1 + done))
        shares /= shares.sum(axis=0)
    return 12 * best / months
