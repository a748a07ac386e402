"""The program's list of commands, and the parsing of a command line."""

from collections.abc import Callable
from typing import Annotated

import typer

from wtmaint.cli.commands import files, many, policies, records
from wtmaint.cli.helptext import Command, Program
from wtmaint.cli.parsed import Chore, RunStudy
from wtmaint.inputs.errors import InputError
from wtmaint.runs.request import Request
from wtmaint.version import VERSION

app = typer.Typer(
    cls=Program,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_COMMANDS: dict[str, dict[str, Callable[..., RunStudy | Chore]]] = {
    "Set up a scenario": {
        "list": files.list_,
        "init": files.init,
        "convert": files.convert,
        "validate": files.validate,
    },
    "Bring your own records": {
        "site": records.site,
        "fit": records.fit,
        "backtest": records.backtest,
    },
    "Compare policies": {
        "evaluate": policies.evaluate,
        "simulate": policies.simulate,
        "sweep": many.sweep,
        "sensitivity": policies.sensitivity,
    },
    "Find the best policy or fleet": {
        "sweep-interval": policies.sweep_interval,
        "solve": policies.solve,
        "optimize": many.optimize,
        "train": policies.train,
    },
    "Plan the work from today": {
        "advise": policies.advise,
        "schedule": records.schedule,
    },
    "Work with runs": {
        "batch": many.batch,
        "plot": files.plot,
    },
}
for _heading, _commands in _COMMANDS.items():
    for _name, _function in _commands.items():
        app.command(_name, cls=Command, rich_help_panel=_heading)(_function)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"wtmaint {VERSION}")
        raise typer.Exit


@app.callback()
def program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Compare wind-turbine maintenance policies on the same futures, beside the exact optimum.

    Start with `wtmaint evaluate inspection/blade-age`, or `wtmaint init inspection`.
    """


def parse(words: list[str]) -> RunStudy | Chore | int:
    """What a command line asks for; or an exit status, if parsing did it all, as for `--help`."""
    try:
        parsed: RunStudy | Chore | int = app(words, prog_name="wtmaint", standalone_mode=False)
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        hint = f"`{context.command_path if context else 'wtmaint'} --help` shows the usage."
        message = getattr(error, "format_message", error.__str__)().replace("Value error, ", "")
        raise InputError(message, hint=hint) from None
    return parsed


def parse_job(words: list[str]) -> Request:
    """The request of a command line in a jobs file."""
    asks_for_help = words[0].startswith("-") or {"-h", "--help"} & set(words)
    if asks_for_help or not isinstance(parsed := parse(words), RunStudy):
        raise InputError(f"`{' '.join(words[:2])}` writes no run folder, so it cannot be a job")
    return parsed.request
