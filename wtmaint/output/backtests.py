"""A backtest in words and in tables of text."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from wtmaint.inputs.phrases import counted, joined
from wtmaint.output.wording import rounded

Row = Mapping[Any, Any]
"""Of `summary.csv`."""

NAMES = {"availability": "availability", "energy_mwh": "energy", "cost": "cost"}
_SUSPECTS = {
    "availability": (
        "the failure rates, the hours of work, the vessels' limits and lead times, and that the "
        "actual figure counts every stop, as the model's does"
    ),
    "energy_mwh": "the power curve, `losses`, the wind's height, and any curtailment",
    "cost": "the prices, that the bills are OPEX, and that they stand in the months of the work",
}


def headline(summary: pd.DataFrame) -> str:
    """Which metrics agree, without their figures."""
    names = summary["metric"].map(NAMES)
    agree = joined(names[summary["consistent"]].tolist())
    differ = joined(names[~summary["consistent"]].tolist())
    if not agree:
        return f"The model is not consistent with the actual {differ}"
    but = f", but not the {differ}" if differ else ""
    return f"The model is consistent with the actual {agree}{but}"


def verdict(summary: pd.DataFrame) -> str:
    row = summary.to_dict("records")[0]
    said = f"{headline(summary)}. Over {counted(row['months'], 'month')} {_against(row)}."
    if not row["consistent"]:
        return said
    return f"{said} This does not prove it right: anything from {accepted(row)} could have passed."


def notes(summary: pd.DataFrame, has_draws: bool) -> list[str]:
    rows = summary.to_dict("records")
    spread = "chance and the uncertain inputs" if has_draws else "chance, but not errors in inputs"
    level = "A right model fails the test of a metric once in twenty times"
    if len(rows) > 1:
        level += f", and that of some metric up to {len(rows)} times in twenty"
    found = [
        f"The model plays {rows[0]['policy']} {rows[0]['episodes']:,} times in the recorded "
        f"weather. Its band, from p10 to p90, allows for {spread}, and should hold about 80% of "
        "the months.",
        f"{level}.",
    ]
    return found + misfits(summary)


def misfits(summary: pd.DataFrame) -> list[str]:
    """A note on each metric that is not consistent."""
    rows = summary.to_dict("records")
    return [_misfit(row, rows[0]["consistent"]) for row in rows if not row["consistent"]]


def _misfit(row: Row, is_availability_right: bool) -> str:
    name, suspects = NAMES[row["metric"]], _SUSPECTS[row["metric"]]
    if row["metric"] == "energy_mwh" and not is_availability_right:
        suspects = f"the availability first, and then {suspects}"
    if row["accepted_low"] <= row["actual"] <= row["accepted_high"]:
        return (
            f"The mean {name} is plausible, but the single months lie too far from the model's. "
            f"Look for events and seasons that the scenario lacks, and check {suspects}."
        )
    side = "high" if row["bias"] > 0 else "low"
    return f"The model's {name} is too {side}: {_against(row)}. Check {suspects}."


def _against(row: Row) -> str:
    actual, mean = (figure(row[name], row["metric"]) for name in ("actual", "mean"))
    if row["metric"] == "availability":
        return f"the farm was available {actual}% of the time, and the model {mean}%"
    return f"the farm had {actual} {row['unit']} a month, and the model has {mean}"


def accepted(row: Row) -> str:
    low, high = (figure(row[name], row["metric"]) for name in ("accepted_low", "accepted_high"))
    return f"{low}% to {high}%" if row["metric"] == "availability" else f"{low} to {high}"


def figure(value: float, metric: str) -> str:
    return f"{round(value, 2) + 0.0:.2f}" if metric == "availability" else rounded(value, 4)


def summary_view(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "monthly mean": f"{NAMES[row['metric']]} ({row['unit']})",
            "actual": figure(row["actual"], row["metric"]),
            "model": figure(row["mean"], row["metric"]),
            "could pass": accepted(row).replace("%", ""),
            "in the band": f"{round(row['coverage'] * row['months'])} of {row['months']}",
            "consistent": "yes" if row["consistent"] else "no",
        }
        for row in summary.to_dict("records")
    )


def months_outside(backtest: pd.DataFrame, rows: int) -> dict[str, pd.DataFrame]:
    """The months in which the availability left the band, the furthest first."""
    months = backtest[(backtest["metric"] == "availability") & backtest["within"].isin([False])]
    if months.empty:
        return {}
    furthest = (months["actual"] - months["mean"]).abs().nlargest(rows // 2).index
    view = months.loc[furthest, ["actual", "mean", "p10", "p90"]].map("{:.2f}".format)
    view = view.rename(columns={"mean": "model"})
    view.insert(0, "month", months["month"])
    which = "the furthest first" if len(view) == len(months) else f"the {len(view)} furthest"
    return {f"Availability lies outside the band in {counted(len(months), 'month')}; {which}": view}
