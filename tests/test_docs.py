import re
import shutil

import pytest
import typer

from tests.helpers import ROOT
from wtmaint.cli.commands import app
from wtmaint.inputs.schema import sections_in
from wtmaint.models import MODELS

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
MANUAL = "".join(page.read_text() for page in PAGES)


def test_the_tutorial_gives_what_it_says(cli):
    shutil.copytree(ROOT / "examples", "examples")
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    assert len(blocks) >= 3
    for block in blocks:
        command, *lines = block.splitlines()
        ended = cli(command.removeprefix("$ wtmaint ") + " --no-figures")
        assert ended.status == 0, ended.err
        for line in lines:
            assert line == "..." or " ".join(line.split()) in " ".join(ended.out.split())


def keys_of(section):
    for name, field in section.model_fields.items():
        yield name
        for inner in sections_in(field.annotation):
            yield from keys_of(inner)


@pytest.mark.parametrize("model", MODELS)
def test_every_key_and_policy_is_in_the_manual(model):
    names = {*keys_of(MODELS[model].schema), *(rule.name for rule in MODELS[model].rules)}
    code = " ".join(re.findall(r"```.*?```|`[^`\n]+`", MANUAL, re.S))
    assert not {name for name in names if not re.search(rf"(?<!\w){name}(?!\w)", code)}


def test_every_command_and_flag_is_in_the_manual():
    for name, command in typer.main.get_command(app).commands.items():
        flags = [flag for option in command.params for flag in option.opts if flag[:2] == "--"]
        assert not [word for word in [f"`{name}", *flags] if word not in MANUAL]


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
