"""The figures of `wtmaint site`."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from wtmaint.inputs.fields import MONTHS
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    Chart,
    Tables,
    canvas,
    label_months,
    legend_below,
)
from wtmaint.output.wording import amount

_PANELS = {
    "wind_ms": ("mean wind (m/s)", BLUE),
    "wave_m": ("mean wave height (m)", GREEN),
    "rain_mm": ("rain (mm)", SKY),
    "access": ("moments that start a working window", ORANGE),
    "coverage": ("wind records present", GREY),
}


def _months(tables: Tables) -> pd.DataFrame:
    return tables["summary"].head(12).drop(columns="month").astype(float).set_axis(range(1, 13))


def _extremes(values: "pd.Series[float]") -> tuple[int, int]:
    """The months of the lowest and the highest."""
    months = values.sort_values().index
    return months[0], months[-1]


def _bars(axes: Axes, values: "pd.Series[float]", colour: str, label: str | None = None) -> None:
    axes.bar(values.index, values, color=colour, label=label)
    label_months(axes)


def weather(tables: Tables) -> Figure:
    """A panel for each quantity by month, with the generated weather beside the records."""
    months = _months(tables)
    figures = months.reindex(columns=[*_PANELS, *(f"generated_{name}" for name in _PANELS)])
    shown = [
        name for name in _PANELS if figures[[name, f"generated_{name}"]].notna().any(axis=None)
    ]
    wind = months["wind_ms"].dropna()
    calmest, windiest = (f"{MONTHS[k - 1]} ({wind[k]:.1f} m/s)" for k in _extremes(wind))
    finding = f"The wind is strongest in {windiest}, and weakest in {calmest}"
    if wind.nunique() == 1:
        finding = f"The mean wind is {wind.max():.1f} m/s"
    figure, panels = canvas(finding, len(shown), height=1.2 + 1.7 * len(shown), sharex=True)
    for axes, name in zip(panels, shown, strict=True):
        title, colour = _PANELS[name]
        axes.update_datalim([(1, 0)])  # A panel without bars starts at zero too.
        _bars(axes, figures[name], colour, "as recorded or stated")
        if (generated := figures[f"generated_{name}"]).notna().any():
            axes.plot(generated, "D", color=BLACK, markerfacecolor="white", label="generated")
        axes.set_title(title)
        if name in ("access", "coverage"):
            axes.yaxis.set_major_formatter(PercentFormatter(1.0))
    if "hub_wind_ms" in months and not months["hub_wind_ms"].equals(months["wind_ms"]):
        panels[0].plot(months["hub_wind_ms"], "o", color=BLACK, label="at the hub")
    legend_below(figure, panels[0])
    return figure


def income(tables: Tables) -> Figure | None:
    """The income by month, or the power if there is no price."""
    months = _months(tables)
    if "power_kw" not in months:
        return None
    priced = months["income_per_day"].notna().any()
    values = months["income_per_day" if priced else "power_kw"].dropna()
    what, unit = ("Income", "per day") if priced else ("Mean power", "kW")
    low, high = (
        f"{amount(values[k], 10 * values.max())} {unit} in {MONTHS[k - 1]}"
        for k in _extremes(values)
    )
    finding = f"{what} runs from {low} to {high}"
    if values.nunique() == 1:
        finding = f"{what} is {amount(values.max(), 10 * values.max())} {unit}"
    figure, (axes,) = canvas(finding)
    _bars(axes, values, ORANGE, "each month")
    axes.set_ylabel("income per day (in the price's currency)" if priced else "mean power (kW)")
    if "income_cosine" in months:
        axes.plot(months["income_cosine"], "o-", color=BLACK, label="cosine fit")
        legend_below(figure, axes)
    return figure


def wind_speeds(tables: Tables) -> Figure:
    """The wind's histogram, under the power curve if there is one."""
    speeds = tables["wind_speeds"]
    median = speeds.loc[speeds["share"].cumsum() >= 0.5, "wind_ms"].iloc[0]
    finding = f"Half of the time the wind is below about {median:g} m/s"
    if has_curve := "power_kw" in speeds:
        running = speeds.loc[speeds["power_kw"] > 0, "share"].sum()
        finding = f"The turbine makes some power {running:.0%} of the time"
    figure, (axes,) = canvas(finding)
    axes.bar(
        speeds["wind_ms"], speeds["share"], width=0.45, color=BLUE, label="share of the records"
    )
    axes.set_xlabel("wind at the hub (m/s)" if has_curve else "wind (m/s)")
    axes.set_ylabel("share of the records")
    axes.yaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
    if has_curve:
        power = axes.twinx()
        power.plot(speeds["wind_ms"], speeds["power_kw"], color=ORANGE, linewidth=2)
        power.set(ylabel="power (kW)", ylim=(0, None))
        power.grid(visible=False)
        axes.plot([], [], color=ORANGE, linewidth=2, label="power curve")
        legend_below(figure, axes)
    return figure


CHARTS = {
    "weather": Chart(("summary",), weather),
    "income": Chart(("summary",), income),
    "wind-speeds": Chart(("wind_speeds",), wind_speeds),
}
