"""The figures of `advise`: the coming work, and the budget."""

import math
from itertools import cycle, product

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wtmaint.inputs.phrases import counted
from wtmaint.output.figures import BLACK, SHADES, Chart, Tables, canvas, label_amounts, legend_below
from wtmaint.output.wording import rounded

_MOST_TURBINES = 100
_NOT_COSTS = ["year", "mean", "p10", "p50", "p90", "expected_parts", "currency"]


def plan(tables: Tables) -> Figure | None:
    """Until every turbine has had a job, and for a month at least."""
    jobs = tables["plan"].fillna({"turbine": ""})
    if jobs.empty:
        return None
    jobs = jobs.assign(
        date=pd.to_datetime(jobs["date"]), turbine=jobs["turbine"].replace("", "(farm)")
    )
    firsts = jobs.groupby("turbine", sort=False)["date"].min().head(_MOST_TURBINES)
    end = max(firsts.max(), firsts.min() + pd.Timedelta(days=31))
    jobs = jobs[(jobs["date"] <= end) & jobs["turbine"].isin(firsts.index)]
    names = sorted(firsts.index, key=lambda name: name != "(farm)")
    first, last = (f"{day.day} {day:%B %Y}" for day in (firsts.min(), jobs["date"].max()))
    when = f"on {first}" if first == last else f"from {first} to {last}"
    figure, (axes,) = canvas(
        f"{counted(len(jobs), 'job')} {when}, if nothing new fails",
        height=2.4 + min(0.25 * len(names), 0.11 * len(names) + 1.5),
    )
    for (action, rows), colour, marker in zip(
        jobs.groupby("action"), cycle(SHADES), cycle("osD^vPX*"), strict=False
    ):
        axes.plot(
            rows["date"],
            rows["turbine"].map(names.index),
            marker,
            color=colour,
            markersize=5,
            label=str(action),
        )
    axes.set_yticks(
        range(len(names)), [name[:24] for name in names], size=9 if len(names) < 25 else 7
    )
    margin = (end - firsts.min()) / 30
    axes.set(
        xlim=(firsts.min() - margin, end + margin), ylim=(len(names) - 0.3, -0.7), ylabel="turbine"
    )
    axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))  # type: ignore[no-untyped-call]
    legend_below(figure, axes)
    return figure


def budget(tables: Tables) -> Figure:
    years = tables["budget"]
    currency = tables["budget"]["currency"].iloc[0]
    dearest = years.iloc[int(years["mean"].to_numpy().argmax())]
    figure, (axes,) = canvas(
        f"The dearest year is {dearest['year']}, at {rounded(dearest['mean'])} {currency} "
        "on average"
    )
    below = np.zeros(len(years))
    kinds = years.drop(columns=_NOT_COSTS)
    styles = cycle(product((1.0, 0.4), SHADES))  # The colours come again, paler.
    for (name, costs), (alpha, colour) in zip(
        kinds.loc[:, kinds.any()].items(), styles, strict=False
    ):
        label = str(name).replace("_", " ")
        axes.bar(years["year"], costs, bottom=below, color=colour, alpha=alpha, label=label)
        below += costs.to_numpy()
    spread = [years["p50"] - years["p10"], years["p90"] - years["p50"]]
    axes.errorbar(
        years["year"],
        years["p50"],
        spread,
        fmt="o",
        color=BLACK,
        markersize=3,
        linewidth=1,
        capsize=math.ceil(40 / len(years)),
        label="median, and 10% to 90%",
    )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    label_amounts(axes.yaxis, "cost", currency, years["p90"].max())
    legend_below(figure, axes)
    return figure


CHARTS = {"plan": Chart(("plan",), plan), "budget": Chart(("budget",), budget)}
