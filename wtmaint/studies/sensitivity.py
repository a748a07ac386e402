"""`sensitivity`: which uncertain inputs matter, and what it would be worth to know them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from wtmaint.engine.draws import play_drawn
from wtmaint.engine.effects import DRAWS_FOR_A_COEFFICIENT, Effects
from wtmaint.engine.laws import Z_95
from wtmaint.engine.montecarlo import in_threads, play
from wtmaint.engine.simulator import Policy, Simulator
from wtmaint.engine.statistics import standard_error
from wtmaint.engine.uncertain import Design, Input, drawing
from wtmaint.inputs.errors import InputError
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream
from wtmaint.output import sensitivities
from wtmaint.output.policynames import short_names
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import Policies, fitting_rules, read_choices, require_fit
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.scenarios.uncertainty import require_valid_draws, with_default_inputs
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.metrics import Metric
from wtmaint.studies.scoring.spread import draw_table
from wtmaint.studies.scoring.study import ScenarioStudy, read_criterion
from wtmaint.studies.scoring.summary import builder

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

_FEWEST_DRAWS = 256
_FEWEST_PAIRS_IN_A_DRAW = 2
_ENDS_IN_FULL = 10
"""All the ends of the ranges together get at most so many times the scenario's episodes."""
_FEWEST_EPISODES_AT_AN_END = 16


class Sensitivity(ScenarioStudy):
    name = "sensitivity"
    draws_inputs = True

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        policies: Policies | None = None,
        metric: str | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        self.has_default_inputs = not self.scenario.uncertain
        if self.has_default_inputs:
            self.scenario = with_default_inputs(self.scenario)
        design = Design(self.scenario)
        fewest = DRAWS_FOR_A_COEFFICIENT * design.numbers + 2
        draws = self.scenario.draws or max(_FEWEST_DRAWS, 2 * fewest)
        if draws < fewest:
            problem = f"`draws` is {draws:,}, which is too few to tell these inputs apart"
            raise InputError(problem, hint=f"Give at least {fewest:,}, or leave `draws` out.")
        self.scenario = self.scenario.model_copy(update={"draws": draws})
        require_valid_draws(self.scenario)
        with drawing():
            for each in design.inputs:
                for end in () if each.ends is None else each.ends:
                    design.scenario_at({each.name: end})
        self.metric = metric or self.scenario.objective.name
        self.tune_for = read_criterion(tune_for)
        self.choices = read_choices(policies, self.scenario, lookup)
        if not policies:
            self.choices = fitting_rules(self.scenario, "rule")[:1]
            require_fit(self.choices, self.scenario)

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        metric = Metric(simulator, self.metric)
        candidates = [prepare(simulator, choice, context, self.tune_for) for choice in self.choices]
        policies = {candidate.label: candidate.policy for candidate in candidates}
        threads = 1 if any(each.is_users_own for each in candidates) else context.threads
        design = Design(self.scenario)
        pairs = max(_FEWEST_PAIRS_IN_A_DRAW, math.ceil(self.scenario.episodes / (2 * design.count)))
        episodes = 2 * pairs * design.count
        with context.progress("drawing the inputs", episodes * len(policies)) as advance:
            played = play_drawn(
                simulator,
                builder(simulator),
                list(policies.values()),
                episodes,
                Stream.SCORING,
                threads,
                advance,
                metric.readings,
            )
        by_draw = np.argsort(design.draws_of(episodes), kind="stable").reshape(design.count, -1)
        objectives = np.array([each.objective[by_draw].mean(axis=1) for each in played])
        merits = self.scenario.objective.sign * objectives
        best = int(merits.mean(axis=1).argmax())
        label = list(policies)[best]
        values = metric.values(played[best])[by_draw]
        means = values.mean(axis=1)

        effects = Effects(design)
        chance = float(values.var(axis=1, ddof=1).mean())
        alone, together = effects.variances(means, chance / values.shape[1])
        ends = {each.name: _ends(design, each, means) for each in design.inputs}
        summary = self._at_ends(simulator, policies[label], metric, ends, threads, context)
        summary.insert(3, "share", [variance / (together or 1) for variance in alone.values()])
        if len(policies) > 1:
            summary.insert(4, "value_of_knowing", list(effects.values_of_knowing(merits).values()))
        summary = summary.assign(
            inputs_sd=math.sqrt(together),
            chance_sd=math.sqrt(chance),
            draws=design.count,
            policy=label,
            metric=metric.name,
            metric_unit=metric.unit,
            unit=self.scenario.objective.unit,
        )
        order = np.lexsort([-summary["swing"].abs(), -summary["share"]])
        summary = summary.iloc[order].reset_index(drop=True)
        name = short_names(policies)[label]
        notes = sensitivities.notes(summary, name, self.has_default_inputs)
        tables = {"summary": summary, "draws": draw_table(design, episodes).assign(mean=means)}
        decision = next(each.decision for each in candidates if each.label == label)
        return Outcome(tables, sensitivities.finding(summary, decision), notes)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output.sensitivitycharts import CHARTS  # Matplotlib

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return sensitivities.view(summary)

    def _at_ends(
        self,
        simulator: Simulator,
        policy: Policy,
        metric: Metric,
        ends: Mapping[str, Floats],
        threads: int,
        context: Context,
    ) -> pd.DataFrame:
        """A row for each input, with the metric at its two ends and the others as stated.

        Among many inputs an end gets fewer episodes. It is paired with the same stated ones.
        """
        design = Design(self.scenario)
        build = builder(simulator)
        cases = [{name: end} for name, both in ends.items() for end in both]
        most = self.scenario.episodes
        each = min(most, max(_FEWEST_EPISODES_AT_AN_END, _ENDS_IN_FULL * most // len(cases)))
        with context.progress("each input alone", most + each * len(cases)) as advance, drawing():

            def values_in(own: Simulator, episodes: int, threads: int = 1) -> Floats:
                return metric.values(
                    play(own, policy, episodes, Stream.SCORING, threads, advance, metric.readings)
                )

            def change_at(case: Mapping[str, Floats]) -> Floats:
                return values_in(build(design.scenario_at(case)), each) - stated[:each]

            stated = values_in(simulator, most, threads)
            changes = np.reshape(list(in_threads(change_at, cases, threads)), (len(ends), 2, each))
        rows: list[dict[str, Any]] = [
            {
                "input": uncertain.name,
                "at_low": stated.mean() + low.mean(),
                "at_high": stated.mean() + high.mean(),
                "swing": (high - low).mean(),
                "swing_stderr": standard_error(high - low),
                "episodes": each,
                "low": uncertain.spelt(ends[uncertain.name][0]),
                "high": uncertain.spelt(ends[uncertain.name][1]),
                "at_stated": stated.mean(),
            }
            for uncertain, (low, high) in zip(design.inputs, changes, strict=True)
        ]
        return pd.DataFrame(rows)


def _ends(design: Design, uncertain: Input, means: Floats) -> Floats:
    """[end, number]: an input's `low` and `high`.

    A fitted life has neither. It gets the 5% and 95% points along the line on which shape and
    scale together move the draws' `means` most, with the shorter scale as the low end.
    """
    if uncertain.ends is not None:
        return uncertain.ends
    scores = ndtri(design.levels[uncertain.name])
    slopes = np.linalg.lstsq(scores - scores.mean(axis=0), means - means.mean())[0]
    line = slopes / np.linalg.norm(slopes) if slopes.any() else np.array([0.0, 1.0])
    both = uncertain.quantiles(ndtr(np.outer([-Z_95, Z_95], line)))
    return both[both[:, 1].argsort()]
