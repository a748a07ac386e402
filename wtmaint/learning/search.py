"""Improve the network that corrects a rule, by a direct search on paired futures.

This is an antithetic evolution strategy. For each of the n pairs of a generation, it draws a
direction e from N(0, I), and plays the weights w + s e and w - s e on one new future. With d the
first one's gain over the second, the step is

    w += rate x s x sum(d e) / (n x rms(d))

Both of a pair meet the same failures and weather, so d holds little but the effect of e. A whole
episode is judged at once, so no reward has to be traced back to a decision.
"""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from wtmaint.engine.abilities import Correctable
from wtmaint.engine.montecarlo import in_threads, play_batch
from wtmaint.engine.simulator import Policy, Simulator
from wtmaint.engine.training import Training
from wtmaint.learning.curve import Learned, Validations, read_checkpoint, refusing_misfit
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream
from wtmaint.output.archive import write_archive

_PAIRS_AT_ONCE = 4
"""They share the cost of setting up a batch, and still leave work for eight threads."""


def total_steps(simulator: Simulator, training: Training) -> int:
    """`training.steps`, rounded up to whole generations."""
    stride = _steps_of_generation(simulator, training)
    return math.ceil(training.steps / stride) * stride


def first_weights(simulator: Correctable, seed: int) -> Floats:
    """The weights from which `learn` starts."""
    return simulator.neutral_weights(np.random.default_rng(seed))


def learn(
    simulator: Correctable,
    training: Training,
    seed: int,
    threads: int,
    checkpoint_file: Path | None,
    on_steps: Callable[[int], None],
    on_validation: Callable[[int, float], None],
    teacher: Policy,
) -> Learned[Floats]:
    """Search from the start, or from `checkpoint_file` if it exists. Both give the same result."""
    stride = _steps_of_generation(simulator, training)
    total = total_steps(simulator, training)
    validations = Validations(simulator, training, total, threads, on_validation)
    weights = best = first = first_weights(simulator, seed)
    steps = 0
    if checkpoint_file and (saved := read_checkpoint(checkpoint_file)):
        facts, arrays = saved
        with refusing_misfit(checkpoint_file):
            weights = arrays["weights"].reshape(first.shape)
            best = arrays["best"].reshape(first.shape)
            steps = facts["steps"]
            validations.restore(facts)
        validations.report_again()
    on_steps(steps)

    while True:
        is_due = validations.is_due(steps)
        if is_due and validations.add(steps, simulator.corrected(teacher, weights)):
            best = weights
        if checkpoint_file:
            facts = validations.facts() | {"steps": steps}
            write_archive(checkpoint_file, facts, {"weights": weights, "best": best})
        if steps >= total:
            return Learned(best, validations.curve, validations.kept, first)

        generation = steps // stride
        random = np.random.default_rng([seed, generation + 1])
        moves = training.perturbation * random.standard_normal((training.pairs, len(weights)))
        gains = _gains(simulator, teacher, weights, moves, generation * training.pairs, threads)
        if gains.any():
            rate = training.learning_rate * (1 - training.learning_rate_decay * steps / total)
            weights = weights + rate * (gains @ moves) / (len(gains) * np.sqrt(np.mean(gains**2)))
        steps += stride
        on_steps(stride)


def _gains(
    simulator: Correctable,
    teacher: Policy,
    weights: Floats,
    moves: Floats,
    first_future: int,
    threads: int,
) -> Floats:
    """[move]: by how much it does better than its opposite, on a future of its own."""

    def differences(start: int) -> Floats:
        some = moves[start : start + at_once]
        policy = simulator.corrected(teacher, weights + np.vstack([some, -some]))
        futures = first_future + start + np.arange(len(some))
        batch, _ = play_batch(simulator, policy, np.tile(futures, 2), Stream.TRAINING, None)
        forward, backward = simulator.objective_so_far(batch).reshape(2, -1)
        return np.asarray(forward - backward)

    at_once = min(max(simulator.chunk // 2, 1), _PAIRS_AT_ONCE)
    found = in_threads(differences, range(0, len(moves), at_once), threads)
    return np.asarray(simulator.scenario.objective.sign * np.concatenate(list(found)))


def _steps_of_generation(simulator: Simulator, training: Training) -> int:
    return 2 * training.pairs * simulator.steps
