"""Replace what a scenario only names by its values: a table, a site file, a fitted lifetime."""

import logging
import math
import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, get_origin

import pandas as pd

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.files import locate, shown
from wtmaint.inputs.keypaths import KeyPath
from wtmaint.inputs.listed import read_list, read_mapping
from wtmaint.inputs.schema import ConflictError, Section, listed_section
from wtmaint.inputs.yamlfile import read_yaml
from wtmaint.lifetimes.lives import PER_YEAR
from wtmaint.lifetimes.verdict import Verdict, verdict_of
from wtmaint.lifetimes.weibull import SCORES, Likelihood
from wtmaint.output.csvfiles import read_table
from wtmaint.runs.folder import newest_run, read_manifest
from wtmaint.runs.request import PromisedRunError, RunLookup
from wtmaint.scenarios.sitefiles import standalone_site, standalone_turbine_types
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.section import Site, TurbineType
from wtmaint.sites.survey import Survey
from wtmaint.sites.surveying import curve_of_type, surveyed

log = logging.getLogger(__name__)


class References:
    """Reads each file once, however many cells of a sweep name it."""

    def __init__(self, lookup: RunLookup) -> None:
        self.lookup = lookup
        self._files: dict[tuple[str, Path], Node] = {}
        self._fits: dict[Path, pd.DataFrame] = {}
        self.likelihoods: dict[KeyPath, Callable[[], Likelihood | None]] = {}
        """For each fitted life of the scenario that was last resolved, what reads its law."""
        self._surveys: dict[str, Survey] = {}
        self._curves: dict[str, PowerCurve] = {}

    def opened(self, root: Node, schema: type[Scenario], key: str) -> Node:
        """`root` with the contents of the file that stands in for a section, if one does."""
        node = root.child(key)
        if (
            key not in {*schema.tables, "site"} & schema.model_fields.keys()
            or not node
            or not isinstance(node.value, str)
            or node.value in schema.tables.get(key, ())
        ):
            return root
        self.lookup.require_present(node.value)
        path = locate(node.value, node.folder)
        if (key, path) not in self._files:
            try:
                self._files[key, path] = (
                    _site_file(path) if key == "site" else _table(path, schema, key)
                )
            except InputError as error:
                raise error.named_at(node.place) from None
        return root.with_child(key, self._files[key, path])

    def resolved(self, root: Node, schema: type[Scenario], faults: list[Fault]) -> Node:
        try:
            for key in (*schema.tables, "site"):
                root = self.opened(root, schema, key)
        except InputError as error:
            raise InputError.of([*faults, *error.faults]) from None
        if site := root.child("site"):
            root = root.with_child("site", standalone_site(site))
        if types := root.child("turbine_types"):
            root = root.with_child("turbine_types", standalone_turbine_types(types))
        self.likelihoods = {}
        return self._with_fits(root, (), faults)

    def survey(self, scenario: Scenario, root: Node) -> None:
        """Read the site's files now, so that the scenario needs none when it runs."""
        if (site := getattr(scenario, "site", None)) is None:
            return
        curves = {
            name: self._curve(site, turbine_type, root.closest(["turbine_types", name]).place)
            for name, turbine_type in getattr(scenario, "turbine_types", {}).items()
        }
        try:
            if (keys := site.model_dump_json()) not in self._surveys:
                self._surveys[keys] = surveyed(site).survey
            site.attach(self._surveys[keys].with_curves(curves))
            site.survey.require_every_month()
            scenario.require_of_site()
        except ConflictError as conflict:
            raise conflict.as_input_error(root) from None
        except InputError as error:
            raise error.named_at(root.closest(["site"]).place) from None

    def _curve(self, site: Site, turbine_type: TurbineType, place: Place) -> PowerCurve:
        if (keys := turbine_type.model_dump_json()) not in self._curves:
            try:
                self._curves[keys] = curve_of_type(site, turbine_type)
            except InputError as error:
                raise error.named_at(place) from None
        return self._curves[keys]

    def _with_fits(self, node: Node, path: KeyPath, faults: list[Fault]) -> Node:
        if isinstance(node.value, list):
            items = enumerate(node.value)
            return replace(node, value=[self._with_fits(v, (*path, k), faults) for k, v in items])
        if not isinstance(node.value, dict):
            return node
        if not (run := node.child("fit")) or run.value is None:
            keys = node.value.items()
            return replace(node, value={k: self._with_fits(v, (*path, k), faults) for k, v in keys})
        # If the fit cannot be read, this stand-in lets the rest of the scenario be checked.
        law = {"shape": 2.0, "scale_years": 10.0}
        try:
            law, self.likelihoods[path] = self._fitted(run, node.child("component"))
        except PromisedRunError as promise:
            self.likelihoods[path] = lambda: None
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
            self.likelihoods.pop(path, None)
        return replace(node, value=Node.wrap(law, run.place).value | others)

    def _fitted(
        self, run: Node, component: Node | None
    ) -> tuple[dict[str, float], Callable[[], Likelihood]]:
        """The likeliest law, and what reads the likelihood if that is wanted too."""
        folder = self._fit_run(str(run.value), run.folder)
        place = Place(shown(folder))
        rows = self._fit_rows(folder)
        if component is None or component.value is None:
            if len(rows) > 1:
                hint = f"Add `component:`. {suggest('', rows)}"
                raise InputError(f"the run fits {len(rows)} components", place, hint)
            name = next(iter(rows))
        else:
            name = next((k for k in rows if k.casefold() == str(component.value).casefold()), "")
            if not name:
                asked = str(component.plain())
                raise InputError(f"the run fits no {quoted(asked)}", place, suggest(asked, rows))
        row = rows[name]
        if math.isnan(row["shape"]):
            hint = "Give `shape` and `scale_years` from another source."
            raise InputError(f"{quoted(name)} has no fit: {row['verdict']}", place, hint)
        if verdict_of(row) is Verdict.TOO_FEW_TO_TRUST:
            log.warning("the life of %s rests on only %d failures", quoted(name), row["failures"])
        if row.get("in_doubt", False):
            log.warning("the life of %s rests on records that may have been misread", quoted(name))
        per_year = PER_YEAR[row["unit"]]
        law = {"shape": row["shape"], "scale_years": row["scale"] / per_year}
        return law, partial(_likelihood, folder / "likelihood.csv", name, per_year)

    def _fit_run(self, name: str, folder: Path) -> Path:
        """The run's folder. `latest` means the newest `fit` run, and not the newest of any kind."""
        if name == "latest":
            return newest_run(self.lookup.runs_dir, "fit", finished=True)
        path = locate(name, folder)
        found = self.lookup.finished_run(path if os.path.lexists(path) else name)
        if (study := read_manifest(found)["study"]) != "fit":
            raise InputError(f"this is a run of `{study}`, and not of `fit`", Place(shown(found)))
        return found

    def _fit_rows(self, folder: Path) -> dict[str, dict[Any, Any]]:
        if folder not in self._fits:
            self._fits[folder] = read_table(folder / "summary.csv")
        try:
            numbers = dict.fromkeys(("shape", "shape_low", "shape_high", "scale"), float)
            table = self._fits[folder].astype({**numbers, "failures": int, "verdict": str})
            if table.empty or not table["unit"].isin(list(PER_YEAR)).all():
                raise ValueError("no known unit")
            return {str(row["component"]): row for row in table.to_dict("records")}
        except (KeyError, ValueError, TypeError):
            raise InputError("the file is damaged", Place(shown(folder / "summary.csv"))) from None


