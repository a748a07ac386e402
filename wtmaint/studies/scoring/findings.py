"""The sentence that says what a comparison found, and no more than its errors allow."""

import math

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.statistics import margin as margin_of
from wtmaint.output.policynames import with_short_names
from wtmaint.output.summaries import ROUNDING, estimates, ranking, sign_of, superlative
from wtmaint.output.wording import amount, with_margin
from wtmaint.studies.scoring.spread import shared_draws, spread_in_words
from wtmaint.studies.scoring.summary import Played

AS_GOOD = 1e-4
"""A row within this share of the best, or within the sampling error, is as good."""


class Comparison:
    """Puts rows of a summary into words. A row is given by its position."""

    def __init__(self, summary: pd.DataFrame, played: Played) -> None:
        self.summary = summary
        self.named = with_short_names(summary)
        self.played = played
        self.sign = sign_of(summary)
        self.values: list[float] = estimates(summary).tolist()
        self.is_exact = bool(summary["exact"].notna().all())
        self.ranking = ranking(summary)

    def finding(self) -> str:
        """The best row, against the second best and against the first."""
        best, *others = self.ranking
        if not others:
            return f"{self.result(best)}{self.beside_bound(best)}."
        rivals = [others[0]] if 0 in (best, others[0]) else [others[0], 0]
        return (
            f"{self.name(best)} {superlative(self.summary)}, {self.value(best)}: it "
            f"{', and '.join(self.against(best, rival) for rival in rivals)}."
            f"{self._chance_best(best)}"
        )

    def _chance_best(self, row: int) -> str:
        if pd.isna(chance := self.summary.iloc[row].get("chance_best")):
            return ""
        sentence = f" Given the uncertain inputs, its chance of being the best is {chance:.0%}"
        chances = self.summary["chance_best"].to_numpy()
        if chances.max() > chance:
            sentence += f", and that of {self.name(int(chances.argmax()))} is {chances.max():.0%}"
        return f"{sentence}."

    def name(self, row: int) -> str:
        return str(self.named["policy"].iloc[row])

    def remarks(self, scenario: Scenario, row: int) -> list[str]:
        """How far uncertain inputs spread a row, and what the model says of its own tables."""
        episodes = self.played[self.summary["policy"].iloc[row]]
        return self.spread(row) + scenario.remarks(self.name(row), episodes.tables)

    def spread(self, row: int) -> list[str]:
        return spread_in_words(self.summary.iloc[row], self.name(row))

    def cautions(self, scenario: Scenario, row: int) -> list[str]:
        """What the model says a reader must beware of, in the ranking and in one row."""
        cells = self.named.iloc[row].to_dict()
        return scenario.ranking_cautions(self.named) + scenario.cautions(cells)

    def result(self, row: int) -> str:
        """Such as "never costs 1,200 ± 80 EUR"."""
        return f"{self.name(row)} {'earns' if self.sign > 0 else 'costs'} {self.value(row)}"

    def value(self, row: int) -> str:
        cells = self.summary.iloc[row]
        value = self.values[row]
        if self.is_exact:
            return f"{amount(value)} {cells['unit']} (exact)"
        return f"{with_margin(value, cells['ci_high'] - cells['mean'], value)} {cells['unit']}"

    def gain(self, row: int, rival: int) -> tuple[float, float]:
        """How much better the row is, and the paired 95% margin of that."""
        gain = self.sign * (self.values[row] - self.values[rival])
        if self.is_exact:
            return gain, 0.0
        ours, theirs = (self.played[self.summary["policy"].iloc[k]] for k in (row, rival))
        return gain, margin_of(ours.objective - theirs.objective, shared_draws([ours, theirs]))

    def beats(self, row: int, rival: int) -> bool:
        """By more than the margin. A single episode has none, and so settles nothing."""
        gain, margin = self.gain(row, rival)
        return bool(gain > margin and gain > ROUNDING * abs(self.values[row]))

    def is_as_good(self, row: int, best: int) -> bool:
        gain, margin = self.gain(best, row)
        return not (gain > margin and gain > AS_GOOD * abs(self.values[best]))

    def against(self, row: int, rival: int, rival_name: str | None = None) -> str:
        """Such as "beats never by 1,200 ± 80"."""
        rival_name = rival_name or self.name(rival)
        gain, margin = self.gain(row, rival)
        size = with_margin(abs(gain), margin, self.values[row])
        if self.beats(row, rival):
            return f"beats {rival_name} by {size}"
        if self.beats(rival, row):
            return f"loses to {rival_name} by {size}"
        if abs(gain) <= ROUNDING * abs(self.values[row]) and not margin > 0:
            return f"equals {rival_name}"
        return f"cannot be told from {rival_name} (they differ by {size})"

    def beside_bound(self, row: int) -> str:
        bound = self.summary["bound"].iloc[row]
        if math.isnan(bound):
            return ""
        if math.isclose(bound, self.values[row], rel_tol=ROUNDING):
            return "; no policy can do better"
        return f"; no policy can do better than {amount(bound)}"
