"""Each command but `list` is a function. Most return `Results`, which is a pandas table, and write
a run folder only when given `runs_dir`.

A scenario is a path, a bundled name, a dict of keys, or what `load` returned. A policy is spelt
as on the command line, or is a function from a batch of observations to a batch of actions.
Bad input raises `InputError`, with all of its faults.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, ClassVar, TypedDict, Unpack

import pandas as pd

from wtmaint.cli.app import parse_job
from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import InputError as InputError
from wtmaint.runs.folder import default_runs_dir
from wtmaint.runs.policyfiles import SavedPolicy
from wtmaint.runs.request import Request, RunLookup
from wtmaint.runs.runner import execute
from wtmaint.scenarios import catalogue, loading
from wtmaint.scenarios.booked import Booked
from wtmaint.scenarios.choices import Policies, PolicyName
from wtmaint.scenarios.loading import Changes, Source
from wtmaint.studies.advise import Advise
from wtmaint.studies.backtest import Backtest
from wtmaint.studies.batch import BatchStudy
from wtmaint.studies.evaluate import Evaluate
from wtmaint.studies.fit import ByMode, FitStudy
from wtmaint.studies.optimize import Optimize
from wtmaint.studies.plot import Plot
from wtmaint.studies.schedule import ScheduleStudy
from wtmaint.studies.sensitivity import Sensitivity
from wtmaint.studies.simulate import Simulate
from wtmaint.studies.site import SiteStudy
from wtmaint.studies.solve import Solve
from wtmaint.studies.sweep import Sweep
from wtmaint.studies.sweep_interval import SweepInterval
from wtmaint.studies.train import Train
from wtmaint.wombat import conversion


class Results(pd.DataFrame):
    """A DataFrame of the rows of `summary.csv`, with the rest of the run as attributes.

    Tables that are derived from it are plain DataFrames.
    """

    _metadata: ClassVar[list[str]] = ["finding", "notes", "tables", "folder", "saved_policy"]
    finding: str
    """What the run found, in a sentence."""
    notes: list[str]
    """Plans in words, and what else a reader should know."""
    tables: Mapping[str, pd.DataFrame]
    """Every table of the run, such as `episodes` and `events`."""
    folder: Path | None
    """The run folder, if one was written."""
    saved_policy: SavedPolicy | None
    """What `train` learned or `solve` found. Pass it on as a policy."""


class Options(TypedDict, total=False):
    """The keyword arguments that say how to run. None of them changes a result."""

    threads: int | None
    """How many threads play the episodes; by default one for each core."""
    runs_dir: str | Path | None
    """Where to write a run folder. Without it, nothing is written."""
    figures: bool
    """Whether that folder gets figures; by default it does."""


def load(
    scenario: Source, set: Changes = (), *, seed: int | None = None, episodes: int | None = None
) -> Scenario:
    """Read and check a scenario. `validate` is the same function.

    Args:
        scenario: A YAML file, a bundled name, a dict of keys, or a loaded scenario.
        set: Values to change, as `{"inspection.cost": 3000}` or `["inspection.cost=3000"]`.
        seed: Chooses the random futures, in place of the scenario's key.
        episodes: How many futures a policy is scored on, in place of the scenario's key.

    Example:
        >>> wtmaint.load("inspection/blade-age", {"years": 10}).years
        10.0
    """
    changes = loading.read_changes(set, seed=seed, episodes=episodes)
    return loading.load(scenario, changes, RunLookup())[0]


validate = load


def init(model: str, file: str | Path | None = None, *, state: bool = False) -> Path:
    """Write a commented scenario to start from, and return its path. It never overwrites.

    Args:
        model: A model's name. With `state`, it may also be a scenario.
        file: Where to write; by default `MODEL.yaml`, or `MODEL-state.csv`.
        state: Write a state file for `advise` instead.

    Example:
        >>> wtmaint.init("grouping").name
        'grouping.yaml'
    """
    return catalogue.write_template(model, Path(file) if file else None, state)


def convert(config: str | Path, out: str | Path) -> conversion.Conversion:
    """Turn a WOMBAT project into a `farm` scenario, with its tables beside it. It never overwrites.

    The result has the scenario's `file`, its `tables`, and `remarks` on all that was assumed,
    approximated, left out or unknown.

    Args:
        config: A YAML file in the project's folder `project/config`.
        out: The scenario to write.

    Example:
        >>> wtmaint.convert("examples/wombat/project/config/base.yaml", "bay.yaml").file.name
        'bay.yaml'
    """
    return conversion.convert(Path(config), Path(out))


def simulate(
    scenario: Source,
    policy: PolicyName | None = None,
    *,
    trace: int = 3,
    tune_for: str = "mean",
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Play one policy, and keep its dated events.

    Args:
        scenario, set, seed, episodes: As for `load`.
        policy: By default the model's first rule, tuned.
        trace: How many episodes' events are kept in `tables["events"]`.
        tune_for: `mean`, or `cvar95` for the worst 5% of episodes.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.simulate("grouping/farm-12", "age", trace=2, episodes=100)
        >>> results.tables["events"]["episode"].unique().tolist()
        [0, 1]
    """
    request = Request.of(
        Simulate,
        scenario=scenario,
        policy=policy,
        trace=trace,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(**options))


