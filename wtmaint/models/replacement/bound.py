"""How far a block plan can be from the best one."""

import math

import numpy as np

from wtmaint.renewals.blocks import cheapest_blocks, most_failing
from wtmaint.renewals.fleet import Fleet

_ROUNDS = 80
_WORK = 1e9
"""Arcs that all rounds together may look at."""


def lower_bound(fleet: Fleet, months: int) -> float:
    """A proven bound on the yearly cost of all block plans of that length.

    Share each month's trip out among the groups, and let each plan alone, paying its share as if
    the others failed as often as they ever can. Any shares give a bound, and good ones are found
    by charging more to whoever uses the month. Under a cap, trips and cap are both left out.
    """
    shared = fleet.without_cap()._replace(setup=0.0) if fleet.is_capped else fleet
    groups, period = len(shared.kind), months if fleet.horizon else 12
    quiet = (1 - most_failing(shared, months)) ** shared.size
    trip = shared.setup * np.array([np.delete(quiet, group).prod() for group in range(groups)])
    shares, free, best = np.full((groups, period), 1 / groups), np.zeros(months), 0.0
    rounds = min(_ROUNDS, 1 + int(_WORK / (groups * 12 * months**2)))
    for done in range(rounds if groups > 1 and trip.max() > 1e-6 * fleet.setup else 1):
        charges = np.tile(shares, months // period) * trip[:, None]
        paths = [
            cheapest_blocks(shared, g, charges[g], free, free == 0, yearly=True)
            for g in range(groups)
        ]
        best = max(best, sum(cost for _, cost in paths))
        uses = np.array([(row == 1).reshape(-1, period).mean(axis=0) for row, _ in paths])
        shares *= np.exp(uses / max(uses.max(), 1e-9) / math.sqrt(1 + done))
        shares /= shares.sum(axis=0)
    return 12 * best / months
