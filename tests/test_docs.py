import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
import typer
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

import wtmaint
from tests.helpers import ROOT, SHORT, flags, write
from tools import keys
from wtmaint.cli.app import app
from wtmaint.inputs.yamlfile import read_yaml
from wtmaint.models import MODELS
from wtmaint.scenarios.loading import bundled_scenarios
from wtmaint.version import VERSION

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
MANUAL = "".join(page.read_text() for page in PAGES)
NUMBER = r"(\d{1,3}(?:,\d{3})+|\d+\.\d+)"


def follow(tutorial, cli, shares):
    """Run its commands in turn, and return the last. `shares` has how far each one's may be off."""
    shutil.copytree(ROOT / "examples", "examples")
    blocks = blocks_of(ROOT / "docs" / tutorial, "console")
    assert len(blocks) >= 3
    for block in blocks:
        command, *lines = block.replace("\\\n", "").removeprefix("$ wtmaint ").splitlines()
        ended = cli(command + " --no-figures")
        assert ended.status == 0, ended.err
        share = shares.get(command.split()[0], 0)
        for line in lines:
            assert line == "..." or is_printed(line, ended.out, share), line
    return ended


@pytest.mark.slow
def test_the_tutorial_gives_what_it_says(cli):
    # A fit's eighth digit depends on the processor, and that can tip one of millions of draws.
    follow("tutorial.md", cli, {"advise": 2e-3})


@pytest.mark.slow
def test_the_farms_tutorial_gives_what_it_says(cli):
    # Such a draw weighs more here, among a hundred episodes.
    shares = dict.fromkeys(("backtest", "optimize", "simulate"), 5e-3)
    plan = pd.read_csv(follow("tutorial-farm.md", cli, shares).folder / "schedule.csv")
    assert {"T07", "T12", "T28"} <= set(plan.query("date == '2027-05-03'")["turbine"])
    assert not plan["date"].isin(["2027-05-04", "2027-05-05"]).any()
    assert set(plan.query("date == '2027-05-06'")["chance"]) == {0.6}


def is_printed(line, output, share):
    """The words must match. A number may be off by a share of itself, and an amount by one."""
    words = re.split(NUMBER, " ".join(line.split()))
    for found in re.finditer(NUMBER.join(map(re.escape, words[::2])), " ".join(output.split())):
        pairs = zip(words[1::2], found.groups(), strict=True)
        if all(is_near(said, printed, share) for said, printed in pairs):
            return True
    return False


def is_near(said, printed, share):
    first, second = (float(text.replace(",", "")) for text in (said, printed))
    return abs(first - second) <= max(1 if "," in said else 0, share * first)


def blocks_of(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)


def commands_of(page):
    """Those that need no cluster and no stopped run, which have tests of their own."""
    lines = "".join(blocks_of(page, "sh")).replace("\\\n", "").splitlines()
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("wtmaint ")]
    return [words[1:] for words in commands if not {"--scheduler", "--resume"} & set(words)]


@pytest.mark.slow
@pytest.mark.parametrize("page", [*filter(commands_of, PAGES)], ids=lambda page: page.stem)
def test_the_documented_commands_run(page, cli):
    shutil.copytree(ROOT / "examples", "examples")
    for words in commands_of(page):
        line, model = shlex.join(words), words[-1 if len(words) == 1 else 1].partition("/")[0]
        if words[0] in ("sweep", "optimize", "evaluate", "solve", "advise") and model in MODELS:
            line += f" --set episodes=5 --no-figures --set years={SHORT[model]['years']}"
        if "examples/uncertain.yaml" in words:
            line += " --set draws=14 --episodes 28 --set years=1 --no-figures"
        ended = cli(line)
        assert ended.status == 0, ended.err


@pytest.mark.slow
def test_the_documented_scenarios_jobs_and_python_work(cli):
    scenarios = [
        block
        for page in ROOT.glob("docs/models/*.md")
        for block in blocks_of(page, "yaml")
        if wtmaint.load(write("scenario.yaml", block)).model == page.stem
    ]
    assert len(scenarios) >= 4
    write("jobs.yaml", *blocks_of(ROOT / "docs/unattended.md", "yaml"))
    briefly = flags({"years": 2, "episodes": 20, "training.steps": 1})
    assert cli(f"batch jobs.yaml --no-figures {briefly}").status == 0
    names = {}
    exec(*blocks_of(ROOT / "docs/commands.md", "python"), names)
    assert len(names["results"]) == 3


@pytest.mark.parametrize("model", MODELS.built_in())
def test_every_policy_is_on_its_models_page(model):
    page = (ROOT / f"docs/models/{model}.md").read_text()
    assert not [rule.name for rule in MODELS[model].rules if f"`{rule.name}" not in page]


def test_the_page_of_keys_the_schema_and_the_citation_are_current():
    for path, content in keys.files().items():
        assert path.read_text("utf-8") == content, "run `make keys`"
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == VERSION


def test_the_schema_takes_what_wtmaint_takes_and_finds_slips():
    schema = json.loads((ROOT / "wtmaint/scenario.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    is_valid = jsonschema.Draft202012Validator(schema).is_valid
    examples = [*map(wtmaint.init, MODELS), ROOT / "examples/gearbox.yaml"]
    for path in [*bundled_scenarios().values(), *examples]:
        assert is_valid(json.loads(json.dumps(read_yaml(Path(path), []).plain()))), path
    assert is_valid({"extends": "crews/farm-50", "power": None, "site": "site.yaml"})
    for slip in ({"turbine": 3}, {"turbines": 0}, {"turbines": 10**6}, {"life": {"shape": "two"}}):
        assert not is_valid({"model": "crews"} | slip)
        assert not is_valid({"extends": "crews/farm-50"} | slip)


def test_every_command_and_flag_is_in_the_manual():
    for name, command in typer.main.get_command(app).commands.items():
        options = [flag for option in command.params for flag in option.opts if flag[:2] == "--"]
        assert not [word for word in [f"`{name}", *options] if word not in MANUAL]


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / (file or page.name)
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in anchors_of(target), f"{page.name}: {file}#{anchor}"


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_no_lower_bound_admits_a_version_older_than_the_tested_one():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    pins = [line.split("==") for line in (ROOT / "constraints.txt").read_text().split()]
    tested = {canonicalize_name(name): Version(version) for name, version in pins}
    for text in [*project["dependencies"], *extras["cluster"], *extras["tensorboard"]]:
        needed = Requirement(text)
        (lowest,) = [Version(each.version) for each in needed.specifier if each.operator == ">="]
        assert lowest == tested[canonicalize_name(needed.name)], text


@pytest.mark.parametrize("model", MODELS.built_in())
def test_a_models_files_have_the_names_that_the_manual_gives(model):
    named = set(
        re.findall(r"^\| `(\S+\.\w+)` \|", (ROOT / "docs/add-a-model.md").read_text(), re.M)
    )
    assert len(named) > 10
    paths = (ROOT / "wtmaint/models" / model).iterdir()
    present = {f"{path.name}.py" if path.is_dir() else path.name for path in paths}
    assert named - present <= {"solver.py"}, "only a solver may be missing; any may be a package"
