"""The rules. Each scores the turbines, and sends the free crews to the most urgent."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import itemgetter

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.inputs.phrases import counted
from wtmaint.models.crews.dynamics import DEPOT
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel


@dataclass(frozen=True)
class Dispatch:
    """Serve failed turbines first, and then those with the lowest scores below `threshold`."""

    scores: Callable[[Observation], Floats]
    threshold: float
    words: str

    def __call__(self, observation: Observation) -> Array:
        crew_work_left = observation["crew_work_left"]
        failed = observation["failed"]
        count = min(crew_work_left.shape[1], failed.shape[1])
        urgent = most_urgent(
            self.scores(observation),
            failed,
            observation["work_left"],
            float(self.threshold),
            count,
            np.full(len(failed), count),
        )
        return assign(urgent, crew_work_left)


def never() -> Dispatch:
    return Dispatch(itemgetter("prognosis"), -1e300, "repair failed turbines, and nothing else")


def calendar(interval: int) -> Dispatch:
    words = f"serve each turbine every {counted(interval, 'day')}"
    return Dispatch(_minus_days_since_service, 0.5 - interval, words)


def predictive(threshold: float) -> Dispatch:
    words = f"serve a turbine when its prognosis is below {threshold:g} days"
    return Dispatch(itemgetter("prognosis"), threshold, words)


def filtered(threshold: float, margin: float, calm: float) -> Dispatch:
    words = (
        f"serve a turbine when its estimated life, less {margin:g} times its standard error, "
        f"is below {threshold + calm / 2:.3g} days"
    )
    if calm:
        words += f" in a calm, or {threshold - calm / 2:.3g} at full power"
    return Dispatch(partial(_cautious_lives, float(margin), float(calm)), threshold, words)


def _minus_days_since_service(observation: Observation) -> Floats:
    return np.negative(observation["days_since_service"], dtype=float)


def _cautious_lives(margin: float, calm: float, observation: Observation) -> Floats:
    seen = (observation[name] for name in ("estimate", "estimate_error", "power"))
    return _filtered_scores(margin, calm, *seen)


@kernel
def _filtered_scores(
    margin: float, calm: float, estimate: Floats, error: Floats, power: Array
) -> Floats:
    scores = np.empty_like(estimate)
    for row in range(len(scores)):
        for turbine in range(scores.shape[1]):
            cautious = estimate[row, turbine] - margin * error[row, turbine]
            scores[row, turbine] = cautious + calm * (np.float64(power[row, 0, turbine]) - 0.5)
    return scores


@kernel
def most_urgent(
    scores: Floats, failed: Bools, work_left: Floats, below: float, count: int, most_failed: Ints
) -> Ints:
    """[episode, rank]: the `count` most urgent turbines that nobody is working on.

    Up to `most_failed` failed ones come first, by their numbers. Those with the lowest scores
    under `below` follow, and `DEPOT` fills the ranks that are left.
    """
    ranked = np.full((len(scores), count), DEPOT)
    lowest = np.empty(count)
    for row in range(len(scores)):
        lowest[:] = below
        failures = 0
        for turbine in range(scores.shape[1]):
            score = scores[row, turbine]
            if failed[row, turbine]:
                failures += 1
                score = -np.inf if failures <= most_failed[row] else np.inf
            if score >= lowest[count - 1] or work_left[row, turbine] > 0:
                continue
            rank = count - 1
            while rank > 0 and score < lowest[rank - 1]:
                lowest[rank] = lowest[rank - 1]
                ranked[row, rank] = ranked[row, rank - 1]
                rank -= 1
            lowest[rank] = score
            ranked[row, rank] = turbine
    return ranked


@kernel
def assign(turbines: Ints, crew_work_left: Floats) -> Ints:
    """[episode, crew]: give the free crews these turbines in turn, passing over any `DEPOT`."""
    sent = np.full(crew_work_left.shape, DEPOT)
    for row in range(len(sent)):
        rank = 0
        for crew in range(crew_work_left.shape[1]):
            while rank < turbines.shape[1] and turbines[row, rank] == DEPOT:
                rank += 1
            if rank < turbines.shape[1] and crew_work_left[row, crew] == 0:
                sent[row, crew] = turbines[row, rank]
                rank += 1
    return sent
