"""The figures that every model shares, drawn from a run's tables alone."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from wtmaint.numerics.margins import margin_95
from wtmaint.output.decisions import decisions_of, opening
from wtmaint.output.figures import (
    BLACK,
    BLUE,
    GREEN,
    Chart,
    Tables,
    canvas,
    colours,
    label_amounts,
    legend_below,
    set_finding,
)
from wtmaint.output.policynames import short_names
from wtmaint.output.rounding import rounding_of, unit_in_words
from wtmaint.output.summaries import (
    ROUNDING,
    best_row,
    estimates,
    gains_of,
    is_comparison,
    margins_of,
    ranking,
    sign_of,
    superlative,
    unit_of,
)
from wtmaint.output.wording import rounded

_FAR_OFF = 8
"""A policy this many times further from the best than the others would squash them to a dot."""


def label_objective(axis: Axis, summary: pd.DataFrame) -> None:
    first = summary.iloc[0]
    size = float(estimates(summary).abs().max())
    label_amounts(axis, first["objective"], unit_of(summary), size)


def palette_of(tables: Tables, table: pd.DataFrame) -> dict[str, str]:
    """The colours of a table's policies, which are those that they have in the summary."""
    return colours([*tables["summary"]["policy"], *table["policy"]])


def leader(tables: Tables, table: pd.DataFrame) -> tuple[str, pd.DataFrame]:
    """The best of the policies that have rows in a table: its short name, and those rows."""
    summary = tables["summary"]
    ranked = [*summary["policy"].iloc[ranking(summary)], *table["policy"]]
    present = set(table["policy"])
    policy = next(name for name in ranked if name in present)
    return title_name(policy, present), table[table["policy"] == policy]


def title_name(policy: str, shown: Iterable[str]) -> str:
    """A title leaves a rule's parameters to the legend, unless they tell it from another."""
    rule = policy.partition(":")[0]
    is_alone = sum(other.partition(":")[0] == rule for other in set(shown)) == 1
    return f"the {rule} policy" if is_alone and "(" not in policy else policy


def learner_names(tables: Tables, table: pd.DataFrame) -> list[str]:
    """A name for each row's policy. The seeds of one learner share its name, and so its colour."""
    if "seeds" not in tables:
        return table["policy"].tolist()
    seeds = tables["seeds"]
    names = seeds["algorithm"].map(short_names(seeds["algorithm"]))
    learners = dict(zip(seeds["policy"], names, strict=True))
    return [learners.get(policy, policy) for policy in table["policy"]]


def _contenders(summary: pd.DataFrame) -> pd.DataFrame:
    """The summary without a worst row that lies far from all the rest."""
    values = sign_of(summary) * estimates(summary)
    behind = (values.max() - values).sort_values()
    if len(summary) < 3:
        return summary
    margins = margins_of(summary)[behind.index[:-1]].fillna(0)
    if behind.iloc[-1] > _FAR_OFF * max(behind.iloc[-2], margins.max()):
        return summary.drop(behind.index[-1])
    return summary


def comparison(tables: Tables, groups: Sequence[str] = ()) -> Figure | None:
    """A row for each policy. If each is in one of the `groups`, it has the colour of that."""
    summary = tables["summary"]
    if not is_comparison(summary) or len(summary) < 2:
        return None
    near = _contenders(summary)
    groups = groups or learner_names(tables, summary)
    palette = colours(groups)
    best = summary.iloc[best_row(summary)]
    gains = gains_of(summary)
    paired = bool(gains.values.notna().all())
    figure, panels = canvas(
        f"{opening(summary, best_row(summary))} {superlative(summary)}: "
        f"{_value(summary, best_row(summary))} {unit_in_words(best['unit'])}"
        f"{tie(tables) if 'run' not in summary and 'episodes' in tables else ''}",
        columns=1 + paired,
        height=2.4 + 0.42 * len(summary),
        sharey=True,
    )
    for position, (index, row) in enumerate(summary.iterrows()):
        style: dict[str, Any] = {"color": palette[groups[position]], "marker": "o", "capsize": 4}
        if index not in near.index:
            text = f"off the scale: {_value(summary, position)}"
            _at_the_bad_end(panels[0], position, text, sign_of(summary))
            continue
        if pd.notna(row["mean"]):
            panels[0].errorbar(row["mean"], position, xerr=row["ci_high"] - row["mean"], **style)
        if pd.notna(row["exact"]):
            panels[0].plot(row["exact"], position, "D", color=BLACK, fillstyle="none", markersize=8)
        if paired:
            margin = np.nan_to_num(gains.margins.iloc[position])
            panels[1].errorbar(gains.values.iloc[position], position, xerr=margin, **style)
    if "seeds" in tables:  # The best of several seeds is partly luck, and so is no finding.
        set_finding(figure, "Each seed by itself, beside the rules")
    _key_to_marks(panels[0], summary)
    name_rows(panels[0], summary["policy"])
    label_objective(panels[0].xaxis, summary)
    if paired:
        panels[1].axvline(0, color=BLACK, linewidth=0.8)
        size = gains.values[near.index].abs().max()
        label_amounts(panels[1].xaxis, gains.title, best["unit"], size)
        panels[1].set_xlabel(panels[1].get_xlabel().replace(" (", "\n(", 1))
    for axes in panels:
        axes.xaxis.set_major_locator(MaxNLocator(4))
    legend_below(figure, panels[0])
    return figure


