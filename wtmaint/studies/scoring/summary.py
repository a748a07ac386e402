"""Score candidates on the same futures, and put what comes out into tables."""

import itertools
import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.abilities import Solvable
from wtmaint.engine.draws import Build, play_drawn, trace_drawn
from wtmaint.engine.memory import fresh, has_memory
from wtmaint.engine.montecarlo import Episodes, first_scored_keys
from wtmaint.engine.outlook import Outlook
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Policy, Simulator, words_of
from wtmaint.engine.statistics import are_too_few, describe, paired_gain
from wtmaint.engine.tracing import Sampled
from wtmaint.engine.uncertain import Design
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream
from wtmaint.output.csvfiles import end_to_end
from wtmaint.output.policynames import short_names
from wtmaint.output.summaries import sign_of
from wtmaint.output.wording import listed
from wtmaint.runs.study import Context
from wtmaint.studies.scoring.candidates import Candidate
from wtmaint.studies.scoring.spread import draw_table, with_spread

log = logging.getLogger(__name__)

COLUMNS = (
    *("policy", "objective", "unit", "episodes", "mean", "stderr", "ci_low", "ci_high"),
    *("median", "var95", "cvar95", "exact", "bound", "gain", "gain_stderr", "plan"),
)
"""Those of every summary. The model's indicators follow them, and then `decision`."""
Played = Mapping[str, Episodes]
"""The scored episodes of each candidate, by its label."""


def compare(
    simulator: Simulator,
    candidates: Sequence[Candidate],
    context: Context,
    with_tables: bool = False,
    compared: Sequence[Scenario] = (),
) -> tuple[pd.DataFrame, Played]:
    """The full summary: simulated, exact where possible, and beside the bound.

    `compared` are the scenarios with which the simulator shares its draws, if there are any.
    """
    played = play_all(simulator, candidates, context, with_tables, compared)
    with context.progress("exact values", None):
        exact = [exact_value(simulator, candidate) for candidate in candidates]
        summary = summarise(simulator, candidates, exact, played, quick_bound(simulator))
    _warn_of_too_few_episodes(summary, played)
    return summary, played


def play_all(
    simulator: Simulator,
    candidates: Sequence[Candidate],
    context: Context,
    with_tables: bool = False,
    compared: Sequence[Scenario] = (),
) -> Played:
    episodes = simulator.scenario.episodes
    if simulator.scenario.uncertain and episodes < 2 * (simulator.scenario.draws or 0):
        log.warning("not all `draws` are met, because each takes two episodes; raise --episodes.")
    distinct = _distinct(candidates)
    played: dict[str, Episodes] = {}
    with context.progress("scoring", episodes * len(distinct)) as advance:
        for is_users_own, group in itertools.groupby(distinct, attrgetter("is_users_own")):
            policies = {candidate.label: candidate.policy for candidate in group}
            scored = play_drawn(
                simulator,
                builder(simulator, compared),
                list(policies.values()),
                episodes,
                Stream.SCORING,
                1 if is_users_own else context.threads,
                advance,
                with_tables=with_tables,
            )
            played |= zip(policies, scored, strict=True)
    return played


def builder(simulator: Simulator, compared: Sequence[Scenario] = ()) -> Build:
    """What makes the like of a simulator, for a draw of its scenario's uncertain inputs."""
    model = MODELS[simulator.scenario.model]

    def build(scenario: Scenario) -> Simulator:
        if isinstance(simulator, Outlook):
            return model.outlook(scenario, simulator.state)
        drawn = model.problem(scenario)
        if len(compared) > 1:
            drawn.share_draws(compared)
        return drawn

    return build


def exact_value(simulator: Simulator, candidate: Candidate) -> float | None:
    """None where the model has none, and for a callable that has memory or answers at random."""
    if not isinstance(simulator, Solvable) or simulator.scenario.uncertain:
        return None
    if has_memory(candidate.policy):
        return None
    value = simulator.exact(candidate.policy)
    if candidate.is_users_own and value != simulator.exact(candidate.policy):
        return None
    return value


def quick_bound(simulator: Simulator) -> float | None:
    """The bound, for a study that is not about it. A slow one is left out, with a warning."""
    if not isinstance(simulator, Solvable) or simulator.scenario.uncertain:
        return None
    if simulator.bound_is_slow():
        log.warning("the bound is left out, because it would be slow here; `solve` gives it.")
        return None
    return simulator.bound()


def summarise(
    simulator: Simulator,
    candidates: Sequence[Candidate],
    exact: Sequence[float | None],
    played: Played,
    bound: float | None,
) -> pd.DataFrame:
    """A row for each candidate. If nothing was `played`, gains are differences of exact values."""
    objective = simulator.scenario.objective
    rows = []
    for candidate, value in zip(candidates, exact, strict=True):
        row: dict[str, Any] = dict.fromkeys(COLUMNS, np.nan)
        row |= {"policy": candidate.label, "objective": objective.name, "unit": objective.unit}
        describing = simulator.describe if _has_plan(simulator, candidate.policy) else words_of
        row |= {"exact": value, "bound": bound, "plan": describing(candidate.policy)}
        if played:
            episodes = played[candidate.label]
            first = played[candidates[0].label]
            row |= describe(episodes.objective, objective.sign, episodes.draws)
            row |= paired_gain(episodes.objective, first.objective, objective.sign, episodes.draws)
            row |= simulator.summary_columns(episodes.indicators)
        elif value is not None and exact[0] is not None:
            row["gain"] = objective.sign * (value - exact[0]) + 0.0  # Adding 0 turns -0.0 into 0.0.
        rows.append(row | {"decision": candidate.decision})
    summary = pd.DataFrame(rows).astype({"exact": float, "bound": float, "episodes": "Int64"})
    return with_spread(summary, [played[candidate.label] for candidate in candidates if played])


