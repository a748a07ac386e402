"""Estimates with their errors, paired differences, and measures of the bad tail."""

import math

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.margins import margin_95

TAIL = 0.05
_RESAMPLES = 100


def standard_error(values: Floats, draws: Ints | None = None) -> float:
    """Of the mean; NaN for a single value.

    `draws` numbers each value's draw of uncertain inputs. The values of one draw then count as one.
    """
    if draws is not None:
        sums = np.bincount(np.unique_inverse(draws).inverse_indices, values - values.mean())
        return standard_error(sums * len(sums) / len(values))
    return float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else math.nan


def margin(values: Floats, draws: Ints | None = None) -> float:
    """The 95% margin of the mean."""
    count = len(values if draws is None else np.unique(draws))
    return float(margin_95(standard_error(values, draws), count))


def worst(values: Floats, sign: int) -> Floats:
    """The worst 5% of the values, worst first. `sign` is 1 where more is better."""
    return sign * np.sort(sign * values)[: math.ceil(round(TAIL * len(values), 9))]


def tail_by_episode(values: Floats, sign: int) -> Floats:
    """Values whose mean is that of the worst 5%, and whose standard error is that figure's.

    Each is the tail's edge, plus its episode's excess over that edge divided by the tail's share.
    """
    tail = worst(values, sign)
    excess = sign * np.minimum(sign * (values - tail[-1]), 0)
    return np.asarray(tail[-1] + excess * len(values) / len(tail))


def quantile_by_episode(values: Floats, quantile: float) -> Floats:
    """Values whose mean is a quantile of the sample, and whose standard error is that figure's.

    The share of the sample below it has a binomial error, which the nearby quantiles scale.
    """
    below = values <= quantile
    share = float(below.mean())
    error = math.sqrt(share * (1 - share) / len(values))
    low, high = np.quantile(values, np.clip([share - error, share + error], 0, 1))
    return np.asarray(quantile + (share - below) * (high - low) / (2 * error or 1))


def describe(values: Floats, sign: int, draws: Ints | None = None) -> dict[str, float]:
    """The mean with its 95% interval (Student's), the median, and the tail's edge and mean."""
    mean = float(values.mean())
    reach = margin(values, draws)
    tail = worst(values, sign)
    return {
        "episodes": len(values),
        "mean": mean,
        "stderr": standard_error(values, draws),
        "ci_low": mean - reach,
        "ci_high": mean + reach,
        "median": float(np.median(values)),
        "var95": float(tail[-1]),
        "cvar95": float(tail.mean()),
    }


def are_too_few(values: Floats) -> bool:
    """Whether values are too skewed for their mean's interval to hold, by Cochran's rule."""
    centred = values - values.mean()
    if not (spread := float(centred.std())) > 1e-9 * abs(values.mean()):
        return False
    return bool(len(values) < 25 * np.mean((centred / spread) ** 3) ** 2)


def paired_gain(
    values: Floats, reference: Floats, sign: int, draws: Ints | None = None
) -> dict[str, float]:
    """The improvement on `reference`. Pairing the episodes cancels the chance that they share."""
    gains = sign * (values - reference) + 0.0  # Adding zero turns -0.0 into 0.0.
    return {"gain": float(gains.mean()), "gain_stderr": standard_error(gains, draws)}


def ratio_error(values: Floats, reference: Floats, statistic: str, sign: int) -> float:
    """The standard error of the ratio of one of `describe`'s figures, by a paired bootstrap."""
    from scipy.stats import bootstrap  # It is slow to import, and only `published` needs it.

    def ratio(ours: Floats, theirs: Floats) -> float:
        return describe(ours, sign)[statistic] / describe(theirs, sign)[statistic]

    resampled = bootstrap(
        (values, reference),
        ratio,
        n_resamples=_RESAMPLES,
        batch=1,
        paired=True,
        method="basic",
        rng=np.random.default_rng(0),
    )
    return float(resampled.standard_error)
