"""The summary of `sensitivity` in words, and as a table of text."""

from typing import Any

import pandas as pd

from wtmaint.inputs.phrases import counted
from wtmaint.numerics.margins import margin_95
from wtmaint.output.rounding import in_a_fit_scale, rounding_of, unit_in_words
from wtmaint.output.wording import rounded

_MOST_ROWS = 20
_MUCH_UNEXPLAINED = 0.1
_CLEAR_SWING = 4
"""In standard errors. The largest of many swings passes two by chance alone."""


def swing_margins(summary: pd.DataFrame) -> "pd.Series[float]":
    margins: pd.Series[float] = margin_95(summary["swing_stderr"], summary["episodes"])
    return margins


def in_unit(value: float, summary: pd.DataFrame, column: str = "metric_unit") -> str:
    return f"{rounded(value)} {unit_in_words(summary[column].fillna('').iloc[0])}".strip()


def headline(summary: pd.DataFrame) -> str:
    first = summary.iloc[0]
    if not first["share"] > 0:
        if _has_clear_swing(first):
            return f"{first['input']} moves {first['metric']} the most"
        return f"No input's effect on {first['metric']} stands out from chance"
    share = f"{first['share']:.0%} of the variance of {first['metric']}"
    return f"{first['input']} matters most, with {share}"


def _has_clear_swing(row: "pd.Series[Any]") -> bool:
    return bool(abs(row["swing"]) > _CLEAR_SWING * row["swing_stderr"])


def most_worth_knowing(summary: pd.DataFrame) -> str:
    best = summary.iloc[int(summary["value_of_knowing"].to_numpy().argmax())]
    if not best["value_of_knowing"] > 0:
        return "No one input was found to change which policy is best"
    worth = in_unit(best["value_of_knowing"], summary, "unit")
    return f"Knowing {best['input']} before choosing a policy is worth the most, {worth}"


def finding(summary: pd.DataFrame, decision: str) -> str:
    first = summary.iloc[0]
    sentence = headline(summary)
    if first["share"] > 0 or _has_clear_swing(first):
        ends = first["at_low"], first["at_high"]
        rounding = rounding_of(ends, digits=3, differences=[first["swing"] / 3]).for_a_sentence()
        unit = unit_in_words(summary["metric_unit"].fillna("").iloc[0])
        span = f"{rounding.span(*ends)} {unit}".strip()
        sentence += f". From its low end to its high, that goes from {span} when {decision}."
    else:
        sentence += f" when {decision}; more --episodes show smaller effects."
    return (
        f"{sentence} {most_worth_knowing(summary)}." if "value_of_knowing" in summary else sentence
    )


def notes(summary: pd.DataFrame, policy: str, has_default_inputs: bool) -> list[str]:
    first = summary.iloc[0]
    found = []
    if has_default_inputs:
        found.append(
            "The scenario has no `uncertain`, so each rate, time and price that is not 0 varies "
            f"evenly by up to 20%: {counted(len(summary), 'input')}, which scenario.yaml lists."
        )
    spread = f"give its expected value a standard deviation of {rounded(first['inputs_sd'])}"
    if not first["inputs_sd"] > 0:
        spread = "spread its expected value by too little to tell from chance"
    found.append(
        f"With all inputs as stated, {first['metric']} is {in_unit(first['at_stated'], summary)} "
        f"under {policy}. "
        f"Over {counted(first['draws'], 'draw')}, the inputs {spread}. Chance gives an episode a "
        f"standard deviation of {rounded(first['chance_sd'])}."
    )
    if 0 < (explained := summary["share"].sum()) < 1 - _MUCH_UNEXPLAINED:
        found.append(
            f"The shares add up to {explained:.0%}. The rest comes from inputs that act together, "
            "or whose effects are too small to tell from chance."
        )
    if (summary["share"] == 0).any():
        found.append("A share of 0 could not be told from chance. Such inputs rank by their swing.")
    if "value_of_knowing" in summary:
        found.append(
            f"The table is for {policy}, which is the best on average over the draws. The value of "
            f"knowing, in {first['unit']}, is that of choosing among these policies as they are."
        )
    return found


def view(summary: pd.DataFrame) -> pd.DataFrame:
    rows = summary.head(_MOST_ROWS)
    margins = swing_margins(rows)
    # The two ends share their futures, so they are as finely told apart as their swing is known.
    of_swings = rounding_of(rows["swing"], margins.clip(rows["swing"].abs().max() / 1000), digits=3)
    of_ends = in_a_fit_scale(
        of_swings.last_digit, rows[["at_low", "at_high"]].abs().to_numpy().max()
    )
    of_swings = of_swings.in_scale(of_ends.scale)
    table = rows[["input", "low", "high"]].astype(str)
    table[of_ends.title("at low")] = of_ends.numbers(rows["at_low"])
    table[of_ends.title("at high")] = of_ends.numbers(rows["at_high"])
    table[of_swings.title("swing")] = of_swings.with_margins(rows["swing"], margins)
    table["share"] = [f"{share:.1%}" for share in rows["share"]]
    if "value_of_knowing" in rows:
        rounding = rounding_of(rows["value_of_knowing"], digits=3)
        table[rounding.title("value of knowing")] = rounding.numbers(rows["value_of_knowing"])
    if len(summary) > len(rows):
        more = f"and {len(summary) - len(rows):,} more in summary.csv"
        table.loc[len(table)] = [more, *[""] * (table.shape[1] - 1)]
    return table
