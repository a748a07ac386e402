"""The commands that score policies in one scenario."""

from typing import Annotated

from typer import Option

from wtmaint.cli import flags
from wtmaint.cli.parsed import RunStudy
from wtmaint.runs.request import Request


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
) -> RunStudy:
    """Play one policy, and list its dated events."""
    from wtmaint.studies.simulate import Simulate

    request = Request.of(
        Simulate,
        scenario=scenario,
        policy=flags.only_one(policy, "simulate"),
        trace=trace,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def evaluate(
    scenarios: flags.Scenarios = None,
    policies: flags.Policies = None,
    tune_for: flags.TuneFor = None,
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
    """Compare policies and scenarios on the same futures.

    By default: the model's rules, tuned, and its optimum. Several scenarios must be of one
    model, and the rules are tuned in each.
    """
    from wtmaint.studies.evaluate import Evaluate

    request = Request.of(
        Evaluate,
        scenario=scenarios[0] if scenarios and len(scenarios) == 1 else scenarios,
        policies=policies,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(
        runs_dir=runs_dir, threads=threads, figures=not no_figures, resume=resume
    )
    return RunStudy(request, as_json=json, quiet=quiet)


def sensitivity(
    scenario: flags.Scenario,
    policies: flags.Policies = None,
    metric: Annotated[
        str | None,
        Option(metavar="COLUMN", help="An indicator of the summary; by default the objective."),
    ] = None,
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
) -> RunStudy:
    """Rank the uncertain inputs by how much they matter.

    Without `uncertain` in the scenario, every rate, time and price varies by 20%. With several
    policies, it also says what knowing each input would be worth.
    """
    from wtmaint.studies.sensitivity import Sensitivity

    request = Request.of(
        Sensitivity,
        scenario=scenario,
        policies=policies,
        metric=metric,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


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
) -> RunStudy:
    """Find the best fixed interval, and those as good.

    Where exact values exist, it simulates only if --episodes is given.
    """
    from wtmaint.studies.sweep_interval import SweepInterval

    request = Request.of(
        SweepInterval,
        scenario=scenario,
        start=start,
        stop=stop,
        step=step,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def train(
    scenario: flags.ResumableScenario = None,
    algo: Annotated[
        list[str] | None,
        Option(metavar="ppo|dqn|search", help="Repeat it to compare them. Default: the model's."),
    ] = None,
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
) -> RunStudy:
    """Learn a policy, and score it beside the best rules."""
    from wtmaint.studies.train import Train

    request = Request.of(
        Train,
        scenario=scenario,
        algo=algo[0] if algo and len(algo) == 1 else algo,
        steps=steps,
        repeats=repeats,
        tensorboard=tensorboard,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(
        runs_dir=runs_dir, threads=threads, figures=not no_figures, resume=resume
    )
    return RunStudy(request, as_json=json, quiet=quiet)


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
) -> RunStudy:
    """Find exact plans and their values, without simulation."""
    from wtmaint.studies.solve import Solve

    request = Request.of(Solve, scenario=scenario, policies=policies, set=set, seed=seed)
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)


def advise(
    scenario: flags.Scenario,
    state: Annotated[str, Option(metavar="FILE", help="A row for each turbine or component.")],
    today: flags.Today = None,
    policy: flags.Policy = None,
    booked: flags.Booked = None,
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
) -> RunStudy:
    """Say what to do next, and what the coming years will cost.

    By default it follows the best policy that needs no training.
    """
    from wtmaint.studies.advise import Advise

    request = Request.of(
        Advise,
        scenario=scenario,
        state=state,
        today=today,
        policy=flags.only_one(policy, "advise"),
        booked=booked,
        date_order=date_order,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    request = request.run_with(runs_dir=runs_dir, threads=threads, figures=not no_figures)
    return RunStudy(request, as_json=json, quiet=quiet)
