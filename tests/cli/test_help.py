import re

import typer

from wtmaint.cli.app import app

COMMANDS = typer.main.get_command(app).commands


def sections_of(text):
    """The first word of each entry, by its heading."""
    found = re.findall(r"^(\S.*):\n((?:  .*\n)+)", text, re.M)
    return {heading: re.findall(r"^  ([\w-]+)", body, re.M) for heading, body in found}


def test_every_command_stands_once_under_a_task(cli):
    sections = sections_of(cli("--help").out)
    assert sections.pop("Options")[0] == "--version"
    assert sections["Plan the work from today"] == ["advise", "schedule"]
    assert sorted(name for names in sections.values() for name in names) == sorted(COMMANDS)


def test_the_flags_that_shape_a_result_stand_apart(cli):
    sections = sections_of(cli("sweep --help").out)
    assert {"--vary", "--seed"} <= set(sections["Options"])
    assert {"--workers", "--threads"} <= set(sections["How to run"])
    assert sections["What to print"] == ["--json", "-q", "--debug", "-h"]


def test_all_help_is_whole_and_fits_100_columns(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    assert max(map(len, cli("--help").out.splitlines())) <= 100
    for name, command in COMMANDS.items():
        text = cli(f"{name} --help").out
        assert max(map(len, text.splitlines())) <= 100
        flags = [flag for option in command.params for flag in option.opts if flag[0] == "-"]
        assert not [flag for flag in flags if flag not in text]
