"""The grouping model's own figures."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wtmaint.inputs.fields import MONTHS
from wtmaint.output.charts import leader, palette_of
from wtmaint.output.figures import BLACK, Chart, Tables, canvas, grouped_bars, legend_below


def _with_work(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The rows of the policies that do any preventive work."""
    return table[table.groupby("policy")[column].transform("sum") > 0]


def group_sizes(tables: Tables) -> Figure | None:
    sizes = _with_work(tables["group_sizes"], "trips")
    if sizes["jobs_from"].nunique() < 2:
        return None
    spans = zip(sizes["jobs_from"], sizes["jobs_to"], strict=True)
    sizes = sizes.assign(
        jobs=[f"{low} to {high}" if high > low else str(low) for low, high in spans]
    )
    policy, rows = leader(tables, sizes)
    usual = rows["jobs"].iloc[int(rows["trips"].to_numpy().argmax())]
    figure, (axes,) = canvas(f"Under {policy}, the usual number of jobs on a trip is {usual}")
    grouped_bars(axes, sizes, "jobs", "trips", palette_of(tables, sizes))
    axes.set(xlabel="preventive jobs on the trip", ylabel="trips in 100 lives of the farm")
    legend_below(figure, axes)
    return figure


def ages(tables: Tables) -> Figure | None:
    jobs, trips = tables["renewal_ages"], tables["trip_ages"]
    if jobs.empty:
        return None
    palette = palette_of(tables, jobs)
    policy, rows = leader(tables, jobs)
    mean = np.average(rows["age"], weights=rows["jobs"])
    figure, (spread, by_rank) = canvas(
        f"Under {policy}, turbines are renewed at {mean:.0f} months on average", columns=2
    )
    for name, rows in jobs.groupby("policy", sort=False):
        colour = palette[str(name)]
        shares = 100 * rows["jobs"].cumsum() / rows["jobs"].sum()
        ages = [rows["age"].min(), *rows["age"]]
        spread.step(ages, [0, *shares], where="post", color=colour, label=str(name))
        ranks = trips[trips["policy"] == name]
        ranks = ranks[ranks["trips"] >= 0.02 * ranks["trips"].max()]
        by_rank.plot(ranks["rank"], ranks["mean_age"], ".-", color=colour)
    spread.set(title="Age at renewal", xlabel="age (months)", ylabel="jobs up to that age (%)")
    by_rank.set(title="Along a trip", xlabel="job of the trip", ylabel="mean age (months)")
    by_rank.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend_below(figure, spread)
    return figure


def action_values(tables: Tables) -> Figure:
    values = tables["action_values"]
    policy = values["policy"].iloc[-1]
    grid = values[values["policy"] == policy].pivot_table("value", "month", "jobs", dropna=False)
    best = grid.idxmax(axis=1)
    going = best[best > 0]
    finding = "stays at home in every month"
    if len(going):
        finding = f"goes out in {len(going)} of the months, with up to {going.max()} jobs"
    figure, (axes,) = canvas(f"In a farm with a quarter of its turbines old, {policy} {finding}")
    behind = grid.sub(grid.max(axis=1), axis=0)
    image = axes.pcolormesh(grid.columns, grid.index, behind, shading="nearest")
    axes.plot(best, best.index, "o", color=BLACK, markerfacecolor="white", label="its choice")
    axes.set_yticks(grid.index, [MONTHS[month - 1][:3] for month in grid.index])
    axes.set(xlabel="preventive jobs")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.invert_yaxis()
    axes.grid(visible=False)
    figure.colorbar(image, ax=axes, label="the network's score, less the month's best")
    legend_below(figure, axes)
    return figure


CHARTS = {
    "group-sizes": Chart(("summary", "group_sizes"), group_sizes),
    "ages": Chart(("summary", "renewal_ages", "trip_ages"), ages, side_by_side=True),
    "action-values": Chart(("action_values",), action_values),
}
