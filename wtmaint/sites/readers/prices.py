"""Read tables of prices by time, as ENTSO-E, Nord Pool, SMARD and others export them."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from wtmaint.inputs.errors import InputError, listing, quoted
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.headers import bare, columns_named, unrecognised
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.sites.clocks import Clock
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import layouts, selection, stamps
from wtmaint.sites.readers.joining import instants_of
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.timeline import Timeline, table_timeline
from wtmaint.sites.records import CURRENCY_SIGNS, Prices, month_of
from wtmaint.sites.series import DAY, HOUR, means

log = logging.getLogger(__name__)

_CURRENCY = re.compile(r"[€£$]|(?<![A-Z])(EUR|GBP|USD|DKK|NOK|SEK|PLN|CHF|CZK|AUD|CAD)(?![A-Z])")
_PRICE = re.compile(r"pri(ce|s|js|x)|preis|precio|prezzo|^(lmp|rrp|spot)")
_NOT_A_PRICE = re.compile(r"(area|zone|unit|currency|type)$|volume")
_PER_ENERGY = re.compile(r"(?:/|per|_) ?([km])wh", re.IGNORECASE)
_CENTS = re.compile(r"(?<![a-z])(c|ct|(euro)?cents?|p|pence|[öøo]re|snt|¢) ?(/|per|_) ?kwh")
_TIME_NAMES = ("mtu", "period", "deliverystart", "startdate", "datumvon", "hours")
_SMARD = re.compile(r"(original|berechnete|calculated) ?(auflösung|resolution)|^datum von")
_ACCOUNTING_MINUS = re.compile(r"\((.*\d.*)\)|(.*\d)-")


@dataclass(frozen=True)
class _PriceTable:
    timeline: Timeline
    per_mwh: Floats
    currency: str | None
    notes: list[Note]


def read_prices(files: Sequence[NamedFile], clock: Clock | None, factor: float | None) -> Prices:
    """The prices of all the files. Where several give one time, their mean counts."""
    tables = [_read(file) for file in files]
    notes = [note for table in tables for note in table.notes]
    currencies = sorted({table.currency for table in tables if table.currency})
    if len(currencies) > 1:
        hint = "Export them all in one currency."
        raise InputError(f"the tables of prices are in {joined(currencies)}", hint=hint)

    periods = [_periods(table.timeline, clock) for table in tables]
    all_starts, all_ends = np.concatenate(periods, axis=1)
    values = np.concatenate([table.per_mwh for table in tables]) * (factor or 1)
    starts, first, which = np.unique(all_starts, return_index=True, return_inverse=True)
    ends = np.minimum(all_ends[first], np.append(starts[1:], all_ends.max()))
    per_mwh = means(which, values, len(starts))
    if (np.abs(per_mwh[which] - values) > 0.01).mean() > 0.02:
        hint = "List one table for each period, all of one price area."
        raise InputError("the tables give different prices for the same times", hint=hint)

    middles = (starts + ends) // 2
    monthly = _monthly(month_of(clock.local(middles) if clock else middles), ends - starts, per_mwh)
    if factor is None and 0 < (typical := np.median(np.abs(per_mwh))) < 2:
        hint = "If it is per kWh, give `price_factor: 1000`."
        log.warning("%s: the usual price is only %.3g per MWh. %s", files[0].name, typical, hint)
    currency = currencies[0] if currencies and factor is None else None
    states_zone = all(table.timeline.utc is not None for table in tables)
    return Prices(starts, ends, per_mwh, monthly, currency, states_zone, list(dict.fromkeys(notes)))


def _read(file: NamedFile) -> _PriceTable:
    table = file.read_table(_is_known)
    table, selected = selection.selected_rows(table, file)
    time_columns = stamps.time_columns(table, file)
    column = _price_column(table, time_columns, file)
    header = " ".join(row[column] for row in [table.names, *table.subheaders])

    values = _numbers(table, column)
    # A row without a price is dropped first: ENTSO-E has one for the hour that spring skips.
    priced = np.flatnonzero(~np.isnan(values) & ~np.isin(values, file.keys.missing))
    if not len(priced):
        hint = file.advice("Name another column with `columns: {price: NAME}`.")
        raise InputError("the price has no valid value", table.place(None, column), hint)
    unpriced = len(table) - len(priced)
    table = table.only(priced)
    values = values[priced]

    is_smard = any(_SMARD.search(name.lower()) for name in table.names)
    zone = stamps.stated_zone(table, time_columns) or ("Europe/Berlin" if is_smard else None)
    times = stamps.read_stamps(table, time_columns, file)
    timeline = table_timeline(table, times, zone, values[:, None], file).by_starts()

    unit, factor = _unit(header)
    is_assumed = unit is None and file.keys.price_factor is None
    how = " (assumed; `price_factor` converts it)" if is_assumed else ""
    notes = [
        Note(f"{file.name}: {timeline.describe()}"),
        Note(f"price: {quoted(table.names[column])}, {unit or 'per MWh'}{how}", is_assumed),
        *([Note(f"left out {counted(unpriced, 'row')} without a price")] if unpriced else []),
        *selected,
        *timeline.notes,
    ]
    currency = _currency(" ".join([header, *table.cells[0].tolist()]))
    return _PriceTable(timeline, factor * values[timeline.rows], currency, notes)


def _numbers(table: Table, column: int) -> Floats:
    """Prices may be negative as accountants write it, or `n/e`, ENTSO-E's "not expected"."""
    texts = [
        f"-{match[1] or match[2]}" if (match := _ACCOUNTING_MINUS.fullmatch(cell[:50])) else cell
        for cell in table.text(column)
    ]
    cells = table.cells.copy()
    cells[:, column] = ["" if text == "n/e" else text for text in texts]
    return replace(table, cells=cells).numbers(column)


