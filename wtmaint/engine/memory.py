"""Policies with memory, which only the user supplies.

Such a policy has a method `start(episodes)`, which returns a fresh callable for one batch of that
many rows. The callable is shown each step of those episodes in turn, and nothing else. So it has
no exact value, and no plan that is found by asking about made-up states.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.inputs.errors import InputError
from wtmaint.numerics.arrays import Array


class Startable(Protocol):
    """What the user gives."""

    def start(self, episodes: int, /) -> Policy: ...


@dataclass(frozen=True)
class WithMemory:
    """Stands where a policy does, and must be made `fresh` for each batch."""

    start: Callable[[int], Policy]
    words: str = ""

    def __call__(self, observation: Observation) -> Array:
        raise InputError("a policy with memory can only play whole episodes")


def has_memory(policy: object) -> bool:
    return callable(getattr(policy, "start", None))


def fresh(policy: Policy) -> Policy:
    """The policy for one new batch. One without memory serves as it is."""
    return _InOneBatch(policy.start) if isinstance(policy, WithMemory) else policy


def rows_of(observation: Observation) -> int:
    """The episodes of a batch; or their turbines, where each of those has a row."""
    return len(next(iter(observation.values())))


class _InOneBatch:
    """Starts at the first observation, which tells the number of rows."""

    def __init__(self, start: Callable[[int], Policy]) -> None:
        self._start = start
        self._act: Policy | None = None

    def __call__(self, observation: Observation) -> Array:
        if self._act is None:
            self._act = started(self._start, rows_of(observation))
        # The policy may keep what it sees, and the next step overwrites the batch's own arrays.
        return self._act({name: array.copy() for name, array in observation.items()})


def started(start: Callable[[int], Policy], rows: int) -> Policy:
    """What `start` returns, if that can be called."""
    if not callable(act := start(rows)):
        hint = "Return a function from a batch's observation to its actions."
        raise InputError(f"the policy's `start` returned {act!r:.60}", hint=hint)
    return act
