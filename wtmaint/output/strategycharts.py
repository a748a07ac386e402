"""The figures of several scenarios, made of those that are drawn for one."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from wtmaint.numerics.margins import margin_95
from wtmaint.output.charts import comparison
from wtmaint.output.figures import Chart, Tables, render, set_finding
from wtmaint.output.strategies import as_policies, best_of_each, of_scenario, strategy_names
from wtmaint.output.summaries import ROUNDING, best_row, estimates, ranking, sign_of


def render_strategies(charts: Mapping[str, Chart], tables: Tables, suffix: str) -> dict[str, bytes]:
    """Each scenario's best side by side where a chart allows it, or else the best scenario."""
    summary = tables["summary"]
    winner = summary["scenario"].iloc[best_row(summary)]
    best = _best_of_each(tables)
    tie = _tie(best)
    every_row = {"strategies": _retitled(Chart(("summary",), _every_strategy), after=tie)}
    side_by_side = {}
    alone = {}
    for name, chart in charts.items():
        if not chart.side_by_side:
            alone[name] = _retitled(chart, before=f"{winner}: ")
        else:
            side_by_side[name] = _retitled(chart, after=tie) if chart.draw is comparison else chart
    return (
        render(every_row, tables, suffix)
        | render(side_by_side, best, suffix)
        | render(alone, of_scenario(tables, winner), suffix)
    )


def _every_strategy(tables: Tables) -> Figure | None:
    """The rows of the summary, in a colour for each scenario. If each has one, it adds nothing."""
    summary = tables["summary"]
    if summary["scenario"].is_unique:
        return None
    rows = summary.assign(policy=strategy_names(summary), bound=float("nan"))
    return comparison({"summary": rows.drop(columns="scenario")}, summary["scenario"].tolist())


def _best_of_each(tables: Tables) -> Tables:
    """The tables of each scenario's best policy, with gains over the first scenario's best."""
    best = best_of_each(tables["summary"])
    chosen = {stem: as_policies(table, best) for stem, table in tables.items()}
    chosen["summary"] = as_policies(best, best)
    objectives = _objectives(chosen)
    gains = sign_of(best) * objectives.sub(objectives.iloc[:, 0], axis=0)
    chosen["summary"] = chosen["summary"].assign(
        gain=gains.mean().to_numpy(),
        gain_stderr=gains.sem().to_numpy(),
        bound=float("nan"),  # Each scenario has its own.
    )
    return {stem: table for stem, table in chosen.items() if len(table)}


def _tie(best: Tables) -> str:
    """What a title must add, if the best strategy leads the next by no more than its margin."""
    summary = best["summary"]
    first, second = ranking(summary)[:2]
    names = summary["policy"]
    values = estimates(summary)
    margin = ROUNDING * abs(values[first])
    if summary["exact"].isna().any():
        objectives = _objectives(best)
        differences = objectives[names[first]] - objectives[names[second]]
        if "draw" in (episodes := best["episodes"]):
            differences = differences.groupby(episodes.groupby("episode")["draw"].first()).mean()
        margin += margin_95(differences.sem(), len(differences))
    is_clear = abs(values[first] - values[second]) > margin
    return "" if is_clear else f", but cannot be told from {names[second]}"


def _objectives(tables: Tables) -> pd.DataFrame:
    """A row for each episode, and a column for each policy of the summary."""
    by_policy = tables["episodes"].pivot_table("objective", "episode", "policy")
    return by_policy.reindex(columns=tables["summary"]["policy"])


def _retitled(chart: Chart, before: str = "", after: str = "") -> Chart:
    def draw(tables: Tables) -> Figure | None:
        if figure := chart.draw(tables):
            title = figure.get_suptitle().replace("-\n", "-")  # A line may end within a name.
            set_finding(figure, before + title + after)
        return figure

    return Chart(chart.needs, draw)
