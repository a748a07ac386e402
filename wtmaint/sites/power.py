"""A turbine's power curve."""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.sites.notes import Note


@dataclass(frozen=True)
class PowerCurve:
    """Power in kW by wind at the hub in m/s: linear between its points, and zero outside them."""

    speeds: Floats
    kilowatts: Floats
    note: Note

    def __call__(self, wind: Floats) -> Floats:
        return np.interp(wind, self.speeds, self.kilowatts, left=0.0, right=0.0)

    def mean_under_weibull(self, mean_wind: float, shape: float) -> float:
        """The mean power in a wind that follows a Weibull law, by the midpoint rule."""
        edges = np.linspace(0, self.speeds[-1], 4001)
        scale = max(mean_wind, 1e-9) / math.gamma(1 + 1 / shape)
        chances = -np.diff(np.exp(-((edges / scale) ** shape)))
        return float(chances @ self((edges[1:] + edges[:-1]) / 2))
