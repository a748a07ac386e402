"""A summary as a table of text that suits a terminal; `summary.csv` has the rest."""

import math
from dataclasses import replace
from pathlib import Path

import pandas as pd

from wtmaint.inputs.files import shown
from wtmaint.output.keyfigures import FOR_OPERATORS, PERCENT, is_for_operators
from wtmaint.output.policynames import with_short_names
from wtmaint.output.rounding import Rounding, rounding_of
from wtmaint.output.strategies import has_scenarios, policy_names
from wtmaint.output.summaries import (
    best_row,
    estimates,
    gain_margins,
    gains_of,
    indicators_of,
    margins_of,
    sign_of,
    unit_of,
    varied_keys,
)
from wtmaint.output.wording import amount

_MOST_ROWS = 40
_MOST_COLUMNS = 10
_INDICATORS_SHOWN = 2
_INDICATORS_IN_A_ROW = 6
_DIGITS = 3
"""Of an indicator, an exact gain or a tail's mean, none of which has a margin to go by."""


def numbers(values: "pd.Series[float]", like: float | None = None) -> list[str]:
    """All to the same decimals."""
    like = values.abs().max() if like is None else like
    return ["" if pd.isna(value) else amount(value, like) for value in values]


def policies(summary: pd.DataFrame) -> pd.DataFrame:
    view = {"scenario": summary["scenario"].tolist()} if has_scenarios(summary) else {}
    names = policy_names(summary) if has_scenarios(summary) else with_short_names(summary)["policy"]
    view["policy"] = names.tolist()
    return pd.DataFrame(view | _scores(summary))


def _scores(summary: pd.DataFrame, with_gains: bool = True) -> dict[str, list[str]]:
    """The columns of figures. They share the objective's scale, where their digits allow it."""
    objective = summary["objective"].iloc[0]
    unit = unit_of(summary)
    means = summary["mean"].astype(float)
    exact = summary["exact"].astype(float)
    of_exact = rounding_of(exact, differences=exact.sort_values().diff())
    if means.isna().all():
        main = of_exact
        view = {main.title(f"exact {objective}", unit): main.numbers(exact)}
    else:
        margins = margins_of(summary)
        main = rounding_of(means, margins, differences=_lead(summary, means, margins))
        view = {main.title(objective, unit): main.with_margins(means, margins)}

    def in_main_scale(what: str, rounding: Rounding) -> tuple[str, Rounding]:
        rounding = rounding.in_scale(main.scale)
        return rounding.title(what, "" if rounding.scale or not main.scale else unit), rounding

    if means.notna().any() and exact.notna().any():
        title, rounding = in_main_scale("exact", of_exact)
        view[title] = rounding.numbers(exact)
    if len(summary) > 1 and with_gains:
        gains = gains_of(summary)
        lead = _lead(summary, sign_of(summary) * gains.values, gains.margins)
        if means.isna().all():
            lead = (gains.values.sort_values().diff() / 10).tolist()
        title, rounding = in_main_scale(
            gains.title, rounding_of(gains.values, gains.margins, _DIGITS, lead)
        )
        view[title] = rounding.with_margins(gains.values, gains.margins)
        view[title][gains.reference] = ""
    if len(summary) > 1 and "chance_best" in summary:
        view["chance best"] = ["" if pd.isna(p) else f"{p:.0%}" for p in summary["chance_best"]]
    if summary["cvar95"].notna().any():
        title, rounding = in_main_scale("worst 5%", rounding_of(summary["cvar95"], margins))
        view[title] = rounding.numbers(summary["cvar95"])
    if means.isna().all():  # Then the indicators are a solver's facts, which the notes tell.
        return view
    for name in _leading_indicators(summary):
        rounding = rounding_of(summary[name], digits=_DIGITS)
        if not is_for_operators(summary):
            title = rounding.title(name.replace("_", " "))
        elif name == "time_availability":
            title = PERCENT.title(FOR_OPERATORS[name], "%")
            rounding = PERCENT
        else:
            title, rounding = in_main_scale(FOR_OPERATORS[name], rounding)
        view[title] = rounding.numbers(summary[name])
    return view


