"""`init` and `list`: a file to start from, and what there is to choose from."""

from datetime import date, timedelta
from importlib import resources
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.model import Model
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.files import shown
from wtmaint.models import MODELS
from wtmaint.output.atomic import write_bytes
from wtmaint.output.csvfiles import as_csv
from wtmaint.runs.folder import read_manifest, run_folders, status_of
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.loading import bundled_scenarios, load

Rows = list[dict[str, Any]]
_EXAMPLE_TURBINES = 3


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"unknown model {quoted(name)}", hint=suggest(name, MODELS))
    return MODELS[name]


def write_template(model: str, file: Path | None = None, state: bool = False) -> Path:
    text = _state_template(model) if state else model_named(model).template()
    path = file or Path(f"{Path(model).stem}-state.csv" if state else f"{model}.yaml")
    try:
        if path.exists() or path.is_symlink():
            raise InputError("the file exists already", Place(shown(path)), "Give another name.")
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, text.encode())
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", Place(shown(path))) from None
    return path


def _state_template(model: str) -> str:
    """For the model's template scenario, or for any that is named in its place."""
    if "/" not in model and "." not in model:
        model = str(resources.files(model_named(model).package) / "template.yaml")
    scenario, _ = load(model, [], RunLookup())
    return as_csv(pd.DataFrame(_example_state(scenario.state_form(), date.today())))


def _example_state(form: StateForm, today: date) -> Rows:
    """A row for each part, with made-up values that show what goes where."""
    rows: Rows = []
    columns = [name for name in form.columns if form.only_for.get(name, True)]
    for number in range(form.turbines or _EXAMPLE_TURBINES):
        renewed = today - timedelta(days=200 + 173 * number % 1300)
        examples = {
            "last_renewed": renewed,
            "last_inspected": today - timedelta(days=30 + 41 * number % 150),
            "last_serviced": today - timedelta(days=20 + 37 * number % 340),
            "failed": "no",
            "defect": "no",
            "remaining_life_days": "" if "defect" in columns else 4 + 29 * number % 200,
            "damage": round(0.15 + 0.13 * (number % 5), 2),
        }
        turbine = form.names[number] if form.names else f"T{number + 1:02}"
        for part, count in form.components.items():
            cells = {
                name: examples.get(name, "") if part in form.only_for.get(name, [part]) else ""
                for name in columns
            }
            dates = {"last_renewed": ""} if part in form.ageless else {}
            if form.has(turbine, part):
                rows += [{"turbine": turbine, "component": part, **cells, **dates}] * count
    blank = dict.fromkeys(columns, "") | {"failed": "no", "last_renewed": today}
    return rows + [{"turbine": "", "component": name, **blank} for name in form.shared]


def scenarios() -> Rows:
    """A bundled scenario's first line says what it is."""
    return [
        {"scenario": name, "description": path.read_text("utf-8").partition("\n")[0].lstrip("# ")}
        for name, path in bundled_scenarios().items()
    ]


def policies() -> Rows:
    rows = [
        {
            "model": name,
            "policy": rule.name,
            "description": "; ".join(
                [rule.meaning, *(f"{p.name}: {p.meaning}" for p in rule.parameters)]
            ),
        }
        for name, model in MODELS.working().items()
        for rule in model.rules
    ]
    shared = {
        "ppo": "trained on the spot with PPO; seed; clone: only imitate; any `training` key",
        "dqn": "trained on the spot with DQN; seed; clone: only imitate; any `training` key",
        "search": "in `farm`, a network that corrects a rule, trained on the spot; seed, clone",
        "RUN": "the policy that a `train` or `solve` run saved; `latest` is the newest run",
    }
    return rows + [{"model": "any", "policy": k, "description": v} for k, v in shared.items()]


def runs(runs_dir: Path) -> Rows:
    rows = []
    for folder in run_folders(runs_dir):
        row: dict[str, Any] = {"run": str(folder), "status": "damaged", "seconds": None}
        try:
            row["status"] = status_of(folder)
            row["seconds"] = read_manifest(folder)["seconds"] or None
        except InputError:
            pass
        rows.append(row)
    return rows
