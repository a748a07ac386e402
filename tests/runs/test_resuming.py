"""A stopped run that has been copied or damaged."""

import html
import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.helpers import write
from wtmaint.studies.solve import Solve
from wtmaint.studies.sweep import Cell

SWEEP = "sweep grouping/farm-12 --vary setup_cost=10,20,30 --policy age --episodes 9 --no-figures"
SOLVE = "solve grouping/farm-1 --set years=2 --no-figures"


@pytest.fixture
def stopped(cli, monkeypatch):
    """Run a command until a method is called for the n-th time."""

    def run(command, owner, method, call):
        original, calls = getattr(owner, method), []

        def stopping(*arguments):
            calls.append(None)
            if len(calls) == call:
                raise KeyboardInterrupt
            return original(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(owner, method, stopping)
            with pytest.raises(KeyboardInterrupt):
                cli(command)

    return run


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize("as_released", [False, True])
def test_a_copied_batch_is_finished_in_the_copy(as_released, cli, stopped):
    jobs = [{"name": name, "run": SOLVE} for name in "ab"]
    jobs.append({"name": "c", "run": "simulate grouping/farm-1 --set years=2 --policy {b}"})
    write("jobs.yaml", json.dumps({"jobs": jobs}))
    stopped("batch jobs.yaml --no-figures", Solve, "run", call=2)
    if as_released:  # It kept absolute paths.
        folders = map(str, sorted(Path("runs").absolute().glob("*solve*")))
        write(
            next(Path("runs").glob("*/work/jobs.json")),
            json.dumps(dict(zip("ab", folders, strict=True))),
        )
    shutil.copytree("runs", "copy")
    original = contents("runs")
    summary = cli("batch --resume latest --runs-dir copy").summary
    assert summary["status"].tolist() == ["done"] * 3
    assert {Path(run).parent.name for run in summary["run"]} == {"copy"}
    assert len(list(Path("copy").glob("*solve*"))) == 2
    assert contents("runs") == original


def test_a_run_that_takes_its_life_from_the_latest_fit_is_resumed(cli, stopped):
    write("ages.csv", "years,failed\n" + "".join(f"{age},yes\n" for age in range(1, 13)))
    cli("fit ages.csv --no-figures")
    write("fitted.yaml", "extends: grouping/farm-12\nlife: {fit: latest}\n")
    stopped(SWEEP.replace("grouping/farm-12", "fitted.yaml"), Cell, "__call__", call=2)
    resumed = cli("sweep --resume latest")
    assert len(resumed.summary) == 3
    inputs = json.loads((resumed.folder / "run.json").read_text())["inputs"]
    assert "run.json" not in {Path(path).name for path in inputs}


def test_the_reports_command_repeats_a_run_after_latest_has_moved_on(cli):
    cli(SOLVE)
    first = cli("simulate runs/latest/scenario.yaml --policy latest --no-figures")
    cli("solve grouping/farm-1 --set years=3 --policy never --no-figures")
    report = html.unescape((first.folder / "report.html").read_text("utf-8"))
    command = re.search(r"<pre>wtmaint (.*)</pre>", report)[1]
    assert cli(command).summary["mean"][0] == first.summary["mean"][0]


def test_latest_moves_on_in_a_copy_that_lost_its_link(cli):
    cli(SOLVE)
    shutil.copytree("runs", "copy")
    newest = cli(f"{SOLVE} --policy never --runs-dir copy").folder
    played = cli(
        "simulate grouping/farm-1 --set years=2 --policy latest --runs-dir copy --no-figures"
    )
    assert Path(played.summary["policy"][0]).name == newest.name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [('"age"', '"agf"'), ('"episodes": 9', '"episodes": 8'), ("values", "valuez"), ("sha", "shb")],
)
def test_a_damaged_cell_is_redone(old, new, cli, stopped):
    expected = cli(f"{SWEEP} --runs-dir undisturbed").summary
    stopped(SWEEP, Cell, "__call__", call=3)
    cell = next(Path("runs").glob("*/work/cell-1.json"))
    assert old in cell.read_text()
    write(cell, cell.read_text().replace(old, new, 1))
    resumed = cli("sweep --resume latest")
    pd.testing.assert_frame_equal(resumed.summary, expected, check_exact=True)
    assert "1 of 3 tasks were finished before" in (resumed.folder / "log.txt").read_text()


@pytest.mark.slow
def test_a_damaged_checkpoint_starts_its_training_again(cli):
    kept = Path(__file__).parents[1] / "compatibility/format-1"
    command = f"train {kept}/grouping.yaml --no-figures"
    folder = cli(command).folder
    expected = (folder / "summary.csv").read_text()
    write(folder / "run.json", (folder / "run.json").read_text().replace('"done"', '"failed"'))
    write(folder / "work/dqn-seed-0.npz", b"PK, and then nothing")
    resumed = cli("train --resume latest")
    assert "is damaged, so the training starts again" in resumed.err
    assert (resumed.folder / "summary.csv").read_text() == expected


@pytest.mark.slow
def test_a_warning_in_a_worker_reaches_the_terminal_and_the_jobs_own_report(cli):
    run = "simulate erosion/mild --policy never --episodes 12 --set years=3"
    write("jobs.yaml", f"jobs: [{{name: a, run: {run}}}]")
    ended = cli("batch jobs.yaml --workers 2 --no-figures")
    assert "warning: a few rare episodes" in ended.err
    assert "a few rare episodes" in Path(ended.summary["run"][0], "report.html").read_text()
