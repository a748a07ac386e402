"""Compile functions with Numba, and keep the machine code between runs.

Numba's cache notices a change only in the kernel's own file. But it also freezes into a kernel
the helpers and constants of other files. So the cache lies in a folder whose name is a digest of
the version and of every source that the kernel could reach.
"""

import contextlib
import functools
import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
import psutil
from numba.core import event
from numba.core.caching import FunctionCache

from wtmaint.numerics.notices import NOTICE, notices
from wtmaint.version import VERSION

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_PACKAGE = Path(__file__).resolve().parents[1]
_ABOVE_THE_KERNELS = ("cli", "studies", "scenarios", "runs", "learning", "models")
"""No kernel imports from these, except from its own folder. `make lint` enforces that."""


def kernel(function: Function) -> Function:
    """Compile on first use. The kernel releases the GIL, and checks no bounds.

    Under `NUMBA_DISABLE_JIT=1` it stays plain Python, in which a debugger works.
    """
    if numba.config.DISABLE_JIT:
        # Compiled arithmetic overflows and divides by zero without a warning.
        return np.errstate(all="ignore")(function)
    # Set `_nrt` and `forceinline` explicitly. Otherwise Numba inherits them from the first caller,
    # and a kernel that an `@inlined` helper calls first could make no arrays.
    compiled = numba.njit(**_OPTIONS, nogil=True, _nrt=True, forceinline=False)(function)
    _announcer.kernels.add(compiled)
    source = Path(inspect.getfile(function))
    if source.is_file() and (root := cache_root()):
        users_setting = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(root / _digest_for(source.resolve().parent))
        try:
            compiled._cache = _RecompilingCache(function)  # This reads the setting, once.
        except RuntimeError:
            pass  # There is nowhere to write, as on a full disk, so it is compiled in every run.
        finally:
            numba.config.CACHE_DIR = users_setting
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper of kernels that makes no array. Called from Python, it is plain Python.

    Numba counts references to each array of a tuple at every call, which costs more than most
    helpers' work. This kind counts none, and LLVM pastes it into its callers.
    """
    return _helper(function, forceinline=True)


def outlined(function: Function) -> Function:
    """Like `inlined`, but it stays a call, so a long helper is not compiled into every caller."""
    return _helper(function, forceinline=False)


def pasted(function: Function) -> Function:
    """A long step of a kernel, with one caller. Numba pastes it in before it compiles anything.

    Each level of helpers is otherwise optimised again with all the levels below it.
    """
    return cast(Function, numba.njit(inline="always")(function))


def _helper(function: Function, forceinline: bool) -> Function:
    """The function stays plain Python, and a kernel that calls it finds its compiled twin.

    `register_jitable` does the same, but compiles a helper again for each kind of caller.
    """
    options = {**_OPTIONS, "no_cpython_wrapper": True, "_nrt": False, "forceinline": forceinline}
    if not numba.config.DISABLE_JIT:
        twin = numba.njit(**options)(function)
        vars(function).update(twin=twin, _numba_type_=numba.typeof(twin))
    return function


@functools.cache
def cache_root() -> Path | None:
    """The user's cache folder; or, under a read-only home, one in the temporary folder."""
    for root in (
        Path(os.environ.get("WTMAINT_CACHE_DIR") or platformdirs.user_cache_dir("wtmaint")),
        Path(tempfile.gettempdir(), f"wtmaint-{psutil.Process().username()}"),
    ):
        with contextlib.suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Entries of the cache are executed, so the folder must be this user's own.
            with tempfile.TemporaryFile(dir=root) as ours:
                if os.fstat(ours.fileno()).st_uid == root.stat().st_uid:
                    return root
    return None


@functools.cache
def _digest_for(folder: Path) -> str:
    """For the kernels of a folder. Work on one model leaves the others' machine code valid."""
    while (folder.parent / "__init__.py").exists() and folder.parent not in (
        _PACKAGE,
        _PACKAGE / "models",
    ):
        folder = folder.parent
    is_package = (folder / "__init__.py").exists()
    own = folder.rglob("*.py") if is_package else folder.glob("*.py")
    return _digest(_shared_digest(), own)


@functools.cache
def _shared_digest() -> str:
    settings = f"{VERSION} {numba.__version__} {np.__version__} {numba.config.BOUNDSCHECK}"
    layers = [path for path in _PACKAGE.iterdir() if path.name not in _ABOVE_THE_KERNELS]
    return _digest(settings, (path for layer in layers for path in layer.rglob("*.py")))


def _digest(start: str, sources: Iterable[Path]) -> str:
    digest = hashlib.sha256(start.encode())
    for path in sorted(filter(Path.is_file, sources)):  # An editor's lock may be a dangling link.
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once that a kernel is being compiled. Loading one from the cache is no such event."""

    def __init__(self) -> None:
        self.kernels: set[Any] = set()
        self.has_spoken = False

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] in self.kernels and not self.has_spoken:
            self.has_spoken = True
            later = "later runs skip this" if cache_root() else "there is no cache to keep it in"
            notices.log(NOTICE, "compiling the simulation, which can take a minute; %s", later)

    def on_end(self, ended: Any) -> None:
        pass


_announcer = _Announcer()
event.register("numba:compile", _announcer)


class _RecompilingCache(FunctionCache):  # type: ignore[misc]
    """Numba's own cache, except that a damaged entry costs a compilation, and not the run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            entry = super().load_overload(sig, target_context)
        except Exception:  # A damaged pickle can raise nearly anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None
        # Two processes that compile different signatures at once can swap their entries.
        return entry if entry and tuple(entry.signature.args) == tuple(sig) else None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
