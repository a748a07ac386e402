"""How many episodes go into a chunk, a tuning or a sample, whatever the size of the farm."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class EpisodeBudget:
    """An amount of work, which buys fewer episodes of a large farm than of a small one.

    The model chooses the unit of work, such as turbines or turbine-days:

    >>> EpisodeBudget(64_000, fewest=32, most=8000).episodes(work_per_episode=100)
    640
    """

    work: int
    fewest: int = 1
    most: float = math.inf
    rounds_up: bool = False
    """Whether an episode that only partly fits is played."""

    def episodes(self, work_per_episode: int) -> int:
        count, remainder = divmod(self.work, work_per_episode)
        if self.rounds_up and remainder:
            count += 1
        return max(self.fewest, int(min(count, self.most)))