def _value(summary: pd.DataFrame, row: int) -> str:
    """A row's objective, to the digits that its margin allows."""
    value = estimates(summary).iloc[row]
    margin = 0.0 if summary["exact"].notna().all() else margins_of(summary).iloc[row]
    return rounding_of([value], [margin]).for_a_sentence().in_words(value)


def tie(tables: Tables) -> str:
    """What a title must add, if the best row leads the next by no more than their paired margin."""
    summary = tables["summary"].drop_duplicates("policy")
    if len(summary) < 2:
        return ""
    first, second = ranking(summary)[:2]
    values = estimates(summary).tolist()
    margin = ROUNDING * abs(values[first])
    if summary["exact"].isna().any():
        episodes = tables["episodes"].set_index("episode")
        ours, theirs = (
            episodes[episodes["policy"] == summary["policy"].iloc[row]] for row in (first, second)
        )
        differences = ours["objective"] - theirs["objective"]
        if "draw" in episodes:
            differences = differences.groupby(ours["draw"]).mean()
        margin += margin_95(differences.sem(), len(differences))
    is_clear = abs(values[first] - values[second]) > margin
    return "" if is_clear else f", but cannot be told from {decisions_of(summary)[second]}"


def _at_the_bad_end(axes: Axes, position: int, text: str, sign: int) -> None:
    x, side = (0.02, "left") if sign > 0 else (0.98, "right")
    backing = {"facecolor": "white", "edgecolor": "none"}
    axes.text(
        x, position, text, ha=side, va="center", bbox=backing, transform=axes.get_yaxis_transform()
    )


def name_rows(axes: Axes, policies: Iterable[str]) -> None:
    """A row for each policy, with the first at the top."""
    names = [folded(policy) for policy in policies]
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.5, -0.5)


def folded(policy: str) -> str:
    """Its name, in lines that end with a parameter or before a bracket."""
    return "\n".join(re.findall(r".{1,26}(?:,|$| (?=\())|[^,]+,?", policy))


def _key_to_marks(axes: Axes, summary: pd.DataFrame) -> None:
    if summary["mean"].notna().any():
        axes.plot([], [], "o-", color=BLACK, label="simulated, with its 95% interval")
    if summary["exact"].notna().any():
        axes.plot([], [], "D", color=BLACK, fillstyle="none", label="exact")
    if summary["bound"].nunique() == 1:
        axes.axvline(summary["bound"].max(), color=GREEN, linestyle="--", label="best possible")


def episodes(tables: Tables) -> Figure | None:
    summary = tables["summary"]
    if not is_comparison(summary) or summary["cvar95"].isna().all():
        return None
    near = _contenders(summary).dropna(subset="cvar95")
    palette = colours(summary["policy"])
    safest = near.iloc[int((sign_of(summary) * near["cvar95"]).to_numpy().argmax())]
    rounding = rounding_of(
        [safest["cvar95"]], [safest["ci_high"] - safest["mean"]]
    ).for_a_sentence()
    figure, (first, spread) = canvas(
        f"Under {title_name(safest['policy'], summary['policy'])}, the worst 5% of episodes "
        f"average {rounding.in_words(safest['cvar95'])} {unit_in_words(safest['unit'])}",
        columns=2,
        sharey=True,
    )
    shares = np.linspace(0, 1, 1001)
    table = tables["episodes"]
    for policy in near["policy"].unique():
        values = table.loc[table["policy"] == policy, "objective"].to_numpy()
        first.plot(values[:40], "o", markersize=4, alpha=0.75, color=palette[policy])
        spread.plot(shares, np.quantile(values, shares), color=palette[policy], label=policy)
    first.set(title="The first episodes: the same futures for all", xlabel="episode")
    for policy in set(summary["policy"]) - set(_contenders(summary)["policy"]):
        spread.plot([], [], " ", label=f"({policy} is off the scale)")
    first.xaxis.set_major_locator(MaxNLocator(integer=True))
    spread.set(title="All episodes, in order of size", xlabel="share of episodes below")
    spread.xaxis.set_major_formatter(PercentFormatter(1.0))
    shown = table.loc[table["policy"].isin(near["policy"]), "objective"]
    if shown.min() > 0 and shown.max() > 20 * shown.median():  # The tail would flatten the rest.
        first.set_yscale("log")
    label_objective(first.yaxis, summary)
    legend_below(figure, spread)
    return figure


