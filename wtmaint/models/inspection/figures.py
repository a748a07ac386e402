"""The inspection model's own figures."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, PercentFormatter, ScalarFormatter

from wtmaint.inputs.phrases import counted
from wtmaint.models.inspection.scenario import WEEKS_PER_YEAR
from wtmaint.output.figures import (
    BLACK,
    GREEN,
    ORANGE,
    SKY,
    VERMILION,
    Chart,
    Tables,
    canvas,
    colours,
    legend_below,
)

_MOST_PANELS = 6
_STATE_COLOURS = {"failed": VERMILION, "critical": ORANGE, "degraded": SKY, "normal": GREEN}


class Timeline(NamedTuple):
    """One policy's panel, and its rows of `timeline.csv`."""

    axes: Axes
    policy: str
    rows: pd.DataFrame


def _by_policy(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = list(table.groupby("policy", sort=False))[:_MOST_PANELS]
    return {str(policy): rows for policy, rows in groups}


def _timelines(finding: str, tables: Tables) -> tuple[Figure, list[Timeline]]:
    """A panel for each policy's first episode, with its inspections marked along the top."""
    weeks = _by_policy(tables["timeline"])
    figure, panels = canvas(finding, len(weeks), height=2.2 + 1.7 * len(weeks), sharex=True)
    panels[-1].set_xlabel("years")
    timelines = []
    for axes, (policy, rows) in zip(panels, weeks.items(), strict=True):
        rows = rows.assign(years=(rows["week"] + 1) / WEEKS_PER_YEAR)
        marks = rows.loc[rows["inspected"], "years"]
        top = axes.get_xaxis_transform()
        axes.vlines(marks, 0.95, 1, transform=top, color=BLACK, linewidth=0.7, label="inspection")
        axes.set(title=f"{policy}: {counted(len(marks), 'inspection')}")
        axes.set_xlim(0, rows["years"].max())
        axes.yaxis.set_major_formatter(PercentFormatter(1.0))
        timelines.append(Timeline(axes, policy, rows))
    return figure, timelines


def reliability(tables: Tables) -> Figure:
    """Each week's chance that nothing has failed."""
    lowest = tables["timeline"].groupby("policy", sort=False)["reliability"].min()
    floor = np.floor(1e4 * lowest.max()) / 100
    finding = f"In the first episode, each week's chance of running stays above {floor:g}%"
    if len(lowest) > 1:
        finding += f" under {lowest.idxmax()}"
    palette = colours([*tables["summary"]["policy"], *lowest.index])
    figure, timelines = _timelines(finding, tables)
    for axes, policy, rows in timelines:
        axes.plot(rows["years"], rows["reliability"], color=palette[policy], linewidth=1)
        drop = max(1 - rows["reliability"].min(), 1e-6)
        axes.set(ylabel="P(running that week)", ylim=(1 - 1.05 * drop, 1 + 0.1 * drop))
    legend_below(figure, timelines[-1].axes)
    return figure


def states(tables: Tables) -> Figure:
    """The chances of the worst component's four states, stacked."""
    worn = 1 - tables["timeline"].groupby("policy", sort=False)["normal"].mean()
    finding = f"In the first episode, the chance of unseen wear averages {worn.min():.1%}"
    if len(worn) > 1:
        finding += f" under {worn.idxmin()}, the least"
    figure, timelines = _timelines(finding, tables)
    for axes, _, rows in timelines:
        below = np.zeros(len(rows))
        for state, colour in _STATE_COLOURS.items():
            alpha = 0.15 if state == "normal" else 1.0
            above = below + rows[state].to_numpy()
            axes.fill_between(
                rows["years"], below, above, color=colour, alpha=alpha, linewidth=0, label=state
            )
            below = above
        most_worn = 1 - rows["normal"].min()
        axes.set(ylabel="P(worst part is...)", ylim=(0, min(1, 1.2 * most_worn + 1e-6)))
    legend_below(figure, timelines[-1].axes)
    return figure


def policy_map(tables: Tables) -> Figure | None:
    """The wait after a clean inspection: by age at one time, and as a map of age and time."""
    table = tables["policy_map"]
    waits = table["weeks_to_next_inspection"].dropna()
    if waits.empty:
        return None
    maps = _by_policy(table[table["policy"].isin(table.loc[waits.index, "policy"])])
    figure, panels = canvas(
        f"The next inspection comes {waits.min():.0f} to {waits.max():.0f} weeks after a clean "
        "one, by age and time; where it is blank, none does",
        len(maps),
        2,
        height=1.2 + 2.6 * len(maps),
    )
    palette = colours([*tables["summary"]["policy"], *maps])
    scale = LogNorm(waits.min(), max(waits.max(), waits.min() + 1))
    for line, area, (policy, rows) in zip(panels[::2], panels[1::2], maps.items(), strict=True):
        grid = rows.pivot_table("weeks_to_next_inspection", "age_weeks", "week", dropna=False)
        ages, years = (axis.to_numpy() / WEEKS_PER_YEAR for axis in grid.axes)
        # The line shows the time nearest to two thirds of the horizon that has any inspection.
        shown = np.flatnonzero(grid.notna().any())
        column = shown[np.abs(shown - len(years) * 2 // 3).argmin()]
        line.plot(ages, grid.iloc[:, column], ".-", color=palette[policy])
        line.set(title=f"{policy}, in year {int(years[column]) + 1}", xlabel="age (years)")
        line.set(ylabel="weeks to the next inspection", ylim=(0, None))
        mesh = area.pcolormesh(years, ages, grid, norm=scale, cmap="viridis", shading="nearest")
        area.set(title="over the whole horizon", xlabel="time (years)", ylabel="age (years)")
        area.grid(visible=False)
    bar = figure.colorbar(
        mesh, ax=panels[1::2], label="weeks to the next inspection", aspect=15 * len(maps)
    )
    ticks = sorted({round(tick) for tick in np.geomspace(waits.min(), waits.max(), 6)})
    bar.set_ticks(ticks)
    bar.ax.yaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    return figure


CHARTS = {
    "reliability": Chart(("summary", "timeline"), reliability),
    "states": Chart(("timeline",), states),
    "policy-map": Chart(("summary", "policy_map"), policy_map),
}
