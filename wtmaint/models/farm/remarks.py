"""A farm's results in words: its years as lenders see them, and what a planner should beware of."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.output.summaries import best_row
from wtmaint.output.wording import rounded

_YEARS_IN_PERCENTILES = 500_000
"""Of all episodes together. They take 20 MB."""
_MUCH_SERVICE = 10
"""Percent of the service that is due."""
# Open repairs get a warning from these shares of the best policy's cost.
_CLEARLY = 0.01
_MORE_THAN_A_RIVAL = 0.05
_MUCH_BY_ITSELF = 0.25


def episodes_in_percentiles(scenario: FarmKeys) -> int:
    """The most episodes whose years are kept."""
    return _YEARS_IN_PERCENTILES // -(-scenario.days // 365)


def of_years(scenario: FarmKeys, policy: str, tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """The lenders' figures, and what a reader of `yearly.csv` must know."""
    remarks = []
    if "lenders" in tables:
        lenders = tables["lenders"].set_index("metric")
        remarks += [
            f"Under {policy}, a middling year (P50) has {_year(scenario, lenders['lenders_p50'])}.",
            "The lenders' P90, each of which is bettered in nine years of ten: "
            f"{_year(scenario, lenders['lenders_p90'])}.",
        ]
    if days := scenario.days % 365:
        remarks.append(
            f"The last year in yearly.csv has only {counted(days, 'day')}, from 1 January, and "
            "its figures are for those. It counts in no P50 or P90."
        )
    if scenario.episodes > (kept := episodes_in_percentiles(scenario)):
        which = f"{kept:,} of the" if scenario.uncertain else f"the first {kept:,}"
        remarks.append(f"The years' percentiles are of {which} episodes.")
    return remarks


def _year(scenario: FarmKeys, values: "pd.Series[float]") -> str:
    currency = scenario.currency
    return (
        f"a time availability of {values['time_availability']:.1f}%, "
        f"{rounded(values['energy_mwh'])} MWh, OPEX of {rounded(values['opex'])} {currency} and "
        f"lost revenue of {rounded(values['lost_revenue'])} {currency}"
    )


def of_undone_service(scenario: FarmKeys, row: Mapping[Any, Any]) -> list[str]:
    if not (undone := 100 - row["service_done"]) > _MUCH_SERVICE:
        return []
    harmless = [service.name for service in scenario.services if service.overdue_factor <= 1]
    if len(harmless) == len(scenario.services):
        effect = "but it causes no failures, since no service has an `overdue_factor` above 1"
    else:
        effect = "and the failures that an overdue service causes are counted until then"
        if harmless:
            effect += f". Without an `overdue_factor`, there are none for {joined(harmless)}"
    finding = f"{row['policy']} leaves {undone:.0f}% of the service undone"
    return [f"{finding}. That is charged at the end, {effect}."]


def of_neglect(summary: pd.DataFrame) -> list[str]:
    """Whether the best row owes its cost or its place to repairs that are open at the horizon."""
    best = summary.iloc[best_row(summary)]
    name = best["policy"]
    cost = best["mean"]
    owed = best["uncharged_repairs"]
    leaves = f"leaves repairs open that would add {rounded(owed)} {best['unit']} to its cost"
    remedy = "If the farm runs on after the horizon, set `continues: true`."

    charged = summary["mean"] + summary["uncharged_repairs"]
    rival = summary.iloc[int(charged.argmin())]
    if (lead := cost + owed - charged.min()) > _CLEARLY * cost:
        return [
            f"{name} costs the least only because the horizon is short: it {leaves}, and "
            f"{rival['policy']} would then cost {rounded(lead)} less. {remedy}"
        ]
    may_lose = owed - rival["uncharged_repairs"] > _CLEARLY * cost
    beyond_a_rival = owed - summary["uncharged_repairs"].min()
    if may_lose or beyond_a_rival > _MORE_THAN_A_RIVAL * cost or owed > _MUCH_BY_ITSELF * cost:
        return [f"The horizon's end flatters {name}, which {leaves}. {remedy}"]
    return []
