"""The commands and their flags. Each returns what is to be done, so a batch can parse its jobs."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from wtmaint.cli import actions, flags
from wtmaint.cli.actions import Action, RunStudy
from wtmaint.inputs.errors import InputError
from wtmaint.runs.request import Request
from wtmaint.version import VERSION

app = typer.Typer(
    rich_markup_mode=None,  # Rich's help pages take longer to import than all the rest.
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def parse(words: list[str]) -> Action | int:
    """What a command line asks for, or the exit status if that is done, as `--help` is."""
    try:
        action: Action | int = app(words, prog_name="wtmaint", standalone_mode=False)
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        hint = f"`{context.command_path if context else 'wtmaint'} --help` shows the usage."
        message = getattr(error, "format_message", error.__str__)().replace("Value error, ", "")
        raise InputError(message, hint=hint) from None
    return action


def parse_job(words: list[str]) -> Request:
    asks_for_help = words[0].startswith("-") or {"-h", "--help"} & set(words)
    if asks_for_help or not isinstance(action := parse(words), RunStudy):
        raise InputError(f"`{' '.join(words[:2])}` writes no run folder, so it cannot be a job")
    return action.request


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"wtmaint {VERSION}")
        raise typer.Exit


def _require(value: str | None, name: str, resume: str | None) -> None:
    if value is None and resume is None:
        raise InputError(f"Missing argument '{name}'.", hint=f"Give {name}, or --resume RUN.")


def _one(command: str, policies: list[str] | None) -> str | None:
    if policies and len(policies) > 1:
        raise InputError(f"`{command}` plays one policy", hint="Use `evaluate` to compare several.")
    return policies[0] if policies else None


@app.callback()
def program(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Compare wind-turbine maintenance policies on the same futures, beside the exact optimum.

    Start with `wtmaint evaluate inspection/blade-age`, or `wtmaint init inspection`.
    """


