"""Sizes past which a request is refused at once."""

import psutil

from wtmaint.inputs.errors import InputError, Place

YAML_BYTES = 1_000_000
YAML_DEPTH = 32
YAML_VALUES = 100_000
TABLE_BYTES = 1_000_000_000
TURBINES = 10_000
COMPONENTS = 1_000
LISTED_ROWS = 20_000
YEARS = 200
EPISODES = 10_000_000
SCENARIOS = 30
UNCERTAIN_INPUTS = 200
DRAWS = 10_000
SEARCHED_KEYS = 50
SWEEP_CELLS = 100_000
TRACED_EPISODES = 10_000
REPEATS = 100
ORDERS = 1_000
ORDERS_OF_A_TURBINE = 20
HOURS_OF_AN_ORDER = 8_760
PLANNED_DAYS = 31
ACTUAL_MONTHS = 600
MEMBERS = 200
ENVIRONMENTS = 100_000
THREADS = 1_024


def require_range(flag: str, value: int | None, least: int, most: int) -> None:
    """Refuse a flag's value, if it was given, outside `least` to `most`."""
    if value is not None and not least <= value <= most:
        raise InputError(f"must be from {least:,} to {most:,}", Place(f"{flag} {value}"))


def require_memory(needed_bytes: float, job: str, remedy: str) -> None:
    """Refuse a job that cannot fit, rather than let the system kill it halfway."""
    installed = psutil.virtual_memory().total
    if needed_bytes > installed:
        raise InputError(
            f"{job} needs about {needed_bytes / 1e9:,.0f} GB of memory, "
            f"and this machine has {installed / 1e9:,.0f} GB",
            hint=remedy,
        )
