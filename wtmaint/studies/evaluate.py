"""`evaluate`: play several policies through the same futures, and compare them."""

from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import Choice, Policies, fitting_rules, read_choices, require_fit
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.study import ScenarioStudy, read_criterion
from wtmaint.studies.scoring.summary import compare, detail_tables, episode_table, plans_in_words


class Evaluate(ScenarioStudy):
    name = "evaluate"
    traced_episodes = 1

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        policies: Policies | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        self.tune_for = read_criterion(tune_for)
        self.choices = read_choices(policies, self.scenario, lookup)
        if not policies:
            self.choices = self.default_choices()
            require_fit(self.choices, self.scenario)

    def default_choices(self) -> list[Choice]:
        return fitting_rules(self.scenario)

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        candidates = [prepare(simulator, choice, context, self.tune_for) for choice in self.choices]
        summary, played = compare(simulator, candidates, context)
        tables = {"summary": summary, "episodes": episode_table(simulator, played)}
        tables |= detail_tables(simulator, candidates, self.traced_episodes)
        comparison = Comparison(summary, played)
        cautions = self.scenario.cautions(summary.iloc[comparison.ranking[0]].to_dict())
        notes = [*plans_in_words(summary), *cautions, *self.scenario.legend()]
        return Outcome(tables, comparison.finding(), notes)
