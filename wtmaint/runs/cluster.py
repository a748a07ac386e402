"""Run tasks on a Dask cluster, whose workers need this release of wtmaint and no files."""

import contextlib
import logging
import pickle
import pkgutil
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import CancelledError, Future
from dataclasses import replace

from distributed import Client, KilledWorker, get_worker

from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.logs import RunError
from wtmaint.runs.study import Advance, Context, Task
from wtmaint.runs.tasks import Pool, TaskResult, pack, received, run_task
from wtmaint.version import VERSION

log = logging.getLogger(__name__)

_SECONDS_TO_CONNECT = 10
_THEIR_VERSION = "wtmaint:__version__"


class Cluster(Pool):
    """The scheduler itself gives a dead worker's tasks to another."""

    def __init__(self, address: str) -> None:
        super().__init__()
        self._address = address
        place = Place(f"--scheduler {address}")
        for library in ("distributed", "distributed.client", "tornado"):
            logging.getLogger(library).setLevel(logging.CRITICAL + 1)
        try:
            self._client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
            versions = self._client.run(pkgutil.resolve_name, _THEIR_VERSION, on_error="return")
        except (OSError, ValueError) as error:
            hint = "Give the address that `dask scheduler` prints, such as tcp://10.0.0.5:8786."
            raise InputError(f"cannot reach a scheduler there: {error}", place, hint) from error
        for worker, version in versions.items():
            if version != VERSION:
                self.close()
                found = f"wtmaint {version}" if isinstance(version, str) else "no wtmaint"
                problem = f"the worker at {worker} has {found}, and this is wtmaint {VERSION}"
                raise InputError(problem, place, "Install the same release on every machine.")
        if not versions:
            log.warning("the cluster at %s has no workers yet; waiting for one", address)

    def capacity(self) -> int:
        """Twice the workers' threads, so that none of them waits for this process."""
        try:
            return 2 * max(1, sum(self._client.nthreads().values()))
        except (OSError, CancelledError, RuntimeError) as error:
            raise self._lost() from error

    def close(self) -> None:
        """The scheduler cancels the tasks of a client that has gone."""
        with contextlib.suppress(OSError):
            self._client.close(timeout=1)

    def _launch(self, key: Hashable, task: Task, context: Context) -> Future[TaskResult]:
        future: Future[TaskResult] = Future()

        def pass_on(remote: Future[TaskResult]) -> None:
            try:
                future.set_result(remote.result())
            except (Exception, CancelledError) as error:
                future.set_exception(error)

        packed = pack(task, context)
        self._client.submit(_guarded(), packed, pure=False).add_done_callback(pass_on)
        return future

    def _collect(self, key: Hashable, future: Future[TaskResult]) -> TaskResult:
        if isinstance(future.exception(), CancelledError | OSError):
            raise self._lost() from future.exception()
        if isinstance(error := future.exception(), ModuleNotFoundError):
            problem = f"a worker lacks the package {error.name}; install it on every machine"
            return TaskResult(error=RunError(problem))
        if isinstance(error, ImportError | KilledWorker):
            return TaskResult(error=RunError(str(error)))
        return received(future)

    def _lost(self) -> RunError:
        return RunError(
            f"the scheduler at {self._address} no longer answers; finish the run with --resume"
        )


def _guarded() -> Callable[[bytes], TaskResult]:
    """What a worker is sent. It travels by value, so a latecomer of any release can refuse it."""

    def run(packed: bytes) -> TaskResult:
        if (theirs := pkgutil.resolve_name(_THEIR_VERSION)) != VERSION:
            # Not one of our own errors, which that release may lack.
            raise ImportError(f"a worker has wtmaint {theirs}, and the client {VERSION}")
        result: TaskResult = pkgutil.resolve_name(f"{__name__}:run_on_worker")(packed)
        return result

    return run


def run_on_worker(packed: bytes) -> TaskResult:
    """Dask cannot stop a running task. So whenever it reports progress, it checks for itself."""
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled(done: int) -> None:
        if state.state == "cancelled":
            raise KeyboardInterrupt

    @contextlib.contextmanager
    def progress(description: str, total: int | None) -> Iterator[Advance]:
        stop_if_cancelled(0)
        yield stop_if_cancelled

    task, context = pickle.loads(packed)
    try:
        return run_task(task, replace(context, progress=progress))
    except KeyboardInterrupt:
        return TaskResult(error=RunError("the task was cancelled"))