def spread(tables: Tables) -> Figure | None:
    """How far the uncertain inputs spread each policy's result, and how far with chance too."""
    summary = tables["summary"]
    if (
        not is_comparison(summary)
        or "inputs_sd" not in summary
        or summary["inputs_sd"].isna().all()
    ):
        return None
    best = summary.iloc[best_row(summary)]
    near = _contenders(summary).drop_duplicates("policy").reset_index(drop=True)
    palette = colours(summary["policy"])
    figure, (axes,) = canvas(
        f"Under {title_name(best['policy'], summary['policy'])}, the inputs cause a standard "
        f"deviation of {rounded(best['inputs_sd'])}, and chance one of "
        f"{rounded(best['chance_sd'])} {unit_in_words(best['unit'])}",
        height=2.2 + 0.42 * len(near),
    )
    episodes = tables["episodes"]
    for position, row in enumerate(near.to_dict("records")):
        values = episodes.loc[episodes["policy"] == row["policy"], "objective"]
        style: dict[str, Any] = {"color": palette[row["policy"]], "capstyle": "butt"}
        axes.hlines(position, *values.quantile([0.05, 0.95]), linewidth=1.5, **style)
        axes.hlines(position, row["inputs_p5"], row["inputs_p95"], linewidth=10, **style)
    axes.plot([], [], color=BLACK, linewidth=8, label="90% of the draws' expected values")
    axes.plot([], [], color=BLACK, label="90% of the episodes, with chance too")
    axes.plot(near["mean"], near.index, "o", color=BLACK, markerfacecolor="white", label="mean")
    name_rows(axes, near["policy"])
    label_objective(axes.xaxis, summary)
    legend_below(figure, axes)
    return figure


def intervals(tables: Tables) -> Figure | None:
    summary = tables["summary"]
    if "as_good" not in summary:
        return None
    curves = dict(list(summary.groupby("run", sort=False))) if "run" in summary else {"": summary}
    unit = summary["interval_unit"].iloc[0]
    bests = summary.loc[summary["best"], "interval"]
    figure, (whole, close) = canvas(
        f"The best interval is {' / '.join(map(str, bests))} {unit}", columns=2
    )
    palette = (
        colours(map(str, curves)) if len(curves) > 1 else dict.fromkeys(map(str, curves), BLUE)
    )
    for run, curve in curves.items():
        best = curve.loc[curve["best"], "interval"].iloc[0]
        good = curve[curve["as_good"]]
        low, high = min(best / 1.6, good["interval"].min()), max(best * 1.6, good["interval"].max())
        near = curve.loc[(curve["interval"] - best).abs().nsmallest(5).index, "interval"]
        zoom = curve[curve["interval"].between(min(low, near.min()), max(high, near.max()))]
        for axes, rows in ((whole, curve), (close, zoom)):
            _interval_curve(axes, rows, palette[str(run)], str(run))
    for axes, title in ((whole, "All intervals"), (close, "Near the best")):
        axes.set(title=title, xlabel=f"interval ({unit})")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        label_objective(axes.yaxis, summary)
    legend_below(figure, close)
    return figure


def _interval_curve(axes: Axes, rows: pd.DataFrame, colour: str, run: str) -> None:
    values = estimates(rows)
    interval = rows["interval"]
    label = run or ("exact" if rows["exact"].notna().all() else "simulated")
    axes.plot(interval, values, color=colour, label=label)
    if rows["ci_low"].notna().all():
        band = None if run else "95% interval of the simulation"
        axes.fill_between(
            interval, rows["ci_low"], rows["ci_high"], color=colour, alpha=0.2, label=band
        )
    good = rows["as_good"]
    best = rows["best"]
    axes.plot(interval[good], values[good], ".", color=colour, label=None if run else "as good")
    axes.plot(
        interval[best], values[best], "*", color=BLACK, markersize=12, label=None if run else "best"
    )


CHARTS = {
    "comparison": Chart(("summary",), comparison, side_by_side=True),
    "episodes": Chart(("summary", "episodes"), episodes, side_by_side=True),
    "spread": Chart(("summary", "episodes"), spread, side_by_side=True),
    "intervals": Chart(("summary",), intervals),
}
