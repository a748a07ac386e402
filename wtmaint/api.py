"""The commands as functions. They return pandas tables, and write only when given `runs_dir`.

A scenario is a path, a bundled name, a dict of keys, or what `load` returned. A policy is spelt
as on the command line, or is a function from a batch of observations to a batch of actions.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, ClassVar, TypedDict, Unpack

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.errors import InputError as InputError
from wtmaint.runs.folder import default_runs_dir
from wtmaint.runs.request import Request, RunLookup
from wtmaint.runs.runner import execute
from wtmaint.scenarios import catalogue, loading
from wtmaint.scenarios.choices import Named
from wtmaint.scenarios.loading import Changes, Source


class Results(pd.DataFrame):
    """The rows of `summary.csv`. Tables derived from it are plain DataFrames."""

    _metadata: ClassVar[list[str]] = ["finding", "notes", "tables", "folder", "saved_policy"]
    finding: str
    notes: list[str]
    tables: Mapping[str, pd.DataFrame]
    """Every table of the run, such as `episodes` and `events`."""
    folder: Path | None
    """The run folder, if one was written."""
    saved_policy: Any
    """What `train` learned or `solve` found. Pass it on as a policy."""


class Means(TypedDict, total=False):
    """How to run; none of it changes a result."""

    threads: int | None
    runs_dir: str | Path | None
    figures: bool


class Shared(Means, total=False):
    """The shared flags. `set` takes values by their dotted keys."""

    set: Changes
    seed: int | None
    episodes: int | None


def load(
    scenario: Source, set: Changes = (), *, seed: int | None = None, episodes: int | None = None
) -> Scenario:
    """A checked, frozen scenario. Raises `InputError` with all of its faults."""
    changes = loading.read_changes(set, seed=seed, episodes=episodes)
    return loading.load(scenario, changes, RunLookup())[0]


validate = load


def init(model: str, file: str | Path | None = None, *, state: bool = False) -> Path:
    """Write a commented scenario to start from, or a state file for `advise`."""
    return catalogue.write_template(model, Path(file) if file else None, state)


def simulate(
    scenario: Source,
    policy: Named | None = None,
    *,
    trace: int = 3,
    tune_for: str = "mean",
    **shared: Unpack[Shared],
) -> Results:
    """Play one policy. `tables["events"]` holds the first `trace` episodes' events."""
    return _run(
        "simulate", scenario=scenario, policy=policy, trace=trace, tune_for=tune_for, **shared
    )


def evaluate(
    scenario: Source,
    policies: Named | Sequence[Named] = (),
    *,
    tune_for: str = "mean",
    **shared: Unpack[Shared],
) -> Results:
    """Compare policies on the same futures; by default the tuned rules and the optimum."""
    return _run("evaluate", scenario=scenario, policies=policies, tune_for=tune_for, **shared)


def sweep_interval(
    scenario: Source,
    start: int | None = None,
    stop: int | None = None,
    step: int | None = None,
    **shared: Unpack[Shared],
) -> Results:
    """The objective against the calendar's interval, from `start` to `stop` inclusive."""
    return _run("sweep-interval", scenario=scenario, start=start, stop=stop, step=step, **shared)


def train(
    scenario: Source | None = None,
    algo: str | None = None,
    *,
    steps: int | None = None,
    repeats: int | None = None,
    tensorboard: bool = False,
    resume: str | Path | None = None,
    **shared: Unpack[Shared],
) -> Results:
    """Learn a policy, and score it in the last row, after the rules and the optimum."""
    learning = {"algo": algo, "steps": steps, "repeats": repeats, "tensorboard": tensorboard}
    return _run("train", scenario=scenario, resume=resume, **learning, **shared)


def solve(
    scenario: Source, policies: Named | Sequence[Named] = (), **shared: Unpack[Shared]
) -> Results:
    """Exact plans and their values."""
    return _run("solve", scenario=scenario, policies=policies, **shared)


def sweep(
    scenario: Source | None = None,
    vary: Changes = (),
    policies: Named | Sequence[Named] = (),
    *,
    tune_for: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | Path | None = None,
    **shared: Unpack[Shared],
) -> Results:
    """`evaluate` over a grid; `vary` gives each dotted key its values."""
    pool = {"workers": workers, "scheduler": scheduler, "resume": resume}
    return _run(
        "sweep",
        scenario=scenario,
        vary=vary,
        policies=policies,
        tune_for=tune_for,
        **pool,
        **shared,
    )


def advise(
    scenario: Source,
    state: str | Path,
    today: str | date | None = None,
    policy: Named | None = None,
    *,
    date_order: str | None = None,
    tune_for: str | None = None,
    **shared: Unpack[Shared],
) -> Results:
    """What to do next, from a state file; see `tables["plan"]` and `tables["budget"]`."""
    asked = {"policy": policy, "date_order": date_order, "tune_for": tune_for}
    return _run("advise", scenario=scenario, state=state, today=today, **asked, **shared)


def batch(
    jobs: str | Path | None = None,
    *,
    full: bool = False,
    set: Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | Path | None = None,
    **means: Unpack[Means],
) -> Results:
    """Run a file of jobs. It always writes, since jobs pass run folders on; see `status`."""
    means["runs_dir"] = means.get("runs_dir") or default_runs_dir()
    return _run(
        "batch",
        jobs=jobs,
        full=full,
        set=set,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
        **means,
    )


def site(
    file: str | Path | Mapping[str, Any], set: Changes = (), **means: Unpack[Means]
) -> Results:
    """A site's months, from weather records, a site file or a dict of a site's keys."""
    return _run("site", file=file, set=set, **means)


def fit(
    records: str | Path,
    unit: str | None = None,
    *,
    since: str | date | None = None,
    until: str | date | None = None,
    turbines: int | None = None,
    date_order: str | None = None,
    columns: Mapping[str, str] | None = None,
    kinds: Mapping[str, str] | None = None,
    **means: Unpack[Means],
) -> Results:
    """A Weibull law for each component of a lifetime table or an event log."""
    watch = {"since": since, "until": until, "turbines": turbines, "date_order": date_order}
    return _run("fit", records=records, unit=unit, columns=columns, kinds=kinds, **watch, **means)


def plot(*runs: str | Path, format: str = "png", runs_dir: str | Path | None = None) -> Results:
    """Redraw one run's figures in its folder, or overlay several in a new one."""
    return _run("plot", runs=runs, format=format, runs_dir=runs_dir or default_runs_dir())


def _run(study: str, figures: bool = True, **given: Any) -> Results:
    from wtmaint.cli.commands import parse_job

    means = {key: given.pop(key, None) for key in ("threads", "workers", "scheduler", "resume")}
    runs_dir = given.pop("runs_dir", None)
    arguments = {key: value for key, value in given.items() if value is not None}
    lookup = RunLookup(Path(runs_dir or default_runs_dir()), parse_command=parse_job)
    request = Request(study, arguments, figures=figures, **means)
    report = execute(request, lookup, write=runs_dir is not None)

    outcome, results = report.outcome, Results(report.outcome.tables["summary"])
    results.finding, results.notes, results.tables = outcome.finding, outcome.notes, outcome.tables
    results.folder, results.saved_policy = report.folder, outcome.policies.get(".")
    return results
