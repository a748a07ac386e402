"""Reduce a NetCDF variable to one series: one time axis, one height and one grid point."""

from collections.abc import Hashable, Iterator
from functools import partial

import numpy as np
import xarray as xr

from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.headers import bare
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import layouts
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.selection import coordinate, degrees_apart, matching

_HEIGHT_NAMES = ("height", "heightaboveground", "altitude", "z", "level")


def with_time(dataset: xr.Dataset, place: Place) -> xr.Dataset:
    """The dataset with its time axis named `time`, and its labels as coordinates."""
    labels = [
        name
        for name, variable in dataset.data_vars.items()
        if coordinate(str(name)) or variable.dtype.kind in "MOSU"
    ]
    dataset = dataset.set_coords(labels)
    times = [name for name, axis in dataset.coords.items() if axis.dtype.kind == "M" and axis.ndim]
    if not times:
        hint = "It needs records at many times, in the ordinary calendar."
        raise InputError("the file has no time axis", place, hint)
    # A forecast has both the time of issue and the time for which it holds.
    name = min(times, key=lambda name: (name != "valid_time", name not in dataset.dims))
    stamps = dataset[name]
    dataset = dataset.drop_vars([*times, "time"], errors="ignore")
    if stamps.ndim > 1:
        dataset = dataset.stack(record=stamps.dims, create_index=False)
    axis = "record" if stamps.ndim > 1 else stamps.dims[0]
    if axis != "time":
        dataset = dataset.drop_vars([axis], errors="ignore").rename_dims({axis: "time"})
    return dataset.assign_coords(time=stamps.to_numpy().ravel())


def by_height(variable: xr.DataArray) -> Iterator[xr.DataArray]:
    """The variable itself or, if it has heights in metres, one variable for each of them."""
    for name, axis in variable.coords.items():
        is_height = bare(str(name)).rstrip("0123456789") in _HEIGHT_NAMES
        if is_height and layouts.unit_in(str(axis.attrs.get("units", "")), "wave") == "m":
            if name in variable.dims:
                for position, height in enumerate(axis.to_numpy()):
                    yield variable.isel({name: position}).rename(f"{variable.name} at {height:g} m")
                return
            if axis.ndim == 0 and name != "altitude":  # A single altitude is the ground's.
                variable = variable.rename(f"{variable.name} at {float(axis):g} m")
    yield variable


def one_point(variable: xr.DataArray, file: NamedFile, place: Place) -> xr.DataArray:
    """The series that `select` picks, or the only one that has values. It may be all NaN."""
    select = file.keys.select or {}
    variable = _nearest_off_grid(variable, select)
    for name, wanted in select.items():
        axes = _axes(variable)
        for position in file.look_up(f"select.{name}", partial(_find_axis, axes, name, place)):
            axis = variable[axes[position]]
            chosen = matching(_labels(axis), name, wanted, place)
            if axis.ndim:
                variable = variable.isel({axis.dims[0]: np.flatnonzero(chosen)})
    if "expver" in variable.dims:  # Each time has either ERA5's final value or its early one.
        final, *early = (
            variable.isel(expver=k, drop=True) for k in range(variable.sizes["expver"])
        )
        for version in early:
            final = final.fillna(version)
        variable = final

    has_values = variable.load().notnull().any("time")
    points = np.argwhere(np.atleast_1d(has_values.to_numpy()))
    if len(points) > 1:
        first = dict(zip(has_values.dims, points[0], strict=True))
        labels = {dim: _labels(variable[dim]) for dim in first if variable.sizes[dim] > 1}
        example = ", ".join(f"{dim}: {labels[dim][first[dim]]}" for dim in labels)
        choices = "; ".join(f"{dim} is {listing(labels[dim], 6)}" for dim in labels)
        hint = file.advice(f"Choose one, as with `select: {{{example}}}`; {choices}.")
        raise InputError(f"the file holds {len(points):,} series side by side", place, hint)
    index = points[0] if len(points) else np.zeros(has_values.ndim, int)
    return variable.isel(dict(zip(has_values.dims, index, strict=False)))


