"""`--help` in plain text, with the commands and the flags under headings.

Typer groups by `rich_help_panel` only where Rich draws the help, which is slower to start.
"""

from collections import defaultdict
from typing import Any

from typer.core import TyperCommand, TyperGroup

Sections = dict[str, list[tuple[str, str]]]

RUNNING = "How to run"
PRINTING = "What to print"


class Program(TyperGroup):
    """Lists its commands by what the user is doing, and then its own flags."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: Sections = defaultdict(list)
        width = max(map(len, self.commands))
        for name, command in self.commands.items():
            assert isinstance(command, Command)
            summary = command.get_short_help_str(limit=100)
            sections[str(command.rich_help_panel)].append((name.ljust(width), summary))
        _write(sections | _flag_sections(self, ctx), formatter)


class Command(TyperCommand):
    """Lists the flags that shape its results apart from those that do not."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write(_flag_sections(self, ctx), formatter)


def _flag_sections(command: TyperCommand | TyperGroup, ctx: Any) -> Sections:
    sections: Sections = {"Arguments": [], "Options": [], RUNNING: [], PRINTING: []}
    for parameter in command.get_params(ctx):
        if parameter.param_type_name == "argument":
            heading = "Arguments"
        elif parameter.name == "help" and sections[PRINTING]:
            heading = PRINTING
        else:
            heading = getattr(parameter, "rich_help_panel", None) or "Options"
        if row := parameter.get_help_record(ctx):
            name, meaning = row
            sections[heading].append((name.removesuffix(" <str>").removesuffix(" <path>"), meaning))
    return sections


def _write(sections: Sections, formatter: Any) -> None:
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl(rows)
