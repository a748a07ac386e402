"""The commands that run many cells or jobs, on workers or on a cluster."""

from typing import Annotated

from typer import Argument, Option

from wtmaint.cli import flags
from wtmaint.cli.parsed import RunStudy
from wtmaint.runs.request import Request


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
) -> RunStudy:
    """Evaluate over a grid of scenario keys.

    A rule is tuned, and ppo or dqn trained, in every cell; a run's saved policy is not.
    """
    from wtmaint.studies.sweep import Sweep

    request = Request.of(
        Sweep,
        scenario=scenario,
        vary=vary,
        policies=policies,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(
        runs_dir=runs_dir,
        threads=threads,
        figures=not no_figures,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
    )
    return RunStudy(request, as_json=json, quiet=quiet)


def optimize(
    scenario: flags.ResumableScenario = None,
    vary: Annotated[
        list[str] | None,
        Option(metavar="KEY=RANGE", help="A..B, A..B:STEP or V1,V2,... Repeatable."),
    ] = None,
    policy: flags.Policy = None,
    require: Annotated[
        list[str] | None,
        Option(metavar="'COLUMN>=X'", help="A limit on a column of the summary. Repeatable."),
    ] = None,
    budget: Annotated[
        int | None, Option(metavar="EPISODES", help="The most that the search may play.")
    ] = None,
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
) -> RunStudy:
    """Search scenario keys and a rule's open parameters together.

    The result is a shortlist, best first, scored on futures that the search has not seen.
    """
    from wtmaint.studies.optimize import Optimize

    request = Request.of(
        Optimize,
        scenario=scenario,
        vary=vary,
        policy=flags.only_one(policy, "optimize"),
        require=require,
        budget=budget,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(
        runs_dir=runs_dir,
        threads=threads,
        figures=not no_figures,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
    )
    return RunStudy(request, as_json=json, quiet=quiet)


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
) -> RunStudy:
    """Run many commands, in parallel and resumably."""
    from wtmaint.studies.batch import BatchStudy

    request = Request.of(BatchStudy, jobs=jobs, full=full, set=set)
    request = request.run_with(
        runs_dir=runs_dir,
        threads=threads,
        figures=not no_figures,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
    )
    return RunStudy(request, as_json=json, quiet=quiet)
