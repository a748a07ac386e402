"""The Weibull log-likelihood of observed lives.

With the cumulative hazard `H(t) = (t / scale) ** shape`, the survival is `S = exp(-H)` and the
density is `f = S * shape * H / t`. A failure at age `t` contributes `f(t)`, a survivor `S(t)`, and
a failure between two ages `S(lower) - S(upper)`. Each is divided by `S(entry)`, since a part that
failed before it was watched would not be in the records.

A part of unknown age stands in a place that was new at time 0, and was not watched until time `g`.
Until then each failure was renewed at once, at the rate `m(x)`. The part in place at `g` is the
first one or a renewal, so it lasts until `t` with the chance

    R(t) = S(t) + integral from 0 to g of m(x) * S(t - x) dx,

and fails at `t` with the density `-R'(t)`. The renewal equation, `R(g) = 1` for every `g`, gives
`m`. Here `m` is constant within each of a few cells, over which `S` is integrated exactly. That is
exact for a shape of 1, and also in the limit of many renewals, however wide the cells are.
"""

import math

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.special import gammainc

from wtmaint.lifetimes.lives import Lives
from wtmaint.numerics.arrays import Floats

_CELLS = 48
_SMALLEST_CHANCE = 1e-300


def _hazard_until(log_age: Floats, shape: float, log_scale: float) -> Floats:
    """The cumulative hazard, capped so that it cannot overflow."""
    return np.exp(np.minimum(shape * (log_age - log_scale), 600.0))


def _log(ages: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(ages)


def _log_sum_exp(logs: Floats, weights: Floats) -> float:
    """As `scipy.special.logsumexp`, whose checks of its arguments took half the time of a fit."""
    largest = logs.max()
    is_largest = logs == largest
    leading = np.sum(weights * is_largest)
    others = np.sum(weights * np.exp(logs - largest) * ~is_largest)
    return float(np.log1p(others / leading) + np.log(leading) + largest)


class KnownAges:
    """The log-likelihood of lives whose ages are known. Ages and scales are in units of `unit`."""

    def __init__(self, lives: Lives, unit: float) -> None:
        self.log_lower = _log(lives.lower / unit)
        self.log_upper = _log(lives.upper / unit)
        self.log_entry = _log(lives.entry / unit)
        self.count = lives.count
        exact = lives.lower == lives.upper
        self.between_bounds = np.flatnonzero(np.isfinite(lives.upper) & ~exact)
        self.entered_late = np.flatnonzero(lives.entry)
        self.exact_failures = float(self.count[exact].sum())
        self.sum_of_log_ages = float(self.count[exact] @ self.log_lower[exact])

    def __call__(self, log_shape: float, log_scale: float) -> float:
        shape = math.exp(log_shape)
        between = self.between_bounds
        late = self.entered_late
        hazard = _hazard_until(self.log_lower, shape, log_scale)
        within = _hazard_until(self.log_upper[between], shape, log_scale) - hazard[between]
        hazard[late] -= _hazard_until(self.log_entry[late], shape, log_scale)
        value = self.exact_failures * (log_shape - shape * log_scale)
        value += (shape - 1) * self.sum_of_log_ages
        value -= float(self.count @ hazard)
        return float(value + self.count[between] @ np.log(-np.expm1(-within) + _SMALLEST_CHANCE))

    def best_log_scale(self, shape: float) -> float:
        """The closed form, which holds if no failure lies between bounds.

        The best scale makes the total cumulative hazard equal to the number of failures.
        """
        watched = self.log_lower > self.log_entry
        log_lower = self.log_lower[watched]
        shares = -np.expm1(shape * (self.log_entry[watched] - log_lower))
        log_total = _log_sum_exp(shape * log_lower, shares * self.count[watched])
        return (log_total - math.log(self.exact_failures)) / shape


class UnknownAges:
    """The log-likelihood of `Lives.unknown_age`. Ages and scales are in units of `unit`."""

    def __init__(self, lives: Lives, unit: float) -> None:
        self.edges = np.linspace(0.0, lives.entry.max() / unit, _CELLS + 1)
        failed = np.isfinite(lives.upper)
        gaps, which_gap = np.unique(lives.entry / unit, return_inverse=True)

        def ages_at(times: Floats, gaps: Floats) -> Floats:
            """For each time, the age of a part that was put in at each edge of a cell."""
            return times[:, None] - np.minimum(self.edges, gaps[:, None])

        ages_at_end = ages_at(lives.lower / unit, lives.entry / unit)
        self.log_ages_at_failure = _log(ages_at_end[failed])
        self.failures = lives.count[failed]
        # A survivor contributes R(t). Every life is also divided by R(g), which is 1 but for the
        # error of a gap that ends inside a cell.
        self.ages_survived = np.vstack([ages_at_end[~failed], ages_at(gaps, gaps)])
        self.powers = np.append(lives.count[~failed], -np.bincount(which_gap, lives.count))

    def __call__(self, log_shape: float, log_scale: float) -> float:
        shape = math.exp(log_shape)

        def survival(ages: Floats) -> Floats:
            return np.exp(-_hazard_until(_log(ages), shape, log_scale))

        def integral_of_survival(ages: Floats) -> Floats:
            hazard = _hazard_until(_log(ages), shape, log_scale)
            mean_life = math.exp(min(log_scale + math.lgamma(1 + 1 / shape), 600.0))
            return np.where(hazard < 1e-12, ages, mean_life * gammainc(1 / shape, hazard))

        # The renewal equation, at the end of each cell, involves only the cells up to that one.
        weights = toeplitz(np.diff(integral_of_survival(self.edges)))
        first_failed = 1 - survival(self.edges[1:])
        renewal_rates = solve_triangular(weights, first_failed, lower=True, check_finite=False)

        lasts = survival(self.ages_survived[:, 0])
        lasts -= np.diff(integral_of_survival(self.ages_survived)) @ renewal_rates

        hazard = _hazard_until(self.log_ages_at_failure, shape, log_scale)
        survives = np.exp(-hazard)
        fails = survives[:, 0] * hazard[:, 0] * shape / np.exp(self.log_ages_at_failure[:, 0])
        fails += np.diff(survives) @ renewal_rates
        return float(
            self.powers @ np.log(np.maximum(lasts, _SMALLEST_CHANCE))
            + self.failures @ np.log(np.maximum(fails, _SMALLEST_CHANCE))
        )
