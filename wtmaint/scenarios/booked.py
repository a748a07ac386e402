"""Charters that are booked already, each written as in `hlv=2027-06-01..2027-06-28`."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise

from wtmaint.engine.fleetstate import Booking, StateForm
from wtmaint.inputs.dates import DateOrder, order_shown, read_date
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.headers import identity

_DATES = re.compile(r"(?P<first>[^+]*?)(\.\.(?P<last>.+)|\+\s*(?P<days>\d{1,4})\s*(d|days?)?)?")
_FORMS = (
    "Write VESSEL=FIRST for a usual charter, VESSEL=FIRST..LAST, VESSEL=FIRST+DAYS, "
    "or VESSEL=..LAST for a vessel on site."
)


def read_bookings(
    texts: str | Sequence[str], form: StateForm, today: date, order: DateOrder | None
) -> tuple[Booking, ...]:
    """The bookings in the order of their dates. Those of one vessel must not overlap."""
    texts = [texts] if isinstance(texts, str) else texts
    bookings = [_read_booking(str(text), form, today, order) for text in texts]
    for earlier, later in pairwise(sorted(bookings, key=lambda each: (each.vessel, each.first))):
        if earlier.vessel == later.vessel and later.first <= earlier.last:
            problem = f"it overlaps the charter that lasts until {earlier.last}"
            raise InputError(problem, later.place, "Give the two as one, with VESSEL=FIRST..LAST.")
    return tuple(sorted(bookings, key=lambda booking: booking.first))


def read_today(today: str | date | None, order: DateOrder | None) -> date:
    """What `--today` gives; by default the clock's date."""
    if isinstance(today, datetime):
        return today.date()
    if not isinstance(today, str):
        return today or date.today()
    return read_day(today, order, Place("--today"))


def read_day(text: str, order: DateOrder | None, place: Place) -> date:
    """A date that a flag gives."""
    seconds = read_date(text.strip(), order)
    if seconds is None:
        hint = "Write it as in 2027-03-31, or add --date-order."
        raise InputError(f"{quoted(text)} is not a date, or could be two", place, hint)
    return date(1970, 1, 1) + timedelta(seconds=seconds)


def _read_booking(text: str, form: StateForm, today: date, order: DateOrder | None) -> Booking:
    place = Place(f"--booked {text}")
    name, _, dates = text.rpartition("=")
    written = _DATES.fullmatch(dates.strip())
    if not (name and written and (written["first"] or written["last"])):
        raise InputError("this is not a vessel with its dates", place, _FORMS)
    vessel = _chartered(name.strip(), form, place)
    order = order or order_shown(dates.split(".."))
    first = today - timedelta(days=1)
    if written["first"]:
        first = read_day(written["first"], order, place)
    if written["last"]:
        last = read_day(written["last"], order, place)
    else:
        last = first + timedelta(days=int(written["days"] or form.charter_days[vessel]) - 1)
    if last < first and written["first"]:
        raise InputError("the charter ends before it begins", place, _FORMS)
    if last < today:
        hint = "Leave it out, or give its last day with VESSEL=FIRST..LAST."
        raise InputError(f"the charter ended on {last}, and today is {today}", place, hint)
    return Booking(vessel, first, last, place)


def _chartered(name: str, form: StateForm, place: Place) -> str:
    """The scenario's name for a vessel that can be booked."""
    known = {identity(vessel): vessel for vessel in form.charter_days}
    vessel = name if name in form.charter_days else known.get(identity(name))
    if not known:
        raise InputError("the scenario charters no vessels", place, "Leave the flag out.")
    if vessel is None:
        raise InputError(f"unknown vessel {quoted(name)}", place, suggest(name, form.charter_days))
    if not form.charter_days[vessel]:
        problem = f"{quoted(vessel)} has no `charter`, so it is there without a booking"
        raise InputError(problem, place, "Leave the flag out, or give the vessel a `charter`.")
    return vessel
