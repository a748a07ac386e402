"""As many years of weather as a model needs, fitted to a site's records or built from its figures.

The years belong to the site, and no seed changes them; a scenario's seed chooses among them.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import kernel
from wtmaint.numerics.streams import branch
from wtmaint.sites import rains, waves, winds
from wtmaint.sites.section import Climate, Site
from wtmaint.sites.series import (
    DAYS_IN_MONTH,
    HOUR,
    TEN_MINUTES,
    YEAR,
    Series,
    months_of,
    recorded,
)


@dataclass(frozen=True)
class Generator:
    """Each list has an entry a month, from January."""

    step: int
    chains: list[winds.Chain]
    spells: list[rains.Spells]
    sea: waves.Sea
    heights: list[Floats]
    mean_wind: Floats
    mean_rain: Floats

    @classmethod
    def of(cls, site: Site) -> Self:
        """For each month and quantity, the records come first, and then `climate`."""
        survey = site.survey
        climate = site.climate or Climate()
        survey.require_every_month()
        records = recorded(survey.weather) if survey.weather else None
        step = records.step if records else TEN_MINUTES
        month = records.month if records else None
        hours = step / HOUR
        chains, spells, heights, rates = [], [], [], []
        for number, days in enumerate(DAYS_IN_MONTH):
            wind, wave, rain = (
                _known(getattr(records, name)[month == number]) if records else np.empty(0)
                for name in ("wind", "wave", "rain")
            )
            mean_wind, mean_wave, total_rain = (
                survey.months[name][number] for name in ("wind_ms", "wave_m", "rain_mm")
            )
            if math.isnan(mean_wave):
                mean_wave = waves.HEIGHT_PER_WIND_SQUARED * (survey.hub_factor * mean_wind) ** 2
            per_hour = 0.0 if math.isnan(total_rain) else total_rain / (24 * days)
            rates.append(rain.mean() if len(rain) else per_hour)
            chains.append(
                winds.fitted(wind, hours)
                if len(wind)
                else winds.from_figures(mean_wind, climate.weibull_shape, hours)
            )
            heights.append(
                waves.recorded_heights(wave) if len(wave) else waves.gamma_heights(mean_wave)
            )
            spells.append(
                rains.fitted(rain)
                if len(rain)
                else rains.from_figures(per_hour, climate.wet_share, climate.rain_spread, hours)
            )
        sea = waves.fitted(records.wave, records.wind, records.month) if records else None
        return cls(
            step,
            chains,
            spells,
            sea or waves.stated(hours),
            heights,
            np.array(survey.months["wind_ms"][:12]),
            np.array(rates),
        )

    def generate(self, years: int, with_waves: bool = True) -> Series:
        """Years of weather at the records' own step, or else at steps of ten minutes.

        Each month is scaled to its mean over all the years, so ask for some tens of them.
        """
        month = months_of(-(-years * YEAR // self.step), self.step)
        random = np.random.default_rng(0)
        wind = winds.generate(self.chains, month, random.random(len(month)))
        wind = _scaled(wind, month, self.mean_wind)
        wave = np.broadcast_to(np.nan, wind.shape)
        if with_waves:
            wave = waves.generate(self.sea, self.heights, wind, month, random.random(len(month)))
        rain = rains.generate(self.spells, month, np.uint64(branch(np.uint64(0), 0)))
        return Series(self.step, wind, wave, _scaled(rain, month, self.mean_rain))

    def waves_for(self, series: Series) -> Floats:
        """Waves for recorded winds that have no wave records beside them."""
        draws = np.random.default_rng(0).random(len(series.wind))
        sea = waves.stated(series.step / HOUR)
        return waves.generate(sea, self.heights, series.wind, series.month, draws)


@kernel
def _scaled(values: Floats, month: Array, wanted: Floats) -> Floats:
    """Scale the values in place, so that each month has its wanted mean.

    A century of ten-minute steps takes 10 ms here, and 64 ms with `np.bincount`.
    """
    factors, counts = np.zeros(12), np.zeros(12)
    start = 0
    while start < len(values):  # A month at a time, so that its sum stays in a register.
        now = month[start]
        total = factors[now]
        step = start
        while step < len(values) and month[step] == now:
            total += values[step]
            step += 1
        factors[now] = total
        counts[now] += step - start
        start = step
    for now in range(12):
        factors[now] = wanted[now] / (factors[now] / counts[now] if factors[now] > 0 else 1.0)
    for step in range(len(values)):
        values[step] *= factors[month[step]]
    return values


def _known(values: Floats) -> Floats:
    return values[~np.isnan(values)]
