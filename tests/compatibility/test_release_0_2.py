"""Runs of the commands that came with 0.2 still plot, resume and play. Never rewrite them."""

from pathlib import Path

import pandas as pd
import pytest

import wtmaint
from tests.compatibility.kept import copy_as_if_written_here, manifests_in

KEPT = Path(__file__).with_name("release-0.2")
RUNS = {
    (facts["study"], facts["status"]): Path("runs", name)
    for name, facts in manifests_in(KEPT).items()
}

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def as_if_written_here(in_a_folder_of_its_own):
    copy_as_if_written_here(KEPT)


@pytest.mark.parametrize("study", ["backtest", "schedule", "sensitivity", "optimize", "evaluate"])
def test_a_finished_run_is_listed_and_plots(study, cli):
    folder = RUNS[study, "done"]
    assert folder.name in cli("list runs").out
    assert cli(f"plot {folder} --format svg").status == 0
    assert list(folder.glob("figures/*.svg"))


def test_the_winner_of_a_search_plays_as_it_did():
    folder = RUNS["optimize", "done"]
    again = wtmaint.simulate(folder / "best.yaml", folder)
    assert again["exact"][0] == pytest.approx(pd.read_csv(folder / "summary.csv")["exact"][0])


def test_uncertain_inputs_are_drawn_as_they_were():
    folder = RUNS["evaluate", "done"]
    again = wtmaint.simulate(folder / "scenario.yaml", "never")
    assert again["mean"][0] == pytest.approx(pd.read_csv(folder / "summary.csv")["mean"][0])


def test_a_stopped_search_resumes_from_its_trials(cli):
    folder = RUNS["optimize", "interrupted"]
    resumed = cli(f"optimize --resume {folder}")
    assert "finished before" in (folder / "log.txt").read_text()
    whole = pd.read_csv(RUNS["optimize", "done"] / "summary.csv")
    assert resumed.summary["exact"][0] == pytest.approx(whole["exact"][0])
