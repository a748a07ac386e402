"""What a weather file's headers mean: general rules, and a few services' own short names."""

import functools
import itertools
import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Literal

from wtmaint.inputs.headers import bare, words_in
from wtmaint.inputs.tables import Table

Quantity = Literal["wind", "u", "v", "wave", "rain"]


@dataclass(frozen=True)
class Convention:
    """A service's names, best first, each with its quantity and unit."""

    service: str
    marks: frozenset[str]
    """A file that has one of these columns is the service's."""
    names: dict[str, tuple[Quantity, str]]
    wind_height_m: float | None = None
    trace_of_rain: float | None = None
    """The code for too little rain to measure."""
    zone: str | None = "UTC"
    was_on_cet: bool = False
    """Whether its records of ten minutes or less are in CET before the year 2000."""
    is_near_surface: bool = True
    """Whether its wind is measured by a buoy or a weather station."""


CONVENTIONS = (
    Convention(
        "Meteostat", frozenset({"wpgt"}), {"wspd": ("wind", "km/h"), "prcp": ("rain", "mm")}
    ),
    Convention(
        "KNMI",
        frozenset({"stn"}),
        dict.fromkeys(["fh", "fg", "ff"], ("wind", "0.1 m/s")) | {"rh": ("rain", "0.1 mm")},
        wind_height_m=10,
        trace_of_rain=-1,
    ),
    Convention(
        "DWD",
        frozenset({"messdatum", "stationsid"}),
        dict.fromkeys(["f", "ff10", "fm", "ff"], ("wind", "m/s"))
        | dict.fromkeys(["r1", "rws10", "rsk", "rs"], ("rain", "mm")),
        wind_height_m=10,
        was_on_cet=True,
    ),
    Convention(
        "ERA5",
        frozenset({"validtime", "u10", "u100", "si10"}),
        {"tp": ("rain", "m")},
        is_near_surface=False,
    ),
    Convention("NDBC", frozenset({"wvht", "gtime", "atmp"}), {}),
    # Many others write `swh` too, so it does not show that the times are in UTC.
    Convention("ERA5", frozenset({"swh"}), {"tp": ("rain", "m")}, zone=None, is_near_surface=False),
)

_NAMES: dict[Quantity, re.Pattern[str]] = {
    "u": re.compile(r"^(wind)?u(wind|wnd|comp\w*)?\d*m?$|ucomponent|eastward|^zonal"),
    "v": re.compile(r"^(wind)?v(wind|wnd|comp\w*)?\d*m?$|vcomponent|northward|^meridional"),
    "wave": re.compile(
        r"wave(height|hgt|ht|\d*m?$)|wvht|^(hs|hsig|hm0|vhm0|swh)(m|cm|ft)?$"
        r"|wellenh|golfh"
    ),
    "rain": re.compile(r"rain(?!g?d[ai]y)|precip|prcp|prectot|niederschl|neerslag|^regen"),
    "wind": re.compile(
        r"wind(speed|spd|vel|ges|snel|mean|avg)|(mean|avg|average)wind|^wind(\d|ms|km|kn|kt|mph|$)"
        r"|wspd|wndspd|^spd|^speed|^(ws|si|vw)(\d|ms|avg|mean|$)|anem|^ff(\d|$)|^sfcwind"
        r"|^(wdsp|sknt)$"
    ),
}
_NOT_THE_MEAN = re.compile(
    r"(?<![a-z])(max|maximum|min|minimum|std|stdev|stddev|sd|dev|deviation|sigma|gusts?|gst|dir"
    r"|direction|period|probability|prob|source|uncert|quantity|flag|qc|quality|hours|duration"
    r"|type|cover|current|rotor|generator|turbulence|ti|count|precipitable|chill"
    r"|vertical|id|wpd|density|raining|stress|bias|sdd)(?![a-z])"
)
_VECTOR_OUTPUT = re.compile(r"wvc ?\([2-9]\)|_(u|s?d\w)_wvt", re.IGNORECASE)
"""Of the outputs of a Campbell logger's WindVector, only the first, `S_WVT`, is the mean speed."""
_RAIN_PERIOD = re.compile(r"(rain|precip|prcp).*(quantity|period)")
_SECOND_CHOICE = re.compile(r"swell|windwave|windsea|snow|convective|daily|cumul|today")
_UNITS: dict[str, dict[str, str]] = {
    "wind": {
        "cm/s": r"cm ?/ ?s",
        "km/h": r"km ?[/_]? ?h(r|our)?|kph|(km|kilomet(re|er)s) per hour",
        "knots": r"kn|kts?|knots?|sknt",
        "mph": r"mp/?h|mi(les)? ?(/|per) ?h(our)?",
        "Beaufort": r"bft|beaufort",
        "ft/s": r"ft ?/ ?s",
        "m/s": r"m ?[/_] ?s(ec)?|m[ .]?s(\*\*|\^)?-1|(?<![\d.])ms|mps"
        r"|met(re|er)s ?(/|per) ?sec(ond)?",
    },
    "wave": {"cm": "cm", "ft": "ft|feet", "m": "m|met(re|er)s?"},
    "rain": {
        "mm/h": r"mm ?[/_] ?h(r|our)?|mm hr?-1",
        "mm/day": r"mm ?[/_] ?d(ay)?|mm d(ay)?-1",
        "mm/s": r"mm ?/ ?s|mm s-1|kg m(\*\*|\^)?-2 s(\*\*|\^)?-1|kg ?/ ?m\^?2 ?/ ?s",
        "m/s": r"m ?/ ?s|m s(\*\*|\^)?-1",  # Known only so that it is not taken for metres.
        "mm": r"mm|millimet(re|er)s?|kg ?(/ ?m\^?2|m(\*\*|\^)?-2)",
        "cm": "cm",
        "in": r"inch(es)?|in(?! ?[a-z0-9])",
        "m": r"(?<!\d)(?<!\d )m",
    },
}
_TENTHS = re.compile(r"(?<![\d.])0[.,]1(?!\d)|tenths?|1/10")
_HEIGHT = re.compile(r"(\d+(?:\.\d+)?) ?m(?![/a-z]{2})|^(?:[a-z]+ )+(\d{2,3})$")

