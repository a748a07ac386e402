import gc
import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import hypothesis
import pandas as pd
import psutil
import pytest

from tests.helpers import widest_table
from wtmaint.cli.main import run

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


def pytest_collection_finish():
    """Or each collection would walk through all of torch and Numba."""
    gc.freeze()
    gc.set_threshold(100_000)


@dataclass
class Ended:
    status: int
    out: str
    err: str

    @property
    def folder(self):
        assert self.status == 0, self.err
        assert "error:" not in self.err
        return Path(self.out.splitlines()[-1])

    @property
    def summary(self):
        return pd.read_csv(self.folder / "summary.csv")

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WTMAINT_RUNS_DIR", raising=False)


@pytest.fixture
def cli(capsys):
    """Run a command line in this process. Every table that any test prints must fit 100 columns."""

    def call(line):
        capsys.readouterr()
        status = run(shlex.split(line))
        ended = Ended(status, *capsys.readouterr())
        if not line.startswith("list"):  # For a script, `list` keeps each row on one line.
            assert widest_table(ended.out) <= 100, ended.out
        return ended

    return call


@pytest.fixture
def refused(cli):
    """The message of a command that must exit 2, print no result and leave no run."""

    def call(line):
        before = set(Path().glob("runs/*"))
        ended = cli(line)
        assert (ended.status, ended.out) == (2, ""), ended.err
        assert "Traceback" not in ended.err
        assert set(Path().glob("runs/*")) == before
        return ended.err

    return call


@pytest.fixture
def start():
    """Start an installed program. What is still running when the test ends is killed."""
    started = []

    def call(line, program="wtmaint", **options):
        words = [Path(sys.executable).with_name(program), *shlex.split(line)]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(psutil.Popen(words, text=True, **pipes | options))
        return started[-1]

    yield call
    for process in started:
        if process.poll() is None:
            process.kill()
        process.wait()


@pytest.fixture
def real():
    """Other people's data files, which may not be copied into the project."""
    folder = Path(os.environ.get("WTMAINT_REAL_DATA") or ROOT.parent / "shared/data/real")
    if not folder.is_dir():
        pytest.skip("the third-party data files are absent; WTMAINT_REAL_DATA names their folder")
    return folder
