"""The figure of `schedule`: each vessel's visits on a timeline, under the forecast."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from wtmaint.inputs.phrases import counted, joined
from wtmaint.output.figures import BLACK, BLUE, GREY, SHADES, Chart, Tables, canvas, legend_below

_WEATHER = {"wind_ms": "wind at the\nhub (m/s)", "wave_m": "waves (m)"}
_LANE_INCHES = 0.15
_MOST_LABELLED_LANES = 70
_HATCHES = (None, "////", "....", "xxxx")


def timeline(tables: Tables) -> Figure:
    forecast = tables["forecast"]
    days = pd.to_datetime(forecast["time"][::24])
    work = _placed(tables["schedule"], days.iloc[0])
    lanes = int(work["lane"].max()) + 1 if len(work) else 0
    quantities = [name for name in _WEATHER if forecast[name].notna().any()]
    heights = [1.1] * len(quantities) + [0.5 + _LANE_INCHES * min(lanes, _MOST_LABELLED_LANES)]
    figure, panels = canvas(
        _finding(tables, len(days)),
        rows=len(heights),
        height=sum(heights) + 1.5,
        sharex=True,
        height_ratios=heights,
    )
    figure.set_figwidth(max(9, 1.1 * min(len(days), 14)))
    for axes, name in zip(panels, quantities, strict=False):
        _draw_weather(axes, forecast, name, tables["limits"])
    _draw_work(panels[-1], work, lanes, len(days))

    axes = panels[-1]
    axes.set_xlim(0, len(days))
    axes.set_xticks(range(len(days) + 1), [""] * (len(days) + 1))
    labels = [f"{day:%a}\n{day.day} {day:%b}" if len(days) < 20 else str(day.day) for day in days]
    axes.set_xticks(np.arange(len(days)) + 0.5, labels, minor=True, size=9)
    for each in panels:
        each.tick_params(axis="x", which="minor", length=0)
    legend_below(figure, panels[0], panels[-1])
    return figure


def _finding(tables: Tables, days: int) -> str:
    plan = tables["summary"].iloc[-1]
    orders = int(plan["finished"]) + len(tables["left_over"])
    if not plan["visits"]:
        return f"No visit is planned in {counted(days, 'day')}, for {counted(orders, 'order')}"
    return (
        f"In {counted(days, 'day')} the plan finishes {plan['finished']:,} of "
        f"{counted(orders, 'order')}, with {counted(plan['visits'], 'visit')}"
    )


def _placed(schedule: pd.DataFrame, today: pd.Timestamp) -> pd.DataFrame:
    """With its times in days, and a lane for each team that a vessel has out at once."""
    day = (pd.to_datetime(schedule["date"]) - today).dt.days
    work = schedule.assign(
        since=day + pd.to_timedelta(schedule["start"].astype(str) + ":00") / pd.Timedelta(days=1),
        until=day + pd.to_timedelta(schedule["end"].astype(str) + ":00") / pd.Timedelta(days=1),
        lane=0,
    )
    first_lane = 0
    for _, rows in work.groupby("vessel"):
        free_from: list[float] = []
        for _, visit in rows.groupby("visit"):
            is_free = [time <= visit["since"].min() for time in free_from]
            lane = [*is_free, True].index(True)
            free_from[lane : lane + 1] = [visit["until"].max()]
            work.loc[visit.index, "lane"] = first_lane + lane
        first_lane += len(free_from)
    return work


def _draw_weather(axes: Axes, forecast: pd.DataFrame, name: str, limits: pd.DataFrame) -> None:
    days = (np.arange(len(forecast)) + 0.5) / 24
    is_ensemble = f"{name}_p10" in forecast
    if is_ensemble:
        low, high = forecast[f"{name}_p10"], forecast[f"{name}_p90"]
        axes.fill_between(
            days, low, high, color=BLUE, alpha=0.2, lw=0, label="10% to 90% of members"
        )
    axes.plot(days, forecast[name], color=BLUE, lw=1.3)
    for limit, rows in limits.groupby(name):
        axes.axhline(float(str(limit)), color=GREY, lw=0.9, ls="--")
        axes.annotate(
            joined([vessel[:14] for vessel in rows["vessel"]], most=2),
            (1, float(str(limit))),
            xycoords=("axes fraction", "data"),
            xytext=(3, 0),
            textcoords="offset points",
            va="center",
            size=7.5,
        )
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    axes.set_ylabel(_WEATHER[name], size=9)


def _draw_work(axes: Axes, work: pd.DataFrame, lanes: int, days: int) -> None:
    styles = cycle((colour, hatch) for hatch in _HATCHES for colour in SHADES)
    for (job, rows), (colour, hatch) in zip(work.groupby("job"), styles, strict=False):
        widths = rows["until"] - rows["since"]
        bars = axes.barh(rows["lane"], widths, 0.82, rows["since"], color=colour, hatch=hatch)
        bars.set_label(str(job)[:30])
        for bar, chance in zip(bars, rows["chance"], strict=True):
            bar.set(
                edgecolor="white", linewidth=0.4, alpha=1 if chance == 1 else 0.2 + 0.6 * chance
            )
    if (work["chance"] < 1).any():
        axes.barh(0, 0, color=GREY, alpha=0.4, label="paler: less likely")
    if lanes <= _MOST_LABELLED_LANES and days <= 14:
        _name_turbines(axes, work)

    spans = work.groupby("vessel")["lane"].agg(["min", "max"])
    for last in spans["max"].iloc[:-1]:
        axes.axhline(last + 0.5, color=GREY, lw=0.6)
    axes.set_yticks(spans.mean(axis=1), [str(name)[:20] for name in spans.index], size=9)
    axes.set_ylim(max(lanes, 1) - 0.3, -0.7)
    axes.grid(visible=False, axis="y")
    axes.tick_params(axis="y", length=0)


def _name_turbines(axes: Axes, work: pd.DataFrame) -> None:
    """Beside each visit, or on it where another follows closely."""
    visits = work.groupby("visit").agg(
        lane=("lane", "first"),
        since=("since", "min"),
        until=("until", "max"),
        name=("turbine", "first"),
    )
    visits = visits.sort_values("since")
    room = visits.groupby("lane")["since"].shift(-1).fillna(axes.dataLim.x1 + 1) - visits["until"]
    for (_, visit), free in zip(visits.iterrows(), room, strict=True):
        is_beside = free > 0.3 and visit["until"] - visit["since"] < 0.6
        x = visit["until"] + 0.02 if is_beside else (visit["since"] + visit["until"]) / 2
        align = "left" if is_beside else "center"
        axes.text(
            x,
            visit["lane"],
            visit["name"][:8],
            size=6.5,
            color=BLACK,
            ha=align,
            va="center_baseline",
            clip_on=True,
            path_effects=[withStroke(linewidth=1.5, foreground="white")],
        )


CHARTS = {"schedule": Chart(("summary", "schedule", "forecast", "limits", "left_over"), timeline)}
