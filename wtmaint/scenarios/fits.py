"""Replace a scenario's references to `fit` runs by their numbers: a life, a component, a table."""

import logging
import math
import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from wtmaint.engine.laws import Uncertainty
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, suggest
from wtmaint.inputs.files import locate, shown
from wtmaint.inputs.keypaths import KeyPath
from wtmaint.lifetimes.farmtables import Row, job_of, law_of
from wtmaint.lifetimes.lives import PER_YEAR
from wtmaint.lifetimes.rates import spread_of
from wtmaint.lifetimes.verdict import Effect, Verdict, verdict_of
from wtmaint.lifetimes.weibull import SCORES, Likelihood
from wtmaint.output.csvfiles import read_table
from wtmaint.runs.folder import newest_run, read_manifest
from wtmaint.runs.request import PromisedRunError, RunLookup

log = logging.getLogger(__name__)

Laws = dict[KeyPath, Callable[[], Uncertainty | None]]
"""For each fitted life or rate, what reads its uncertainty. That is None if it has none to give."""

_LAWS = ("rate_per_year", "life", "erosion")
_NUMBERS = ("shape", "shape_low", "shape_high", "scale")
_OF_A_FARM = ("rate_per_year", "turbine_years", "published_rate", "hours", "technicians", "parts")
"""Runs of release 0.1 lack these columns."""
_HOW_TO_GET = {
    "components": "Fit again, if that run is of an earlier release.",
    "service": "Give that fit the word for a service, as in --kind PM02=service.",
    "layout": "Fit a log of work orders that names its turbines.",
}


class Fits:
    def __init__(self, lookup: RunLookup) -> None:
        self.lookup = lookup
        self.laws: Laws = {}
        """Those of the scenario that was last resolved."""
        self._summaries: dict[Path, dict[str, Row]] = {}

    def table(self, run: Node, key: str) -> Path:
        """The file of a run that stands for one of a farm's tables."""
        path = self._folder(run) / f"{key}.csv"
        if not path.exists():
            hint = _HOW_TO_GET[key]
            raise InputError(f"the run has no {path.name}", Place(shown(path.parent)), hint)
        return path

    def resolved(self, root: Node, failing: list[str], faults: list[Fault]) -> Node:
        """`failing` names the lists whose items may have a `rate_per_year`."""
        self.laws = {}
        for key in failing:
            if (items := root.child(key)) and isinstance(items.value, list):
                rows = [self._component(row, (key, k), faults) for k, row in enumerate(items.value)]
                root = root.with_child(key, replace(items, value=rows))
        return self._with_lives(root, (), None, faults)

    def _component(self, item: Node, path: KeyPath, faults: list[Fault]) -> Node:
        """With `fit`, an item takes what it lacks from the run's mode of the same name."""
        name = item.child("name")
        run = item.child("fit")
        if name is None or run is None or run.value is None:
            if name and (folder := _run_that_wrote(item)):
                self._enter_law(item, path, folder, str(name.value))
            return item
        item = item.without("fit")
        try:
            folder = self._folder(run)
            row = self._row(folder, name)
            given = item.plain()
            keys = {} if given.keys() & _LAWS else self._law(row, folder)
            keys |= {k: v for k, v in job_of(row).items() if k != "hours" or "phases" not in given}
        except InputError as error:
            faults += error.named_at(run.place).faults
            keys = {"hours": 1} | ({} if item.plain().keys() & _LAWS else {"rate_per_year": 0})
            return item.over(Node.wrap(keys, run.place))  # So that the rest can be checked.
        item = item.over(Node.wrap(keys, run.place))
        self._enter_law(item, path, folder, str(name.value))
        return item

    def _law(self, row: Row, folder: Path) -> dict[str, Any]:
        if not (law := law_of(row)):
            hint = "Give it a `rate_per_year`, or fit again with --published."
            problem = f"{quoted(row['component'])} has no fitted rate"
            raise InputError(problem, Place(shown(folder)), hint)
        _warn_of_doubt(row, "rate")
        return law

    def _enter_law(self, item: Node, path: KeyPath, folder: Path, name: str) -> None:
        """Say where the uncertainty of an item's law is to be read, if `uncertain` asks for it."""

        def read(key: str) -> Uncertainty | None:
            row = self._summary(folder).get(name.casefold())
            if row is None or law_of(row) != {key: item.plain()[key]}:
                log.warning("the `%s` of %s is not the fit's, and is not drawn", key, quoted(name))
                return None
            return _of_life(folder, row) if key == "life" else _of_rate(row)

        for key in item.plain().keys() & {"life", "rate_per_year"}:
            self.laws[*path, key] = partial(read, key)

    def _with_lives(
        self, node: Node, path: KeyPath, owner: Node | None, faults: list[Fault]
    ) -> Node:
        """`owner` is the name of the item within which the node lies."""
        if isinstance(node.value, list):
            items = enumerate(node.value)
            inner = [self._with_lives(item, (*path, k), None, faults) for k, item in items]
            return replace(node, value=inner)
        if not isinstance(node.value, dict):
            return node
        if not (run := node.child("fit")) or run.value is None:
            owner = node.child("name") or owner
            keys = node.value.items()
            return replace(
                node, value={k: self._with_lives(v, (*path, k), owner, faults) for k, v in keys}
            )
        # If the fit cannot be read, this stand-in lets the rest of the scenario be checked.
        law = {"shape": 2.0, "scale_years": 10.0}
        try:
            law, self.laws[path] = self._life(run, node.child("component"), owner)
        except PromisedRunError as promise:
            self.laws[path] = lambda: None
            if promise.study != "fit":
                faults.append(Fault(f"that job runs `{promise.study}`, and not `fit`", run.place))
        except InputError as error:
            faults += error.named_at(run.place).faults
        # The fit replaces a shape or scale inherited from another file, but not one from a flag.
        others = {
            key: other
            for key, other in node.without("fit").without("component").value.items()
            if not (
                key.startswith(("shape", "scale_"))
                and other.place.line
                and other.place.source != run.place.source
            )
        }
        if any(key.startswith("scale_") for key in others):
            del law["scale_years"]
        if any(other.value is not None for other in others.values()):
            self.laws.pop(path, None)
        return replace(node, value=Node.wrap(law, run.place).value | others)

    def _life(
        self, run: Node, component: Node | None, owner: Node | None
    ) -> tuple[dict[str, float], Callable[[], Uncertainty]]:
        """The likeliest law, and what reads the likelihood if that is wanted too."""
        folder = self._folder(run)
        place = Place(shown(folder))
        rows = self._summary(folder)
        if component is not None and component.value is not None:
            row = self._row(folder, component)
        elif len(rows) == 1:
            (row,) = rows.values()
        elif owner and str(owner.value).casefold() in rows:
            row = self._row(folder, owner)
        else:
            hint = f"Add `component:`. {suggest('', (row['component'] for row in rows.values()))}"
            raise InputError(f"the run fits {len(rows)} components", place, hint)
        name = quoted(row["component"])
        if row.get("effect") == Effect.REPAIR:
            hint = (
                f"Give the component `rate_per_year: {row['rate_per_year']:.4g}`; or, if its jobs "
                "do renew it, fit again with --effect."
            )
            raise InputError(f"{name} is repaired and not renewed, so it has no life", place, hint)
        if math.isnan(row["shape"]):
            hint = "Give `shape` and `scale_years` from another source."
            raise InputError(f"{name} has no fit: {row['verdict']}", place, hint)
        if verdict_of(row) is Verdict.TOO_FEW_TO_TRUST:
            log.warning("the life of %s rests on only %d failures", name, row["failures"])
        _warn_of_doubt(row, "life")
        law = {"shape": row["shape"], "scale_years": row["scale"] / PER_YEAR[row["unit"]]}
        return law, partial(_of_life, folder, row)

    def _folder(self, run: Node) -> Path:
        """`latest` means the newest `fit` run, and not the newest of any kind."""
        name = str(run.value)
        if name == "latest":
            return newest_run(self.lookup.runs_dir, "fit", finished=True)
        path = locate(name, run.folder)
        found = self.lookup.finished_run(path if os.path.lexists(path) else name)
        if (study := read_manifest(found)["study"]) != "fit":
            raise InputError(f"this is a run of `{study}`, and not of `fit`", Place(shown(found)))
        return found

    def _row(self, folder: Path, name: Node) -> Row:
        rows = self._summary(folder)
        if (row := rows.get(str(name.value).casefold())) is None:
            asked = str(name.plain())
            hint = suggest(asked, (row["component"] for row in rows.values()))
            hint += " If another fit was meant, name its run; `latest` is the newest."
            raise InputError(f"the run fits no {quoted(asked)}", Place(shown(folder)), hint)
        return row

    def _summary(self, folder: Path) -> dict[str, Row]:
        """Its rows, by their components in lower case."""
        if folder not in self._summaries:
            self._summaries[folder] = _read_summary(folder / "summary.csv")
        return self._summaries[folder]


