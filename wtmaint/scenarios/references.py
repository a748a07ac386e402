"""Replace what a scenario only names by its values: a table, a site file, a fit."""

from dataclasses import replace
from pathlib import Path
from typing import get_args, get_origin

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.columns import ColumnKey
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, refuse
from wtmaint.inputs.files import locate
from wtmaint.inputs.listed import read_list, read_mapping
from wtmaint.inputs.schema import ConflictError, Section, listed_section
from wtmaint.inputs.yamlfile import read_yaml
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.fits import Fits
from wtmaint.scenarios.sitefiles import standalone_site, standalone_turbine_types
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.section import Site, TurbineType
from wtmaint.sites.survey import Survey
from wtmaint.sites.surveying import curve_of_type, surveyed

_FITTED_TABLES = ("components", "service", "layout")
"""These may be `{fit: RUN}`. Any keys beside that fill the table's empty cells."""


class References:
    """Reads each file once, however many cells of a sweep name it."""

    def __init__(self, lookup: RunLookup) -> None:
        self.lookup = lookup
        self._files: dict[tuple[str, Path], Node] = {}
        self.fits = Fits(lookup)
        self._surveys: dict[str, Survey] = {}
        self._curves: dict[str, PowerCurve] = {}

    def opened(self, root: Node, schema: type[Scenario], key: str) -> Node:
        """`root` with the contents of the file that stands in for a section, if one does."""
        node = root.child(key)
        if key not in {*schema.tables, "site"} & schema.model_fields.keys() or not node:
            return root
        if key in _FITTED_TABLES and _failing(schema) and (run := node.child("fit")) and run.value:
            try:
                table = self._read(self.fits.table(run, key), schema, key)
            except InputError as error:
                raise error.named_at(run.place) from None
            rows = [row.over(node.without("fit")) for row in table.value]
            return root.with_child(key, replace(table, value=rows))
        if not isinstance(node.value, str) or node.value in schema.tables.get(key, ()):
            return root
        self.lookup.require_present(node.value)
        path = locate(node.value, node.folder)
        try:
            return root.with_child(key, self._read(path, schema, key))
        except InputError as error:
            raise error.named_at(node.place) from None

    def _read(self, path: Path, schema: type[Scenario], key: str) -> Node:
        if (key, path) not in self._files:
            self._files[key, path] = (
                _site_file(path) if key == "site" else _table(path, schema, key)
            )
        return self._files[key, path]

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
        return self.fits.resolved(root, _failing(schema), faults)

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
    item = listed_section(annotation)
    return read_list(path, item, also=_columns_of_fits(item))


def _failing(schema: type[Scenario]) -> list[str]:
    """The tables whose items may fail at a rate, as a farm's components do."""
    fields = (key for key in schema.tables if key in schema.model_fields)
    items = {key: listed_section(schema.model_fields[key].annotation) for key in fields}
    return [key for key, item in items.items() if "rate_per_year" in item.model_fields]


def _columns_of_fits(item: type[Section]) -> list[ColumnKey]:
    """`life_fit` and `life_component` for each life, and `fit` for a whole component."""
    paths: list[tuple[str, ...]] = [("fit",)] if "rate_per_year" in item.model_fields else []
    for name, field in item.model_fields.items():
        if Lifetime in (field.annotation, *get_args(field.annotation)):
            paths += [(name, "fit"), (name, "component")]
    return [ColumnKey(path, "text") for path in paths]
