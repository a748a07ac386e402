"""Check the keys of the parts' condition: `warning`, `monitoring`, `erosion` and `inspections`."""

from collections.abc import Iterator

import numpy as np

from wtmaint.inputs.errors import quoted, suggest
from wtmaint.inputs.fields import require_distinct_names
from wtmaint.inputs.schema import ConflictError, Keys
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.models.farm.components import Component
from wtmaint.models.farm.condition import Inspection, Monitoring
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.numerics.arrays import Floats
from wtmaint.wear.coatings import rain_warnings, require_rain

_MANY_BORN_DEFECTIVE = 1 / 3
"""The share of lives, shorter than their warning, from which the user is told."""
_QUANTILES = (np.arange(1000) + 0.5) / 1000


def require_sound_condition(farm: FarmKeys) -> None:
    require_distinct_names([inspection.name for inspection in farm.inspections], "inspections")
    for number, inspection in enumerate(farm.inspections):
        _check_components(farm, inspection, ["inspections", number, "components"])
    for number, part in enumerate(farm.components):
        if part.erosion and part.assets:
            _check_is_on_turbines(farm, part, ["components", number, "assets"])


def _check_components(farm: FarmKeys, inspection: Inspection, keys: Keys) -> None:
    parts = {part.name: part for part in farm.components}
    for position, name in enumerate(inspection.components):
        if name in inspection.components[:position]:
            raise ConflictError(keys, f"has {quoted(name)} twice", "Keep one.")
        if name not in parts:
            hint = suggest(name, parts)
            if any(asset.name == name for asset in farm.shared_assets):
                hint = "Only `components` have a `warning`; give one the asset as its `assets`."
            raise ConflictError(keys, f"has {quoted(name)}, which is none of `components`", hint)
        if not parts[name].is_watched:
            problem = f"has {quoted(name)}, in which there is nothing to find"
            hint = "Give that component a `warning`, as in `{shape: 2, scale_days: 270}`."
            raise ConflictError(keys, problem, hint)


def _check_is_on_turbines(farm: FarmKeys, blade: Component, keys: Keys) -> None:
    for asset in farm.all_assets():
        if asset.kind != "turbine" and asset.is_among(blade.assets):
            problem = f"takes in {quoted(asset.name)}, which has no rotor to erode"
            raise ConflictError(keys, problem, "Name only turbines, or leave `assets` out.")


def require_rain_for_blades(farm: FarmKeys) -> None:
    for part in farm.components:
        if part.erosion:
            require_rain(farm.site, part.erosion.coating)


def condition_warnings(farm: FarmKeys) -> list[str]:
    found = []
    for number, part in enumerate(farm.components):
        if part.erosion:
            found += rain_warnings(farm.site, part.erosion.coating)
        if part.erosion and any(row.commissioned for row in farm.positions):
            found.append(
                "`commissioned` does not wear the blades: they start without damage. For a farm "
                "with worn blades, use `advise` with a state file."
            )
        if (share := _share_born_defective(part)) >= _MANY_BORN_DEFECTIVE:
            found.append(
                f"`components.{number}.warning` is longer than {share:.0%} of the lives of "
                f"{quoted(part.name)}. Those parts have their defect from the day they are fitted, "
                "so `on-alarm` may renew one after another. Check the units of both."
            )
    return list(dict.fromkeys(found))


def _share_born_defective(part: Component) -> float:
    """The chance that a life is shorter than its warning."""
    if not (part.warning and part.arises):
        return 0.0
    life = part.life or Lifetime(shape=1, scale_years=min(1 / (part.rate_per_year or 1), 1e12))
    return float(np.searchsorted(_log_days(life), _log_days(part.warning)).mean() / len(_QUANTILES))


def _log_days(law: Lifetime) -> Floats:
    """The logarithms of its quantiles. With a small shape, the quantiles themselves overflow."""
    return np.asarray(np.log(law.scale("days")) + np.log(-np.log1p(-_QUANTILES)) / law.shape)


def idle_condition_keys(farm: FarmKeys) -> Iterator[tuple[str, str]]:
    """The keys that change nothing, each with the reason."""
    inspected = {name for each in farm.inspections if each.detection for name in each.components}
    for number, part in enumerate(farm.components):
        key = f"components.{number}"
        is_monitored = bool(part.monitoring and part.monitoring.detection)
        if part.warning and not part.arises:
            yield f"{key}.warning", "its `rate_per_year` is 0"
        elif part.warning and not (is_monitored or part.name in inspected):
            yield f"{key}.warning", "neither `monitoring` nor any of `inspections` finds its defect"
        if part.erosion and part.erosion.inspection_error and part.name not in inspected:
            yield f"{key}.erosion.inspection_error", "none of `inspections` reads this blade"
        if part.monitoring:
            yield from ((f"{key}.monitoring.{k}", why) for k, why in _of_sensors(part.monitoring))


def _of_sensors(monitoring: Monitoring) -> Iterator[tuple[str, str]]:
    if monitoring.error_days and not monitoring.detection:
        yield "error_days", "with a `detection` of 0 there is no prognosis"
    if monitoring.correlation and not monitoring.error_days:
        yield "correlation", "without `error_days` the prognoses have no errors"
    if monitoring.visit and not monitoring.false_alarms_per_year:
        yield "visit", "there are no `false_alarms_per_year`"
