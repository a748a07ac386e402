"""`optimize`: search scenario keys and a rule's open parameters together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Search
from wtmaint.engine.statistics import TAIL
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, InputError, Place, refuse
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.yamlfile import to_yaml
from wtmaint.models import MODELS
from wtmaint.output import views
from wtmaint.runs.pools import open_pool
from wtmaint.runs.request import RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome, Task
from wtmaint.runs.tasks import Pool
from wtmaint.runs.work import run_all
from wtmaint.scenarios.choices import (
    Choice,
    OwnChoice,
    PolicyName,
    RuleChoice,
    fitting_rules,
    read_choices,
)
from wtmaint.scenarios.learners import LearnerChoice
from wtmaint.scenarios.loading import Changes, Draft, Source, read_changes
from wtmaint.studies.optimizing import notes
from wtmaint.studies.optimizing.axes import Axis
from wtmaint.studies.optimizing.racing import Races
from wtmaint.studies.optimizing.requirements import read_requirements, require_known
from wtmaint.studies.optimizing.search import cells_of, fewest_trials, search
from wtmaint.studies.optimizing.shortlist import Scoring, Shortlist, shortlisted
from wtmaint.studies.optimizing.space import Space
from wtmaint.studies.optimizing.trials import Question, Trials
from wtmaint.studies.scoring.spread import spread_in_words
from wtmaint.studies.scoring.study import PolicyStudy, read_criterion
from wtmaint.studies.scoring.summary import plans_in_words

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

_FEWEST_FUTURES = 4
"""No candidate is judged on fewer. It gets twice as many where the budget allows."""
_FEWEST_FOR_THE_TAIL = round(2 / TAIL)
"""A tail of one episode would have no margin."""
_FEWEST_SCORINGS = 20
_MOST_SCORINGS = 40
"""The default budget is the scenario's episodes twice for each axis, within these multiples."""
_MOST_BY_DEFAULT = 1_000_000