def scored_tables(simulator: Simulator, played: Played) -> dict[str, pd.DataFrame]:
    """`episodes`, any `draws`, and the tables that the model gathered from those."""
    tallied = stacked({label: episodes.tables for label, episodes in played.items()}, "policy")
    scenario = simulator.scenario
    drawn = {"draws": draw_table(Design(scenario), scenario.episodes)} if scenario.uncertain else {}
    return {"episodes": episode_table(simulator, played)} | drawn | tallied


def episode_table(simulator: Simulator, played: Played) -> pd.DataFrame:
    count = simulator.scenario.episodes
    columns: dict[str, Any] = {
        "policy": pd.Categorical.from_codes(np.arange(len(played)).repeat(count), pd.Index(played)),
        "episode": np.tile(np.arange(count), len(played)),
        "objective": np.concatenate([episodes.objective for episodes in played.values()]),
    }
    for column, name in enumerate(simulator.parts):
        columns[name] = np.concatenate([episodes.parts[:, column] for episodes in played.values()])
    if (draws := next(iter(played.values())).draws) is not None:
        columns = (
            {key: columns[key] for key in ("policy", "episode")}
            | {"draw": np.tile(draws, len(played))}
            | columns
        )
    return pd.DataFrame(columns, copy=False)


def detail_tables(
    simulator: Simulator,
    candidates: Sequence[Candidate],
    traced_episodes: int,
    compared: Sequence[Scenario] = (),
) -> dict[str, pd.DataFrame]:
    """Each candidate's plan, its learning curve, and the events of the first episodes."""
    found = {}
    for candidate in _distinct(candidates):
        policy = candidate.policy
        tables = simulator.plan_tables(policy) if _has_plan(simulator, policy) else {}
        traced = min(traced_episodes, simulator.scenario.episodes)
        if traced and simulator.scenario.uncertain:
            build = builder(simulator, compared)
            tables = tables | trace_drawn(simulator, build, policy, traced)
        elif traced:
            tables = tables | simulator.trace(fresh(policy), first_scored_keys(simulator, traced))
        if candidate.curve:
            tables = tables | {"training": candidate.curve.table}
        found[candidate.label] = tables
    return stacked(found, "policy")


def stacked(
    tables_of: Mapping[str, Mapping[str, pd.DataFrame]], column: str
) -> dict[str, pd.DataFrame]:
    """The tables of one stem end to end, with a first column that says whose each row is."""
    found: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for owner, tables in tables_of.items():
        for stem, table in tables.items():
            found[stem].append(table.assign(**{column: owner})[[column, *table.columns]])
    return {stem: end_to_end(pieces) for stem, pieces in found.items()}


def plans_in_words(summary: pd.DataFrame, row: int | None = None) -> list[str]:
    """A note for each policy that has words, or for one row. Several lines become a list."""
    plans = dict(zip(summary["policy"], summary["plan"], strict=True))
    names = short_names(plans)
    if row is not None:
        plans = {summary["policy"].iloc[row]: summary["plan"].iloc[row]}
    return [_plan_in_words(names[policy], plan) for policy, plan in plans.items() if plan]


def _has_plan(simulator: Simulator, policy: Policy) -> bool:
    """The plan of a policy with memory can be sampled, but not found from made-up states."""
    return isinstance(simulator, Sampled) or not has_memory(policy)


def _plan_in_words(name: str, plan: str) -> str:
    lines = [f"{line.removesuffix('.')}." for line in plan.splitlines()]
    if len(lines) == 1:
        return f"{name}: {lines[0]}"
    return listed(f"{name} (summary.csv has its full spelling):", lines)


def _warn_of_too_few_episodes(summary: pd.DataFrame, played: Played) -> None:
    """Rare, costly episodes make a sample skewed. If none was drawn, its mean beats the bound."""
    rows = summary[summary["exact"].isna()]
    beyond = sign_of(summary) * (rows["mean"] - rows["bound"]) > rows["ci_high"] - rows["mean"]
    if beyond.any() or any(are_too_few(played[policy].objective) for policy in rows["policy"]):
        log.warning(
            "a few rare episodes carry much of the result, so with only %s the error bars are "
            "too narrow; raise --episodes.",
            f"{summary['episodes'].iloc[0]:,}",
        )
    elif any(
        are_too_few(np.bincount(each.draws, each.objective) / np.bincount(each.draws))
        for each in played.values()
        if each.draws is not None
    ):
        log.warning(
            "a few rare draws of the inputs carry much of the result, so with only %s the error "
            "bars are too narrow; raise `draws`, and --episodes to at least twice that.",
            f"{summary['draws'].iloc[0]:,}",
        )


def _distinct(candidates: Iterable[Candidate]) -> list[Candidate]:
    return list({candidate.label: candidate for candidate in candidates}.values())
