"""The figures of `sensitivity`."""

import textwrap

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Chart,
    Tables,
    canvas,
    label_amounts,
    legend_below,
)
from wtmaint.output.sensitivities import headline, most_worth_knowing

_MOST_BARS = 15


def tornado(tables: Tables) -> Figure:
    """Each input's two ends, beside its share of the variance."""
    summary = tables["summary"]
    rows = summary.head(_MOST_BARS)
    first = summary.iloc[0]
    figure, (ends, shares) = canvas(
        headline(summary), columns=2, height=_height(rows), sharey=True, width_ratios=(3, 1)
    )
    stated = first["at_stated"]
    changes = rows[["at_low", "at_high"]] - stated
    is_on_one_side = changes["at_low"] * changes["at_high"] > 0  # Then the two bars share the row.
    for end, colour, shift in (("low", BLUE, -0.175), ("high", ORANGE, 0.175)):
        ends.barh(
            rows.index + shift * is_on_one_side,
            changes[f"at_{end}"],
            height=0.7 - 0.35 * is_on_one_side,
            left=stated,
            color=colour,
            label=f"the input at its {end} end",
        )
    ends.axvline(stated, color=BLACK, linewidth=0.8, label="all as stated")
    ends.use_sticky_edges = False
    ends.xaxis.set_major_locator(MaxNLocator(5))
    unit = summary["metric_unit"].fillna("").iloc[0]
    label_amounts(ends.xaxis, first["metric"], unit, stated)
    shown = (
        f"The first {len(rows)} of {len(summary)} inputs" if len(rows) < len(summary) else "Inputs"
    )
    ends.set_title(f"{shown}, one at a time")
    _label_inputs(ends, rows)
    bars = shares.barh(rows.index, rows["share"], height=0.7, color=GREY)
    shares.bar_label(bars, [f"{share:.0%}" for share in rows["share"]], padding=3, fontsize=9)
    shares.set(title="Share of the variance", xlim=(0, 1.35 * rows["share"].max() or 1))
    shares.xaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
    shares.xaxis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 10]))
    shares.grid(visible=False, axis="y")
    legend_below(figure, ends)
    return figure


def knowing(tables: Tables) -> Figure | None:
    summary = tables["summary"]
    if "value_of_knowing" not in summary or not summary["value_of_knowing"].max() > 0:
        return None
    rows = summary.nlargest(_MOST_BARS, "value_of_knowing").reset_index(drop=True)
    figure, (axes,) = canvas(most_worth_knowing(summary), height=_height(rows))
    values = rows["value_of_knowing"]
    axes.barh(rows.index, values, height=0.7, color=GREEN)
    label_amounts(axes.xaxis, "value of knowing", rows["unit"].iloc[0], values.max())
    axes.xaxis.set_major_locator(MaxNLocator(5))
    _label_inputs(axes, rows)
    return figure


def _height(rows: pd.DataFrame) -> float:
    return 2.2 + 0.34 * len(rows)


def _label_inputs(axes: Axes, rows: pd.DataFrame) -> None:
    axes.set_yticks(rows.index, [textwrap.fill(name, 44) for name in rows["input"]], fontsize=9)
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(visible=False, axis="y")


CHARTS = {
    "tornado": Chart(("summary",), tornado),
    "knowing": Chart(("summary",), knowing),
}
