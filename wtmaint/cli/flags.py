"""The arguments and flags that commands share, each described once."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from wtmaint.cli.helptext import PRINTING, RUNNING
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.files import bundled_files
from wtmaint.models import MODELS


def _bundled(incomplete: str) -> list[str]:
    names = bundled_files() | MODELS.plugin_scenarios()
    return [name for name in names if name.startswith(incomplete)]


def scenario_argument(metavar: str = "SCENARIO") -> Any:
    return Argument(
        metavar=metavar,
        help="A YAML file, or a bundled name such as inspection/blade-age.",
        autocompletion=_bundled,
        show_default=False,
    )


def only_one(policies: list[str] | None, command: str) -> str | None:
    """The value of `--policy`, for a command that takes it once."""
    if policies and len(policies) > 1:
        raise InputError(f"`{command}` plays one policy", hint="Use `evaluate` to compare several.")
    return policies[0] if policies else None


_running = partial(Option, rich_help_panel=RUNNING)
_printing = partial(Option, rich_help_panel=PRINTING)
_POLICY = "name:key=value,... | name (tuned) | ppo | dqn | a train or solve run | FILE.py:NAME."

Scenario = Annotated[str, scenario_argument()]
ResumableScenario = Annotated[str | None, scenario_argument()]
Scenarios = Annotated[list[str] | None, scenario_argument("SCENARIO...")]
Policy = Annotated[list[str] | None, Option("--policy", metavar="P", help=_POLICY)]
Policies = Annotated[
    list[str] | None, Option("--policy", metavar="P", help=f"{_POLICY} Repeatable.")
]
TuneFor = Annotated[
    Literal["mean", "cvar95"] | None, Option(help="Tune rules for the mean (default) or the tail.")
]
Set = Annotated[
    list[str] | None,
    Option(
        "--set", metavar="KEY=VALUE", help="Change a dotted key; the value is YAML. Repeatable."
    ),
]
Seed = Annotated[int | None, Option(metavar="N", help="Chooses the random futures; default 0.")]
Episodes = Annotated[int | None, Option(metavar="N", help="Futures that each policy is scored on.")]
Threads = Annotated[int | None, _running(metavar="N", help="Default: all cores.")]
Workers = Annotated[int | None, _running(metavar="N", help="Local processes, of one thread each.")]
Scheduler = Annotated[str | None, _running(metavar="ADDRESS", help="Run on this Dask cluster.")]
Resume = Annotated[str | None, _running(metavar="RUN", help="Finish a run that was stopped.")]
RunsDir = Annotated[
    Path | None, _running(metavar="DIR", help="Default: WTMAINT_RUNS_DIR, or runs.", readable=False)
]
NoFigures = Annotated[bool, _running("--no-figures", help="Draw nothing; `plot` can do it later.")]
Today = Annotated[str | None, Option(metavar="DATE", help="Default: the clock's.")]
Booked = Annotated[
    list[str] | None,
    Option(
        metavar="VESSEL=DATE",
        help="A charter that is booked or on site; add ..LAST or +DAYS. Or a table. Repeatable.",
    ),
]
DateOrder = Annotated[
    Literal["day-first", "month-first", "year-first"] | None, Option(help="How to read 03/04/2020.")
]
Json = Annotated[bool, _printing("--json", help="Print one JSON object, and nothing else.")]
Quiet = Annotated[bool, _printing("--quiet", "-q", help="Print nothing but errors.")]
Debug = Annotated[bool, _printing("--debug", help="Show the log, and a traceback with any error.")]
