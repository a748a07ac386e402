"""What the models' batches share: their bookkeeping, and the check of a policy's answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wtmaint.inputs.errors import InputError
from wtmaint.numerics.arrays import Array, Bools, Ints, read_only

_KEYS_IN_RELEASE_0_1 = "future"


class ArrayBatch(ABC):
    """Holds the arrays that a model's kernels advance, and shows a policy those that it may see.

    A batch can be copied or pickled, provided that its kernels work on the very arrays that it
    passed here, and not on other views of them.
    """

    def __init__(self, arrays: Mapping[str, Array], seen: Iterable[str], entries: int) -> None:
        """
        Args:
            arrays: All that changes in an episode. `episode_key` holds a key for each episode.
            seen: The names of the arrays, or of fields of their records, that a policy may see.
            entries: The number of rows in the ledger.
        """
        by_name = _with_fields(arrays)
        keys = by_name["episode_key" if "episode_key" in by_name else _KEYS_IN_RELEASE_0_1]
        self.ledger = np.zeros((entries, len(keys)))
        self.state = {**arrays, "ledger": self.ledger}
        self.observation = {name: read_only(by_name[name]) for name in seen}

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        """Copying turns the observation's views into arrays of their own, so make them again."""
        vars(self).update(attributes)
        by_name = _with_fields(self.state)
        self.observation = {
            name: read_only(by_name[name]) if name in by_name else array
            for name, array in self.observation.items()
        }

    @abstractmethod
    def step(self, actions: Array) -> None:
        """Advance each episode by one step."""

    def accepted(self, actions: Array) -> Array:
        """A policy's answer as the next step will carry it out: checked, capped or overruled."""
        return actions


def _with_fields(arrays: Mapping[str, Array]) -> dict[str, Array]:
    """The arrays by name, and also each field of those that hold records."""
    fields = {name: array[name] for array in arrays.values() for name in array.dtype.names or ()}
    return {**fields, **arrays}


def require_under_way(steps_left: Array) -> None:
    """Refuse a step if any episode of the batch is over."""
    if steps_left.min() <= 0:
        raise InputError("the episode is over", hint="Start a new one before the next step.")


def whole_actions(actions: Array, shape: tuple[int, ...], least: int, most: int, what: str) -> Ints:
    """Check a policy's answer of whole numbers. `what` says how it should look."""
    actions = _shaped(actions, shape, what)
    kind = actions.dtype.kind
    is_whole = kind in "biu" or (kind == "f" and (actions == np.floor(actions)).all())
    if not (is_whole and least <= actions.min() and actions.max() <= most):
        raise InputError(
            f"the policy gave an action that is no whole number from {least:,} to {most:,}",
            hint=f"Return {what}.",
        )
    return actions.astype(np.int64, order="C")


def switches(actions: Array, shape: tuple[int, ...], what: str) -> Bools:
    """Check a policy's answer of yes or no."""
    actions = _shaped(actions, shape, what)
    if actions.dtype != np.bool_:
        actions = whole_actions(actions, shape, 0, 1, what)
    return actions.astype(np.bool_, order="C")


def _shaped(actions: Array, shape: tuple[int, ...], what: str) -> Array:
    actions = np.asarray(actions)
    if actions.shape != shape and (*actions.shape, 1) != shape:
        raise InputError(
            f"the policy gave actions of shape {actions.shape}, and not {shape}",
            hint=f"Return one action for each row of the observation: {what}.",
        )
    return actions.reshape(shape)
