"""Import the policy of `--policy FILE.py:NAME`. `runs/code.py` says when that is allowed."""

import functools
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

from wtmaint.engine.memory import WithMemory, has_memory, started
from wtmaint.engine.simulator import Policy
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.runs.code import Code

_MODULE = "wtmaint_policy_file"
_MOST_BYTES = 10_000_000


def import_policy(code: Code) -> Any:
    """Run the file, and return the callable, or the object with `start`, of that name."""
    place = Place(shown(code.file))
    if not code.name:
        raise InputError("no policy of the file is named", place, "Write FILE.py:NAME.")
    names = _run(code.file)
    if code.name not in names:
        own = [name for name, value in names.items() if _is_policy(value)]
        raise InputError(f"the file has no {quoted(code.name)}", place, suggest(code.name, own))
    if not _is_policy(policy := names[code.name]):
        kind = "a class" if isinstance(policy, type) else f"of type {type(policy).__name__}"
        hint = (
            "Name a function, an object with the method `start`, "
            "or what `wtmaint.as_policy` returns."
        )
        raise InputError(f"`{code.name}` is {kind}, and no policy", place, hint)
    return policy


def blaming(file: Path, policy: Policy) -> Policy:
    """The same policy, whose errors are reported as the file's and not as faults in wtmaint."""
    if not isinstance(policy, WithMemory):
        return _blaming(file, policy)
    start = _blaming(file, policy.start)
    return replace(policy, start=lambda episodes: _blaming(file, started(start, episodes)))


def _run(file: Path) -> dict[str, Any]:
    """The file's names. Its module is not kept, so a policy goes to a worker by value."""
    source = read_bytes(file, _MOST_BYTES)
    module = sys.modules[_MODULE] = ModuleType(_MODULE)  # `dataclass` looks for it there.
    module.__file__ = str(file)
    if str(file.parent) not in sys.path:  # Last, so that its neighbours hide no library.
        sys.path.append(str(file.parent))
    try:
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise _fault_in(file, error) from error
    finally:
        sys.modules.pop(_MODULE, None)
    return vars(module)


def _is_policy(value: Any) -> bool:
    return not isinstance(value, type) and (callable(value) or has_memory(value))


def _blaming(file: Path, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    @functools.wraps(function)  # This keeps the policy's `words`.
    def call(argument: Any) -> Any:
        try:
            return function(argument)
        except InputError:
            raise
        except Exception as error:
            raise _fault_in(file, error) from error

    return call


def _fault_in(file: Path, error: BaseException) -> InputError:
    """The error at the last line of the file that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(file)]
    said = str(error)
    if isinstance(error, SyntaxError) and error.filename == str(file):
        lines.append(error.lineno)
        said = error.msg
    place = Place(shown(file), lines[-1] if lines else None)
    return InputError(f"{type(error).__name__}: {said}", place, "--debug shows the traceback.")
