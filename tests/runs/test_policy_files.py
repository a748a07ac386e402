"""`--policy FILE.py:NAME` imports a file, and nothing else does."""

import json
import pickle
import re
import shutil
import sys
from pathlib import Path

import cloudpickle
import pandas as pd
import pytest

import wtmaint
from tests.helpers import ROOT, write
from wtmaint.models import MODELS
from wtmaint.runs.code import Code, working_in
from wtmaint.scenarios.policycode import import_policy

BLADE = "inspection/blade-age --set years=1 --episodes 5 --no-figures"
EVALUATE = f"evaluate {BLADE} --policy calendar:interval=9"
MINE = "def ninth(seen):\n    return seen['week'] % 9 == 8\n"


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch, tmp_path):
    """With the test's folder on it, so that a careless import of `mine` would succeed."""
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])


@pytest.fixture
def imported(tmp_path):
    """Writes `mine.py`, and tells whether it, or a copy, was imported since the last question."""
    mark = tmp_path / "mark"
    write("mine.py", f"open({str(mark)!r}, 'w').close()\n{MINE}")

    def ask():
        found = mark.exists()
        mark.unlink(missing_ok=True)
        return found

    return ask


def stopped(ended, **changes):
    """Make a finished run one that was interrupted, with any changes to its `run.json`."""
    path = ended.folder / "run.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"status": "interrupted"} | changes))
    return ended.folder


def test_a_file_is_scored_and_recorded(cli, imported):
    ended = cli(f"{EVALUATE} --policy mine.py:ninth")
    assert imported()
    assert ended.summary["policy"][1] == "mine.py:ninth"
    assert ended.summary["exact"][1] == pytest.approx(ended.summary["exact"][0])
    inputs = json.loads((ended.folder / "run.json").read_text())["inputs"]
    assert str(Path("mine.py").resolve()) in inputs


def test_the_manuals_file_is_scored(cli):
    page = (ROOT / "docs/agents.md").read_text()
    write("mine.py", re.search(r"```python\n(# mine.py\n.*?)```", page, re.S)[1])
    line = re.search(r"^\$ wtmaint (.*)", page, re.M)[1]
    assert len(cli(f"{line} --set years=2 --episodes 5 --no-figures").summary) == 3


def test_a_policy_reaches_a_worker_without_its_file():
    source = "from __future__ import annotations\nimport dataclasses\n@dataclasses.dataclass\n"
    source += "class Rule:\n    week: int\n    def __call__(self, seen): return seen == self.week\n"
    file = write("mine.py", source + "rule = Rule(3)\n")
    packed = cloudpickle.dumps(import_policy(Code.parse("mine.py:rule")))
    file.unlink()
    assert pickle.loads(packed)(3)


def test_a_jobs_file_names_a_file_beside_it(cli):
    write("study/beside_the_policy.py", "WEEKS = 9\n")
    write("study/mine.py", f"from beside_the_policy import WEEKS\n{MINE.replace('9', 'WEEKS')}")
    write("study/jobs.yaml", f"jobs: [{{name: a, run: '{EVALUATE} --policy mine.py:ninth'}}]")
    folder = Path(cli("batch study/jobs.yaml").summary["run"][0])
    assert pd.read_csv(folder / "summary.csv")["gain"][1] == 0


@pytest.mark.parametrize(
    ("source", "spelling", "words"),
    [
        (MINE, "mine.py", "Write FILE.py:NAME"),
        (MINE, "mien.py:ninth", "Did you mean `mine.py`"),
        (MINE, "mine.py:nineth", "Did you mean `ninth`"),
        ("rule = 3", "mine.py:rule", "`rule` is of type int, and no policy"),
        ("class Rule: ...", "mine.py:Rule", "`Rule` is a class"),
        ("\ndef rule(:", "mine.py:rule", "mine.py, line 2: SyntaxError"),
        ("\n\nimport absent_module", "mine.py:rule", "mine.py, line 3: ModuleNotFoundError"),
        ("raise SystemExit(0)", "mine.py:rule", "mine.py, line 1: SystemExit"),
        ("def rule(seen):\n    return seen['wek']", "mine.py:rule", "line 2: KeyError: 'wek'"),
        ("def rule(seen): return True", "mine.py:rule", "actions of shape ()"),
        ("class R:\n def start(s, n): 1/0\nr = R()", "mine.py:r", "line 2: ZeroDivisionError"),
        ("class R:\n def start(s, n): ...\nr = R()", "mine.py:r", "`start` returned None"),
    ],
)
def test_a_fault_in_the_file_is_placed_there(source, spelling, words, refused):
    write("mine.py", source)
    assert words in refused(f"simulate {BLADE} --policy {spelling}")


