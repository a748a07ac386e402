"""Convert between UTC and the time that a clock shows. Both are in seconds since 1970."""

import re
import zoneinfo
from dataclasses import dataclass
from datetime import timedelta, timezone, tzinfo
from typing import Literal, Self

import numpy as np
import pandas as pd

from wtmaint.inputs.errors import InputError, nearest, quoted
from wtmaint.numerics.arrays import Bools, Ints

_FIXED = re.compile(r"(?:UTC|GMT)(?:([-+])(1[0-4]|0?\d)(?::?([0-5]\d))?)?", re.IGNORECASE)


@dataclass(frozen=True)
class Zone:
    """The clock of a time zone, with its daylight saving."""

    rules: tzinfo

    @classmethod
    def named(cls, name: str, key: str = "time_zone") -> Self:
        """From a name such as `Europe/Amsterdam`, or a fixed offset such as `UTC+1`."""
        if match := _FIXED.fullmatch(name.replace(" ", "")):
            offset = timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
            return cls(timezone(-offset if match[1] == "-" else offset))
        try:
            return cls(zoneinfo.ZoneInfo(name))
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            similar = nearest(name, sorted(zoneinfo.available_timezones()))
            hint = f"Did you mean `{similar}`?" if similar else "Write `Europe/Oslo`, or `UTC+1`."
            raise InputError(
                f"`{key}` is {quoted(name)}, which is no time zone", hint=hint
            ) from None

    def local(self, utc: Ints) -> Ints:
        return _seconds(_index(utc).tz_localize("UTC").tz_convert(self.rules).tz_localize(None))

    def utc(self, local: Ints) -> Ints:
        """A time that occurs twice in autumn is summer time when it first occurs in `local`."""
        times = _index(local)
        keep: Literal["first", "last"] = "first" if local[0] <= local[-1] else "last"
        is_summer = ~times.duplicated(keep)
        zoned = times.tz_localize(self.rules, ambiguous=is_summer, nonexistent="shift_forward")
        return _seconds(zoned.tz_convert(None))

    def skips(self, local: Ints) -> Bools:
        """Which of these times never occur, because the clock jumps over them in spring."""
        return np.asarray(self.local(self.utc(local)) != local)


@dataclass(frozen=True)
class Offsets:
    """The clock that a file's own stamps show, as in `2021-01-01 00:00+08:00`."""

    since: Ints
    """When each offset begins, in UTC."""
    seconds_ahead: Ints

    @classmethod
    def of(cls, local: Ints, utc: Ints) -> Self:
        ahead = local - utc
        changes = np.flatnonzero(np.diff(ahead, prepend=ahead[0] + 1))
        return cls(utc[changes], ahead[changes])

    def local(self, utc: Ints) -> Ints:
        return utc + self._offsets(self.since, utc)

    def utc(self, local: Ints) -> Ints:
        return local - self._offsets(self.since + self.seconds_ahead, local)

    def _offsets(self, since: Ints, times: Ints) -> Ints:
        return self.seconds_ahead[np.maximum(np.searchsorted(since, times, "right") - 1, 0)]


Clock = Zone | Offsets
UTC = Zone.named("UTC")


def _index(seconds: Ints) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("datetime64[s]"))


def _seconds(times: pd.DatetimeIndex) -> Ints:
    return times.to_numpy("datetime64[s]").astype(np.int64)