def _is_known(name: str) -> bool:
    return len(name) < 120 and (
        _is_price(name) or bare(name) in _TIME_NAMES or layouts.is_known(name)
    )


def _is_price(name: str) -> bool:
    is_per_energy = _PER_ENERGY.search(name) and (_CURRENCY.search(name.upper()) or "/" in name)
    return bool(is_per_energy or _PRICE.search(bare(name))) and not _NOT_A_PRICE.search(bare(name))


def _price_column(table: Table, time_columns: list[int], file: NamedFile) -> int:
    if name := file.keys.columns.price:
        find = partial(columns_named, table, name, "`columns.price`")
        if found := file.look_up("columns.price", find):
            return found[0]
    if sum(bool(re.fullmatch(r"(hour|h)?\d\d?[ab]?", bare(name))) for name in table.names) >= 23:
        hint = "Save it with a row for each hour, and columns for the time and the price."
        raise InputError("the table has a column for each hour", table.place(), hint)
    others = [k for k, name in enumerate(table.names) if name and k not in time_columns]
    prices = [k for k in others if _is_price(table.names[k])]
    if not prices and len(others) == 1 and not layouts.is_known(table.names[others[0]]):
        prices = others
    if not prices:
        raise unrecognised(
            table, "the price", file.advice("Name it with `columns: {price: NAME}`.")
        )
    # An export has a column for each price area or market, even for those without prices.
    filled = [k for k in prices if any(re.search(r"\d", cell) for cell in set(table.text(k)))]
    if len(filled) > 1:
        names = listing((quoted(table.names[k]) for k in filled), 20)
        hint = file.advice("Choose one with `columns: {price: NAME}`.") + f" They are: {names}."
        raise InputError(f"the table holds {len(filled)} prices", table.place(), hint)
    return (filled or prices)[0]


def _unit(header: str) -> tuple[str | None, float]:
    """The unit that a header states, if any, and the factor from that to a price per MWh."""
    if _CENTS.search(header.lower()):
        return "in hundredths per kWh", 10.0
    if match := _PER_ENERGY.search(header):
        return ("per kWh", 1000.0) if match[1].lower() == "k" else ("per MWh", 1.0)
    return None, 1.0


def _currency(text: str) -> str | None:
    match = _CURRENCY.search(text.replace("Euro", "EUR").replace("_eur", "_EUR"))
    return CURRENCY_SIGNS.get(match[0], match[0]) if match else None


def _periods(timeline: Timeline, clock: Clock | None) -> Ints:
    """When each price starts and ends. Markets have gone from hours to quarters within a file."""
    starts = instants_of(timeline, clock)
    gaps = np.diff(starts)
    # Days differ in length by daylight saving, and months by up to three days.
    longest = max(timeline.step, HOUR) if timeline.step < DAY else timeline.step * 9 // 8
    # A price lasts until the next. Before a gap, and at the end, it lasts as long as the last did.
    following = np.append(gaps, 0)
    previous = np.minimum(np.append(timeline.step, gaps), longest)
    lengths = np.where((following > 0) & (following <= longest), following, previous)
    return np.array([starts, starts + np.where(lengths > 0, lengths, timeline.step)])


def _monthly(month: Ints, seconds: Ints, per_mwh: Floats) -> Floats:
    """Each month's mean over time, or the whole table's for a month that it lacks."""
    totals = np.bincount(month, seconds * per_mwh, 12)
    durations = np.bincount(month, seconds, 12)
    overall = totals.sum() / durations.sum()
    if lacking := [name for name, time in zip(MONTHS, durations, strict=True) if time == 0]:
        log.warning(
            "the prices have no %s, so their overall mean of %.4g stands in. Give a year of prices "
            "or more.",
            joined(lacking, most=3),
            overall,
        )
    return np.where(durations > 0, totals / np.maximum(durations, 1), overall)