def _likelihood(path: Path, component: str, per_year: int) -> Likelihood:
    if not path.exists():
        raise InputError("the run has no likelihood.csv", Place(shown(path.parent)), "Fit again.")
    table = read_table(path)
    try:
        rows = table[table["component"] == component]
        shapes, scales = rows[["shape", "scale"]].to_numpy(float).T.reshape(2, len(SCORES), -1)
        return Likelihood(
            shapes=tuple(shapes[:, 0].clip(max=100).tolist()),
            scales_years=tuple(map(tuple, (scales / per_year).tolist())),
        )
    except (KeyError, ValueError):
        raise InputError("the file is damaged", Place(shown(path))) from None


def _site_file(path: Path) -> Node:
    if path.suffix.lower() in (".csv", ".txt", ".dat", ".gz", ".zip", ".xlsx", ".nc", ".parquet"):
        hint = f"Write `site: {{weather: {path.name}, power_curve: ..., price_per_mwh: ...}}`."
        raise InputError("`site` takes a YAML file, and this looks like a table", hint=hint)
    faults: list[Fault] = []
    root = read_yaml(path, faults)
    refuse(faults)
    return root


def _table(path: Path, schema: type[Section], key: str) -> Node:
    annotation = schema.model_fields[key].annotation
    if get_origin(annotation) is dict:
        return read_mapping(path, listed_section(annotation), key.removesuffix("s"))
    return read_list(path, listed_section(annotation))
