import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.helpers import BRIEFLY, SMALL, write

BLADE, SHORT = "inspection/blade-inspected", {"years": 6, "episodes": 200}


@pytest.mark.slow
def test_a_run_repeats_from_its_scenario_and_its_spellings(cli):
    first = cli(f"evaluate {SMALL} --seed 5 --no-figures")
    policies = " ".join(f"--policy {policy}" for policy in first.summary["policy"])
    again = cli(f"evaluate {first.folder}/scenario.yaml {policies} --threads 1 --no-figures")
    for name in ("summary.csv", "episodes.csv", "events.csv"):
        assert (again.folder / name).read_bytes() == (first.folder / name).read_bytes()
    manifest = json.loads((first.folder / "run.json").read_text())
    assert (manifest["format"], manifest["status"], manifest["seed"]) == (1, "done", 5)
    assert "bundled:inspection/blade-age.yaml" in manifest["inputs"]
    assert Path("runs/latest").resolve() == again.folder.resolve()


def test_json_is_strict_and_holds_the_summary(cli):
    answer = cli("solve inspection/blade-age --set years=8 --json --no-figures").json
    summary = pd.read_csv(Path(answer["run"], "summary.csv"))
    assert answer["results"] == summary.astype(object).where(summary.notna(), None).to_dict(
        "records"
    )
    assert answer["results"][0]["mean"] is None
    assert answer["results"][0]["plan"].startswith("inspect new blades after")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve", f"train --steps 6000 {BRIEFLY}"])
def test_a_saved_policy_plays_as_it_did(command, cli, refused):
    scenario = SMALL.removesuffix("--episodes 300")
    saved = cli(f"{command} {scenario} --no-figures")
    row = saved.summary.iloc[0 if command == "solve" else -1]
    played = cli(f"simulate {SMALL} --policy latest --no-figures").summary.iloc[0]
    assert (Path(played["policy"]).name, played["exact"]) == (saved.folder.name, row["exact"])
    assert cli(f"simulate {SMALL} --policy {saved.folder} --set years=9 --no-figures").status == 0
    error = refused(f"evaluate inspection/turbine --policy {saved.folder}")
    assert "components is 1 there and 20 here" in error


@pytest.mark.parametrize("name", ["run.json", "policy.json", "policy.npz"])
@pytest.mark.parametrize("damage", ["cut", "gone", "other"])
def test_a_damaged_run_is_refused(name, damage, cli, refused):
    path = cli("solve inspection/blade-age --set years=1 --no-figures").folder / name
    content = path.read_bytes()
    path.write_bytes(content[: len(content) // 2] if damage == "cut" else b"[1]")
    if damage == "gone":
        path.unlink()
    assert name in refused(f"evaluate {SMALL} --policy {path.parent}")


@pytest.mark.parametrize("summary", ["", "policy,mean\nnever,1\n", "policy,obj"])
def test_plot_refuses_damaged_tables(summary, cli, refused):
    folder = cli(f"simulate {SMALL} --policy never --no-figures").folder
    write(folder / "summary.csv", summary)
    assert "damaged" in refused(f"plot {folder}")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--policy calender", "Did you mean `calendar`?"),
        ("--policy calendar:intervall=3", "Did you mean `interval`?"),
        ("--policy calendar:interval=0", "at least 1"),
        ("--policy calendar:interval=1.5", "a whole number"),
        ("--policy latest", "no finished run"),
        ("--episodes 0", "at least 1"),
        ("--episodes 10000001", "at most 10,000,000"),
        ("--threads 0", "--threads 0"),
        ("--set years", "KEY=VALUE"),
        ("--set components.3.name=x", "no item `3`"),
        ("--nonsense", "No such option"),
        ("--runs-dir file/runs", "cannot write runs here"),
    ],
)
def test_bad_flags(flags, message, refused):
    write("file", "")
    assert message in refused(f"evaluate inspection/blade-age {flags}")


