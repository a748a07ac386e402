"""The weather of the coming days, hour by hour, in one or more equally likely members."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats


@dataclass(frozen=True)
class Forecast:
    """Hours count from today's midnight by the site's clock. What is not forecast is NaN."""

    source: str
    """The files' names."""
    today: date
    wind: Floats
    """[member, hour], in m/s at the hub."""
    wave: Floats
    """[member, hour], in m."""
    prices: Floats
    """[hour], per MWh."""

    @property
    def members(self) -> int:
        return len(self.wind)

    @property
    def days(self) -> int:
        return len(self.prices) // 24

    @property
    def dates(self) -> list[date]:
        return [self.today + timedelta(days=day) for day in range(self.days)]

    @property
    def has_waves(self) -> bool:
        return not np.isnan(self.wave).all()

    @property
    def is_known(self) -> Bools:
        """[hour]: whether every member has its wind, and its waves if the forecast has any."""
        values = self.wind + self.wave if self.has_waves else self.wind
        return np.asarray(~np.isnan(values).any(axis=0))


def central(values: Floats) -> Floats:
    """[hour]: the lowest value that at least half of the members keep within."""
    return np.asarray(np.quantile(values, 0.5, axis=0, method="lower"))
