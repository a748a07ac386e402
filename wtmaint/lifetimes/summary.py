"""Fit every failure mode, and set the results in a table with a row for each.

Of 40 modes that fail at a constant rate, two would show a trend by chance. So where repairs are
told from renewals, each p-value is multiplied by the number of the same effect that were tested
(Bonferroni), and a chance trend in either group then comes in one farm of 20.
"""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.lifetimes.fitting import Fit, chance_of_trend, common_trend, fit_weibull
from wtmaint.lifetimes.lives import PER_YEAR, Lives
from wtmaint.lifetimes.modes import Mode, Records
from wtmaint.lifetimes.rates import Rate, drawn_rate, rate_of
from wtmaint.lifetimes.verdict import ALL_REPAIRS, ENOUGH_FAILURES, Effect, Verdict, verdict_of
from wtmaint.numerics.arrays import Floats

_MOST_BANDS = 12
_BAND_COLUMNS = (
    "component",
    "from_years",
    "to_years",
    "turbine_years",
    *Rate._fields,
    "shape",
    "trend_p",
)
_NO_FIT = Fit(*[math.nan] * len(dataclasses.fields(Fit)))


def summarise(
    records: Records, advance: Callable[[int], None]
) -> tuple[pd.DataFrame, dict[str, Fit]]:
    """The summary without the wording of its `verdict`, and the fits that there are."""
    fits = {}
    rows = []
    for name, mode in records.modes.items():
        if fit := fit_weibull(mode.lives):
            fits[name] = fit
        rows.append(_row(name, mode, fit, records))
        advance(1)
    summary = pd.DataFrame(rows)
    tests = summary.groupby("effect")["trend_p"].transform("count")
    is_told = summary["effect_from"].notna()
    summary.loc[is_told, "trend_p"] = np.minimum(summary["trend_p"] * tests, 1.0)
    return summary, fits


def _row(name: str, mode: Mode, fit: Fit | None, records: Records) -> dict[str, Any]:
    law = fit or _NO_FIT
    is_repair = mode.effect is Effect.REPAIR
    rate = rate_of(mode.failures, mode.years)
    if mode.is_drawn:
        rate = drawn_rate(mode.failures, mode.years, mode.published_rate)
    is_tested = mode.lives.failures >= ENOUGH_FAILURES
    return {
        "component": name,
        "shape": law.shape,
        "scale": law.scale,
        "unit": records.unit,
        "log_likelihood": law.log_likelihood,
        "failures": mode.lives.failures,
        "survivors": mode.lives.survivors,
        "shape_low": law.shape_low,
        "shape_high": law.shape_high,
        "scale_low": law.scale_low,
        "scale_high": law.scale_high,
        "verdict": "",
        "in_doubt": name in records.in_doubt,
        **rate._asdict(),
        **mode.job._asdict(),
        "turbine_years": mode.years,
        "effect": mode.effect.value,
        "effect_from": mode.effect_from,
        "trend_p": chance_of_trend(mode.lives, fit) if fit and is_tested else math.nan,
        "rate_today": _rate_today(mode, law, records.unit) if is_repair and is_tested else math.nan,
        "published_rate": mode.published_rate,
        "is_drawn": mode.is_drawn,
    }


def _rate_today(mode: Mode, fit: Fit, unit: str) -> float:
    """The mean hazard per year, over the ages that the parts have reached."""
    ages = np.array(mode.ages_today) / fit.scale
    return float(np.mean(fit.shape / fit.scale * ages ** (fit.shape - 1))) * PER_YEAR[unit]


def rates_by_age(records: Records, summary: pd.DataFrame) -> pd.DataFrame | None:
    """The rate of repairs in bands of age: of all together, and of each mode that has a trend.

    The rate of all is the sum of the modes' rates, and its `shape` and `trend_p` are those of one
    trend that they share. The interval is that of a single count with the same variance.
    """
    is_sound = (summary["effect"] == Effect.REPAIR) & ~summary["in_doubt"]
    rows = summary[is_sound & (summary["failures"] > 0)].to_dict("records")
    if sum(row["failures"] for row in rows) < ENOUGH_FAILURES:
        return None
    lives = {row["component"]: records.modes[row["component"]].lives for row in rows}
    per_year = PER_YEAR[records.unit]
    oldest = max(each.oldest for each in lives.values()) / per_year
    width = math.ceil(oldest / _MOST_BANDS) if oldest > 3 else 0.25
    edges = np.arange(math.ceil(oldest / width) + 1.0) * width

    def table(name: str, own: list[Lives], shape: float, chance: float) -> pd.DataFrame:
        counts, times = np.transpose([_in_bands(each, edges * per_year) for each in own], (1, 0, 2))
        years = np.where(times > 0, times / per_year, np.nan)
        rates = np.nansum(counts / years, axis=0)
        variances = np.nansum(counts / years**2, axis=0)
        watched = times.max(axis=0) / per_year
        weights = np.divide(rates, variances, out=watched.copy(), where=variances > 0)
        bands = pd.DataFrame([rate_of(r * w, w) for r, w in zip(rates, weights, strict=True)])
        bands = bands.assign(component=name, from_years=edges[:-1], to_years=edges[1:])
        bands = bands.assign(turbine_years=watched, shape=shape, trend_p=chance)
        return pd.DataFrame(bands[watched > 0], columns=_BAND_COLUMNS)

    tables = [table(ALL_REPAIRS, list(lives.values()), *common_trend(list(lives.values())))]
    for row in rows:
        if verdict_of(row) in (Verdict.RATE_RISES, Verdict.RATE_FALLS) and len(rows) > 1:
            name = row["component"]
            tables.append(table(name, [lives[name]], row["shape"], row["trend_p"]))
    return pd.concat(tables, ignore_index=True)


def _in_bands(lives: Lives, edges: Floats) -> tuple[Floats, Floats]:
    """The failures in each band of age, and the time that was watched in it."""
    failures = np.histogram(lives.lower, edges, weights=lives.count * np.isfinite(lives.upper))[0]
    watched = np.clip(edges, lives.entry[:, None], lives.lower[:, None])
    return failures, lives.count @ np.diff(watched)
