"""The program's list of commands, and the parsing of a command line."""

from typing import Annotated

import typer

from wtmaint.cli.commands import files, many, policies, records
from wtmaint.cli.parsed import Chore, RunStudy
from wtmaint.inputs.errors import InputError
from wtmaint.runs.request import Request
from wtmaint.version import VERSION

app = typer.Typer(
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command("simulate")(policies.simulate)
app.command("evaluate")(policies.evaluate)
app.command("sweep-interval")(policies.sweep_interval)
app.command("train")(policies.train)
app.command("solve")(policies.solve)
app.command("sweep")(many.sweep)
app.command("sensitivity")(policies.sensitivity)
app.command("optimize")(many.optimize)
app.command("advise")(policies.advise)
app.command("schedule")(records.schedule)
app.command("batch")(many.batch)
app.command("site")(records.site)
app.command("fit")(records.fit)
app.command("backtest")(records.backtest)
app.command("plot")(files.plot)
app.command("init")(files.init)
app.command("convert")(files.convert)
app.command("validate")(files.validate)
app.command("list")(files.list_)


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
