"""What each craft does in some telling weeks of the first episode, above the weather."""

import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.names import QUAY, REMOTE
from wtmaint.output.charts import leader
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Tables,
    canvas,
)

_DAYS = 21
_CRAFT_OF_A_TYPE = 4
"""The most that get a lane."""
_JOBS = {
    "repair": VERMILION,
    "service": BLUE,
    "renewal": GREEN,
    "inspection": SKY,
    "check": BLACK,
    "tow": PURPLE,
}
_PERIODS = {"on charter": ORANGE, "turbine in port": GREY}
_PALE = 0.22


class Lane(NamedTuple):
    vessel: str
    craft: int
    label: str


def vessels(tables: Tables) -> Figure | None:
    policy, days = leader(tables, tables["timeline"])

    def own(stem: str) -> pd.DataFrame:
        return tables[stem][tables[stem]["policy"] == str(days["policy"].iloc[0])]

    all_visits = _visits(own("events"))
    traced = all_visits[all_visits["day"] < len(days)]
    if traced.empty or own("by_vessel").empty:
        return None
    first, end = _telling_days(traced, len(days))
    visits = traced[traced["day"].between(first, end - 1)]
    days = days.iloc[first:end]
    counts = dict(own("by_vessel")[["vessel", "count"]].to_numpy())
    stays = [stay for stay in _port_stays(all_visits) if stay[0] < end and stay[1] > first]
    lanes = _lanes(counts, {*visits["vessel"], *([QUAY] if stays else [])})

    lanes_height = 0.5 + 0.42 * len(lanes)
    year = int(own("yearly")["year"].min()) + first // 365
    figure, (work, waves) = canvas(
        f"In {counted(end - first, 'day')} under {policy}, {_finding(visits, counts)}",
        rows=2,
        height=lanes_height + 3.2,
        sharex=True,
        height_ratios=[lanes_height, 1.3],
    )
    shown = set()
    for place, lane in enumerate(lanes):
        is_its = (visits["vessel"] == lane.vessel) & (visits["craft"] == lane.craft)
        shown |= _draw_visits(work, place, visits[is_its])
        for name, spans in _periods(lane, days, stays).items():
            work.broken_barh(spans, (place - 0.47, 0.94), color=_PERIODS[name], alpha=_PALE, lw=0)
            shown |= {name} if spans else set()
    work.set_yticks(range(len(lanes)), [lane.label for lane in lanes])
    work.set_yticks(np.arange(len(lanes)) + 0.5, minor=True)
    work.tick_params(axis="y", which="both", length=0)
    work.grid(visible=False, axis="y")
    work.grid(visible=True, axis="y", which="minor")
    work.set(title="Each bar is a team at work", ylim=(len(lanes) - 0.5, -0.5), xlim=(first, end))
    _draw_weather(waves, days, own("by_vessel")["wave_m"].dropna().unique().tolist())
    ticks = range(first, end, 3)
    waves.set_xticks(ticks, [_date(day) for day in ticks])
    waves.set_xlabel(f"the first episode, from {_date(first)} of year {year}")
    keys = [Patch(color=colour, label=name) for name, colour in _JOBS.items()]
    keys += [Patch(color=colour, alpha=_PALE, label=name) for name, colour in _PERIODS.items()]
    keys = [key for key in keys if key.get_label() in shown]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure


def _visits(events: pd.DataFrame) -> pd.DataFrame:
    """Those of the first episode, with their kind of `job`, and `start` and `end` in days."""
    visits = events[(events["episode"] == 0) & events["until_hour"].notna()]
    return visits.assign(
        job=visits["event"].where(visits["tow"].isna(), "tow"),
        start=visits["day"] + visits["from_hour"] / 24,
        end=visits["day"] + visits["until_hour"] / 24,
    )


def _telling_days(visits: pd.DataFrame, days: int) -> tuple[int, int]:
    """The first day and the end of the weeks with most work, by most vessels, of most kinds."""
    length = min(_DAYS, days)
    hours = visits.pivot_table("hours", "day", ["vessel", "job"], "sum").astype(float)
    by_day = hours.reindex(range(days)).fillna(0).to_numpy()
    in_windows = np.lib.stride_tricks.sliding_window_view(by_day, length, axis=0).sum(axis=-1)
    # Each kind of work counts as a share of its own most, so that rare work is not drowned out.
    scores = np.sqrt(in_windows / in_windows.max(axis=0).clip(1e-9)).sum(axis=1).round(6)
    best = np.flatnonzero(scores == scores.max())
    first = int(best[best < best[0] + length].mean())  # Of equal ones, that with the work amid it.
    return first, first + length


