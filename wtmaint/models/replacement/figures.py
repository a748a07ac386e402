"""The replacement model's own figures."""

import itertools
import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.output.charts import label_objective, palette_of
from wtmaint.output.figures import (
    BLUE,
    GREEN,
    ORANGE,
    Chart,
    Tables,
    canvas,
    label_amounts,
    label_months,
    legend_below,
)
from wtmaint.output.rounding import estimate

_MOST_PANELS = 6
_MOST_ROWS = 24
_RENEWS = {"neither": "#EEEEEE", "first": BLUE, "second": ORANGE, "both": GREEN}


def calendar(tables: Tables) -> Figure | None:
    """A row for each component. A marker's area is the share of its units that are renewed then."""
    plan = tables["plan"].dropna(subset="expected_jobs")
    if plan.empty:
        return None
    plans = _first_groups(plan, "policy")
    palette = palette_of(tables, plan)
    names = list(plan["component"].unique()[:_MOST_ROWS])
    cycles = plan["repeats_after_months"]
    span = 12 * math.ceil((plan["month"] if cycles.isna().all() else cycles).max() / 12)
    first_policy = next(iter(plans))
    busiest = plans[first_policy].groupby("month_name")["expected_jobs"].sum().idxmax()
    finding = f"{busiest} is the busiest month under {first_policy}"
    height = 1.3 + len(plans) * (0.6 + 0.28 * len(names))
    figure, panels = canvas(finding, len(plans), height=height, sharex=True)
    for axes, (policy, rows) in zip(panels, plans.items(), strict=True):
        rows = rows[rows["component"].isin(names)]
        cycle = int(rows["repeats_after_months"].fillna(span).max()) if len(rows) else span
        units = rows.drop_duplicates("group").groupby("component")["units"].sum()
        shares = rows["expected_jobs"] / units[rows["component"]].to_numpy()
        sizes = 6 + shares * min(130, 9000 / span)
        positions = rows["component"].map(names.index)
        for start in range(0, span, cycle):
            axes.scatter(rows["month"] + start, positions, sizes, palette[policy])
        axes.set_yticks(range(len(names)), [name[:30] for name in names])
        axes.set(title=policy, ylim=(len(names) - 0.5, -0.5), xlim=(0.4, span + 0.6))
    _label_plan_months(panels[-1], span)
    panels[-1].set_xlabel("month and year of the plan; a larger dot is a larger share of the units")
    return figure


def _first_groups(table: pd.DataFrame, column: str) -> dict[str, pd.DataFrame]:
    """The rows for each value of a column, as far as there are panels."""
    groups = list(table.groupby(column, sort=False))[:_MOST_PANELS]
    return {str(value): rows for value, rows in groups}


def _label_plan_months(axes: Axes, span: int) -> None:
    """Name some of the `span` months. In a plan of several years, each January has its year."""
    if span == 12:
        step = 1
    elif span <= 48:
        step = 3
    elif span <= 96:
        step = 6
    else:
        step = 12 * math.ceil(span / 180)
    ticks = range(1, span + 1, step)
    labels = []
    for tick in ticks:
        year, month = divmod(tick - 1, 12)
        name = MONTHS[month][:3]
        labels.append(f"{name}\n{year + 1}" if month == 0 and span > 12 else name)
    axes.set_xticks(ticks, labels)


def critical_ages(tables: Tables) -> Figure | None:
    """A panel for each component. A plan of several years shows each month's median."""
    plan = tables["plan"]
    plan = plan[plan.groupby("policy")["critical_age"].transform("max") > 1]
    if plan.empty:
        return None
    plan = plan.assign(month=(plan["month"] - 1) % 12 + 1)
    keys = ["policy", "component", "month", "month_name"]
    plan = plan.groupby(keys, sort=False)["critical_age"].median().round().astype(int).reset_index()
    components = _first_groups(plan, "component")
    palette = palette_of(tables, plan)
    lowest = plan.iloc[int(plan["critical_age"].to_numpy().argmin())]
    is_lowest = (plan[["policy", "critical_age"]] == lowest[["policy", "critical_age"]]).all(axis=1)
    months = joined(plan.loc[is_lowest, "month_name"].unique().tolist(), most=3)
    columns = min(2, len(components))
    panel_rows = math.ceil(len(components) / columns)
    figure, panels = canvas(
        f"The critical age is lowest in {months}: "
        f"{counted(lowest['critical_age'], 'month')}, "
        f"under {lowest['policy']}; months without a mark have no planned work",
        panel_rows,
        columns,
        height=max(4.6, 1.5 + 2.3 * panel_rows),
    )
    markers = dict(zip(plan["policy"].unique(), itertools.cycle("osD^v"), strict=False))
    for axes, (name, rows) in zip(panels, components.items(), strict=False):
        for policy, points in rows.groupby("policy", sort=False):
            axes.plot(
                points["month"],
                points["critical_age"],
                markers[policy],
                color=palette[str(policy)],
                fillstyle="none",
                label=str(policy),
            )
        axes.set(
            title=name,
            ylabel="renew from age (months)",
            ylim=(0, 1.15 * rows["critical_age"].max()),
        )
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        label_months(axes)
    legend_below(figure, panels[0])
    for axes in panels[len(components) :]:
        axes.remove()
    return figure


