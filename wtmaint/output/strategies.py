"""Reading the tables of several scenarios, in which a strategy is a scenario with a policy."""

from collections.abc import Mapping

import pandas as pd

from wtmaint.output.policynames import short_names
from wtmaint.output.summaries import ranking

KEYS = ["scenario", "policy"]
"""The columns that name a strategy, in every table."""


def has_scenarios(summary: pd.DataFrame) -> bool:
    return "scenario" in summary


def best_of_each(summary: pd.DataFrame) -> pd.DataFrame:
    """Each scenario's best row, in the scenarios' order.

    Exact values stay only if the whole summary has them, so that the rows rank as they do there.
    """
    best = summary.iloc[ranking(summary)].drop_duplicates("scenario").sort_index()
    return best if summary["exact"].notna().all() else best.assign(exact=float("nan"))


def strategy_names(summary: pd.DataFrame) -> list[str]:
    """Such as "sov (seasonal)". A rule keeps its parameters only beside another of its name."""
    policies = policy_names(summary)
    rules = policies.str.partition(":")[0]
    is_alone = policies.groupby([summary["scenario"], rules]).transform("nunique") == 1
    shown = zip(summary["scenario"], rules.where(is_alone, policies), strict=True)
    return [f"{scenario} ({policy})" for scenario, policy in shown]


def policy_names(summary: pd.DataFrame) -> "pd.Series[str]":
    """Each row's policy, by the short name that it has within its scenario."""
    policies = summary["policy"].astype(str).groupby(summary["scenario"])
    return policies.transform(lambda own: own.map(short_names(own)))


def as_policies(table: pd.DataFrame, strategies: pd.DataFrame) -> pd.DataFrame:
    """A table's rows for some rows of the summary, with each strategy's name as their `policy`."""
    names = strategies[KEYS].assign(strategy=strategy_names(strategies)).drop_duplicates()
    rows = table.merge(names, on=KEYS)
    return rows.assign(policy=rows["strategy"]).drop(columns=["scenario", "strategy"])


def of_scenario(tables: Mapping[str, pd.DataFrame], name: str) -> dict[str, pd.DataFrame]:
    """The tables in which a scenario has rows, as a run of that scenario alone would hold them."""
    own = {stem: table[table["scenario"] == name] for stem, table in tables.items()}
    return {
        stem: rows.drop(columns="scenario").reset_index(drop=True)
        for stem, rows in own.items()
        if len(rows)
    }
