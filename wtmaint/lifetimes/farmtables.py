"""A fit's results as the tables that a farm's scenario, `advise` and `schedule` read."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.inputs.phrases import counted
from wtmaint.lifetimes.lives import PER_YEAR
from wtmaint.lifetimes.modes import Job, Today
from wtmaint.lifetimes.verdict import Verdict, verdict_of

Row = Mapping[Any, Any]

_COMPONENT_COLUMNS = ("name", "rate_per_year", "life_shape", "life_scale_years")
_DIGITS = 4
_LEAST_HOURS = 0.01


def law_of(row: Row) -> dict[str, Any]:
    """A component's `life` if it clearly wears out, or else its `rate_per_year` if it has one."""
    if verdict_of(row) is Verdict.WEARS_OUT:
        scale = row["scale"] / PER_YEAR[row["unit"]]
        return {"life": {"shape": _rounded(row["shape"]), "scale_years": _rounded(scale)}}
    return {"rate_per_year": _rounded(row["rate_per_year"])} if row["rate_per_year"] > 0 else {}


def job_of(row: Row) -> dict[str, Any]:
    """The keys of a job that are known."""
    known = {key: row[key] for key in Job._fields if pd.notna(row[key])}
    if "hours" in known:
        known["hours"] = max(known["hours"], _LEAST_HOURS)
    return {key: _rounded(value) if key != "vessel" else value for key, value in known.items()}


def components_table(summary: pd.DataFrame) -> pd.DataFrame:
    """A row for each mode that has a law. The column `source` is a remark."""
    rows = [
        {"name": row["component"], **law, **job_of(row), "source": _source(row)}
        for row in summary.to_dict("records")
        if (law := law_of(row))
    ]
    table = pd.json_normalize(rows, sep="_")
    return table.reindex(columns=[*_COMPONENT_COLUMNS, *Job._fields, "source"])


def service_table(services: Mapping[str, tuple[float, Job]]) -> pd.DataFrame:
    rows = [
        {"name": name, "every_months": months, **job_of(job._asdict())}
        for name, (months, job) in services.items()
    ]
    table = pd.DataFrame(rows, columns=["name", "every_months", *Job._fields])
    return table.astype({"every_months": "Int64"})


def state_table(today: Today, components: Sequence[str], aged: Sequence[str]) -> pd.DataFrame:
    """A row for each turbine's `aged` components, and for those of the others that have failed.

    Every turbine needs a row, so the first component stands in where none is aged.
    """
    every = pd.MultiIndex.from_product([today.turbines.index, aged or components[:1]])
    failed = today.parts.index[today.parts["failed_on"].notna()]
    is_known = failed.isin(components, level=1) & failed.isin(today.turbines.index, level=0)
    places = every.append(failed[is_known]).unique().set_names(["turbine", "component"])
    rows = today.parts.reindex(places).reset_index().join(today.turbines, on="turbine")
    rows = rows.sort_values(
        "turbine", key=lambda names: names.map(today.turbines.index.get_loc), kind="stable"
    )
    renewed = rows["last_renewed"].fillna(rows["new"]).where(rows["component"].isin(aged))
    table = rows[["turbine", "component"]].assign(
        last_renewed=_as_dates(renewed),
        failed=np.where(rows["failed_on"].notna(), "yes", "no"),
        failed_on=_as_dates(rows["failed_on"]),
        last_serviced=_as_dates(rows["last_serviced"]),
    )
    return table.reset_index(drop=True)


def layout_table(today: Today) -> pd.DataFrame:
    """The turbines' names and dates, from which a farm works out how old its parts are."""
    dates = _as_dates(today.turbines["new"]).rename("commissioned")
    return dates.rename_axis("name").reset_index()


def orders_table(orders: pd.DataFrame) -> pd.DataFrame:
    """The oldest first. Where one order has several jobs, the first keeps its number."""
    rows = orders.sort_values(["time", "turbine"], kind="stable", ignore_index=True)
    numbers = rows["id"].mask(rows["id"].duplicated(), "")
    table = {"id": numbers, "turbine": rows["turbine"], "job": rows["mode"]}
    return pd.DataFrame(table | {"raised": _as_dates(rows["time"])})


def _as_dates(seconds: pd.Series) -> pd.Series:
    return pd.to_datetime(seconds.astype(float), unit="s").dt.strftime("%Y-%m-%d")


def _source(row: Row) -> str:
    source = f"{counted(row['failures'], 'failure')} in the records"
    if row["is_drawn"]:
        source += f" and a published rate of {row['published_rate']:.3g}"
    return source if row["failures"] else f"{source}; the job is assumed"


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
