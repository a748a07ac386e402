"""The figures of `optimize`: what each candidate trades for what, and what each key does."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from pandas.api.types import is_float_dtype, is_integer_dtype

from wtmaint.output.charts import label_objective
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    Chart,
    Tables,
    canvas,
    label_amounts,
    legend_below,
)
from wtmaint.output.summaries import estimates, indicators_of, sign_of, unit_of, varied_keys
from wtmaint.output.wording import rounded, spelt_keys

_SHOWN = 0.8
"""The share of the candidates that a figure keeps. The worst would squash all the others."""
_MOST_KEYS = 12
_MOST_IN_A_TITLE = 110


def trade_off(tables: Tables) -> Figure | None:
    """OPEX against availability. Without those, the objective against an indicator or the tail."""
    summary, trials = _drawn(tables)
    limits = tables.get("requirements", pd.DataFrame(columns=["requirement", "column", "limit"]))
    best = summary.iloc[0]
    is_a_farm = {"opex", "time_availability"} <= set(summary.columns)
    if is_a_farm:
        by_energy = set(limits["column"]) & {"time_availability", "energy_availability"}
        x = "energy_availability" if by_energy == {"energy_availability"} else "time_availability"
        y = "opex"
        figures = f"{best[x]:.1f}% availability for an OPEX of {rounded(best[y])}"
    else:
        others = [*limits["column"], *indicators_of(summary).columns]
        varying = [name for name in others if name in trials and trials[name].nunique() > 1]
        x = next((name for name in varying if name != "mean"), "cvar95")
        y = "mean"
        figures = f"{x} at {rounded(best[x])}, and a {best['objective']} of {rounded(best[y])}"
    figure, (axes,) = canvas(f"{_subject(summary)} has {figures} {unit_of(summary)}", height=5.4)

    _scatter(axes, trials[x], trials[y], trials, summary[x], summary[y])
    if is_a_farm:
        front = trials.sort_values(x, ascending=False)
        front = front[front[y] == front[y].cummin()]
        label = "the least OPEX tried for each availability"
        axes.plot(front[x], front[y], color=GREY, linewidth=1, label=label, zorder=1)
        axes.set_xlabel(f"{x.replace('_', ' ')} (%)")
        label_amounts(axes.yaxis, "OPEX", unit_of(summary), best[y])
    else:
        axes.set_xlabel(x)
        label_objective(axes.yaxis, summary)
    for row in limits[limits["column"].isin([x, y])].to_dict("records"):
        line = axes.axvline if row["column"] == x else axes.axhline
        line(row["limit"], color=BLACK, linestyle="--", linewidth=1, label=row["requirement"])
    axes.set_title(_left_out(tables, trials))
    legend_below(figure, axes)
    return figure


def keys(tables: Tables) -> Figure | None:
    """The objective against each varied key."""
    summary, trials = _drawn(tables)
    if not (names := varied_keys(summary)[:_MOST_KEYS]):
        return None
    columns = 2 if len(names) == 4 else min(3, len(names))
    rows = math.ceil(len(names) / columns)
    where = spelt_keys(summary[names].head(1).to_dict("records")[0])
    title = f"{_subject(summary)} has {where}"
    if len(title) > _MOST_IN_A_TITLE:
        title = f"{_subject(summary)} among all that was tried, key by key"
    figure, panels = canvas(title, rows, columns, height=2 + 2.6 * rows, sharey=True)
    for axes, name in zip(panels, names, strict=False):
        tried = trials[name]
        listed = summary[name]
        if (is_whole := is_integer_dtype(tried)) or is_float_dtype(tried):
            axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5], integer=is_whole))
        else:
            tried = tried.astype(str).str[:24]
            listed = listed.astype(str).str[:24]
        _scatter(axes, tried, trials["mean"], trials, listed, summary["mean"])
        axes.set_xlabel(name)
    for axes in panels[::columns]:
        label_objective(axes.yaxis, summary)
    for axes in panels[len(names) :]:
        axes.remove()
    panels[0].set_title(_left_out(tables, trials), loc="left")
    legend_below(figure, panels[0])
    return figure


def _drawn(tables: Tables) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The shortlist, and the trials but for the worst. Exact values stand for the means."""
    summary = tables["summary"].assign(mean=estimates(tables["summary"]))
    trials = tables["trials"].dropna(subset="mean")
    trials = trials.assign(mean=estimates(trials))
    merits = sign_of(summary) * trials["mean"]
    worst = min(merits.quantile(1 - _SHOWN), (sign_of(summary) * summary["mean"]).min())
    return summary, trials[merits >= worst] if len(trials) > 20 else trials


def _left_out(tables: Tables, shown: pd.DataFrame) -> str:
    count = tables["trials"]["mean"].count() - len(shown)
    return f"The worst {count:,} are left out" if count else ""


def _subject(summary: pd.DataFrame) -> str:
    return "The best candidate" if summary["as_good"].iloc[0] else "The closest candidate"


def _scatter(
    axes: Axes,
    x: "pd.Series[float]",
    y: "pd.Series[float]",
    trials: pd.DataFrame,
    listed_x: "pd.Series[float]",
    listed_y: "pd.Series[float]",
) -> None:
    """The trials, each the larger the more episodes it had; and over them the shortlist."""
    sizes = 8 + 70 * np.sqrt(trials["episodes"] / trials["episodes"].max())
    meets = trials["meets"].astype(bool) if "meets" in trials else x.notna()
    for rows, colour, label in (
        (meets, BLUE, "tried; larger with more episodes"),
        (~meets, GREY, "misses a requirement"),
    ):
        if rows.any():
            axes.scatter(x[rows], y[rows], sizes[rows], colour, alpha=0.4, linewidth=0, label=label)
    if len(listed_x) > 1:
        style = {"facecolor": "none", "edgecolor": BLACK, "label": "the shortlist, scored afresh"}
        axes.scatter(listed_x[1:], listed_y[1:], 60, **style)  # type: ignore[arg-type]
    axes.scatter(listed_x[:1], listed_y[:1], 170, VERMILION, marker="*", label="its first row")


CHARTS = {"trade-off": Chart(("summary", "trials"), trade_off), "keys": Chart(("trials",), keys)}
