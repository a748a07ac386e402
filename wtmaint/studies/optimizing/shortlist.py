"""Score the best points of a search on futures that it has not seen, and say what that shows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import Episodes
from wtmaint.engine.statistics import describe, paired_gain, tail_by_episode
from wtmaint.inputs.phrases import counted, joined
from wtmaint.output.decisions import capitalised, with_settings
from wtmaint.output.policynames import short_name
from wtmaint.output.summaries import estimates, superlative
from wtmaint.output.wording import amount, spelt_keys
from wtmaint.runs.policyfiles import SavedPolicy
from wtmaint.runs.study import Context
from wtmaint.scenarios.grids import with_keys
from wtmaint.studies.optimizing.axes import Point
from wtmaint.studies.optimizing.playing import Strategy
from wtmaint.studies.optimizing.search import SHORTLIST
from wtmaint.studies.optimizing.trials import Question, Trials
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.spread import with_spread
from wtmaint.studies.scoring.summary import compare, stacked


class Score(NamedTuple):
    row: pd.DataFrame
    episodes: Episodes
    saved: SavedPolicy | None


@dataclass(frozen=True)
class Scoring:
    """The task that scores one point, as `evaluate` would."""

    strategy: Strategy

    def __call__(self, context: Context) -> Score:
        simulator, candidate = self.strategy.prepare(context)
        row, played = compare(simulator, [candidate], context, with_tables=True)
        return Score(row, played[candidate.label], candidate.saved)


def shortlisted(ranked: Sequence[Point], trials: Trials) -> list[Point]:
    """The best points in their order, with a preference for those that differ in their keys."""
    keys = len(trials.question.space.keys)
    by_keys: dict[Point, Point] = {}
    by_policy: dict[tuple[Point, str], Point] = {}
    for point in ranked:
        by_keys.setdefault(point[:keys], point)
        by_policy.setdefault((point[:keys], trials.sample_of(point).policy), point)
    distinct = list(by_policy.values())
    # Under requirements the first three stay in any case, because one may yet miss them.
    first = distinct[: 3 if trials.question.requirements else 1]
    preferred = dict.fromkeys([*first, *by_keys.values(), *distinct])
    return sorted(islice(filter(trials.can_be_scored, preferred), SHORTLIST), key=ranked.index)


class Shortlist:
    """Its rows are in order: those that meet the requirements first, and the best of them first."""

    def __init__(
        self, question: Question, points: Sequence[Point], scores: Sequence[Score]
    ) -> None:
        self.question = question
        rows = pd.concat([score.row for score in scores], ignore_index=True)
        shortfalls = np.zeros(len(rows))
        for each in question.requirements:
            slacks = each.slack(_column(rows, each.column))
            shortfalls += np.nan_to_num(-slacks, nan=math.inf).clip(0)
        merits = question.sign * _column(rows, question.criterion)
        order = np.lexsort((-merits, shortfalls)).tolist()
        self.search_ranks = [row + 1 for row in order]
        self.points = [points[row] for row in order]
        self.played = [scores[row].episodes for row in order]
        self.best_policy = scores[order[0]].saved
        self.meets = shortfalls[order] == 0
        may_win = self.meets if self.meets.any() else True
        self.rows = with_spread(rows.iloc[order].reset_index(drop=True), self.played, may_win)
        """The summary without its keys."""
        first = self.played[0].objective
        gains = [paired_gain(e.objective, first, question.sign, e.draws) for e in self.played]
        self.rows[["gain", "gain_stderr"]] = pd.DataFrame(gains)
        self.comparison = self._comparison()
        self.as_good = self.meets & [self.comparison.is_as_good(k, 0) for k in range(len(order))]

    def summary(self) -> pd.DataFrame:
        rows = self.rows.copy()
        rows.insert(1, "as_good", self.as_good)
        rows.insert(2, "search_rank", self.search_ranks)
        if self.question.requirements:
            rows.insert(2, "meets", self.meets)
        cells = map(self.question.space.cells_at, self.points)
        keyed = [with_keys(*pair) for pair in zip(cells, rows.to_dict("records"), strict=True)]
        return pd.DataFrame(keyed).astype({"episodes": "Int64"})

    def lenders(self) -> dict[str, pd.DataFrame]:
        """The first row's P50 and P90, where the model gathers them."""
        tables = {stem: table for stem, table in self.played[0].tables.items() if stem == "lenders"}
        return stacked({self.rows["policy"][0]: tables}, "policy")

    def named(self) -> pd.DataFrame:
        """The rows that meet the requirements, with each one's keys in the name of its policy."""
        names = [self.name(row) for row in range(len(self.rows))]
        return self.rows.assign(policy=names).iloc[np.flatnonzero(self.meets)]

    def name(self, row: int) -> str:
        keys = spelt_keys(self.question.space.cells_at(self.points[row]))
        return short_name(self.rows["policy"][row]) + (f" at {keys}" if keys else "")

    def value(self, column: str) -> float:
        """Of the first row."""
        return float(_column(self.rows, column)[0])

    def is_indifferent_to(self, place: int) -> bool:
        """Whether another value on that axis alone gives the first row's result in every future."""
        first = self.points[0]
        return any(
            np.flatnonzero(np.not_equal(point, first)).tolist() == [place]
            and np.array_equal(played.objective, self.played[0].objective)
            for point, played in zip(self.points, self.played, strict=True)
        )

    def finding(self, tried: int, possible: float) -> str:
        required = joined([str(each) for each in self.question.requirements])
        among = f"{counted(tried, 'candidate')} tried"
        if not self.meets[0]:
            columns = dict.fromkeys(each.column for each in self.question.requirements)
            values = joined([f"{name} {amount(self.value(name))}" for name in columns])
            budget = ", or raise --budget" if tried < possible else ""
            return (
                f"Of the {among}, none was found to meet {required}. The closest, with {values}, "
                f"is {self.name(0)}. Ask for less, or widen the ranges{budget}."
            )
        keys = self.question.space.cells_at(self.points[0])
        decision = with_settings(self.rows["decision"][0], keys)
        meeting = f", given {required}" if required else ""
        tail = ", in the worst 5% of episodes," if self.question.criterion == "cvar95" else ""
        return (
            f"{capitalised(decision)} {superlative(self.rows)}{tail} of the {among}{meeting}. "
            f"It {self.comparison.result(0)}{self._against_the_rest()}."
        )

    def _against_the_rest(self) -> str:
        if rivals := [f"#{row + 1}" for row in np.flatnonzero(self.as_good)[1:]]:
            return f"; {joined(rivals)} of the shortlist {'are' if rivals[1:] else 'is'} as good"
        if self.meets[1:].any():
            return f", and {self.comparison.against(0, 1, 'the next best')}"
        return ""

    def _comparison(self) -> Comparison:
        """It compares means, so for the tail it is given values whose mean is `cvar95`."""
        names = [str(row) for row in range(len(self.rows))]
        rows = self.rows.assign(policy=names)
        played = self.played
        if self.question.criterion == "cvar95":
            sign = self.question.sign
            tails = [tail_by_episode(each.objective, sign) for each in played]
            played = [
                replace(each, parts=tail[:, None]) for each, tail in zip(played, tails, strict=True)
            ]
            described = pd.DataFrame([describe(e.objective, sign, e.draws) for e in played])
            rows = rows.assign(exact=math.nan, mean=described["mean"], ci_high=described["ci_high"])
        return Comparison(rows, dict(zip(names, played, strict=True)), self.question.space.stated)


def _column(rows: pd.DataFrame, name: str) -> np.ndarray:
    """Exact values stand for the means, if every row has one."""
    return np.asarray(estimates(rows) if name == "mean" else rows.reindex(columns=[name])[name])
