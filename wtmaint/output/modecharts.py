"""The figures of a farm's failure modes: their rates and costs, and their trend with age."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.verdict import ALL_REPAIRS, Effect
from wtmaint.output.figures import BLACK, BLUE, GREY, VERMILION, Tables, canvas, legend_below
from wtmaint.output.modes import tells_repairs, trend_of_all
from wtmaint.output.wording import rounded

_MOST_MODES = 60
_MOST_PANELS = 6
_COLOURS = {Effect.REPAIR: BLUE, Effect.RENEWAL: VERMILION}


def rates(tables: Tables) -> Figure | None:
    """Each mode's rate with its interval, and beside it what its parts cost in a year."""
    summary = tables["summary"]
    if not tells_repairs(summary) or not (summary["rate_per_year"] > 0).any():
        return None
    modes = summary[summary["rate_per_year"] > 0]
    modes = modes.assign(cost=modes["rate_per_year"] * modes["parts"].astype(float))
    has_costs = modes["cost"].sum() > 0
    order = ["cost", "rate_per_year"] if has_costs else ["rate_per_year"]
    shown = modes.sort_values(order, ascending=False).head(_MOST_MODES).reset_index(drop=True)
    height = max(3.0, 1.7 + 0.19 * len(shown))
    figure, panels = canvas(_title(modes, has_costs), 1, 1 + has_costs, height, sharey=True)
    for effect, rows in shown.groupby("effect"):
        colour = _COLOURS[Effect(str(effect))]
        ends = rows["rate_low"], rows["rate_high"]
        panels[0].hlines(rows.index, *ends, color=colour, linewidth=1.2)
        label = f"{effect}, with its 95% interval"
        panels[0].plot(rows["rate_per_year"], rows.index, "o", color=colour, ms=4, label=label)
        if has_costs:
            spread = np.abs(
                np.array(ends) * rows["parts"].to_numpy(float) - rows["cost"].to_numpy()
            )
            bars = {"xerr": spread, "error_kw": {"linewidth": 0.8, "ecolor": BLACK}}
            panels[1].barh(rows.index, rows["cost"], color=colour, **bars)
    if shown["published_rate"].notna().any():
        panels[0].plot(shown["published_rate"], shown.index, "|", color=BLACK, label="published")
    panels[0].set(xscale="log", xlabel="failures per turbine per year", ylim=(len(shown), -1))
    panels[0].set_yticks(shown.index, shown["component"].str.slice(0, 40), size=8.5)
    if has_costs:
        panels[1].set(xlabel="cost of parts per turbine per year", xlim=(0, None))
    for axes in panels:
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    legend_below(figure, panels[0])
    return figure


def _title(modes: pd.DataFrame, has_costs: bool) -> str:
    total = modes["rate_per_year"].sum()
    title = f"A turbine has {rounded(total)} failures a year"
    if len(modes) == 1:
        return title
    first = modes.nlargest(1, "cost" if has_costs else "rate_per_year").iloc[0]
    title += (
        f"; {first['component']} makes {rounded(100 * first['rate_per_year'] / total, 2)}% of them"
    )
    if has_costs:
        title += f", and {first['cost'] / modes['cost'].sum():.0%} of the cost of parts"
    return title


def ageing(tables: Tables) -> Figure:
    """The rate of repairs by the age of the part, for all of them and for each that has a trend."""
    by_age = tables["ageing"]
    names = list(by_age["component"].unique())
    trend = trend_of_all(by_age)
    title = f"The rate of all repairs {trend or 'shows no clear trend'} with age"
    if others := names[1:]:
        which = joined(others) if len(others) <= 2 else counted(len(others), "mode")
        title += f"; the rate of {which} has a trend of its own"
    names = names[:_MOST_PANELS]
    columns = min(len(names), 2)
    rows = math.ceil(len(names) / columns)
    figure, panels = canvas(title, rows, columns, height=max(4.2, 1.2 + 2.6 * rows))
    for axes, name in zip(panels, names, strict=False):
        _panel(axes, name, by_age[by_age["component"] == name])
    legend_below(figure, panels[0])
    for axes in panels[len(names) :]:
        axes.remove()
    return figure


def _panel(axes: Axes, name: str, bands: pd.DataFrame) -> None:
    ages = (bands["from_years"] + bands["to_years"]) / 2
    ends = bands["rate_low"], bands["rate_high"]
    axes.vlines(ages, *ends, color=BLUE, linewidth=1.2)
    axes.plot(
        ages, bands["rate_per_year"], "o", color=BLUE, label="at each age, with its 95% interval"
    )
    mean = np.average(bands["rate_per_year"], weights=bands["turbine_years"])
    axes.axhline(mean, color=GREY, linestyle="--", label="at all ages")
    # The last band may hold a few days alone, and its interval would flatten the others.
    is_watched = bands["turbine_years"] > 0.1 * bands["turbine_years"].max()
    axes.set(
        title=name if name != ALL_REPAIRS else "all repairs together",
        xlabel="age of the part (years)",
        ylabel="repairs per turbine per year",
        xlim=(0, bands["to_years"].max()),
        ylim=(0, 1.15 * bands.loc[is_watched, "rate_high"].max()),
    )
