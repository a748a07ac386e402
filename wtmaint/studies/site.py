"""`site`: what a site's files hold, month by month."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wtmaint.inputs.document import Node, split_key
from wtmaint.inputs.errors import Fault, InputError, Place
from wtmaint.inputs.fields import MONTHS, by_month
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import check
from wtmaint.inputs.yamlfile import read_yaml, to_yaml
from wtmaint.numerics.arrays import Floats
from wtmaint.output.views import site_months
from wtmaint.output.wording import amount
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.loading import Changes, Draft, find_file, read_changes
from wtmaint.scenarios.sitefiles import standalone_site
from wtmaint.sites.section import Site
from wtmaint.sites.survey import Survey
from wtmaint.sites.surveying import fit_cosine, surveyed

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart


class SiteStudy(Study):
    name = "site"

    def __init__(
        self, lookup: RunLookup, file: str | Path | Mapping[str, Any], set: Changes = ()
    ) -> None:
        faults: list[Fault] = []
        if isinstance(file, Mapping):
            root = Node.wrap(file, Place("site"))
            self.subject = "site"
        else:
            lookup.require_present(file)
            root = _read(file, lookup, faults)
            self.subject = Path(file).name.partition(".")[0]
        for key, node in read_changes(set):
            root = root.assign(split_key(key.removeprefix("site.")), node)
        self.site = surveyed(check(standalone_site(root), Site, faults))
        self.survey = self.site.survey

    def run(self, context: Context) -> Outcome:
        summary = pd.DataFrame({"month": [*range(1, 13), "all"], **self.survey.months})
        tables = {"summary": summary}
        notes = [f"{note.text}." for note in self.survey.notes]
        if cosine := fit_cosine(self.survey.months.get("income_per_day", (math.nan,))):
            summary["income_cosine"] = [*by_month(cosine), cosine.mean]
            tables["cosine"] = pd.DataFrame([cosine.model_dump()])
            fitted = ", ".join(f"{key}: {value:.5g}" for key, value in cosine)
            notes.append(f"the cosine fit is income_per_day: {{{fitted}}}.")
        if self.survey.weather and self.survey.weather.has_wind:
            tables["wind_speeds"] = _wind_speeds(self.survey)
        with context.progress("generating weather", None):
            columns, remarks = _access_and_generated(self.site)
        tables["summary"] = summary.assign(**columns)
        notes = remarks + notes
        written = to_yaml(self.site.model_dump(mode="json", exclude_defaults=True))
        return Outcome(
            tables, _finding(self.survey.months), notes, files={"site.yaml": written.encode()}
        )

    @staticmethod
    def charts(model: str | None) -> Mapping[str, "Chart"]:
        from wtmaint.output.sitecharts import CHARTS

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return site_months(summary)


def _read(file: str | Path, lookup: RunLookup, faults: list[Fault]) -> Node:
    """A site file's keys, or those of a scenario's site, or just the name of a weather file."""
    path = find_file(file) if not Path(file).suffix else Path(file)
    if path.suffix.lower() not in (".yaml", ".yml"):
        return Node.wrap({"weather": str(file)}, Place(str(file)))
    root = read_yaml(path, faults)
    if not (root.child("model") or root.child("extends")):
        return root
    site = Draft.read(path, lookup).opened("site").root.child("site")
    if site is None or site.value is None:
        raise InputError("the scenario has no `site`", root.place, "Name a weather or site file.")
    return site


def _access_and_generated(site: Site) -> tuple[dict[str, Floats], list[str]]:
    """Further columns for the twelve months and the year, and notes on them."""
    from wtmaint.sites import comparison  # It imports Numba.

    survey = site.survey
    window = comparison.working_window(site)
    limits = f"{window.wind_ms} m/s {'at the hub' if site.hub_height_m else 'as measured'}"
    if window.wave_m is not None:
        limits = f"{window.wave_m} m waves and {limits}"
    notes = [
        f"access is the share of moments that start {window.hours:g} hours within {limits}; the "
        "site's `access` key changes that."
    ]
    columns = {}
    if survey.weather:
        columns["access"] = comparison.recorded_access(site)
        months = zip(MONTHS, columns["access"], survey.months["wind_ms"], strict=False)
        if lacking := [name for name, share, wind in months if math.isnan(share) and wind >= 0]:
            needed = "wind" if window.wave_m is None else "both wind and waves"
            notes.append(
                f"the records give no access for {joined(lacking, most=3)}, since they have no "
                f"{window.hours:g} hours on end with {needed}."
            )
    if survey.months_without("wind_ms"):
        return columns, [*notes, "no weather is generated, since that needs all twelve months."]
    notes.append(f"the figures in brackets are from {comparison.YEARS} generated years.")
    return columns | comparison.generated_months(site), notes


def _wind_speeds(survey: Survey) -> pd.DataFrame:
    """The share of the records in each half m/s, at the hub if there is a turbine."""
    assert survey.weather
    wind = survey.weather.wind[~np.isnan(survey.weather.wind)]
    if survey.curve:
        wind = survey.hub_factor * wind
    reach = int(2 * survey.curve.speeds[-1]) + 3 if survey.curve else 0
    shares = np.bincount(np.round(2 * wind).astype(int), minlength=reach) / len(wind)
    table = pd.DataFrame({"wind_ms": np.arange(len(shares)) / 2, "share": shares})
    if survey.curve:
        table["power_kw"] = survey.curve(table["wind_ms"].to_numpy())
    return table


def _finding(months: Mapping[str, tuple[float, ...]]) -> str:
    wind = {
        name: value
        for name, value in zip(MONTHS, months["wind_ms"], strict=False)
        if not math.isnan(value)
    }
    finding = f"The mean wind is {months['wind_ms'][12]:.2f} m/s"
    if len(wind) < 12:
        finding += f", in the {len(wind)} of the 12 months that have records"
    if min(wind.values()) < max(wind.values()):
        calmest = min(wind, key=wind.__getitem__)
        windiest = max(wind, key=wind.__getitem__)
        finding += f", from {wind[calmest]:.1f} in {calmest} to {wind[windiest]:.1f} in {windiest}"
    if "power_kw" in months:
        power = months["power_kw"][12]
        finding += f"; the turbine averages {amount(power, 10 * power)} kW"
        if not math.isnan(income := months["income_per_day"][12]):
            finding += f", and earns {amount(income, 10 * abs(income))} a day"
    return f"{finding}."
