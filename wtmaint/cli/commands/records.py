"""The commands that read an engineer's own records."""

from typing import Annotated, Literal

from typer import Argument, Option

from wtmaint.cli import flags
from wtmaint.cli.parsed import RunStudy
from wtmaint.runs.request import Request


def site(
    file: Annotated[str, Argument(metavar="FILE", help="Weather records, or a site's YAML file.")],
    set: flags.Set = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> RunStudy:
    """Show a site's months: weather, power and income."""
    from wtmaint.studies.site import SiteStudy

    request = Request.of(SiteStudy, file=file, set=set or ())
    request = request.run_with(runs_dir=runs_dir, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def fit(
    records: Annotated[
        str, Argument(metavar="RECORDS", help="A table of ages, a register or a dated log.")
    ],
    unit: Annotated[
        Literal["years", "months", "weeks", "days", "hours"] | None,
        Option(help="Of the results, and of ages whose header states none. Default: years."),
    ] = None,
    since: Annotated[
        str | None, Option(metavar="DATE", help="Log: when all parts were new.")
    ] = None,
    until: Annotated[str | None, Option(metavar="DATE", help="Log: when it ends.")] = None,
    log_starts: Annotated[
        str | None, Option(metavar="DATE", help="Log: when it begins, if later than --since.")
    ] = None,
    short_lives: Annotated[
        bool, Option("--short-lives", help="Log: failures days apart are true renewals.")
    ] = False,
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
        Option(
            "--kind",
            metavar="WORD=MEANING",
            help="failure, preventive, installed, service or ignore.",
        ),
    ] = None,
    register: Annotated[
        str | None,
        Option(metavar="FILE", help="Log: the turbines, their dates, and their changed parts."),
    ] = None,
    effects: Annotated[
        list[str] | None,
        Option("--effect", metavar="[WORDS=]EFFECT", help="Of a mode's jobs: repair or renewal."),
    ] = None,
    published: Annotated[
        str | None,
        Option(metavar="carroll|FILE", help="Draw rare modes towards these published rates."),
    ] = None,
    vessel: Annotated[
        list[str] | None,
        Option(metavar="[WORDS=]NAME", help="Of all jobs, or of some, as in replacement=hlv."),
    ] = None,
    technicians: Annotated[
        list[str] | None, Option(metavar="[WORDS=]N", help="The same for the size of the team.")
    ] = None,
    hours: Annotated[
        list[str] | None, Option(metavar="[WORDS=]N", help="The same for the hours of work.")
    ] = None,
    parts: Annotated[
        list[str] | None, Option(metavar="[WORDS=]N", help="The same for the cost of parts.")
    ] = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> RunStudy:
    """Fit lives, rates and jobs to failure records or work orders."""
    from wtmaint.studies.fit import FitStudy

    request = Request.of(
        FitStudy,
        records=records,
        unit=unit,
        since=since,
        until=until,
        log_starts=log_starts,
        short_lives=short_lives,
        turbines=turbines,
        date_order=date_order,
        columns=columns,
        kinds=kinds,
        register=register,
        effects=effects,
        published=published,
        hours=hours,
        technicians=technicians,
        parts=parts,
        vessel=vessel,
    )
    request = request.run_with(runs_dir=runs_dir, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def backtest(
    scenario: flags.Scenario,
    actual: Annotated[
        str, Option(metavar="FILE", help="Months, with availability, and perhaps energy and cost.")
    ],
    state: Annotated[
        str | None, Option(metavar="FILE", help="The fleet as it stood when the first month began.")
    ] = None,
    policy: flags.Policy = None,
    booked: flags.Booked = None,
    date_order: flags.DateOrder = None,
    set: flags.Set = None,
    seed: flags.Seed = None,
    episodes: flags.Episodes = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> RunStudy:
    """Check a farm's model against its actual months, in their weather.

    By default the model plays on-failure.
    """
    from wtmaint.studies.backtest import Backtest

    request = Request.of(
        Backtest,
        scenario=scenario,
        actual=actual,
        state=state,
        policy=flags.only_one(policy, "backtest"),
        booked=booked,
        date_order=date_order,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def schedule(
    scenario: flags.Scenario,
    orders: Annotated[str, Option(metavar="FILE", help="Open work orders: turbine and job.")],
    forecast: Annotated[
        list[str], Option(metavar="FILE", help="Wind and waves, or an ensemble. Repeatable.")
    ],
    today: flags.Today = None,
    days: Annotated[
        int | None, Option(metavar="N", help="Default: as far as the forecast goes, up to 14.")
    ] = None,
    booked: flags.Booked = None,
    late_cost: Annotated[
        float | None,
        Option(metavar="AMOUNT", help="Of a day past due. Default: a turbine's daily income."),
    ] = None,
    left_over_days: Annotated[
        float | None,
        Option(metavar="DAYS", help="How long an unfinished order will still wait. Default: 7."),
    ] = None,
    date_order: flags.DateOrder = None,
    set: flags.Set = None,
    threads: flags.Threads = None,
    runs_dir: flags.RunsDir = None,
    no_figures: flags.NoFigures = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    debug: flags.Debug = False,
) -> RunStudy:
    """Plan a farm's coming days from its work orders and a weather forecast."""
    from wtmaint.studies.schedule import ScheduleStudy

    request = Request.of(
        ScheduleStudy,
        scenario=scenario,
        orders=orders,
        forecast=forecast,
        today=today,
        days=days,
        booked=booked,
        late_cost=late_cost,
        left_over_days=left_over_days,
        date_order=date_order,
        set=set,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)
