"""What a policy does over many lives, as tables."""

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.erosion.dynamics import ACTIONS, REPAIR, WORK_COST, ErosionBatch
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Array, Keys

_ENDINGS = ("not booked", "did not sail", "turned back", "done")
_LEVELS, _RATE_BANDS = 20, 10


def watch(turbine: Turbine, policy: Policy, episode_keys: Keys) -> dict[str, Array]:
    """[step, episode], as things stood when each month's action was chosen."""
    batch, months = ErosionBatch(turbine, episode_keys), []
    for _ in range(turbine.months):
        sight, paid = batch.sight, batch.ledger[WORK_COST].copy()
        month = {
            "action": batch.taken(policy(batch.observation)),
            "damage": batch.hidden.damage.copy(),
        }
        month |= {
            name: getattr(sight, name).copy()
            for name in ("estimate", "rate", "months_since_repair")
        }
        batch.step(month["action"])
        months.append(
            month | {"stages": batch.hidden.stages.copy(), "cost": batch.ledger[WORK_COST] - paid}
        )
    return {name: np.array([month[name] for month in months]) for name in months[0]}


def events(turbine: Turbine, seen: dict[str, Array]) -> pd.DataFrame:
    """A row for each attempt. Its cost is without the downtime."""
    episode, step = np.nonzero(seen["action"].T)
    at = {name: values[step, episode] for name, values in seen.items()}
    severity = (1 + np.searchsorted(turbine.edges, at["damage"], "right")) * (
        at["action"] == REPAIR
    )
    return pd.DataFrame(
        {
            "episode": episode,
            "month": step + 1,
            "year": step // 12 + 1,
            "month_name": np.take(MONTHS, step % 12),
            "event": np.take(ACTIONS, at["action"]),
            "outcome": np.take(_ENDINGS, at["stages"]),
            "severity": severity,
            **{name: at[name] for name in ("damage", "estimate", "cost")},
        }
    )


def habits(turbine: Turbine, seen: dict[str, Array]) -> dict[str, pd.DataFrame]:
    tries, steps = seen["action"] == REPAIR, np.arange(turbine.months)
    low, high = np.quantile(seen["estimate"], [0.1, 0.9], axis=1)
    by_month = {
        "month": steps + 1,
        "mean_estimate": seen["estimate"].mean(axis=1),
        "p10": low,
        "p90": high,
    }
    by_month |= {name: (seen["action"] == k).mean(axis=1) for k, name in enumerate(ACTIONS)}

    counts, edges = np.histogram(seen["estimate"][tries], _LEVELS, (0, 1))
    by_estimate = {"estimate": (edges[1:] + edges[:-1]) / 2, "share": counts / max(counts.sum(), 1)}
    done = tries & (seen["stages"] == 3)
    width = max(turbine.mean_rate, 0.01) / 3
    band = np.minimum(seen["rate"][done] // width, _RATE_BANDS)
    gaps = pd.DataFrame({"rate": (band + 0.5) * width, "months": seen["months_since_repair"][done]})
    return {
        "months": pd.DataFrame(by_month),
        "attempt_estimates": pd.DataFrame(by_estimate),
        "repair_gaps": gaps.groupby("rate")["months"]
        .agg(months="mean", stderr="sem", repairs="size")
        .reset_index(),
    }
