"""Read a site's weather files, and join them into one series of records."""

import logging
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import shown
from wtmaint.inputs.packing import ZIP_SIGNATURE
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import heights, joining, layouts, plausibility
from wtmaint.sites.readers.columns import Column, converted
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.timeline import is_typical_year
from wtmaint.sites.readers.weathertable import read_weather_table
from wtmaint.sites.records import Weather
from wtmaint.sites.section import Site
from wtmaint.sites.series import DAY, HOUR

log = logging.getLogger(__name__)

_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def read_weather(files: Sequence[NamedFile], site: Site, is_measured: bool = True) -> Weather:
    """A forecast is not measured, so a steady value in it is no sign of a stuck sensor."""
    columns: list[Column] = []
    notes: list[Note] = []
    for file in files:
        read, file_notes = _read_file(file)
        columns += read
        notes += file_notes
    columns = _with_speeds(columns)
    has_rain = any(column.header.quantity == "rain" for column in columns)
    checked = [plausibility.checked(column, has_rain, is_measured) for column in columns]
    columns = [column for column, _ in checked]
    notes += [note for _, column_notes in checked for note in column_notes]
    valid = [column for column in columns if not np.isnan(column.values).all()]

    winds = [column for column in valid if column.header.quantity == "wind"]
    others = [column for column in valid if column.header.quantity != "wind"]
    if winds:
        winds, wind_notes = _at_one_height(winds, site)
        notes += wind_notes
    elif others and site.climate and site.climate.wind_ms is not None:
        text = "no wind is recognised in the records; if they have one, `columns.wind` names it"
        notes.append(Note(text, assumed=True))
    else:
        raise _no_wind(columns, files)
    source = joined([file.name for file in files], most=3)
    return joining.joined_weather([*winds, *others], site, source, list(dict.fromkeys(notes)))


def _read_file(file: NamedFile) -> tuple[list[Column], list[Note]]:
    if is_netcdf(file.path):
        from wtmaint.sites.readers.netcdf import read_netcdf  # It imports xarray.

        written, remarks = read_netcdf(file)
    else:
        written, remarks = read_weather_table(file)

    notes = []
    for timeline in (column.timeline for column in written):
        if timeline.step > DAY + HOUR:
            problem = f"the records are {timeline.step / DAY:,.0f} days apart"
            hint = "Records must be a day apart at most. Give monthly means as `climate:`."
            raise InputError(problem, Place(file.name), hint)
        notes.append(Note(f"{file.name}: {timeline.describe()}"))
    if is_typical_year(written[0].timeline.day):
        notes.append(Note("its months come from different years, so it is one typical year"))
    for key, name in file.keys.columns:
        if name is False:
            remarks.append(Note(f"any {key} is left out, as `columns.{key}` says"))
    columns = []
    for column in written:
        if file.own.measured_at_m:
            column = replace(column, header=replace(column.header, height_m=file.own.measured_at_m))
        column, column_notes = converted(column)
        columns.append(column)
        notes += column_notes
    return columns, notes + remarks


def is_netcdf(path: Path) -> bool:
    """By its contents, since the Climate Data Store also names a zip `.nc`."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(4)
        if start == b"GRIB":
            hint = "Download it as NetCDF, or convert it with `grib_to_netcdf`."
            raise InputError("this is a GRIB file", Place(shown(path)), hint)
        if start != ZIP_SIGNATURE:
            return start in _NETCDF_SIGNATURES or path.name.endswith(".nc.gz")
        with zipfile.ZipFile(path) as archive:
            return any(map(layouts.is_netcdf_name, archive.namelist()))
    except (OSError, UnicodeError, NotImplementedError, zipfile.BadZipFile):
        return False  # The reader of tables says what is wrong with the file.


def _with_speeds(columns: list[Column]) -> list[Column]:
    """The columns, with each pair of components u and v replaced by its speed."""
    us, vs = ([c for c in columns if c.header.quantity == name] for name in ("u", "v"))
    if bool(us) != bool(vs):
        lone = (us + vs)[0]
        hint = "List the file with the other component in `weather` too."
        raise InputError("the wind has only one of its components u and v", lone.place, hint)
    result = []
    for column in columns:
        if column.header.quantity == "u":
            speed = np.hypot(column.values, _northward(column, vs))
            result.append(
                replace(column, values=speed, header=replace(column.header, quantity="wind"))
            )
        elif column.header.quantity != "v":
            result.append(column)
    return result


def _northward(u: Column, vs: list[Column]) -> Floats:
    """The component v at each time of u: from the same file, or else from any at that height."""
    if beside := [v for v in vs if v.timeline is u.timeline]:
        return beside[0].values
    partners = [v for v in vs if v.file is u.file]
    partners = partners or [v for v in vs if v.header.height_m == u.header.height_m]
    if not partners:
        hint = "Give both at one height, or a speed with `columns: {wind: NAME}`."
        raise InputError("the wind's u and v are at different heights", u.place, hint)
    values = np.full(len(u.values), np.nan)
    for v in reversed(partners):
        _, ours, theirs = np.intersect1d(
            u.timeline.instants, v.timeline.instants, return_indices=True
        )
        values[ours] = v.values[theirs]
    return values


def _at_one_height(winds: list[Column], site: Site) -> tuple[list[Column], list[Note]]:
    """The winds at the best height. Winds at different heights are never mixed."""

    def merit(wind: Column) -> tuple[bool, tuple[int, float], bool]:
        header = wind.header
        return (
            not header.is_named,
            heights.preference(header.height_m, site),
            header.is_near_surface,
        )

    best = min(winds, key=merit).header
    height = site.measured_at_m or best.height_m

    def is_there(wind: Column) -> bool:
        if wind.header.height_m:
            return wind.header.height_m == height
        if site.measured_at_m:
            return not wind.header.is_near_surface or site.measured_at_m < heights.LOWEST_HUB_M
        return height is None and wind.header.is_near_surface == best.is_near_surface

    kept = [wind for wind in winds if is_there(wind)]
    if not kept:
        kept = [wind for wind in winds if wind.header.height_m == best.height_m]
        if best.height_m:
            problem = f"the wind seems to be at {best.height_m:g} m"
            log.warning("%s: %s, but `measured_at_m` says %g", kept[0].file.name, problem, height)

    notes = []
    covered = np.concatenate([wind.timeline.day for wind in kept])
    for wind in winds:
        if not any(wind is other for other in kept):
            where = f"{wind.header.height_m:g} m" if wind.header.height_m else "an unstated height"
            text = f"the wind of {wind.file.name} is left out, since it is at {where}"
            if np.isin(wind.timeline.day, covered).all():
                notes.append(Note(text))
            else:
                hint = "If all the files have wind at one height, give that as `measured_at_m`."
                log.warning("%s, unlike that of %s. %s", text, kept[0].file.name, hint)
    return [replace(w, header=replace(w.header, height_m=height)) for w in kept], notes


def _no_wind(columns: list[Column], files: Sequence[NamedFile]) -> InputError:
    for column in columns:
        if column.header.quantity == "wind":
            hint = column.file.advice("Name another column with `columns: {wind: NAME}`.")
            return InputError("the wind has no valid value", column.place, hint)
    hint = (
        "Name it with `columns: {wind: NAME}`, list another file in `weather`, or give "
        "`climate.wind_ms`."
    )
    place = Place(joined([file.name for file in files], most=3))
    return InputError("no wind is recognised in the records", place, hint)