@pytest.mark.parametrize("again", ["", "--policy calendar:interval=9"])
def test_to_resume_the_file_is_named_again(again, cli, refused, imported):
    ended = cli(f"{EVALUATE} --policy mine.py:ninth")
    expected, folder = ended.summary, stopped(ended)
    imported()
    advice = re.search(r"add (.*) to this command", refused(f"evaluate --resume {folder}"))[1]
    assert not imported()
    pd.testing.assert_frame_equal(
        cli(f"evaluate --resume {folder} {again} {advice}").summary, expected
    )

    write("mine.py", MINE)
    stopped(ended)
    assert "inputs have changed" in refused(f"evaluate --resume {folder} --policy mine.py:ninth")


def test_to_resume_a_batch_its_file_is_named_again(cli, refused, imported):
    write("jobs.yaml", f"jobs: [{{name: a, run: 'simulate {BLADE} --policy mine.py:ninth'}}]")
    folder = stopped(cli("batch jobs.yaml"))
    imported()
    advice = re.search(r"add (.*) to this command", refused(f"batch --resume {folder}"))[1]
    assert not imported()
    assert cli(f"batch --resume {folder} {advice}").status == 0
    assert imported()


@pytest.mark.parametrize("model", MODELS)
def test_no_scenario_imports_a_file(model, cli, imported):
    example = {"extends": MODELS[model].example}
    for spelling in ("mine.py:ninth", "mine.py", "mine"):
        for keys in (
            example | {"training": {"imitate": spelling}},
            example | {"training": {"algo": spelling}},
            example | {"site": spelling},
            {"extends": spelling},
            {"model": spelling},
        ):
            write("a.yaml", json.dumps(keys))
            assert cli("evaluate a.yaml --policy ppo").status == 2
    write("a.yaml", "model: !!python/module:mine")
    assert cli("validate a.yaml").status == 2
    imitating = "--set training.imitate=mine.py:ninth"
    assert "has no rule `mine.py`" in cli(f"train {MODELS[model].example} {imitating}").err
    assert not imported()


def test_python_imports_no_file_by_its_spelling(imported):
    with pytest.raises(wtmaint.InputError, match="pass the callable"):
        wtmaint.evaluate("inspection/blade-age", "mine.py:ninth")
    assert not imported()


@pytest.mark.parametrize("field", ["policy", "teacher", "model"])
def test_no_saved_policy_imports_a_file(field, cli, imported):
    folder = cli("solve inspection/blade-age --set years=1 --no-figures --policy never").folder
    facts = json.loads((folder / "policy.json").read_text()) | {field: "mine.py:ninth"}
    if field == "teacher":
        facts["kind"] = "network"
    write(folder / "policy.json", json.dumps(facts))
    assert cli(f"simulate {BLADE} --policy {folder}").status == 2
    assert not imported()


def test_no_run_folder_imports_a_file(cli, refused, imported):
    ended = cli(f"{EVALUATE} --policy mine.py:ninth")
    imported()
    assert cli(f"plot {ended.folder}").status == cli("list runs").status == 0
    assert not imported()

    # The run says that it was started in a folder with another file of the same name.
    shutil.copy("mine.py", ended.folder)
    write("mine.py", MINE)
    folder = stopped(ended, directory=str(ended.folder.resolve()))
    for again in ("", "--policy calendar:interval=9 --policy mine.py:ninth"):
        assert "never makes wtmaint import" in refused(f"evaluate --resume {folder} {again}")
    with pytest.raises(wtmaint.InputError, match="never makes wtmaint import"):
        wtmaint.evaluate(resume=folder)
    assert not imported()


def test_no_jobs_file_in_a_run_folder_imports_a_file(cli, refused, imported):
    jobs = f"jobs: [{{name: a, run: 'simulate {BLADE} --policy never'}}]"
    write("jobs.yaml", jobs)
    ended = cli("batch jobs.yaml")
    shutil.copy("mine.py", ended.folder)
    write(ended.folder / "jobs.yaml", jobs.replace("never", "mine.py:ninth"))
    folder = stopped(ended, directory=str(ended.folder.resolve()))
    for again in ("", "jobs.yaml"):
        assert "never makes wtmaint import" in refused(f"batch {again} --resume {folder}")
    later = f"{{name: b, run: 'simulate {BLADE} --policy {{a}}/mine.py:ninth'}}]"
    write("jobs.yaml", f"{jobs[:-1]}, {later}")
    assert "never taken from a run folder" in refused("batch jobs.yaml")
    assert not imported()


def test_no_module_is_imported_from_the_folder_that_a_run_names(imported):
    write("elsewhere/a_library.py", Path("mine.py").read_text())
    sys.path.insert(0, "")  # As in an interactive session.
    with working_in("elsewhere"), pytest.raises(ModuleNotFoundError):
        import a_library  # noqa: F401
    assert sys.path[0] == ""
    assert not imported()
