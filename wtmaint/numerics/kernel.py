"""Compile functions with Numba, and keep the machine code between runs.

Numba's own cache misses a change to a helper in another file, writes beside the source, and
raises on a damaged entry. This one is keyed by the kernels' sources, lives in the user's
cache folder, and recompiles whatever it cannot read.
"""

import contextlib
import functools
import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on first use. The kernel releases the GIL, and checks no bounds."""
    # Left unsaid, the last two would be those of a helper that happens to call it first.
    compiled = numba.njit(**_OPTIONS, nogil=True, _nrt=True, forceinline=False)(function)
    if not numba.config.DISABLE_JIT and (folder := cache_folder(_model_of(function))):
        # Numba reads the setting once, here; the user's own kernels keep their cache.
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled._cache = _ForgivingCache(function)
        except RuntimeError:
            pass  # Nowhere to write, as on a full disk: compile in every run.
        finally:
            numba.config.CACHE_DIR = theirs
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper of kernels that makes no array. Called from Python, it is plain Python.

    Numba passes a tuple's arrays field by field, and counts references to each, which costs more
    than most helpers' work. This one counts none, and LLVM pastes it into its callers.
    """
    return cast(Function, register_jitable(**_OPTIONS, _nrt=False, forceinline=True)(function))


@functools.cache
def cache_folder(model: str = "") -> Path | None:
    """The first writable home for these sources' machine code, if there is one."""
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    for root in (
        Path(os.environ.get("WTMAINT_CACHE_DIR") or user_cache / "wtmaint"),
        Path(tempfile.gettempdir()) / f"wtmaint-{os.getuid()}",
    ):
        with contextlib.suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cache entries are executed, so another user's folder will not do.
            if root.stat().st_uid == os.getuid() and os.access(root, os.W_OK):
                return root / sources_digest(Path(__file__).parents[1], model)
    return None


def sources_digest(package: Path, model: str = "") -> str:
    """A hash of the settings that change a kernel's code, and of every kernel that it could call.

    No model imports another, so work on one leaves the others' machine code valid.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for path in sorted(package.rglob("*.py")):
        if path.parent.parent.name == "models" and path.parent.name != model:
            continue
        source = path.read_bytes()
        if b"@kernel" in source or b"@inlined" in source:
            digest.update(source)
    return digest.hexdigest()[:16]


def _model_of(function: Callable[..., Any]) -> str:
    return function.__module__.partition(".models.")[2].partition(".")[0]


class _LightEntries(CompileResultCacheImpl):  # type: ignore[misc]
    def reduce(self, cres: Any) -> Any:
        """Without the empty environments of Numba's own helpers, which would import SciPy."""
        *parts, environments = super().reduce(cres)
        return *parts, tuple(environment for environment in environments if environment.consts)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache whose failures cost a compilation and nothing more."""

    _impl_class = _LightEntries

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # Numba's own method first imports its whole compiler, which machine code does not need.
            rtsys.initialize(target_context)
            entry = self._load_overload(sig, target_context)
        except Exception:  # A damaged pickle can raise nearly anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None
        # Two processes that compile different signatures at once can swap their entries.
        return entry if entry and tuple(entry.signature.args) == tuple(sig) else None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
