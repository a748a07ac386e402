"""The interquartile mean over a learner's seeds, and its 95% interval by the percentile bootstrap.

It is the mean of the middle half, so neither a lucky seed nor a collapsed one decides it. With
fewer than four seeds nothing is cut off. The last axis of an array runs over the seeds.
"""

import numpy as np

from wtmaint.numerics.arrays import Floats

ENOUGH_SEEDS = 5
"""With fewer, not even the range of the seeds holds their median nine times in ten."""
_RESAMPLES = 2000


def interquartile_mean(values: Floats, axis: int = -1) -> Floats:
    from scipy.stats import trim_mean  # It is slow to import.

    return np.asarray(trim_mean(values, 0.25, axis=axis))


def interval(values: Floats, less: Floats | None = None) -> tuple[Floats, Floats]:
    """Of that mean, or of its excess over that of other seeds, `less`. NaN for a single seed."""
    from scipy.stats import bootstrap

    samples = [values] if less is None else [values, less]
    if min(sample.shape[-1] for sample in samples) < 2:
        unknown = np.full(values.shape[:-1], np.nan)
        return unknown, unknown

    def statistic(first: Floats, *others: Floats, axis: int) -> Floats:
        subtracted = sum(interquartile_mean(other, axis) for other in others)
        return interquartile_mean(first, axis) - subtracted

    low, high = bootstrap(
        samples,
        statistic,
        n_resamples=_RESAMPLES,
        batch=100,
        axis=-1,
        method="percentile",
        rng=np.random.default_rng(0),
    ).confidence_interval
    return np.asarray(low), np.asarray(high)
