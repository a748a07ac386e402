"""The wind's rise with height.

The wind at height `z` is proportional to `log(z / roughness)`, or else to `z ** exponent`.
"""

import math

from wtmaint.inputs.errors import InputError
from wtmaint.sites.notes import Note
from wtmaint.sites.section import Site

OPEN_SEA_ROUGHNESS_M = 0.0002


def hub_factor(
    site: Site, measured_at_m: float | None, is_near_surface: bool = False
) -> tuple[float, Note]:
    """The wind at the hub divided by the measured wind, and how that ratio was found."""
    hub = site.hub_height_m
    if hub is None:
        return 1.0, Note("the wind is taken to be at the hub; `hub_height_m` changes that")
    if hub == measured_at_m:
        return 1.0, Note("the wind is taken to be at the hub")
    if measured_at_m is None:
        problem = "the wind's height is not stated, so it cannot be raised to the hub"
        hint = f"Give `measured_at_m`; it is {hub:g} if the wind is already at the hub."
        if is_near_surface:
            hint = "Give `measured_at_m`: about 4 for most buoys, and 10 for a weather station."
        raise InputError(problem, hint=hint)

    is_assumed = site.shear_exponent is None and site.roughness_m is None
    if site.shear_exponent is not None:
        factor = (hub / measured_at_m) ** site.shear_exponent
        law = f"a shear exponent of {site.shear_exponent:g}"
    else:
        roughness = site.roughness_m or OPEN_SEA_ROUGHNESS_M
        if roughness >= min(measured_at_m, hub) / 2:
            heights = f"{measured_at_m:g} and {hub:g} m"
            raise InputError(f"`roughness_m` must be well below the heights, {heights}")
        factor = math.log(hub / roughness) / math.log(measured_at_m / roughness)
        law = f"a roughness of {roughness:g} m"
    if is_assumed:
        law += " (assumed: the open sea; `roughness_m` changes that)"
    text = f"the wind at {hub:g} m is {factor:.3f} times that at {measured_at_m:g} m, for {law}"
    return factor, Note(text, is_assumed)
