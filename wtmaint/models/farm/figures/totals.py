"""What the cost and the downtime are made of, and how the watched parts end."""

import textwrap
from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from wtmaint.output.charts import folded, leader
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
    label_amounts,
    legend_below,
)
from wtmaint.output.summaries import ROUNDING, is_comparison
from wtmaint.output.wording import rounded

_COSTS = {
    "vessel_cost": BLUE,
    "sailing_cost": SKY,
    "charter_fees": ORANGE,
    "port_cost": "#332288",
    "parts_cost": GREEN,
    "stock_cost": "#999933",
    "salaries": PURPLE,
    "fixed_cost": "#DDCC77",
    "lost_revenue": VERMILION,
    "left_broken": "#661100",
    "service_backlog": GREY,
}
_CAUSES = {
    "weather": BLUE,
    "vessel": ORANGE,
    "technicians": GREEN,
    "parts": PURPLE,
    "work": VERMILION,
    "off_shift": GREY,
}
_CAUSES_IN_WORDS = {
    "weather": "waiting for the weather",
    "vessel": "waiting for a vessel",
    "technicians": "waiting for technicians",
    "parts": "waiting for parts",
    "work": "the work itself",
    "off_shift": "the time between shifts",
}
_COSTS_OF_A_COMPONENT = {"parts_cost": "#332288", "lost_revenue": SKY}
_DOWNTIME = "downtime (hours per turbine per year)"
_ENDS_OF_A_LIFE = {"failures": VERMILION, "renewals": GREEN}
_MOST_COMPONENTS = 14
_MOST_WATCHED = 4


def downtime(tables: Tables) -> Figure | None:
    summary = tables["summary"]
    if not is_comparison(summary) or "downtime_work" not in summary:
        return None
    hours = _by_cause(summary.set_index("policy"))
    policy, best = leader(tables, summary)
    own = _by_cause(best).iloc[0]
    finding = "no turbine ever stands still"
    if own.sum() > 0:
        cause = _CAUSES_IN_WORDS[str(own.idxmax())]
        finding = f"the largest part of the downtime, {own.max() / own.sum():.0%}, is {cause}"
    figure, (axes,) = canvas(f"Under {policy}, {finding}", height=2.4 + 0.6 * len(hours))
    _stack(axes, hours, _CAUSES)
    _name_policies(axes, summary)
    axes.set_xlabel(_DOWNTIME)
    legend_below(figure, axes)
    return figure


def costs(tables: Tables) -> Figure | None:
    summary = tables["summary"]
    if not is_comparison(summary) or "direct_cost" not in summary:
        return None
    # The first release's summaries lack some parts, and have the backlog only within their mean.
    parts = summary.reindex(columns=list(_COSTS)).fillna(0).drop(columns="service_backlog")
    rest = summary["mean"] - parts.sum(axis=1)
    parts["service_backlog"] = rest.where(rest > ROUNDING * summary["mean"].abs(), 0)
    policy, best = leader(tables, summary)
    share = best["lost_revenue"].iloc[0] / (best["mean"].iloc[0] or 1)
    figure, (axes,) = canvas(
        f"Under {policy}, lost revenue is {share:.0%} of the cost", height=2.4 + 0.6 * len(parts)
    )
    _stack(axes, parts, _COSTS)
    _name_policies(axes, summary)
    margins = (summary["ci_high"] - summary["mean"]).fillna(0)
    axes.errorbar(
        summary["mean"], range(len(summary)), xerr=margins, fmt="none", color=BLACK, capsize=4
    )
    axes.set_xlim(0, 1.03 * (summary["mean"] + margins).max() or 1)
    label_amounts(axes.xaxis, "cost", summary["unit"].iloc[0], summary["mean"].max())
    legend_below(figure, axes)
    return figure


