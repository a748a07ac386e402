"""`evaluate`: play several policies, in one scenario or several, through the same futures."""

from collections.abc import Sequence

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.errors import Fault, refuse
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.alternatives import gathering, load_alternatives
from wtmaint.scenarios.choices import (
    Choice,
    Policies,
    fitting_rules,
    read_choices,
    require_fit,
    require_room,
)
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.strategies import Evaluation, compare_strategies
from wtmaint.studies.scoring.study import PolicyStudy, read_criterion
from wtmaint.studies.scoring.summary import compare, detail_tables, plans_in_words, scored_tables


class Evaluate(PolicyStudy):
    name = "evaluate"
    draws_inputs = True
    traced_episodes = 1

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source | Sequence[Source] | None = None,
        policies: Policies | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        given = required(None if scenario in ([], ()) else scenario, "SCENARIO")
        sources = given if isinstance(given, Sequence) and not isinstance(given, str) else [given]
        changes = read_changes(set, seed=seed, episodes=episodes)
        self.scenarios = load_alternatives(sources, changes, lookup)
        self.scenario = next(iter(self.scenarios.values()))
        self.subject = "-or-".join(self.scenarios)
        self.model = self.scenario.model
        self.tune_for = read_criterion(tune_for)
        self.choices: dict[str, list[Choice]] = {}
        faults: list[Fault] = []
        for name, each in self.scenarios.items():
            with gathering(faults, name, among=self.scenarios):
                self.choices[name] = self._choices(policies, each, lookup)
        refuse(faults)
        require_room(self.scenario, sum(map(len, self.choices.values())))

    def default_choices(self, scenario: Scenario) -> list[Choice]:
        return fitting_rules(scenario)

    def scenario_files(self) -> dict[str, Scenario]:
        if len(self.scenarios) == 1:
            return super().scenario_files()
        return {f"scenarios/{name}.yaml": scenario for name, scenario in self.scenarios.items()}

    def run(self, context: Context) -> Outcome:
        evaluations = {name: self._evaluate(name, context) for name in self.scenarios}
        if len(evaluations) > 1:
            return compare_strategies(self.scenarios, evaluations)
        (only,) = evaluations.values()
        (scenario,) = self.scenarios.values()
        summary = only.tables["summary"]
        comparison = Comparison(summary, only.played, scenario)
        best = comparison.ranking[0]
        cautions = comparison.cautions(scenario, best)
        notes = plans_in_words(summary) + comparison.spelling(best)
        notes += comparison.remarks(scenario, best) + cautions + scenario.legend()
        key_notes = comparison.spelling(best) + comparison.plan(best) + cautions
        return Outcome(only.tables, comparison.finding(), notes, key_notes=key_notes)

    def _choices(
        self, policies: Policies | None, scenario: Scenario, lookup: RunLookup
    ) -> list[Choice]:
        choices = read_choices(policies, scenario, lookup)
        if not policies:
            choices = self.default_choices(scenario)
            require_fit(choices, scenario)
        return choices

    def _evaluate(self, name: str, context: Context) -> Evaluation:
        scenario = self.scenarios[name]
        if len(self.scenarios) > 1:
            context = context.for_part(name)
        with context.progress("preparing the model", None):
            simulator = MODELS[scenario.model].problem(scenario)
        compared = list(self.scenarios.values())
        simulator.share_draws(compared)
        candidates = [
            prepare(simulator, choice, context, self.tune_for) for choice in self.choices[name]
        ]
        summary, played = compare(
            simulator, candidates, context, with_tables=True, compared=compared
        )
        tables = {"summary": summary} | scored_tables(simulator, played)
        tables |= detail_tables(simulator, candidates, self.traced_episodes, compared)
        return Evaluation(tables, played)
