"""A paper's figures beside ours, each with a verdict and its reason."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.output.comparison import sign_of
from wtmaint.output.csvfiles import read_table
from wtmaint.output.text import aligned, markdown
from wtmaint.output.wording import amount, joined
from wtmaint.studies.jobfile import Figure
from wtmaint.studies.study import Outcome


def hold_against(figures: Sequence[Figure], done: Mapping[str, Path], outcome: Outcome) -> None:
    """Add the table of verdicts to a batch's outcome, and gather its jobs' figures."""
    summaries = {name: read_table(folder / "summary.csv") for name, folder in done.items()}
    table = pd.DataFrame([judge(figure, summaries.get(figure.job)) for figure in figures])
    header = ["figure", "published", "ours", "verdict", "reason"]
    rows = [
        [
            _with_error(row[name], row[f"{name}_stderr"]) if f"{name}_stderr" in row else row[name]
            for name in header
        ]
        for row in table.to_dict("records")
    ]
    outcome.tables["published"] = table
    outcome.notes += aligned(header, rows)
    outcome.files["published.md"] = markdown(header, rows).encode()
    for name, folder in done.items():
        for path in sorted(folder.glob("figures/*")):
            outcome.files[f"figures/{name}-{path.name}"] = path.read_bytes()
    verdicts = [f"{verdict} ({count})" for verdict, count in Counter(table["verdict"]).items()]
    outcome.finding = f"{outcome.finding[:-1]}; the verdicts are {joined(verdicts)}."


def judge(figure: Figure, summary: pd.DataFrame | None) -> dict[str, Any]:
    """Two values agree within the tolerance plus two standard errors of their difference."""
    row = {"figure": figure.what, "published": figure.value, "published_stderr": figure.stderr}
    row |= {"ours": math.nan, "ours_stderr": math.nan, "job": figure.job}
    if summary is None:
        return row | {"verdict": "not run", "reason": "its job failed, or runs only under --full"}
    try:
        ours, error = _ours(figure, summary)
    except (KeyError, ValueError, TypeError):
        return row | {"verdict": "not found", "reason": "no single cell of the summary fits it"}

    difference, margin = (
        ours - figure.value,
        figure.tolerance + 2 * math.hypot(error, figure.stderr),
    )
    size, limit = (
        amount(value, _like(figure.value, figure.stderr)) for value in (abs(difference), margin)
    )
    side = "above" if difference > 0 else "below"
    if abs(difference) <= margin + 1e-9 * abs(figure.value):
        verdict, reason = "agrees", f"within {limit}" if margin else "the same"
    elif figure.expect == "no-worse":
        verdict = "better" if sign_of(summary) * difference > 0 else "worse"
        reason = f"{size} {side}, past the margin of {limit}"
    else:
        verdict, reason = (
            "differs",
            f"{size} {side}" + (f", past the margin of {limit}" if margin else ""),
        )
    if figure.note:
        reason += f"; {figure.note}"
    return row | {"ours": ours, "ours_stderr": error, "verdict": verdict, "reason": reason}


def _ours(figure: Figure, summary: pd.DataFrame) -> tuple[float, float]:
    for column, wanted in (
        figure.row | ({"policy": figure.policy} if figure.policy else {})
    ).items():
        fits = summary[column] == wanted
        if column == "policy" and not fits.any():
            fits = summary[column].str.partition(":")[0] == wanted
        summary = summary[fits]
    (row,) = summary.to_dict("records")
    column = figure.column or ("mean" if pd.isna(row["exact"]) else "exact")
    error = row.get("stderr" if column == "mean" else f"{column}_stderr", 0.0)
    if pd.isna(row[column]):
        raise ValueError("the cell is empty")
    return float(row[column]), 0.0 if pd.isna(error) else float(error)


def _like(value: float, error: float) -> float:
    """What sets the decimals: a whole number without an error has none."""
    return 1e4 if value == int(value) and not error else value


def _with_error(value: float, error: float) -> str:
    if math.isnan(value):
        return ""
    like = _like(value, error)
    return amount(value, like) + (f" ± {amount(error, like)}" if error else "")
