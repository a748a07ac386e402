"""Read a column of calendar months, such as `2021-03`, `Mar 2021` or any date within the month."""

import re

import numpy as np

from wtmaint.inputs import stamps
from wtmaint.inputs.dates import DateOrder, read_times
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Array

_MONTH_AND_YEAR = (
    re.compile(r"(?P<year>\d{4}) ?[-/. m]? ?(?P<month>\d\d?|[^\W\d_]{3,10})\.?"),
    re.compile(r"(?P<month>\d\d?)[-/. ]+(?P<year>\d{4})"),
    re.compile(r"(?P<month>[^\W\d_]{3,10})[-/.,' ]*(?P<year>\d{4}|\d\d)"),
)
_SPREADSHEET_DAY = re.compile(r"[3-6]\d{4}")


def read_months(table: Table, column: int, years: int | None, order: DateOrder | None) -> Array:
    """The months as `datetime64[M]`. `years` is the column of the year, if it has its own."""
    texts = table.text(column)
    if years is not None:
        pairs = zip(texts, table.text(years), strict=True)
        texts = [f"{m} {year}" if re.fullmatch(r"\d\d?|\D+", m) else m for m, year in pairs]
    dates = [_as_date(text) for text in texts]
    written = stamps.split_stamps(dates)["date"].map(stamps.plain_date).tolist()
    days = {each: stamps.midnights(written, each) for each in stamps.ORDERS}
    is_unread = np.asarray(np.isnan(list(days.values())).all(axis=0))
    table.refuse(is_unread, column, "is not a month with its year", "Write it as in 2021-03.")

    # 01/02/2021 and 01/03/2021 are two months only if the day comes first.
    fitting = [each for each in stamps.ORDERS[:2] if _are_distinct_months(days[each])]
    if order is None and len(fitting) == 1:
        order = fitting[0]
    return _months_of(read_times(table, column, dates, order, "--date-order").day)


def named_months(months: Array) -> str:
    """The first few, for a message."""
    return joined(np.sort(months).astype(str).tolist(), most=6)


def _as_date(text: str) -> str:
    """A month's first day, in a spelling that has one meaning. Any other text stays as it is."""
    for pattern in () if _SPREADSHEET_DAY.fullmatch(text) else _MONTH_AND_YEAR:
        if match := pattern.fullmatch(text.lower()):
            return f"{stamps.full_year(int(match['year']))} {match['month']} 01"
    return text


def _are_distinct_months(seconds: Array) -> bool:
    return not np.isnan(seconds).any() and len(set(_months_of(seconds))) == len(seconds)


def _months_of(seconds: Array) -> Array:
    return seconds.astype(np.int64).astype("datetime64[s]").astype("datetime64[M]")
