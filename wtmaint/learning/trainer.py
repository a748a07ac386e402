"""Train one network: validate at intervals, keep the best, and survive being stopped."""

import contextlib
import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import torch
from stable_baselines3.common.callbacks import BaseCallback
from threadpoolctl import threadpool_limits

from wtmaint.engine.abilities import Learnable
from wtmaint.engine.network import Network
from wtmaint.engine.simulator import Policy
from wtmaint.engine.training import Training
from wtmaint.learning import checkpoint
from wtmaint.learning.algorithms import build_learner, greedy_network
from wtmaint.learning.curve import Learned, Validations, read_checkpoint, refusing_misfit
from wtmaint.learning.imitation import imitate
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.numerics.arrays import Array
from wtmaint.output.archive import write_archive

log = logging.getLogger(__name__)

SECONDS_BETWEEN_CAPTURES = 2.0
SECONDS_BETWEEN_WRITES = 10.0
# SB3 draws from NumPy's and torch's global generators, and a Dask worker may have many threads.
_global_generators = threading.Lock()


def learn(
    simulator: Learnable,
    training: Training,
    seed: int,
    threads: int = 1,
    checkpoint_file: Path | None = None,
    on_steps: Callable[[int], None] = lambda steps: None,
    on_validation: Callable[[int, float], None] = lambda steps, value: None,
    teacher: Policy | None = None,
) -> Learned[Network]:
    """Train from scratch, or from `checkpoint_file` if it exists.

    Both give the same result, unless the model can no longer restore the checkpoint's episodes.
    """
    with _global_generators, _one_thread():
        session = _Session(simulator, training, seed, threads, checkpoint_file, teacher)
        session.on_steps = on_steps
        session.validations.on_validation = on_validation
        return session.run()


def clone(simulator: Learnable, training: Training, seed: int, teacher: Policy) -> Network:
    """The network from which `learn` starts."""
    with _global_generators, _one_thread():
        session = _Session(simulator, training, seed, 1, None, teacher)
        session.begin()
        return session.first


class _Session(BaseCallback):
    """SB3 calls back between rollouts, which is when the whole state can be captured."""

    on_steps: Callable[[int], None]

    def __init__(
        self,
        simulator: Learnable,
        training: Training,
        seed: int,
        threads: int,
        file: Path | None,
        teacher: Policy | None,
    ) -> None:
        super().__init__()
        self.training = training
        self.file = file
        self.env = BatchVecEnv(simulator, training, seed, teacher)
        self.learner = build_learner(self.env, training, seed)
        self.first = self.best = greedy_network(self.learner, self.env)
        self.validations = Validations(simulator, training, training.total_steps, threads)
        self.captured: tuple[dict[str, Any], dict[str, Array]] | None = None
        self.captured_at = self.written_at = -SECONDS_BETWEEN_WRITES

    def begin(self) -> None:
        if self.file and (saved := read_checkpoint(self.file)):
            self._resume(self.file, *saved)
        elif self.env.teacher and not self.training.corrects:
            imitate(self.learner, self.env, self.env.teacher)
            self.first = greedy_network(self.learner, self.env)

    def run(self) -> Learned[Network]:
        self.begin()
        self.on_steps(self.learner.num_timesteps)
        try:
            if (steps_left := self.training.total_steps - self.learner.num_timesteps) > 0:
                self.learner.learn(steps_left, self, log_interval=None, reset_num_timesteps=False)  # type: ignore[arg-type]
                self._validate()
                self._capture()
        except KeyboardInterrupt:
            self._write()
            raise
        self._write()
        return Learned(self.best, self.validations.curve, self.validations.kept, self.first)

    def _on_step(self) -> bool:
        self.on_steps(self.env.num_envs)
        return True

    def _on_rollout_start(self) -> None:
        if self.validations.is_due(self.learner.num_timesteps):
            self._validate()
        if time.monotonic() - self.captured_at >= SECONDS_BETWEEN_CAPTURES:
            self._capture()
        if time.monotonic() - self.written_at >= SECONDS_BETWEEN_WRITES:
            self._write()

    def _validate(self) -> None:
        network = greedy_network(self.learner, self.env)
        if self.validations.add(self.learner.num_timesteps, network):
            self.best = network

    def _capture(self) -> None:
        if self.file:
            facts, arrays = checkpoint.capture(self.learner, self.env)
            for role, network in (("best", self.best), ("first", self.first)):
                arrays |= {f"{role}.{name}": array for name, array in network.arrays().items()}
            self.captured = facts | self.validations.facts(), arrays
        self.captured_at = time.monotonic()

    def _write(self) -> None:
        if self.file and self.captured:
            write_archive(self.file, *self.captured)
        self.written_at = time.monotonic()

    def _resume(self, file: Path, facts: dict[str, Any], arrays: dict[str, Array]) -> None:
        with refusing_misfit(file):
            episodes_go_on = checkpoint.restore(self.learner, self.env, facts, arrays)
            self.best, self.first = (
                Network.from_arrays(
                    self.env.encoding,
                    {k.removeprefix(role): v for k, v in arrays.items() if k.startswith(role)},
                    self.best.activation,
                )
                for role in ("best.", "first.")
            )
            self.validations.restore(facts)
        if not episodes_go_on:
            log.warning(
                "the checkpoint's episodes are from another release of this model, so the "
                "training goes on from step %s with what it has learned, but in new episodes. "
                "Its result will differ from an undisturbed training's.",
                f"{self.learner.num_timesteps:,}",
            )
            # The model's results may have changed too, and later networks must beat this score.
            curve = self.validations.curve
            kept = self.validations.kept
            curve[kept] = curve[kept][0], self.validations.score(self.best)
        self.validations.report_again()


@contextlib.contextmanager
def _one_thread() -> Iterator[None]:
    """Results then do not depend on `--threads`, and networks this small lose nothing by it."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        with threadpool_limits(1), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "You have specified a mini-batch size")
            yield
    finally:
        torch.set_num_threads(threads)
