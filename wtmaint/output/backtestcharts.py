"""The figure of `wtmaint backtest`."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wtmaint.output import backtests
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    VERMILION,
    Chart,
    Tables,
    canvas,
    label_amounts,
    legend_below,
)

_MOST_LABELS = 12


def months(tables: Tables) -> Figure:
    """A panel for each metric: the model's band in each month, and the actual value on it."""
    summary = tables["summary"]
    figure, panels = canvas(
        backtests.headline(summary), len(summary), height=1.6 + 2.3 * len(summary), sharex=True
    )
    for axes, row in zip(panels, summary.to_dict("records"), strict=True):
        own = tables["backtest"][tables["backtest"]["metric"] == row["metric"]]
        _draw_band(axes, own)
        label_amounts(axes.yaxis, backtests.NAMES[row["metric"]], row["unit"], own["p90"].max())
        actual, mean = (backtests.figure(row[name], row["metric"]) for name in ("actual", "mean"))
        axes.set_title(
            f"{'Consistent' if row['consistent'] else 'Not consistent'}: a mean of {actual}, "
            f"against the model's {mean}; {backtests.accepted(row).replace('%', '')} could pass"
        )
    _label_months(panels[-1], pd.to_datetime(own["month"]))
    legend_below(figure, panels[0])
    return figure


def _draw_band(axes: Axes, rows: pd.DataFrame) -> None:
    at = np.arange(len(rows))
    edges = np.append(at, len(rows)) - 0.5
    band = "model: 8 of 10 episodes"
    axes.stairs(
        rows["p90"], edges, baseline=rows["p10"], fill=True, color=BLUE, alpha=0.2, label=band
    ).sticky_edges.y.clear()
    axes.stairs(rows["mean"], edges, baseline=None, color=BLUE, label="model: mean")
    size = 5 if len(rows) <= 60 else 3
    for is_within, marker, colour, label in [
        (True, "o", BLACK, "actual"),
        (False, "D", VERMILION, "actual, outside the band"),
    ]:
        chosen = rows["within"].isin([is_within]).to_numpy(bool)
        axes.plot(at[chosen], rows["actual"][chosen], marker, color=colour, ms=size, label=label)
    axes.set_xlim(edges[0], edges[-1])
    axes.grid(visible=False, axis="x")


def _label_months(axes: Axes, months: "pd.Series[pd.Timestamp]") -> None:
    least = len(months) / _MOST_LABELS
    step = next((step for step in (1, 2, 3, 6) if step >= least), 12 * math.ceil(least / 12))
    at = np.flatnonzero((12 * months.dt.year + months.dt.month - 1) % step == 0)
    axes.set_xticks(at, months.iloc[at].dt.strftime("%b\n%Y" if step < 12 else "%Y"))


CHARTS = {"backtest": Chart(("summary", "backtest"), months)}
