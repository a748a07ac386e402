"""What the models' batches share: their bookkeeping, and the check of a policy's answer."""

from collections.abc import Iterable, Mapping

import numpy as np

from wtmaint.inputs.errors import InputError
from wtmaint.numerics.arrays import Array, Bools, Ints, read_only


class ArrayBatch:
    """Holds the arrays that a model's kernels advance, and shows a policy those that it may see."""

    def __init__(self, arrays: Mapping[str, Array], seen: Iterable[str], entries: int) -> None:
        episodes = len(arrays["episode_key" if "episode_key" in arrays else "future"])
        self.ledger = np.zeros((entries, episodes))
        self.observation = {name: read_only(arrays[name]) for name in seen}
        self.state = {**arrays, "ledger": self.ledger}


def require_under_way(steps_left: Array) -> None:
    if steps_left.min() <= 0:
        raise InputError("the episode is over", hint="Start a new one before the next step.")


def whole_actions(actions: Array, shape: tuple[int, ...], least: int, most: int, what: str) -> Ints:
    """A policy's answer, checked, because the kernels check nothing."""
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
    """The same, for an answer of yes or no."""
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
