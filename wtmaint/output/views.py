"""A summary as a table of text that suits a terminal; `summary.csv` has the rest."""

import math
from pathlib import Path

import pandas as pd

from wtmaint.inputs.files import shown
from wtmaint.output.policynames import with_short_names
from wtmaint.output.strategies import has_scenarios, policy_names
from wtmaint.output.summaries import (
    best_row,
    estimates,
    gain_margins,
    indicators_of,
    unit_of,
    varied_keys,
)
from wtmaint.output.wording import amount

_MOST_ROWS = 40
_MOST_COLUMNS = 10
_INDICATORS_SHOWN = 2
_INDICATORS_IN_A_ROW = 6
_FOR_OPERATORS = ("time_availability", "opex", "lost_revenue")
"""A summary that has all of these shows them, in place of its first indicators."""


def numbers(values: "pd.Series[float]", like: float | None = None) -> list[str]:
    """All to the same decimals."""
    like = values.abs().max() if like is None else like
    return ["" if pd.isna(value) else amount(value, like) for value in values]


def policies(summary: pd.DataFrame) -> pd.DataFrame:
    like = float(estimates(summary).abs().max())
    first = summary.iloc[0]
    title = f"{first['objective']} ({unit_of(summary)})"
    view = {"scenario": summary["scenario"].tolist()} if has_scenarios(summary) else {}
    names = policy_names(summary) if has_scenarios(summary) else with_short_names(summary)["policy"]
    view["policy"] = names.tolist()
    if summary["mean"].notna().any():
        view[title] = with_margins(summary["mean"], summary["ci_high"] - summary["mean"], like)
    if summary["exact"].notna().any():
        view["exact" if title in view else f"exact {title}"] = numbers(summary["exact"], like)
    if len(summary) > 1:
        gains = with_margins(summary["gain"], gain_margins(summary), like)
        view["gain on the first"] = ["", *gains[1:]]
    if len(summary) > 1 and "chance_best" in summary:
        view["chance best"] = ["" if pd.isna(p) else f"{p:.0%}" for p in summary["chance_best"]]
    if summary["cvar95"].notna().any():
        view["worst 5%"] = numbers(summary["cvar95"], like)
    if summary["mean"].isna().all():  # Then they are a solver's facts, which the notes tell.
        return pd.DataFrame(view)
    for name in _leading_indicators(summary):
        view[name] = numbers(summary[name], 100 * summary[name].abs().max())
    return pd.DataFrame(view)


def many_indicators(summary: pd.DataFrame) -> pd.DataFrame:
    """Those of one policy that do not fit in its row. An operator's has no lines of zero."""
    shown = indicators_of(summary).drop(columns=_leading_indicators(summary)).iloc[0].dropna()
    if _is_for_operators(summary):
        shown = shown[shown != 0]
    return pd.DataFrame({"name": shown.index, "mean": [amount(v, 100 * v) for v in shown]})


def _leading_indicators(summary: pd.DataFrame) -> list[str]:
    """Those that stand in each policy's row."""
    if _is_for_operators(summary):
        return list(_FOR_OPERATORS)
    names = list(indicators_of(summary).columns)
    has_room = len(summary) == 1 and len(names) <= _INDICATORS_IN_A_ROW
    return names if has_room else names[:_INDICATORS_SHOWN]


def _is_for_operators(summary: pd.DataFrame) -> bool:
    return set(_FOR_OPERATORS) <= set(summary.columns)


def intervals(summary: pd.DataFrame) -> pd.DataFrame:
    """The rows around the best, and a sample of the others."""
    best = int(summary["best"].to_numpy().argmax())
    every = math.ceil(len(summary) / 12) if len(summary) > 30 else 1
    sampled = pd.Series([k % every == 0 or abs(k - best) <= 3 for k in range(len(summary))])
    rows = summary[sampled | (summary["as_good"] & (summary["as_good"].sum() <= 12))]
    view = policies(rows).drop(columns=["policy", "gain on the first"], errors="ignore")
    view.insert(
        0, f"interval ({rows['interval_unit'].iloc[0]})", [str(k) for k in rows["interval"]]
    )
    marks = zip(rows["best"], rows["as_good"], strict=True)
    view[""] = ["best" if is_best else "as good" if good else "" for is_best, good in marks]
    return view


