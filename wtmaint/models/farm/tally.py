"""The tables that every scored episode goes into: by episode, year, component, vessel and turbine.

The kernel keeps each episode's sums. Here they are added up, so memory does not grow with the
episodes, except for three numbers per episode and the years that the percentiles are taken from.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Batch
from wtmaint.models.farm import breakdowns
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.indicators import availabilities, opex, percent_left
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.remarks import episodes_in_percentiles
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

_METRICS = ("time_availability", "energy_availability", "energy_mwh", "opex", "lost_revenue")
_COSTS = ("opex", "lost_revenue")
"""The metrics of which less is better."""
_SUMMED = {
    "tasks": (
        *("raised", "finished", "defects_found", "hours_done"),
        *("parts_cost", "lost_revenue", "downtime"),
    ),
    "assets": ("failures", "downtime", "lost_energy", "lost_revenue", "parts_cost"),
    "fleet": (
        *("days_present", "days_used", "charters", "visits", "hours_at_sea", "hours_under_way"),
        *("hire_cost", "fees", "sailing_cost"),
    ),
}
"""Fields of the records in `state`, by their array."""


class FarmTally:
    def __init__(self, scenario: FarmScenario, params: Parameters) -> None:
        self._scenario = scenario
        self._params = params
        self._episodes = 0
        self._sums: dict[str, dict[str, Floats]] = {array: {} for array in _SUMMED}
        self._retainers = np.zeros(len(scenario.vessels))
        self._squared_gaps = np.zeros(len(params.assets))
        self._indicators: dict[str, list[Floats]] = defaultdict(list)
        self._days = np.bincount(params.calendar["year"][:-1])
        """[year]"""
        self._sum_of_years = np.zeros((len(self._days), len(_METRICS)))
        self._kept_years: list[Floats] = []

    def add(self, batch: Batch) -> None:
        assert isinstance(batch, FarmBatch)
        farms = batch.farms
        for array, sums in self._sums.items():
            for field in _SUMMED[array]:
                sums[field] = sums.get(field, 0.0) + getattr(farms, array)[field].sum(axis=0)
        # The batch's own scenario may be a draw of uncertain inputs.
        retainers = breakdowns.retainers(batch.charges.scenario, batch.params)
        self._retainers += len(farms.today) * retainers
        self._squared_gaps += (self._gaps(farms.assets["downtime"]) ** 2).sum(axis=0)
        for name, values in (availabilities(self._params, farms) | {"opex": opex(farms)}).items():
            self._indicators[name].append(values)
        years = self._metrics(farms.years[:, : len(self._days)])
        self._sum_of_years += years.sum(axis=0)
        self._kept_years.append(years[self._are_kept(self._episodes + np.arange(len(years)))])
        self._episodes += len(years)

    def tables(self) -> dict[str, pd.DataFrame]:
        scenario = self._scenario
        tasks, assets, fleet = (
            {field: total / self._episodes for field, total in sums.items()}
            for sums in self._sums.values()
        )
        each = {name: np.concatenate(values) for name, values in self._indicators.items()}
        with_amounts = {
            "indicators": pd.DataFrame({"episode": np.arange(self._episodes)} | each),
            "by_component": breakdowns.by_component(scenario, tasks),
            "by_vessel": breakdowns.by_vessel(scenario, fleet, self._retainers / self._episodes),
            "by_turbine": breakdowns.by_turbine(scenario, assets, self._gap_errors(assets)),
        }
        unit = scenario.objective.unit
        tables = {stem: table.assign(unit=unit) for stem, table in with_amounts.items()}
        tables["by_cause"] = breakdowns.by_cause(scenario, tasks)
        years = np.concatenate(self._kept_years)
        tables["yearly"] = self._yearly(years)
        if (is_whole := self._days == 365).any():
            tables["lenders"] = self._lenders(years[:, is_whole])
        return tables

    def _are_kept(self, arrivals: Ints) -> Bools:
        """Drawn episodes arrive one draw after another, so those kept are spread over them all."""
        room = episodes_in_percentiles(self._scenario)
        if self._scenario.uncertain:
            return arrivals * room % self._scenario.episodes < room
        return arrivals < room

    def _gaps(self, downtime: Floats) -> Floats:
        """[..., asset]: how much longer each stands than the mean turbine."""
        of_turbines = downtime[..., : self._params.turbines]
        return np.asarray(downtime - of_turbines.mean(axis=-1, keepdims=True))

    def _gap_errors(self, means: breakdowns.Means) -> Floats:
        """[asset]: the standard error of its mean gap; NaN for a single episode."""
        variances = self._squared_gaps / self._episodes - self._gaps(means["downtime"]) ** 2
        return np.asarray(np.sqrt(variances.clip(0) / (self._episodes - 1 or np.nan)))

    def _metrics(self, years: Array) -> Floats:
        """[episode, year, metric], from the kernel's sums."""
        hours = 24.0 * self._days * self._params.turbines
        metrics = {
            "time_availability": percent_left(years["downtime"], hours),
            "energy_availability": percent_left(years["lost_energy"], years["possible_energy"]),
            "energy_mwh": years["possible_energy"] - years["lost_energy"],
            "opex": years["opex"],
            "lost_revenue": years["lost_revenue"],
        }
        return np.stack([metrics[name] for name in _METRICS], axis=-1)

    def _yearly(self, years: Floats) -> pd.DataFrame:
        labels = (self._scenario.first_year or 1) + np.arange(len(self._days))
        rows = pd.MultiIndex.from_product([labels, _METRICS], names=["year", "metric"])
        columns = {"mean": self._sum_of_years.ravel() / self._episodes}
        for percent in (10, 50, 90):
            columns[f"p{percent}"] = np.percentile(years, percent, axis=0).ravel()
        return pd.DataFrame(columns, rows).reset_index()

    def _lenders(self, whole_years: Floats) -> pd.DataFrame:
        """Of all the whole years together. A lender's P90 is bettered in nine years of ten."""
        low, middle, high = np.percentile(whole_years, [10, 50, 90], axis=(0, 1))
        return pd.DataFrame(
            {
                "metric": _METRICS,
                "years": whole_years.shape[1],
                "lenders_p50": middle,
                "lenders_p90": np.where(np.isin(_METRICS, _COSTS), high, low),
                "currency": self._scenario.currency,
                "mean": whole_years.mean(axis=(0, 1)),
            }
        )
