"""What all learners share: validating at intervals, keeping the best, and opening a checkpoint."""

import contextlib
import logging
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from wtmaint.engine.simulator import Policy, Simulator
from wtmaint.engine.training import Training
from wtmaint.engine.tuning import merit
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import shown
from wtmaint.numerics.arrays import Array
from wtmaint.numerics.keys import Stream
from wtmaint.output.archive import read_archive

log = logging.getLogger(__name__)

Result = TypeVar("Result")


@dataclass(frozen=True)
class Learned(Generic[Result]):
    network: Result
    curve: list[tuple[int, float]]
    """Steps so far, and the objective on the validation futures or exactly."""
    kept: int
    """The position in `curve` of the network."""
    first: Result
    """The network before any reward was seen: the clone, where there is a teacher."""


@dataclass
class Validations:
    """A learning curve as it grows."""

    simulator: Simulator
    training: Training
    total_steps: int
    threads: int
    on_validation: Callable[[int, float], None] = lambda steps, value: None
    curve: list[tuple[int, float]] = field(default_factory=list)
    kept: int = 0

    def is_due(self, steps: int) -> bool:
        """At the start, and at even intervals up to the end."""

        def round_of(steps: int) -> int:
            return steps * self.training.validations // self.total_steps

        return not self.curve or round_of(steps) > round_of(self.curve[-1][0])

    def add(self, steps: int, policy: Policy) -> bool:
        """Validate a policy, and return whether it is now the one to keep."""
        sign = self.simulator.scenario.objective.sign
        score = self.score(policy)
        self.curve.append((steps, score))
        is_kept = sign * score >= sign * self.curve[self.kept][1] or not self.training.keep_best
        if is_kept:
            self.kept = len(self.curve) - 1
        self.on_validation(steps, score)
        return is_kept

    def score(self, policy: Policy) -> float:
        """Its objective, on the validation futures or exactly."""
        episodes = self.training.validation_episodes
        score = merit(self.simulator, policy, episodes, Stream.VALIDATION, threads=self.threads)
        return self.simulator.scenario.objective.sign * score

    def facts(self) -> dict[str, Any]:
        """What a checkpoint keeps."""
        return {"curve": list(self.curve), "kept": self.kept}

    def restore(self, facts: Mapping[str, Any]) -> None:
        self.curve = [(steps, value) for steps, value in facts["curve"]]
        self.kept = facts["kept"]

    def report_again(self) -> None:
        for point in self.curve:
            self.on_validation(*point)


def read_checkpoint(file: Path) -> tuple[dict[str, Any], dict[str, Array]] | None:
    """None if there is none to go on from. Starting again gives the same network."""
    try:
        return read_archive(file) if file.exists() else None
    except InputError:
        log.warning("the checkpoint %s is damaged, so the training starts again", shown(file))
        return None


@contextlib.contextmanager
def refusing_misfit(file: Path) -> Iterator[None]:
    """Turn an error in restoring a checkpoint into a refusal."""
    try:
        yield
    except (KeyError, ValueError, TypeError) as error:
        raise InputError(
            f"the checkpoint does not fit this training ({error})",
            Place(shown(file)),
            "Delete it to train from the start.",
        ) from error
