"""The sentence that says what a comparison found, and no more than its errors allow."""

import math

import pandas as pd

from wtmaint.engine.statistics import paired_gain
from wtmaint.output.comparison import estimates, ranking, sign_of, superlative
from wtmaint.output.wording import amount, short_name, with_margin
from wtmaint.studies.scoring import Played


class Comparison:
    """Puts rows of a summary, given by their positions, into words."""

    def __init__(self, summary: pd.DataFrame, played: Played) -> None:
        self.summary, self.played = summary, played
        self.sign, self.values = sign_of(summary), estimates(summary).tolist()
        self.exact = bool(summary["exact"].notna().all())
        self.ranking = ranking(summary)

    def finding(self) -> str:
        best, *others = self.ranking
        if not others:
            return f"{self.worth(best)}{self.beside_bound(best)}."
        rivals = dict.fromkeys([others[0], *([0] if best else [])])
        return (
            f"{self.name(best)} {superlative(self.summary)}, {self.value(best)}: it "
            f"{', and '.join(self.against(best, rival) for rival in rivals)}."
        )

    def name(self, row: int) -> str:
        return short_name(self.summary["policy"].iloc[row])

    def worth(self, row: int) -> str:
        return f"{self.name(row)} {'earns' if self.sign > 0 else 'costs'} {self.value(row)}"

    def value(self, row: int) -> str:
        cells, value = self.summary.iloc[row], self.values[row]
        if self.exact:
            return f"{amount(value)} {cells['unit']} (exact)"
        return f"{with_margin(value, cells['ci_high'] - cells['mean'], value)} {cells['unit']}"

    def against(self, row: int, rival: int) -> str:
        """Such as "beats never by 1,200 ± 80"; the margin is the paired 95% one."""
        gain, margin = self.sign * (self.values[row] - self.values[rival]), 0.0
        if not self.exact:
            ours, theirs = (self.played[self.summary["policy"].iloc[k]] for k in (row, rival))
            margin = 1.96 * paired_gain(ours.objective, theirs.objective, self.sign)["gain_stderr"]
        size = with_margin(abs(gain), margin, self.values[row])
        if abs(gain) <= 1e-10 * abs(self.values[row]) and not margin > 0:
            return f"equals {self.name(rival)}"
        if not abs(gain) > margin:  # One episode gives no margin, and so settles nothing.
            return f"cannot be told from {self.name(rival)} (they differ by {size})"
        return f"{'beats' if gain > 0 else 'loses to'} {self.name(rival)} by {size}"

    def beside_bound(self, row: int) -> str:
        bound = self.summary["bound"].iloc[row]
        if math.isnan(bound):
            return ""
        if math.isclose(bound, self.values[row], rel_tol=1e-10):
            return "; no policy can do better"
        return f"; no policy can do better than {amount(bound)}"