def monthly_costs(tables: Tables) -> Figure:
    """The prices of work through the year and, where it is known, what each policy spends."""
    prices = tables["prices"].drop_duplicates(["component", "month"])
    totals = prices.groupby("month")[["preventive", "corrective"]].sum()
    cheapest, dearest = totals["preventive"].sort_values().index[[0, -1]]
    finding = (
        f"Preventive work is cheapest in {MONTHS[cheapest - 1]}, and dearest in "
        f"{MONTHS[dearest - 1]}"
    )
    if np.ptp(totals["preventive"]) <= 1e-9 * totals["preventive"].max():
        finding = "Preventive work costs the same in every month"
    figure, panels = canvas(finding, columns=2 if "monthly" in tables else 1)
    currency = tables["summary"]["unit"].iloc[0].removesuffix("/year")
    for name, style in (("corrective", "--"), ("preventive", "-")):
        panels[0].plot(totals[name], style, color="black")
        panels[0].annotate(
            name, (1, totals[name].iloc[0]), xytext=(0, 5), textcoords="offset points"
        )
    panels[0].set(
        title="One job on each kind of part", ylim=(0, 1.15 * totals.to_numpy().max() or 1)
    )
    label_amounts(panels[0].yaxis, "cost", currency, totals.to_numpy().max())
    if "monthly" in tables:
        monthly = tables["monthly"]
        palette = palette_of(tables, monthly)
        for policy, rows in monthly.groupby("policy", sort=False):
            panels[1].plot(
                rows["month"],
                rows["cost"],
                ".-",
                color=palette[str(policy)],
                label=str(policy),
            )
        panels[1].set(title="What is spent in an average year", ylim=(0, None))
        label_amounts(panels[1].yaxis, "cost a month", currency, monthly["cost"].max())
        legend_below(figure, panels[1])
    for axes in panels:
        label_months(axes, short=len(panels) > 1)
    return figure


def cycle_lengths(tables: Tables) -> Figure:
    """The cost of the best plan for each length of cycle, and the bound on block plans."""
    cycles = tables["cycles"]
    palette = palette_of(tables, cycles)
    best = cycles[cycles["cost"] <= cycles["cost"].min() * (1 + 1e-9)].iloc[0]
    unit = tables["summary"]["unit"].iloc[0]
    figure, (axes,) = canvas(
        f"A cycle of {counted(best['cycle_years'], 'year')} is cheapest: {estimate(best['cost'])} "
        f"{unit} under {best['policy']}"
    )
    for policy, rows in cycles.groupby("policy", sort=False):
        colour = palette[str(policy)]
        name = str(policy)
        axes.plot(rows["cycle_years"], rows["cost"], "o-", color=colour, label=name)
        if rows["block_bound"].notna().all():
            axes.plot(
                rows["cycle_years"],
                rows["block_bound"],
                "_:",
                color=colour,
                markersize=14,
                label=f"bound on {name}",
            )
    if cycles["cost"].max() > 1.3 * best["cost"]:  # Short cycles would squash the rest.
        lowest = min(best["cost"], cycles["block_bound"].fillna(best["cost"]).min())
        axes.set_ylim(0.99 * lowest, 1.15 * best["cost"])
    axes.set_xlabel("years after which the plan repeats")
    label_objective(axes.yaxis, tables["summary"])
    legend_below(figure, axes)
    return figure


def joint_rule(tables: Tables) -> Figure | None:
    """For each month, a map of what the first joint rule renews at each pair of ages."""
    table = tables["joint_rule"]
    table = table[table["policy"] == table["policy"].iloc[0]]
    first = table.iloc[0]
    if table["month"].nunique() < 12:
        return None
    busiest = table[table["renews"] != "neither"]["month"].mode()
    finding = f"{first['policy']} never renews a unit that has not failed"
    if len(busiest):
        finding = (
            f"{first['policy']} renews most readily in "
            f"{MONTHS[(busiest.iloc[0] - 1) % 12]}; age 0 is a failure, which pays for the trip"
        )
    if first["month"] > 12:
        finding += f" (year {first['month'] // 12 + 1})"
    figure, panels = canvas(finding, 3, 4, height=7.6, sharex=True, sharey=True)
    for axes, (month, rows) in zip(panels, table.groupby("month"), strict=False):
        coded = rows.assign(code=rows["renews"].map(list(_RENEWS).index))
        grid = coded.pivot_table("code", "second_age", "first_age")
        axes.pcolormesh(
            grid.columns,
            grid.index,
            grid,
            cmap=ListedColormap(list(_RENEWS.values())),
            vmin=0,
            vmax=len(_RENEWS) - 1,
        )
        axes.set_title(MONTHS[(int(str(month)) - 1) % 12])
        axes.grid(visible=False)
    bottom_middle, middle_left = panels[9], panels[4]
    bottom_middle.set_xlabel(f"age of the first unit, {first['first']} (months)", x=1)
    middle_left.set_ylabel(f"age of the second, {first['second']} (months)")
    handles = [Patch(color=colour, label=f"renew {name}") for name, colour in _RENEWS.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=4)
    return figure


CHARTS = {
    "calendar": Chart(("summary", "plan"), calendar),
    "critical-ages": Chart(("summary", "plan"), critical_ages),
    "monthly-costs": Chart(("summary", "prices"), monthly_costs),
    "cycle-lengths": Chart(("summary", "cycles"), cycle_lengths),
    "joint-rule": Chart(("joint_rule",), joint_rule),
}
