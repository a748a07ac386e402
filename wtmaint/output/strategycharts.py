"""The figures of several scenarios, made of those that are drawn for one."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from wtmaint.output.charts import comparison, tie
from wtmaint.output.figures import Chart, Tables, render, set_finding
from wtmaint.output.strategies import as_policies, best_of_each, of_scenario, strategy_names
from wtmaint.output.summaries import best_row, sign_of


def render_strategies(charts: Mapping[str, Chart], tables: Tables, suffix: str) -> dict[str, bytes]:
    """Each scenario's best side by side where a chart allows it, or else the best scenario."""
    summary = tables["summary"]
    winner = summary["scenario"].iloc[best_row(summary)]
    best = _best_of_each(tables)
    every_row = {"strategies": _retitled(Chart(("summary",), _every_strategy), after=tie(best))}
    side_by_side = {}
    alone = {}
    for name, chart in charts.items():
        if not chart.side_by_side:
            alone[name] = _retitled(chart, before=f"{winner}: ")
        else:
            side_by_side[name] = chart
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
    return comparison(
        {"summary": rows.drop(columns=["scenario", "decision"], errors="ignore")},
        summary["scenario"].tolist(),
    )


def _best_of_each(tables: Tables) -> Tables:
    """The tables of each scenario's best policy, with gains over the first scenario's best."""
    best = best_of_each(tables["summary"])
    chosen = {stem: as_policies(table, best) for stem, table in tables.items()}
    chosen["summary"] = as_policies(best, best).drop(columns="decision", errors="ignore")
    objectives = _objectives(chosen)
    gains = sign_of(best) * objectives.sub(objectives.iloc[:, 0], axis=0)
    chosen["summary"] = chosen["summary"].assign(
        gain=gains.mean().to_numpy(),
        gain_stderr=gains.sem().to_numpy(),
        bound=float("nan"),  # Each scenario has its own.
    )
    return {stem: table for stem, table in chosen.items() if len(table)}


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