def pivot(summary: pd.DataFrame) -> pd.DataFrame:
    """Policies across the top; or, under two keys, the second one's values."""
    keys = varied_keys(summary)
    like = float(estimates(summary).abs().max())
    cells = summary[keys].astype(str).assign(policy=with_short_names(summary)["asked"])
    cells["value"] = numbers(estimates(summary), like)
    if summary["exact"].isna().any():
        cells["value"] = with_margins(summary["mean"], summary["ci_high"] - summary["mean"], like)
    across = "policy"
    down = keys
    if len(keys) == 2 and cells[keys[1]].nunique() <= _MOST_COLUMNS:
        across = keys[1]
        down = ["policy", keys[0]]
        cells[across] = f"{across}=" + cells[across]
        cells = pd.concat([rows for _, rows in cells.groupby("policy", sort=False)])
    table = cells.pivot_table("value", down, across, aggfunc="first", sort=False)
    view = table.fillna("").reset_index()
    if len(view) > _MOST_ROWS:
        best = cells.loc[summary.index[best_row(summary)], down]
        kept = (view[down] == best).all(axis=1) | (view.index < _MOST_ROWS)
        view = pd.concat(
            [view[kept], pd.DataFrame([["..."] * view.shape[1]], columns=view.columns)]
        )
    return view


def shortlist(summary: pd.DataFrame) -> pd.DataFrame:
    """A column for each row, with its keys, the rule's parameters that differ, and its scores."""
    spellings = [policy.partition(":")[2].split(",") for policy in summary["policy"]]
    settings = pd.DataFrame([dict(each.partition("=")[::2] for each in own) for own in spellings])
    settings = settings.fillna("").loc[:, settings.nunique(dropna=False) > 1]
    scores = policies(summary).drop(columns="policy")
    marks = summary.filter(["meets", "as_good"]).map(lambda mark: "yes" if mark else "no")
    table = pd.concat([summary[varied_keys(summary)].astype(str), settings, scores, marks], axis=1)
    lines = []
    for title, cells in table.items():
        values, signs, margins = zip(*(cell.partition(" ± ") for cell in cells), strict=True)
        lines.append([title, *values])
        if any(signs):  # On a line of their own, the margins keep the table narrow.
            lines.append(["", *(margin and f"± {margin.strip()}" for margin in margins)])
    return pd.DataFrame(lines, columns=["shortlist", *(f"#{k + 1}" for k in range(len(table)))])


def site_months(summary: pd.DataFrame) -> pd.DataFrame:
    decimals = {
        "wind_ms": 3,
        "wave_m": 3,
        "rain_mm": 1,
        "coverage": 3,
        "hub_wind_ms": 2,
        "access": 3,
    }
    view = summary[["month"]].astype(str)
    for name, values in summary.drop(columns="month").dropna(axis=1, how="all").items():
        plain = str(name).removeprefix("generated_")
        like = 10.0 ** (4 - decimals[plain]) if plain in decimals else 10 * values.max()
        if plain != name and plain in view:  # Beside the records' figure.
            pairs = zip(view[plain], numbers(values, like), strict=True)
            view[plain] = [f"{recorded} ({generated})" for recorded, generated in pairs]
        else:
            view[plain] = numbers(values, like)
    return view


def fits(summary: pd.DataFrame) -> pd.DataFrame:
    """Each component's shape and scale, with their intervals."""
    view = summary[["component", "failures", "survivors"]].astype(str)
    titles = {"shape": "shape", "scale": f"scale ({summary['unit'].iloc[0]})"}
    for name, title in titles.items():
        rows = summary[[name, f"{name}_low", f"{name}_high"]].to_numpy(float)
        view[[title, f"95% of {name}"]] = [_with_interval(*row) for row in rows]
    return view


def _with_interval(value: float, low: float, high: float) -> list[str]:
    """An estimate and its interval. An end that the records leave open is a question mark."""
    if math.isnan(value):
        return ["", ""]
    ends = ["?" if math.isnan(end) else amount(end, 100 * value) for end in (low, high)]
    return [amount(value, 100 * value), " to ".join(ends)]


def plan(jobs: pd.DataFrame) -> pd.DataFrame:
    like = 100 * jobs["expected_cost"].max()  # Three digits are all that a plan can promise.
    view = jobs[["date", "turbine", "component", "action"]].fillna("").astype(str)
    view["cost"] = numbers(jobs["expected_cost"], like)
    if jobs["cost_of_waiting"].notna().any():
        view["cost of waiting"] = numbers(jobs["cost_of_waiting"], like)
    return view.assign(reason=jobs["reason"])


def budget(years: pd.DataFrame) -> pd.DataFrame:
    view = years[["year"]].astype(str)
    like = years["p90"].max()
    for name in ("mean", "p10", "p50", "p90"):
        view[name] = numbers(years[name], like)
    return view.assign(parts=numbers(years["expected_parts"], 1000))


def jobs(summary: pd.DataFrame) -> pd.DataFrame:
    folders = [shown(Path(run)) if run else "" for run in summary["run"].fillna("")]
    return summary[["name", "status"]].assign(seconds=numbers(summary["seconds"], 1e3), run=folders)


def with_margins(values: "pd.Series[float]", margins: "pd.Series[float]", like: float) -> list[str]:
    widest = max(map(len, numbers(margins, like)))
    return [
        f"{value} ± {margin:>{widest}}" if margin else value
        for value, margin in zip(numbers(values, like), numbers(margins, like), strict=True)
    ]
