"""Reading a summary table: which figure to trust, and which row is best."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.numerics.arrays import Ints
from wtmaint.numerics.margins import margin_95

ROUNDING = 1e-10
"""Two values that differ by less than this share are the same."""
_MOST_POLICIES = 30


def sign_of(summary: pd.DataFrame) -> int:
    """Multiplied by this, more is better."""
    return 1 if summary["objective"].iloc[0] == "profit" else -1


def estimates(summary: pd.DataFrame) -> "pd.Series[float]":
    """Exact values if every row has one. Otherwise the means, which share their futures."""
    exact = summary["exact"].astype(float)
    return exact if exact.notna().all() else summary["mean"].astype(float).fillna(exact)


def margins_of(summary: pd.DataFrame) -> "pd.Series[float]":
    """The 95% margin of each row's mean."""
    return (summary["ci_high"] - summary["mean"]).astype(float)


def gain_margins(summary: pd.DataFrame, gain: str = "gain") -> "pd.Series[float]":
    """The 95% margin of each row's gain."""
    counts = summary["draws" if "chance_best" in summary else "episodes"].astype(float)
    margins: pd.Series[float] = margin_95(summary[f"{gain}_stderr"], counts)
    return margins


class Gains(NamedTuple):
    """The gains that people are shown."""

    title: str
    values: "pd.Series[float]"
    margins: "pd.Series[float]"
    reference: int
    """The position of the row from which they are measured."""


def gains_of(summary: pd.DataFrame) -> Gains:
    """On ordinary practice, which is the last row, if the summary has them; else on the first."""
    if (name := "gain_on_ordinary") in summary:
        return Gains("gain on ordinary practice", summary[name], gain_margins(summary, name), -1)
    return Gains("gain on the first", summary["gain"], gain_margins(summary), 0)


def ranking(summary: pd.DataFrame) -> list[int]:
    """The rows' positions, best first. Those that differ by rounding alone keep their order."""
    merits = [float(f"{value:.10g}") for value in sign_of(summary) * estimates(summary)]
    return sorted(range(len(merits)), key=lambda row: -merits[row])


def best_row(summary: pd.DataFrame) -> int:
    return ranking(summary)[0]


def varied_keys(summary: pd.DataFrame) -> list[str]:
    """A sweep's keys, which stand before `policy`."""
    return [str(name) for name in summary.columns[: list(summary.columns).index("policy")]]


def indicators_of(summary: pd.DataFrame) -> pd.DataFrame:
    """The model's own columns, which stand after `plan`."""
    return summary.iloc[:, list(summary.columns).index("plan") + 1 :].select_dtypes("float")


def contender_of_rows(summary: pd.DataFrame) -> Ints:
    """A number for each row of a sweep, shared by the rows that differ only in their seed."""
    varied = varied_keys(summary)
    keys = [key for key in varied if key != "seed"]
    # The same policy may be asked for twice.
    repeat = summary.groupby([*varied, "asked"], dropna=False).cumcount()
    groups = summary.groupby([*keys, "asked", repeat], sort=False, dropna=False)
    return np.asarray(groups.ngroup(), np.int64)


def over_seeds(summary: pd.DataFrame) -> pd.DataFrame:
    """A sweep's summary with its seeds taken as repeats: each set of them becomes one row."""
    if "seed" not in varied_keys(summary):
        return summary
    groups = summary.groupby(contender_of_rows(summary))
    pooled = groups.first().drop(columns="seed")
    pooled["policy"] = pooled["policy"].where(groups["policy"].nunique() == 1, pooled["asked"])
    if "decision" in pooled:  # Each seed may have tuned the rule differently.
        tuned = "following the policy " + pooled["asked"]
        pooled["decision"] = pooled["decision"].where(groups["decision"].nunique() == 1, tuned)
    pooled["episodes"] = groups["episodes"].sum()
    indicators = indicators_of(summary).columns
    for name in ("mean", "exact", "gain", *indicators):
        pooled[name] = groups[name].mean(skipna=False)
    for name in ("stderr", "gain_stderr"):
        pooled[name] = groups[name].agg(lambda errors: np.linalg.norm(errors) / len(errors))
    margins = margin_95(pooled["stderr"], pooled["episodes"].astype(float))
    return pooled.assign(ci_low=pooled["mean"] - margins, ci_high=pooled["mean"] + margins)


def is_comparison(summary: pd.DataFrame) -> bool:
    """Whether it has one row for each of a few policies, and is no sweep."""
    columns = list(summary.columns)
    return columns[0] == "policy" and "interval" not in columns and len(summary) <= _MOST_POLICIES


def superlative(summary: pd.DataFrame) -> str:
    return "earns the most" if sign_of(summary) > 0 else "costs the least"


def unit_of(summary: pd.DataFrame) -> str:
    """The unit of a summary's figures. A sweep can have several, as with and without a discount."""
    return " or ".join(summary["unit"].unique())


def kind_of(summary: pd.DataFrame) -> tuple[str, str]:
    """What a summary's rows are, and their unit. Runs of one kind can share a figure."""
    if not {"policy", "objective", "unit"} <= set(summary.columns) or summary.empty:
        return "results without policies", ""
    keys = " and ".join(varied_keys(summary))
    rows = f"a sweep of {keys}" if keys else "intervals" if "as_good" in summary else "policies"
    return rows, f"in {unit_of(summary)}"
