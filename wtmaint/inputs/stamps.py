"""The spellings of dates and of clock times. Which order a date has is decided in `dates`."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa

from wtmaint.inputs.fields import MONTHS
from wtmaint.numerics.arrays import Floats

DateOrder = Literal["day-first", "month-first", "year-first"]
ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first", "year-first")
DAY = 86_400

_FORMATS: dict[DateOrder | None, tuple[str, ...]] = {
    None: (
        *("%Y %m %d", "%Y%m%d", "%Y m%m %d", "%Y %d m%m"),
        *("%d m%m %Y", "m%m %d %Y", "%d m%m %y", "m%m %d %y"),
    ),
    "day-first": ("%d %m %Y", "%d %m %y"),
    "month-first": ("%m %d %Y", "%m %d %y"),
    "year-first": ("%y %m %d",),
}
"""For dates as `plain_date` writes them. Those under None mean the same in every order."""
_MONTHS = {name.lower()[:3]: number for number, name in enumerate(MONTHS, start=1)}
_MONTHS |= {"mär": 3, "mrz": 3, "mrt": 3, "maa": 3, "mai": 5, "mei": 5, "maj": 5, "okt": 10}
_MONTHS |= {"dez": 12, "des": 12}
_ZONES = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "wet": 0, "bst": 1, "cet": 1, "mez": 1, "eet": 2}
_ZONES |= {"cest": 2, "mesz": 2, "eest": 3, "est": -5, "edt": -4, "pst": -8, "pdt": -7}
_LAST_SHORT_YEAR = 2059

_WORD = r"[0-9a-zà-ÿ]{1,10}"
STAMP = (
    r"(?is)^\s*'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
    r"(?P<date>\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}|(?:1[89]|2[01])\d{6}"
    rf"|{_WORD}[-/., ]+{_WORD}[-/., ]+\d{{1,4}}|\d\d?[a-z]{{3}}\d{{4}})"
    r"(?:[-T_:,. ]| at )*(?P<clock>.*)"
)
_CLOCK = re.compile(
    r"(?:(?P<hour>\d\d?)(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?:[.,]\d+)?)?)?)? ?"
    r"(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>[a-z]{1,4})? ?"
    r"(?:(?P<sign>[-+])(?P<ahead_hours>\d\d?)(?::?(?P<ahead_minutes>\d\d))?)?"
)
_FIELD = re.compile(r"(\d+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_SPREADSHEET_DAYS = r"[1-6]\d{4}([.,]\d+)?"


def split_stamps(texts: Sequence[str]) -> pd.DataFrame:
    """The `date` and the `clock` of each text. Both are empty if it starts with no date."""
    stamps = pd.Series(texts, dtype=pd.ArrowDtype(pa.large_string()))
    counts_days = stamps.str.fullmatch(_SPREADSHEET_DAYS)
    if counts_days.any():
        days = stamps[counts_days].str.replace(",", ".").astype(float)
        moments = pd.to_datetime((days * 1440).round() * 60, unit="s", origin="1899-12-30")
        stamps[counts_days] = moments.astype(str)
    return stamps.str.extract(STAMP).fillna("")


def plain_date(text: str) -> str:
    """A date's fields between blanks: `3/4/20` is `03 04 20`, and `1st May 20` is `01 m05 20`."""
    return " ".join(
        digits.zfill(2) if digits else f"m{_MONTHS.get(word[:3], 0):02}"
        for digits, word in _FIELD.findall(text.lower())
    )


def has_open_order(date: str) -> bool:
    """Whether the meaning of a plain date depends on the order of its fields."""
    return re.fullmatch(r"\d\d \d\d \d+", date) is not None


def midnights(dates: Sequence[str], order: DateOrder | None) -> Floats:
    """Seconds since 1970 of plain dates, and NaN for what is no date in that order."""
    texts = np.array(dates, object)
    seconds = np.full(len(texts), np.nan)
    is_open = np.array([has_open_order(date) for date in dates], bool)
    for rows, formats in [(~is_open, _FORMATS[None]), (is_open, _FORMATS[order] if order else ())]:
        for pattern in formats:
            unread = rows & np.isnan(seconds)
            if unread.any():
                seconds[unread] = _parse(texts[unread].tolist(), pattern)
    return seconds


def _parse(dates: list[str], pattern: str) -> Floats:
    days = pd.to_datetime(dates, format=pattern, errors="coerce")
    if "%y" in pattern and days.year.max() > _LAST_SHORT_YEAR:
        days = days.where(days.year <= _LAST_SHORT_YEAR, days - pd.DateOffset(years=100))
    years = days.year.to_numpy()
    seconds = (days.to_numpy() - np.datetime64("1970")) / np.timedelta64(1, "s")
    return np.where((years >= 1800) & (years < 2200), seconds, np.nan)


def full_year(year: int) -> int:
    """Two digits mean a year from 1960 to 2059."""
    if year >= 100:
        return year
    return 2000 + year if 2000 + year <= _LAST_SHORT_YEAR else 1900 + year


def read_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and seconds ahead of UTC. Each is NaN if the text does not give it.

    pandas reads neither `24:00`, which many loggers write, nor a zone such as `CEST`.
    """
    match = _CLOCK.fullmatch(" ".join(text.lower().split()))
    if not match or (match["zone"] and match["zone"] not in _ZONES):
        return np.nan, np.nan
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if hour > (12 if match["half"] else 24) or minute > 59 or second > 60:
        return np.nan, np.nan
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = 3600 * hour + 60 * minute + second
    if match["sign"]:
        ahead = 3600 * int(match["ahead_hours"]) + 60 * int(match["ahead_minutes"] or 0)
        return seconds, ahead if match["sign"] == "+" else -ahead
    return seconds, 3600 * _ZONES[match["zone"]] if match["zone"] else np.nan
