"""Read the weather in NetCDF files, or in a zip of them, as ECMWF and Copernicus supply it.

xarray unpacks the values, and decodes the times and the fill values. By the CF conventions, a
time without a zone is in UTC.
"""

import contextlib
import io
import logging
import lzma
import math
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import netCDF4
import numpy as np
import xarray as xr

from wtmaint.inputs import limits
from wtmaint.inputs.dates import Times
from wtmaint.inputs.errors import Fault, InputError, Place, listing, quoted, suggest
from wtmaint.inputs.files import read_bytes
from wtmaint.inputs.packing import ZIP_SIGNATURE, require_unpacked_size, unpacked
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.clocks import Zone
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import gridpoints, heights, layouts
from wtmaint.sites.readers.columns import Column
from wtmaint.sites.readers.layouts import Header, Quantity
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.timeline import Timeline, ordered
from wtmaint.sites.series import DAY

log = logging.getLogger(__name__)

_STANDARD_NAMES: dict[str, Quantity] = {
    "wind_speed": "wind",
    "eastward_wind": "u",
    "x_wind": "u",
    "northward_wind": "v",
    "y_wind": "v",
    "sea_surface_wave_significant_height": "wave",
    "lwe_thickness_of_precipitation_amount": "rain",
    "thickness_of_rainfall_amount": "rain",
    "precipitation_amount": "rain",
    "rainfall_amount": "rain",
    "precipitation_flux": "rain",
    "rainfall_flux": "rain",
    "lwe_precipitation_rate": "rain",
    "rainfall_rate": "rain",
}
_ERA5_RAIN = ("tp", "mtpr", "avg_tprate")
_ERA5_ENSEMBLE_HOURS = 3.0


def read_netcdf(file: NamedFile) -> tuple[list[Column], list[Note]]:
    """The wind, waves and rain at one point as they are written, and notes on that point."""
    with _datasets(file) as datasets:
        return _columns(datasets, file, Place(file.name))


def labels_along(file: NamedFile, is_wanted: Callable[[str], bool]) -> tuple[str, list[str]]:
    """The first dimension with a wanted name, and its labels. They are empty if there is none."""
    with _datasets(file) as datasets:
        for dataset in datasets:
            for name in filter(is_wanted, map(str, dataset.dims)):
                return name, [str(label) for label in dataset[name].to_numpy()]
    return "", []


@contextlib.contextmanager
def _datasets(file: NamedFile) -> Iterator[list[xr.Dataset]]:
    place = Place(file.name)
    try:
        with warnings.catch_warnings(action="ignore"), contextlib.ExitStack() as stack:
            yield [stack.enter_context(dataset) for dataset in _opened(file, place)]
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError):
        raise InputError("the file is damaged or cut short", place, "Download it again.") from None


def _opened(file: NamedFile, place: Place) -> Iterator[xr.Dataset]:
    """Each dataset, without its values: their size is checked before any is unpacked."""
    contents = [read_bytes(file.path, limits.TABLE_BYTES)]
    if not contents[0].startswith(ZIP_SIGNATURE):
        contents = [unpacked(contents[0], place)]
    else:
        archive = zipfile.ZipFile(io.BytesIO(contents[0]))
        members = [entry for entry in archive.infolist() if layouts.is_netcdf_name(entry.filename)]
        require_unpacked_size(sum(entry.file_size for entry in members), place)
        contents = [archive.open(entry).read(entry.file_size) for entry in members]
    size = 0
    for content in contents:
        opened = netCDF4.Dataset("weather.nc", memory=content)
        for variable in opened.variables.values():
            # A packed value of two bytes takes at least four once it is a number.
            size += math.prod(variable.shape) * max(np.dtype(variable.dtype).itemsize, 4)
        require_unpacked_size(size, place)
        try:
            store = xr.backends.NetCDF4DataStore(opened)  # type: ignore[no-untyped-call]
            yield xr.open_dataset(store, decode_timedelta=False)
        except (ValueError, OverflowError) as error:
            raise InputError(f"the file cannot be decoded: {error}", place) from None