def _lead(
    summary: pd.DataFrame, values: "pd.Series[float]", margins: "pd.Series[float]"
) -> list[float]:
    """The best value's lead over the next, which a table must show.

    Rows share their futures, so a lead far below the margins can be real. One below a hundredth
    of them is left to the finding.
    """
    merits = (sign_of(summary) * values).nlargest(2)
    lead = merits.max() - merits.min()
    return [] if lead < margins[margins > 0].min() / 100 else [lead]


def many_indicators(summary: pd.DataFrame) -> pd.DataFrame:
    """Those of one policy that do not fit in its row. An operator's has no lines of zero."""
    shown = indicators_of(summary).drop(columns=_leading_indicators(summary)).iloc[0].dropna()
    if is_for_operators(summary):
        shown = shown[shown != 0]
    means = [replace(rounding_of([mean], digits=_DIGITS), scale=0).number(mean) for mean in shown]
    return pd.DataFrame({"name": shown.index, "mean": means})


def _leading_indicators(summary: pd.DataFrame) -> list[str]:
    """Those that stand in each policy's row."""
    if is_for_operators(summary):
        return list(FOR_OPERATORS)
    names = list(indicators_of(summary).columns)
    has_room = len(summary) == 1 and len(names) <= _INDICATORS_IN_A_ROW
    return names if has_room else names[:_INDICATORS_SHOWN]


def intervals(summary: pd.DataFrame) -> pd.DataFrame:
    """The rows around the best, and a sample of the others."""
    best = int(summary["best"].to_numpy().argmax())
    every = math.ceil(len(summary) / 12) if len(summary) > 30 else 1
    sampled = pd.Series([k % every == 0 or abs(k - best) <= 3 for k in range(len(summary))])
    rows = summary[sampled | (summary["as_good"] & (summary["as_good"].sum() <= 12))]
    view = pd.DataFrame(_scores(rows, with_gains=False))
    view.insert(
        0, f"interval ({rows['interval_unit'].iloc[0]})", [str(k) for k in rows["interval"]]
    )
    marks = zip(rows["best"], rows["as_good"], strict=True)
    view[""] = ["best" if is_best else "as good" if good else "" for is_best, good in marks]
    return view


def pivot(summary: pd.DataFrame) -> pd.DataFrame:
    """Policies across the top; or, under two keys, the second one's values.

    The name of the columns says what the figures are.
    """
    keys = varied_keys(summary)
    values = estimates(summary)
    margins = margins_of(summary) * float(summary["exact"].isna().any())
    # Cells share their futures, so the paired margins say how finely they can be told apart.
    paired = gain_margins(summary)
    finest = [*margins, *paired.clip(0.1 * margins)[(margins > 0) & (paired > 0)]]
    differences = _lead(summary, values, margins)
    if not margins.any():
        by_cell = values.sort_values().groupby([summary[key] for key in keys], dropna=False)
        differences += by_cell.diff().tolist()
    rounding = rounding_of(values, finest, differences=differences)
    cells = summary[keys].astype(str).assign(policy=with_short_names(summary)["asked"])
    cells["value"] = rounding.with_margins(values, margins)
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
    title = rounding.title(summary["objective"].iloc[0], unit_of(summary))
    return view.rename_axis(columns=title)


def shortlist(summary: pd.DataFrame) -> pd.DataFrame:
    """A column for each row, with its keys, the rule's parameters that differ, and its scores."""
    spellings = [policy.partition(":")[2].split(",") for policy in summary["policy"]]
    settings = pd.DataFrame([dict(each.partition("=")[::2] for each in own) for own in spellings])
    settings = settings.fillna("").loc[:, settings.nunique(dropna=False) > 1]
    scores = pd.DataFrame(_scores(summary))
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
    return view.rename(columns=lambda name: name.replace("_", " "))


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


def jobs(summary: pd.DataFrame) -> pd.DataFrame:
    folders = [shown(Path(run)) if run else "" for run in summary["run"].fillna("")]
    return summary[["name", "status"]].assign(seconds=numbers(summary["seconds"], 1e3), run=folders)
