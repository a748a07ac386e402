import compileall
import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

import wtmaint
from benchmarks.measuring import BENCHMARKS

MODULES = (
    "models",
    "environments",
    "inspection",
    "replacement",
    "farm",
    "campaign",
    "learning",
    "advice",
    "optimize",
    "schedule",
    "records",
    "uncertainty",
    "backtest",
    "fitting",
    "workers",
    "release",
    "peers",
    "wombat",
)
for module in MODULES:
    importlib.import_module(f"benchmarks.{module}")

words = sys.argv[1:]
names = {f"{b.__module__.rpartition('.')[2]}.{b.__name__}": b for b in BENCHMARKS}
chosen = [b for name, b in names.items() if not words or any(word in name for word in words)]
if not chosen:
    sys.exit(f"No benchmark matches. They are: {', '.join(names)}")

compileall.compile_dir(Path(wtmaint.__file__).parent, quiet=1)  # As an installation does.
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
missed = 0
for benchmark in chosen:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WTMAINT_RUNS_DIR"] = scratch
        for figure in benchmark(Path(scratch)):
            print(figure, flush=True)
            missed += not figure.is_met
sys.exit(f"Targets missed: {missed}" if missed else 0)
