"""The verdicts of `fit`, in words."""

import pandas as pd

from wtmaint.inputs.phrases import joined
from wtmaint.lifetimes.verdict import Verdict, verdict_of

WORDS = {
    Verdict.TOO_FEW_TO_FIT: "too few failures to fit a law",
    Verdict.TOO_ALIKE_TO_FIT: "the ages at failure are too few or too alike to fit a law",
    Verdict.TOO_FEW_TO_TRUST: "too few failures to trust the fit",
    Verdict.IN_DOUBT: "no verdict, as the records may have been misread",
    Verdict.WEARS_OUT: "wears out, so renewing it early can pay",
    Verdict.FAILS_YOUNG: "fails young and does not wear out, so renewing it early does harm",
    Verdict.NO_CLEAR_WEAR: "no clear wear-out, as the failures cannot be told from random ones",
    Verdict.TOO_FEW_FOR_A_TREND: "too few repairs to test for a trend with age",
    Verdict.RATE_RISES: "the rate of repairs rises with age",
    Verdict.RATE_FALLS: "the rate of repairs falls with age",
    Verdict.NO_CLEAR_TREND: "no clear trend in the rate of repairs",
}
_ABOUT_ONE_PART = (Verdict.WEARS_OUT, Verdict.FAILS_YOUNG)


def components_by_verdict(summary: pd.DataFrame) -> dict[Verdict, list[str]]:
    groups: dict[Verdict, list[str]] = {}
    for row in summary.to_dict("records"):
        groups.setdefault(verdict_of(row), []).append(str(row["component"]))
    return groups


def finding(summary: pd.DataFrame) -> str:
    """One sentence that gives every component's verdict."""
    clauses = []
    for verdict, names in components_by_verdict(summary).items():
        each = "each " if len(names) > 1 and verdict in _ABOUT_ONE_PART else ""
        clauses.append(f"{joined(names)}: {each}{WORDS[verdict]}")
    return "; ".join(clauses) + "."
