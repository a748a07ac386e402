"""What a reader of a shortlist must know: how it was found, and where it may mislead."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wtmaint.engine.statistics import standard_error
from wtmaint.inputs.phrases import counted, joined
from wtmaint.numerics.margins import margin_95
from wtmaint.output.rounding import estimate
from wtmaint.output.wording import amount, spelt_keys
from wtmaint.studies.optimizing.axes import Axis
from wtmaint.studies.optimizing.shortlist import Shortlist
from wtmaint.studies.optimizing.trials import Trials


def of_the_search(trials: Trials, shortlist: Shortlist, budget: int) -> list[str]:
    episodes = counted(int(shortlist.rows["episodes"][0]), "future")
    notes = [
        f"The search played {trials.spent:,} of its {budget:,} episodes. The shortlist is scored "
        f"on {episodes} that it has not seen."
    ]
    if shortlist.search_ranks[0] > 1 and not shortlist.comparison.is_exact:
        notes.append(
            f"The search itself preferred #{shortlist.search_ranks.index(1) + 1}. The first row "
            "owes its place to those futures, so its lead may be a little overstated."
        )
    if trials.problems:
        point, fault = next(iter(trials.problems.items()))
        keys = spelt_keys(trials.question.space.cells_at(point))
        notes.append(
            f"{counted(len(trials.problems), 'candidate')} could not be played, and trials.csv "
            f"says why. The first{keys and f' had {keys}'}: {fault.problem.removesuffix('.')}."
        )
    if trials.trained:
        notes.append(
            "Each candidate was trained once, so its score is that of one network, and another "
            "seed may rank the settings differently. `sweep` with --vary seed=0..4 shows that."
        )
    return notes


def of_edges(shortlist: Shortlist, axes: Sequence[Axis]) -> list[str]:
    """Where the winner lies at an end of a range, unless its value there does not matter."""
    question = shortlist.question
    space = question.space
    point = shortlist.points[0]
    ends = [axis.end_at(value) for axis, value in zip(axes, point, strict=True)]
    cells = space.cells_at(point)
    notes = []
    for place, key in enumerate(space.keys):
        if shortlist.is_indifferent_to(place):
            notes.append(
                f"Another value of {key.name} gives the same result in every future, so the search "
                f"had no reason to choose {cells[key.name]}."
            )
        elif end := ends[place]:
            edge = f"the {'upper' if end > 0 else 'lower'} edge of its range"
            advice = "so a better value may lie beyond: widen the range"
            if not space.can_pass(point, key, end):
                advice = "and the scenario allows nothing beyond"
            notes.append(f"{key.name}={cells[key.name]} is at {edge}, {advice}.")
    # A model that guesses an end of the range means it: there the parameter is switched off.
    names = [
        f"`{name}`"
        for place, name in enumerate(question.parameters, start=len(space.keys))
        if ends[place] and point[place] != axes[place].guess
    ]
    if names:
        notes.append(
            f"The rule has {joined(names, most=4)} at the edge of what the model searches. "
            "If the rule allows a value beyond, --policy can give it."
        )
    return notes


def requirement_table(trials: Trials, shortlist: Shortlist) -> pd.DataFrame:
    """The first row's value under each requirement. Its spread is as the search found it."""
    sample = trials.sample_of(shortlist.points[0])
    scored = shortlist.played[0]
    count = len(scored.objective if scored.draws is None else np.unique(scored.draws))
    searched = len(sample.objective if sample.draws is None else np.unique(sample.draws))
    rows = []
    for each in trials.question.requirements:
        error = standard_error(sample.by_episode(each.column, trials.question.sign), sample.draws)
        value = shortlist.value(each.column)
        rows.append(
            {
                "requirement": str(each),
                "column": each.column,
                "limit": each.limit,
                "value": value,
                "margin": margin_95(error * math.sqrt(searched / count), count),
                "meets": bool(each.slack(np.array(value)) >= 0),
            }
        )
    return pd.DataFrame(rows)


def of_requirements(requirements: pd.DataFrame, trials: pd.DataFrame) -> list[str]:
    """Those that the first row meets or misses by luck, and whether they had any effect."""
    notes = []
    for row in requirements.to_dict("records"):
        if abs(row["value"] - row["limit"]) < row["margin"]:
            value = estimate(row["value"], row["margin"])
            notes.append(
                f"The first row has {row['column']} {value}, so it is not certain whether it meets "
                f"{row['requirement']}. Raise --episodes, or ask for a little more."
            )
    if trials["meets"].dropna().all():
        columns = [name for name in requirements["column"] if name in trials]
        ranges = [
            f"{name} ran from {amount(trials[name].min())} to {amount(trials[name].max())}"
            for name in dict.fromkeys(columns)
        ]
        notes.append(f"--require ruled out no candidate: {joined(ranges)}.")
    return notes
