"""What `--hours`, `--technicians`, `--parts` and `--vessel` say of the jobs."""

import logging
import math
from collections.abc import Mapping
from dataclasses import replace

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.numerals import read_number
from wtmaint.lifetimes.modes import Job, Records
from wtmaint.lifetimes.naming import given_for, warn_of_unused

log = logging.getLogger(__name__)

_RANGES = {"hours": (0.01, 8760.0), "technicians": (0.0, 100_000.0), "parts": (0.0, 1e12)}


class GivenJobs:
    """By the keys of a `Job`, and then by a mode's words. The value without words fills gaps."""

    def __init__(self, flags: Mapping[str, Mapping[str, str]]) -> None:
        self.values = {
            key: {words: _read(key, words, text) for words, text in texts.items()}
            for key, texts in flags.items()
        }

    def applied_to(self, records: Records) -> Records:
        """A service is named by its own name, or by the word `service`."""
        services = {name: f"{name} service" for name in records.services}
        for key, values in self.values.items():
            warn_of_unused(f"--{key}", values, [*records.modes, *services.values()])
        is_summed = records.hours_are_summed
        modes = {
            name: replace(mode, job=self._job(name, mode.job, is_summed))
            for name, mode in records.modes.items()
        }
        if is_summed and any(
            math.isnan(mode.job.hours) for mode in modes.values() if mode.failures
        ):
            log.warning(
                "the hours are summed over each team, so they are left out where its size is "
                "unknown. Give --technicians."
            )
        rounds = {
            name: (months, self._job(services[name], job, is_summed))
            for name, (months, job) in records.services.items()
        }
        return replace(records, modes=modes, services=rounds)

    def _job(self, name: str, recorded: Job, is_summed: bool) -> Job:
        named = Job._make(given_for(name, self.values[key]) for key in Job._fields)
        usual = Job._make(self.values[key].get("") for key in Job._fields)
        if is_summed:
            team = named.filled_from(recorded).filled_from(usual).technicians
            recorded = recorded._replace(hours=recorded.hours / (team or math.nan))
        return named.filled_from(recorded).filled_from(usual).filled_from(Job())


def _read(key: str, words: str, text: str) -> float | str:
    place = Place(f"--{key} {words}={text}" if words else f"--{key} {text}")
    if key == "vessel":
        if not text:
            raise InputError("no vessel is named", place, "Write it as in --vessel minor=ctv.")
        return text
    low, high = _RANGES[key]
    number = read_number(text, ".")
    if number is None or "," in text or not low <= number <= high:
        hint = f"Write it as in --{key} 2, or --{key} major=3."
        raise InputError(f"expected a plain number from {low:g} to {high:,.0f}", place, hint)
    return number
