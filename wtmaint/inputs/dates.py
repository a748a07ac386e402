"""Dates and times as people and loggers write them. An order that could be two is refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from wtmaint.inputs.errors import InputError, quoted
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Bools, Floats, Ints

DateOrder = Literal["day-first", "month-first", "year-first"]
DAY = 86_400

_POSITIONS: dict[DateOrder, tuple[int, int, int]] = {  # Of the year, the month and the day.
    "day-first": (2, 1, 0),
    "month-first": (2, 0, 1),
    "year-first": (0, 1, 2),
}
_EPOCH, _EXCEL_EPOCH = date(1970, 1, 1).toordinal(), date(1899, 12, 30).toordinal()
_MONTHS = {name.lower()[:3]: number for number, name in enumerate(MONTHS, start=1)}
_MONTHS |= {"mär": 3, "mrz": 3, "mrt": 3, "maa": 3, "mai": 5, "mei": 5, "maj": 5, "okt": 10}
_MONTHS |= {"dez": 12, "des": 12}
_ZONES = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "wet": 0, "bst": 1, "cet": 1, "mez": 1, "eet": 2}
_ZONES |= {"cest": 2, "mesz": 2, "eest": 3, "est": -5, "edt": -4, "pst": -8, "pdt": -7}

_STAMP = re.compile(
    r"\s*'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
    r"(\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}|(?:1[89]|2[01])\d{6}"
    r"|\w{1,10}[-/., ]+\w{1,10}[-/., ]+\d{1,4}|\d{1,2}[a-z]{3}\d{4})"
    r"(?:[-T_:,. ]| at )*(.*)",
    re.IGNORECASE | re.DOTALL,
)
_CLOCK = re.compile(
    r"(?:(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,]\d+)?)?)?)? ?(?:([ap])\.?m\.?)? ?"
    r"([a-z]{1,4})? ?(?:([-+])(\d\d?)(?::?(\d\d))?)?"
)
_FIELD = re.compile(r"(\d+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_SERIAL = re.compile(r"[1-6]\d{4}([.,]\d+)?")
_UNIX = re.compile(r"(\d{9,10})(?:000|\.0+)?")


@dataclass(frozen=True)
class Times:
    """A column of times, each in seconds since 1970."""

    day: Ints
    """The midnight of the date as it is written, even where the hour is 24."""
    local: Ints
    """The clock time as it is written, without its offset."""
    utc: Ints | None
    """The instant in UTC. It is None where the stamps state no offset or zone."""
    assumed: list[str]
    """A sentence for each choice that the file did not settle."""

    @property
    def instants(self) -> Ints:
        return self.local if self.utc is None else self.utc


def read_times(
    table: Table,
    column: int,
    texts: Sequence[str],
    order: DateOrder | None,
    order_key: str,
    regular: bool = False,
) -> Times:
    """`texts` stand for a column's cells. A `regular` series can show its order by its steps.

    Each distinct date and clock time is read once, which is what makes long records quick.
    """
    if all(_UNIX.fullmatch(text) for text in texts) and not _all_compact(texts):
        seconds = np.array(
            [int(text.partition(".")[0][: 9 if len(text) == 12 else 10]) for text in texts]
        )
        return Times(seconds // DAY * DAY, seconds, seconds, ["times are seconds since 1970"])
    dates: dict[str, int] = {}
    clocks: dict[str, int] = {}
    numbered = (
        (dates.setdefault(day, len(dates)), clocks.setdefault(clock, len(clocks)))
        for day, clock in map(_split, texts)
    )
    codes = np.fromiter(numbered, (np.int32, 2), len(texts))
    clock, offset = np.array([_read_clock(text) for text in clocks])[codes[:, 1]].T
    fields = [_fields(text) for text in dates]
    order = order or _order_in(table.names[column])
    days = {
        o: np.array([_day(f, o) for f in fields])[codes[:, 0]]
        for o in ([order] if order else _POSITIONS)
    }

    chosen, reason = _choose(days, clock, list(dates), regular)
    hint = (
        f"They are read {chosen[0]}; {order_key} changes that."
        if any(f and f[1] for f in fields)
        else ""
    )
    unread = np.isnan(days[chosen[0]] + clock)
    table.refuse(
        unread, column, "is not a date", hint or "Write dates as in 2020-03-31 14:00.", texts
    )
    if len(chosen) > 1:
        row = int(np.argmax(days[chosen[0]] != days[chosen[1]]))
        raise InputError(
            f"the dates, such as {quoted(texts[row])}, could be {' or '.join(chosen)}",
            table.place(row, column),
            f"Say which, with {order_key} {chosen[0]} or {chosen[1]}.",
        )
    day = days[chosen[0]].astype(np.int64)
    local = day + clock.astype(np.int64)
    assumed = [f"dates are {chosen[0]}, {reason}"] if reason else []
    zoned = ~np.isnan(offset)
    if zoned.all():
        return Times(day, local, local - offset.astype(np.int64), assumed)
    if zoned.any():
        if regular:
            _refuse_mixed_zones(table, column, texts, zoned)
        assumed.append("only some times state an offset from UTC, so all are taken as written")
    return Times(day, local, None, assumed)


def _refuse_mixed_zones(table: Table, column: int, texts: Sequence[str], zoned: Bools) -> None:
    """Blame whichever kind of stamp is the rarer."""
    hint = "Give every time an offset, as in 2020-03-31 14:00+02:00, or none."
    if zoned.mean() >= 0.5:
        table.refuse(~zoned, column, "has no offset from UTC, unlike other times", hint, texts)
    table.refuse(zoned, column, "has an offset from UTC, unlike other times", hint, texts)


def read_date(text: str, order: DateOrder | None) -> int | None:
    """A single date's midnight, if it can mean only one."""
    fields = _fields(_split(text)[0])
    orders: list[DateOrder] = [order] if order else ["day-first", "month-first"]
    days = {day for order in orders if not np.isnan(day := _day(fields, order))}
    return int(days.pop()) if len(days) == 1 else None


