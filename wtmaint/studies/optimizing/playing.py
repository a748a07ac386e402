"""The task that plays one candidate through some futures, and what comes back from it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from operator import attrgetter
from typing import Any, Self

import numpy as np

from wtmaint.engine.abilities import quick_exact
from wtmaint.engine.draws import play_drawn
from wtmaint.engine.montecarlo import Readings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Search, Simulator
from wtmaint.engine.statistics import describe, quantile_by_episode, tail_by_episode
from wtmaint.inputs.errors import InputError
from wtmaint.models import MODELS
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.keys import Stream
from wtmaint.runs.policyfiles import PolicyFacts, SavedPolicy
from wtmaint.runs.study import Context
from wtmaint.scenarios.choices import Choice, RuleChoice
from wtmaint.scenarios.learners import LearnerChoice
from wtmaint.studies.scoring.candidates import Candidate, prepare
from wtmaint.studies.scoring.metrics import Metric
from wtmaint.studies.scoring.summary import builder


@dataclass(frozen=True)
class Strategy:
    """A scenario and a policy, with all that a worker needs for them."""

    scenario: Scenario
    choice: Choice
    proposed: Mapping[str, float] = field(default_factory=dict)
    """Values for the rule's open parameters. In this scenario the rule may lack some of them."""

    def prepare(self, context: Context) -> tuple[Simulator, Candidate]:
        simulator = MODELS[self.scenario.model].problem(self.scenario)
        choice = self.choice
        if isinstance(choice, RuleChoice):
            settings = {
                name: _within(search, self.proposed.get(name, search.start))
                for name, search in simulator.searches(choice.name, choice.settings).items()
            }
            choice = replace(choice, settings=settings | choice.settings)
        return simulator, prepare(simulator, choice, context)


@dataclass(frozen=True)
class Sample:
    """What a candidate did in some futures."""

    policy: str
    objective: Floats
    """[episode]"""
    indicators: dict[str, float]
    """Their means."""
    watched: dict[str, Floats]
    """[episode]: the indicators on which there is a requirement."""
    exact: float | None
    draws: Ints | None
    """[episode]: which draw of the uncertain inputs it met."""

    @classmethod
    def of(cls, plain: Mapping[str, Any]) -> Self:
        """From what a `Trial` returned."""
        watched = {name: np.array(values) for name, values in plain["watched"].items()}
        objective = np.array(plain["objective"])
        draws = np.array(plain["draws"]) if plain["draws"] else None
        return cls(plain["policy"], objective, plain["indicators"], watched, plain["exact"], draws)

    @classmethod
    def joined(cls, samples: Sequence[Self]) -> Self:
        first = samples[0]
        weights = [len(sample.objective) for sample in samples]
        draws = [sample.draws for sample in samples if sample.draws is not None]
        return replace(
            first,
            draws=np.concatenate(draws) if draws else None,
            objective=np.concatenate([sample.objective for sample in samples]),
            indicators={
                name: float(
                    np.average([each.indicators[name] for each in samples], weights=weights)
                )
                for name in first.indicators
            },
            watched={
                name: np.concatenate([sample.watched[name] for sample in samples])
                for name in first.watched
            },
        )

    def by_episode(self, column: str, sign: int) -> Floats:
        """Values whose mean is that column of a summary, and whose spread gives its error."""
        if column in self.watched:
            return self.watched[column]
        if column == "cvar95":
            return tail_by_episode(self.objective, sign)
        if column != "mean":
            return quantile_by_episode(self.objective, describe(self.objective, sign)[column])
        return self.objective if self.exact is None else np.full(len(self.objective), self.exact)


@dataclass(frozen=True)
class Trial:
    """The task. Its result is plain values, so that a run can keep it for `--resume`."""

    strategy: Strategy
    futures: range
    watched: Sequence[str]

    def __call__(self, context: Context) -> dict[str, Any]:
        """Has only a `problem` if the candidate cannot be played, and a `network` if it trained."""
        try:
            simulator, candidate = self.strategy.prepare(context)
            result = self._play(simulator, candidate, context)
        except InputError as error:
            return {"problem": asdict(replace(error.faults[0], place=None))}
        if isinstance(self.strategy.choice, LearnerChoice) and candidate.saved:
            result["network"] = _as_plain(candidate.saved)
        return result

    def _play(self, simulator: Simulator, candidate: Candidate, context: Context) -> dict[str, Any]:
        policy = candidate.policy
        ledger = Readings((), attrgetter("ledger"))
        (played,) = play_drawn(
            simulator,
            builder(simulator),
            [policy],
            len(self.futures),
            Stream.TUNING,
            1 if candidate.is_users_own else context.threads,
            readings=ledger if self.watched else None,
            first=self.futures.start,
        )
        watched = {
            name: Metric(simulator, name).in_ledger(played.readings[0]).tolist()
            for name in self.watched
        }
        is_simulated = candidate.is_users_own or simulator.scenario.uncertain
        return {
            "policy": candidate.label,
            "objective": played.objective.tolist(),
            "indicators": simulator.summary_columns(played.indicators),
            "watched": watched,
            "exact": None if is_simulated else quick_exact(simulator, policy),
            "draws": None if played.draws is None else played.draws.tolist(),
        }


def _within(search: Search, value: float) -> float:
    return min(max(value, search.shortened(search.low)), search.shortened(search.high))


def network_of(plain: Mapping[str, Any]) -> SavedPolicy:
    """The `network` that a `Trial` returned."""
    arrays = {name: np.array(values, kind) for name, (kind, values) in plain["arrays"].items()}
    return SavedPolicy(PolicyFacts(**plain["facts"]), arrays)


def _as_plain(saved: SavedPolicy) -> dict[str, Any]:
    arrays = {name: [array.dtype.str, array.tolist()] for name, array in saved.arrays.items()}
    return {"facts": saved.facts.model_dump(mode="json"), "arrays": arrays}
