"""Compare learners over their seeds. A learner's figure is never that of its best seed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.statistics import margin
from wtmaint.inputs.phrases import counted
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.seeds import ENOUGH_SEEDS, interquartile_mean, interval
from wtmaint.output.policynames import short_names
from wtmaint.output.rounding import rounding_of
from wtmaint.output.summaries import ROUNDING
from wtmaint.studies.scoring.findings import Comparison


@dataclass(frozen=True)
class Gain:
    """How much better one contender is than another, with its 95% interval."""

    size: float
    low: float
    high: float


class Repeats:
    """A contender is given by its rows of the summary: a learner's seeds, or a rule's one row."""

    def __init__(
        self, comparison: Comparison, seeds_of: Mapping[str, Sequence[str]], rule: int
    ) -> None:
        """`seeds_of` has each learner's policies. `rule` is the row of the best rule."""
        self.comparison = comparison
        policies = comparison.summary["policy"].tolist()
        self.rows_of = {name: [*map(policies.index, seeds)] for name, seeds in seeds_of.items()}
        self.names = short_names(seeds_of)
        self.rule = rule

    def table(self) -> pd.DataFrame:
        """`algorithms.csv`."""
        return pd.DataFrame([self._row(learner) for learner in self.rows_of])

    def finding(self) -> str:
        """The best learner, against the best rule and against the second best."""
        sign = self.comparison.sign
        best, *others = sorted(self.rows_of, key=lambda each: -sign * self._iqm(self.rows_of[each]))
        rows = self.rows_of[best]
        rivals = [(self.comparison.decisions[self.rule], [self.rule])]
        rivals += [(self.names[other], self.rows_of[other]) for other in others[:1]]
        verdicts = ", and ".join(self._against(rows, *rival) for rival in rivals)
        wins = " So the rule wins." if self._is_clear(self._gain([self.rule], rows), rows) else ""
        row = self._row(best)
        finding = f"Following what {self.names[best]} learns {verdicts}.{wins} "
        finding += f"The learned policy {'earns' if sign > 0 else 'costs'}"
        if len(rows) == 1:
            finding += f" {self.comparison.value(rows[0])}."
            return f"{finding} Other seeds may differ, which --repeats would show."
        value = self._with_interval(Gain(row["iqm"], row["iqm_low"], row["iqm_high"]), digits=5)
        finding += f" {value}, as the interquartile mean of {len(rows)} seeds."
        if len(rows) < ENOUGH_SEEDS:
            finding += f" With fewer than {ENOUGH_SEEDS} seeds, these intervals are far too narrow."
        return finding

    def spreads(self) -> list[str]:
        """A note on each learner that has several seeds."""
        rows = [self._row(learner) for learner, rows in self.rows_of.items() if len(rows) > 1]
        notes = []
        for row in rows:
            ends = sorted([row["worst"], row["best"]])
            rounding = rounding_of(ends, [row["sd"]]).for_a_sentence()
            notes.append(
                f"The {counted(row['seeds'], 'seed')} of {self.names[row['algorithm']]} reach "
                f"{rounding.span(*ends)}: mean {rounding.in_words(row['mean'])}, standard "
                f"deviation {rounding.in_words(row['sd'])}."
            )
        return notes

    def _row(self, learner: str) -> dict[str, Any]:
        rows = self.rows_of[learner]
        values = self._values(rows)
        worst, best = (values.min(), values.max())[:: self.comparison.sign]
        low, high = interval(values)
        gain = self._gain(rows, [self.rule])
        rule = self.comparison.summary.iloc[self.rule]
        return {
            "algorithm": learner,
            "objective": rule["objective"],
            "unit": rule["unit"],
            "seeds": len(rows),
            "iqm": self._iqm(rows),
            "iqm_low": float(low),
            "iqm_high": float(high),
            "mean": values.mean(),
            "sd": values.std(ddof=1) if len(rows) > 1 else math.nan,
            "worst": worst,
            "best": best,
            "rule": rule["policy"],
            "gain": gain.size,
            "gain_low": gain.low if len(rows) > 1 else math.nan,
            "gain_high": gain.high if len(rows) > 1 else math.nan,
        }

    def _values(self, rows: list[int]) -> Floats:
        return np.array(self.comparison.values)[rows]

    def _iqm(self, rows: list[int]) -> float:
        return float(interquartile_mean(self._values(rows)))

    def _gain(self, ours: list[int], theirs: list[int]) -> Gain:
        """All seeds meet the same futures, so the futures' own error is added to that of seeds."""
        merits = [self.comparison.sign * self._values(rows) for rows in (ours, theirs)]
        size = float(interquartile_mean(merits[0]) - interquartile_mean(merits[1]))
        low = high = size
        if max(map(len, merits)) > 1:
            # A rule is the same under every seed.
            low, high = map(float, interval(*np.broadcast_arrays(*merits)))
        of_futures = 0.0
        if not self.comparison.is_exact:
            of_futures = margin(self._episodes(ours) - self._episodes(theirs))
        below = math.hypot(size - low, of_futures)
        return Gain(size, size - below, size + math.hypot(high - size, of_futures))

    def _episodes(self, rows: list[int]) -> Floats:
        """Each episode's objective, on average over the seeds."""
        policies = self.comparison.summary["policy"].iloc[rows]
        return np.asarray(np.mean([self.comparison.played[p].objective for p in policies], axis=0))

    def _is_clear(self, gain: Gain, rows: list[int]) -> bool:
        return gain.low > ROUNDING * abs(self._iqm(rows))

    def _against(self, ours: list[int], name: str, theirs: list[int]) -> str:
        if self._is_clear(gain := self._gain(ours, theirs), ours):
            return f"beats {name} by {self._with_interval(gain)}"
        if self._is_clear(loss := Gain(-gain.size, -gain.high, -gain.low), ours):
            return f"loses to {name} by {self._with_interval(loss)}"
        return f"cannot be told from {name}, with a gain of {self._with_interval(gain)}"

    def _with_interval(self, gain: Gain, digits: int = 3) -> str:
        rounding = rounding_of([gain.size], [(gain.high - gain.low) / 2], digits).for_a_sentence()
        words = f"{rounding.in_words(gain.size)} {self.comparison.unit}"
        if gain.high > gain.low:
            words += f" (95% interval: {rounding.span(gain.low, gain.high)})"
        return words