def components(tables: Tables) -> Figure | None:
    if tables["by_component"].empty:
        return None
    policy, jobs = leader(tables, tables["by_component"])
    is_plain = (jobs["job"] == "repair") | (jobs["job"] == jobs["component"])
    kinds = jobs["job"]
    if "severity" in jobs:
        severities = jobs["severity"].dropna().astype(int).astype(str)
        kinds = ("severity " + severities).reindex(jobs.index).fillna(kinds)
    names = jobs["component"].where(is_plain, jobs["component"] + " (" + kinds + ")")
    amounts = list(_COSTS_OF_A_COMPONENT)
    rows = jobs[amounts].join(_by_cause(jobs)).set_axis(names.tolist())
    rows = rows[rows.any(axis=1)]
    if rows.empty:
        return None
    rows = rows.iloc[np.argsort(-rows[amounts].sum(axis=1).to_numpy(), kind="stable")]
    finding = _largest(rows[amounts].sum(axis=1), rows[list(_CAUSES)].sum(axis=1))
    if len(rows) > _MOST_COMPONENTS + 1:
        others = rows.iloc[_MOST_COMPONENTS:]
        total = others.sum().to_frame(f"{len(others):,} others").T
        rows = pd.concat([rows.iloc[:_MOST_COMPONENTS], total])

    figure, (cost, hours) = canvas(
        f"Under {policy}, {finding}", columns=2, height=2.8 + 0.3 * len(rows), sharey=True
    )
    _stack(cost, rows[amounts], _COSTS_OF_A_COMPONENT, 0.7)
    _stack(hours, rows[list(_CAUSES)], _CAUSES, 0.7)
    labels = [textwrap.shorten(name, 40, placeholder="…") for name in rows.index]
    cost.set_yticks(range(len(rows)), labels)
    cost.set(title="Without vessels and people, which are shared", ylim=(len(rows) - 0.4, -0.6))
    label_amounts(cost.xaxis, "cost", jobs["unit"].iloc[0], rows[amounts].sum(axis=1).max())
    cost.locator_params(axis="x", nbins=4)
    hours.set(title="By what the turbines waited for", xlabel=_DOWNTIME)
    legend_below(figure, cost, hours)
    return figure


def condition(tables: Tables) -> Figure | None:
    """For each watched component, how many of its lives end in a failure, and how many before."""
    jobs = tables["by_component"]
    summary = tables["summary"]
    if "defects_found" not in jobs or not is_comparison(summary):
        return None
    watched = jobs[jobs["defects_found"].notna()]
    if watched.empty:
        return None
    policies = summary["policy"].unique()
    failures = watched.pivot_table("raised", "policy", "component", sort=False).reindex(policies)
    renewed = jobs[jobs["job"] == "renewal"].pivot_table("finished", "policy", "component", "sum")
    renewals = renewed.reindex_like(failures)
    policy, best = leader(tables, summary)
    totals = failures.sum(axis=1)
    own = totals[best["policy"].iloc[0]]
    finding = f"Under {policy}, the watched parts fail {rounded(own, 2)} times a year"
    if rounded(totals.max(), 2) != rounded(own, 2):
        finding += f", against {rounded(totals.max(), 2)} under {totals.idxmax()}"

    names = failures.max().nlargest(_MOST_WATCHED).index
    height = 2.4 + 0.45 * len(policies)
    figure, panels = canvas(finding, columns=len(names), height=height, sharey=True)
    for axes, name in zip(panels, names, strict=True):
        counts = pd.DataFrame({"failures": failures[name], "renewals": renewals[name]}).fillna(0)
        _stack(axes, counts, _ENDS_OF_A_LIFE, 0.7)
        axes.set(title=textwrap.shorten(str(name), 24, placeholder="…"), xlabel="per year")
        axes.locator_params(axis="x", nbins=3)
    panels[0].set_yticks(range(len(policies)), [folded(name) for name in policies])
    panels[0].set_ylim(len(policies) - 0.4, -0.6)
    keys = [Patch(color=colour, label=name) for name, colour in _ENDS_OF_A_LIFE.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure


def _largest(cost: "pd.Series[float]", hours: "pd.Series[float]") -> str:
    shares: dict[Hashable, list[str]] = {}
    for what, each in (("the parts' cost and lost revenue", cost), ("the downtime", hours)):
        if each.sum() > 0:
            shares.setdefault(each.idxmax(), []).append(f"{each.max() / each.sum():.0%} of {what}")
    return "; ".join(f"{name} has {', and '.join(own)}" for name, own in shares.items())


def _by_cause(table: pd.DataFrame) -> pd.DataFrame:
    return table[[f"downtime_{cause}" for cause in _CAUSES]].set_axis(list(_CAUSES), axis=1)


def _stack(
    axes: Axes, parts: pd.DataFrame, palette: Mapping[str, str], thickness: float = 0.5
) -> None:
    """A bar for each row. A part that is zero in all of them is left out of the legend."""
    left = np.zeros(len(parts))
    for name in parts.columns[parts.any()]:
        values = parts[name].to_numpy()
        label = name.replace("_", " ")
        axes.barh(range(len(parts)), values, thickness, left, color=palette[name], label=label)
        left += values
    axes.use_sticky_edges = False
    axes.set_xlim(left=0)
    axes.grid(visible=False, axis="y")


def _name_policies(axes: Axes, summary: pd.DataFrame) -> None:
    for place, policy in enumerate(summary["policy"]):
        axes.text(0, place - 0.3, f" {policy}", size=9)
    axes.set(yticks=[], ylim=(len(summary) - 0.6, -0.7))