def _columns(
    datasets: list[xr.Dataset], file: NamedFile, place: Place
) -> tuple[list[Column], list[Note]]:
    variables: list[xr.DataArray] = []
    for dataset in datasets:
        timed = gridpoints.with_time(dataset, place)
        for variable in timed.data_vars.values():
            if "time" in variable.dims and variable.dtype.kind in "fiu":
                flags = timed.get(f"{variable.name}_QC")
                variable.attrs["is_buoy"] = _is_buoy(dataset)
                if flags is not None:  # Copernicus Marine marks bad measurements with 3 and 4.
                    variable = variable.where(~flags.isin([3, 4]))
                variables += gridpoints.by_height(variable)

    chosen = heights.chosen_headers(partial(_headers, variables, file), file, place)
    if not chosen:
        names = listing(dict.fromkeys(quoted(str(variable.name)) for variable in variables))
        hint = file.advice("Name it with `columns: {wind: NAME}`.") + f" There are: {names}."
        raise InputError("no variable is recognised as the wind, waves or rain", place, hint)

    columns = []
    notes = []
    empty = []
    for header in chosen:
        # A zip may hold the same variable in several files, a month or a year in each.
        for variable in variables:
            if str(variable.name) == header.name:
                at_variable = replace(place, column=header.name)
                point = gridpoints.one_point(variable, file, at_variable)
                if point.isnull().all():
                    hint = file.advice(gridpoints.advice_for_empty(variable, point))
                    empty.append(Fault("every value at this point is missing", at_variable, hint))
                    continue
                if header.quantity != "v" and (level := gridpoints.pressure_level(point)):
                    hint = "Download a single level, such as the wind at 100 m."
                    log.warning("%s: it is at %s, and at no hub. %s", at_variable, level, hint)
                columns.append(_column(header, point, variable, file, at_variable))
                notes += gridpoints.position(point, layouts.kind_of(header.quantity))
    if not columns:
        raise InputError.of(empty[:1])
    for fault in empty:
        log.warning("%s: %s. %s", fault.place, fault.problem, fault.hint)
    winds = _recognised(variables, "wind") + _recognised(variables, "u")
    return columns, list(dict.fromkeys([*notes, *heights.other_winds(winds, chosen)]))


def _is_buoy(dataset: xr.Dataset) -> bool:
    """Copernicus Marine gives the measurements of each buoy or mooring a platform code."""
    return "platform_code" in dataset.attrs


def _column(
    header: Header, point: xr.DataArray, whole: xr.DataArray, file: NamedFile, place: Place
) -> Column:
    timeline = _timeline(point, file)
    values: Floats = point.to_numpy().astype(float)[timeline.rows]
    if header.quantity == "rain" and (scale := whole.encoding.get("scale_factor")):
        values[np.abs(values) < abs(scale) / 2] = 0.0  # Packing leaves a dry hour slightly wet.
    is_ensemble = header.is_era5_rain and whole.sizes.get("number", 1) > 1
    hours = _ERA5_ENSEMBLE_HOURS if is_ensemble else None
    return Column(header, values, timeline, file, place, rain_hours=hours)


def _timeline(point: xr.DataArray, file: NamedFile) -> Timeline:
    stamps = point.indexes["time"].round("s")
    seconds = stamps.to_numpy("datetime64[s]").astype(np.int64)
    known = np.flatnonzero(stamps.notna())
    rows = known[np.unique(seconds[known], return_index=True)[1]]
    if (repeated := len(known) - len(rows)) > 0:
        log.warning("%s: left out %d records that repeat a time", file.name, repeated)
    utc = Zone.named(file.zone("UTC") or "UTC", "stamps_in").utc(seconds) if len(rows) else seconds
    return ordered(Times(seconds // DAY * DAY, seconds, utc, []), rows, [], file)


def _headers(variables: list[xr.DataArray], file: NamedFile, quantity: Quantity) -> list[Header]:
    if name := getattr(file.keys.columns, quantity):
        key = f"columns.{quantity}"
        if found := file.look_up(key, partial(_named, variables, str(name), key, file)):
            return [replace(_describe(variables[k], k, quantity), is_named=True) for k in found]
    return _recognised(variables, quantity)


def _named(variables: list[xr.DataArray], name: str, key: str, file: NamedFile) -> list[int]:
    names = [str(variable.name) for variable in variables]
    wanted = name.casefold()
    found = [k for k, own in enumerate(names) if wanted in (own.casefold(), _short(own).casefold())]
    if not found:
        problem = f"there is no variable {quoted(name)}, which `{key}` names"
        raise InputError(problem, Place(file.name), suggest(name, dict.fromkeys(names)))
    return found


def _short(name: str) -> str:
    """A variable's name without the height that `by_height` adds."""
    return name.partition(" at ")[0]


def _recognised(variables: list[xr.DataArray], quantity: Quantity) -> list[Header]:
    """Each variable of this quantity once, known by its CF name or else by its own."""
    found: dict[str, Header] = {}
    for position, variable in enumerate(variables):
        name = _short(str(variable.name))
        standard = str(variable.attrs.get("standard_name", "unknown"))
        own: Quantity | None
        if name in _ERA5_RAIN and standard == "unknown":
            own = None if variable.attrs.get("units") == "s" else "rain"  # Or a peak period.
        elif standard == "unknown":
            own = layouts.quantity_of(name)
        else:
            own = _STANDARD_NAMES.get(standard)
        if own == quantity:
            found.setdefault(str(variable.name), _describe(variable, position, quantity))
    return sorted(found.values(), key=lambda header: not header.is_era5_rain)


def _describe(variable: xr.DataArray, position: int, quantity: Quantity) -> Header:
    name = str(variable.name)
    stated = str(variable.attrs.get("units", "")).strip()
    unit = layouts.unit_in(stated, layouts.kind_of(quantity)) or stated or None
    long_name = str(variable.attrs.get("long_name", "")).replace("metre", "m")
    height = layouts.height_in(name) or layouts.height_in(long_name)
    is_buoy = variable.attrs["is_buoy"]
    return Header(position, name, quantity, unit, height, is_buoy, is_era5_rain=name == "tp")
