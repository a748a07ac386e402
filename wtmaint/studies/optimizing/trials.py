"""Play the candidates that a search asks for, and keep a record of all of them."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wtmaint.engine.statistics import describe
from wtmaint.engine.tuning import Criterion
from wtmaint.inputs.errors import Fault, InputError
from wtmaint.runs.study import Advance, Task
from wtmaint.scenarios.choices import Choice, SavedChoice, require_fit
from wtmaint.scenarios.grids import with_keys
from wtmaint.studies.optimizing.axes import Point
from wtmaint.studies.optimizing.playing import Sample, Strategy, Trial, network_of
from wtmaint.studies.optimizing.racing import Result
from wtmaint.studies.optimizing.requirements import STATISTICS, Requirement
from wtmaint.studies.optimizing.space import Space


@dataclass(frozen=True)
class Question:
    """What a search is for. A point has a value for each key, and then for each parameter."""

    space: Space
    choice: Choice
    parameters: Sequence[str]
    """The rule's open ones."""
    criterion: Criterion
    requirements: Sequence[Requirement]

    @property
    def sign(self) -> int:
        return self.space.stated.objective.sign

    def result_of(self, sample: Sample) -> Result:
        slacks = [
            each.slack(sample.by_episode(each.column, self.sign)) for each in self.requirements
        ]
        merits = self.sign * sample.by_episode(self.criterion, self.sign)
        return Result(merits, slacks, sample.draws)


@dataclass
class Trials:
    """The arena of a real search."""

    question: Question
    run: Callable[[Mapping[str, Task]], Mapping[str, Any]]
    advance: Advance
    spent: int = 0
    samples: dict[Point, dict[range, Sample]] = field(default_factory=lambda: defaultdict(dict))
    problems: dict[Point, Fault] = field(default_factory=dict)
    """Why some points cannot be played."""
    trained: dict[Point, SavedChoice] = field(default_factory=dict)
    """A learner is trained only once at a point."""

    def strategy_at(self, point: Point) -> Strategy:
        question = self.question
        scenario = question.space.scenario_at(point)
        require_fit([question.choice], scenario)
        proposed = dict(zip(question.parameters, point[len(question.space.keys) :], strict=True))
        return Strategy(scenario, self.trained.get(point, question.choice), proposed)

    def play(self, points: Sequence[Point], futures: range) -> dict[Point, Result]:
        trials = {point: trial for point in points if (trial := self._trial(point, futures))}
        names = {point: _name_of(point, trial.futures) for point, trial in trials.items()}
        results = self.run({names[point]: trial for point, trial in trials.items()})
        for point, trial in trials.items():
            self._record(point, trial.futures, results[names[point]])
        return {
            point: self.question.result_of(self.sample_of(point, futures.start))
            for point in points
            if point not in self.problems
        }

    def sample_of(self, point: Point, first: int = 0) -> Sample:
        """All that a point has played, from one future on."""
        played = self.samples[point].items()
        return Sample.joined([sample for futures, sample in played if futures.start >= first])

    def can_be_scored(self, point: Point) -> bool:
        """Scoring meets other draws of the uncertain inputs, which may be invalid there."""
        try:
            self.question.space.scenario_at(point, with_draws=True)
        except InputError as error:
            self.problems[point] = error.faults[0]
        return point not in self.problems

    def table(self) -> pd.DataFrame:
        """A row for each point, in the order in which they were first tried."""
        question = self.question
        objective = question.space.stated.objective
        rows = []
        for point in self.samples:
            row: dict[str, Any] = {"policy": question.choice.label}
            row |= {"objective": objective.name, "unit": objective.unit, "episodes": 0}
            if self.samples[point]:
                sample = self.sample_of(point)
                row |= describe(sample.objective, objective.sign, sample.draws)
                row |= {"policy": sample.policy, "exact": sample.exact}
                if question.requirements:
                    row["meets"] = not question.result_of(sample).shortfall()
                row |= sample.indicators
            if point in self.problems:
                row["problem"] = self.problems[point].problem
            rows.append(with_keys(question.space.cells_at(point), row))
        table = pd.DataFrame(rows).astype({"exact": float})
        return table[sorted(table.columns, key=lambda name: name == "problem")]

    def _trial(self, point: Point, futures: range) -> Trial | None:
        """The task for those of the futures that the point has yet to play."""
        first = max([futures.start, *(played.stop for played in self.samples[point])])
        if point in self.problems:
            return None
        try:
            strategy = self.strategy_at(point)
        except InputError as error:
            self.problems[point] = error.faults[0]
            return None
        columns = [each.column for each in self.question.requirements]
        watched = [column for column in columns if column not in STATISTICS]
        return Trial(strategy, range(first, futures.stop), watched)

    def _record(self, point: Point, futures: range, result: Mapping[str, Any]) -> None:
        if "problem" in result:
            self.problems[point] = Fault(**result["problem"])
            return
        self.samples[point][futures] = Sample.of(result)
        if "network" in result:
            self.trained[point] = SavedChoice(result["policy"], network_of(result["network"]))
        self.spent += len(futures)
        self.advance(len(futures))


def _name_of(point: Point, futures: range) -> str:
    """A resumed run repeats the search, and finds each finished trial under this name."""
    text = f"{[float(value) for value in point]} {futures}"
    return f"trial-{hashlib.sha256(text.encode()).hexdigest()[:20]}"
