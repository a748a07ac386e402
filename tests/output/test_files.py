import errno
import os
from pathlib import Path

import pandas as pd
import pytest

from wtmaint.output.atomic import write_bytes
from wtmaint.output.csvfiles import read_table, write_table
from wtmaint.runs.folder import Run, find_run, status_of

FACTS = {"study": "test", "model": None, "inputs": {}}


def test_a_failed_write_leaves_the_old_file_and_nothing_else(monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_bytes(Path("a.txt"), b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"a\.txt"):
        write_bytes(Path("a.txt"), b"new")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("a.txt", "old")]


def test_text_starts_no_formula_and_reads_back_whole():
    table = pd.DataFrame({"name": ["=1+1", "-x", "'=y", "NA", "007"], "value": [0.1 + 0.2] * 5})
    write_table(Path("a.csv"), table)
    assert not any(line[0] in "=+-@" for line in Path("a.csv").read_text().splitlines())
    pd.testing.assert_frame_equal(read_table(Path("a.csv")), table, check_exact=True)


def test_runs_of_one_second_get_folders_of_their_own_and_latest_is_the_last_done():
    runs = [Run.create(Path("runs"), "a/../b", FACTS) for _ in range(4)]
    assert len({run.folder for run in runs}) == 4
    assert all(run.folder.parent == Path("runs") for run in runs)
    runs[2].finish()
    runs[0].finish()
    runs[1].abandon("failed")
    assert [status_of(run.folder) for run in runs] == ["done", "failed", "done", "running"]
    runs[3].close()
    assert status_of(runs[3].folder) == "interrupted"
    assert find_run("latest", Path("runs")).name == runs[0].folder.name
    Path("runs/latest").unlink()
    assert find_run("latest", Path("runs")).name == runs[0].folder.name
