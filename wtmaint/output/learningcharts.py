"""The figures of a training: its validations, and its learners over their seeds."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wtmaint.inputs.phrases import counted
from wtmaint.numerics.seeds import interquartile_mean, interval
from wtmaint.output.charts import label_objective, learner_names, name_rows
from wtmaint.output.figures import BLACK, Chart, Tables, canvas, colours, legend_below
from wtmaint.output.policynames import short_name, short_names
from wtmaint.output.rounding import estimate, rounding_of, unit_in_words
from wtmaint.output.summaries import sign_of


def algorithms(tables: Tables) -> Figure:
    """A row for each learner, with a dot for each seed."""
    summary, learners, seeds = tables["summary"], tables["algorithms"], tables["seeds"]
    names = short_names(learners["algorithm"])
    palette = colours([*learner_names(tables, summary), *names.values()])
    best = learners.iloc[int((sign_of(summary) * learners["iqm"]).to_numpy().argmax())]
    margin = (best["iqm_high"] - best["iqm_low"]) / 2
    rounding = rounding_of([best["iqm"]], [margin]).for_a_sentence()
    figure, (axes,) = canvas(
        f"Over {counted(best['seeds'], 'seed')}, {names[best['algorithm']]} has an interquartile "
        f"mean {best['objective']} of {rounding.in_words(best['iqm'])} "
        f"{unit_in_words(best['unit'])}",
        height=2.2 + 0.55 * len(learners),
    )
    for position, row in enumerate(learners.to_dict("records")):
        colour = palette[names[row["algorithm"]]]
        values = seeds.loc[seeds["algorithm"] == row["algorithm"], "value"]
        axes.barh(
            position,
            row["iqm_high"] - row["iqm_low"],
            0.5,
            row["iqm_low"],
            color=colour,
            alpha=0.25,
        )
        axes.vlines(row["iqm"], position - 0.25, position + 0.25, color=colour, linewidth=3)
        axes.plot(values, position + np.linspace(-0.15, 0.15, len(values)), ".", color=BLACK)
    axes.use_sticky_edges = False
    axes.plot([], [], ".", color=BLACK, label="a seed")
    axes.fill_between([], [], color=BLACK, alpha=0.2, label="95% interval of that mean")
    rule = learners.iloc[0]
    axes.axvline(
        rule["iqm"] - sign_of(summary) * rule["gain"],
        color=colours([rule["rule"]])[rule["rule"]],
        linestyle="--",
        label=f"the best rule, {short_name(rule['rule'])}",
    )
    name_rows(axes, names.values())
    label_objective(axes.xaxis, summary)
    legend_below(figure, axes)
    return figure


def learning(tables: Tables) -> Figure | None:
    """Several seeds of one learner are drawn as their interquartile mean, within its band."""
    summary = tables["summary"]
    curves = tables["training"].assign(learner=learner_names(tables, tables["training"]))
    marks = tables["yardsticks"] if "yardsticks" in tables else curves.iloc[:0]
    palette = colours([*learner_names(tables, summary), *curves["learner"]])
    sign = sign_of(summary)
    kept = curves[curves["kept"]]
    figure, (whole, close) = canvas(_learning_in_words(summary, kept), columns=2)
    unit, word = (1e6, "millions") if curves["steps"].max() >= 1e6 else (1e3, "thousands")
    alone = kept.drop_duplicates("learner", keep=False)
    for learner, rows in curves.groupby("learner", sort=False):
        by_seed = rows.pivot_table("objective", index="steps", columns="policy").dropna()
        steps = by_seed.index / unit
        middle = interquartile_mean(by_seed.to_numpy())
        band = interval(by_seed.to_numpy())
        colour = palette[str(learner)]
        for axes in (whole, close):
            axes.plot(steps, middle, ".-", color=colour, label=learner)
            axes.fill_between(steps, *band, color=colour, alpha=0.2, linewidth=0)
    for axes, title in ((whole, "From the start"), (close, "Near the best")):
        for policy, value in zip(marks["policy"], marks["objective"], strict=True):
            axes.axhline(value, color=palette[policy], linestyle="--", label=policy)
        if len(alone):
            stars = alone["steps"] / unit, alone["objective"]
            axes.plot(*stars, "*", color=BLACK, markersize=11, label="kept")
        if len(alone) < len(kept):
            axes.fill_between([], [], color=BLACK, alpha=0.2, label="95% interval over seeds")
        axes.set(title=title, xlabel=f"training steps ({word})")
        label_objective(axes.yaxis, summary)
    rivals = marks["objective"] if len(marks) else curves["objective"]
    levels = pd.concat([sign * (sign * rivals).nlargest(2 if len(marks) else 4), kept["objective"]])
    levels = pd.concat([levels, pd.Series([curves["objective"].median()])])
    margin = 0.25 * (levels.max() - levels.min()) or 1e-3 * abs(levels.max()) or 1.0
    close.set_ylim(levels.min() - margin, levels.max() + margin)
    legend_below(figure, close)
    return figure


def _learning_in_words(summary: pd.DataFrame, kept: pd.DataFrame) -> str:
    """`kept` has the validation of each network that was kept."""
    learners = kept.groupby("learner", sort=False)
    reached = learners["objective"].agg(lambda values: float(interquartile_mean(values.to_numpy())))
    best = str((sign_of(summary) * reached).idxmax())
    seeds = learners.get_group(best)
    first = seeds.iloc[0]
    how = f"after {first['steps']:,} steps"
    if len(seeds) > 1:
        how = f"as the interquartile mean of the networks that its {len(seeds)} seeds kept"
    size = estimate(reached[best], digits=5 if first["method"] == "exact" else 3)
    value = f"{size} {unit_in_words(summary['unit'].iloc[0])}"
    return f"{best} reaches {value} {how} ({first['method']})"


CHARTS = {
    "algorithms": Chart(("summary", "seeds", "algorithms"), algorithms),
    "learning": Chart(("summary", "training"), learning),
}
