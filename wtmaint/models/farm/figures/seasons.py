"""How a farm does through its months, its years, and the days of one year."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted
from wtmaint.output.charts import leader, palette_of
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    VERMILION,
    Tables,
    canvas,
    label_amounts,
    label_months,
    legend_below,
)
from wtmaint.output.wording import rounded


def availability(tables: Tables) -> Figure:
    months = tables["availability"]
    palette = palette_of(tables, months)
    policy, rows = leader(tables, months)
    low, high = (rows.iloc[int(k)] for k in rows["availability"].to_numpy().argsort()[[0, -1]])
    figure, (axes,) = canvas(
        f"Under {policy}, availability runs from {low['availability']:.1f}% in "
        f"{MONTHS[low['month'] - 1]} to {high['availability']:.1f}% in {MONTHS[high['month'] - 1]}"
    )
    for name, rows in months.groupby("policy", sort=False):
        colour = palette[str(name)]
        axes.plot(rows["month"], rows["availability"], ".-", color=colour, label=str(name))
        axes.fill_between(
            rows["month"], rows["p10"], rows["p90"], color=colour, alpha=0.1, linewidth=0
        )
    axes.set(title="The mean, and 10% to 90% of such months", ylabel="time availability (%)")
    label_months(axes)
    legend_below(figure, axes)
    return figure


def years(tables: Tables) -> Figure | None:
    """A partial last year is left out, because its amounts would look like a fall."""
    policy, lenders = leader(tables, tables["lenders"])
    whole_years, currency, best = lenders[["years", "currency", "policy"]].iloc[0]
    if whole_years < 2:
        return None
    yearly = tables["yearly"]
    first_year = yearly.loc[yearly["policy"] == best, "year"].min()
    # Runs and scenarios may label their years differently, and have more or fewer.
    passed = yearly["year"] - yearly.groupby("policy")["year"].transform("min")
    own_years = yearly["policy"].map(tables["lenders"].groupby("policy")["years"].first())
    shown = yearly.assign(year=first_year + passed)[passed < own_years]
    p90 = lenders.set_index("metric")["lenders_p90"]
    figure, panels = canvas(
        f"Under {policy}, nine years of ten have an availability above "
        f"{p90['time_availability']:.1f}%, and nine of ten an OPEX below "
        f"{rounded(p90['opex'])} {currency}",
        rows=2,
        columns=2,
        height=6.6,
        sharex=True,
    )
    palette = palette_of(tables, shown)
    metrics = {
        "time_availability": ("time availability", "%"),
        "energy_mwh": ("energy", "MWh"),
        "opex": ("OPEX", currency),
        "lost_revenue": ("lost revenue", currency),
    }
    for axes, (metric, (what, unit)) in zip(panels, metrics.items(), strict=True):
        rows = shown[shown["metric"] == metric]
        _draw_years(axes, rows, best, palette)
        label_amounts(axes.yaxis, what, unit, rows["p90"].max())
    panels[0].set_title("The mean of each whole year, undiscounted")
    for axes in panels[2:]:
        axes.set(xlabel="year", ylim=(0, 1.05 * axes.get_ylim()[1]))
    legend_below(figure, panels[0])
    return figure


def _draw_years(axes: Axes, rows: pd.DataFrame, best: str, palette: dict[str, str]) -> None:
    for policy, own in rows.groupby("policy", sort=False):
        colour = palette[str(policy)]
        name = str(policy)
        axes.plot(own["year"], own["mean"], ".-", color=colour, linewidth=1.2, label=name)
        if policy == best:
            band = axes.fill_between(own["year"], own["p10"], own["p90"], color=colour, alpha=0.2)
            band.set(linewidth=0, label="its 10% to 90% of futures")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))


def timeline(tables: Tables) -> Figure:
    policy, days = leader(tables, tables["timeline"])
    days = days.tail(365)
    period = "one year" if len(days) == 365 else counted(len(days), "day")
    most = days["turbines_down"].max()
    figure, (outages, weather) = canvas(
        f"In {period} under {policy}, the worst day averages {most:,.1f} turbines down",
        rows=2,
        height=5.6,
        sharex=True,
    )
    outages.plot(
        days["day"], days["turbines_down"], color=BLACK, linewidth=1, label="turbines down"
    )
    for name, colour in zip(
        days.filter(regex="^charter_"), (ORANGE, GREEN, PURPLE, VERMILION), strict=False
    ):
        if not days[name].any():
            continue
        outages.fill_between(
            days["day"],
            0,
            days[name],
            step="mid",
            color=colour,
            alpha=0.3,
            linewidth=0,
            transform=outages.get_xaxis_transform(),
            label=f"{str(name).removeprefix('charter_')} on charter",
        )
    outages.set(ylabel="turbines down", ylim=(0, None))
    column = "wave_m"
    label = "highest waves of the shift (m)"
    if "by_vessel" in tables and tables["by_vessel"]["wave_m"].isna().all():
        column = "wind_ms"
        label = "mean wind of the shift (m/s)"
    weather.plot(days["day"], days[column], color=BLUE, linewidth=1)
    weather.set(xlabel="day of the episode", ylabel=label, ylim=(0, None))
    legend_below(figure, outages)
    return figure
