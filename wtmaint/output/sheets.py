"""The sheets of `schedule`: a page of plain text for each vessel and day."""

from datetime import date

import pandas as pd

from wtmaint.inputs.phrases import counted
from wtmaint.inputs.tables import simplified
from wtmaint.output.text import aligned

_OF_A_TRIP = ["leaves", "back", "teams", "technicians"]


def sheets(schedule: pd.DataFrame, trips: pd.DataFrame, forecast: pd.DataFrame) -> dict[str, bytes]:
    """By their paths in the run folder, as in `sheets/2027-03-01-ctv-2.txt`."""
    stems: dict[str, str] = {}
    for vessel in schedule["vessel"].unique():
        stem = simplified(vessel).replace("_", "-")[:50] or "vessel"
        stems[vessel] = f"{stem}-{len(stems) + 1}" if stem in stems.values() else stem
    files = {}
    for (day, vessel), rows in schedule.groupby(["date", "vessel"], sort=False):
        own = trips[(trips["date"] == day) & (trips["vessel"] == vessel)]
        lines = [f"{vessel}, {long_date(str(day))}", ""]
        lines += [
            f"Out at {leaves} and back by {back}, with {counted(teams, 'team')} and "
            f"{counted(people, 'technician')}."
            for leaves, back, teams, people in own[_OF_A_TRIP].to_numpy().tolist()
        ]
        hours = forecast[forecast["time"].str.startswith(str(day))]
        lines += [_weather(hours, rows, own), "", *_table(rows)]
        files[f"sheets/{day}-{stems[str(vessel)]}.txt"] = "\n".join([*lines, ""]).encode()
    return files


def long_date(day: str) -> str:
    """As in "Monday 1 March 2027"."""
    parsed = date.fromisoformat(day)
    return f"{parsed:%A} {parsed.day} {parsed:%B %Y}"


def work_view(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of `schedule.csv` as text, without the date, the vessel and the reason."""
    phases = rows["phase"].fillna("")
    view = {
        "start": rows["start"],
        "end": rows["end"],
        "turbine": rows["turbine"],
        "job": rows["job"] + phases.where(phases == "", ": " + phases.astype(str)),
        "team": rows["technicians"].astype(str),
        "finishes": rows["finishes"].map({True: "yes", False: "no"}),
    }
    if (rows["chance"] < 1).any():
        view["chance"] = rows["chance"].map("{:.0%}".format)
    return pd.DataFrame(view)


def _table(rows: pd.DataFrame) -> list[str]:
    view = work_view(rows)
    view.loc[rows["visit"].duplicated(), "team"] = "the same"
    for title, column in (("pick-up by", "pick_up"), ("order", "id"), ("reason", "reason")):
        if (rows[column] != "").any():
            view[title] = rows[column]
    return aligned(list(view.columns), view.to_numpy().tolist())


def _weather(hours: pd.DataFrame, rows: pd.DataFrame, trips: pd.DataFrame) -> str:
    """The worst of the forecast while the vessel is out."""
    first = min([*rows["start"], *trips["leaves"]])[:2]
    last = max([*rows["end"], *trips["back"]])
    clock = hours["time"].str[-5:]
    out = hours[(clock >= first) & (clock < last)]
    waves = f", and waves up to {out['wave_m'].max():.1f} m" if out["wave_m"].notna().any() else ""
    return f"Forecast: wind up to {out['wind_ms'].max():.0f} m/s at the hub{waves}."