def evaluate(
    scenario: Source | Sequence[Source] | None = None,
    policies: Policies = (),
    *,
    tune_for: str | None = None,
    resume: str | Path | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Compare policies, and scenarios, on the same futures. Gains are over the first row.

    Args:
        scenario: As for `load`; or a list of scenarios of one model, which adds the column
            `scenario` to every table.
        set, seed, episodes: As for `load`, in every scenario.
        policies: One or several; by default the model's rules, tuned, and its optimum.
        tune_for: `mean`, the default, or `cvar95` for the worst 5% of episodes.
        resume: A stopped run to finish. Repeat the call that started it, and add this.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.evaluate("grouping/farm-12", ["never", "age"], episodes=100)
        >>> (results["gain"] > 0).tolist()
        [False, True]
        >>> dearer = {"extends": "grouping/farm-12", "setup_cost": 500}
        >>> wtmaint.evaluate(["grouping/farm-12", dearer], "age", episodes=100)["scenario"].tolist()
        ['farm-12', 'scenario']
    """
    request = Request.of(
        Evaluate,
        scenario=scenario,
        policies=policies,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(resume=resume, **options))


def sensitivity(
    scenario: Source,
    policies: Policies = (),
    *,
    metric: str | None = None,
    tune_for: str | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Rank the scenario's `uncertain` inputs, or else its rates, times and prices varied by 20%.

    Args:
        scenario, set, seed, episodes: As for `load`.
        policies: By default the model's first rule, tuned. Several add `value_of_knowing`.
        metric: An indicator of the summary; by default the objective.
        tune_for: `mean`, the default, or `cvar95` for the worst 5% of episodes.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> uncertain = {
        ...     "setup_cost": {"times": {"low": 0.9, "high": 1.1}},
        ...     "life": {"times": {"low": 0.5, "high": 2}},
        ... }
        >>> keys = {"uncertain": uncertain, "draws": 20}
        >>> results = wtmaint.sensitivity("grouping/farm-12", "never", set=keys, episodes=100)
        >>> results["input"].tolist()
        ['life', 'setup_cost']
    """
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
    return _run(request.run_with(**options))


def sweep_interval(
    scenario: Source,
    start: int | None = None,
    stop: int | None = None,
    step: int | None = None,
    *,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Score the `calendar` rule over a range of intervals, with a row for each.

    Args:
        scenario, set, seed: As for `load`.
        start: The shortest interval; by default 1.
        stop: The longest interval; by default three times the best.
        step: The distance between two intervals.
        episodes: Where exact values exist, it simulates only if this is given.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.sweep_interval("grouping/farm-12", 12, 36, 12)
        >>> results["interval"].tolist()
        [12, 24, 36]
    """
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
    return _run(request.run_with(**options))


def train(
    scenario: Source | None = None,
    algo: str | Sequence[str] | None = None,
    *,
    steps: int | None = None,
    repeats: int | None = None,
    tensorboard: bool = False,
    resume: str | Path | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Learn a policy, and score it in the last row, after the rules and the optimum.

    Args:
        scenario, set, seed, episodes: As for `load`.
        algo: `ppo`, `dqn` or, in `farm`, `search`; by default the model's own choice. It may
            carry `training` keys, as in `dqn:aids=false`. Several in a list are compared.
        steps: How many decisions to learn from, in place of `training.steps`.
        repeats: Train this many seeds, and keep the one that validates best. The tables `seeds`
            and `algorithms` then compare the learners over their seeds.
        tensorboard: Write the learning curve into the run folder as it grows.
        resume: A stopped run to finish. Repeat the call that started it, and add this.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.train("inspection/blade-age", steps=1, set={"years": 1})
        >>> results["policy"].iloc[-1]
        'ppo'
    """
    request = Request.of(
        Train,
        scenario=scenario,
        algo=algo,
        steps=steps,
        repeats=repeats,
        tensorboard=tensorboard,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(resume=resume, **options))


def solve(
    scenario: Source,
    policies: Policies = (),
    *,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Find exact plans and their values, without simulation. The first is the `saved_policy`.

    Args:
        scenario, set, seed, episodes: As for `load`.
        policies: One or several; by default those that the model can solve for.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.solve("replacement/single", "age")
        >>> print(f"{results['exact'].iloc[0]:.2f}")
        39.70
    """
    request = Request.of(
        Solve, scenario=scenario, policies=policies, set=set, seed=seed, episodes=episodes
    )
    return _run(request.run_with(**options))


def sweep(
    scenario: Source | None = None,
    vary: Changes = (),
    policies: Policies = (),
    *,
    tune_for: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | Path | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Run `evaluate` in every cell of a grid of scenario keys.

    Args:
        scenario, set, seed, episodes: As for `load`.
        vary: The values of each dotted key. Values of `seed` are repeats.
        policies, tune_for: As for `evaluate`.
        workers: Run the cells in this many local processes.
        scheduler: Run them on the Dask cluster at this address.
        resume: A stopped run to finish. Repeat the call that started it, and add this.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.sweep("grouping/farm-12", {"setup_cost": [10, 50]}, "age")
        >>> results["near_best"].tolist()
        [True, False]
    """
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
    return _run(request.run_with(workers=workers, scheduler=scheduler, resume=resume, **options))


def optimize(
    scenario: Source | None = None,
    vary: Changes = (),
    policy: PolicyName | None = None,
    *,
    require: Sequence[str] | str = (),
    budget: int | None = None,
    tune_for: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | Path | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Search scenario keys and a rule's open parameters together, and return a shortlist.

    Its best row is first, and `tables["trials"]` has all that was tried. If no candidate meets the
    requirements, the closest is first, and no row has `meets` or `as_good`.

    Args:
        scenario, set, seed, episodes: As for `load`.
        vary: The values of each dotted key, as a list, or as text such as `"2..6"`.
        policy: By default the model's first rule; or a learner, if `training` keys are varied.
        require: Limits on columns of the summary, such as `"time_availability>=96"`.
        budget: The most episodes that the search may play.
        tune_for: `mean`, or `cvar95` for the worst 5% of episodes.
        workers, scheduler, resume: As for `sweep`.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> vary = {"setup_cost": "10..50"}
        >>> results = wtmaint.optimize("grouping/farm-12", vary, "age", budget=500, episodes=500)
        >>> round(results["setup_cost"][0], -1)
        np.float64(10.0)
    """
    request = Request.of(
        Optimize,
        scenario=scenario,
        vary=vary,
        policy=policy,
        require=require,
        budget=budget,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(workers=workers, scheduler=scheduler, resume=resume, **options))


def advise(
    scenario: Source,
    state: str | Path,
    today: str | date | None = None,
    policy: PolicyName | None = None,
    *,
    booked: Booked | None = None,
    date_order: DateOrder | None = None,
    tune_for: str | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Say what to do next, in `tables["plan"]`, and what it will cost, in `tables["budget"]`.

    Args:
        scenario, set, seed, episodes: As for `load`.
        state: A table with a row for each turbine or component, as it stands today.
        today: The date of that state; by default the clock's.
        policy: The one to follow; by default the best that needs no training.
        booked: A farm's charters that are agreed already, each as `"hlv=2027-06-01"`, or with
            `..LAST` or `+DAYS` after the date; or a table of them.
        date_order: `day-first`, `month-first` or `year-first`, for dates such as 03/04/2027.
        tune_for: `mean`, or `cvar95` for the worst 5% of episodes.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> state = wtmaint.init("grouping/farm-12", state=True)
        >>> results = wtmaint.advise("grouping/farm-12", state, policy="age")
        >>> results.tables["plan"].columns[:4].tolist()
        ['date', 'turbine', 'component', 'action']
    """
    request = Request.of(
        Advise,
        scenario=scenario,
        state=state,
        today=today,
        policy=policy,
        booked=booked,
        date_order=date_order,
        tune_for=tune_for,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(**options))


def backtest(
    scenario: Source,
    actual: str | Path,
    state: str | Path | None = None,
    policy: PolicyName | None = None,
    *,
    booked: Booked | None = None,
    date_order: DateOrder | None = None,
    set: Changes | None = None,
    seed: int | None = None,
    episodes: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Check a farm's model against its actual months: `tables["backtest"]` has each of them.

    Args:
        scenario, set, seed, episodes: As for `load`. The site must have those months' weather.
        actual: A table of `month` and `availability`, and perhaps `energy_mwh` and `cost`.
        state: A table of the fleet as it stood when the first month began.
        policy: By default `on-failure`.
        booked, date_order: As for `advise`. The charters are those that go with `state`.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> farm, actual = "examples/farm/known.yaml", "examples/farm/actual.csv"
        >>> wtmaint.backtest(farm, actual)["metric"].tolist()
        ['availability', 'energy_mwh', 'cost']
    """
    request = Request.of(
        Backtest,
        scenario=scenario,
        actual=actual,
        state=state,
        policy=policy,
        booked=booked,
        date_order=date_order,
        set=set,
        seed=seed,
        episodes=episodes,
    )
    return _run(request.run_with(**options))


def schedule(
    scenario: Source,
    orders: str | Path,
    forecast: str | Path | Sequence[str | Path],
    today: str | date | None = None,
    days: int | None = None,
    *,
    booked: Booked | None = None,
    late_cost: float | None = None,
    left_over_days: float | None = None,
    date_order: DateOrder | None = None,
    set: Changes | None = None,
    **options: Unpack[Options],
) -> Results:
    """Plan a farm's coming days: see `tables["schedule"]` and `tables["left_over"]`.

    Args:
        scenario: A `farm`, as for `load`.
        orders: A table of open work orders, with the columns `turbine` and `job`.
        forecast: A table of wind and waves, or several that are joined by time. It may be an
            ensemble.
        today: The first day; by default the clock's date.
        days: How many days to plan; by default as many as the forecast has, up to 14.
        booked, date_order: As for `advise`.
        late_cost: The cost of each day that an order is past its due date; by default a turbine's
            mean daily income.
        left_over_days: For how long after the plan an unfinished order is taken to wait; by
            default 7.
        set: As for `load`. Keys such as `forecast.units.wind` say how to read the forecast.
        options: `runs_dir` and `figures`; see `Options`.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("orders.csv").write_text("turbine,job\\nT7,manual reset\\n")
        >>> hours = [f"2027-03-01 {hour}:00,8,1" for hour in range(24)]
        >>> _ = Path("forecast.csv").write_text("\\n".join(["time,wind_ms,wave_m", *hours]))
        >>> results = wtmaint.schedule("farm/reference", "orders.csv", "forecast.csv", "2027-03-01")
        >>> results.tables["schedule"].loc[0, ["vessel", "turbine", "start", "end"]].tolist()
        ['ctv 1', 'T7', '08:36', '11:36']
    """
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
    return _run(request.run_with(**options))


def batch(
    jobs: str | Path | None = None,
    *,
    full: bool = False,
    set: Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | Path | None = None,
    **options: Unpack[Options],
) -> Results:
    """Run a file of jobs. It always writes run folders, because jobs pass them on.

    Args:
        jobs: A YAML file of named command lines.
        full: Also run the jobs that are marked `only_full`.
        set: `KEY=VALUE` changes to every job's scenario.
        workers, scheduler, resume: As for `sweep`.
        options: `threads`, `runs_dir` and `figures`; see `Options`.

    Example:
        >>> _ = Path("jobs.yaml").write_text("jobs: [{name: a, run: solve replacement/single}]")
        >>> wtmaint.batch("jobs.yaml", figures=False)["status"].tolist()
        ['done']
    """
    options["runs_dir"] = options.get("runs_dir") or default_runs_dir()
    request = Request.of(BatchStudy, jobs=jobs, full=full, set=set)
    return _run(request.run_with(workers=workers, scheduler=scheduler, resume=resume, **options))


def site(
    file: str | Path | Mapping[str, Any], set: Changes = (), **options: Unpack[Options]
) -> Results:
    """Sum up a site's weather, power and income, with a row for each month and one for the year.

    Args:
        file: Weather records, a site file, a scenario with a site, or a dict of a site's keys.
        set: Values to change, by the site's keys.
        options: `runs_dir` and `figures`; see `Options`.

    Example:
        >>> results = wtmaint.site({"climate": {"wind_ms": 9}})
        >>> print(f"{results['wind_ms'].iloc[-1]:.1f}")
        9.0
    """
    return _run(Request.of(SiteStudy, file=file, set=set).run_with(**options))


def fit(
    records: str | Path,
    unit: str | None = None,
    *,
    since: str | date | None = None,
    until: str | date | None = None,
    log_starts: str | date | None = None,
    short_lives: bool = False,
    turbines: int | None = None,
    date_order: DateOrder | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    kinds: Mapping[str, str] | None = None,
    register: str | Path | None = None,
    effects: ByMode | None = None,
    published: str | Path | None = None,
    vessel: ByMode | None = None,
    technicians: ByMode | None = None,
    hours: ByMode | None = None,
    parts: ByMode | None = None,
    **options: Unpack[Options],
) -> Results:
    """Fit each failure mode's life or rate, and its job, to ages, a register or work orders.

    Its `tables` hold a farm's `components`, `service`, `layout`, `state` and open `orders` too.

    Args:
        records: The table, the register or the log.
        unit: The unit of the results, and of ages whose header states none; by default years.
        since: For a log: when all parts were new.
        until: For a log or a register: when it ends.
        log_starts: When the records begin, if later than `since`. The parts in place on that
            date may have been renewed before it, so their ages are taken as unknown.
        short_lives: For a log: confirms that failures only days or weeks apart each renewed the
            part, and are no alarms or further orders for one fault.
        turbines: For a log: how many there are, with those that had no event.
        date_order: `day-first`, `month-first` or `year-first`, for dates such as 03/04/2020.
        columns: Headers by their roles, as `{"time": "Age"}`. Several may name a failure mode
            together, as `{"component": ["Assembly", "Severity"]}`.
        kinds: What the records' words mean, as `{"swap": "preventive"}`.
        register: For a log: a table of the turbines, their dates, and their changed parts.
        effects: `repair` or `renewal`, for all modes or by the words of their names.
        published: `carroll`, or a table of rates, towards which the rare modes are drawn.
        vessel: The vessel of the jobs whose records name none. A mapping by words in the modes'
            names, as `{"*": "ctv", "replacement": "hlv"}`, overrules the records for those words.
        technicians, hours, parts: The size of the team, the hours of work and the cost of parts,
            each given as `vessel` is.
        options: `runs_dir` and `figures`; see `Options`.

    Example:
        >>> _ = Path("ages.csv").write_text("years,failed\\n3,yes\\n5,yes\\n6,yes\\n7,no\\n")
        >>> wtmaint.fit("ages.csv")[["failures", "survivors"]].iloc[0].tolist()
        [3, 1]
    """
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
    return _run(request.run_with(**options))


def plot(*runs: str | Path, format: str = "png", runs_dir: str | Path | None = None) -> Results:
    """Redraw one run's figures in its folder, or overlay several runs in a new one.

    Args:
        runs: Run folders, their names within `runs_dir`, or `latest`.
        format: `png`, `svg` or `pdf`.
        runs_dir: By default `WTMAINT_RUNS_DIR`, or else `runs`.

    Example:
        >>> run = wtmaint.solve("replacement/single", "age", runs_dir="runs", figures=False)
        >>> any(wtmaint.plot(run.folder, format="svg").folder.glob("figures/*.svg"))
        True
    """
    request = Request.of(Plot, runs=runs, format=format)
    return _run(request.run_with(runs_dir=runs_dir or default_runs_dir()))


def _run(request: Request) -> Results:
    completed = execute(request, parse_job, write=request.runs_dir is not None)
    outcome = completed.outcome
    results = Results(outcome.tables["summary"])
    results.finding = outcome.finding
    results.notes = outcome.notes
    results.tables = outcome.tables
    results.folder = completed.folder
    results.saved_policy = outcome.policies.get(".")
    return results
