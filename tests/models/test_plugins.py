"""Models from other packages. Each is installed by hand, into a folder of the test's own."""

import itertools
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import wtmaint
from tests.helpers import ROOT, agree, write
from wtmaint.engine.registry import Registry
from wtmaint.models import MODELS

EXAMPLE = ROOT / "examples/filters"
PROJECT = tomllib.loads((EXAMPLE / "pyproject.toml").read_text())["project"]
NAMED = "the plug-in `filters` of wtmaint-filters 1.0"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs the example, or a distribution with other entry points. Returns its package."""
    site = tmp_path / "site"
    package = shutil.copytree(EXAMPLE, site / "wtmaint_filters")
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)

    def call(name=PROJECT["name"], **entries):
        entries = entries or PROJECT["entry-points"]["wtmaint.models"]
        info = site / f"{name.replace('-', '_')}-1.0.dist-info"
        write(info / "METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
        lines = [f"{key} = {value}" for key, value in entries.items()]
        write(info / "entry_points.txt", "\n".join(["[wtmaint.models]", *lines]))
        os.utime(site, (0, len(list(site.iterdir()))))  # The search of a folder is cached by this.
        monkeypatch.setattr(MODELS, "_plugins", Registry("wtmaint.models")._plugins)
        return package

    yield call
    for module in [name for name in sys.modules if name.startswith("wtmaint_filters")]:
        del sys.modules[module]


def test_its_scenarios_and_rules_are_listed_extended_and_suggested(install, cli, refused):
    install()
    assert re.search("filters/gearbox +A gearbox's oil filter", cli("list").out)
    assert re.search("filters +calendar", cli("list policies").out)
    assert wtmaint.load({"extends": "filters/gearbox", "months": 7}).clog_cost == 1500
    assert wtmaint.load(wtmaint.init("filters")).model == "filters"
    assert "Did you mean `filters/gearbox`?" in refused("validate filters/gerbox")


def survival(age):
    return math.exp(-((age / 3) ** 3))


def cost_by_hand(changes, months, age=0):
    """Of changing at these pairs of months left and age, over every way that things can go."""
    if months == 0:
        return 0
    cost, age = (200, 0) if (months, age) in changes else (0, age)
    lasts = survival(age + 1) / survival(age)
    cost += (1 - lasts) * (1500 + cost_by_hand(changes, months - 1))
    return cost + lasts * cost_by_hand(changes, months - 1, age + 1)


def test_its_optimum_is_the_best_of_all_policies_and_simulation_agrees(install):
    install()
    states = [(left, age) for left in range(1, 5) for age in range(5 - left)]
    policies = [set(some) for n in range(11) for some in itertools.combinations(states, n)]
    costs = [cost_by_hand(policy, 4) for policy in policies]
    short = {"months": 4, "life.scale_months": 3}
    solved = wtmaint.solve("filters/gearbox", ["optimal", "never"], set=short)
    assert solved["exact"].tolist() == pytest.approx([min(costs), costs[0]])
    assert min(costs) < costs[0]
    assert agree(wtmaint.evaluate("filters/gearbox", threads=1))


@pytest.mark.parametrize(
    ("failed", "expected", "jobs"),
    [
        ("no", cost_by_hand((), 4, age=2), [["2027-03-10", 200], ["2027-05-01", 200]]),
        ("yes", 1500 + cost_by_hand((), 4), [["2027-03-10", 1500], ["2027-05-01", 200]]),
    ],
)
def test_its_advice_starts_from_the_filter_in_place(failed, expected, jobs, install):
    install()
    state = write("state.csv", f"turbine,last_renewed,failed\nT1,2027-01-10,{failed}\n")
    short = {"months": 4, "life.scale_months": 3}
    advice = wtmaint.advise(
        "filters/gearbox", state, "2027-03-10", "calendar:interval=2", set=short
    )
    never = advice.set_index("policy").loc["never"]
    assert never["mean"] == pytest.approx(expected, abs=4 * never["stderr"])
    assert advice.tables["plan"][["date", "expected_cost"]].to_numpy().tolist() == jobs


@pytest.mark.parametrize("command", ["schedule --orders a --forecast b", "backtest --actual a"])
def test_the_farms_commands_refuse_it(command, install, refused):
    install()
    assert "Give a `farm` scenario" in refused(f"{command} filters/gearbox")


def test_a_module_with_a_model_will_do(install):
    install(filters="wtmaint_filters")
    assert wtmaint.load("filters/gearbox").months == 60


def test_another_model_does_not_import_it(install, cli):
    install()
    assert cli("validate grouping/farm-1").status == 0
    assert "wtmaint_filters" not in sys.modules


def test_its_scenario_says_what_is_missing_where_it_is_not_installed(monkeypatch, refused):
    monkeypatch.setattr(MODELS, "_plugins", {})
    assert "needs its package installed" in refused(f"validate {EXAMPLE / 'template.yaml'}")


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("__init__.py", "import absent_library", "No module named 'absent_library'"),
        ("__init__.py", "def (", "SyntaxError"),
        ("__init__.py", "raise SystemExit(3)", "SystemExit: 3"),
        ("__init__.py", "", "has no attribute 'MODEL'"),
        ("__init__.py", "MODEL = 3", "is no `wtmaint.authoring.Model`"),
        ("__init__.py", "from wtmaint.models.crews import MODEL", 'Literal["filters"]'),
        ("problem.py", None, "has no problem.py"),
        ("template.yaml", None, "has no template.yaml"),
    ],
)
def test_a_broken_one_is_named_and_harms_no_other(file, content, cause, install, cli, refused):
    path = install() / file
    path.unlink() if content is None else path.write_text(content)
    for line in ("evaluate filters/gearbox", f"validate {EXAMPLE}/template.yaml", "init filters"):
        message = refused(line)
        assert f"{NAMED} is broken" in message
        assert cause in message
    for line in ("list", "list policies"):
        listed = cli(line)
        assert listed.status == 0
        assert "grouping" in listed.out
        assert f"warning: {NAMED} is broken" in listed.err
    other = cli("validate grouping/farm-1")
    assert (other.status, other.err) == (0, "")


def test_a_broken_one_harms_no_other_plug_in(install, cli):
    install("broken", blades="absent_package:MODEL")
    install()
    assert cli("validate filters/gearbox").err == ""
    assert "filters/gearbox" in cli("list").out


@pytest.mark.parametrize(
    "line",
    [
        "simulate filters/gearbox",
        pytest.param("sweep filters/gearbox --vary months=5,6 --workers 2", marks=pytest.mark.slow),
    ],
)
def test_a_fault_in_its_code_is_laid_at_its_door(line, install, cli):
    (install() / "problem.py").write_text("def build(scenario):\n    return 1 / 0\n")
    ended = cli(line)
    assert ended.status == 1
    assert f"This is a fault in {NAMED};" in ended.err


def test_a_fault_elsewhere_is_not(install, cli, monkeypatch):
    install()
    monkeypatch.setattr("wtmaint.engine.model.Model.problem", lambda *_: 1 / 0)
    assert "This is a fault in wtmaint;" in cli("simulate filters/gearbox").err


def test_two_of_one_name_are_refused(install, refused):
    install()
    install("rival", filters="wtmaint_filters")
    message = refused("validate filters/gearbox")
    assert NAMED in message
    assert "`filters` of rival 1.0" in message


def test_a_built_in_model_keeps_its_name(install, cli):
    install(grouping="wtmaint_filters:MODEL")
    ended = cli("validate grouping/farm-1")
    assert "valid: grouping" in ended.out
    assert "`grouping` of wtmaint-filters 1.0 is ignored" in ended.err


def test_a_name_that_gymnasium_would_refuse_is_left_out(install, cli):
    install(**{"oil filters!": "wtmaint_filters:MODEL"})
    assert "oil filters!" not in MODELS
    assert "has a name that no model can have" in cli("list").err


@pytest.mark.slow
def test_workers_give_the_same_and_the_run_records_its_version(install, cli):
    install()
    line = "sweep filters/gearbox --vary clog_cost=500,3000 --episodes 50 --no-figures"
    alone, shared = cli(line), cli(f"{line} --workers 2")
    pd.testing.assert_frame_equal(alone.summary, shared.summary, check_exact=True)
    manifest = json.loads(Path(shared.folder, "run.json").read_text())
    assert manifest["versions"]["wtmaint-filters"] == "1.0"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "notes"), [("--threads 2", 1), ("--workers 2", 1), ("--quiet", 0)]
)
def test_only_a_first_run_says_that_it_compiles(flags, notes, install, start, monkeypatch):
    """The example has the smallest kernel of all models."""
    install()
    monkeypatch.setenv("WTMAINT_CACHE_DIR", str(Path("cache").absolute()))
    line = "sweep filters/gearbox --vary months=5,6 --policy never --no-figures --json"
    out, err = start(f"{line} {flags}").communicate()
    assert err.count("note: compiling") == len(err.splitlines()) == notes
    assert "compiling" not in Path(json.loads(out)["run"], "report.html").read_text()
    if flags == "--threads 2":
        assert start(line).communicate()[1] == ""


@pytest.mark.slow
def test_it_passes_the_contract_beside_a_broken_one(install):
    install("broken", blades="absent_package:MODEL")
    install()
    command = [sys.executable, "-m", "pytest", "tests/models/test_contract.py", "-k", "filters"]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout
    assert int(re.search(r"(\d+) passed", ended.stdout)[1]) >= 14