TIME_NAMES = (
    *(
        "timestamp",
        "datetimestamp",
        "datetime",
        "dateandtime",
        "validtime",
        "messdatum",
        "zeitstempel",
        "yyyymmdd",
    ),
    *("date", "datum", "dato", "time", "zeit", "tijd", "tid", "day"),
)
CLOCK_NAMES = ("time", "hhmm", "hh", "hour", "hr", "uhrzeit", "zeit", "tijd", "uur", "stunde", "h")
PERIOD_NAMES = (
    *("hours", "anfang", "start", "starttime", "von", "from"),
    *("period", "settlementperiod", "interval"),
)
"""Beside a date, these hold the time of day at which a period starts, or the period's number."""
DAY_OF_YEAR_NAMES = ("doy", "dayofyear", "yday", "jday", "julianday")
TIME_PARTS = (
    ("year", "yyyy", "yy", "yr", "jahr", "jaar"),
    ("month", "mo", "mm", "mon", "monat", "maand"),
    ("day", "dd", "dy", "tag", "dag"),
    CLOCK_NAMES,
    ("minute", "min", "mn", "mm", "mi"),
)


@dataclass(frozen=True)
class Header:
    """What is known of a column before its values are read."""

    column: int
    name: str
    quantity: Quantity
    unit: str | None
    height_m: float | None
    is_near_surface: bool = False
    """Whether it comes from a buoy or a weather station."""
    is_era5_rain: bool = False
    is_named: bool = False
    """Whether `columns` names it."""
    rank: int = field(default=0, compare=False)
    """Lower is better."""


def kind_of(quantity: Quantity) -> str:
    """`wind`, `wave` or `rain`: the components u and v are wind."""
    return "wind" if quantity in ("u", "v") else quantity


def is_netcdf_name(name: str) -> bool:
    """Whether a zip's member is a NetCDF file. macOS adds hidden files with the same ending."""
    path = PurePosixPath(name)
    return path.suffix.lower() in (".nc", ".nc4") and not path.name.startswith(".")


def is_known(name: str) -> bool:
    """Whether a cell looks like a weather file's header."""
    plain = bare(name)
    names = itertools.chain(TIME_NAMES, *TIME_PARTS)
    by_service = any(plain in c.marks or plain in c.names for c in CONVENTIONS)
    return len(name) < 80 and (by_service or plain in names or quantity_of(name) is not None)


def convention_of(table: Table) -> Convention | None:
    names = set(map(bare, table.names))
    if table.names[1:] == ["tp"]:
        names.add("validtime")  # A file of ERA5's rain alone has none of its other marks.
    return next((convention for convention in CONVENTIONS if convention.marks & names), None)


