"""`evaluate` and `simulate`: play policies through the same futures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.choices import (
    Choice,
    Named,
    OwnChoice,
    fitting_rules,
    read_choices,
    require_fit,
)
from wtmaint.scenarios.loading import Changes, Source, load, read_changes

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.engine.protocols import Problem
    from wtmaint.engine.tuning import Criterion


class ScenarioStudy(Study):
    """A study of one scenario. `keys` are flags that stand for keys of it."""

    scenario: Scenario

    def __init__(self, lookup: RunLookup, scenario: Source, set: Changes = (), **keys: Any) -> None:
        self.scenario, self.subject = load(scenario, read_changes(set, **keys), lookup)
        self.model = self.scenario.model

    def problem(self, context: Context) -> Problem:
        with context.progress("preparing the model", None):
            return MODELS[self.scenario.model].problem(self.scenario)


class Evaluate(ScenarioStudy):
    name = "evaluate"
    traced = 1

    def __init__(
        self,
        lookup: RunLookup,
        policies: Named | Sequence[Named] = (),
        tune_for: str | None = None,
        **scenario: Any,
    ) -> None:
        super().__init__(lookup, **scenario)
        self.tune_for = criterion(tune_for)
        self.choices = named_apart(read_choices(policies, self.scenario, lookup))
        if not policies:
            self.choices = self.default_choices()
            require_fit(self.choices, self.scenario)

    def default_choices(self) -> list[Choice]:
        return fitting_rules(self.scenario)

    def run(self, context: Context) -> Outcome:
        from wtmaint.studies import scoring
        from wtmaint.studies.entrants import enter
        from wtmaint.studies.findings import Comparison

        problem = self.problem(context)
        entrants = [enter(problem, choice, context, self.tune_for) for choice in self.choices]
        summary, played = scoring.compare(problem, entrants, context)
        tables = {"summary": summary, "episodes": scoring.episode_table(problem, played)}
        tables |= scoring.details(problem, entrants, self.traced)
        comparison = Comparison(summary, played)
        cautions = self.scenario.cautions(summary.iloc[comparison.ranking[0]].to_dict())
        notes = [*scoring.plans_in_words(summary), *cautions, *self.scenario.legend()]
        return Outcome(tables, comparison.finding(), notes)


class Simulate(Evaluate):
    name = "simulate"

    def __init__(
        self, lookup: RunLookup, policy: Named | None = None, trace: int = 3, **rest: Any
    ) -> None:
        limits.require_range("--trace", trace, 0, limits.TRACED_EPISODES)
        super().__init__(lookup, () if policy is None else [policy], **rest)
        self.traced = trace

    def default_choices(self) -> list[Choice]:
        return fitting_rules(self.scenario, "rule")[:1]

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        from wtmaint.output.views import many_indicators

        return {"Indicators": many_indicators(tables["summary"])}


def criterion(tune_for: str | None) -> Criterion:
    if tune_for not in (None, "mean", "cvar95"):
        raise InputError(f"cannot tune for {quoted(str(tune_for))}", hint="Choose mean or cvar95.")
    return "cvar95" if tune_for == "cvar95" else "mean"


def named_apart(choices: list[Choice]) -> list[Choice]:
    """Number the Python objects that share a name, as lambdas do."""
    counts = Counter(choice.label for choice in choices)
    return [
        replace(choice, label=f"{choice.label} {position}")
        if (isinstance(choice, OwnChoice) or choice.label.endswith("(saved)"))
        and counts[choice.label] > 1
        else choice
        for position, choice in enumerate(choices, start=1)
    ]
