"""Waves that follow the wind: by a small network fitted to records, or by a stated relation.

Either gives only the order of the heights. A long run of an autoregression drifts from the
records' distribution, so each month's heights are then replaced by its quantiles, rank for rank.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaincinv

from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import kernel

HEIGHT_PER_WIND_SQUARED = 0.016
"""Without any figure for waves: a month's mean height in m, over its mean hub wind squared."""
_LAG_HOURS = 6.0
"""Without records: how long the sea takes to follow the wind."""
_SWELL = 1.45
"""Without records: the size of the noise that leaves wind and waves a correlation of about 0.8."""
_UNITS = 4
_INPUTS = 8
_FITTED_STEPS = 12_000
_LEVELS = (np.arange(400) + 0.5) / 400


class Sea(NamedTuple):
    """A network that predicts the square root of the next wave height.

    Its inputs are a constant, the last two square roots, the last three winds, and the cosine and
    sine of the month.
    """

    linear: Floats
    hidden: Floats
    """[unit, input]: sigmoid units, which add what the linear part leaves."""
    output: Floats
    residuals: Floats
    """Quantiles of the noise."""
    highest: float


def fitted(wave: Floats, wind: Floats, month: Array) -> Sea | None:
    """Fit the network by least squares, one step ahead. None if too few records are consecutive."""
    from scipy.optimize import least_squares  # Slow to import, and only needed with records.

    root = np.sqrt(wave)
    tens = wind / 10
    phase = month[2:] * (np.pi / 6)
    columns = [root[1:-1], root[:-2], tens[2:], tens[1:-1], tens[:-2], np.cos(phase), np.sin(phase)]
    table = np.column_stack([np.ones(len(phase)), *columns, root[2:]])
    table = table[~np.isnan(table).any(axis=1)]
    if len(table) < 200:
        return None
    table = table[:: -(-len(table) // _FITTED_STEPS)]
    inputs, target = table[:, :-1], table[:, -1]
    linear = np.linalg.lstsq(inputs, target)[0]
    rest = target - inputs @ linear
    scale = rest.std() or 1.0

    def parts(weights: Floats) -> tuple[Floats, Floats]:
        return weights[:-_UNITS].reshape(_UNITS, _INPUTS), weights[-_UNITS:]

    def errors(weights: Floats) -> Floats:
        hidden, output = parts(weights)
        misses = (expit(inputs @ hidden.T) - 0.5) @ output - rest / scale
        return np.append(misses, weights)  # The ridge penalty limits extrapolation.

    def slopes(weights: Floats) -> Floats:
        hidden, output = parts(weights)
        units = expit(inputs @ hidden.T)
        inner = (units * (1 - units) * output)[:, :, None] * inputs[:, None, :]
        by_row = np.hstack([inner.reshape(len(inputs), -1), units - 0.5])
        return np.vstack([by_row, np.eye(len(weights))])

    start = np.random.default_rng(0).normal(size=_UNITS * (_INPUTS + 1))
    weights = least_squares(errors, start, slopes, method="lm", max_nfev=20).x
    hidden, output = parts(weights)
    residuals = np.quantile(-scale * errors(weights)[: len(inputs)], _LEVELS)
    return Sea(linear, hidden.copy(), scale * output, residuals, 1.5 * float(target.max()))


def stated(step_hours: float) -> Sea:
    """The sea relaxes towards the wind, and is stirred by noise that stands for swell."""
    kept = math.exp(-step_hours / _LAG_HOURS)
    linear = np.array([1 - kept, kept, 0, 1 - kept, 0, 0, 0, 0])
    noise = _SWELL * math.sqrt(1 - kept**2) * (_LEVELS - 0.5) / 2
    return Sea(linear, np.zeros((0, _INPUTS)), np.zeros(0), noise, math.inf)


def recorded_heights(wave: Floats) -> Floats:
    return np.quantile(wave, _LEVELS)


def gamma_heights(mean: float) -> Floats:
    """The quantiles of a gamma law with shape 3 and this mean."""
    heights = gammaincinv(3, _LEVELS)
    return np.asarray(heights * mean / heights.mean())


def generate(sea: Sea, heights: list[Floats], wind: Floats, month: Array, draws: Floats) -> Floats:
    """Waves for these winds. `heights` holds each month's quantiles."""
    wave = _follow(sea, wind, month, draws)
    for number in range(12):
        steps = np.flatnonzero(month == number)
        ranks = (np.arange(len(steps)) + 0.5) / len(steps)
        wave[steps[np.argsort(wave[steps])]] = np.interp(ranks, _LEVELS, heights[number])
    return wave


@kernel
def _follow(sea: Sea, wind: Floats, month: Array, draws: Floats) -> Floats:
    """Run the network. Each step needs the last, and the kernel is 200 times as fast as Python."""
    roots = np.empty(len(wind))
    inputs = np.ones(_INPUTS)
    cosines, sines = np.cos(np.arange(12) * (np.pi / 6)), np.sin(np.arange(12) * (np.pi / 6))
    for step in range(len(wind)):
        inputs[3], inputs[4], inputs[5] = wind[step] / 10, inputs[3], inputs[4]
        inputs[6], inputs[7] = cosines[month[step]], sines[month[step]]
        root = sea.residuals[int(draws[step] * len(sea.residuals))]
        for k in range(_INPUTS):
            root += sea.linear[k] * inputs[k]
        for unit in range(len(sea.output)):
            signal = 0.0
            for k in range(_INPUTS):
                signal += sea.hidden[unit, k] * inputs[k]
            root += sea.output[unit] * (1 / (1 + math.exp(-signal)) - 0.5)
        roots[step] = root = min(max(root, 0.0), sea.highest)
        inputs[1], inputs[2] = root, inputs[1]
    return roots
