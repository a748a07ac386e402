"""How the learning rate and the exploration fall, by SB3's share of the training still to come."""

import math

from stable_baselines3.common.type_aliases import Schedule
from stable_baselines3.common.utils import LinearSchedule

from wtmaint.engine.training import Training


def learning_rate(training: Training, episodes: float) -> Schedule:
    """`episodes` is the length of the whole training."""
    rate = training.learning_rate
    factor = training.learning_rate_per_episode
    if factor is None:
        return LinearSchedule(rate, rate * (1 - training.learning_rate_decay), 1.0)
    return lambda to_come: rate * factor ** math.floor((1 - to_come) * episodes)


def exploration(training: Training, episodes: float) -> Schedule:
    start, end = training.exploration_start, training.exploration_end
    if (decay := training.exploration_decay) is None:
        return LinearSchedule(start, end, training.exploration_share)
    return lambda to_come: end + (start - end) * math.exp(-decay * (1 - to_come) * episodes)
