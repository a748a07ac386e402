"""The sentences that say what a comparison found, and no more than its errors allow."""

import math

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.statistics import margin as margin_of
from wtmaint.inputs.phrases import counted
from wtmaint.output.decisions import decisions_of, opening
from wtmaint.output.policynames import with_short_names
from wtmaint.output.rounding import estimate, is_a_rate, rounding_of, unit_in_words
from wtmaint.output.summaries import ROUNDING, estimates, ranking, sign_of
from wtmaint.scenarios.choices import ordinary_rule, rules_of
from wtmaint.studies.scoring.spread import shared_draws, spread_in_words
from wtmaint.studies.scoring.summary import Played, plans_in_words

AS_GOOD = 1e-4
"""A row within this share of the best, or within the sampling error, is as good."""
_DIGITS_OF_A_GAIN = 3
"""Where it has no margin."""


class Comparison:
    """Puts rows of a summary into words. A row is given by its position."""

    def __init__(
        self, summary: pd.DataFrame, played: Played, scenario: Scenario | None = None
    ) -> None:
        """The `scenario` tells the horizon, and which rows are ordinary practice or idle."""
        self.summary = summary
        self.named = with_short_names(summary)
        self.decisions = decisions_of(summary)
        self.played = played
        self.scenario = scenario
        self.sign = sign_of(summary)
        self.values: list[float] = estimates(summary).tolist()
        self.is_exact = bool(summary["exact"].notna().all())
        self.ranking = ranking(summary)
        self.unit = unit_over_horizon(summary["unit"].iloc[0], scenario)

    def finding(self, usual: int | None = None) -> str:
        """The best row, against ordinary practice and against the runner-up.

        `usual` is the row of ordinary practice. By default it is the best of the ordinary rule.
        """
        best, *others = self.ranking
        if not others:
            return f"{self.opening(best)} {self.result(best)}{self.beside_bound(best)}."
        usual = self.ordinary_row() if usual is None else usual
        # Beating a policy that does nothing is no news, unless there is no other.
        rivals = [row for row in others if not (self._is_idle(row) and self.beats(best, row))]
        runner_up = (rivals or others)[0]
        rival = usual if usual in others else runner_up
        also = f", and {self.against(best, runner_up)}" if runner_up != rival else ""
        finding = f"{self.verdict(best, rival)} It {self.result(best)}{also}."
        if self.scenario and self.scenario.ranking_cautions(self.named):
            finding += " But it may not deserve its place, as a note explains."
        return finding + self._chance_best(best)

    def verdict(self, row: int, rival: int, rival_words: str | None = None) -> str:
        """The sentence that opens a finding: the decision, what it saves, and how sure that is."""
        subject = self.opening(row)
        other = rival_words or self.decisions[rival]
        gain, margin = self.gain(row, rival)
        if self._are_equal(row, rival):
            return f"{subject} does exactly as well as {other}."
        if not (self.beats(row, rival) or self.beats(rival, row)):
            size = f"{estimate(abs(gain), margin, _DIGITS_OF_A_GAIN)} {self.unit}"
            return f"{subject} cannot be told from {other}: they differ by {size}."
        rounding = rounding_of([gain], [margin], _DIGITS_OF_A_GAIN).for_a_sentence()
        size = f"{rounding.in_words(abs(gain))} {self.unit}"
        if self.sign > 0:
            change = "raises the profit by" if gain > 0 else "lowers the profit by"
        else:
            change = "saves" if gain > 0 else "raises the cost by"
        sureness = "by exact calculation" if self.is_exact else "in every future"
        if margin > ROUNDING * abs(gain):
            sureness = f"give or take {rounding.in_words(margin)} (95% confidence)"
        return f"{subject} {change} {size} against {other}, {sureness}."

    def ordinary_row(self) -> int | None:
        """The best row of the rule that is ordinary practice, if it has any."""
        if not (self.scenario and (ordinary := ordinary_rule(self.scenario))):
            return None
        return next((row for row in self.ranking if self._rule(row) == ordinary.name), None)

    def opening(self, row: int) -> str:
        return opening(self.summary, row)

    def spelling(self, row: int) -> list[str]:
        """A note that leads from the finding's words to the policy's row."""
        is_needed = len(self.summary) > 1
        return [f"The finding is about the policy {self.name(row)}."] if is_needed else []

    def plan(self, row: int) -> list[str]:
        """The row's note among `plans_in_words`, if it has one."""
        return plans_in_words(self.summary, row)

    def _rule(self, row: int) -> str:
        return str(self.summary["policy"].iloc[row]).partition(":")[0]

    def _is_idle(self, row: int) -> bool:
        rule = rules_of(self.scenario).get(self._rule(row)) if self.scenario else None
        return rule is not None and rule.role == "baseline"

    def _are_equal(self, row: int, rival: int) -> bool:
        gain, margin = self.gain(row, rival)
        return abs(gain) <= ROUNDING * abs(self.values[row]) and not margin > 0

    def _chance_best(self, row: int) -> str:
        if pd.isna(chance := self.summary.iloc[row].get("chance_best")):
            return ""
        sentence = f" Given the uncertain inputs, its chance of being the best is {chance:.0%}"
        chances = self.summary["chance_best"].to_numpy()
        if chances.max() > chance:
            sentence += (
                f", and that of {self.decisions[int(chances.argmax())]} is {chances.max():.0%}"
            )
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
        """Such as "costs 1,200 ± 80 EUR a year"."""
        return f"{'earns' if self.sign > 0 else 'costs'} {self.value(row)}"

    def value(self, row: int) -> str:
        cells = self.summary.iloc[row]
        if self.is_exact:
            return f"{estimate(self.values[row])} {self.unit} (exact)"
        return f"{estimate(self.values[row], cells['ci_high'] - cells['mean'])} {self.unit}"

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
        """Such as "beats inspecting every week by 1,200 ± 80"."""
        rival_name = rival_name or self.decisions[rival]
        gain, margin = self.gain(row, rival)
        size = estimate(abs(gain), margin, _DIGITS_OF_A_GAIN)
        if self.beats(row, rival):
            return f"beats {rival_name} by {size}"
        if self.beats(rival, row):
            return f"loses to {rival_name} by {size}"
        if self._are_equal(row, rival):
            return f"equals {rival_name}"
        return f"cannot be told from {rival_name} (they differ by {size})"

    def beside_bound(self, row: int) -> str:
        bound = self.summary["bound"].iloc[row]
        if math.isnan(bound):
            return ""
        if math.isclose(bound, self.values[row], rel_tol=ROUNDING):
            return "; no policy can do better"
        rounding = rounding_of([bound], differences=[bound - self.values[row]]).for_a_sentence()
        return f"; no policy can do better than {rounding.in_words(bound)}"


def unit_over_horizon(unit: str, scenario: Scenario | None) -> str:
    """A rate in words, as "EUR a year"; or a total with its horizon, as "EUR over 20 years"."""
    if scenario and not is_a_rate(unit):
        for key in scenario.horizon_keys:
            if span := dict(scenario).get(key):
                is_whole = span == int(span)
                length = (
                    counted(int(span), key.removesuffix("s")) if is_whole else f"{span:g} {key}"
                )
                return f"{unit} over {length}"
    return unit_in_words(unit)
