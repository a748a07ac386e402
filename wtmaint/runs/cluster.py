"""Run tasks on a Dask cluster, whose workers need wtmaint installed and no files."""

import logging
from concurrent.futures import Future
from typing import Any

from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.pools import Task
from wtmaint.runs.study import Context
from wtmaint.version import VERSION

log = logging.getLogger(__name__)

_SECONDS_TO_CONNECT = 10


class Cluster:
    """The scheduler gives a dead worker's tasks to another."""

    def __init__(self, address: str) -> None:
        place = Place(f"--scheduler {address}")
        try:
            from distributed import Client
        except ImportError:
            hint = "Install it with: pip install 'wtmaint[cluster]'"
            raise InputError("Dask is not installed", place, hint) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            hint = "Give the address that `dask scheduler` prints, such as tcp://10.0.0.5:8786."
            raise InputError(f"cannot reach a scheduler there: {error}", place, hint) from error
        self._executor = self._client.get_executor(pure=False)
        if not self._client.nthreads():
            log.warning("the cluster at %s has no workers yet; waiting for one", address)

    def launch(self, task: Task, context: Context) -> Future[Any]:
        future: Future[Any] = self._executor.submit(_run, VERSION, task, context)
        return future

    def capacity(self) -> int:
        """Twice the threads, so that no worker waits for this process."""
        return 2 * max(1, sum(self._client.nthreads().values()))

    def close(self) -> None:
        self._client.close(timeout=1)


def _run(version: str, task: Task, context: Context) -> Any:
    from threadpoolctl import threadpool_limits

    if version != VERSION:
        raise RuntimeError(f"a worker has wtmaint {VERSION}, and the client {version}")
    with threadpool_limits(1):
        return task(context)
