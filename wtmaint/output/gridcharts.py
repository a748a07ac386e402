"""A sweep's figures: lines for one key, and heat maps for two."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from pandas.api.types import is_bool_dtype, is_integer_dtype, is_numeric_dtype

from wtmaint.output.charts import label_objective
from wtmaint.output.decisions import capitalised
from wtmaint.output.figures import (
    BLACK,
    Chart,
    Tables,
    canvas,
    colours,
    label_amounts,
    legend_below,
)
from wtmaint.output.rounding import Rounding, rounding_of
from wtmaint.output.summaries import (
    best_row,
    estimates,
    gain_margins,
    margins_of,
    over_seeds,
    sign_of,
    superlative,
    unit_of,
    varied_keys,
)
from wtmaint.output.wording import spelt_keys

_MOST_MAPS = 6
_MOST_TICKS = 12
_MOST_NUMBERED_CELLS = 64


def _finding(summary: pd.DataFrame) -> str:
    pooled = over_seeds(summary)
    best = pooled.iloc[best_row(pooled)]
    where = f" at {spelt_keys(dict(best[keys]))}" if (keys := varied_keys(pooled)) else ""
    average = ", on average over the seeds" if len(pooled) < len(summary) else ""
    subject = capitalised(best["decision"]) if "decision" in best else best["asked"]
    return f"{subject} {superlative(summary)}{where}{average}"


def _as_drawn(summary: pd.DataFrame) -> pd.DataFrame:
    """Seeds get an axis only if nothing else is varied. Otherwise they are averaged."""
    return over_seeds(summary) if len(varied_keys(summary)) > 1 else summary


def _label_values(axis: Axis, key: str, values: list[object]) -> None:
    every = math.ceil(len(values) / _MOST_TICKS)
    labels = [str(value)[:24] for value in values[::every]]
    slant = 30 if axis.axis_name == "x" and len("".join(labels)) > 30 else 0  # type: ignore[attr-defined]
    axis.set_ticks(range(0, len(values), every), labels, rotation=slant)
    axis.set_label_text(key)


def lines(tables: Tables) -> Figure | None:
    if "asked" not in tables["summary"]:
        return None
    summary = _as_drawn(tables["summary"])
    if len(keys := varied_keys(summary)) != 1:
        return None
    key = keys[0]
    column = summary[keys[0]]
    ordered = is_numeric_dtype(column) and not is_bool_dtype(column) and key != "seed"
    values = list(column.unique())
    table = summary.assign(
        at=column if ordered else column.map(values.index), value=estimates(summary)
    )
    exact = summary["exact"].notna().all()
    palette = colours(summary["asked"])
    paired = len(palette) > 1 and bool(summary["gain"].notna().all())
    figure, panels = canvas(_finding(tables["summary"]), columns=1 + paired)
    if exact:
        table["gain"] = sign_of(summary) * (
            table["value"] - table.groupby("at")["value"].transform("first")
        )
    behind = table.groupby("asked", sort=False)["gain"].min()
    # A policy that is far behind all the others would flatten their gains to one line.
    near = (
        behind.index[
            behind >= -8 * table.loc[table["asked"] != behind.idxmin(), "gain"].abs().max()
        ]
        if len(behind) > 2
        else behind.index
    )

    for position, (policy, rows) in enumerate(
        table.sort_values("at", kind="stable").groupby("asked", sort=False)
    ):
        style: dict[str, Any] = {
            "color": palette[str(policy)],
            "marker": "o",
            "markersize": 4,
            "capsize": 3,
        }
        style["linestyle"] = ("-", "--", "-.")[position % 3] if ordered else "none"
        margin = None if exact else rows["ci_high"] - rows["mean"]
        panels[0].errorbar(rows["at"], rows["value"], margin, label=str(policy), **style)
        if paired and policy in near:
            margin = None if exact else gain_margins(rows)
            panels[1].errorbar(rows["at"], rows["gain"], margin, **style)
    panels[0].set_title("Exact values" if exact else "Means, with their 95% intervals")
    label_objective(panels[0].yaxis, summary)
    if paired:
        panels[1].set_title(f"Gain on {summary['asked'].iloc[0]}")
        size = table.loc[table["asked"].isin(near), "gain"].abs().max()
        label_amounts(panels[1].yaxis, "gain", unit_of(summary), size)
    for axes in panels:
        if ordered:
            axes.set_xlabel(key)
            axes.xaxis.set_major_locator(MaxNLocator(6, integer=is_integer_dtype(column)))
            if len(values) <= 6 and (np.diff(sorted(values)) > np.ptp(values) / 8).all():
                axes.set_xticks(values)
        else:
            _label_values(axes.xaxis, key, values)
            axes.set_xlim(-0.5, len(values) - 0.5)
    legend_below(figure, panels[0])
    return figure


def heat_maps(tables: Tables) -> Figure | None:
    """Beyond two keys, each cell shows the best over the others."""
    if "asked" not in tables["summary"]:
        return None
    summary = _as_drawn(tables["summary"])
    if len(keys := varied_keys(summary)) < 2:
        return None
    table = summary.assign(value=estimates(summary))
    sign = sign_of(summary)
    policies = list(table.groupby("asked", sort=False))[:_MOST_MAPS]
    columns = min(2, len(policies))
    rows = math.ceil(len(policies) / columns)
    figure, panels = canvas(_finding(tables["summary"]), rows, columns, height=1.2 + 3.3 * rows)
    # The numbers are in the scale of the colour bar, and show a tenth of their range.
    spread = (table["value"].max() - table["value"].min()) / 10
    margins = [] if summary["exact"].notna().all() else margins_of(summary).tolist()
    finest = rounding_of(table["value"], margins, differences=[spread])
    rounding = Rounding(finest.last_digit, 6 if table["value"].abs().max() >= 1e6 else 0)
    for axes, (policy, cells) in zip(panels, policies, strict=False):
        grid = cells.pivot_table(
            "value", keys[0], keys[1], "max" if sign > 0 else "min", sort=False
        )
        shade = Normalize(cells["value"].min(), cells["value"].max())
        image = axes.imshow(
            grid, "viridis" if sign > 0 else "viridis_r", shade, aspect="auto", origin="lower"
        )
        others = f", at the best {' and '.join(keys[2:])}" if keys[2:] else ""
        axes.set_title(f"{policy}{others}")
        axes.grid(visible=False)
        _label_values(axes.yaxis, keys[0], list(grid.index))
        _label_values(axes.xaxis, keys[1], list(grid.columns))
        label_objective(figure.colorbar(image, ax=axes).ax.yaxis, summary)
        if grid.size <= _MOST_NUMBERED_CELLS and grid.shape[1] <= 10 // columns:
            for (row, column), value in np.ndenumerate(grid.to_numpy()):
                if not np.isnan(value):
                    ink = BLACK if sum(image.cmap(shade(value))[:3]) > 1.35 else "white"
                    axes.text(
                        column,
                        row,
                        rounding.number(value),
                        ha="center",
                        va="center",
                        color=ink,
                        size=8,
                    )
    for axes in panels[len(policies) :]:
        axes.remove()
    return figure


CHARTS = {"sweep": Chart(("summary",), lines), "heat-map": Chart(("summary",), heat_maps)}
