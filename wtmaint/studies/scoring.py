"""Score policies on the same futures, and put what comes out into tables."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import Episodes, first_scored_keys, play
from wtmaint.engine.protocols import Problem
from wtmaint.engine.statistics import are_too_few, describe, paired_gain
from wtmaint.numerics.keys import Stream
from wtmaint.output.comparison import sign_of
from wtmaint.output.csvfiles import end_to_end
from wtmaint.output.wording import short_name
from wtmaint.runs.study import Context
from wtmaint.studies.entrants import Entrant

log = logging.getLogger(__name__)

COLUMNS = (
    *("policy", "objective", "unit", "episodes", "mean", "stderr", "ci_low", "ci_high"),
    *("median", "var95", "cvar95", "exact", "bound", "gain", "gain_stderr", "plan"),
)
Tables = dict[str, pd.DataFrame]
Played = Mapping[str, Episodes]


def play_all(problem: Problem, entrants: Sequence[Entrant], context: Context) -> Played:
    """The scoring futures under each entrant, by its label."""
    episodes, distinct = problem.scenario.episodes, _distinct(entrants)
    with context.progress("scoring", episodes * len(distinct)) as advance:
        return {
            entrant.label: play(
                problem,
                entrant.policy,
                episodes,
                Stream.SCORING,
                context.threads if entrant.saved else 1,  # A user's callable may not bear threads.
                advance,
            )
            for entrant in distinct
        }


def exact_value(problem: Problem, entrant: Entrant) -> float | None:
    value = problem.exact(entrant.policy)
    repeatable = entrant.saved or value == problem.exact(entrant.policy)
    return value if repeatable else None


def summarise(
    problem: Problem,
    entrants: Sequence[Entrant],
    exact: Sequence[float | None],
    played: Played,
    bound: float | None,
) -> pd.DataFrame:
    """A row an entrant. Where nothing was `played`, the gains are differences of exact values."""
    objective, rows = problem.scenario.objective, []
    first = played[entrants[0].label].objective if played else None
    for entrant, value in zip(entrants, exact, strict=True):
        row: dict[str, Any] = dict.fromkeys(COLUMNS, np.nan)
        row |= {"policy": entrant.label, "objective": objective.name, "unit": objective.unit}
        row |= {"exact": value, "bound": bound, "plan": problem.describe(entrant.policy)}
        if first is not None:
            episodes = played[entrant.label]
            row |= describe(episodes.objective, objective.sign)
            row |= paired_gain(episodes.objective, first, objective.sign)
            row |= zip(problem.indicators, episodes.indicators.tolist(), strict=True)
        elif value is not None and exact[0] is not None:
            row["gain"] = objective.sign * (value - exact[0]) + 0.0
        rows.append(row)
    return pd.DataFrame(rows).astype({"exact": float, "bound": float, "episodes": "Int64"})


def compare(
    problem: Problem, entrants: Sequence[Entrant], context: Context
) -> tuple[pd.DataFrame, Played]:
    """The full summary: simulated, exact where possible, and beside the bound."""
    played = play_all(problem, entrants, context)
    with context.progress("exact values", None):
        exact = [exact_value(problem, entrant) for entrant in entrants]
        summary = summarise(problem, entrants, exact, played, problem.bound())
    _warn_of_too_few_episodes(summary, played)
    return summary, played


def _warn_of_too_few_episodes(summary: pd.DataFrame, played: Played) -> None:
    """Rare, costly episodes show as skew once some are drawn, and by the bound until then."""
    rows = summary[summary["exact"].isna()]
    beyond = sign_of(summary) * (rows["mean"] - rows["bound"]) > rows["ci_high"] - rows["mean"]
    if beyond.any() or any(are_too_few(played[policy].objective) for policy in rows["policy"]):
        log.warning(
            "a few rare episodes carry much of the result, so with only %s the error bars are "
            "too narrow; raise --episodes.",
            f"{summary['episodes'].iloc[0]:,}",
        )


def episode_table(problem: Problem, played: Played) -> pd.DataFrame:
    count = problem.scenario.episodes
    columns: dict[str, Any] = {
        "policy": pd.Categorical.from_codes(np.arange(len(played)).repeat(count), pd.Index(played)),
        "episode": np.tile(np.arange(count), len(played)),
        "objective": np.concatenate([episodes.objective for episodes in played.values()]),
    }
    for column, name in enumerate(problem.parts):
        columns[name] = np.concatenate([episodes.parts[:, column] for episodes in played.values()])
    return pd.DataFrame(columns, copy=False)


def details(problem: Problem, entrants: Sequence[Entrant], traced: int) -> Tables:
    """Each entrant's plan and learning curve, and the events of the first `traced` episodes."""
    found: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for entrant in _distinct(entrants):
        tables = problem.plan_tables(entrant.policy)
        if traced:
            keys = first_scored_keys(problem, min(traced, problem.scenario.episodes))
            tables |= problem.trace(entrant.policy, keys)
        if entrant.curve is not None:
            tables["training"] = entrant.curve
        for name, table in tables.items():
            found[name].append(table.assign(policy=entrant.label)[["policy", *table.columns]])
    return {name: end_to_end(tables) for name, tables in found.items()}


def plans_in_words(summary: pd.DataFrame) -> list[str]:
    plans = dict(zip(summary["policy"], summary["plan"], strict=True))
    return [f"{short_name(policy)}: {plan}." for policy, plan in plans.items() if plan]


def _distinct(entrants: Iterable[Entrant]) -> list[Entrant]:
    return list({entrant.label: entrant for entrant in entrants}.values())
