"""Join the evaluations of several scenarios into one comparison of strategies."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from wtmaint.engine.statistics import paired_gain
from wtmaint.inputs.phrases import joined
from wtmaint.output.policynames import short_name
from wtmaint.output.strategies import KEYS, best_of_each, strategy_names
from wtmaint.output.summaries import best_row, sign_of
from wtmaint.runs.study import Outcome
from wtmaint.scenarios.alternatives import Alternatives, differing_keys, unlike_earnings
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.spread import shared_draws, with_spread
from wtmaint.studies.scoring.summary import Played, plans_in_words, stacked


@dataclass(frozen=True)
class Evaluation:
    """The policies of one scenario, scored."""

    tables: dict[str, pd.DataFrame]
    played: Played


def compare_strategies(scenarios: Alternatives, evaluations: Mapping[str, Evaluation]) -> Outcome:
    """The finding sets each scenario's best policy against the other scenarios' best."""
    tables = _joined_tables(evaluations)
    summary = tables["summary"]
    played = [evaluations[name].played[policy] for name, policy in summary[KEYS].to_numpy()]
    first = played[0].objective
    draws = shared_draws(played)
    gains = [paired_gain(each.objective, first, sign_of(summary), draws) for each in played]
    summary[["gain", "gain_stderr"]] = pd.DataFrame(gains)
    summary = tables["summary"] = with_spread(summary, played)

    best = best_of_each(summary)
    named = best.assign(policy=strategy_names(best), decision=_decisions(best))
    episodes = {name: played[row] for row, name in zip(named.index, named["policy"], strict=True)}
    winner = scenarios[named["scenario"].iloc[best_row(named)]]
    comparison = Comparison(named, episodes, winner)
    finding = comparison.finding(usual=0)
    if caveat := unlike_earnings(scenarios):
        finding += f" But {caveat}."

    notes = [*_differences(scenarios, summary), *plans_in_words(named)]
    notes += comparison.remarks(winner, comparison.ranking[0])
    cautions = winner.ranking_cautions(summary.assign(policy=strategy_names(summary)))
    for scenario, row in zip(scenarios.values(), named.to_dict("records"), strict=True):
        cautions += scenario.cautions(row)
    notes += cautions
    notes += dict.fromkeys(line for scenario in scenarios.values() for line in scenario.legend())
    key_notes = _differences(scenarios, summary) + comparison.plan(comparison.ranking[0]) + cautions
    return Outcome(tables, finding, notes, key_notes=key_notes)


def _decisions(best: pd.DataFrame) -> "pd.Series[str]":
    """Each scenario's best in words. A policy that all of them share is no part of the choice."""
    choices = "choosing " + best["scenario"]
    return choices if best["decision"].nunique() == 1 else choices + " and " + best["decision"]


def _joined_tables(evaluations: Mapping[str, Evaluation]) -> dict[str, pd.DataFrame]:
    """Each table for all the scenarios, end to end, with `scenario` as its first column."""
    tables = stacked({name: each.tables for name, each in evaluations.items()}, "scenario")
    if "draw" in (episodes := tables["episodes"]):  # A scenario without `uncertain` has none.
        episodes["draw"] = episodes.groupby("episode")["draw"].transform("max").astype(int)
    # A cost that only some scenarios have is zero in the others, so that the parts still add up.
    parts = tables["episodes"].select_dtypes("float").columns
    tables["episodes"] = tables["episodes"].fillna(dict.fromkeys(parts, 0.0))
    return tables


def _differences(scenarios: Alternatives, summary: pd.DataFrame) -> list[str]:
    """What sets the scenarios apart, including the rules that were played in only some."""
    keys = [f"`{key}`" for key in differing_keys(scenarios)]
    notes = [f"The scenarios differ in {joined(keys)}."] if keys else []
    rules = summary["policy"].map(short_name).str.partition(":")[0]
    for name in scenarios:
        own = rules[summary["scenario"] == name]
        if missing := rules[~rules.isin(own)].unique().tolist():
            notes.append(f"Not played in {name}, whose defaults differ: {joined(missing)}.")
    return notes