def test_what_cannot_be_solved_says_what_to_use(refused):
    assert "Use `evaluate`" in refused("solve inspection/turbine")
    assert "use `risk` or `ppo`" in refused("evaluate inspection/turbine --policy optimal")


def test_a_callable_meets_the_same_futures_and_nothing_is_written():
    def every_ninth(seen):
        return seen["week"] % 9 == 8

    def at_random(seen, lots=np.random.default_rng(0)):  # noqa: B008
        return lots.random(len(seen["week"])) < 0.1

    results = wtmaint.evaluate(BLADE, ["calendar:interval=9", every_ninth, at_random], set=SHORT)
    assert results.loc[1, ["policy", "gain", "gain_stderr"]].tolist() == ["every_ninth", 0, 0]
    assert results["exact"][1] == pytest.approx(results["exact"][0])
    assert np.isnan(results["exact"][2])
    assert not list(Path().iterdir())
    with pytest.raises(wtmaint.InputError, match="one action for each row"):
        wtmaint.simulate(BLADE, lambda seen: True, set=SHORT, runs_dir="runs")
    assert not list(Path("runs").iterdir())


def test_a_solved_policy_can_be_passed_on_in_python():
    solved = wtmaint.solve(BLADE, set=SHORT)
    assert wtmaint.simulate(BLADE, solved.saved_policy, set=SHORT)["exact"][0] == solved["exact"][0]


def test_the_finding_claims_no_more_than_the_errors_allow():
    close = ["calendar:interval=9", "calendar:interval=10"]
    changes = {"years": 10, "episodes": 30}
    assert "cannot be told" in wtmaint.evaluate("inspection/turbine", close, set=changes).finding


def test_intervals_without_exact_values_are_simulated():
    summary = wtmaint.sweep_interval(
        "inspection/turbine", 5, 45, 20, set={"years": 5}, episodes=200
    )
    assert summary["interval"].tolist() == [5, 25, 45]
    assert summary["best"].sum() == 1
    assert summary.loc[summary["best"], "as_good"].all()
    assert summary["exact"].isna().all()
    assert summary["stderr"].gt(0).all()


@pytest.mark.slow
def test_repeats_report_their_spread_and_save_the_best_validated(cli):
    ended = cli(f"train {SMALL} {BRIEFLY} --steps 6000 --repeats 3 --tensorboard --no-figures")
    learned = ended.summary.tail(3)
    assert sorted(learned["policy"]) == [f"ppo:seed={seed}" for seed in range(3)]
    assert learned["exact"].iloc[-1] == learned["exact"].max()
    assert "standard deviation" in ended.out
    assert "So the rule wins." in ended.out
    assert len(list(ended.folder.glob("tensorboard/*/events.*"))) == 3
    other = f"{ended.folder}/repeats/seed-{learned['policy'].iloc[0][-1]}"
    played = cli(f"simulate {SMALL} --policy {other} --no-figures").summary
    assert played["mean"][0] == learned["mean"].iloc[0]


def test_runs_are_overlaid_in_a_new_folder(cli, refused):
    searches = [cli(f"sweep-interval {SMALL} --to 9 --set years={k} --no-figures") for k in (2, 3)]
    shutil.copytree(searches[0].folder, "moved")
    overlay = cli(f"plot moved {searches[1].folder} --format svg").folder
    assert "run 2" in (overlay / "figures/intervals.svg").read_text()
    assert re.search("Run 2 is .* --set years=3", (overlay / "report.html").read_text("utf-8"))
    other = cli(f"simulate {SMALL} --policy never --no-figures").folder
    assert "cannot share a figure" in refused(f"plot moved {other}")


def test_a_users_names_stay_text(cli):
    name = "=$x^{$ [bold]"
    ended = cli(
        f"simulate {SMALL} --set \"components.0.name='{name}'\" --set \"currency='$a_{{$'\""
    )
    assert f"'{name}" in (ended.folder / "events.csv").read_text()
    assert list(ended.folder.glob("figures/*.png"))
