"""The erosion model's own figures."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, PercentFormatter

from wtmaint.inputs.fields import MONTHS
from wtmaint.output.charts import leader, palette_of
from wtmaint.output.figures import (
    BLACK,
    Chart,
    Tables,
    canvas,
    grouped_bars,
    label_months,
    legend_below,
)
from wtmaint.output.summaries import is_comparison
from wtmaint.output.wording import rounded


def _without_never(table: pd.DataFrame) -> pd.DataFrame:
    """`never` would stretch every axis, so it is shown only when it stands alone."""
    others = table[~table["policy"].str.startswith("never")]
    return others if len(others) else table


def estimate(tables: Tables) -> Figure:
    months = _without_never(tables["months"])
    attempts = tables["attempt_estimates"]
    palette = palette_of(tables, months)
    policy, rows = leader(tables, months)
    figure, (course, tried) = canvas(
        f"Under {policy}, the estimated damage averages {rows['mean_estimate'].mean():.2f}",
        columns=2,
        width_ratios=(3, 2),
    )
    for name, rows in months.groupby("policy", sort=False):
        colour = palette[str(name)]
        years = rows["month"] / 12
        own = attempts[attempts["policy"] == name]
        course.plot(years, rows["mean_estimate"], color=colour, linewidth=1, label=str(name))
        course.fill_between(years, rows["p10"], rows["p90"], color=colour, alpha=0.13, linewidth=0)
        tried.plot(own["estimate"], own["share"], ".-", color=colour)
    course.set(
        title="The mean, and 10% to 90% of turbines", xlabel="year", ylabel="estimated damage"
    )
    tried.set(title="When a repair is tried", xlabel="estimated damage", ylabel="share of attempts")
    tried.yaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
    legend_below(figure, course)
    return figure


def attempts(tables: Tables) -> Figure:
    months = _without_never(tables["months"])
    gaps = tables["repair_gaps"]
    months = months.assign(
        year=(months["month"] - 1) // 12 + 1, of_year=(months["month"] - 1) % 12 + 1
    )
    palette = palette_of(tables, months)
    policy, rows = leader(tables, months)
    busiest = MONTHS[int(rows.groupby("of_year")["repair"].mean().to_numpy().argmax())]
    finding = f"Under {policy}, a repair is tried in {rows['repair'].mean():.0%} of the months"
    if rows["repair"].any():
        finding += f", most often in {busiest}"
    figure, (by_year, by_month, by_rate, shares) = canvas(finding, 2, 2, height=7.2)
    for name, rows in months.groupby("policy", sort=False):
        colour = palette[str(name)]
        own = gaps[(gaps["policy"] == name) & (gaps["repairs"] >= 5)]
        by_year.plot(rows.groupby("year")["repair"].mean(), ".-", color=colour)
        by_month.plot(rows.groupby("of_year")["repair"].mean(), ".-", color=colour)
        by_rate.errorbar(own["rate"], own["months"], 1.96 * own["stderr"], marker=".", color=colour)
    actions = months.groupby("policy", sort=False, as_index=False)[
        ["operate", "inspect", "repair"]
    ].mean()
    grouped_bars(shares, actions.melt("policy"), "variable", "value", palette)
    by_year.set(title="Repair attempts by year", xlabel="year", ylabel="share of months")
    by_year.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    by_month.set(title="By calendar month", ylabel="share of months")
    label_months(by_month, short=True)
    by_rate.set(title="Time between repairs", xlabel="estimated damage a year", ylabel="months")
    shares.set(title="The actions", ylabel="share of months")
    for axes in (by_year, by_month, shares):
        axes.yaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
        axes.set_ylim(0, None)
    legend_below(figure, shares)
    return figure


def costs(tables: Tables) -> Figure | None:
    summary, episodes = tables["summary"], tables["episodes"]
    if not is_comparison(summary) or not (episodes["objective"] > 0).all():
        return None
    summary = summary.drop_duplicates("policy")
    palette = palette_of(tables, summary)
    policy, best = leader(tables, summary)
    unit, mean, median = best.iloc[0][["unit", "mean", "median"]]
    figure, (tail, boxes) = canvas(
        f"Under {policy}, a life costs {rounded(mean, 2)} {unit} on average, and half of all lives "
        f"cost less than {rounded(median, 2)}",
        rows=2,
        height=5 + 0.3 * len(summary),
        sharex=True,
    )
    above = np.geomspace(1, max(1e-3, 1 / summary["episodes"].max()), 300)
    for position, name in enumerate(summary["policy"]):
        values = episodes.loc[episodes["policy"] == name, "objective"]
        colour = palette[name]
        tail.plot(np.quantile(values, 1 - above), 100 * above, color=colour, label=name)
        boxes.boxplot(
            [values],
            positions=[position],
            orientation="horizontal",
            whis=(5, 95),
            widths=0.6,
            showfliers=False,
            patch_artist=True,
            boxprops={"facecolor": colour},
            medianprops={"color": BLACK},
        )
        boxes.plot(values.mean(), position, "D", color=BLACK, markerfacecolor="white")
    tail.set(xscale="log", yscale="log", ylabel="lives that cost more (%)")
    tail.yaxis.set_major_formatter("{x:g}")
    boxes.set(title="Quartiles, 5% and 95%, and the mean", xlabel=f"cost ({unit})", yticks=[])
    low, high = tail.get_xlim()
    boxes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if high < 1000 * low else (1,)))
    boxes.xaxis.set(major_formatter="{x:,.0f}", minor_formatter=NullFormatter())
    boxes.invert_yaxis()
    legend_below(figure, tail)
    return figure


CHARTS = {
    "estimate": Chart(("summary", "months", "attempt_estimates"), estimate, side_by_side=True),
    "attempts": Chart(("summary", "months", "repair_gaps"), attempts),
    "costs": Chart(("summary", "episodes"), costs, side_by_side=True),
}
