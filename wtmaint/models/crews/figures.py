"""The crews model's own figures."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from wtmaint.output.charts import leader, palette_of
from wtmaint.output.figures import BLACK, ORANGE, Chart, Tables, canvas, legend_below


def interventions(tables: Tables) -> Figure | None:
    lives, powers = tables["jobs_by_life"], tables["jobs_by_power"]
    if lives.empty:
        return None
    palette = palette_of(tables, powers)
    policy, rows = leader(tables, lives)
    rows = rows.sort_values("remaining_life")
    share = rows["jobs"].cumsum() / rows["jobs"].sum()
    median, far = (rows["remaining_life"][share >= level].iloc[0] for level in (0.5, 0.99))
    late = rows["jobs"][rows["remaining_life"] == 0].sum() / rows["jobs"].sum()
    figure, (by_life, by_power) = canvas(
        f"Under {policy}, half of the jobs come within {median} days of the failure, and "
        f"{late:.1%} after it",
        columns=2,
    )
    days = np.arange(max(10, min(2 * far, 1000)) + 1)
    for name, rows in powers.groupby("policy", sort=False):
        colour = palette[str(name)]
        own = lives[lives["policy"] == name]
        jobs = own.set_index("remaining_life")["jobs"].reindex(days, fill_value=0)
        by_life.plot(days[1:], jobs.iloc[1:], color=colour, label=str(name))
        by_life.plot(0, jobs.iloc[0], "X", color=colour)
        rate = rows["jobs_per_1000_days"]
        margin = 1.96 * rate / np.sqrt(rows["jobs"].clip(lower=1))
        by_power.plot(rows["power"], rate, ".-", color=colour)
        by_power.fill_between(rows["power"], rate - margin, rate + margin, color=colour, alpha=0.15)
    by_life.set(
        title="By true remaining life; a cross is corrective work",
        xlabel="remaining life (days)",
        ylabel="jobs in an episode",
    )
    by_life.set_yscale("symlog", linthresh=1)
    by_life.yaxis.set_major_formatter("{x:g}")
    by_life.set_ylim(0, None)
    by_power.set(
        title="By the day's power",
        xlabel="share of full power",
        ylabel="jobs in 1,000 turbine-days at that power",
        ylim=(0, None),
    )
    by_power.xaxis.set_major_formatter(PercentFormatter(1.0))
    legend_below(figure, by_life)
    return figure


def power(tables: Tables) -> Figure:
    days = tables["power"]
    days = days[days["policy"] == days["policy"].iloc[0]]
    miss = (days["forecast"] - days["true"]).abs().mean()
    figure, (axes,) = canvas(
        f"The morning's forecast misses the first turbine's power by {miss:.1%} of full power",
        height=3.6,
    )
    axes.plot(days["day"], days["true"], color=BLACK, linewidth=1, label="true")
    axes.plot(days["day"], days["forecast"], ".", color=ORANGE, label="forecast")
    axes.set(xlabel="day", ylabel="share of full power")
    axes.yaxis.set_major_formatter(PercentFormatter(1.0))
    legend_below(figure, axes)
    return figure


CHARTS = {
    "interventions": Chart(
        ("summary", "jobs_by_life", "jobs_by_power"), interventions, side_by_side=True
    ),
    "power": Chart(("power",), power),
}
