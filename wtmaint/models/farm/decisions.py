"""The farm's rules as the subjects of findings, such as "chartering the hlv every 6 months"."""

from wtmaint.engine.rules import Settings
from wtmaint.inputs.phrases import counted, every, joined
from wtmaint.models.farm.keys import FarmKeys


def thresholds(farm: FarmKeys, given: Settings) -> str:
    return _chartering(farm, "at the scenario's own thresholds")


def on_failure(farm: FarmKeys, given: Settings) -> str:
    return _chartering(farm, "as soon as a job waits")


def batch(farm: FarmKeys, given: Settings) -> str:
    if given["jobs"] == 1:
        return on_failure(farm, given)
    wait = counted(given["max_wait_days"], "day")
    return _chartering(farm, f"once {given['jobs']:,} jobs wait or one has waited {wait}")


def calendar(farm: FarmKeys, given: Settings) -> str:
    return _chartering(farm, every(given["interval"], "month"))


def seasonal(farm: FarmKeys, given: Settings) -> str:
    work = []
    if farm.chartered:
        months = given["months"]
        season = f"{months} calmest months" if months > 1 else "calmest month"
        if months < 12:
            work.append(_chartering(farm, f"only for the {season}"))
        else:
            jobs = given["jobs"]
            work.append(
                _chartering(farm, f"for {jobs:,} jobs at a time" if jobs > 1 else "at once")
            )
    if farm.services:
        work.append(f"servicing in winds below {given['wind_ms']:g} m/s")
    if farm.renews and given.get("renew"):
        work.append("renewing old parts")
    return joined(work) if work else on_failure(farm, given)


def _chartering(farm: FarmKeys, when: str) -> str:
    """Without a vessel to charter, the rules do not differ in it."""
    if not farm.chartered:
        return "repairing each failure as it comes"
    vessel = f"the {farm.chartered[0]}" if len(farm.chartered) == 1 else "each vessel"
    return f"chartering {vessel} {when}"