class Optimize(PolicyStudy):
    name = "optimize"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source | None = None,
        vary: Changes | None = None,
        policy: PolicyName | None = None,
        require: Sequence[str] | str | None = None,
        budget: int | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        source = required(scenario, "SCENARIO")
        limits.require_range("--budget", budget, 1, limits.EPISODES)
        self.budget = budget
        self.criterion = read_criterion(tune_for)
        self.requirements = read_requirements(require or ())
        draft = Draft.read(source, lookup).changed(read_changes(set, seed=seed, episodes=episodes))
        self.space = Space(draft, vary or ())
        self.scenario = self.space.stated
        self.subject = draft.subject
        self.model = self.scenario.model
        self.choice = self._read_choice(policy, lookup)
        columns = {self.criterion, *(each.column for each in self.requirements)}
        self.needs_the_tail = bool(columns & {"cvar95", "var95"})
        if self.needs_the_tail and self.scenario.episodes < _FEWEST_FOR_THE_TAIL:
            raise InputError(
                f"the worst 5% cannot be judged from {counted(self.scenario.episodes, 'episode')}",
                hint=f"Give at least --episodes {_FEWEST_FOR_THE_TAIL}.",
            )

    def run(self, context: Context) -> Outcome:
        with context.progress("preparing the model", None):
            parameters = self._open_parameters()
        axes = [key.axis for key in self.space.keys] + list(parameters.values())
        if cells_of(axes) == 1:
            hint = "Give --vary KEY=A..B, or a --policy with parameters left open."
            raise InputError("there is nothing to search", hint=hint)
        budget, fewest = self._effort(axes)
        question = Question(
            self.space, self.choice, list(parameters), self.criterion, self.requirements
        )
        with open_pool(context) as pool:
            with context.progress("searching", budget) as advance:
                trials = Trials(question, lambda tasks: self._run(tasks, pool, context), advance)
                ranked = search(axes, Races(trials, fewest), budget, self.space.stated.seed)
            if not (points := shortlisted(ranked, trials)):
                refuse(list(trials.problems.values()))
            tasks = {str(k): Scoring(trials.strategy_at(point)) for k, point in enumerate(points)}
            with context.progress("scoring the shortlist", None):
                scores = self._run(tasks, pool, replace(context, workspace=None))
        shortlist = Shortlist(question, points, [scores[name] for name in tasks])
        return self._outcome(trials, shortlist, axes, budget)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output import searchcharts  # Matplotlib

        return searchcharts.CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return views.shortlist(summary)

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> int:
        return 0

    def _read_choice(self, policy: PolicyName | None, lookup: RunLookup) -> Choice:
        """By default a learner if `training` keys are varied, and else the model's first rule."""
        scenario = self.space.examples[0]
        training = [key for key in self.space.keys if key.name.split(".")[0] == "training"]
        if policy is None:
            first_rule = fitting_rules(scenario, "rule")[0].label
            policy = scenario.training.algo if training else first_rule
        choices = read_choices([policy], scenario, lookup)
        if not choices:  # It is the result of a job that has yet to run.
            return RuleChoice("", "")
        faults = []
        for key in training:
            if key.name == "training.algo":
                hint = "Search each learner by itself, with --policy ppo or --policy dqn."
                faults.append(Fault("the learner cannot be searched", key.place, hint))
            elif not isinstance(choices[0], LearnerChoice):
                problem = f"`{key.name}` has no effect on {choices[0].label}"
                faults.append(Fault(problem, key.place, "Give --policy ppo or --policy dqn."))
            elif key.name.removeprefix("training.").partition(".")[0] in choices[0].training:
                problem = f"`{key.name}` has no effect, because {choices[0].label} sets it"
                faults.append(Fault(problem, key.place, "Leave it out of --policy."))
        refuse(faults)
        return choices[0]

    def _open_parameters(self) -> dict[str, Axis]:
        """The rule's, each over all of its ranges in the scenarios. Also checks `--require`."""
        searches: dict[str, Search] = {}
        indicators: dict[str, float] = {}
        for scenario in self.space.examples:
            simulator = MODELS[scenario.model].problem(scenario)
            indicators |= simulator.summary_columns(np.ones(len(simulator.indicators)))
            if not isinstance(self.choice, RuleChoice):
                continue
            for name, own in simulator.searches(self.choice.name, self.choice.settings).items():
                known = searches.get(name, own)
                low = min(known.low, own.low)
                searches[name] = replace(known, low=low, high=max(known.high, own.high))
        require_known(self.requirements, indicators)
        return {name: Axis.of(each) for name, each in searches.items()}

    def _effort(self, axes: Sequence[Axis]) -> tuple[int, int]:
        """The budget, and the fewest futures on which a candidate is judged."""
        episodes = self.space.stated.episodes
        candidates = fewest_trials(axes)
        least = _FEWEST_FOR_THE_TAIL if self.needs_the_tail else _FEWEST_FUTURES
        if isinstance(self.choice, LearnerChoice):  # Its trainings cost far more than its episodes.
            usual = max(episodes, least)
            budget = candidates * usual
        else:
            usual = 2 * least
            scorings = min(max(2 * len(axes), _FEWEST_SCORINGS), _MOST_SCORINGS)
            budget = int(min(cells_of(axes) * episodes / 10, scorings * episodes, _MOST_BY_DEFAULT))
            budget = max(budget, 2 * candidates * usual)
        budget = self.budget or budget
        if budget < candidates * least:
            raise InputError(
                f"the budget is too small: this search must try {candidates:,} candidates, on at "
                f"least {least} episodes each",
                Place(f"--budget {budget}"),
                f"Give at least --budget {candidates * least}, or leave it out.",
            )
        return budget, min(usual, budget // candidates)

    def _run(self, tasks: Mapping[str, Task], pool: Pool, context: Context) -> dict[str, Any]:
        """A training, and the draws of uncertain inputs, share out their own work among threads."""
        in_turn = isinstance(self.choice, LearnerChoice | OwnChoice) or self.space.stated.uncertain
        return dict(run_all(tasks, pool, context, side_by_side=not in_turn))

    def _outcome(
        self, trials: Trials, shortlist: Shortlist, axes: Sequence[Axis], budget: int
    ) -> Outcome:
        tables = {"summary": shortlist.summary(), "trials": trials.table()} | shortlist.lenders()
        scenario = self.space.scenario_at(shortlist.points[0])
        plan = plans_in_words(shortlist.rows.head(1))
        remarks = spread_in_words(shortlist.rows.iloc[0], "the first row")[:1]
        remarks += notes.of_the_search(trials, shortlist, budget)
        cautions = notes.of_edges(shortlist, axes)
        if self.requirements:
            tables["requirements"] = notes.requirement_table(trials, shortlist)
            cautions += notes.of_requirements(tables["requirements"], tables["trials"])
        if len(named := shortlist.named()):
            cautions += scenario.cautions(named.iloc[0].to_dict())
            if self.criterion == "mean":
                cautions += scenario.ranking_cautions(named)
        return Outcome(
            tables,
            shortlist.finding(len(tables["trials"]), cells_of(axes)),
            plan + remarks + cautions + scenario.legend(),
            key_notes=plan + cautions,
            policies={".": shortlist.best_policy} if shortlist.best_policy else {},
            files={"best.yaml": to_yaml(scenario.as_written()).encode()},
            failed=not shortlist.meets[0],
        )
