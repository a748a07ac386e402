import compileall
import importlib
import os
import platform
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

import wtmaint
from benchmarks import host
from benchmarks.measuring import BENCHMARKS
from benchmarks.verdicts import Verdict

MODULES = (
    "models",
    "environments",
    "inspection",
    "replacement",
    "farm",
    "learning",
    "campaign",
    "advice",
    "optimize",
    "schedule",
    "records",
    "uncertainty",
    "backtest",
    "fitting",
    "workers",
    "release",
    "waits",
    "peers",
    "wombat",
)
for module in MODULES:
    importlib.import_module(f"benchmarks.{module}")

words = sys.argv[1:]
names = {f"{b.__module__.rpartition('.')[2]}.{b.__name__}": b for b in BENCHMARKS}
chosen = [name for name in names if not words or any(word in name for word in words)]
if not chosen:
    sys.exit(f"No benchmark matches. They are: {', '.join(names)}")

compileall.compile_dir(Path(wtmaint.__file__).parent, quiet=1)  # As an installation does.
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
verdicts: Counter[Verdict] = Counter()
for name in chosen:
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WTMAINT_RUNS_DIR"] = scratch
        try:
            for figure in names[name](Path(scratch)):
                verdict = figure.verdict(host.slowness)
                verdicts[verdict] += 1
                print(figure.line(verdict), flush=True)
        except Exception:  # A broken benchmark counts as a miss, and the others still run.
            traceback.print_exc()
            verdicts[Verdict.MISSED] += 1
    print(f"  ({name} took {time.perf_counter() - start:.0f} s)", flush=True)
for excused in (Verdict.NOISE, Verdict.SLOW_HOST):
    if verdicts[excused]:
        print(f"Targets {excused}: {verdicts[excused]}")
sys.exit(f"Targets missed: {verdicts[Verdict.MISSED]}" if verdicts[Verdict.MISSED] else 0)
