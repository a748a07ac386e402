"""`solve`: plans and their values, with no sampling error."""

from wtmaint.engine.abilities import Solvable
from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import Policies, read_choices
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import prepare
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.study import ScenarioStudy
from wtmaint.studies.scoring.summary import detail_tables, exact_value, plans_in_words, summarise


class Solve(ScenarioStudy):
    name = "solve"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        policies: Policies | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        if reason := self.scenario.unsolvable():
            raise InputError(
                f"this scenario cannot be solved exactly: {reason}",
                hint="Use `evaluate` to compare the rules by simulation, or `train`.",
            )
        policies = policies or self.scenario.solved_by_default()
        self.choices = read_choices(policies, self.scenario, lookup)

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        assert isinstance(simulator, Solvable), "the scenario said that it can be solved"
        candidates = [prepare(simulator, choice, context) for choice in self.choices]
        exact = [exact_value(simulator, candidate) for candidate in candidates]
        for candidate, value in zip(candidates, exact, strict=True):
            if value is None:
                place = Place(f"--policy {candidate.label}")
                raise InputError("the policy has no exact value here", place, "Use `evaluate`.")
        summary = summarise(simulator, candidates, exact, {}, simulator.bound())
        summary, remarks = simulator.explain([each.policy for each in candidates], summary)
        saved = candidates[0].saved
        comparison = Comparison(summary, {}, self.scenario)
        best = comparison.ranking[0]
        return Outcome(
            tables={"summary": summary} | detail_tables(simulator, candidates, traced_episodes=0),
            finding=comparison.finding(),
            notes=plans_in_words(summary) + remarks + comparison.spelling(best),
            key_notes=comparison.spelling(best) + comparison.plan(best),
            policies={".": saved} if saved else {},
        )
