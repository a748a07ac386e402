"""A learning curve that TensorBoard can show while it grows."""

import contextlib
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path


@contextlib.contextmanager
def learning_curve(folder: Path | None, objective: str) -> Iterator[Callable[[int, float], None]]:
    """A function that adds a point. Without a folder it does nothing."""
    if folder is None:
        yield lambda steps, value: None
        return
    from torch.utils.tensorboard import SummaryWriter

    # A resumed training reports its earlier points again.
    shutil.rmtree(folder, ignore_errors=True)
    with SummaryWriter(str(folder), flush_secs=5) as writer:
        yield lambda steps, value: writer.add_scalar(
            f"validation/{objective}", value, steps, new_style=True, double_precision=True
        )
