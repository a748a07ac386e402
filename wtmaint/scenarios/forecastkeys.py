"""How a forecast's files are read: by a site's keys, which `--set forecast.KEY=VALUE` gives."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.document import Node, split_key
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.schema import check
from wtmaint.scenarios.loading import Change
from wtmaint.scenarios.sitefiles import standalone_site
from wtmaint.sites.forecast import Forecast
from wtmaint.sites.readers.forecast import read_forecast
from wtmaint.sites.section import Site

PREFIX = "forecast."
_OF_THE_SITE = ("time_zone", "hub_height_m", "roughness_m", "shear_exponent")
"""The forecast shares these keys with the scenario's site."""
_OF_THE_FILES = (
    "columns",
    "units",
    "date_order",
    "missing",
    "select",
    "stamps_in",
    "measured_at_m",
)
_HINT = f"For a forecast, give a key as in --set {PREFIX}columns.wind=NAME."


def load_forecast(
    files: Sequence[str | Path],
    changes: Sequence[Change],
    site: Site,
    today: date,
    days: int | None,
    date_order: DateOrder | None,
) -> tuple[Forecast, list[str]]:
    """The forecast, and what was assumed of it. The keys of `changes` begin with `PREFIX`."""
    given = {key: getattr(site, key) for key in _OF_THE_SITE}
    given |= {"weather": list(map(str, files)), "date_order": date_order}
    values = {key: value for key, value in given.items() if value is not None}
    root = Node.wrap(values, Place("--forecast"))
    for key, node in changes:
        path = split_key(key.removeprefix(PREFIX))
        if path[0] not in (known := (*_OF_THE_FILES, *_OF_THE_SITE)):
            problem = f"a forecast has no key {quoted(str(path[0]))}"
            raise InputError(problem, node.place, suggest(str(path[0]), known))
        root = root.assign(path, node)
    keys = check(standalone_site(root), Site, [])
    try:
        return read_forecast(keys, site, today, days)
    except InputError as error:
        raise InputError.of(
            replace(fault, hint=f"{fault.hint} {_HINT}")
            if any(f"`{key}" in fault.hint for key in _OF_THE_FILES)
            else fault
            for fault in error.faults
        ) from None