def advice_for_empty(whole: xr.DataArray, point: xr.DataArray) -> str:
    """Where to look, if a point has no values. Waves have none on land, nor ERA5-Land at sea."""
    axes = [name for name in whole.dims if coordinate(str(name)) and name in whole.coords]
    has_values = whole.notnull().any([name for name in whole.dims if name not in axes])
    if not axes or not has_values.any():
        return "Download a point that has values; waves have none on land, nor ERA5-Land at sea."
    offsets = np.ix_(*(whole[name].to_numpy() - float(point[name]) for name in axes))
    squares = sum(offset**2 for offset in offsets)
    distances = np.where(has_values.transpose(*axes), squares, np.inf)
    nearest = np.unravel_index(distances.argmin(), distances.shape)
    example = ", ".join(f"{n}: {_labels(whole[n])[k]}" for n, k in zip(axes, nearest, strict=True))
    return f"The nearest point that has values is `select: {{{example}}}`."


def pressure_level(point: xr.DataArray) -> str | None:
    """As in `850 hPa`, if the series is on a level of pressure and not at a height."""
    for axis in point.coords.values():
        if axis.ndim == 0 and axis.attrs.get("units") in ("hPa", "Pa", "millibars"):
            return f"{_labels(axis)[0]} {axis.attrs['units']}"
    return None


def position(point: xr.DataArray, kind: str) -> list[Note]:
    """A note of where the series is, if the file says."""
    axes = [name for name in point.coords if coordinate(str(name)) and point[name].ndim == 0]
    where = ", ".join(f"{name} {_labels(point[name])[0]}" for name in axes)
    return [Note(f"the {kind} is that at {where}")] if axes else []


def _nearest_off_grid(variable: xr.DataArray, select: dict[str, str]) -> xr.DataArray:
    """Take the nearest of scattered stations, or the nearest point of a rotated grid.

    There, latitude and longitude are not axes, and so cannot be chosen one after the other.
    """
    keys = {coordinate(key): key for key in select if coordinate(key)}
    axes = {coordinate(str(name)): axis for name, axis in variable.coords.items()}
    if len(keys) < 2 or not keys.keys() <= axes.keys():
        return variable
    dims = axes["latitude"].dims
    if not dims or "time" in dims or dims != axes["longitude"].dims:
        return variable
    north, east = (
        degrees_apart(axes[name].to_numpy(), select[keys[name]])
        for name in ("latitude", "longitude")
    )
    distances = np.hypot(north, east * np.cos(np.radians(axes["latitude"].to_numpy())))
    nearest = np.unravel_index(np.nan_to_num(distances, nan=np.inf).argmin(), distances.shape)
    return variable.isel(dict(zip(dims, nearest, strict=True)))


def _axes(variable: xr.DataArray) -> list[Hashable]:
    """What `select` can name: labels that do not change with time, and axes without labels."""
    labels = [
        k for k, axis in variable.coords.items() if axis.ndim <= 1 and "time" not in axis.dims
    ]
    return list(dict.fromkeys([*labels, *(dim for dim in variable.dims if dim != "time")]))


def _find_axis(axes: list[Hashable], name: str, place: Place) -> list[int]:
    plain = [coordinate(str(axis)) or bare(str(axis)) for axis in axes]
    if (wanted := coordinate(name) or bare(name)) not in plain:
        problem = f"there is no coordinate {quoted(name)}, which `select` names"
        raise InputError(problem, place, suggest(name, map(str, axes)))
    return [plain.index(wanted)]


def _labels(axis: xr.DataArray) -> list[str]:
    values = np.atleast_1d(axis.to_numpy())
    if values.dtype.kind == "f":
        return [f"{value:.7g}" for value in values]
    return [value.decode("latin-1") if isinstance(value, bytes) else str(value) for value in values]