def _port_stays(visits: pd.DataFrame) -> list[tuple[float, float]]:
    """From the end of each tow in until the start of the tow out, in days."""
    stays = []
    for _, tows in visits[visits["tow"].notna()].groupby("asset"):
        departures = tows.loc[tows["tow"] == "out", "start"]
        has_arrived = (tows["tow"] == "in") & tows["finished"].astype(bool)
        for arrival in tows.loc[has_arrived, "end"]:
            stays.append((arrival, min(departures[departures >= arrival], default=np.inf)))
    return stays


def _lanes(counts: dict[str, int], at_work: set[str]) -> list[Lane]:
    lanes = [
        Lane(vessel, craft, vessel if count == 1 else f"{vessel} {craft} of {count}")
        for vessel, count in counts.items()
        for craft in range(1, min(count, _CRAFT_OF_A_TYPE) + 1)
    ]
    ashore = [Lane(QUAY, 1, "at the quay"), Lane(REMOTE, 1, "remote")]
    return lanes + [lane for lane in ashore if lane.vessel in at_work - counts.keys()]


def _periods(
    lane: Lane, days: pd.DataFrame, stays: list[tuple[float, float]]
) -> dict[str, list[tuple[float, float]]]:
    """The start and the length of each stretch that is shaded in a lane."""
    if f"charter_{lane.vessel}" in days:
        is_on = (days[f"charter_{lane.vessel}"] > 0).astype(int)
        edges = days["day"].iloc[0] + np.flatnonzero(np.diff(is_on, prepend=0, append=0))
        return {"on charter": [(start, end - start) for start, end in edges.reshape(-1, 2)]}
    if lane.vessel == QUAY:
        last = days["day"].iloc[-1] + 1
        return {"turbine in port": [(start, min(end, last) - start) for start, end in stays]}
    return {}


def _draw_visits(axes: Axes, place: int, visits: pd.DataFrame) -> set[str]:
    """Teams that work at the same time share the lane's height. Returns the kinds of job."""
    visits = visits.sort_values("start", kind="stable")
    free_from: list[float] = []
    rows = []
    for start, end in visits[["start", "end"]].to_numpy():
        row = next((k for k, time in enumerate(free_from) if time <= start + 1e-9), len(free_from))
        free_from[row : row + 1] = [end]
        rows.append(row)
    height = 0.76 / max(len(free_from), 1)
    for _, own in visits.assign(row=rows).groupby(["job", "row"]):
        job, row = own[["job", "row"]].iloc[0]
        spans = list(zip(own["start"], own["end"] - own["start"], strict=True))
        extent = (place - 0.38 + height * row, 0.85 * height)
        axes.broken_barh(spans, extent, color=_JOBS[job], linewidth=0.3, zorder=3)
    return set(visits["job"])


def _draw_weather(waves: Axes, days: pd.DataFrame, wave_limits: list[float]) -> None:
    """Where no vessel minds the waves, there is only the wind."""
    edges = np.append(days["day"], days["day"].iloc[-1] + 1)
    wind = waves
    title = "The weather in each day's shift"
    if wave_limits:
        title += ", and the vessels' limits on waves (dashed)"
        waves.hlines(wave_limits, edges[0], edges[-1], BLUE, "dashed", linewidth=0.7)
        waves.stairs(days["wave_m"], edges, color=BLUE, alpha=0.3, fill=True)
        waves.set_ylabel("highest\nwaves (m)", color=BLUE)
        wind = waves.twinx()
        wind.grid(visible=False)
    wind.stairs(days["wind_ms"], edges, baseline=None, color=BLACK)
    wind.set(ylabel="mean wind\n(m/s)", ylim=(0, None))
    waves.set_title(title)


def _finding(visits: pd.DataFrame, counts: dict[str, int]) -> str:
    by_vessel = visits["vessel"].value_counts(sort=False)
    afloat = by_vessel[by_vessel.index.isin(list(counts))]
    if afloat.empty:
        return "all the work is done without a vessel"
    busiest = afloat.idxmax()
    days = visits.loc[visits["vessel"] == busiest, "day"].nunique()
    finding = f"{busiest} works on {counted(days, 'day')}"
    if len(afloat) > 1:
        finding += f" and makes {afloat.max():,} of the vessels' {afloat.sum():,} visits"
    if towed := visits.loc[visits["job"] == "tow", "asset"].nunique():
        finding += f"; tugs tow {counted(towed, 'turbine')}"
    return finding


def _date(day: int) -> str:
    """Such as "5 Mar". The model's years have 365 days, as 2001 had."""
    date = datetime.date(2001, 1, 1) + datetime.timedelta(day % 365)
    return f"{date.day} {MONTHS[date.month - 1][:3]}"
