"""What dated records cover: which turbines, and from when until when."""

from dataclasses import dataclass
from datetime import date

from wtmaint.inputs.dates import DateOrder, in_words, read_date
from wtmaint.inputs.errors import InputError, Place


@dataclass(frozen=True)
class Period:
    """Seconds since 1970."""

    since: int | None
    log_starts: int | None
    until: int

    @property
    def watched_from(self) -> int | None:
        """The start of records that begin late, or None if they cover the parts' whole history.

        It lies a second before midnight, so that an event dated on the first day comes after it.
        """
        if self.log_starts is None or (self.since is not None and self.log_starts <= self.since):
            return None
        return self.log_starts - 1


@dataclass(frozen=True)
class Coverage:
    """The flags of `fit` that describe dated records, as they were given."""

    since: str | date | None = None
    until: str | date | None = None
    log_starts: str | date | None = None
    turbines: int | None = None
    date_order: DateOrder | None = None
    short_lives: bool = False

    @property
    def flags(self) -> list[str]:
        """Those that were given."""
        absent = vars(Coverage())
        return [_flag(name) for name, value in vars(self).items() if value is not absent[name]]

    def period(self, last_date: int) -> Period:
        """The period of records that end on `last_date`, unless --until says otherwise."""
        until = self._seconds("until")
        until = last_date if until is None else until
        for name in ("since", "log_starts"):
            if (start := self._seconds(name)) is not None and start >= until:
                problem = f"must be before the log's end, {in_words(until, False)}"
                raise InputError(problem, self._place(name))
        return Period(self._seconds("since"), self._seconds("log_starts"), until)

    def _seconds(self, name: str) -> int | None:
        if (text := getattr(self, name)) is None:
            return None
        if (seconds := read_date(str(text), self.date_order)) is None:
            hint = "Write it as in 2020-03-31."
            raise InputError("this is no date, or could be two", self._place(name), hint)
        return seconds

    def _place(self, name: str) -> Place:
        return Place(f"{_flag(name)} {getattr(self, name)}")


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