def is_date(text: str) -> bool:
    """In some order, and written as one: a spreadsheet's count of days could be any number."""
    fields = None if _SERIAL.fullmatch(text) else _fields(_split(text)[0])
    return any(not np.isnan(_day(fields, order)) for order in _POSITIONS)


def in_words(seconds: int, with_time: bool = True) -> str:
    stamp = str(np.datetime64(int(seconds), "s").astype("datetime64[m]")).replace("T", " ")
    return stamp if with_time else stamp[:10]


def _all_compact(texts: Sequence[str]) -> bool:
    """2014010123 is an hour in 2014, and not a second in 2033."""
    sample = texts[:: len(texts) // 50 + 1]
    return 2 * sum(not np.isnan(_day(_fields(_split(t)[0]), "year-first")) for t in sample) > len(
        sample
    )


def _split(text: str) -> tuple[str, str]:
    if match := _STAMP.match(text):
        return match.group(1), match.group(2)
    if _SERIAL.fullmatch(text):  # A spreadsheet's count of days.
        days, seconds = divmod(round(float(text.replace(",", ".")) * 1440) * 60, DAY)
        return date.fromordinal(
            _EXCEL_EPOCH + days
        ).isoformat(), f"{seconds // 3600}:{seconds // 60 % 60:02}"
    return "", ""


def _read_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and ahead of UTC; NaN for what is not there."""
    if not (match := _CLOCK.fullmatch(" ".join(text.lower().split()))):
        return np.nan, np.nan
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    half, zone, sign, hours, minutes = match.group(4, 5, 6, 7, 8)
    if half:
        hour = hour % 12 + 12 * (half == "p") if hour <= 12 else 99
    seconds = 3600 * hour + 60 * minute + second
    if seconds >= DAY + 3600 or minute > 59 or second > 60 or (zone and zone not in _ZONES):
        return np.nan, np.nan
    if sign:
        return seconds, int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes or 0))
    return seconds, 3600 * _ZONES[zone] if zone else np.nan


Fields = tuple[tuple[int, ...], bool]
"""Three numbers, and whether their order is open. If it is not, it is year, month, day."""


def _fields(text: str) -> Fields | None:
    if len(text) == 8 and text.isdecimal():
        return (int(text[:4]), int(text[4:6]), int(text[6:])), False
    parts = _FIELD.findall(text.lower())
    digits, words = [d for d, _ in parts if d], [word for _, word in parts if word]
    numbers = tuple(map(int, digits))
    if len(digits) == 3 and not words:
        return numbers, len(digits[0]) < 4
    if len(digits) == 2 and len(words) == 1 and (month := _MONTHS.get(words[0][:3])):
        year, day = numbers if len(digits[0]) == 4 else numbers[::-1]
        return (year, month, day), False
    return None


def full_year(year: int) -> int:
    """Two digits mean a year from 1960 to 2059."""
    return year if year >= 100 else year + (2000 if year < 60 else 1900)


def _day(fields: Fields | None, order: DateOrder) -> float:
    if fields is None:
        return np.nan
    numbers, is_open = fields
    year, month, day = (numbers[k] for k in _POSITIONS[order if is_open else "year-first"])
    year = full_year(year)
    try:
        return (
            DAY * (date(year, month, day).toordinal() - _EPOCH) if 1800 <= year < 2200 else np.nan
        )
    except (ValueError, OverflowError):
        return np.nan


def _order_in(header: str) -> DateOrder | None:
    """As a header such as `Date (MM/DD/YYYY)` states it."""
    if re.search(r"y\W?mm\W?dd", header := header.lower()):
        return "year-first"
    if re.search(r"(dd|tt)\W?mm", header):
        return "day-first"
    return "month-first" if re.search(r"mm\W?dd", header) else None


def _choose(
    days: dict[DateOrder, Floats], clock: Floats, texts: list[str], regular: bool
) -> tuple[list[DateOrder], str]:
    """The orders that remain possible and differ, and the reason if one had to be preferred."""
    unread = {order: int(np.isnan(values).sum()) for order, values in days.items()}
    orders: list[DateOrder] = []
    for order in (order for order in days if unread[order] == min(unread.values())):
        if not any(np.array_equal(days[order], days[other], equal_nan=True) for other in orders):
            orders.append(order)
    if len(orders) == 1 or min(unread.values()):
        return orders[:1], ""
    if regular and len(clock) > 2:
        spans = {order: float(np.ptp(days[order] + clock)) for order in orders}
        first, second, *_ = sorted(orders, key=lambda order: spans[order])
        step = min(DAY, float(np.median(np.diff(np.unique(days[first] + clock), prepend=-np.inf))))
        if spans[first] <= 2 * len(clock) * step and spans[second] > 5 * spans[first]:
            return [first], "the one order that makes the records follow each other"
    if all("." in text for text in texts) and "day-first" in orders:
        return ["day-first"], "as dates with dots are"
    if all("-" not in text for text in texts):
        orders = [order for order in orders if order != "year-first"]
    return orders, "with the year last, as is usual" if len(orders) == 1 else ""