def _read_summary(path: Path) -> dict[str, Row]:
    table = read_table(path)
    table = table.assign(
        **{name: math.nan for name in (*_OF_A_FARM, "vessel") if name not in table}
    )
    try:
        numbers = dict.fromkeys((*_NUMBERS, *_OF_A_FARM), float)
        table = table.astype({**numbers, "failures": int, "verdict": str, "component": str})
        if table.empty or not table["unit"].isin(list(PER_YEAR)).all():
            raise ValueError("no known unit")
    except (KeyError, ValueError, TypeError):
        raise InputError("the file is damaged", Place(shown(path))) from None
    return {row["component"].casefold(): row for row in table.to_dict("records")}


def _run_that_wrote(item: Node) -> Path | None:
    """The folder of an item's table, if that is a fit's own `components.csv`."""
    name = item.value["name"]
    is_in_a_run = (
        name.place.source.endswith("components.csv") and (name.folder / "run.json").exists()
    )
    return name.folder if is_in_a_run and (name.folder / "summary.csv").exists() else None


def _warn_of_doubt(row: Row, law: str) -> None:
    if row.get("in_doubt", False):
        name = quoted(row["component"])
        log.warning("the %s of %s rests on records that may have been misread", law, name)


def _of_rate(row: Row) -> Uncertainty:
    """With a prior that is flat in its logarithm, a rate has a gamma law about its estimate."""
    years = row["turbine_years"] + (1 / row["published_rate"] if row["is_drawn"] else 0.0)
    low, high = spread_of(row["rate_per_year"], row["rate_per_year"] * years)
    return Uncertainty(low=low, high=high, law="gamma")


def _of_life(folder: Path, row: Row) -> Uncertainty:
    path = folder / "likelihood.csv"
    if not path.exists():
        raise InputError("the run has no likelihood.csv", Place(shown(folder)), "Fit again.")
    table = read_table(path)
    try:
        rows = table[table["component"] == row["component"]]
        shapes, scales = rows[["shape", "scale"]].to_numpy(float).T.reshape(2, len(SCORES), -1)
        likelihood = Likelihood(
            shapes=tuple(shapes[:, 0].clip(max=100).tolist()),
            scales_years=tuple(map(tuple, (scales / PER_YEAR[row["unit"]]).tolist())),
        )
    except (KeyError, ValueError):
        raise InputError("the file is damaged", Place(shown(path))) from None
    return Uncertainty(likelihood=likelihood)
