"""Compare the rows of a sweep. Seeds are repeats of one cell, and a tie is no win."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.statistics import standard_error
from wtmaint.inputs.phrases import counted, joined
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.margins import margin_95
from wtmaint.output.decisions import capitalised
from wtmaint.output.policynames import is_long, short_name, short_names
from wtmaint.output.rounding import estimate, unit_in_words
from wtmaint.output.summaries import (
    ROUNDING,
    contender_of_rows,
    estimates,
    over_seeds,
    ranking,
    sign_of,
    superlative,
    varied_keys,
)
from wtmaint.output.wording import spelt_keys


class CellComparison:
    """A contender is a policy at one setting of the keys. It has a row for each seed."""

    def __init__(
        self, summary: pd.DataFrame, episodes: Floats | None, is_trained: Sequence[bool]
    ) -> None:
        """`episodes` is [row, episode], if they were kept. `is_trained` is by row too."""
        self.summary = summary
        self.episodes = episodes
        self.is_trained = np.array(is_trained)
        self.contender_of_row = contender_of_rows(summary)
        rows = summary.groupby(self.contender_of_row).indices
        self.rows_of = [np.asarray(rows[contender]) for contender in range(len(rows))]
        self.row_values = estimates(summary).to_numpy()
        self.is_exact = bool(summary["exact"].notna().all())
        self.contenders = over_seeds(summary)
        self.asked_names = short_names(summary["asked"])
        self.keys = varied_keys(self.contenders)
        self.values = estimates(self.contenders).to_numpy()
        self.ranking = ranking(self.contenders)
        self.best = self.ranking[0]
        self.is_near_best = np.array(
            [not self.beats(self.best, k) for k in range(len(self.values))]
        )

    def rows_near_best(self) -> Bools:
        return np.asarray(self.is_near_best[self.contender_of_row])

    def beats(self, contender: int, rival: int) -> bool:
        gain = sign_of(self.summary) * (self.values[contender] - self.values[rival])
        if not gain > ROUNDING * abs(self.values[contender]):
            return False
        return bool(gain > self._margin(self.rows_of[contender], self.rows_of[rival]))

    def finding(self) -> str:
        best = self.contenders.iloc[self.best]
        keys = spelt_keys({key: best[key] for key in self.keys})
        margin = 0.0 if self.is_exact else best["ci_high"] - best["mean"]
        finding = f"{capitalised(best['decision'])} {superlative(self.summary)}"
        finding += f" at {keys}: " if keys else ": "
        finding += f"{estimate(self.values[self.best], margin)} {unit_in_words(best['unit'])}"
        if self.is_exact:
            finding += " (exact)"
        if (seeds := len(self.rows_of[self.best])) > 1:
            finding += f" on average over {seeds} seeds"
        return f"{finding}{self._against_other_cells()}{self._winners()}."

    def named(self) -> pd.DataFrame:
        """The contenders, with each one's keys in the name of its policy."""
        names = [self._name(row) for row in self.contenders.to_dict("records")]
        return self.contenders.assign(policy=names)

    def policy_name(self, row: Mapping[Any, Any]) -> str:
        """A spelling that is too long to show gives way to what was asked for."""
        policy = row["policy"]
        return self.asked_names[row["asked"]] if is_long(policy) else short_name(policy)

    def _name(self, contender: Mapping[Any, Any]) -> str:
        keys = spelt_keys({key: contender[key] for key in self.keys})
        return self.policy_name(contender) + (f" at {keys}" if keys else "")

    def _margin(self, ours: Ints, theirs: Ints) -> float:
        """Two standard errors of the difference, or its 95% margin if that is more."""
        margin = 0.0
        if not self.is_exact:
            if self.episodes is None:  # Cells share their futures, so this errs on the safe side.
                errors = self.summary["stderr"].to_numpy()[np.concatenate([ours, theirs])]
                error = float(np.linalg.norm(errors)) / len(ours)
                count = self.summary["episodes"].min() * len(ours)
            else:
                differences = (self.episodes[ours] - self.episodes[theirs]).ravel()
                error = standard_error(differences)
                count = len(differences)
            margin = np.maximum(2 * error, margin_95(error, count))
        # Each seed trains another network, and its episodes show nothing of that spread.
        if len(ours) > 1 and (self.is_trained[ours[0]] or self.is_trained[theirs[0]]):
            by_seed = self.row_values[ours] - self.row_values[theirs]
            margin = np.maximum(margin, margin_95(standard_error(by_seed), len(by_seed)))
        return float(margin)

    def _against_other_cells(self) -> str:
        asked = self.contenders["asked"]
        is_rival = (asked == asked[self.best]) & (asked.index != self.best)
        close = self.contenders.loc[is_rival & self.is_near_best, self.keys]
        if len(close):
            names = [f"({spelt_keys(row)})" for row in close.to_dict("records")]
            return f", but cannot be told from {joined(names, most=8)}"
        if not is_rival.any():
            return ""
        rival = next(contender for contender in self.ranking if is_rival[contender])
        keys = spelt_keys(self.contenders[self.keys].to_dict("records")[rival])
        lead = abs(self.values[self.best] - self.values[rival])
        margin = self._margin(self.rows_of[self.best], self.rows_of[rival])
        return f", and beats its next best cell ({keys}) by {estimate(lead, margin, digits=3)}"

    def _winners(self) -> str:
        """In how many cells each policy beats all the others."""
        if self.contenders["asked"].nunique() == 1:
            return ""
        ranked = self.contenders.iloc[self.ranking]
        cells = [ranked.index]  # If only the seed is varied, all the contenders share one cell.
        if self.keys:
            cells = [cell.index for _, cell in ranked.groupby(self.keys, sort=False, dropna=False)]
        wins = Counter(
            self.asked_names[self.contenders["asked"][first]]
            for first, *others in cells
            if all(self.beats(first, other) for other in others)
        )
        if not wins:
            return "; no policy beats all the others" + (" in any cell" if self.keys else "")
        if not self.keys:
            return ", and beats the other policies"
        shares = joined([f"{name} in {count:,}" for name, count in wins.most_common()])
        ties = len(cells) - wins.total()
        tied = f"; in the other {ties:,}, no policy beats all the others" if ties else ""
        return f"; the best policy is {shares} of the {counted(len(cells), 'cell')}{tied}"
