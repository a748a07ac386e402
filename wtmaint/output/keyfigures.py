"""The few figures of a farm that its operator reports: availability, OPEX and lost revenue."""

from collections.abc import Mapping

import pandas as pd

from wtmaint.output.policynames import with_short_names
from wtmaint.output.rounding import Rounding, rounding_of
from wtmaint.output.strategies import has_scenarios, strategy_names

FOR_OPERATORS = {
    "time_availability": "availability",
    "opex": "OPEX",
    "lost_revenue": "lost revenue",
}
"""A summary that has all of these columns shows them, in place of its first indicators."""
PERCENT = Rounding(-1)


def is_for_operators(summary: pd.DataFrame) -> bool:
    return set(FOR_OPERATORS) <= set(summary.columns)


def key_figures(tables: Mapping[str, pd.DataFrame], row: int) -> dict[str, pd.DataFrame]:
    """Those of one row of the summary, by their title. P50 and P90 are of single years."""
    summary = tables["summary"]
    if not is_for_operators(summary):
        return {}
    chosen = summary.iloc[row]
    figures = pd.DataFrame({"mean": chosen[list(FOR_OPERATORS)].astype(float)})
    unit = chosen["unit"]
    if "lenders" in tables and "mean" in tables["lenders"]:
        keys = ["scenario", "policy"] if has_scenarios(summary) else ["policy"]
        lenders = tables["lenders"]
        lenders = lenders[(lenders[keys] == chosen[keys]).all(axis=1)].set_index("metric")
        if len(lenders):
            # The summary's amounts may be present values, and those of single years never are.
            figures["mean"] = lenders["mean"]
            figures["a middling year (P50)"] = lenders["lenders_p50"]
            figures["a bad year in ten (P90)"] = lenders["lenders_p90"]
            currency = lenders["currency"].iloc[0]
            unit = unit if unit == f"{currency}/year" else f"{currency}, undiscounted"

    lines = []
    for metric, name in FOR_OPERATORS.items():
        values = figures.loc[[metric]].to_numpy()[0]
        is_percent = metric == "time_availability"
        rounding = PERCENT if is_percent else rounding_of(values, digits=3)
        lines.append([rounding.title(name, "%" if is_percent else unit), *rounding.numbers(values)])
    names = (
        strategy_names(summary) if has_scenarios(summary) else with_short_names(summary)["policy"]
    )
    title = f"Key figures under {list(names)[row]}" if len(summary) > 1 else "Key figures"
    return {title: pd.DataFrame(lines, columns=["", *figures.columns])}