@app.command()
def simulate(
    scenario: flags.Scenario,
    policy: flags.Policy = None,
    trace: Annotated[int, Option(metavar="N", help="Episodes whose events are kept.")] = 3,
    tune_for: flags.TuneFor = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Play one policy, and list its dated events."""
    return RunStudy.of("simulate", locals() | {"policy": _one("simulate", policy)})


@app.command()
def evaluate(
    scenario: flags.Scenario,
    policies: flags.Policies = None,
    tune_for: flags.TuneFor = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Compare policies on the same random futures.

    By default: the model's rules, tuned, and its optimum.
    """
    return RunStudy.of("evaluate", locals())


@app.command()
def sweep_interval(
    scenario: flags.Scenario,
    start: Annotated[int | None, Option("--from", metavar="A", help="Default: 1.")] = None,
    stop: Annotated[int | None, Option("--to", metavar="B", help="Default: 3 x the best.")] = None,
    step: Annotated[int | None, Option(metavar="S", help="Between two intervals.")] = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Find the best fixed interval, and those as good.

    Where exact values exist, it simulates only if --episodes is given.
    """
    return RunStudy.of("sweep-interval", locals())


@app.command()
def train(
    scenario: flags.ResumableScenario = None,
    algo: Annotated[Literal["ppo", "dqn"] | None, Option(help="Default: the model's.")] = None,
    steps: Annotated[int | None, Option(metavar="N", help="Decisions to learn from.")] = None,
    repeats: Annotated[int | None, Option(metavar="N", help="Train this many seeds.")] = None,
    tensorboard: Annotated[bool, Option("--tensorboard", help="Log the curve live.")] = False,
    resume: flags.Resume = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Learn a policy, and score it beside the best rules."""
    _require(scenario, "SCENARIO", resume)
    return RunStudy.of("train", locals())


@app.command()
def solve(
    scenario: flags.Scenario,
    policies: flags.Policies = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Find exact plans and their values, without simulation."""
    return RunStudy.of("solve", locals())


@app.command()
def sweep(
    scenario: flags.ResumableScenario = None,
    vary: Annotated[
        list[str] | None,
        Option(metavar="KEY=V1,V2,...", help="A..B and A..B:STEP are ranges. Repeatable."),
    ] = None,
    policies: flags.Policies = None,
    tune_for: flags.TuneFor = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    resume: flags.Resume = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Evaluate over a grid of scenario keys.

    A rule is tuned, and ppo or dqn trained, in every cell; a run's saved policy is not.
    """
    _require(scenario, "SCENARIO", resume)
    return RunStudy.of("sweep", locals())


@app.command()
def advise(
    scenario: flags.Scenario,
    state: Annotated[str, Option(metavar="FILE", help="A row for each turbine or component.")],
    today: Annotated[str | None, Option(metavar="DATE", help="Default: the clock's.")] = None,
    policy: flags.Policy = None,
    date_order: flags.DateOrder = None,
    tune_for: flags.TuneFor = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Say what to do next, and what the coming years will cost.

    By default it follows the best policy that needs no training.
    """
    return RunStudy.of("advise", locals() | {"policy": _one("advise", policy)})


@app.command()
def batch(
    jobs: Annotated[str | None, Argument(metavar="JOBS.yaml", help="Named command lines.")] = None,
    full: Annotated[bool, Option("--full", help="Also run the jobs marked only_full.")] = False,
    set: flags.Set = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    resume: flags.Resume = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Run many commands, in parallel and resumably."""
    _require(jobs, "JOBS.yaml", resume)
    return replace(RunStudy.of("batch", locals()), parse_command=parse_job)


@app.command()
def site(
    file: Annotated[str, Argument(metavar="FILE", help="Weather records, or a site's YAML file.")],
    set: flags.Set = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Show a site's months: weather, power and income."""
    return RunStudy.of("site", locals())


@app.command()
def fit(
    records: Annotated[str, Argument(metavar="RECORDS", help="A table of ages, or a dated log.")],
    unit: Annotated[
        Literal["years", "months", "weeks", "days", "hours"] | None,
        Option(help="Of the results, and of ages whose header states none. Default: years."),
    ] = None,
    since: Annotated[
        str | None, Option(metavar="DATE", help="Log: when all parts were new.")
    ] = None,
    until: Annotated[str | None, Option(metavar="DATE", help="Log: when it ends.")] = None,
    turbines: Annotated[
        int | None, Option(metavar="N", help="Log: how many, with those that had no event.")
    ] = None,
    date_order: flags.DateOrder = None,
    columns: Annotated[
        list[str] | None,
        Option("--column", metavar="ROLE=NAME", help="Name a column, as in time=Age. Repeatable."),
    ] = None,
    kinds: Annotated[
        list[str] | None,
        Option("--kind", metavar="WORD=MEANING", help="failure, preventive, installed or ignore."),
    ] = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Fit Weibull lifetimes to failure records."""
    return RunStudy.of("fit", locals())


@app.command()
def plot(
    runs: Annotated[list[str], Argument(metavar="RUN...", help="Run folders, or `latest`.")],
    format: Annotated[Literal["png", "svg", "pdf"], Option(help="Of the files.")] = "png",
    runs_dir: flags.RunsDir = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Redraw a run's figures, or overlay several runs."""
    return RunStudy.of("plot", locals())


@app.command()
def init(
    model: Annotated[str, Argument(metavar="MODEL", help="As in `wtmaint list policies`.")],
    file: Annotated[Path | None, Argument(metavar="FILE", help="Default: MODEL.yaml.")] = None,
    state: Annotated[
        bool, Option("--state", help="Write a state file for `advise`; MODEL may be a scenario.")
    ] = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Write a commented scenario, or a state file, to start from."""
    return lambda command: actions.write_template(model, file, state, json, quiet)


@app.command()
def validate(
    scenarios: Annotated[list[str], flags.scenario_argument()],
    set: flags.Set = None,
    runs_dir: flags.RunsDir = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Check scenarios, and report all their faults."""
    return lambda command: actions.validate(scenarios, set or [], runs_dir, json, quiet)


@app.command("list")
def list_(
    what: Annotated[Literal["scenarios", "policies", "runs"], Argument()] = "scenarios",
    runs_dir: flags.RunsDir = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> Action:
    """Show the bundled scenarios, the policies, or the runs."""
    return lambda command: actions.show_list(what, runs_dir, json, quiet)
