"""Runs that were written in format 1 still plot, resume and play. Never rewrite them."""

from pathlib import Path

import pandas as pd
import pytest

import wtmaint
from tests.compatibility.kept import copy_as_if_written_here, manifests_in

KEPT = Path(__file__).with_name("format-1")
DRAWN = "simulate evaluate sweep-interval solve train sweep site fit advise plot".split()  # noqa: SIM905
MANIFESTS = manifests_in(KEPT)


def runs(status, *studies):
    found = [
        name
        for name, facts in MANIFESTS.items()
        if facts["status"] == status and (not studies or facts["study"] in studies)
    ]
    return pytest.mark.parametrize("name", found, ids=lambda name: name[19:])


@pytest.fixture(autouse=True)
def as_if_written_here(in_a_folder_of_its_own):
    copy_as_if_written_here(KEPT)


def test_every_command_that_writes_a_run_is_kept_and_listed(cli):
    assert {facts["study"] for facts in MANIFESTS.values()} == {*DRAWN, "batch"}
    listed = cli("list runs").out
    assert all(name in listed for name in MANIFESTS)


@pytest.mark.slow
@runs("done", *DRAWN)
def test_a_finished_run_plots(name, cli):
    assert cli(f"plot runs/{name} --format svg").status == 0
    assert list(Path("runs", name).glob("figures/*.svg"))


@pytest.mark.slow
@runs("done", "train", "solve")
def test_a_saved_policy_plays_in_its_saved_scenario_as_it_did(name):
    folder = Path("runs", name)
    kept = pd.read_csv(folder / "summary.csv")
    again = wtmaint.simulate(folder / "scenario.yaml", folder)
    row, column = (0, "exact") if MANIFESTS[name]["study"] == "solve" else (-1, "mean")
    assert again[column].iloc[0] == pytest.approx(kept[column].iloc[row], rel=1e-6)


@pytest.mark.slow
@runs("interrupted")
def test_a_stopped_run_resumes(name, cli):
    facts, folder = MANIFESTS[name], Path("runs", name)
    assert facts["study"] == "batch" or list(folder.glob("work/*"))
    resumed = cli(f"{facts['study']} --resume {folder}")
    afresh = cli(facts["command"].removeprefix("wtmaint ").replace("--quiet", ""))
    assert resumed.folder.name == name != afresh.folder.name
    if facts["study"] == "batch":
        assert set(resumed.summary["status"]) == {"done"}
    else:  # Processors differ in the last digits, from which a training drifts.
        rows = slice(-1 if facts["study"] == "train" else None)
        assert resumed.summary["policy"].equals(afresh.summary["policy"])
        assert list(resumed.summary["mean"][rows]) == pytest.approx(
            list(afresh.summary["mean"][rows])
        )