def candidates(table: Table, quantity: Quantity) -> list[Header]:
    """The columns that hold a quantity's mean, best first."""
    convention = convention_of(table)
    found = []
    for column, name in enumerate(table.names):
        below = " ".join(row[column] for row in table.subheaders).lower()
        if own := _own_names(convention, name):
            fits = own[bare(name)][0] == quantity
            rank = list(own).index(bare(name))
        else:
            is_direction = re.search(r"\bdeg", below)
            is_mean = not (
                _NOT_THE_MEAN.search(below) or _VECTOR_OUTPUT.search(name) or is_direction
            )
            fits = is_mean and quantity_of(name) == quantity
            rank = 100 + bool(_SECOND_CHOICE.search(bare(name))) + 2 * bare(name).endswith("unit")
        if fits:
            found.append(describe(table, column, quantity, rank))
    return sorted(found, key=lambda header: header.rank)


def describe(table: Table, column: int, quantity: Quantity, rank: int = 0) -> Header:
    """A column's unit and height, from its header, the rows below that, or a legend above."""
    name = table.names[column]
    convention = convention_of(table)
    kind = kind_of(quantity)
    legend = re.findall(rf"^{re.escape(name)}:?\s.*?\(([^()]*)\)\s*$", table.preamble, re.MULTILINE)
    texts = [name, *(row[column] for row in table.subheaders), *([] if convention else legend)]
    if kind == "wind":  # The unit may be a word of the name, as in WindSpeedKPH.
        texts.append(" ".join(word for word in words_in(name) if len(word) > 2))
    stated = [unit_in(text, kind) for text in texts]
    stated += re.findall(r"[(\[]([^)\]]*/[^)\]]*)[)\]]", name)  # An unknown unit, to be refused.
    unit = next(filter(None, stated), None)
    height = height_in(name)
    for row in table.subheaders:
        if row[0].lower().startswith("height") and (match := re.match(r"\d+(\.\d+)?", row[column])):
            height = float(match[0])
    own = _own_names(convention, name)
    if convention and own:
        unit = unit or own[bare(name)][1]
        height = convention.wind_height_m
    is_buoy = "buoy" in words_in(" ".join([table.preamble[:100], name]))
    is_near_surface = is_buoy or bool(convention and convention.is_near_surface)
    is_era5_rain = bool(own) and bare(name) == "tp"
    return Header(
        column, name, quantity, unit, height or None, is_near_surface, is_era5_rain, rank=rank
    )


def rain_period_column(table: Table) -> int | None:
    """The column that says over how many hours each value of rain was gathered, as in TMY3."""
    for column, name in enumerate(table.names):
        if _RAIN_PERIOD.search(bare(name)) and {"h", "hr", "hours"} & set(words_in(name)):
            return column
    return None


def hours_in(name: str) -> float | None:
    """The hours that a header such as `precip_6h` says each value covers."""
    match = re.search(r"(?<![\d.])([1-9]\d?) (h|hrs?|hours?)\b", " ".join(words_in(name)))
    return float(match[1]) if match else None


def _own_names(convention: Convention | None, name: str) -> dict[str, tuple[Quantity, str]]:
    """The service's names, if this is one of them. A wave's peak period is `Tp`, and no rain."""
    is_period = name.startswith("Tp") or re.search(r"[(\[]s(ec)?[)\]]", name)
    if convention is None or bare(name) not in convention.names or is_period:
        return {}
    return convention.names


def unit_in(text: str, kind: str) -> str | None:
    for unit, pattern in _UNITS[kind].items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", text[:200].lower()):
            return f"0.1 {unit}" if _TENTHS.search(text.lower()) else unit
    return None


@functools.lru_cache(maxsize=1000)
def quantity_of(name: str) -> Quantity | None:
    words = " ".join(words_in(name))
    if _NOT_THE_MEAN.search(re.sub(r"\d+ (min|hours)|(miles|km) per hour", "", words)):
        return None
    return next((kind for kind, pattern in _NAMES.items() if pattern.search(bare(name))), None)


def height_in(name: str) -> float | None:
    units = "|".join(_UNITS["wind"].values())
    plain = re.sub(rf"(0[.,]1 ?)?(?<![a-zA-Z])(?:{units})(?![a-z])", " ", name[:200])
    if feet := re.search(r"(\d+) ?(ft|feet)(?![/a-z])", plain.lower()):
        return round(0.3048 * int(feet[1]), 1)
    for match in _HEIGHT.finditer(" ".join(words_in(plain))):
        if 1 <= (height := float(match[1] or match[2])) <= (20_000 if match[1] else 999):
            return height
    return None
