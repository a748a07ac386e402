"""The kernels' cache, in a copy of the package that gets two small models."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT, write

pytestmark = pytest.mark.slow

KERNEL = """
from wtmaint.numerics.kernel import kernel
from wtmaint.inputs.shared import SHARED
from ..constants import OWN

@kernel
def total():
    return SHARED + OWN
"""
SCRIPT = """
from wtmaint.models.a.solver.sums import total
print(total(), "cached" if total.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run():
    shutil.copytree(ROOT / "wtmaint", "wtmaint", ignore=shutil.ignore_patterns("__pycache__"))
    write("wtmaint/inputs/shared.py", "SHARED = 10")
    for name in ("a/__init__", "a/solver/__init__", "b/__init__"):
        write(f"wtmaint/models/{name}.py", "")
    write("wtmaint/models/a/constants.py", "OWN = 1")
    write("wtmaint/models/a/solver/sums.py", KERNEL)
    environment = os.environ | {"WTMAINT_CACHE_DIR": "cache", "PYTHONPATH": "."}
    command = [sys.executable, "-B", "-c", SCRIPT]
    return lambda: subprocess.check_output(command, env=environment, text=True).strip()


def test_a_change_that_a_kernel_can_reach_recompiles_it_and_no_other_does(run):
    assert run() == "11 compiled"
    write("wtmaint/models/b/__init__.py", "OTHER = 5")
    write("wtmaint/studies/new.py", "OTHER = 5")
    Path("wtmaint/output/.#charts.py").symlink_to("an editor's lock")
    assert run() == "11 cached"
    write("wtmaint/models/a/constants.py", "OWN = 2")
    assert run() == "12 compiled"
    write("wtmaint/inputs/shared.py", "SHARED = 20")
    assert run() == "22 compiled"
    write("wtmaint/version.py", "VERSION = '9.9'")
    assert run() == "22 compiled"


def test_a_damaged_cache_costs_only_a_compilation(run):
    assert run() == "11 compiled"
    entries = list(Path("cache").rglob("*.nb[ic]"))
    assert entries
    for entry in entries:
        entry.write_bytes(b"")
    assert run() == "11 compiled"
    assert run() == "11 cached"
